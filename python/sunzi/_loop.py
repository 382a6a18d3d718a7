"""The remaindering loop around a Python function."""
from __future__ import annotations

import os
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from . import _native
from ._fractions import as_fractions
from ._types import Integer, Progress, Row


@dataclass(frozen=True)
class Graded:
    """A box's residues, with a grade in [0, 2^64) such as a rank. The loop keeps only those of the highest grade."""

    residues: Integer | Row
    grade: Integer


def loop(box: Callable[[int], Integer | Row | Graded | None], bits: Integer, *, length: Integer | None = None,
         den_bits: Integer | None = None, failure_probability: float | None = None, modulus_bits: Integer = 50,
         seed: Integer | None = None, checkpoint: str | bytes | os.PathLike[Any] | None = None,
         checkpoint_seconds: Integer = 60, progress: Progress | None = None, threads: Integer = 1) -> Any:
    """The integer x with |x| < 2^bits, from box(p) = x modulo p for primes p below 2^modulus_bits.

    The box returns None to skip a bad prime, or a Graded to have them sorted out. Ctrl-C stops the loop, and what the
    box or `progress` raises comes out unchanged.

    length: the box returns so many residues, and the result is a list.
    den_bits: the results are Fractions, with numerators below 2^bits and denominators below 2^den_bits.
    failure_probability: stop once random primes agree, with at most this chance of a wrong result. The bounds may
        then be loose. Without it the result is proved. A `seed` makes the draws repeatable.
    checkpoint: a file to resume from, if it exists. The images are saved there every `checkpoint_seconds`, and at
        the end, however the loop ends. Nothing can tell whether the box is still the same.
    progress: progress(done, total) hears the bits of the primes so far, and those that a proof needs.
    threads: the box is called on so many at once, which pays if it releases the GIL.
    """
    run = _native.Loop(length, bits, den_bits, progress, threads)
    run.set_primes(modulus_bits, seed)
    if failure_probability is not None:
        run.stop_early(failure_probability)
    if checkpoint is not None:
        path = os.fsencode(checkpoint)
        if b"\0" in path:
            raise ValueError("checkpoint has a null byte")
        if os.path.exists(path):
            run.resume(path)
        run.set_checkpoint(path, checkpoint_seconds)
    results = run.run(box, Graded)
    return results if den_bits is None else as_fractions(results)

"""The loop, and how long calls live with signals, exceptions and other threads."""
import os
import signal
import subprocess
import sys
import threading
import traceback
from fractions import Fraction

import numpy as np
import pytest

import sunzi


class Counted:
    """A box for x, which raises `error` on call number `last`."""

    def __init__(self, x, last=None, error=None):
        self.x, self.last, self.error, self.primes = x, last, error, []

    def __call__(self, p):
        self.primes.append(p)
        if len(self.primes) == self.last:
            raise self.error
        return self.x % p


@pytest.mark.parametrize("threads", [1, 3])
def test_integers_and_vectors(draw, threads):
    xs = draw.integers(5, 3000)
    assert sunzi.loop(Counted(xs[0]), 3000, threads=threads) == xs[0]
    assert sunzi.loop(lambda p: xs, 3000, length=5, modulus_bits=64, threads=threads) == xs
    assert sunzi.loop(lambda p: np.array([x % p - p for x in xs]), 3000, length=5, threads=threads) == xs


def test_fractions():
    qs = [Fraction(-3**100, 7**50), Fraction(1, 2)]
    found = sunzi.loop(lambda p: [q.numerator * pow(q.denominator, -1, p) for q in qs], 160, length=2, den_bits=141)
    assert found == qs
    assert sunzi.loop(lambda p: pow(3, -1, p), 10, den_bits=10) == Fraction(1, 3)


def test_early_termination_is_repeatable():
    boxes = [Counted(-3**500), Counted(-3**500)]
    assert [sunzi.loop(box, 10**6, failure_probability=1e-20, seed=5) for box in boxes] == [-3**500] * 2
    assert boxes[0].primes == boxes[1].primes and len(boxes[0].primes) < 30


def test_bad_primes():
    assert sunzi.loop(lambda p: None if p % 3 == 1 else 5**300, 700) == 5**300
    assert sunzi.loop(lambda p: sunzi.Graded(1, 0) if p % 3 == 1 else sunzi.Graded(5**300, 1), 700) == 5**300
    with pytest.raises(sunzi.OutOfPrimesError, match="skips"):
        sunzi.loop(lambda p: None, 100)
    with pytest.raises(sunzi.NoSolutionError):
        sunzi.loop(lambda p: 2**20, 10)


@pytest.mark.parametrize("error", [KeyError("mine"), StopIteration(), KeyboardInterrupt(), SystemExit(3)])
@pytest.mark.parametrize("threads", [1, 2])
def test_an_exception_comes_out_unchanged(error, threads):
    box = Counted(0, 1, error)
    with pytest.raises(type(error)) as caught:
        sunzi.loop(lambda p: box(p), 10**4, threads=threads)
    assert caught.value is error and traceback.extract_tb(error.__traceback__)[-1].name == "__call__"


def test_progress(draw):
    a = [draw.integers(30, 500) for _ in range(30)]
    for call in (lambda report: sunzi.loop(Counted(1), 1000, progress=report),
                 lambda report: sunzi.matrix_det(a, progress=report)):
        heard = []
        call(lambda done, total: heard.append((done, total)) or True)
        assert len(heard) > 3 and heard == sorted(heard) and heard[-1][0] == heard[-1][1]
        with pytest.raises(ZeroDivisionError):
            call(lambda done, total: 1 // (done < total // 2))


def test_a_checkpoint_keeps_the_work_of_a_failed_run(tmp_path):
    path, x = tmp_path / "\N{SNOWMAN}.checkpoint", -3**3000
    whole, first, second = Counted(x), Counted(x, 40, KeyboardInterrupt()), Counted(x)
    sunzi.loop(whole, 5000)
    with pytest.raises(KeyboardInterrupt):
        sunzi.loop(first, 5000, checkpoint=path)
    assert sunzi.loop(second, 5000, checkpoint=path) == x
    assert first.primes[:-1] + second.primes == whole.primes
    with pytest.raises(ValueError, match="bound|bits"):
        sunzi.loop(second, 6000, checkpoint=path)


def test_a_file_that_is_no_checkpoint_is_left_alone(tmp_path):
    (tmp_path / "notes").write_text("mine")
    with pytest.raises(ValueError):
        sunzi.loop(Counted(1), 100, checkpoint=tmp_path / "notes")
    with pytest.raises(ValueError, match="null"):
        sunzi.loop(Counted(1), 100, checkpoint=f"{tmp_path}/notes\0")
    with pytest.raises(OSError):
        sunzi.loop(Counted(1), 100, checkpoint=tmp_path / "missing/file")
    assert (tmp_path / "notes").read_text() == "mine"


@pytest.mark.parametrize("box, length, kind, cause", [
    (lambda p: 1.0, None, TypeError, r"box\(p\) must be an integer, not float"),
    (lambda p: [1, 2], None, TypeError, "needs its length"),
    (lambda p: [1, 2], 3, ValueError, "2 residues for a length of 3"),
    (lambda p: 1, 1, TypeError, "must be a sequence"),
    (7, None, TypeError, "box must be callable"),
])
def test_refusals(box, length, kind, cause):
    with pytest.raises(kind, match=cause):
        sunzi.loop(box, 100, length=length)


# Each takes a minute or more, and runs no Python code on the way.
ENDLESS = {"determinant": lambda: sunzi.matrix_det([[x << 300000 | y for x, y in zip(row, reversed(row))] for row in
                                                    np.random.default_rng(1).integers(1, 99, (40, 40)).tolist()]),
           "loop": lambda: sunzi.loop(abs, 2**31)}


@pytest.mark.parametrize("name", ENDLESS)
def test_ctrl_c(name):
    """The timer needs the GIL, too."""
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT))
    try:
        with pytest.raises(KeyboardInterrupt):
            timer.start()
            ENDLESS[name]()
    finally:
        timer.join()
        signal.signal(signal.SIGINT, previous)


def test_long_calls_release_the_gil(draw):
    """With so long an interval, the other thread runs only while a call lets it."""
    basis, x, text = sunzi.Basis.primes(50000), draw.getrandbits(10**6) | 1, "7" * 10**5
    xs, a = draw.integers(20, 50000), [draw.integers(20, 1000) for _ in range(20)]
    residues, extension = basis.reduce(xs), sunzi.Extension(basis, basis)
    calls = [lambda: basis.reduce(xs), lambda: basis.reconstruct(residues), lambda: extension.extend(residues),
             lambda: sunzi.Basis.primes(50000), lambda: sunzi.mul(x, x), lambda: sunzi.product(xs),
             lambda: sunzi.solve([1, 1], [x, 2]), lambda: sunzi.remainders(x, basis.moduli),
             lambda: sunzi.to_decimal(x), lambda: sunzi.from_decimal(text), lambda: sunzi.matrix_mul(a, a),
             lambda: sunzi.matrix_det(a), lambda: sunzi.rational_reconstruct(1, x)]
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        for number, call in enumerate(calls):
            gate, ran = threading.Lock(), []
            gate.acquire()
            other = threading.Thread(target=lambda: gate.acquire() and ran.append(True))
            other.start()
            gate.release()
            ran_beside = any(call() is not None and ran for _ in range(2000))
            other.join()
            assert ran_beside, number
    finally:
        sys.setswitchinterval(interval)


@pytest.mark.parametrize("call", ["sunzi.mul(x, x)", "sunzi.loop(lambda p: sum(range(1000)), 10**9)"])
def test_exit_while_a_daemon_thread_is_in_a_call(call):
    script = f"""
import sunzi, threading, time
def work(x=1 << 10**5):
    while True:
        {call}
threading.Thread(target=work, daemon=True).start()
time.sleep(0.1)
"""
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0

"""Times whole programs, unmodified, with `sunzi run` and without it."""
import os
import shutil
import subprocess
import sys
import time
from collections import defaultdict
from pathlib import Path

JOBS = Path(__file__).resolve().parents[1] / "programs"
ROUNDS, STARTS = 7, 200


def can_import(python: str, packages: str) -> bool:
    return subprocess.run([python, "-c", f"import {packages}"], capture_output=True).returncode == 0


def installed(python: str) -> list[list[str]]:
    commands = [["gp", "-qf", "-s", "1G"]] if shutil.which("gp") else []
    return commands + [[python, str(JOBS / "jobs.py"), package] for package in ("gmpy2", "mpmath", "flint")
                       if can_import(python, package)]


def case_of(plain: list[float], ours: list[float]) -> dict[str, float]:
    return {"best_ns": float(f"{min(ours) * 1e9:.3g}"), "plain": float(f"{min(plain) / min(ours):.3g}")}


def measure(build: Path, tier: str, python: str) -> dict[str, dict[str, float]]:
    """The cases, each named programs/PROGRAM/JOB."""
    prefixes: list[list[str]] = [[], [str(build / "tools/sunzi"), "run", "--"]]

    def run(command: list[str]) -> str:
        return subprocess.run(command, input=(JOBS / "jobs.gp").read_text(), check=True, text=True,
                              stdout=subprocess.PIPE, env=os.environ | {"SUNZI_ISA": tier}).stdout

    times: dict[str, list[list[float]]] = defaultdict(lambda: [[], []])
    digests: dict[str, str] = {}
    for command in installed(python) * ROUNDS:
        for side, prefix in enumerate(prefixes):
            program, *lines = run(prefix + command).splitlines()
            for job, seconds, digest in (line.split("\t") for line in lines):
                name = f"programs/{program}/{job}"
                if digests.setdefault(name, digest) != digest:
                    sys.exit(f"{name}: the results differ")
                times[name][side].append(float(seconds))
    for side, prefix in list(enumerate(prefixes)) * STARTS:
        start = time.perf_counter()
        run(prefix + ["true"])
        times["programs/true/starting and ending"][side].append(time.perf_counter() - start)
    return {name: case_of(*sides) for name, sides in times.items()}

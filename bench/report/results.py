"""Runs the benchmarks, and keeps the results of each tier on each CPU in bench/results/."""
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from dataclasses import asdict, dataclass, field
from pathlib import Path

import programs

FOLDER = Path(__file__).resolve().parents[1] / "results"
TIERS = ["avx512ifma", "avx512", "avx2", "neon", "portable"]
PROGRAMS = ["basis", "clients", "trees", "mul", "kernels", "gentle", "loop", "rational", "matrix", "experiments",
            "radix", "poly",
            "in_hosts", "device"]
# Each of these takes minutes.
LONG = re.compile(r"mul/huge/|trees/budget/|matrix/trefethen/order:2000/|matrix/product/order:512/bits:(3000|8192)/"
                  r"|matrix/dense/order:300/bits:1000/")
# What runs on the tiers below the CPU's best, unless the cases are named.
ON_LOWER_TIERS = re.compile(r"basis/.*/bits:(31|50|62)/moduli:(\d{1,4}|16384|65536)/|gentle/round_trip/batch/bits:50/"
                            r"|mul/(product|engines)/limbs:\d{1,5}/")
# OpenBLAS would otherwise use the CPU's best kernels beside every tier.
BLAS_CORES = {"avx2": "Haswell", "avx512": "SkylakeX", "avx512ifma": "SkylakeX"}
# Two ranks as any user, over the loopback alone.
OPEN_MPI = {"OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1", "OMPI_MCA_plm": "isolated",
            "OMPI_MCA_rmaps_base_oversubscribe": "1", "OMPI_MCA_pml": "ob1", "OMPI_MCA_btl": "self,tcp",
            "OMPI_MCA_btl_tcp_if_include": "lo", "OMPI_MCA_oob_tcp_if_include": "lo"}
VERSIONS = {"gmp", "flint", "ntl", "pari"}
NO_COUNTERS = {"family_index", "per_family_instance_index", "repetitions", "repetition_index", "threads", "iterations",
               "real_time", "cpu_time"}

Counters = dict[str, float]


@dataclass
class Results:
    tier: str
    cpu: str  # a short name for the machine
    machine: str
    software: dict[str, str] = field(default_factory=dict)
    ranks: list[str] = field(default_factory=list)
    cases: dict[str, Counters] = field(default_factory=dict)

    def file_name(self) -> str:
        return f"{self.tier}-{re.sub(r'[^a-z0-9]+', '', self.cpu.lower())}"

    def save(self) -> None:
        """One case to a line, so that a change reads well."""
        head = json.dumps({key: value for key, value in asdict(self).items() if key != "cases"}, indent=1)
        cases = ",\n".join(f"  {json.dumps(name)}: {json.dumps(case)}" for name, case in sorted(self.cases.items()))
        (FOLDER / f"{self.file_name()}.json").write_text(f'{head[:-2]},\n "cases": {{\n{cases}\n }}\n}}\n')


def stored() -> list[Results]:
    found = [Results(**json.loads(path.read_text())) for path in sorted(FOLDER.glob("*.json"))]
    return sorted(found, key=lambda results: TIERS.index(results.tier))


def output_of(*command: str | Path, **environment: str) -> str:
    return subprocess.run(command, check=True, text=True, stdout=subprocess.PIPE, env=os.environ | environment).stdout


def this_machine() -> str:
    facts = dict(re.findall(r"^([^:]+): +(.*)$", output_of("lscpu", LC_ALL="C"), re.MULTILINE))
    parts = [facts.get("Model name", "an unnamed CPU"), f"{os.cpu_count()} cores"]
    if "CPU family" in facts:
        parts[0] += f" (family {facts['CPU family']}, model {facts['Model']})"
    if "L2 cache" in facts:
        parts.append(f"second-level cache {facts['L2 cache']}")
    return ", ".join(parts + (["virtual"] if "Hypervisor vendor" in facts else []))


def software_of(build: Path) -> dict[str, str]:
    # Meson 1.0 tells of its compiler only in the log.
    log = (build / "meson-logs/meson-log.txt").read_text()
    compiler = re.findall(r"^C\+\+ compiler for the host machine: .*?\((\S+) ([\d.]+)", log, re.MULTILINE)
    found = json.loads((build / "meson-info/intro-dependencies.json").read_text())
    peers = {each["name"]: each["version"] for each in found if each["name"] in ("fflas-ffpack", "linbox", "fftw3")}
    return dict(compiler) | peers


def tiers_of_this_cpu(build: Path) -> list[str]:
    return [tier for tier in TIERS if f"\ntier: {tier}\n" in output_of(build / "tools/sunzi", "info", SUNZI_ISA=tier)]


def run_program(results: Results, build: Path, program: str, wanted: list[str]) -> None:
    tier = results.tier
    environment = {"SUNZI_ISA": tier, "OPENBLAS_NUM_THREADS": "1"}
    if tier in BLAS_CORES:
        environment["OPENBLAS_CORETYPE"] = BLAS_CORES[tier]
    with tempfile.NamedTemporaryFile("r") as file:
        subprocess.run([build / "bench" / program, f"--benchmark_filter=^({'|'.join(wanted)})$",
                        f"--benchmark_out={file.name}"], check=True, env=os.environ | environment)
        report = json.load(file)
    results.software |= {name: text for name, text in report["context"].items() if name in VERSIONS}
    for case in report["benchmarks"]:
        results.cases[f"{program}/{case['name'].split('/iterations:')[0]}"] = {
            name: float(f"{value:.3g}") for name, value in case.items()
            if name not in NO_COUNTERS and isinstance(value, float)}


def results_here(tier: str, cpu: str | None) -> Results:
    """Those that this kind of machine has for the tier already, or new ones."""
    machine, known = this_machine(), stored()
    own = [results for results in known if results.machine == machine]
    fresh = Results(tier, cpu or (own[0].cpu if own else machine.split(f", {os.cpu_count()} cores")[0]), machine)
    if any(results.machine != machine and results.file_name() == fresh.file_name() for results in known):
        sys.exit(f"another machine's results are named {fresh.cpu}; give this one a name with --cpu")
    return next((results for results in own if results.tier == tier), fresh)


def measure(results: Results, build: Path, is_best: bool, only: str, with_long: bool, python: str) -> None:
    """Cases that are not run again keep their results."""
    tier = results.tier
    results.software |= software_of(build)

    def is_wanted(name: str) -> bool:
        in_scope = is_best or only or ON_LOWER_TIERS.match(name)
        return bool(in_scope and re.search(only, name) and (with_long or not LONG.match(name)))

    has_device = "opencl:0" in output_of(build / "tools/sunzi", "info")
    for program in PROGRAMS:
        names = output_of(build / "bench" / program, "--benchmark_list_tests").split()
        wanted = [name for name in names if is_wanted(f"{program}/{name}")]
        if wanted and (has_device or program != "device"):
            print(f"{program} on {tier}: {len(wanted)} cases", file=sys.stderr, flush=True)
            run_program(results, build, program, wanted)
            results.save()
    if is_wanted("programs") and (build / "preload/sunzi-preload-serial.so").exists():
        print(f"whole programs on {tier}", file=sys.stderr, flush=True)
        results.cases = {name: case for name, case in results.cases.items() if not name.startswith("programs/")}
        results.cases |= programs.measure(build, tier, python)
        results.save()
    if is_wanted("python") and programs.can_import(python, "sunzi, gmpy2, sympy"):
        print(f"the Python package on {tier}", file=sys.stderr, flush=True)
        report = json.loads(output_of(python, programs.JOBS / "package.py", SUNZI_ISA=tier))
        results.software |= report["software"]
        results.cases |= report["cases"]
        results.save()
    if is_wanted("ranks") and (build / "bench/ranks").exists() and shutil.which("mpirun"):
        results.ranks = output_of("mpirun", "-n", "2", build / "bench/ranks", SUNZI_ISA=tier, **OPEN_MPI).splitlines()
        results.save()

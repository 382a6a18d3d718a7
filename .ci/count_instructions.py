"""Compiles the OpenCL kernels for AMD's and NVIDIA's GPUs, and holds their inner loops to a budget.

The arguments are Clang, the folder of libclc, and perhaps one with NVIDIA's ptxas and nvdisasm.
"""
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Iterator, NamedTuple, Optional

FOLDER = Path(__file__).resolve().parents[1] / "kernels/gpu"


class Target(NamedTuple):
    """Patterns: of a whole kernel with its name, and then of instructions."""
    kernel: str
    multiply: str
    scalar: str
    local_load: str
    spill: str
    joined_add: str = "(?!)"  # with a product, into one instruction of the machine


AMD = Target(r"^(\w+): +; @.*?; ScratchSize: \d+", "v_mad_u64_u32", "s_", "ds_read", "; ScratchSize: [1-9]")
# PTX is not yet the machine's code, so here a spill is an array that has failed to become registers.
PTX = Target(r"^\S* ?\.entry (\w+)\(.*?^}", "mul.wide.u32", "(?!)", "ld.shared", r"\.local ", "add.s64")
NVIDIA = Target(r"^\.text\.(\w+):.*?(?=^//---|\Z)", "IMAD.WIDE.U32", "(?!)", "LDS", r"\bSTL\b")

# For each kernel, the products of pieces in one of words, and the most vector instructions for that.
BUDGETS = {"multiply": (6, 8), "add_children": (6, 8), "multiply_narrow": (3, 4), "add_children_narrow": (3, 4)}
MOST_LOCAL_LOADS = 1


def output_of(*command: str, source: str = "") -> str:
    return subprocess.run(command, input=source, stdout=subprocess.PIPE, text=True, check=True).stdout


def compiled(clang: str, library: str, *flags: str) -> str:
    names = re.findall(r"'(\w+)'", re.findall(r"foreach name : (.*)", (FOLDER / "meson.build").read_text())[0])
    constants = re.findall(r"\b(depth|most_terms|band|shared) = (\d+)", (FOLDER / "program.hpp").read_text())
    return output_of(clang, "-x", "cl", "-cl-std=CL1.2", "-O3", "-nogpulib", *flags, "-Wall", "-Werror",
                     "-Wno-linker-warnings", "-Xclang", "-mlink-builtin-bitcode", "-Xclang", library,
                     *(f"-D{name.upper()}={value}" for name, value in constants), "-S", "-", "-o", "-",
                     source="".join((FOLDER / f"cl/{name}.cl").read_text() for name in names))


def assembled(tools: str, ptx: str) -> str:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "all.ptx").write_text(ptx)
        output_of(f"{tools}/ptxas", "-arch=sm_86", f"{folder}/all.ptx", "-o", f"{folder}/all.cubin")
        return re.sub(r"/\*\w+\*/", "", output_of(f"{tools}/nvdisasm", f"{folder}/all.cubin"))


def innermost_loops(kernel: str) -> Iterator[list[str]]:
    """The instructions of each block that branches to its own label."""
    for label, body in re.findall(r"^([.$]L\w+):(.*?)(?=^[.$]L|\Z)", kernel, re.M | re.S):
        if end := re.search(rf"(bra|BRA).*{re.escape(label)}\b", body):
            yield re.findall(r"^\s+(?:@\S+ )?([a-zA-Z]\S*)", body[:end.end()], re.M)


def count(pattern: str, instructions: list[str]) -> int:
    return sum(1 for instruction in instructions if re.match(pattern, instruction))


def is_within_budget(name: str, target: Target, assembly: str) -> bool:
    kernels = {found[1]: found[0] for found in re.finditer(target.kernel, assembly, re.M | re.S)}
    passed = True
    for kernel, (pieces, most) in BUDGETS.items():
        loop = max(innermost_loops(kernels[kernel]), key=lambda instructions: count(target.multiply, instructions))
        products = count(target.multiply, loop) / pieces
        loads = count(target.local_load, loop)
        joined = min(count(target.joined_add, loop), count(target.multiply, loop))
        vector = len(loop) - count(target.scalar, loop) - loads - joined
        spills = re.search(target.spill, kernels[kernel]) is not None
        print(f"{name} {kernel}: {vector / products:.2f} vector instructions and {loads / products:.2f} local loads "
              f"for each product, and {'SPILLS' if spills else 'no spills'}")
        passed &= vector <= most * products and loads <= MOST_LOCAL_LOADS * products and not spills
    return passed


def main(clang: str, libclc: str, tools: Optional[str] = None) -> int:
    amd = compiled(clang, f"{libclc}/amdgcn--amdhsa.bc", "-target", "amdgcn-amd-amdhsa", "-mcpu=gfx1030")
    ptx = compiled(clang, f"{libclc}/nvptx64--nvidiacl.bc", "-target", "nvptx64--nvidiacl", "-march=sm_70")
    results = [is_within_budget("gfx1030", AMD, amd), is_within_budget("NVPTX", PTX, ptx),
               tools is None or is_within_budget("sm_86", NVIDIA, assembled(tools, ptx))]
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))

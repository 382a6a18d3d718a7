"""Writes a compilation database for clang-tidy in which neighbouring sources are one unit.

The linter spends most of its time in the system's headers, and this way reads them once for each group. So names in
anonymous namespaces must differ within a group. The argument is the build folder; the database goes in its lint/.
"""
import json
import re
import shutil
import sys
from collections import defaultdict
from pathlib import Path

# The other tiers already cover every line that these compile.
REPEATED = re.compile(r"lib(avx512(_.*)?|ifma_model)\.a")


def group_of(entry: dict[str, str]) -> tuple[str, ...]:
    """The target, which fixes the flags, and the folder."""
    return str(Path(entry["output"]).parent), str(Path(entry["file"]).parent), Path(entry["file"]).suffix


def main(build: Path) -> None:
    groups: dict[tuple[str, ...], list[dict[str, str]]] = defaultdict(list)
    for entry in json.loads((build / "compile_commands.json").read_text()):
        if not REPEATED.search(entry["output"]):
            groups[group_of(entry)].append(entry)
    lint = build / "lint"
    shutil.rmtree(lint, ignore_errors=True)
    (lint / "tests").mkdir(parents=True)
    shutil.copy(Path(__file__).parent.parent / "tests" / ".clang-tidy", lint / "tests")
    database = []
    for number, (first, *others) in enumerate(groups.values()):
        if others:
            # By this name, the analyzer follows paths through the included sources too.
            unit = lint / ("tests" if first["output"].startswith("tests/") else "") / f"UnifiedSource{number}.cpp"
            unit.write_text("".join(f'#include "{build / entry["file"]}" // NOLINT(bugprone-suspicious-include)\n'
                                    for entry in [first, *others]))
            first = first | {"file": str(unit), "command": first["command"].removesuffix(first["file"]) + str(unit)}
        database.append(first)
    (lint / "compile_commands.json").write_text(json.dumps(database))


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())

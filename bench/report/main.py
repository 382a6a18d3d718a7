"""Runs the benchmarks beside the installed peers, and writes docs/performance.md."""
import argparse
import re
import subprocess
import sys
from pathlib import Path

import page
import results


def main() -> None:
    parser = argparse.ArgumentParser(prog="./dev bench", description=__doc__)
    parser.add_argument("build", type=Path, help=argparse.SUPPRESS)
    parser.add_argument("--tier", action="append", choices=results.TIERS, help="by default, all that this CPU runs")
    parser.add_argument("--only", default="", metavar="REGEX",
                        help="the cases to run, by their names in bench/results/")
    parser.add_argument("--cpu", metavar="NAME", help="a short name for a machine that has no results yet")
    parser.add_argument("--long", action="store_true", help="also the cases that take minutes each")
    parser.add_argument("--python", default=sys.executable, help="one that has the packages to time")
    parser.add_argument("--page-only", action="store_true", help="run nothing")
    arguments = parser.parse_args()
    if not arguments.page_only:
        available = results.tiers_of_this_cpu(arguments.build)
        if foreign := set(arguments.tier or []) - set(available):
            parser.error(f"this CPU cannot run {', '.join(sorted(foreign))}")
        for tier in arguments.tier or available:
            results.measure(results.results_here(tier, arguments.cpu), arguments.build, tier == available[0],
                            arguments.only, arguments.long, arguments.python)
    page.write()


if __name__ == "__main__":
    try:
        main()
    except re.error as error:
        sys.exit(f"--only: {error}")
    except subprocess.CalledProcessError as error:
        sys.exit(f"{error.cmd[0]} failed with status {error.returncode}; the results before it are kept")

#!/usr/bin/env bash
# Installs the package from a wheel, from the checkout, and from a git URL of the last commit, each into a fresh
# environment, and tests it there. Arguments are options for Meson in the last, which only that one builds anew.
set -euo pipefail
source=$(cd "$(dirname "$0")/../.." && pwd)
root=$(mktemp -d)
trap 'rm -rf "$root"' EXIT
cd "$root"
unset PYTHONPATH LD_LIBRARY_PATH

# The environment's name, then arguments for pip.
install() {
  "${PYTHON:-python3}" -m venv "$1"
  "$1/bin/pip" install -q --upgrade pip
  "$1/bin/pip" install -q pytest "${@:2}"
  "$1/bin/python" -B -m pytest -q -p no:cacheprovider "$source/tests/python"
}

"${PYTHON:-python3}" -m venv builder
builder/bin/pip install -q --upgrade pip
builder/bin/pip wheel -q --no-deps "$source" "-Cbuild-dir=$root/build"
install from_wheel sunzi-*.whl gmpy2 python-flint sympy mypy
from_wheel/bin/mypy --strict --cache-dir /dev/null "$source/tests/python/typed_use.py"

builder/bin/python -m zipfile -e sunzi-*.whl contents
if find contents -type f | grep -vE '^contents/sunzi(/[a-z_]+\.(pyi?|typed)|/_native\..*\.so|-.*\.dist-info/.*)$'; then exit 1; fi
module=$(echo contents/sunzi/_native.*.so)
if readelf -d "$module" | grep -E 'NEEDED.*(sunzi|fftw)|R(UN)?PATH'; then exit 1; fi
if grep -q fftw_plan "$module"; then exit 1; fi
[[ $(nm -D --defined-only "$module" | cut -d ' ' -f 3) == PyInit__native ]]

install from_checkout "$source" "-Cbuild-dir=$root/build"
install from_git "git+file://$source@$(git -C "$source" rev-parse HEAD)" "${@/#/-Csetup-args=}"
echo 'the package installs in three ways'

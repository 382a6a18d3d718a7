#!/usr/bin/env bash
# Compiles the library, the command and the tests for Apple's CPUs, and links nothing. $1 is zig, which carries Clang,
# libc++ and the headers of macOS. $2 is a build for this system, which has the generated headers. $3 is a unity
# build, whose units stand for the sources that they include.
set -euo pipefail
cd "$(dirname "$0")/.."
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# These headers are the same on both systems.
mkdir "$work/include"
ln -s /usr/include/{x86_64-linux-gnu/gmp.h,gmpxx.h,fftw3.h,CL,CLI,doctest,oneapi} "$work/include"

sources() {
  git ls-files -z -- {api,applications,costs,cra,fft,kernels,simd,support,tools,tests}/'*.cpp' ':!cra/mpi' \
    ':!tests/cra/ranks_test.cpp' ':!tests/fuzz' ':!tests/hosts' ':!tests/neighbours' ':!tests/preload' "$@"
}

export ZIG_GLOBAL_CACHE_DIR=$work/cache
units=("$3"/libcore.a.p/*-unity*.cpp "$3"/tests/libcases.a.p/*-unity*.cpp)
mapfile -t in_units < <(sed -E 's|^#include *<(.*)>$|\1|' "${units[@]}" | xargs realpath --relative-to=. | sed 's/^/:!/')
{ printf '%s\0' "${units[@]}" && sources "${in_units[@]}"; } |
  xargs -0 -n 1 -P "$(nproc)" "$1" c++ -target aarch64-macos -std=c++20 -g0 -fno-sanitize=undefined \
    -Wall -Wextra -Wshadow -Werror -I. -Iinclude \
    "-I$2" -isystem "$work/include" -DSUNZI_TIER=neon '-DSUNZI_VERSION="0"' -o "$work/object.o" -c

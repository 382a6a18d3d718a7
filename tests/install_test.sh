#!/usr/bin/env bash
# Installs the build in $1 under a scratch root, and uses it as a host would.
set -euo pipefail
source=$(cd "$(dirname "$0")/.." && pwd)
examples=$source/examples
root=$(mktemp -d)
trap 'rm -rf "$root"' EXIT

meson install -C "$1" --destdir "$root" --quiet
PKG_CONFIG_PATH=$(dirname "$(find "$root" -name sunzi.pc)")
export PKG_CONFIG_PATH
prefix=$root$(pkg-config --variable=prefix sunzi)
sed -i "s|^prefix=.*|prefix=$prefix|" "$PKG_CONFIG_PATH"/*.pc
libdir=$(pkg-config --variable=libdir sunzi)
export LD_LIBRARY_PATH=$libdir
cd "$root"

read -ra cflags < <(pkg-config --cflags sunzi)
read -ra shared < <(pkg-config --cflags --libs sunzi)
read -ra static < <(pkg-config --cflags --libs --static sunzi)
strict=(-Wall -Wextra -Wpedantic -Werror)
round_trips() { [[ $("$1") == -314159265358 ]]; }

# Each header stands alone.
for header in "$prefix"/include/sunzi/*.h* "$prefix"/include/sunzi/adapters/*; do
  [[ $header != */mpi.h* ]] || continue
  [[ $header == *.hpp ]] || cc -std=c99 "${strict[@]}" "${cflags[@]}" -fsyntax-only -x c - <<<"#include \"$header\""
  c++ -std=c++17 "${strict[@]}" "${cflags[@]}" -fsyntax-only -x c++ - <<<"#include \"$header\""
done

cc -std=c99 "${strict[@]}" "$examples/round_trip.c" "${shared[@]}" -o shared
round_trips ./shared
readelf -d shared | grep -F '[libsunzi.so.1]' >/dev/null

awk '/^```cpp$/ { inside = 1; next } /^```$/ && inside { exit } inside' "$source/README.md" >readme.cpp
c++ -std=c++17 "${strict[@]}" readme.cpp -lgmpxx "${shared[@]}" -o readme
./readme

cmake -S "$source/tests/consumers/cmake" -B cmake -DCMAKE_PREFIX_PATH="$prefix" >/dev/null
cmake --build cmake >/dev/null
round_trips cmake/round_trip
cmake/squares >/dev/null

if [[ -f $PKG_CONFIG_PATH/sunzi-mpi.pc ]]; then
  read -ra mpi < <(pkg-config --cflags --libs sunzi-mpi)
  mpicc -std=c99 "${strict[@]}" -x c - "${mpi[@]}" -o ranks <<<'#include <sunzi/mpi.h>
int main(int argc, char **argv) { return argc > 1 && sunzi_mpi_run(0, 0, argv, MPI_COMM_WORLD); }'
  ./ranks
fi

if [[ -f $PKG_CONFIG_PATH/sunzi-preload.pc ]]; then
  read -ra preload < <(pkg-config --cflags --libs sunzi-preload)
  program='#include <gmp.h>
int main(void) { mpz_t x; mpz_init(x); mpz_fac_ui(x, 50000); return mpz_scan1(x, 0) != 49994; }'
  cc -x c - -Wl,--as-needed "${preload[@]}" -o linked <<<"$program"
  cc -x c - -lgmp -o unmodified <<<"$program"
  SUNZI_PRELOAD_REPORT=1 ./linked 2>&1 | grep '^sunzi: took'
  "$prefix/bin/sunzi" run --report ./unmodified 2>&1 | grep '^sunzi: took'
fi

# Every object of each archive goes in, so any name that two of them define is an error. Debian's FLINT is shared alone.
hosts=(-l:libsunzi.a -l:libntl.a -l:libpari.a -l:libgmp.a)
cc "$examples/in_flint.c" "${cflags[@]}" "-L$libdir" -Wl,--whole-archive "${hosts[@]}" -Wl,--no-whole-archive,--as-needed \
  -lflint -lgf2x "${static[@]}" -o beside_hosts
./beside_hosts >/dev/null

# oneTBB has no static library, and OpenCL's loader is opened at run time.
if [[ ${static[*]} != *-ltbb* && ${static[*]} != *-ldl* ]]; then
  cc -std=c99 "${strict[@]}" -static "$examples/round_trip.c" "${static[@]}" -o static
  round_trips ./static
fi
[[ ! -d $prefix/bin || $("$prefix/bin/sunzi" primes --bits 10 --capacity 5) == 1021 ]]
echo 'the installed library links and runs'

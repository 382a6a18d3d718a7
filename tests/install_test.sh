#!/usr/bin/env bash
# Installs the build in $1 under a scratch root, and links the examples against it through sunzi.pc.
set -euo pipefail
examples=$(dirname "$0")/../examples
root=$(mktemp -d)
trap 'rm -rf "$root"' EXIT

meson install -C "$1" --destdir "$root" --quiet
PKG_CONFIG_PATH=$(dirname "$(find "$root" -name sunzi.pc)")
export PKG_CONFIG_PATH
prefix=$root$(pkg-config --variable=prefix sunzi)
sed -i "s|^prefix=.*|prefix=$prefix|" "$PKG_CONFIG_PATH/sunzi.pc"
LD_LIBRARY_PATH=$(pkg-config --variable=libdir sunzi)
export LD_LIBRARY_PATH

read -ra shared < <(pkg-config --cflags --libs sunzi)
read -ra static < <(pkg-config --cflags --libs --static sunzi)
strict=(-Wall -Wextra -Wpedantic -Werror)
cc -std=c99 "${strict[@]}" "$examples/round_trip.c" "${shared[@]}" -o "$root/shared"
c++ -std=c++17 "${strict[@]}" "$examples/squares.cpp" -lgmpxx "${shared[@]}" -o "$root/squares"

[[ $("$root/shared") == -314159265358 ]]
# oneTBB has no static library, and OpenCL's loader is opened at run time.
if ! "$prefix/bin/sunzi" info | grep -E '^features:.*(threads|opencl)' >/dev/null; then
  cc -std=c99 "${strict[@]}" -static "$examples/round_trip.c" "${static[@]}" -o "$root/static"
  [[ $("$root/static") == -314159265358 ]]
fi
"$root/squares" >/dev/null
[[ $("$prefix/bin/sunzi" primes --bits 10 --capacity 5) == 1021 ]]
echo 'the installed library links and runs'

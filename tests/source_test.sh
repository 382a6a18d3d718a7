#!/usr/bin/env bash
# Builds the last commit as others get it: from the archive of the build in $1, and as a subproject. Further
# arguments are options for Meson.
set -euo pipefail
build=$1
shift
source=$(cd "$(dirname "$0")/.." && pwd)
root=$(mktemp -d)
trap 'rm -rf "$root"' EXIT

rm -rf "$build/meson-dist"
meson dist -C "$build" --no-tests --allow-dirty --formats gztar
tar -xf "$build"/meson-dist/*.tar.gz -C "$root" --strip-components=1
meson setup "$root" "$root/build" -Dauto_features=disabled -Davx512=false -Dcommand=enabled -Dwerror=true "$@" >/dev/null
ninja -C "$root/build" >/dev/null
"$root/build/tools/sunzi" info | grep -x 'features: none'
"$root/build/tools/sunzi" bench
"$root/tests/install_test.sh" "$root/build"

consumer=$root/consumer
mkdir -p "$consumer/subprojects"
cp "$source/tests/consumers/meson/meson.build" "$source/examples/round_trip.c" "$consumer"
cat >"$consumer/subprojects/sunzi.wrap" <<WRAP
[wrap-git]
url = file://$source
revision = $(git -C "$source" rev-parse HEAD)

[provide]
dependency_names = sunzi
WRAP
meson setup "$consumer" "$consumer/build" --force-fallback-for=sunzi -Dsunzi:avx512=false "$@" >/dev/null
kernel_flags() { grep '"command".*vector_kernels.cpp' "$consumer/build/compile_commands.json"; }
if kernel_flags | grep -vE -e '-O3 .*-DNDEBUG|-DNDEBUG.* -O3'; then exit 1; fi
undo=-Dsunzi:optimize=false
printf '%s\n' "$(meson --version)" 1.7.99 | sort -CV || undo=-Dsunzi:buildtype=debug
meson setup --reconfigure "$consumer" "$consumer/build" "$undo" >/dev/null
if kernel_flags | grep -e -DNDEBUG; then exit 1; fi
ninja -C "$consumer/build" round_trip >/dev/null
[[ $("$consumer/build/round_trip") == -314159265358 ]]
echo 'the archive and the subproject build and run'

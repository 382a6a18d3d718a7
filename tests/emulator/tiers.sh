#!/usr/bin/env bash
# Runs the quick cases of the kernels on an emulated CPU, one machine for each tier: tiers.sh [--reach] UNIT TIER...
#
# With --reach, the program counts calls, and this fails if one of a tier's functions had none.
set -euo pipefail
here=$(dirname "$0")
reach=false
[[ $1 != --reach ]] || { reach=true && shift; }
unit=$(realpath "$1")
shift

cases=('--source-file=*/fft/*,*/kernels/*,*/determinant_test.cpp' '--test-suite-exclude=medium,long,hunt')
logs=$(mktemp -d)
machines=()
trap 'kill "${machines[@]}" 2>/dev/null || true; rm -rf "$logs"' EXIT

# The counts leave the machine as text, after the tests' output.
counted='LLVM_PROFILE_FILE=/tmp/counts "$@" && gzip </tmp/counts | base64 | sed "s/^/counts /"'

# Clang's names of those with no calls. xsimd's functions, in the tier's copy of its namespace, are not ours.
unreached() {
  sed -n 's/^counts //p' "$logs/$1" | base64 -d | gunzip >"$logs/counts"
  llvm-profdata-19 show --all-functions "$logs/counts" |
    awk '/^  [^ ].*:$/ { name = $0 } /Function count: 0$/ { sub(/:$/, "", name); sub(/.*[ :;]/, "", name); print name }' |
    sed -nE "/^_Z+NK?5sunzi${#1}$1/p" | sort -u | c++filt --no-params
}

# Once, so that the machines do not both fetch it.
"$here/install.sh" >/dev/null
for tier; do
  program=("$unit" "${cases[@]}")
  ! $reach || program=(/bin/busybox sh -c "$counted" sh "${program[@]}")
  SUNZI_ISA=$tier EMULATED_FILES=$unit "$here/run.sh" "${program[@]}" >"$logs/$tier" 2>&1 &
  machines+=($!)
done

failed=0
for tier; do
  status=0
  wait "${machines[0]}" || status=$?
  machines=("${machines[@]:1}")
  grep -v '^counts ' "$logs/$tier" || true
  if ((status == 0)) && $reach; then
    unreached "$tier" >"$logs/unreached"
    sed 's/^/never called: /' "$logs/unreached"
    [[ ! -s $logs/unreached ]] || status=1
  fi
  echo "$tier, emulated: status $status after $SECONDS s"
  ((status == 0)) || failed=1
done
exit "$failed"

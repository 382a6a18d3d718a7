#!/usr/bin/env bash
# Puts a Linux kernel and Bochs in the user's cache, unless they are there, and prints that folder. Both are unpacked and
# not installed, so this system's own boot and libraries stay as they are.
set -euo pipefail
cache=${XDG_CACHE_HOME:-${HOME:-/tmp}/.cache}/sunzi-emulator
echo "$cache"
exec >&2
"$(dirname "$0")/../../dev" install busybox-static cpio debian-archive-keyring isolinux syslinux-common xorriso
[[ ! -d $cache/bochs ]] || exit 0

mkdir -p "$cache"
work=$(mktemp -d "$cache/partial.XXXXXX")
trap 'rm -rf "$work"' EXIT
mkdir -p "$work"/{lists/partial,archives/partial,bochs}
touch "$work/status"
# shellcheck disable=SC2016
mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Origin: Debian' 'Label: Debian' | sed -n 1p)

# Runs an apt command on a release of Debian, with lists of its own.
apt_of() {
  local apart=(-qq -o "Dir::Etc::SourceList=$work/sources.list" -o Dir::Etc::SourceParts=- -o "Dir::State=$work"
    -o "Dir::State::status=$work/status" -o "Dir::Cache=$work" -o "APT::Sandbox::User=$(id -un)"
    -o APT::Architectures=amd64)
  local line="deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] ${mirror:-https://deb.debian.org/debian} $1 main"
  if ! grep -qsxF "$line" "$work/sources.list"; then
    echo "$line" >"$work/sources.list"
    apt-get "${apart[@]}" update
  fi
  "$2" "${apart[@]}" "${@:3}"
}

echo 'emulate: fetching a kernel and Bochs' >&2
kernel=$(apt_of bookworm apt-cache depends linux-image-cloud-amd64 | awk '/Depends: linux-image/ { print $2 }')
(cd "$work" && apt_of bookworm apt-get download "$kernel")
dpkg-deb --fsys-tarfile "$work"/linux-image*.deb | tar -xO --wildcards './boot/vmlinuz-*' >"$work/vmlinuz"

# Debian 12 has Bochs 2.7, whose fused multiply-add is sometimes wrong. Debian 13 has 3.0.
apt_of trixie apt-get install -y --download-only --no-install-recommends bochs bochs-term bochsbios vgabios
for package in "$work"/archives/{lib,zlib,bochs,vgabios}*.deb; do
  dpkg-deb -x "$package" "$work/bochs"
done
mv "$work/vmlinuz" "$cache"
mv -T "$work/bochs" "$cache/bochs" || [[ -d $cache/bochs ]]

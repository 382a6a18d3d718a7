#!/usr/bin/env bash
# Runs an x86-64 Linux program on an emulated CPU: run.sh PROGRAM [ARG...]
#
# Bochs boots Linux from a disc that holds the program and its libraries. The machine has one core, no network and no
# standard input. This prints the program's output, errors included, and returns its status: 128 + n after signal n,
# 124 after the time limit, and 125 if the emulator failed.
#
#   SUNZI_*            are passed on. SUNZI_ISA=avx512 gets a Skylake, which has no IFMA; all else an Ice Lake
#   EMULATED_FILES     more files, programs or folders to pack at their own paths, separated by colons
#   EMULATED_SECONDS   the time limit; 3600 by default
set -euo pipefail

give_up() {
  echo "emulate: $*" >&2
  exit 125
}

program=$(type -P -- "${1:-}") || give_up "'${1:-}' is not a program"
program=$(realpath -- "$program")
shift
cache=$("$(dirname "$0")/install.sh") || give_up 'cannot install the emulator'

work=$(mktemp -d)
root=$work/root
emulator=
trap '[[ -z $emulator ]] || kill "$emulator" 2>/dev/null; rm -rf "$work"' EXIT
trap 'exit 130' INT
trap 'exit 143' TERM

pack() {
  local name arrow path
  mkdir -p "$root$(dirname "$1")"
  cp -rLT "$1" "$root$1"
  ldd "$1" >"$work/libraries" 2>/dev/null || return 0
  ! grep 'not found' "$work/libraries" >&2 || give_up "$1 lacks libraries; set LD_LIBRARY_PATH"
  while read -r name arrow path; do
    if [[ $name == /* ]]; then
      cp -L --parents "$name" "$root"
    elif [[ $arrow == '=>' ]]; then
      cp -L "${path% (*}" "$root/.lib/$name"
    fi
  done <"$work/libraries"
}

# Each argument as one word of the guest's shell.
quoted() {
  local word
  for word; do printf "'%s' " "${word//\'/\'\\\'\'}"; done
}

# Serial port 0 is the kernel's console, 1 takes the program's output, and 2 its status. Closing a port drains it.
init_script() {
  local name
  cat <<'TEXT'
#!/.bin/busybox sh
export PATH=/.bin LD_LIBRARY_PATH=/.lib
/.bin/busybox mount -t proc proc /proc
/.bin/busybox --install -s /.bin
[ -e /bin ] || ln -s /.bin /bin
mount -t sysfs sysfs /sys
mount -t devtmpfs dev /dev
stty -F /dev/ttyS1 115200 raw -echo clocal
stty -F /dev/ttyS2 115200 raw -echo clocal
TEXT
  for name in "${!SUNZI_@}"; do echo "export $(quoted "$name=${!name}")"; done
  echo "cd $(quoted "$PWD")"
  echo "{ $(quoted "$program" "$@") </dev/null 2>&1; echo \$? >/.status; } | cat >/dev/ttyS1"
  echo 'cat /.status >/dev/ttyS2'
  echo 'poweroff -f'
}

make_disc() {
  local disc=$work/disc
  # Bochs's layout of the saved state fails Linux's check with the first features on. The rest saves time.
  local boot='nopku clearcpuid=pku,xsaves,xsavec,fsrm,aperfmperf'
  boot+=' quiet nokaslr mitigations=off cryptomgr.notests init_on_alloc=0'
  mkdir "$disc"
  (cd "$root" && find . -print0 | cpio --quiet -0 -o -H newc -R 0:0) >"$disc/initrd"
  cp "$cache/vmlinuz" /usr/lib/ISOLINUX/isolinux.bin /usr/lib/syslinux/modules/bios/ldlinux.c32 "$disc"
  printf '%s\n' 'default linux' 'label linux' 'kernel vmlinuz' \
    "append initrd=initrd console=ttyS0,115200 panic=-1 reboot=t $boot" >"$disc/isolinux.cfg"
  xorriso -as mkisofs -quiet -o "$work/disc.iso" -b isolinux.bin -c boot.cat -no-emul-boot -boot-load-size 4 \
    -boot-info-table "$disc" 2>"$work/xorriso.log" || give_up "xorriso failed: $(cat "$work/xorriso.log")"
}

machine() {
  local model=corei7_icelake_u
  [[ ${SUNZI_ISA:-} != avx512 ]] || model=corei7_skylake_x
  cat <<TEXT
display_library: term
romimage: file="$cache/bochs/usr/share/bochs/BIOS-bochs-latest"
vgaromimage: file="$cache/bochs/usr/share/vgabios/vgabios.bin"
cpu: model=$model, ips=100000000, reset_on_triple_fault=0
memory: guest=1024, host=1024
clock: sync=none
ata0-master: type=cdrom, path=disc.iso, status=inserted
boot: cdrom
com1: enabled=1, mode=file, dev=console
com2: enabled=1, mode=file, dev=output
com3: enabled=1, mode=file, dev=status
speaker: enabled=0
sound: driver=dummy
log: bochs.log
panic: action=fatal
TEXT
}

mkdir -p "$root"/{.bin,.lib,dev,proc,sys,tmp} "$root$PWD"
cp /bin/busybox "$root/.bin"
pack "$program"
IFS=: read -ra files <<<"${EMULATED_FILES:-}"
for file in "${files[@]}"; do pack "$(realpath -s -- "$file")"; done
init_script "$@" >"$root/init"
chmod +x "$root/init"
make_disc

cd "$work"
machine >bochsrc
touch console output status
limit=${EMULATED_SECONDS:-3600}
libraries=$cache/bochs/usr/lib/x86_64-linux-gnu
TERM=dumb LTDL_LIBRARY_PATH=$libraries/bochs/plugins timeout --foreground -k 1 "$limit" \
  "$libraries/ld-linux-x86-64.so.2" --library-path "$libraries:$libraries/pulseaudio" \
  "$cache/bochs/usr/bin/bochs-bin" -q -f bochsrc </dev/null >bochs.out 2>&1 &
emulator=$!
tail -c +1 -s 0.2 -f --pid="$emulator" output &
wait $!
ending=0
wait "$emulator" || ending=$?
emulator=

status=$(tr -dc 0-9 <status)
[[ -z $status ]] || exit "$status"
if ((ending == 124 || ending == 137)); then
  echo "emulate: no result after $limit seconds" >&2
  exit 124
fi
tail -n 15 console bochs.out bochs.log >&2
give_up 'the machine stopped without a result'

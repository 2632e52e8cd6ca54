#!/bin/bash
# Boots Linux on an emulated Skylake-X, where init.sh runs the programs and reports on the serial
# port. Usage: emulate.sh FOLDER TIMEOUT_SECONDS PROGRAM...
set -euo pipefail
folder=$1 seconds=$2
shift 2

rm -rf "${folder:?}"/{root,disc}
mkdir -p "$folder"/{root/bin,disc}
install "$(dirname "$0")/init.sh" "$folder/root/init"
cp /bin/busybox "$@" "$folder/root/bin"
ldd /bin/busybox "$@" | grep -oP '\s\K/\S+(?= \(0x)' | sort -u |
    xargs cp --parents --dereference -t "$folder/root"
cd "$folder"

# The cloud kernel has few drivers to start.
if [ ! -s vmlinuz ]; then
    package=$(apt-cache depends linux-image-cloud-amd64 | awk '/Depends:/ { print $2 }') || true
    apt-get download -q "${package:?apt does not know the kernel; run apt-get update}"
    dpkg-deb --fsys-tarfile "$package"_*.deb | tar -xO --wildcards './boot/vmlinuz-*' >vmlinuz.part
    mv vmlinuz.part vmlinuz
    rm "$package"_*.deb
fi

(cd root && find . | cpio --quiet -o -H newc) >disc/initrd
cp vmlinuz /usr/lib/ISOLINUX/isolinux.bin /usr/lib/syslinux/modules/bios/ldlinux.c32 disc
# Bochs 2.7 misreports the size of the compact XSAVE area, and Linux would then turn AVX off.
echo 'default vmlinuz initrd=initrd clearcpuid=xsaves,xsavec console=ttyS0,115200 loglevel=3' \
    'panic=-1 reboot=triple mitigations=off cryptomgr.notests' >disc/isolinux.cfg
genisoimage -quiet -b isolinux.bin -no-emul-boot -boot-load-size 4 -boot-info-table -o disc.iso disc

# Debian's build has no blind display; `term` needs neither a server nor a socket.
cat >bochsrc <<EOF
cpu: model=corei7_skylake_x, ips=100000000, reset_on_triple_fault=0
megs: 256
ata0-master: type=cdrom, path=disc.iso, status=inserted
boot: cdrom
com1: enabled=1, mode=file, dev=serial.log
display_library: term
sound: driver=dummy
speaker: enabled=0
panic: action=fatal
EOF
# It also starts in its debugger.
printf 'continue\nquit\n' >debugger.rc

echo "Booting the emulator; the tests take a few minutes."
: >serial.log
TERM=vt100 timeout --foreground -s KILL "$seconds" bochs -f bochsrc -rc debugger.rc \
    </dev/null >bochs.log 2>&1 &
emulator=$!
trap 'kill -ALRM "$emulator" 2>/dev/null || true' EXIT # timeout takes this as its deadline
tail -n +1 -f --pid="$emulator" serial.log
status=0
wait "$emulator" || status=$?
trap - EXIT

fail() {
    echo "FAILED: $1; the logs are in $folder" >&2
    exit 1
}
# Bochs exits with 1 even after a clean power-off, so the verdict comes from the serial port.
[ "$status" != 137 ] || fail "the guest was killed, or did not finish in $seconds s"
grep -q '^The dispatcher chose avx512\.' serial.log || fail "the guest did not reach AVX-512"
! grep -q 'Running 0 test' serial.log || fail "a pattern in init.sh matches no test"
grep -q '^Every test passed\.' serial.log || fail "a test did not pass"

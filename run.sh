#!/bin/sh
# ./run.sh        install what is missing, build, boot QEMU and Bochs, and print how they differ
# ./run.sh test   install what is missing, build, and run every test and linter
set -eu
cd "$(dirname "$0")"

# Each is a Debian package, and the command (or pkg-config module, after a +) that shows it elsewhere.
to_run="make:make gcc:gcc libc6-dev: binutils:ld nasm:nasm pkg-config:pkg-config xorriso:xorriso
    libglib2.0-dev:+glib-2.0 libjansson-dev:+jansson libserialport-dev:+libserialport
    libarchive-dev:+libarchive libdsk4-dev: pci.ids:
    qemu-system-x86:qemu-system-i386 bochs:bochs bochsbios: vgabios: bochs-term:"
to_test="libcmocka-dev:+cmocka libx86emu-dev: socat:socat syslinux-common:
    mame:mame dosbox:dosbox qemu-user:qemu-i386 chromium:chromium dosfstools:fsck.fat
    mtools:mcopy jq:jq libxml2-utils:xmllint perl:prove git:git groff-base:groff bsdutils:script
    libdsk-utils:dsktrans zip:zip zstd:zstd xz-utils:xz bzip2:bzip2
    clang-format:clang-format clang-tidy:clang-tidy shellcheck:shellcheck eslint:eslint node-typescript:tsc"
PATH=$PATH:/usr/games:/usr/sbin:/sbin

case $(uname -m) in
x86_64 | i?86) ;;
*)
    CROSS=${CROSS:-x86_64-linux-gnu-}
    to_run="$to_run gcc-x86-64-linux-gnu:${CROSS}gcc"
    export CROSS
    ;;
esac

has() {
    command -v "$1" >/dev/null 2>&1
}

is_present() {
    sign=${1#*:}
    if has apt-get; then
        dpkg-query -W -f '${Status}\n' "${1%%:*}" 2>/dev/null | grep -q 'ok installed'
    else
        case $sign in
        '') ;;
        +*) pkg-config --exists "${sign#+}" 2>/dev/null ;;
        *) has "$sign" ;;
        esac
    fi
}

as_root() {
    if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

install_missing() {
    missing=
    for package in $1; do
        is_present "$package" || missing="$missing ${package%%:*}"
    done
    [ -n "$missing" ] || return 0
    if ! has apt-get || { [ "$(id -u)" != 0 ] && ! has sudo; }; then
        echo "run.sh: please install these packages (by their Debian names):$missing" >&2
        exit 2
    fi
    echo "run.sh: installing$missing" >&2
    as_root apt-get update -qq >&2
    # shellcheck disable=SC2086 # a list of names
    as_root env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends $missing >/dev/null
}

jobs=$(getconf _NPROCESSORS_ONLN)
case ${1:-} in
'')
    install_missing "$to_run"
    make -s -j"$jobs" >&2
    # That the two differ is the point, and no failure.
    build/pcquirks matrix qemu bochs --logs build/logs || [ $? = 1 ]
    echo "The logs are in build/logs. Next: build/pcquirks check build/logs/qemu.log" >&2
    ;;
test)
    shift
    install_missing "$to_run $to_test"
    make -s -j"$jobs" STRICT=1 all test-programs
    exec bash harness/tests/run.sh "$@"
    ;;
*)
    echo "usage: ./run.sh [test [GLOB]...]" >&2
    case $1 in -h | --help) ;; *) exit 2 ;; esac
    ;;
esac

# shellcheck shell=bash
# What the system tests share. `pcquirks` is the build with sanitizers.
set -eEuo pipefail
trap 'echo "failed at ${BASH_SOURCE[0]##*/}:$LINENO: $BASH_COMMAND" >&2' ERR
trap 'stop_qemu' EXIT

PATIENCE_SECONDS=${PATIENCE_SECONDS:-120}
qemu_pid=

fail() {
    echo "$*" >&2
    exit 1
}

skip() {
    echo "$*"
    exit 77
}

# status EXPECTED COMMAND...: leaves the command's output in the files `out` and `err`.
status() {
    local expected=$1 actual=0
    shift
    "$@" >out 2>err || actual=$?
    [ "$actual" = "$expected" ] || fail "$* gave $actual, not $expected: $(tail -n 20 out err)"
}

has() {
    grep -aqE -- "$2" "$1" || fail "$1 lacks /$2/: $(head -c 400 "$1" | cat -v)"
}

lacks() {
    [ -e "$1" ] || fail "there is no $1"
    if grep -aE -- "$2" "$1"; then fail "$1 has /$2/"; fi
}

same() {
    [ "$1" = "$2" ] || fail "'$1' is not '$2'"
}

# refused MESSAGE COMMAND...
refused() {
    local message=$1
    shift
    status 2 "$@"
    has err "$message"
}

eventually() {
    local deadline=$((SECONDS + PATIENCE_SECONDS))
    until "$@"; do
        [ "$SECONDS" -lt "$deadline" ] || fail "never came true: $*"
        sleep 0.05
    done
}

# The results in a log, without their numbers and CRCs.
answers() {
    sed -nE 's/^@[0-9]+ ((case|skip|lost) .*) \*....\r?$/\1/p' "$@"
}

# reframe: gives each record on standard input its CRC again.
reframe() {
    perl -pe 'sub crc { my $c = 0xFFFF; for (unpack "C*", shift) { $c ^= $_ << 8; $c = ($c << 1 ^ ($c & 0x8000 ? 0x1021 : 0)) & 0xFFFF for 1 .. 8 } $c }
        s/^(@.*) \*[0-9A-F]{4}/sprintf "%s *%04X", $1, crc($1)/e'
}

# QEMU with no help from the harness. The serial port goes to `serial`, unless SERIAL says otherwise.
start_qemu() {
    local accelerator=(-accel 'tcg,tb-size=1') # as in the set-up `qemu`, for cheaper reboots
    rm -f serial monitor.in monitor.out
    mkfifo monitor.in
    exec 9<>monitor.in # held open, or what is said before QEMU listens would be lost
    : >monitor.out
    qemu-system-i386 -nodefaults -display none "${accelerator[@]}" -vga std -monitor pipe:monitor \
        -serial "${SERIAL:-file:serial}" "$@" >qemu.out 2>&1 &
    qemu_pid=$!
}

stop_qemu() {
    if [ -n "$qemu_pid" ]; then
        kill -KILL "$qemu_pid" 2>/dev/null || true
        wait "$qemu_pid" 2>/dev/null || true
    fi
    qemu_pid=
}

monitor() {
    printf '%s\n' "$@" >&9
}

has_size() {
    [ "$(stat -c %s "$1" 2>/dev/null)" = "$2" ]
}

# Whether the text screen shows this. Leaves the screen in `screen`. SCREEN_AT is for a PC with no video BIOS.
screen_shows() {
    rm -f screen.raw
    monitor "pmemsave ${SCREEN_AT:-0xb8000} 4000 \"screen.raw\""
    eventually has_size screen.raw 4000
    od -An -v -tu1 -w160 screen.raw | awk '{ for (i = 1; i < NF; i += 2) printf "%c", $i ? $i : 32; print "" }' >screen
    grep -aqE -- "$1" screen
}

floppy() {
    echo "file=$1,format=raw,if=floppy${2:+,$2}"
}

# Boots until the screen says that the run is over.
boot() {
    start_qemu "$@"
    eventually screen_shows Finished
    stop_qemu
}

# make_rom DEFINITION...: builds system/stranger.asm as `rom`.
make_rom() {
    local sum
    nasm -I "$ROOT/" "${@/#/-D}" "$ROOT/harness/tests/system/stranger.asm" -o rom
    sum=$(od -An -v -tu1 rom | awk '{ for (i = 1; i <= NF; i++) sum += $i } END { print (256 - sum % 256) % 256 }')
    printf '%b' "\\0$(printf %o "$sum")" >>rom
}

# The address of a name in the guest.
symbol() {
    awk -v name="$1" '$3 == name { print "0x" $1; exit }' "$ROOT/build/guest/names.nm"
}

# commit_all DIRECTORY: makes it a git repository with one commit.
commit_all() {
    git -C "$1" init -q
    git -C "$1" add -A
    git -C "$1" -c user.name=test -c user.email=test@example.invalid commit -qm test
}

# copy_tree DIRECTORY: the sources and what has been built from them, so that only changes are built again.
copy_tree() {
    mkdir "$1"
    tar -C "$ROOT" --format=posix --exclude=./.git --exclude=./BUILD_ID --exclude=./build/{checked,fuzzed,dist} -c . | tar -C "$1" -x
}

# The page at this address, once its scripts have run.
browse() {
    local flags=(--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
        --disable-component-update --disable-sync "--user-data-dir=$PWD/profile")
    [ "$(id -u)" != 0 ] || flags+=(--no-sandbox)
    TMPDIR=/tmp chromium "${flags[@]}" --dump-dom "$1" 2>browser.err
}

# shellcheck shell=bash
# Building, installing and packing, from a copy of the sources.

copy_sources() {
    mkdir "$1"
    (cd "$ROOT" && find . -path ./build -prune -o -path ./.git -prune -o -type f ! -name BUILD_ID -print0 |
        xargs -0 cp --parents -t "$OLDPWD/$1")
}

# copy_family FROM TO: the same probes in a new folder, with its name before their ids.
copy_family() {
    local probe
    mkdir -p "big/tests/$2"
    for probe in "big/tests/$1"/*.asm; do
        [[ $probe == *32.asm ]] || sed -E "s/^( *case )/\\1$3./" "$probe" >"big/tests/$2/$3${probe##*/}"
    done
}

test_there_is_room_for_three_times_the_first_release() {
    local family copy
    copy_sources big
    for family in detect state; do copy_family $family $family-a a; done
    for family in detect errors; do copy_family $family $family-b b; done
    make -s -C big -j2 CFLAGS=-O0 build/pcquirks-360k.img
    [ "$(big/build/pcquirks cases | wc -l)" -ge $((3 * 552)) ]
    status 0 big/build/pcquirks run xt-8087 --only '*.tag.zero' --only '*.nmi.control'
    same "$(answers out | cut -d ' ' -f 2- | sort | xargs)" \
        'a.tag.zero ftw=7FFF b.nmi.control vector=02'
    status 0 big/build/pcquirks run xt -- -ramsize 128K
    has out 'log=on'
    has out 'case b.fpu.detect present=no'

    for copy in c d; do copy_family errors errors-$copy $copy; done
    refused 'cases, and the guest can count' make -s -C big -j2 CFLAGS=-O0 build/pcquirks-360k.img
    for copy in e f; do copy_family errors-b errors $copy; done
    refused 'the cases of tests/errors do not fit in one bank' make -s -C big -j2 CFLAGS=-O0 build/pcquirks
}

test_dist_builds_the_same_images_and_installs() {
    local file
    copy_sources origin
    git -C origin init -q
    git -C origin add -A
    git -C origin -c user.name=test -c user.email=test@example.invalid commit -qm test
    git clone -q "file://$PWD/origin" clone
    make -s -C clone -j4 CFLAGS=-O0 dist
    make -q -C clone CFLAGS=-O0
    mv clone/build/dist dist
    (cd dist && sha256sum --quiet -c SHA256SUMS)

    tar xf dist/*.tar.gz
    mv pcquirks-*/ 'with space'
    (umask 077 && TZ=Asia/Tokyo make -s -C 'with space' CFLAGS=-O0 all install DESTDIR="$PWD/st age" PREFIX=/opt)
    for file in dist/*.img dist/*.iso; do cmp "$file" "with space/build/${file#dist/}"; done

    rm -rf clone origin 'with space'
    PATH="$PWD/st age/opt/bin:$PATH"
    has 'st age/opt/share/man/man1/pcquirks.1' '^\.TH'
    status 0 pcquirks run qemu --only fpu.detect --baseline qemu
    pcquirks image disk
    cmp disk dist/pcquirks-1440k.img

    # shellcheck source=harness/commands/completion.bash
    . 'st age/opt/share/bash-completion/completions/pcquirks'
    same "$(completions ch)" check
    same "$(completions run xt-)" xt-8087
    same "$(completions run qemu --base)" --baseline
    same "$(completions image --baud 1)" '1200 19200 115200'
    same "$(completions explain a20.bo)" a20.boot
    same "$(completions diff host-)" host-amd-epyc
}

completions() {
    COMP_WORDS=(pcquirks "$@")
    COMP_CWORD=$#
    _pcquirks pcquirks "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}" || true
    echo "${COMPREPLY[*]}"
}

# shellcheck shell=bash
# Building, installing and packing, from a copy of the sources.

test_dist_builds_the_same_images_and_installs() {
    local file
    mkdir origin
    (cd "$ROOT" && find . -path ./build -prune -o -path ./.git -prune -o -type f ! -name BUILD_ID -print0 |
        xargs -0 cp --parents -t "$OLDPWD/origin")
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
    same "$(completions explain a20.bo)" a20.boot
    same "$(completions diff host-)" host-amd-epyc
}

completions() {
    COMP_WORDS=(pcquirks "$@")
    COMP_CWORD=$#
    _pcquirks pcquirks "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}" || true
    echo "${COMPREPLY[*]}"
}

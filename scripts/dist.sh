#!/bin/sh
# dist.sh VERSION BUILD_ID BUILD: the source archive, the images and the page, with checksums, in BUILD/dist.
set -eu

name=pcquirks-$1
dist=$3/dist
if [ ! -e .git ]; then
    echo "make dist needs a git checkout" >&2
    exit 2
fi
case $2 in
*+)
    echo "make dist: commit your changes first, or the archive would not match the images" >&2
    exit 2
    ;;
esac
rm -rf "$dist"
mkdir -p "$dist"
git archive --prefix="$name/" --add-virtual-file="$name/BUILD_ID:$2" -o "$dist/$name.tar.gz" HEAD
cp "$3"/pcquirks-*.img "$3/pcquirks.iso" "$3/pcquirks.rom" "$3/pcquirks.html" "$dist"
cd "$dist"
sha256sum "$name.tar.gz" pcquirks-*.img pcquirks.iso pcquirks.rom pcquirks.html >SHA256SUMS

#!/bin/sh
# Keeps all that a damaged reel still holds, with a list of what is not to be trusted.
#
#     salvage.sh IMAGE DIRECTORY
#
# DIRECTORY/contents gets the files that were put on the tape, and DIRECTORY each tape file's bytes.
set -eu

mnt=$(mktemp -d)
trap 'fusermount3 -quz "$mnt" || :; rmdir "$mnt"' EXIT
trap 'exit 1' HUP INT PIPE TERM
reelfs -o on_error=continue "$1" "$mnt"
reel=$mnt/reels/$(basename "$1")

mkdir -p "$2"
cp -Rp "$mnt/contents/$(basename "$1")/." "$2/contents"
cp "$reel"/files/*.bin "$2"
[ ! -e "$reel/tail.bin" ] || cp "$reel/tail.bin" "$2"
tee "$2/errors.tsv" <"$reel/errors"

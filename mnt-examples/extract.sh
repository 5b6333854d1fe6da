#!/bin/sh
# Copies out a reel's contents, as reelfs --extract does. On a labelled reel it adds each data set
# as text, as bytes, and with the facts of its labels.
#
#     extract.sh IMAGE DIRECTORY
set -eu

mnt=$(mktemp -d)
trap 'fusermount3 -quz "$mnt" || :; rmdir "$mnt"' EXIT
trap 'exit 1' HUP INT PIPE TERM
reelfs "$1" "$mnt"
name=$(basename "$1")
datasets=$mnt/reels/$name/datasets

mkdir -p "$2"
cp -Rpf "$mnt/contents/$name/." "$2"
for file in "$datasets"/*.txt "$datasets"/*.bin "$datasets"/*.info; do
	[ ! -e "$file" ] || cp -pf "$file" "$2"
done

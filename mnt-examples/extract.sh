#!/bin/sh
# Copies every data set of a labelled reel, as text and as bytes:  extract.sh IMAGE DIRECTORY
set -eu

mnt=$(mktemp -d)
trap 'fusermount3 -quz "$mnt" || :; rmdir "$mnt"' EXIT
trap 'exit 1' HUP INT PIPE TERM
reelfs "$1" "$mnt"
datasets=$mnt/reels/$(basename "$1")/datasets

mkdir -p "$2"
cp -p "$datasets"/*.txt "$datasets"/*.bin "$datasets"/*.info "$2"

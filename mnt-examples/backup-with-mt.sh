#!/bin/sh
# Adds a directory to the end of a reel with mt and tar, as on /dev/nst0, and lists it from there.
#
#     backup-with-mt.sh IMAGE DIRECTORY
set -eu

mnt=$(mktemp -d)
trap 'fusermount3 -quz "$mnt" || :; rmdir "$mnt"' EXIT
trap 'exit 1' HUP INT PIPE TERM
reelfs -o ring=yes "$1" "$mnt"
tape=$(echo "$mnt"/reels/*/tape)

mt-st -f "$tape" eod
start=$(mt-st -f "$tape" tell | tr -dc 0-9)
tar cf "$tape" "$2"
mt-st -f "$tape" seek "$start"
tar tf "$tape"

#!/bin/sh
# Copies a reel into the container that the new name implies:  convert.sh IMAGE NEW-IMAGE
set -eu

mnt=$(mktemp -d)
trap 'fusermount3 -quz "$mnt" || :; rmdir "$mnt"' EXIT
trap 'exit 1' HUP INT PIPE TERM
reelfs "$1" "$mnt"
panel=$mnt/reels/$(basename "$1")/panel

echo "copy \"$2\"" >"$panel" || {
	grep '^error=' "$panel" >&2
	exit 1
}

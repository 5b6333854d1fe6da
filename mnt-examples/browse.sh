#!/bin/sh
# Says what a reel holds, and shows how each file begins:  browse.sh IMAGE
set -eu

mnt=$(mktemp -d)
trap 'fusermount3 -quz "$mnt" || :; rmdir "$mnt"' EXIT
trap 'exit 1' HUP INT PIPE TERM
reelfs -o on_error=continue "$1" "$mnt"
reel=$mnt/reels/$(basename "$1")

cat "$reel/info" "$reel/index"
for file in "$reel"/files/*.txt; do
	[ -e "$file" ] || continue
	echo "--- $(basename "$file")"
	head -n 3 "$file" | cut -c 1-100
done

#!/bin/sh
# Says what a reel holds, and shows how each text file begins:  browse.sh IMAGE
set -eu

mnt=$(mktemp -d)
trap 'fusermount3 -quz "$mnt" || :; rmdir "$mnt"' EXIT
trap 'exit 1' HUP INT PIPE TERM
reelfs -o on_error=continue "$1" "$mnt"
name=$(basename "$1")

cat "$mnt/reels/$name/summary"
awk -F '\t' '$4 == "text" { print $1 }' "$mnt/reels/$name/manifest" | while IFS= read -r path; do
	printf '\n--- %s\n' "$path"
	head -n 3 "$mnt/contents/$name/$path"
done

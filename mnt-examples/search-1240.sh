#!/bin/sh
# Has the UNIVAC 1240 find the record whose first word is KEY, in octal.
#
#     search-1240.sh SEVEN-TRACK-IMAGE KEY
set -eu

mnt=$(mktemp -d)
trap 'fusermount3 -quz "$mnt" || :; rmdir "$mnt"' EXIT
trap 'exit 1' HUP INT PIPE TERM
reelfs -o controller=univac1240 "$1" "$mnt"
tape=$mnt/univac1240

echo "$2" >"$tape/data.oct"
echo search-2 unit=1 modulus=6 parity=odd >"$tape/control"
cat "$tape/data.oct"

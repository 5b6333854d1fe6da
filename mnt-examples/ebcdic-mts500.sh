#!/bin/sh
# Reads the first file of an EBCDIC reel through the MTS500's own translator, a record to a line.
#
#     ebcdic-mts500.sh NINE-TRACK-IMAGE
set -eu

mnt=$(mktemp -d)
trap 'fusermount3 -quz "$mnt" || :; rmdir "$mnt"' EXIT
trap 'exit 1' HUP INT PIPE TERM
reelfs -o controller=mts500 "$1" "$mnt"
tape=$mnt/mts500

# A tape mark fails the write, which ends the loop.
while echo read-ascii-ebcdic unit=1 2>/dev/null >"$tape/control"; do
	cat "$tape/data.bin"
	echo
done
grep -q '^major=04$' "$tape/status" || {
	grep '^meaning=' "$tape/status" >&2
	exit 1
}

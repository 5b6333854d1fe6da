#!/bin/sh
# Lists a Fieldata print tape on the 1469 printer of the UNIVAC 1240:  print-off-line.sh IMAGE
set -eu

mnt=$(mktemp -d)
trap 'fusermount3 -quz "$mnt" || :; rmdir "$mnt"' EXIT
trap 'exit 1' HUP INT PIPE TERM
reelfs -o controller=univac1240 "$1" "$mnt"
unit=$mnt/univac1240/unit01

echo set printer=yes >"$unit/panel"
# The printer stops at each tape mark, until the operator starts it again.
while grep -q '^printer=.*tape mark' "$mnt/univac1240/status"; do
	echo print >"$unit/panel"
done
cat "$unit/listing"

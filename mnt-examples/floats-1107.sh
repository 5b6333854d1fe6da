#!/bin/sh
# Reads tape file NUMBER on a UNIVAC 1107 as 36-bit floats, and prints them as CSV, COLUMNS to a row.
#
#     floats-1107.sh SEVEN-TRACK-IMAGE NUMBER COLUMNS
set -eu

work=$(mktemp -d)
trap 'fusermount3 -quz "$work/mnt" || :; rm -f "$work/floats.csv"; rmdir "$work/mnt" "$work"' EXIT
trap 'exit 1' HUP INT PIPE TERM
mkdir "$work/mnt"

cat >"$work/floats.csv" <<END
column,bit,bits,type,count
x,0,36,univac,$3
END
# A word is six frames.
reelfs -o "controller=univac1107,recfm=fb,lrecl=$((6 * $3)),layout=$work/floats.csv" "$1" "$work/mnt"
cat "$work/mnt/univac1107/unit01/files/$2.csv"

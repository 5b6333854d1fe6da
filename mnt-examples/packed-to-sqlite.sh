#!/bin/sh
# Loads data set NUMBER into a table named records, with a column for each field of a copybook.
#
#     packed-to-sqlite.sh IMAGE NUMBER COPYBOOK DATABASE
#
# The columns are text, so every digit is kept. SQLite converts them when you calculate.
set -eu

mnt=$(mktemp -d)
trap 'fusermount3 -quz "$mnt" || :; rmdir "$mnt"' EXIT
trap 'exit 1' HUP INT PIPE TERM
reelfs "$1" "$mnt"
reel=$mnt/reels/$(basename "$1")

# A database runs no formulas, so the text needs no apostrophes.
echo "set dataset=$2 layout=\"$3\" guard=no" >"$reel/panel" || {
	grep '^error=' "$reel/panel" >&2
	exit 1
}
sqlite3 "$4" '.import --csv /dev/stdin records' <"$reel/datasets/$2.csv"
awk -F '\t' '$4 == "layout" || $4 == "field" { print "warning: " $5 }' "$reel/errors" >&2

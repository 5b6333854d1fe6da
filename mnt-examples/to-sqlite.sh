#!/bin/sh
# Loads data set NUMBER into a table named records:  to-sqlite.sh IMAGE NUMBER DATABASE
set -eu

mnt=$(mktemp -d)
trap 'fusermount3 -quz "$mnt" || :; rmdir "$mnt"' EXIT
trap 'exit 1' HUP INT PIPE TERM
reelfs "$1" "$mnt"
datasets=$mnt/reels/$(basename "$1")/datasets

jq -r '[.record, .text] | @csv' "$datasets/$2.jsonl" |
	sqlite3 "$3" 'CREATE TABLE records (number INTEGER, text TEXT)' \
		'.import --csv /dev/stdin records'

#!/bin/sh
# Writes a small IBM-labelled reel in EBCDIC:  write-labelled.sh NEW-IMAGE
set -eu

mnt=$(mktemp -d)
trap 'fusermount3 -quz "$mnt" || :; rmdir "$mnt"' EXIT
trap 'exit 1' HUP INT PIPE TERM
reelfs "$mnt"
unit=$mnt/mts500/unit01

echo "new \"$1\" labels=ibm volume=SAMPLE" >"$unit/panel"
cat >"$unit/datasets/PLANETS.txt" <<'END'
MERCURY    88
VENUS     225
EARTH     365
MARS      687
END
echo 'NAME IN COLUMNS 1-8, DAYS IN ITS YEAR IN 9-13' >"$unit/datasets/README.txt"

#!/bin/sh
# Makes a sample reel beside the program, mounts it, and shows a few commands.
#
#     tools/demo.sh PROGRAM
set -eu

examples=$(realpath "$(dirname "$0")/../mnt-examples")
cd "$(dirname "$1")"
PATH=$PWD:$PATH
trap 'fusermount3 -quz mnt || :; rmdir mnt 2>/dev/null || :' EXIT
trap 'exit 1' HUP INT PIPE TERM

show() {
	printf '\n$ %s\n' "$1"
	timeout 20 sh -c "$1"
}

[ -e sample.tap ] || "$examples/write-labelled.sh" sample.tap
echo "In $PWD:"
show 'reelfs sample.tap mnt'
show 'ls mnt mnt/reels/sample.tap/datasets'
show 'cat mnt/reels/sample.tap/datasets/0001-PLANETS.txt'
show 'cat mnt/reels/sample.tap/files/0001.txt'
show 'echo rewind unit=1 > mnt/mts500/control'
show 'echo 050100700000 > mnt/mts500/control      # Read Binary Record, unit 1'
show 'head -n 3 mnt/mts500/status; cat mnt/mts500/data.txt'
show 'tail -n 4 mnt/mts500/trace'
show 'fusermount3 -u mnt'

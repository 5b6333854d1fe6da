#!/bin/sh
# Makes a sample reel beside the program, and shows what reelfs does with it.
#
#     tools/demo.sh PROGRAM
set -eu

build=$(realpath "$(dirname "$1")")
PATH=$build:$PATH
"$(dirname "$0")/sample.sh" >"$build/sample.tap"

work=$(mktemp -d)
trap 'fusermount3 -quz "$work/mnt" 2>/dev/null || :; rm -rf --one-file-system "$work"' EXIT
trap 'exit 1' HUP INT PIPE TERM
cp "$build/sample.tap" "$work"
cd "$work"

say() {
	printf '\n# %s\n' "$1"
}

show() {
	printf '$ %s\n' "$1"
	timeout 20 sh -ec "$1"
}

without_a_mount() {
	say 'Nothing can be mounted here. --list and --extract need no /dev/fuse.'
	show 'reelfs --list sample.tap'
	say 'Copy its files out, and read one.'
	show 'reelfs --extract sample.tap out'
	show 'cat out/sample.tap/0003-LIBRARY/KEPLER'
}

the_contents() {
	show 'cat mnt/reels/sample.tap/summary'
	say 'A member of the library, by its name. On the tape it is EBCDIC cards.'
	show 'cat mnt/contents/sample.tap/0003-LIBRARY/KEPLER'
	say 'The other member is a COBOL copybook. It turns the first data set into a table.'
	show 'cp mnt/contents/sample.tap/0003-LIBRARY/PLANET planet.cpy'
	show 'echo set dataset=1 layout=planet.cpy > mnt/reels/sample.tap/panel'
	show 'cat mnt/contents/sample.tap/0001-PLANETS.csv'
}

the_mts500() {
	say 'An emulated Honeywell MTS500 read all that. Give it a function word of your own:'
	show 'echo rewind unit=1 > mnt/mts500/control'
	show 'echo 050100700000 > mnt/mts500/control     # 05: read binary, 01: unit 1'
	show 'grep -e ^status= -e ^meaning= mnt/mts500/status'
	show 'od -An -tx1 -N10 mnt/mts500/data.bin'
	say 'The same block again, through its own translator from EBCDIC to ASCII.'
	show 'echo backspace unit=1 > mnt/mts500/control'
	show 'echo 250100700000 > mnt/mts500/control     # 25: read and translate'
	show 'od -An -tx1z -N10 mnt/mts500/data.bin'
}

the_1105() {
	say 'On a UNIVAC 1105, a block passes from tape into a buffer, and on to the computer.'
	show 'echo new cards.tap > mnt/univac1105/unit01/panel'
	show 'seq -f "LINE %g OF 6" 6 > mnt/reels/cards.tap/files/next.txt'
	show 'echo rewind unit=1 > mnt/univac1105/control'
	show 'echo 01 00602 10000 > mnt/univac1105/control     # read one block from unit 1'
	show 'grep -e ^buffer1_state= -e ^buffer1_count= mnt/univac1105/status'
	show 'printf "read-buffer\ner 2\n" > mnt/univac1105/control     # take two words'
	show 'cat mnt/univac1105/data.oct mnt/univac1105/data.txt'
}

echo '# What is on this tape?'
if show 'reelfs sample.tap mnt'; then
	the_contents
	the_mts500
	the_1105
	show 'fusermount3 -u mnt'
else
	without_a_mount
fi
say "The reel is $build/sample.tap. Try one of your own:"
echo "#     $build/reelfs --list IMAGE"

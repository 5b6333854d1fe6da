#!/usr/bin/env bats
# The first minutes: what a mount says, likely slips, and the commands that need no mount.

load helpers

# Prints what a command shows on a terminal.
on_a_terminal() {
	python3 -c 'import pty, sys; pty.spawn(sys.argv[1:])' "$@" </dev/null 3>&- | tr -d '\r'
}

tar_on_tape() {
	mkdir docs
	echo "Dear Sir" >docs/letter
	touch -d '1984-05-06 07:08:09Z' docs/letter
	tar cf x.tar docs
	{ length_word 10240 && cat x.tar && length_word 10240 && length_word 0; } >x.tap
}

@test "on a terminal a mount says what each reel is, or how many there are" {
	tar_on_tape
	same "$(on_a_terminal reelfs x.tap mnt)" "Nine tracks, 1 tape file: mnt/contents/x.tap"
	same "$(reelfs x.tap quiet 2>&1 3>&-)" ""
	mkdir many
	tee many/{1..11}.tap <x.tap >/dev/null
	same "$(on_a_terminal reelfs many all)" "11 reels, listed in all/catalog: all/contents"
	same "$(cut -f 16 all/catalog | uniq -c | xargs)" "1 archives 11 tar"
}

@test "a slip on the command line draws a word" {
	tar_on_tape
	run -0 reelfs docs 3>&-
	[[ $output == *"docs is not empty"*"docs: mounted with no reels" ]]
	reelfs x.tap mnt 3>&-
	run -0 reelfs -o code=500 x.tap mnt 3>&-
	[[ $output == *"mnt already holds a reelfs mount"* ]]
}

@test "the cause of a refused write reaches whoever mounted, and can be read on the panel" {
	start
	echo "new x.tap" >mnt/mts500/unit01/panel
	printf '%0100d\n' 0 >long.txt
	run -1 cp long.txt mnt/reels/x.tap/files/next.txt
	run -1 cp long.txt mnt/reels/x.tap/files/
	refused "Invalid argument" "echo set code=ebdic >mnt/reels/x.tap/panel"
	grep -q "mts500: line 1" daemon.log
	grep -q "named next.txt" daemon.log
	same "$(grep ^error= mnt/reels/x.tap/panel)" "error=\"no code is named 'ebdic'; did you mean 'ebcdic'?\""
}

@test "a data set is there by the name that it was written as, which can be written again" {
	start
	echo "new x.tap labels=ibm" >mnt/mts500/unit01/panel
	cd mnt/mts500/unit01/datasets
	echo ONE >PAY.txt
	same "$(cat PAY.txt 1.txt | xargs)" "ONE ONE"
	echo TWO >>PAY.txt
	echo THREE >"$WORK/PAY.txt"
	cp "$WORK/PAY.txt" .
	same "$(cat 000?-PAY.txt PAY.txt | xargs)" "ONE TWO THREE THREE"
}

@test "--list and --extract need no /dev/fuse" {
	needs_root
	tar_on_tape
	unshare -m sh -ec 'mount -t tmpfs none /dev; reelfs --list x.tap >listed; reelfs --extract - out <x.tap'
	grep -q '^ *9  1984-05-06 07:08  0001/docs/letter$' listed
	diff -r docs out/*/0001/docs
	same "$(date -ur out/*/0001/docs/letter +%FT%T)" 1984-05-06T07:08:09
}

@test "--extract names what is incomplete or already there, and exits 1" {
	tape x.tap 'A WHOLE FILE' '*' GOOD
	printf '\4\0\0\200BAD!\4\0\0\200' >>x.tap
	run -1 reelfs --extract --originals x.tap out
	[[ $output == *"out/x.tap/0002.bin: incomplete"* && $output != *0001* ]]
	same "$(cat out/x.tap/*)" 'A WHOLE FILEGOODBAD!'
	run -1 reelfs --extract --originals x.tap out
	[[ $output == *"out/x.tap/0001.bin: it exists"* ]]
}

@test "--extract exits 1 for an archive that lacks a reel, though each member is whole" {
	tar_on_tape
	label() { printf '%-80s' "${1}1DATA             VOL00100010001000100 72001 00000000000$2"; }
	tape head "$(printf '%-80s' VOL1VOL001)" "$(label HDR 0)" '*'
	for trailer in EOF EOV; do
		tape tail "$(label $trailer 1)" '*' '*'
		cat head x.tap tail >$trailer.tap
	done
	run -0 reelfs --extract EOF.tap out
	run -1 reelfs --extract EOV.tap out
	same "$(grep -o 'out/.*: incomplete' <<<"$output")" "out/EOV.tap/0001-DATA: incomplete"
	same "$(cat out/EOV.tap/0001-DATA/docs/letter)" "Dear Sir"
}

@test "every real reel has a summary in 80 columns, and is extracted as the mount shows it" {
	needs_real_reels
	start "$REELS"
	same "$(cat mnt/reels/*/summary | LC_ALL=C.UTF-8 grep -c '.\{81\}')" 0
	xmllint --noout mnt/reels/*/map.svg
	run -1 reelfs --extract "$REELS" out
	same "$(grep -o 'out/[^/]*/.*: incomplete' <<<"$output" | cut -d / -f 2 | sort -u | xargs)" \
		"LJS009_part1_39blks.tap bos_19030621.tap tss_4secs.tap uasap.tp"
	diff -r --no-dereference -x tss_4secs.tap mnt/contents out
}

#!/usr/bin/env bats
# What can stand for an image on the command line, made with the usual tools.

load helpers

two_images() {
	mkdir tapes
	tape tapes/a.tap 'FIRST REEL' '*' '*'
	tape tapes/b.tap 'SECOND REEL' '*' '*'
	echo "These are my tapes." >tapes/README
}

@test "a directory, a tar and a zip give a reel for each image" {
	two_images
	tar cJf set.tar.xz tapes
	zip -qr set.zip tapes
	for set in tapes set.tar.xz set.zip; do
		start "$set"
		same "$(cat mnt/reels/{a,b}.tap/files/1.txt)" $'FIRST REEL\nSECOND REEL'
		stop
	done
	same "$(grep -c 'README: passed over' daemon.log) $(wc -l <daemon.log)" "3 3"
}

@test "the standard input and a pipe are read before the mount is made" {
	two_images
	gzip <tapes/a.tap | reelfs - <(tar c tapes/b.tap) mnt 3>&-
	same "$(cat mnt/reels/{stdin,b.tap}/files/1.txt)" $'FIRST REEL\nSECOND REEL'
}

@test "a compressed tar is a flat dump if it is said to be" {
	two_images
	tar czf dump.tgz tapes
	start -o container=raw dump.tgz
	zcat dump.tgz | cmp - mnt/reels/dump.tgz/files/1.bin
}

@test "split parts, old data and an unusable TMPDIR each get their warning" {
	tape whole {1..4}'%080d' '*' '*'
	split -b 200 whole part.
	{ cat whole && tail -c 130 whole; } | gzip >old.gz
	TMPDIR=$WORK/missing start part.* old.gz
	stop
	grep -q 'part.ab: .*join them' daemon.log
	grep -q 'old.gz: old data after the end of the tape, from file 3' daemon.log
	same "$(grep -c 'TMPDIR=.*missing cannot be used' daemon.log)" 1
}

#!/usr/bin/env bats
# Whatever happens, the image opens afterwards and holds all that was acknowledged.

load helpers

UNIT=mnt/mts500/unit01

# Mounts x.tap afresh, and checks that its first file is whole.
reopen() {
	fusermount3 -uz mnt 2>/dev/null || true
	wait "$DAEMON" || true
	start "$@" x.tap
	same "$(cat $UNIT/files/0001.bin)" PRECIOUS
}

begin() {
	tape x.tap PRECIOUS '*' '*'
	start -o ring=yes x.tap
}

@test "kill -9 at many points of an append" {
	for pause in $(seq 0 0.004 0.1); do
		begin
		# Every chunk is closed, and so acknowledged, before its number is noted.
		for chunk in $(seq 0 400); do
			seq $((chunk * 7 + 1)) $((chunk * 7 + 7)) && echo "$chunk" >>acknowledged || break
		done >$UNIT/files/next.txt 2>/dev/null 3>&- &
		writer=$!
		sleep "$pause"
		kill -9 "$DAEMON"
		wait $writer || true
		reopen -o ring=yes
		if [ -s acknowledged ]; then
			count=$((7 * $(wc -l <acknowledged)))
			head -n $count $UNIT/files/0002.bin | tr -s ' ' '\n' | head -n $count | cmp - <(seq $count)
		fi
		echo AFTER >$UNIT/files/next.txt
		stop
		rm -f acknowledged x.tap.*
	done
}

@test "a full disk" {
	needs_root
	mkdir disk
	mount -t tmpfs -o size=256k none disk
	tape disk/x.tap PRECIOUS '*' '*'
	cp disk/x.tap before
	start -o ring=yes disk/x.tap
	refused "No space left" "head -c 1M /dev/urandom >$UNIT/files/next.bin"
	cmp disk/x.tap before
	echo SMALL >$UNIT/files/next.txt
	head -c 1M /dev/zero >mnt/mts500/data.bin
	refused "No space left" "echo write unit=1 >mnt/mts500/control"
	same "$(cat $UNIT/files/0002.txt)" SMALL
	stop
}

@test "the image truncated or replaced under the mount" {
	begin
	exec 5<$UNIT/files/0001.bin
	truncate -s 6 x.tap
	refused "Input/output error" "cat <&5"
	exec 5<&-
	refused "Input/output error" "echo MORE >$UNIT/files/next.txt"
	same "$(wc -c <x.tap)" 6
	stop
	begin
	tape y.tap ANOTHER '*' '*'
	cp y.tap z.tap
	mv z.tap x.tap
	refused "Input/output error" "echo MORE >$UNIT/files/next.txt"
	cmp x.tap y.tap
}

@test "two daemons ringing one image" {
	begin
	refused "already mounted with its write ring" "reelfs -o ring=yes x.tap second"
	reelfs x.tap second 3>&-
	echo MORE >$UNIT/files/next.txt
	refused "Input/output error" "cat second/reels/x.tap/files/0001.bin"
}

@test "unload and reload while files are open" {
	begin
	exec 5<$UNIT/files/0001.bin 6>$UNIT/files/next.txt
	echo WRITTEN >&6
	echo "load x.tap ring=yes" >$UNIT/panel
	refused "Stale file handle" "cat <&5"
	refused "Stale file handle" "echo LATE >&6"
	exec 5<&- 6>&-
	reopen
	same "$(cat $UNIT/files/0002.txt)" WRITTEN
}

# Holds an append open, with lines written and no close to acknowledge them.
hang() {
	mkfifo pipe
	cat pipe >$UNIT/files/next.txt 2>/dev/null 3>&- &
	CLIENT=$!
	exec 7>pipe
	seq 25 >&7
	until [ -e $UNIT/files/0002.bin ]; do sleep 0.01; done
}

@test "SIGTERM in mid-write" {
	begin
	hang
	kill -TERM "$DAEMON"
	wait "$DAEMON"
	exec 7>&-
	reopen
	seq 25 | cmp - $UNIT/files/0002.txt
	same "$(value $UNIT/info marks)" 3
}

@test "unmount in mid-write" {
	begin
	hang
	fusermount3 -uz mnt
	seq 26 30 >&7
	exec 7>&-
	wait "$CLIENT"
	reopen
	seq 30 | cmp - $UNIT/files/0002.txt
}

@test "a hung client blocks only other writers, and a killed one leaves a whole tape" {
	begin
	hang
	same "$(cat $UNIT/files/0001.bin)" PRECIOUS
	refused "Device or resource busy" "echo OTHER >$UNIT/files/next.txt"
	kill -9 "$CLIENT"
	wait "$CLIENT" || true
	exec 7>&-
	echo OTHER >$UNIT/files/next.txt
	reopen
	cat $UNIT/files/000[23].txt | cmp - <(seq 25 && echo OTHER)
}

@test "a journal is applied to a copy of its image" {
	begin
	hang
	kill -9 "$DAEMON"
	exec 7>&-
	wait "$CLIENT" || true
	mkdir original
	mv x.tap x.tap.undo original
	cp original/* .
	reopen -o ring=yes
	tape expected.tap PRECIOUS '*' '*'
	cmp x.tap expected.tap
	[ -s x.tap.tail ] && [ ! -e x.tap.undo ]
}

@test "a million files mount, and two more do not" {
	python3 -c 'import sys; sys.stdout.buffer.write(b"\2\0AB\0\0" * 1000000)' >full.tpc
	start -o container=tpc full.tpc
	same "$(value $UNIT/info files)" 1000000
	stop
	printf '\2\0AB\0\0\2\0AB\0\0' >>full.tpc
	refused "limit of 1000000 tape files" "reelfs -o container=tpc full.tpc mnt"
}

#!/usr/bin/env bats
# Ways in which data could be lost or misread without a word, that only a real mount can show.

load helpers

UNIT=mnt/mts500/unit01

@test "closed standard streams cannot stand in for an image" {
	tape x.tap ONE '*' '*'
	printf junk >>x.tap
	cp x.tap before
	reelfs -o ring=yes x.tap mnt >&- 2>&- 3>&-
	fusermount3 -u mnt
	cmp x.tap before
	reelfs x.tap mnt <&- 3>&-
	same "$(cat $UNIT/files/1.bin)" ONE
}

@test "a stopped writer runs each line once, and a stopped reader loses nothing" {
	tape y.tap '%20000s' '%20000s' '*' '*'
	start
	echo "new x.tap" >$UNIT/panel
	echo "load y.tap density=200" >mnt/mts500/unit02/panel
	echo "clock real" >mnt/mts500/control
	printf 'write-mark unit=1\nwait 1s\nwrite-mark unit=1\n' >script
	cat script >mnt/mts500/control 3>&- &
	writer=$!
	md5sum <mnt/reels/y.tap/files/1.bin >sum 3>&- &
	reader=$!
	sleep 0.4
	kill -STOP $writer $reader
	sleep 0.1
	kill -CONT $writer $reader
	wait $writer
	wait $reader
	same "$(value $UNIT/info marks)" 2
	same "$(cat sum)" "$(printf '%40000s' '' | md5sum)"
}

@test "rsync sees that a setting or another reel has changed the content" {
	tape x.tap ONE '*' '*'
	tape y.tap TWO '*' '*'
	start x.tap
	for change in "set bit_order=reversed" "set bit_order=normal" "load y.tap"; do
		rsync -a $UNIT/ saved
		echo "$change" >$UNIT/panel
		rsync -a $UNIT/ saved
		cmp $UNIT/files/0001.bin saved/files/0001.bin
		cmp $UNIT/info saved/info
	done
}

@test "max_read, uid, gid and umask are honoured, and df works" {
	tape x.tap '%100000s' '*' '*'
	reelfs -o max_read=8192,uid=7,gid=8,umask=027 x.tap mnt 3>&-
	printf '%100000s' '' | cmp - $UNIT/files/1.bin
	same "$(stat -c '%u %g %a' $UNIT/records $UNIT/files/1.bin | xargs)" "7 8 750 7 8 440"
	same "$(df -k --output=size,avail mnt | tail -n 1 | xargs)" "98 0"
}

@test "a directory keeps the name by which it was entered" {
	tape x.tap ONE '*' '*'
	start x.tap
	cd $UNIT/records/0001
	same "$(ls ../1)" "$(ls)"
	same "$(basename "$(env pwd -P)")" 0001
}

@test "a warning says what is wrong, what to do, and where to look" {
	tape x.tap GOOD
	printf '\4\0\0\200BAD!\4\0\0\200' >>x.tap
	run -0 reelfs x.tap mnt 3>&-
	same "$output" "reelfs: warning: $WORK/x.tap: 1 bad record; reads stop there (-o on_error=continue reads on); see $WORK/mnt/reels/x.tap/errors"
	label=$(printf '%-80s' 'HDR1DATA             VOL00100010001000100 72001 000000000000')
	tape cut.tap "$(printf '%-80s' VOL1VOL001)" "$label" '*' BLOCK
	run -0 reelfs cut.tap other 3>&-
	[[ $output == *"data set 0001-DATA is incomplete: it has no trailer label"* ]]
}

@test "sendfile stops with an error within a page of a bad record, and cp at its first byte" {
	tape x.tap '%240000s'
	printf '\4\0\0\200BAD!\4\0\0\200' >>x.tap
	start x.tap
	refused "Input/output error" "python3 -c 'import shutil; shutil.copyfile(\"$UNIT/files/1.bin\", \"sent\")'"
	(($(wc -c <sent) > 240000 - $(getconf PAGESIZE)))
	refused "Input/output error" "cp $UNIT/files/1.bin copied"
	same "$(wc -c <copied)" 240000
}

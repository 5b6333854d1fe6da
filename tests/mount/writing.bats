#!/usr/bin/env bats
# Writing with everyday tools, and what other programs make of the result.

load helpers

@test "redirection, cp, dd, tee and tar each append a tape file" {
	start
	unit=mnt/mts500/unit01
	echo "new x.tap" >$unit/panel
	printf 'pear\napple\n' >names
	head -c 100000 /dev/urandom >data
	truncate -s 300000 data
	sort names >$unit/files/next.txt
	cp data $unit/files/next.bin
	dd if=data of=$unit/files/0003.bin bs=777 status=none
	tee $unit/files/next.txt <names >/dev/null
	{
		env printf 'one\ntw'
		env printf 'o\n'
		cat $unit/files/0001.txt
	} >$unit/files/next.txt
	tar c names data >$unit/files/next.bin
	stop
	start x.tap
	same "$(cat $unit/files/000{1,4,5}.txt | xargs)" "apple pear pear apple one two apple pear"
	cmp data $unit/files/0002.bin
	cmp data $unit/files/0003.bin
	tar df $unit/files/0006.bin
	same "$(echo ./*.undo)" './*.undo'
}

@test "what is on the tape cannot be changed, and each refusal has its errno" {
	tape x.tap 'ONE' '*' '*'
	start x.tap
	cd mnt/mts500
	refused "Read-only file system" "echo A >unit01/files/next.txt"
	grep -q "ring=yes" status
	refused "No medium found" "echo A >unit02/files/next.txt"
	echo "set ring=yes" >unit01/panel
	for change in "echo A >" "echo A >>" "rm -f " "truncate -s 0 " "mv unit01/files/0001.txt " "touch "; do
		refused "Operation not permitted" "${change}unit01/files/0001.bin"
	done
	refused "Invalid argument" "echo 'naïve' >unit01/files/next.txt"
	grep -q "line 1: column 3" status unit01/errors
	same "$(value unit01/info files)" 1
}

@test "a script of any length runs, split anywhere, and stops at its first failure" {
	tape x.tap 'ONE' 'TWO' '*' '*'
	start x.tap
	cd mnt/mts500
	yes $'read unit=1\r\nbackspace unit=1 # and again' | head -n 100000 >"$WORK/program"
	cat "$WORK/program" >control
	head -n 200 "$WORK/program" | dd of=control bs=7 status=none
	same "$(value unit01/counters records_read)" 50100
	printf 'read unit=1\nrewind unit=1\nbogus\nread unit=1\n' >>"$WORK/program"
	refused "Invalid argument" "dd if=$WORK/program of=control bs=8M"
	same "$(value unit01/counters records_read)" $(((50100 + 50001) % 65536))
	grep -q "line 100003" status
	printf 'read unit=1' >control
	same "$(cat data.bin)" ONE
}

@test "mtdump and hetmap read what control writes" {
	start
	cd mnt/mts500
	for container in simh e11 tpc aws het; do
		echo "new $WORK/$container container=$container" >unit01/panel
		for size in 81 4000; do
			head -c $size /dev/zero >data.bin
			echo write unit=1 >control
		done
		printf 'write-mark unit=1\nwrite-mark unit=1\n' >control
	done
	cd "$WORK"
	for arguments in "-s simh" "-e e11" "-c tpc"; do
		# shellcheck disable=SC2086
		same "$(mtdump $arguments | grep -o 'length = [0-9]*\|end of logical tape' | xargs)" \
			"length = 81 length = 4000 end of logical tape"
	done
	for container in aws het; do
		same "$(hetmap -f $container 2>/dev/null | awk '/^(Blocks|Min Blocksize|Max Blocksize) +:/ { print $NF }' | head -n 3 | xargs)" \
			"2 81 4000"
	done
}

@test "hetget extracts the data sets that we write" {
	start
	seq -f 'LINE NUMBER %g' 5000 >lines
	for suffix in aws het; do
		echo "new x.$suffix labels=ibm volume=OURS" >mnt/mts500/unit01/panel
		cp lines mnt/mts500/unit01/datasets/FIXED.txt
		echo "set recfm=vb blksize=1000" >mnt/mts500/unit01/panel
		cp lines mnt/mts500/unit01/datasets/VARIABLE.txt
		for number in 1 2; do
			hetget -a -s x.$suffix theirs $number >/dev/null 2>&1
			cmp theirs lines
		done
	done
}

@test "a large HET image from Hercules reads whole, and takes an append" {
	start
	echo "new x.aws labels=ibm" >mnt/mts500/unit01/panel
	head -c 6M /dev/urandom | base64 >lines
	cp lines mnt/mts500/unit01/datasets/LINES.txt
	hetupd -z x.aws x.het >/dev/null 2>&1
	echo "load x.het ring=yes" >mnt/mts500/unit01/panel
	echo MORE >mnt/mts500/unit01/datasets/MORE.txt
	cat mnt/reels/x.het/datasets/*.txt | cmp - <(cat lines - <<<MORE)
}

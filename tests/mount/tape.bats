#!/usr/bin/env bats
# The tape node under the tools that were made for /dev/nst0.

load helpers

UNIT=mnt/mts500/unit01
T=$UNIT/tape

blank_reel() {
	start
	echo "new x.tap" >$UNIT/panel
}

# The lengths that mtdump finds, and a star for each mark.
dumped() {
	mtdump "${1:-x.tap}" | sed -n 's/.*length = \([0-9]*\).*/\1/p; s/.*end of \(tape file\|logical\).*/*/p' | paste -s -d ' '
}

@test "GNU tar, bsdtar, cpio and dd write files that mt finds again" {
	blank_reel
	mkdir docs
	seq 3000 >docs/numbers
	head -c 150000 /dev/urandom >data
	tar cf $T docs
	bsdtar cf $T docs
	find docs | cpio -o -B --quiet -F $T
	dd if=data of=$T bs=60000 status=none
	mt-st -f $T rewind
	tar df $T
	mt-st -f $T asf 1
	bsdtar xOf $T docs/numbers | cmp - docs/numbers
	mt-st -f $T asf 2
	cpio -i -B --quiet --to-stdout -F $T docs/numbers | cmp - docs/numbers
	mt-st -f $T eod
	mt-st -f $T status | grep -q 'File number=4, block number=0'
	mt-st -f $T bsfm 2
	dd if=$T bs=1M status=none | cmp - data
	[[ $(dumped) == "10240 10240 * 10240 "*" * 5120 5120 5120 * 60000 60000 30000 *" ]]
	cmp $UNIT/files/0004.bin data
	grep -q space-file mnt/mts500/trace
}

@test "a redirection that closes many times writes one mark" {
	blank_reel
	{
		env printf one
		env printf three
		printf 'eleven more'
	} >$T
	echo next >$T
	mt-st -f $T weof
	same "$(dumped)" "3 5 11 * 5 * *"
}

@test "the other three controllers take six-bit blocks" {
	start
	head -c 2000 /dev/urandom | tr '\100-\377' '\0-\77\0-\77\0-\77' >data
	for machine in univac1240 univac1107 univac1105; do
		echo "new $machine.tap" >mnt/$machine/unit01/panel
		dd if=data of=mnt/$machine/unit01/tape bs=720 status=none
		refused "Invalid argument" "echo TEXT >mnt/$machine/unit01/tape"
		grep -q "too wide" mnt/$machine/status
		mt-st -f mnt/$machine/unit01/tape rewind
		cmp - data < <(cat mnt/$machine/unit01/tape)
		same "$(dumped $machine.tap)" "720 720 560 *"
	done
}

@test "a block that the kernel would split is refused, never cut or joined" {
	most=$((1048576 - $(getconf PAGESIZE)))
	blank_reel
	dd if=/dev/zero of=$T bs=$most count=2 status=none
	for size in $((most + 1)) 1M 3M; do
		refused "Invalid argument" "dd if=/dev/zero of=$T bs=$size count=1"
	done
	grep -q "at most $most bytes" mnt/mts500/status
	mt-st -f $T rewind
	same "$(dd if=$T bs=4M count=1 status=none | wc -c)" $most
	tape y.tap '%1048576s' 'NEXT' '*'
	echo "load y.tap" >$UNIT/panel
	refused "Cannot allocate memory" "dd if=$T bs=4M count=1"
	same "$(cat $T)" NEXT
}

@test "a program that tries sendfile or splice first still gets the blocks" {
	tape x.tap ONE TWO '*' '*'
	start x.tap
	python3 -c "import shutil; shutil.copyfile('$T', 'copied')"
	same "$(cat copied)" ONETWO
	mt-st -f $T rewind
	refused "Invalid argument" "python3 -c 'import os; os.sendfile(1, os.open(\"$T\", os.O_RDONLY), None, 9)'"
}

@test "what was closed survives a kill, and an open file is ended at unmount" {
	blank_reel
	echo CLOSED >$T
	kill -9 "$DAEMON"
	wait "$DAEMON" || true
	fusermount3 -u mnt
	start -o ring=yes x.tap
	mt-st -f $T eod
	python3 -c "import os; os.write(os.open('$T', os.O_WRONLY), b'OPEN'); os.kill($DAEMON, 15); os.system('tail --pid=$DAEMON -s .01 -f /dev/null')" 3>&- &
	wait "$DAEMON"
	wait $!
	same "$(dumped)" "7 * 4 *"
}

@test "the example adds a directory to a reel that ends in two marks" {
	tape x.tap OLD '*' '*'
	mkdir docs
	echo NEW >docs/letter
	same "$("$ROOT/mnt-examples/backup-with-mt.sh" x.tap docs 3>&- | xargs)" "docs/ docs/letter"
	same "$(dumped)" "3 * 10240 *"
}

@test "install, rsync --inplace and shutil.copy append once, and succeed" {
	blank_reel
	echo LINE >line
	next=$UNIT/files/next.txt
	for _ in 1 2; do
		install line $next
		rsync -a --inplace line $next
	done
	python3 - $next <<-'EOF'
		import shutil, sys
		shutil.copy("line", sys.argv[1])
		shutil.copy2("line", sys.argv[1])
		with open(sys.argv[1], "x") as file:
		    file.write("LINE\n")
	EOF
	same "$(cat $UNIT/files/*.txt | uniq -c | xargs) $(value $UNIT/info files)" "7 LINE 7"
	[ ! -e $next ]
	refused "not permitted" "{ echo A; echo B >/dev/stdout; } >$next"
}

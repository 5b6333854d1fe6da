#!/usr/bin/env bats
# Mounting, and reading with everyday tools.

load helpers

three_files() {
	tape x.tap 'ONE' 'TWO' '*' 'AAAA' 'BBBB' 'CCCC' 'DDDD' '*' 'LAST' '*' '*'
}

@test "the mount is there when reelfs returns, on a mount point that it made" {
	three_files
	reelfs x.tap mnt 3>&- && same "$(ls mnt/reels)" x.tap
	same "$(cd mnt && echo *)" "catalog contents mts500 originals reels univac1105 univac1107 univac1240"
	same "$(readlink mnt/reels/x.tap)" ../mts500/unit01
	same "$(echo mnt/univac1105/unit* | wc -w)" 20
	grep -q "^$WORK/x.tap $WORK/mnt fuse.reelfs" /proc/mounts
}

@test "each mistake gets one line that says what to do, and mounts nothing" {
	three_files
	echo "a letter" >letter
	mkdir folder
	while IFS='|' read -r arguments message; do
		# shellcheck disable=SC2086
		run -1 reelfs $arguments
		same "${#lines[@]}" 1
		[[ $output == *"$message"* ]] || same "$output" "$message"
		[ ! -e mnt ]
	done <<-'EOF'
		absent.tap mnt|absent.tap: No such file
		letter mnt|letter: not a tape image
		folder mnt|folder: a directory
		/dev/null mnt|not a regular file
		folder x.tap|the last argument is the mount point
		x.tap|reelfs x.tap DIRECTORY
		|usage: reelfs
		-o cdoe=ascii x.tap mnt|did you mean 'code'?
		-o code=ebcidc x.tap mnt|did you mean 'ebcdic'?
		-o tracks=8 x.tap mnt|tracks is one of auto
		-o controller=ibm x.tap mnt|there are mts500
		-o controller=univac1107 x.tap mnt|put it on a 9-track unit of the mts500
		--ring x.tap mnt|-o KEY=VALUE
		x.tap .|under the mount point
		x.tap no/such/mnt|cannot create the mount point
	EOF
	reelfs --help | grep -q 'on_error=fail|continue'
	reelfs --version | grep -q '^reelfs [0-9]'
}

@test "without /dev/fuse it says so" {
	needs_root
	three_files
	refused "modprobe fuse" "unshare -m sh -c 'mount -t tmpfs none /dev && reelfs x.tap mnt'"
}

@test "reading moves the tape, listing does not, and the image is untouched" {
	three_files
	cp -p x.tap before.tap
	start x.tap
	ls -lR mnt >/dev/null
	same "$(wc -l <mnt/mts500/trace) $(value mnt/reels/x.tap/position bot)" "1 yes"
	same "$(cat mnt/reels/x.tap/records/0002/000003.bin)" CCCC
	same "$(tail -n +2 mnt/mts500/trace | cut -f4,6 | xargs)" "450100700201 1 440100700201 2 050100703000 1"
	same "$(value mnt/reels/x.tap/position file):$(value mnt/reels/x.tap/position record)" 2:4
	stop
	cmp x.tap before.tap
	[ ! x.tap -nt before.tap ]
}

@test "a read loop stops at the tape mark, in bash and in dash" {
	three_files
	tape seven.tap '\1\2\3\4\5\6' '\7\7\7\7\7\7' '*' '\1\1\1\1\1\1' '*' '*'
	start x.tap seven.tap
	for shell in bash dash; do
		loop='echo rewind unit=1 >control; while echo read unit=1 >control; do cat data.bin; done 2>/dev/null'
		same "$(cd mnt/mts500 && $shell -c "$loop")" ONETWO
		same "$(cd mnt/univac1240 && $shell -c "$loop" | wc -c)" 12
	done
	same "$(value mnt/univac1240/status meaning)" "completed, tape mark"
}

@test "tail, tac, cp, tar, rsync and find see the same bytes" {
	start
	echo "new x.tap" >mnt/mts500/unit01/panel
	seq 200000 >mnt/mts500/unit01/files/next.txt
	seq 30 >mnt/mts500/unit01/files/next.txt
	echo "set ring=no" >mnt/mts500/unit01/panel
	files=mnt/reels/x.tap/files
	same "$(tail -n 1 $files/0001.txt)" 200000
	tac $files/0001.txt | cmp - <(seq 200000 -1 1)
	same "$(stat -c %s $files/0001.bin)" 16000000
	cp -r $files copied
	rsync -a $files/ synced
	mkdir untarred
	tar -C $files -c . | tar -C untarred -x
	for copy in copied synced untarred; do
		diff -r $files $copy
	done
	same "$(find mnt/reels/x.tap/records/0002 -type f -size -801c -name '*.bin' | wc -l)" 3
}

@test "a file can be mapped, small or large" {
	cat >map.c <<-'EOF'
		#include <sys/mman.h>
		#include <unistd.h>
		int main(void) {
			const long size = lseek(0, 0, SEEK_END);
			return write(1, mmap(0, size, PROT_READ, MAP_SHARED, 0, 0), size) != size;
		}
	EOF
	cc -o map map.c
	head -c 20M /dev/urandom >large
	head -c 5000 large >small
	start -o container=raw,tracks=9 large small
	for file in large small; do
		./map <mnt/reels/$file/files/0001.bin | cmp - $file
	done
}

@test "nothing stale is served after a load, an unload or a change of setting" {
	three_files
	tape y.tap 'A LONGER RECORD  ' '*'
	start x.tap
	cd mnt/mts500/unit01/files
	for _ in 1 2 3; do
		same "$(stat -c %s 0001.txt) $(cat 0001.bin)" "8 ONETWO"
		echo "load $WORK/y.tap" >../panel
		same "$(stat -c %s 0001.txt) $(ls "$WORK/mnt/reels")" "16 y.tap"
		[ ! -e 0002.bin ]
		echo "set trim=no" >../panel
		same "$(stat -c %s 0001.txt)" 18
		[ -e "$WORK/mnt/reels/y.tap" ]
		echo unload >../panel
		[ ! -e 0001.txt ]
		[ ! -L "$WORK/mnt/reels/y.tap" ]
		echo "load ../../../../x.tap" >../panel
	done
}

@test "the panel refuses what is not an image outside the mount" {
	three_files
	mkfifo pipe
	start x.tap
	ln -s mnt/reels/x.tap/files/0001.bin link
	for path in mnt/reels/x.tap/files/0001.bin link; do
		refused "Invalid argument" "echo load $path container=raw >mnt/mts500/unit02/panel"
		grep -q "inside this mount" mnt/mts500/status
	done
	refused "Invalid argument" "echo load pipe >mnt/mts500/unit02/panel"
	cp x.tap "it's a #1 reel.tap"
	echo "load \"it's a #1 reel.tap\" trim=no # a comment" >mnt/mts500/unit02/panel
	same "$(value mnt/mts500/unit02/info image)" "$WORK/it's a #1 reel.tap"
}

@test "compressed images open, and are read-only" {
	three_files
	for packer in gzip bzip2 xz zstd lzip "compress -f"; do
		$packer -c <x.tap >"${packer% *}.img"
	done
	zip -q zip.img x.tap
	start ./*.img
	for image in *.img; do
		same "$(value "mnt/reels/$image/info" compression) $(cat "mnt/reels/$image/files/0003.bin")" "${image%.img} LAST"
	done
	refused "Read-only" "echo set ring=yes >mnt/reels/xz.img/panel"
	cp x.tap y.tap
	zip -q two.zip x.tap y.tap
	refused "Invalid argument" "echo load two.zip >mnt/reels/xz.img/panel"
	grep -q "several files" mnt/mts500/status
}

@test "a damaged wrapper gives what it can, and never wrong bytes silently" {
	start
	echo "new x.tap blksize=1000" >mnt/mts500/unit01/panel
	head -c 2M /dev/urandom | tee data >mnt/mts500/unit01/files/next.bin
	gzip -k x.tap
	head -c 1M x.tap.gz >cut.gz
	printf 'XXXX' | dd of=x.tap.gz bs=1 seek=5500 conv=notrunc status=none
	echo "load cut.gz" >mnt/mts500/unit02/panel
	echo "load x.tap.gz" >mnt/mts500/unit03/panel
	cmp -n 700000 data mnt/reels/cut.gz/files/0001.bin
	grep -q wrapper mnt/reels/cut.gz/errors
	refused "Input/output error" "cat mnt/reels/x.tap.gz/files/0001.bin"
	for size in 5000 100000; do
		head -c $size cut.gz >short.gz
		echo "load short.gz" >mnt/mts500/unit02/panel
		same "$(value mnt/reels/short.gz/info records)" $(($(gzip -dc short.gz 2>/dev/null | wc -c) / 1008))
	done
}

@test "a bomb is refused by its limit" {
	head -c 1200M /dev/zero | zstd -q >bomb
	refused "past the limit" "reelfs bomb mnt"
}

@test "a thousand images fit in 1,024 descriptors" {
	three_files
	mkdir many
	tee many/{1..999}.tap <x.tap >many/1000.tap
	(ulimit -n 1024 && reelfs many/*.tap mnt 3>&-)
	same "$(cat mnt/reels/*/files/0003.txt | grep -c LAST)" 1000
	[ -d mnt/mts500-84 ]
}

@test "the real clock paces a line, and can be interrupted" {
	tape x.tap '%60000s' '%900000s' '*'
	start -o density=800 x.tap
	echo "clock real" >mnt/mts500/control
	run -124 timeout 1 sh -c 'echo read unit=1 >mnt/mts500/control; echo read unit=1 >mnt/mts500/control'
	same "$(value mnt/mts500/status meaning)" busy
	echo clear >mnt/mts500/control
	run -124 timeout 1 cat mnt/reels/x.tap/files/0001.bin
}

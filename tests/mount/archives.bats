#!/usr/bin/env bats
# contents/ and originals/, with the tools that people use on them.

load helpers

# A tree with one of everything that tar can hold and reelfs shows.
grow() {
	mkdir -p src/deep/er src/empty
	seq 100000 >src/deep/er/numbers
	echo NEEDLE >"src/a name"
	ln "src/a name" src/deep/alias
	ln -s deep/er src/link
	truncate -s 1M src/sparse
	echo end >>src/sparse
	: >"src/$(printf '%0150d' 0)"
	install -m 755 /dev/null src/run
	find src -exec touch -h -d '1985-03-01 12:00 UTC' {} +
}

# Names, types, sizes, links and dates.
survey() {
	(cd "$1" && find . -printf '%p %y %n %T@ %l\n' | sort)
}

@test "every real archive has the members of the answer key" {
	needs_real_reels
	"$SHARED/tools/keys.py" "$REELFS" archives 3>&-
}

@test "what GNU tar writes reads back, in every format and compression" {
	grow
	tar -cf gnu.tar --sparse src
	tar -cf pax.tar --sparse --format=pax src
	tar -czf gzip.tar src
	tar -cJf xz.tar src
	start -o container=raw,blksize=10240 ./*.tar
	for image in *.tar; do
		diff -r --no-dereference src "mnt/contents/$image/0001/src"
		same "$(survey "mnt/originals/$image/0001/src")" "$(survey src)"
		same "$(ls "mnt/contents/$image")" 0001
		same "$(wc -l <"mnt/reels/$image/errors")" 1
	done
}

@test "cp, grep, rsync and tar give each thing once" {
	grow
	tar -cf x.tar src
	start -o container=raw,blksize=10240 x.tar
	same "$(grep -rl NEEDLE mnt/contents | sort | xargs -d '\n')" \
		"mnt/contents/x.tar/0001/src/a name mnt/contents/x.tar/0001/src/deep/alias"
	cp -a mnt/contents by-cp
	rsync -aH mnt/contents/ by-rsync
	mkdir by-tar
	tar -C mnt/contents -cf - . | tar -C by-tar -xf -
	for copy in by-*; do
		diff -r --no-dereference src "$copy/x.tar/0001/src"
		same "$(survey "$copy/x.tar/0001/src")" "$(survey src)"
	done
	same "$(rsync -aHi mnt/contents/ by-rsync)" ""
	grep -q read mnt/mts500/trace
	refused "not permitted" "echo >mnt/contents/x.tar/0001/src/run"
}

@test "a member that is cut off gives its good bytes, and then an error" {
	seq 10000 >numbers
	tar -cf - numbers | head -c 10240 >x.tar
	start -o container=raw,blksize=512 x.tar
	refused "Input/output error" "cat mnt/contents/x.tar/0001/numbers >saved"
	head -c 9728 numbers | cmp - saved
}

@test "a member that the kernel has seen goes with its reel" {
	echo OLD >member
	tar -cf x.tar member
	mkdir other
	echo NEWER >member
	tar -cf other/x.tar member
	start -o container=raw,blksize=512 x.tar
	same "$(stat -c %s mnt/contents/x.tar/0001/*)" 4
	same "$(cat mnt/contents/x.tar/0001/member)" OLD
	# shellcheck disable=SC2016 # for the inner shell, which stays in the old directory
	run bash -c 'cd mnt/contents/x.tar/0001 && echo "$1" >"$2" && cat member' - \
		"load $PWD/other/x.tar container=raw blksize=512" "$PWD/mnt/mts500/unit01/panel"
	same "$output" "cat: member: Stale file handle"
	same "$(stat -c %s mnt/contents/x.tar/0001/member)" 6
	same "$(cat mnt/contents/x.tar/0001/member)" NEWER
}

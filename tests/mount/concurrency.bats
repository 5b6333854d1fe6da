#!/usr/bin/env bats

load helpers

@test "readers, a control script, an append and panel changes all at once" {
	start
	echo "new x.tap" >mnt/mts500/unit01/panel
	echo "new y.tap" >mnt/mts500/unit02/panel
	seq 120000 | tee lines >mnt/mts500/unit01/files/next.txt
	tape a.tap AAAA '*' '*'
	tape b.tap BBBBBBBB '*' '*'
	echo "load a.tap" >mnt/mts500/unit03/panel
	printf '%s unit=1\n' rewind space-record >mnt/mts500/control
	jobs=()
	for _ in 1 2 3 4; do
		for _ in 1 2 3 4 5; do
			cmp lines mnt/mts500/unit01/files/0001.txt || exit
			ls -l mnt/mts500/unit01/{.,files} >/dev/null || exit
		done 3>&- &
		jobs+=($!)
	done
	(
		cd mnt/mts500
		for record in $(seq 1 200); do
			flock control sh -c 'echo read unit=1 >control'
			same "$(head -n 1 data.txt)" $((record * 10 + 1)) || exit
		done
	) 3>&- &
	jobs+=($!)
	for _ in $(seq 20); do
		seq 1000 >mnt/mts500/unit02/files/next.txt || exit
	done 3>&- &
	jobs+=($!)
	for _ in $(seq 15); do
		printf 'load b.tap\nset trim=no\nunload\nload a.tap\n' >mnt/mts500/unit03/panel || exit
	done 3>&- &
	jobs+=($!)
	for _ in $(seq 200); do
		got=$(cat mnt/mts500/unit03/files/0001.bin 2>/dev/null) || continue
		[[ $got == AAAA || $got == BBBBBBBB ]]
	done
	for job in "${jobs[@]}"; do
		wait "$job"
	done
	same "$(cat mnt/mts500/unit02/files/*.txt | wc -l)" 20000
}

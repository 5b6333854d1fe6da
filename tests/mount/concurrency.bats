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

# Starts a daemon each of whose syncs waits for as long as the file "slow" exists.
start_on_a_slow_disk() {
	cc -shared -fPIC -DWORK="\"$WORK\"" -o slow.so -x c - <<-'EOF'
		#include <fcntl.h>
		#include <unistd.h>
		int fdatasync(int fd) {
			while (access(WORK "/slow", F_OK) == 0 && close(creat(WORK "/syncing", 0600)) == 0)
				usleep(10000);
			return fsync(fd);
		}
	EOF
	LD_PRELOAD=$WORK/slow.so start "$@"
}

@test "a sync that never ends keeps nobody from another unit" {
	tape x.tap ONE '*' '*'
	tape y.tap TWO '*' '*'
	start_on_a_slow_disk -o ring=yes x.tap y.tap
	unit=mnt/mts500/unit01
	for job in "echo MORE >$unit/files/next.txt" "echo copy z.tap >$unit/panel" \
		"echo write-mark unit=1 >mnt/mts500/control"; do
		touch slow
		sh -c "$job" 3>&- &
		writer=$!
		until [ -e syncing ]; do sleep 0.01; done
		same "$(timeout 20 cat mnt/reels/y.tap/files/0001.bin)" TWO
		timeout 20 ls -l mnt/reels/y.tap/ >/dev/null
		rm slow
		wait $writer
		rm syncing
	done
}

@test "hundreds of readers on the real clock leave room for one more, and can be killed" {
	tape x.tap '%500000s' '*' '*'
	tape y.tap TWO '*' '*'
	start -o density=200 x.tap y.tap
	echo "clock real" >mnt/mts500/control
	readers=()
	for _ in $(seq 300); do
		head -c 1 mnt/reels/x.tap/files/0001.bin 3>&- &
		readers+=($!)
	done
	same "$(timeout 60 cat mnt/reels/y.tap/files/0001.bin)" TWO
	kill "${readers[@]}"
	for reader in "${readers[@]}"; do
		timeout 60 tail --pid="$reader" -s 0.01 -f /dev/null
	done
}

@test "a killed writer does not wait for its job" {
	start
	echo "new x.tap blksize=20" >mnt/mts500/unit01/panel
	truncate -s 1G mnt/mts500/unit01/files/next.bin 3>&- &
	writer=$!
	until [ -s x.tap ]; do sleep 0.01; done
	kill -9 $writer
	wait $writer || true
	same "$(value mnt/mts500/unit01/info files)" 0
}

eventually() {
	for _ in $(seq 300); do
		"$1" && return
		sleep 0.1
	done
	false
}

@test "threads that were called in go away, and the watch sleeps when there is no work" {
	tape x.tap '%500000s' '*' '*'
	start -o density=200 x.tap
	echo "clock real" >mnt/mts500/control
	threads() { find "/proc/$DAEMON/task" -mindepth 1 -maxdepth 1 | wc -l; }
	wakings() { grep ctxt_switches "/proc/$DAEMON/status"; }
	readers=()
	for _ in $(seq 30); do
		head -c 1 mnt/reels/x.tap/files/0001.bin 3>&- &
		readers+=($!)
	done
	many() { (($(threads) > 30)); }
	few() { (($(threads) < 15)); }
	still() { [[ $(wakings) == "$(sleep 0.3 && wakings)" ]]; }
	eventually many
	kill "${readers[@]}"
	eventually few
	eventually still
}

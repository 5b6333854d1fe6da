# shellcheck shell=bash
# Each test runs in a directory of its own, and whatever it mounts is unmounted after it.

bats_require_minimum_version 1.5.0

ROOT=$(realpath "$BATS_TEST_DIRNAME/../..")
SHARED=${REELFS_SHARED:-$ROOT/../shared}
# shellcheck disable=SC2034 # for the tests
REELS=$SHARED/reels

setup() {
	WORK=$(mktemp -d)
	cd "$WORK" || return
	mkdir bin
	ln -s "${REELFS:?run.sh names the program}" bin/reelfs
	PATH=$WORK/bin:$PATH
	export TMPDIR=$WORK
	# In the background the daemon has no standard error for a sanitizer to report on.
	export ASAN_OPTIONS=log_path=$WORK/sanitizer UBSAN_OPTIONS=log_path=$WORK/sanitizer
	export TSAN_OPTIONS="log_path=$WORK/sanitizer suppressions=$ROOT/tests/mount/libfuse.supp"
}

teardown() {
	local point reports
	cd / || return
	while read -r point; do
		fusermount3 -uz "$point" || umount -l "$point"
	done < <(awk -v work="$WORK/" 'index($2, work) == 1 { print $2 }' /proc/mounts | sort -r)
	[ -z "${DAEMON:-}" ] || timeout 20 tail --pid="$DAEMON" -s 0.02 -f /dev/null
	reports=$(cat "$WORK"/sanitizer.* 2>/dev/null || true)
	chmod -R u+w "$WORK"
	rm -rf "$WORK"
	[ -z "$reports" ] || {
		echo "$reports"
		false
	}
}


needs_real_reels() {
	[ -d "$SHARED/reels" ] || skip "the real reels are not beside the checkout"
}

needs_root() {
	[ "$(id -u)" = 0 ] || skip "only root can do this"
}

# Mounts on mnt in the foreground, so that the test knows the daemon's id: $DAEMON.
start() {
	reelfs -f "$@" mnt 2>>daemon.log 3>&- &
	DAEMON=$!
	until [ -d mnt/reels ]; do
		kill -0 "$DAEMON"
		sleep 0.01
	done
}

stop() {
	fusermount3 -u mnt
	wait "$DAEMON"
}

# tape FILE RECORD...: writes a SIMH image. A record is printf's format, or * for a mark.
tape() {
	local file=$1 record size
	shift
	for record in "$@"; do
		if [ "$record" = '*' ]; then
			printf '\0\0\0\0'
			continue
		fi
		# shellcheck disable=SC2059 # escapes are wanted
		printf "$record" >"$WORK/record"
		size=$(wc -c <"$WORK/record")
		length_word "$size"
		cat "$WORK/record"
		[ $((size % 2)) = 0 ] || printf '\0'
		length_word "$size"
	done >"$file"
}

length_word() {
	printf '%b' "$(printf '\\0%o\\0%o\\0%o\\0' $(($1 & 255)) $(($1 >> 8 & 255)) $(($1 >> 16)))"
}

# value FILE KEY: what a shell that sources the node finds.
value() {
	# shellcheck disable=SC1090
	(. "$1" && eval "printf '%s\n' \"\$$2\"")
}

same() {
	[ "$1" = "$2" ] || {
		printf 'got:      %s\nexpected: %s\n' "$1" "$2"
		false
	}
}

# refused MESSAGE COMMAND: the shell command fails, and says this.
refused() {
	local said
	if said=$(LC_ALL=C bash -c "$2" 2>&1); then
		echo "succeeded: $2"
		return 1
	fi
	[[ $said == *"$1"* ]] || same "$said" "$1"
}

#!/bin/sh
# Copies 720-frame blocks on the UNIVAC 1105: buffer 1 takes the next block from tape while
# buffer 2 writes the last. Prints the simulated time.
#
#     double-buffer-1105.sh IMAGE NEW-IMAGE BLOCKS
set -eu

mnt=$(mktemp -d)
trap 'fusermount3 -quz "$mnt" || :; rmdir "$mnt"' EXIT
trap 'exit 1' HUP INT PIPE TERM
reelfs -o controller=univac1105 "$1" "$mnt"
tape=$mnt/univac1105
echo "new \"$2\"" >"$tape/unit11/panel"

program() {
	printf '%s\n' "$@" >"$tape/control"
}

# The activity test: MJ 4 or 5 jumps for as long as its buffer is busy with the tape.
await() {
	while grep -qx "$1=jump" "$tape/status"; do
		program 'wait 1ms'
	done
}

program 'clock manual' 'read-forward unit=1 stop=yes'
for block in $(seq "$3"); do
	await mj4
	program 'read-buffer buffer=1' 'er 120'
	words=$(cat "$tape/data.oct")
	[ "$block" = "$3" ] || program 'read-forward unit=1 stop=yes'
	await mj5
	echo "$words" >"$tape/data.oct"
	program 'write-buffer buffer=2' 'ew 120' 'write-high unit=11 stop=yes'
done
await mj5
grep '^time_ns=' "$tape/status"

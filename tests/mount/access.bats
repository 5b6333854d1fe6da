#!/usr/bin/env bats
# Ordinary users. Root is needed only to become them.

load helpers

# Runs a script with a /dev/fuse and a fuse.conf as a desktop has them, leaving the machine's alone.
in_a_desktop() {
	needs_root
	chmod 777 "$WORK"
	cp "$REELFS" program
	echo user_allow_other >fuse.conf
	mkdir devices
	{
		cat <<-'EOF'
			set -eu
			mount -t tmpfs none devices
			mknod -m 666 devices/fuse c 10 229
			mount --bind devices/fuse /dev/fuse
			mount --bind fuse.conf /etc/fuse.conf
			trap 'umount -l mnt 2>/dev/null || true' EXIT
			owner() { setpriv --reuid=1 --regid=1 --clear-groups sh -c "$1"; }
			other() { setpriv --reuid=65534 --regid=65534 --clear-groups sh -c "$1"; }
			denied() { other "$1" 2>&1 | grep -q "Permission denied"; }
		EOF
		cat
	} >script
	LC_ALL=C unshare --mount sh -x script 3>&-
}

@test "an ordinary user mounts, writes and unmounts through fusermount3" {
	in_a_desktop <<-'EOF'
		owner './program mnt'
		owner 'echo new x.tap >mnt/mts500/unit01/panel && echo MINE >mnt/reels/x.tap/files/next.txt'
		[ "$(owner 'cat mnt/reels/x.tap/files/0001.txt')" = MINE ]
		denied 'ls mnt'
		owner 'fusermount3 -u mnt'
		chmod 600 x.tap
		denied './program x.tap theirs'
	EOF
}

@test "under allow_other a second user can read, and nothing more" {
	tape x.tap SHARED '*' '*'
	chmod 666 x.tap
	in_a_desktop <<-'EOF'
		owner './program -o allow_other,ring=yes x.tap mnt'
		[ "$(other 'cat mnt/reels/x.tap/files/0001.bin')" = SHARED ]
		other 'cat mnt/mts500/status mnt/mts500/unit01/panel'
		denied 'echo rewind unit=1 >mnt/mts500/control'
		denied 'echo unload >mnt/mts500/unit01/panel'
		denied 'echo A >mnt/mts500/data.bin'
		denied 'echo A >mnt/mts500/unit01/files/next.txt'
		owner 'echo A >mnt/mts500/unit01/files/next.txt'
	EOF
}

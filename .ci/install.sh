#!/bin/sh
# Installs from the Debian package, the tarball and a git URL. Each must mount a reel with its
# source gone. It all happens in a mount namespace, on overlays, so the machine is left as it was.
set -eu

if [ $# = 0 ]; then
	make -s deb >build/deb.log 2>&1 || {
		tail -n 40 build/deb.log
		exit 1
	}
	lintian --fail-on error,warning build/deb/reelfs_*.changes
	work=$(mktemp -d)
	trap 'rmdir "$work"' EXIT
	sudo=
	[ "$(id -u)" = 0 ] || sudo=sudo
	$sudo timeout 1200 unshare --mount "$0" "$work"
	exit
fi

checkout=$PWD
mount -t tmpfs none "$1"
cd "$1"
for directory in usr etc var; do
	mkdir "$directory" "$directory.work"
	mount -t overlay none "/$directory" \
		-o "lowerdir=/$directory,upperdir=$PWD/$directory,workdir=$PWD/$directory.work"
done
cp "$checkout"/build/reelfs_*.deb "$checkout"/build/reelfs-*.tar.gz .
git -c safe.directory='*' clone --quiet --bare "$checkout" reelfs.git
mount -t tmpfs none "$checkout"
mkdir mnt
trap 'umount -l mnt 2>/dev/null || :' EXIT

reads_back() {
	grep -q '^EARTH  *365$' mnt/reels/sample.tap/datasets/0001-PLANETS.txt
	umount mnt
}

# $1 is the prefix that it was installed under.
mounts_a_reel() {
	rm -f sample.tap
	"$1/share/doc/reelfs/examples/write-labelled.sh" sample.tap
	"$1/bin/reelfs" sample.tap mnt
	reads_back
	mount -t fuse.reelfs sample.tap mnt
	reads_back
	echo "$PWD/sample.tap $PWD/mnt fuse.reelfs ro,noauto,nofail,code=ebcdic 0 0" >fstab
	mount --fstab fstab "$PWD/mnt"
	reads_back
}

from_source() {
	make -s -C "$1" -j"$(nproc)" install
	mv "$1/Makefile" .
	rm -rf "$1"
	mounts_a_reel /usr/local
	make -s uninstall 2>/dev/null
	[ -z "$(find /usr/local -name '*reelfs*')" ]
}

dpkg --install reelfs_*.deb >/dev/null
mounts_a_reel /usr
dpkg --purge reelfs >/dev/null
echo "install: the Debian package mounts a reel"

tar -xf reelfs-*.tar.gz
from_source reelfs-*/
echo "install: the tarball mounts a reel"

git clone --quiet "file://$PWD/reelfs.git" clone
from_source clone
echo "install: a git clone mounts a reel"

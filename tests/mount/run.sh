#!/bin/sh
# Runs the tests on real mounts:  tests/mount/run.sh PROGRAM [NAME...]
set -eu

REELFS=$(realpath "$1")
export REELFS
shift
cd "$(dirname "$0")"

if ! [ -c /dev/fuse ] || ! [ -w /dev/fuse ]; then
	echo "**********************************************************************"
	echo "* SKIPPED: every test on a real mount. There is no usable /dev/fuse. *"
	echo "**********************************************************************"
	[ -z "${CI:-}" ]
	exit
fi

files=
for name in "$@"; do
	files="$files $name.bats"
done
# shellcheck disable=SC2086 # one word for each file
BATS_TEST_TIMEOUT=300 exec bats --print-output-on-failure ${files:-.}

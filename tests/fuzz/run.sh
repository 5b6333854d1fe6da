#!/bin/sh
# Runs fuzz targets, as many at once as there are processors.
#
#     tests/fuzz/run.sh BUILD SECONDS TARGET...
#
# The random seed is fixed. What a target learns is kept in BUILD/corpus for its next run.
set -eu

build=$1
seconds=$2
shift 2

if [ $# -gt 1 ]; then
	mkdir -p "$build/corpus"
	"$(dirname "$0")/seeds.sh" "$build/corpus"
	printf '%s\n' "$@" | xargs -n 1 -P "${FUZZ_JOBS:-$(nproc)}" "$0" "$build" "$seconds"
	exit
fi

# The hand-built tapes of the suites are the first inputs for archives; see shelf.h.
case $1 in
archive*) longest=32768 ;;
*) longest=2048 ;;
esac
mkdir -p "$build/corpus/$1"

# Syncing is quick in memory.
[ ! -w /dev/shm ] || export TMPDIR=/dev/shm
if "$build/fuzz-$1" -seed=1 -max_total_time="$seconds" -max_len=$longest -timeout=60 \
	-artifact_prefix="$build/$1-" "$build/corpus/$1" >"$build/$1.log" 2>&1; then
	echo "fuzz $1: $(tail -n 1 "$build/$1.log")"
else
	tail -n 60 "$build/$1.log"
	exit 1
fi

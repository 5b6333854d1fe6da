#!/bin/bash
# Times reelfs beside its peers, in one run. Each time is the best of BENCH_RUNS.
# The reels take 5 GiB under TMPDIR for as long as it lasts.
set -euo pipefail
export LC_ALL=C

build=$(realpath "$1")
here=$(realpath "$(dirname "$0")")
runs=${BENCH_RUNS:-7}
work=$(mktemp -d)
mnt=$work/mnt
trap 'fusermount3 -uzq "$mnt" || true; rm -rf "$work"' EXIT
mkdir "$mnt"
cd "$work"

best() {
	local run start
	for ((run = 0; run < runs; run++)); do
		start=$EPOCHREALTIME
		"$@" >/dev/null 2>"$work/complaints" || {
			cat "$work/complaints" >&2
			return 1
		}
		echo "$start $EPOCHREALTIME"
	done | awk 'NR == 1 || $2 - $1 < least { least = $2 - $1 } END { printf "%.3f", least }'
}

# mounted DAEMON ARGUMENT... -- COMMAND...: mounts, runs the command there, and unmounts.
mounted() {
	local daemon=()
	while [ "$1" != -- ]; do
		daemon+=("$1")
		shift
	done
	shift
	"$build/${daemon[0]}" "${daemon[@]:1}" "$mnt" && (cd "$mnt" && timeout 300 "$@") && fusermount3 -u "$mnt"
}

# row WORK OURS PEER THEIRS LIMIT: the target is met if ours / theirs is at most the limit.
row() {
	awk -v work="$1" -v ours="$2" -v peer="$3" -v theirs="$4" -v limit="$5" 'BEGIN {
		printf "%-40s %8s  %-22s %8s  %5.2f  %5.3g  %s\n", work, ours, peer, theirs,
			ours / theirs, limit, ours / theirs <= limit ? "met" : "MISSED" }'
}

# against WORK PEER THEIRS LIMIT ARGUMENT...: a row for reelfs, mounted with those arguments.
against() {
	local ours
	ours=$(best mounted reelfs "${@:5}")
	row "$1" "$ours" "$2" "$3" "$4"
}

echo "Making the reels in $work" >&2
"$build/bench-reels" aws 33554 100 >cards.aws
"$build/bench-reels" simh 33554 100 >cards.tap
"$build/bench-reels" p7b 372827 9 >cards.p7b
"$build/bench-reels" simh 33334 1 >short.tap
hetupd -z cards.aws cards.het >/dev/null 2>&1
sync
set=mts500/unit01/datasets/0001-CARDS

hetget -a -s cards.aws expected.txt 1 >/dev/null 2>&1
mounted reelfs cards.het -- cmp "$set.txt" "$work/expected.txt"
rm expected.txt

printf '%-40s %8s  %-22s %8s  %5s  %5s\n' work reelfs peer 'its time' ratio limit
idle=$(best mounted bench-idle $((33554 * 8000)) -- cat data)
against "data set as .txt (s)" "hetget -a -s" "$(best hetget -a -s cards.aws /dev/null 1)" 0.25 \
	cards.aws -- cat "$set.txt"
against "data set as .bin, zlib HET (s)" hetget "$(best hetget cards.het /dev/null 1)" 0.5 \
	cards.het -- cat "$set.bin"
against "data set as .bin, AWS (s)" "idle daemon" "$idle" 2 cards.aws -- cat "$set.bin"
"$build/bench-reels" aws 1852 sales >sales.aws
"$build/bench-reels" flat 1852 sales >sales.bin
cobc -x -O2 -I "$here" -o sales "$here/sales.cob"
./sales sales.bin expected.csv
mounted reelfs -o layout="$here/sales.cpy" sales.aws -- cmp "$set.csv" "$work/expected.csv"
against "packed decimal as .csv (s)" "GnuCOBOL at -O2" "$(best ./sales sales.bin /dev/null)" 0.125 \
	-o layout="$here/sales.cpy" sales.aws -- cat "$set.csv"
rm sales* expected.csv
against "mount, SIMH (s)" mtdump "$(best mtdump cards.tap)" 1 cards.tap -- true
for controller in univac1240 univac1107 univac1105; do
	against "P7B as .txt, $controller (s)" "idle daemon" "$idle" 4 \
		-o controller=$controller cards.p7b -- cat $controller/unit01/files/0001.txt
done
against "ls -l of 100,000 entries (s)" "idle daemon" "$(best mounted bench-idle 0 -- ls -l)" 1.5 \
	short.tap -- ls -l mts500/unit01/records/0002

for suffix in bin txt; do
	near=$(mounted reelfs cards.aws -- "$build/bench-seek" "$set.$suffix" near)
	row "4 KiB of .$suffix, anywhere (us)" \
		"$(mounted reelfs cards.aws -- "$build/bench-seek" "$set.$suffix" far)" "within a hundredth" "$near" 1.5
	row "4 KiB of .$suffix, opposite ends (us)" \
		"$(mounted reelfs cards.aws -- "$build/bench-seek" "$set.$suffix" ends)" "within a hundredth" "$near" 1.5
done

small=$(best mounted reelfs cards.aws -- cat "$set.txt")
rm cards.*
"$build/bench-reels" aws 335540 100 >large.aws
sync
against ".txt of ten times the size (s)" "the usual size" "$small" 12 large.aws -- cat "$set.txt"
rm large.aws

"$build/bench-reels" simh 500000 1 >tenth.tap
"$build/bench-reels" simh 5000000 1 >many.tap
sync
against ".txt of 5 million records (s)" "500,000 records" \
	"$(best mounted reelfs tenth.tap -- cat "$set.txt")" 12 many.tap -- cat "$set.txt"
"$build/reelfs" -f many.tap "$mnt" &
until [ -e "$mnt/reels" ]; do sleep 0.1; done
cat "$mnt/$set.txt" "$mnt/$set.bin" >/dev/null
row "memory for 5 million records (MiB)" "$(awk '/VmHWM/ { printf "%.0f", $2 / 1024 }' /proc/$!/status)" \
	"32 + 24 bytes a record" $((32 + 24 * 5000000 / 1048576)) 1
fusermount3 -u "$mnt"
wait

mkdir many
"$build/bench-reels" simh 10 10 | tee many/{1..999}.tap >many/1000.tap
reached=$(ulimit -n 1024 && mounted reelfs many/*.tap -- sh -c 'cat reels/*/files/0001.txt' | grep -c ^VOL1)
row "images mounted, with 1,024 descriptors" 1000 "images read" "$reached" 1

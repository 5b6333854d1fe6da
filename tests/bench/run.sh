#!/bin/bash
# run.sh BUILD [WORD]: times reelfs beside its peers, in all rows or in those that have the word.
# Each time is the best of BENCH_RUNS. The reels take 5 GiB under TMPDIR for as long as it lasts.
set -euo pipefail
shopt -s inherit_errexit
export LC_ALL=C

PATH=$(realpath "$1"):$PATH
here=$(realpath "$(dirname "$0")")
word=${2:-}
runs=${BENCH_RUNS:-5}
work=$(mktemp -d)
mnt=$work/mnt
trap 'fusermount3 -uzq "$mnt" || true; rm -rf "$work"' EXIT
mkdir "$mnt"
cd "$work"
cp "$here"/sales.* .
echo NEEDLE >needle # so that grep succeeds, having read every other file in vain

unit=mts500/unit01
set=$unit/datasets/0001-CARDS

# mounted DAEMON ARGUMENT... -- COMMAND...: mounts, runs the command there, and unmounts.
mounted() {
	local daemon=()
	while [ "$1" != -- ]; do
		daemon+=("$1")
		shift
	done
	shift
	"${daemon[@]}" "$mnt" && (cd "$mnt" && timeout 300 "$@") && fusermount3 -u "$mnt"
}

# Makes an input, and where a peer can tell, checks that reelfs reads it right.
make_input() {
	case $1 in
	cards.aws) bench-reels aws 33554 100 >"$1" ;;
	cards.tap) bench-reels simh 33554 100 >"$1" ;;
	cards.p7b) bench-reels p7b 372827 9 >"$1" ;;
	words.aws) bench-reels aws 16777 words >"$1" ;;
	large.aws) bench-reels aws 335540 100 >"$1" ;;
	blocks-*.tap) bench-reels simh "${1//[^0-9]/}" 1 >"$1" ;;
	marks-*.tap | iebcopy-*.tap | dumper-*.tap) bench-reels simh "${1//[^0-9]/}" "${1%-*}" >"$1" ;;
	cards.het | words.het)
		provide "${1%.het}.aws"
		hetupd -z "${1%.het}.aws" "$1" >/dev/null 2>&1
		hetget -a -s "$1" expected 1 >/dev/null 2>&1
		mounted reelfs "$1" -- cmp "$set.txt" "$work/expected"
		;;
	sales.aws)
		bench-reels aws 1852 sales >"$1"
		bench-reels flat 1852 sales >sales.bin
		cobc -x -O2 -o sales sales.cob
		./sales sales.bin expected
		mounted reelfs -o layout=sales.cpy "$1" -- cmp "$set.csv" "$work/expected"
		;;
	tar.aws)
		mkdir expected
		seq 10000000 18000000 >numbers
		head -c $((4000 * 16384)) numbers | split -a 4 -d -b 16384 - expected/
		tar -cf numbers -C expected .
		bench-reels aws $(($(wc -c <numbers) / 10240)) tar <numbers >"$1"
		mounted reelfs "$1" -- diff -r "contents/$1/0001-CARDS" "$work/expected"
		;;
	shelf)
		mkdir "$1"
		bench-reels simh 10 10 | tee "$1"/{1..999}.tap >"$1/1000.tap"
		;;
	*) return 0 ;;
	esac
	rm -rf expected numbers
	sync
}

# Makes those inputs among the words that are not there yet.
provide() {
	local name
	for name; do
		[ -e "$name" ] || make_input "$name"
	done
}

wanted() {
	[[ ${1,,} == *"${word,,}"* ]]
}

# row WORK OURS PEER THEIRS LIMIT: the target is met if ours / theirs is at most the limit.
row() {
	awk -v work="$1" -v ours="$2" -v peer="$3" -v theirs="$4" -v limit="$5" 'BEGIN {
		printf "%-44s %8s  %-22s %8s  %5.2f  %5.3g  %s\n", work, ours, peer, theirs,
			ours / theirs, limit, ours / theirs <= limit ? "met" : "MISSED" }'
}

# Prints the seconds that a command takes. What it writes goes into out/.
seconds() {
	rm -rf out
	mkdir out
	local start=$EPOCHREALTIME
	"$@" >/dev/null 2>complaints || {
		cat complaints >&2
		return 1
	}
	awk "BEGIN { printf \"%.3f\n\", $EPOCHREALTIME - $start }"
}

least() {
	printf '%s\n' "$@" | sort -n | sed -n 1p
}

# race WORK PEER LIMIT OURS THEIRS: runs two commands by turns, so that a busy spell slows both.
race() {
	local ours theirs run our_times=() their_times=()
	wanted "$1" || return 0
	read -ra ours <<<"$4"
	read -ra theirs <<<"$5"
	provide "${ours[@]}" "${theirs[@]}"
	for ((run = 0; run < runs; run++)); do
		our_times+=("$(seconds "${ours[@]}")")
		their_times+=("$(seconds "${theirs[@]}")")
	done
	row "$1 (s)" "$(least "${our_times[@]}")" "$2" "$(least "${their_times[@]}")" "$3"
}

# seeking WORK SUFFIX PLACES
seeking() {
	wanted "$1" || return 0
	provide cards.aws
	row "$1 (us)" "$(mounted reelfs cards.aws -- bench-seek "$set.$2" "$3")" \
		"within a hundredth" "$(mounted reelfs cards.aws -- bench-seek "$set.$2" near)" 1.5
}

# waiting WORK IMAGE JOB: the slowest small read on unit 2, while a job runs in the controller's folder.
waiting() {
	local longest
	wanted "$1" || return 0
	provide "$2" blocks-10.tap
	longest=$(mounted reelfs "$2" blocks-10.tap -- bash -o pipefail -c \
		"cd mts500 && { $3; } | bench-wait unit02/files/0002.txt")
	rm -f written.*
	row "$1 (ms)" "$longest" "the limit" 50 1
}

get_and_untar() {
	hetget "$1" out/tar 1 && tar -xf out/tar -C out
}

weigh_memory() {
	wanted "$1" || return 0
	provide blocks-5000000.tap
	reelfs -f blocks-5000000.tap "$mnt" 2>/dev/null &
	until [ -e "$mnt/reels" ]; do sleep 0.1; done
	cat "$mnt/$set.txt" "$mnt/$set.bin" >/dev/null
	row "$1 (MiB)" "$(awk '/VmHWM/ { printf "%.0f", $2 / 1024 }' /proc/$!/status)" \
		"32 + 24 bytes a record" $((32 + 24 * 5000000 / 1048576)) 1
	fusermount3 -u "$mnt"
	wait
}

count_images() {
	wanted "$1" || return 0
	provide shelf
	row "$1" 1000 "images read" "$(ulimit -n 1024 && mounted reelfs shelf/*.tap -- \
		sh -c 'cat reels/*/files/0001.txt' 2>/dev/null | grep -c ^VOL1)" 1
}

printf '%-44s %8s  %-22s %8s  %5s  %5s\n' work reelfs peer 'its time' ratio limit
cards="mounted reelfs cards.aws --"
text="$cards cat $set.txt"
idle="mounted bench-idle 1 $((33554 * 8000)) -- cat 000000.bin"

race "data set as .txt" "hetget -a -s" 0.25 "$text" "hetget -a -s cards.aws /dev/null 1"
race "data set as .txt" "idle daemon" 1.2 "$text" "$idle"
race "data set as .bin, AWS" "idle daemon" 2 "$cards cat $set.bin" "$idle"
race "data set as .jsonl" "the .txt" 5 "$cards cat $set.jsonl" "$text"
race "first ls -l datasets/" "reading the .txt" 2 "$cards ls -l $unit/datasets" "$text"
for reel in cards words; do
	race "zlib HET of $reel as .bin" hetget 0.4 \
		"mounted reelfs $reel.het -- cat $set.bin" "hetget $reel.het /dev/null 1"
done
race "packed decimal as .csv" "GnuCOBOL at -O2" 0.125 \
	"mounted reelfs -o layout=sales.cpy sales.aws -- cat $set.csv" "./sales sales.bin /dev/null"
race "mount, SIMH" mtdump 1 "mounted reelfs cards.tap -- true" "mtdump cards.tap"
for controller in univac1240 univac1107 univac1105; do
	race "P7B as .txt, $controller" "idle daemon" 4 \
		"mounted reelfs -o controller=$controller cards.p7b -- cat $controller/unit01/files/0001.txt" "$idle"
done
race "ls -l of 100,000 entries" "idle daemon" 1.5 \
	"mounted reelfs blocks-33334.tap -- ls -l $unit/records/0002" "mounted bench-idle 100000 0 -- ls -l"
for suffix in bin txt; do
	seeking "4 KiB of .$suffix, anywhere" $suffix far
	seeking "4 KiB of .$suffix, opposite ends" $suffix ends
done

race "--extract of a tar, 4,000 members" "hetget, then tar x" 1 \
	"reelfs --extract tar.aws out" "get_and_untar tar.aws"
race "grep -r over its 4,000 members" "idle daemon" 1.5 \
	"mounted reelfs tar.aws -- grep -r NEEDLE contents ../needle" \
	"mounted bench-idle 4000 16384 -- grep -r NEEDLE . ../needle"
for format in iebcopy dumper; do
	race "--list of $format, 50,000 members" "5,000 members" 12 \
		"reelfs --list $format-50000.tap" "reelfs --list $format-5000.tap"
done
race "--list of 1,000 images" "on one processor" 0.75 "reelfs --list shelf" "taskset -c 0 reelfs --list shelf"

waiting "wait during a first ls -l" cards.aws "ls -l unit01/datasets >/dev/null"
waiting "wait during a report on 100,000 files" marks-100000.tap "cat unit01/map.svg unit01/summary >/dev/null"
waiting "wait during truncate -s 1G" cards.aws \
	"echo new $work/written.tap >unit03/panel && truncate -s 1G unit03/files/next.bin"
waiting "wait during copy" cards.aws "echo copy $work/written.het >unit01/panel"
waiting "wait during load" cards.het "echo load $work/cards.het >unit01/panel"

rm -f ./*.het cards.tap cards.p7b words.aws sales.* tar.aws ./*-*.tap
race ".txt of ten times the size" "the usual size" 12 "mounted reelfs large.aws -- cat $set.txt" "$text"
rm -f ./*.aws
race ".txt of 5 million records" "500,000 records" 12 \
	"mounted reelfs blocks-5000000.tap -- cat $set.txt" "mounted reelfs blocks-500000.tap -- cat $set.txt"
weigh_memory "memory for 5 million records"
count_images "images mounted, with 1,024 descriptors"

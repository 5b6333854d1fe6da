#!/usr/bin/env bats
# The scripts that users copy, and the commands that the docs show.

load helpers

example() {
	"$ROOT/mnt-examples/$1.sh" "${@:2}" 3>&-
}

PLANETS=$'MERCURY    88\nVENUS     225\nEARTH     365\nMARS      687'

# Writes standard input to a new reel on a controller, as text.
seven_track() {
	start
	echo "new $2" >"mnt/$1/unit01/panel"
	cat >"mnt/$1/unit01/files/next.txt"
	stop
}

@test "write a labelled reel, browse it, extract it, and convert it for Hercules" {
	example write-labelled "a reel.tap"
	example browse "a reel.tap" >shown
	grep -q 'volume SAMPLE' shown
	same "$(grep -A 1 -e '^--- 0001' shown)" $'--- 0001-PLANETS.txt\nMERCURY    88'
	example browse "a reel.tap" | true
	run -1 grep -F "$WORK" /proc/mounts
	example extract "a reel.tap" out
	same "$(cat out/0001-PLANETS.txt)" "$PLANETS"
	same "$(echo out/0002*)" "out/0002-README.bin out/0002-README.info out/0002-README.txt"
	example convert "a reel.tap" x.aws
	hetget -a -s x.aws planets 1
	same "$(cat planets)" "$PLANETS"
	refused "exists" "$ROOT/mnt-examples/convert.sh 'a reel.tap' x.aws"
}

@test "extract a reel that has no labels" {
	tape x.tap 'A LINE OF TEXT' '*' '*'
	same "$(example extract x.tap out 2>&1)" ""
	same "$(grep -r . out)" "out/0001.txt:A LINE OF TEXT"
}

@test "load a data set into sqlite3" {
	example write-labelled x.tap
	example to-sqlite x.tap 1 x.db
	same "$(sqlite3 x.db 'SELECT count(*), sum(substr(text, 9)) FROM records')" "4|1365"
}

@test "salvage a reel with a flagged block and a cut end" {
	tape x.tap GOOD
	printf '\4\0\0\200BAD!\4\0\0\200\0\0\0\0\120\0\0\0CUT' >>x.tap
	example salvage x.tap out 2>/dev/null | grep -q $'^1\t2\t12\tflagged'
	same "$(cat out/0001.bin)" 'GOODBAD!'
	grep -q CUT out/tail.bin
	grep -q BAD out/contents/0001.*
}

@test "search and print on the 1240" {
	printf '%s\n' AAAAAAB CCCCCCD | seven_track univac1240 x.tap
	# In Fieldata, C is 10, D is 11 and a blank is 05.
	same "$(example search-1240 x.tap 101010101010 | cut -d ' ' -f 1,2)" "101010101010 110505050505"
	same "$(example print-off-line x.tap | tr -d '\f')" $'AAAAAAB\nCCCCCCD'
}

@test "two buffers copy a tape on the 1105 in little more than the time to read it" {
	seq 30 | seven_track univac1105 x.tap
	took=$(example double-buffer-1105 x.tap y.tap 5)
	cmp -n $((5 * 728)) x.tap y.tap
	# A block passes in 36 ms and its gap in 12: one after the other, ten would take 480.
	((${took#*=} > 240000000 && ${took#*=} < 400000000))
}

@test "the MTS500 translates EBCDIC" {
	tape x.tap '\310\305\323\323\326\100\201\361' '\302\350\305\113' '*' NEXT
	same "$(example ebcdic-mts500 x.tap)" $'HELLO a1\nBYE.'
}

@test "the machine room" {
	cp "$ROOT/mnt-examples/machine-room.ini" .
	example write-labelled sample.tap
	echo HELLO | seven_track univac1240 fieldata.tap
	start -o config=machine-room.ini
	same "$(echo mnt/*)" "mnt/catalog mnt/contents mnt/mts500 mnt/originals mnt/reels mnt/univac1240"
	same "$(cat mnt/mts500/unit01/files/0002.txt)" "$PLANETS"
	same "$(cut -c 1-10 mnt/univac1240/unit01/files/0001.oct)" 1512212124
	refused "Invalid argument" "echo read-ascii unit=1 >mnt/mts500/control"
}

@test "the sample reel is one that Hercules reads" {
	"$ROOT/tools/sample.sh" >sample.tap
	example convert sample.tap sample.aws
	hetget -a -s sample.aws planets 1
	same "$(cat planets)" "$PLANETS"
	hetget -a -s sample.aws library 3
	same "$(grep -c '^./ ADD' library)" 2
}

@test "the demo shows a summary, a member, a table and two machines, and leaves only its reel" {
	"$ROOT/tools/demo.sh" bin/reelfs >shown 3>&-
	# In EBCDIC, VOL1 is E5 D6 D3 F1. In excess-three, LINE is 46 34 50 30.
	for line in 'No damage was found' ' *FUNCTION AU(DAYS)' EARTH,365 status=400500000000 \
		' e5 d6 d3 f1' ' 56 4f 4c 31' buffer1_count=120 46345030; do
		grep -q "^$line" shown
	done
	run -1 grep -F "$WORK" /proc/mounts
	same "$(echo bin/* tmp.*)" "bin/reelfs bin/sample.tap tmp.*"
}

@test "without /dev/fuse the demo says so, and lists and extracts" {
	needs_root
	# shellcheck disable=SC2016 # for the inner shell
	unshare -m sh -ec 'mount -t tmpfs none /dev; "$0" bin/reelfs' "$ROOT/tools/demo.sh" >shown 2>&1
	for line in 'there is no /dev/fuse' '0003-LIBRARY/PLANET$' 'FUNCTION AU(DAYS)'; do
		grep -q "$line" shown
	done
}

# Runs the commands of a page's console blocks in one shell, and prints a transcript of them.
replay() {
	sed -n 's/^\$ //p' | while IFS= read -r line; do
		printf 'echo %q\n%s\n' "\$ $line" "$line"
	done >script
	LC_ALL=C.UTF-8 bash script 2>&1 3>&- | sed 's/^script: line [0-9]*: /bash: /' | expand
}

@test "every transcript in the docs is what its commands give" {
	pages=0
	for page in "$ROOT"/README.md "$ROOT"/docs/*.md; do
		cd "$(mktemp -d -p "$WORK")"
		# shellcheck disable=SC2016 # the backquotes are Markdown's
		sed -n '/^```console$/,/^```$/{/^```/!p}' "$page" >shown
		[ -s shown ] || continue
		"$ROOT/tools/sample.sh" >sample.tap
		replay <shown >given
		diff -u -b shown given || echo "$page" >>"$WORK/wrong"
		pages=$((pages + 1))
	done
	((pages > 4))
	[ ! -e "$WORK/wrong" ]
}

@test "the machine pages name every mnemonic" {
	start
	for machine in mts500 univac1105 univac1107 univac1240; do
		for mnemonic in $(tail -n +2 mnt/$machine/functions | cut -f 2 | sort -u); do
			grep -q "\`${mnemonic}[\` ]" "$ROOT/docs/"{$machine,control}.md ||
				same "$machine $mnemonic" "in the docs"
		done
	done
}

@test "the man pages name every option, setting and value of --help" {
	reelfs --help >usage
	sed 's/\\f.//g; s/\\//g' "$ROOT"/docs/reelfs.[15] >pages
	grep -oP -e '--[a-z]+|\b[a-z_]+(?==)|(?<=[=|])[a-z0-9-]+' usage >words
	while read -r word; do
		grep -qwF -e "$word" pages || same "$word" "in the man pages"
	done <words
}

@test "every link in the docs leads to a page and a heading" {
	for page in "$ROOT"/README.md "$ROOT"/docs/*.md; do
		while IFS='#' read -r path heading; do
			target=${path:+${page%/*}/$path}
			[ -e "${target:=$page}" ] || same "$page: $path" "a file"
			[ -z "$heading" ] || sed -n 's/^#\+ //p' "$target" | tr 'A-Z ' a-z- | tr -dc 'a-z0-9\n-' |
				grep -qxF "$heading" || same "$page: $path#$heading" "a heading"
		done < <(grep -oP '\]\(\K(?!http)[^)]+' "$page")
	done
}

completions() {
	# shellcheck disable=SC2034 # for _reelfs
	COMP_LINE=$1 COMP_POINT=${#1}
	_reelfs reelfs
	echo "${COMPREPLY[*]}"
}

@test "bash completes options, settings and their values" {
	# shellcheck source=docs/completion.bash
	. "$ROOT/docs/completion.bash"
	same "$(completions 'reelfs --v')" --version
	same "$(completions 'reelfs --e')" --extract
	same "$(completions 'reelfs --list -o archive=ieb')" "iebcopy iebupdte"
	same "$(completions 'reelfs -o u')" "uid= umask="
	same "$(completions 'reelfs -o layout=')" ""
	same "$(completions 'reelfs -o ro,cont')" "ro,controller= ro,container="
	same "$(completions 'reelfs -o ring=yes,code=xs')" "xs3 xs3-1004"
	same "$(completions 'reelfs -o ring=yes,tri')" "yes,trim="
}

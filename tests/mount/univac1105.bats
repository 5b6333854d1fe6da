#!/usr/bin/env bats
# The 1105 manual's programming sequences, as shell scripts.

load helpers

ef() {
	echo "$*" >control
}

words() {
	seq "$1" "$2" | xargs printf '%012o\n' | xargs
}

enter() {
	start
	echo "new one.tap" >mnt/univac1105/unit01/panel
	echo "new two.tap" >mnt/univac1105/unit11/panel
	cd mnt/univac1105 || return
}

write_three_blocks() {
	ef 01 00006 10000 # Write Tape, free run
	for first in 1 121 241; do
		same "$(value status mj4) $(value status buffer1_state)" "next load"
		words $first $((first + 119)) >data.oct
		ef 00 10000 00400 # Write Buffer
		ef ew 120
	done
	ef 01 00600 00000 # Stop
	ef 01 00200 10000 # Rewind
}

@test "from computer storage to tape, and from tape to computer storage" {
	enter
	write_three_blocks
	same "$(xargs <unit01/files/0001.oct)" "$(words 1 360)"
	ef rewind unit=1
	ef 01 00002 10000 # Read Tape, free run
	for first in 1 121 241; do
		same "$(value status mj4) $(value status mj6)" "next jump"
		ef 00 10000 00100 # Read Count
		ef er
		same "$(cat data.oct)" 000017000000
		ef 00 10000 00200 # Read Buffer
		ef er 120
		same "$(cat data.oct)" "$(words $first $((first + 119)))"
	done
	ef 01 00600 00000 # Stop
	same "$(value status tcu1) $(value status buffer1_state)" "stopped load"
}

@test "unloading one buffer is suspended to load the other" {
	enter
	write_three_blocks
	ef 01 00602 10000
	ef 00 10000 00200
	ef er 10
	words 1 2 >data.oct
	ef 00 20000 00400
	ef ew 2
	ef 00 10000 00200
	ef er 109
	same "$(cat data.oct)" "$(words 12 120)"
	same "$(value status buffer1_state) $(value status buffer2_count)" "load 2"
}

@test "one buffer reads while the other writes" {
	enter
	write_three_blocks
	words 1001 1120 >data.oct
	printf '%s\n' "clock manual" "00 20000 00400" "ew 120" "01 00602 10000" "02 00606 10000" "wait 53ms" >control
	same "$(value status mj4) $(value status mj5)" "jump jump"
	ef wait 410us
	same "$(value status mj4) $(value status mj5)" "next next"
	same "$(value status buffer1_state) $(value status buffer2_state)" "unload load"
	same "$(cat unit11/files/0001.oct)" "$(words 1001 1120)"
}

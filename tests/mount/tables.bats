#!/usr/bin/env bats
# Tables, against other programs and as users meet them.

load helpers

# oracle KIND SEED CODE
oracle() {
	"$BATS_TEST_DIRNAME/oracles.py" "$1" "$2"
	start -o "tracks=9,code=$3,recfm=u,layout=layout" x.tap
	"$BATS_TEST_DIRNAME/oracles.py" compare mnt/reels/x.tap/files/1.csv
	stop
}

# Writes pay.cpy, and pay.tap with its records as data set 1: ADA 1234.56, =BOB -0.50, and rubbish.
payroll() {
	printf '%s\n' '01 PAY.' '05 NAME PIC X(4).' '05 AMOUNT PIC S9(5)V99 COMP-3.' >pay.cpy
	start
	echo 'new pay.tap labels=ibm recfm=fb lrecl=8 blksize=24' >mnt/mts500/unit01/panel
	printf '\301\304\301\100\001\043\105\154\176\302\326\302\0\0\005\015\303\350\100\100\1\2\3\4' \
		>mnt/mts500/unit01/datasets/PAY.bin
	stop
}

@test "other people's layouts give other programs' answers" {
	[ -d "$SHARED/layouts" ] || skip "the layout cases are not beside the checkout"
	"$SHARED/tools/keys.py" "$REELFS" layouts 3>&-
}

@test "random fields are read as GnuCOBOL wrote them" {
	oracle cobol 1 ascii
	oracle cobol 2 ascii
	oracle ebcdic 3 ebcdic
}

@test "random numerals are read as gfortran reads them" {
	oracle fortran 1 ascii
}

@test "a packed-decimal data set is loaded into sqlite3" {
	payroll
	"$ROOT/mnt-examples/packed-to-sqlite.sh" pay.tap 1 pay.cpy pay.db 2>said 3>&-
	same "$(sqlite3 pay.db 'SELECT * FROM records; SELECT sum(amount) FROM records')" \
		$'ADA|1234.56\n=BOB|-0.50\nCY|\n1234.06'
	same "$(cat said)" "warning: logical record 3: AMOUNT is not a valid packed value: 01020304 hex"
	echo '05 MORE PIC Q.' >>pay.cpy
	refused "pay.cpy: line 4, column 13" "$ROOT/mnt-examples/packed-to-sqlite.sh pay.tap 1 pay.cpy x.db 3>&-"
}

@test "36-bit floats are read from a UNIVAC reel" {
	# 214404340000 570045377777 201400000000 777777777777
	tape x.tap '\21\44\4\34\0\0\57\0\45\37\77\77\20\14\0\0\0\0\77\77\77\77\77\77' '*'
	same "$("$ROOT/mnt-examples/floats-1107.sh" x.tap 1 2 3>&-)" $'x(1),x(2)\n2083.5,-118.625\n1,0'
}

@test "a layout that does not fit says so with both lengths, at mount and when it is set" {
	payroll
	sed 's/X(4)/X(5)/' pay.cpy >long.cpy
	start -o layout=long.cpy pay.tap
	echo set layout=pay.cpy >mnt/reels/pay.tap/panel
	echo set dataset=1 layout=long.cpy >mnt/reels/pay.tap/panel
	stop
	same "$(grep -c 'warning: .*file 2: the layout is 9 bytes long, but the records are 8' daemon.log)" 2
}

@test "a layout in a code page draws one warning, and has a row in errors" {
	tape x.tap A '*' B '*'
	printf '(A1)\nИмя' | iconv -f utf-8 -t cp1251 >x.fmt
	start -o recfm=u,layout=x.fmt x.tap
	grep -q $'layout\tthe layout is not UTF-8' mnt/reels/x.tap/errors
	stop
	same "$(grep -c 'warning: .*x.fmt: .*read as Windows-1252.*save it as UTF-8' daemon.log)" 1
}

@test "a layout with a mistake stops the mount" {
	tape x.tap A
	printf '(I2,\n A)' >x.fmt
	refused "x.fmt: line 2, column 2: A needs a width" "reelfs -o layout=x.fmt x.tap mnt"
}

@test "the layout may lie on the tape that it describes" {
	tape x.tap '       01 R. 05 A PIC 9V9.' '           05 B PIC X.' '*' 12X 34Y '*'
	start -o recfm=u x.tap
	cd mnt/reels/x.tap
	timeout 20 bash -c 'echo set file=2 layout=files/0001.txt >panel'
	same "$(cat files/0002.csv)" $'A,B\n1.2,X\n3.4,Y'
	[ ! -e files/0001.csv ]
}

@test "a code table with a doubtful first line opens, and draws one warning" {
	tape x.tap A '*' A '*'
	printf 'n/a,Y\n101,Z\n' >x.csv
	start -o code=@x.csv x.tap
	same "$(cat mnt/reels/x.tap/files/0001.txt)" Z
	stop
	same "$(grep -c 'warning: .*x.csv:1: the line has no code' daemon.log)" 1
}

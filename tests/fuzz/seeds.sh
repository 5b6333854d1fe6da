#!/bin/bash
# Makes the first inputs of each fuzz target:  tests/fuzz/seeds.sh DIRECTORY
set -eu
cd "$1"
mkdir -p collection image labels records control panel config text

ebcdic() { iconv -f ASCII -t IBM037; }

# A labelled reel as take_tape() wants it. $1 converts the text, $2 is the format, $3 the block.
labelled() {
	local label
	for label in VOL1REEL01 HDR1A.B "HDR2${2}0016000080" '' data '' EOF1A.B EOF2 '' ''; do
		case $label in
		'') printf '\0' ;;
		data) printf '%b' "$3" ;;
		*1A.B)
			printf P
			printf '%-21s%-59s' "$label" 'REEL0100010001      076001 993650000001' | $1
			;;
		*) printf P && printf '%-80s' "$label" | $1 ;;
		esac
	done
}

variable='\14\0\14\0\0\0\10\0\0ABCD'
{ printf '\0' && labelled ebcdic V "$variable"; } >labels/ibm
{ printf '\0' && labelled cat D '\0140008ABCD^^^^'; } >labels/ansi
{ printf '\0' && labelled cat S '\01400009ABCD^^^'; } >labels/spanned
# "GE  600 BTL " in six-bit characters, packed; then the first word of a Multics record.
{ printf '\0\77\135\124\20\30\0\20\113\70\320' && head -c 54 /dev/zero; } >labels/gcos
{ printf '\0\377\334\63\146\252\120' && head -c 250 /dev/zero; } >labels/multics
for format in 0 1 2 3 4 5 6 7 10 11 12 13; do
	printf '%b' "\\0\\0$format\\0\\3$variable\\0140008ABCD^^^^\\0" >"records/$format"
done

printf '\4\0\0\0ABCD\4\0\0\0\0\0\0\0\3\0\0\200ABC\0\3\0\0\200\0\0\0\0' >simh
printf '\4\0ABCD\0\0\2\0AB\0\0\0\0' >tpc
printf '\4\0\0\0\240\0ABCD\0\0\4\0\100\0' >aws
printf '\14\0\0\0\241\0\170\234\163\164\162\166\1\0\2\230\1\13\0\0\14\0\100\0' >het
printf '000000040004ABCD000400000004' >faketape
printf '\361\162\63\217\361\162\63\217' >p7b
for packer in gzip bzip2 xz; do
	$packer <simh >"simh-$packer"
done
printf '\0\0\0\0\0\0\0\0\20\0\0\0ABCD\1\0\0\0\0\0\0\0\34\0\0\0' >tif
printf '\0\14\0\0\0\10\0\0ABCD\0\12\0\0\0\6\0\0EF' >variable
printf '%-80s' VOL1REEL01 HDR1A.B HDR2V0016000080 | ebcdic >header
tar -cf dumps --blocking-factor=1 header variable
tar -cf collection/tar --blocking-factor=1 simh simh-gzip dumps
gzip <collection/tar >collection/tar-gzip
# The second byte chooses the settings: container=raw, then container=files.
{ printf '\0\13' && cat variable; } >image/raw
{ printf '\0\15' && cat dumps; } >image/files
rm variable header dumps
for image in simh* tpc aws het faketape p7b tif; do
	{ printf '\0\0' && cat "$image"; } >"image/$image"
	rm "$image"
done

for machine in 0 1 2 3; do
	first=$(printf '\\0%s' $machine)
	printf '%b\n' "${first}read unit=1" '<010203040506' 'write unit=1' 'write-mark unit=1' \
		'backspace unit=1' 'clock manual' 'rewind unit=1' 'wait 2.5ms' 'space-file unit=1' \
		050100700000 '02 00602 10000' er 'ew 2' clear >"control/$machine"
	printf '%b\n' "${first}set code=ebcdic recfm=fb lrecl=3 density=800 length=2400" \
		'defect 1:2 kind=weak frame=2 frames=3 track=4' 'defect clear' 'load "a b" ring=yes' \
		'new x labels=ibm volume=A' 'copy y lossy=yes' unload >"panel/$machine"
	printf '%b' "$first\\0\\17\\1ONE\\tTWO\\r\\nthree" >"text/$machine"
done
printf '%s\n' '[mts500]' 'model = mtc501' '[mts500/unit01]' 'image = "a b" ; c' 'ring = yes' \
	'[univac1240-a unit03]' 'transport = 2' >config/room
printf '%s\n' '# a table' '00 A' '01 U+0042' '0x3F space' >config/table

mkdir -p layout fields
printf '%s\n' '000100 01 R SYNC.' "000200     05 N PIC 9 VALUE 'A. B'. 88 OK VALUES 1 THRU 2." \
	'           05 T OCCURS 0 TO 3 DEPENDING ON N OF R INDEXED BY I.' \
	'              10 P PIC S9(3)V9 COMP-3. 10 B PIC S9(4)PP COMP.' \
	'              10 V REDEFINES B PIC N. *> when N = 2 and P = 1.5 use V' \
	'           05 E PIC +Z,ZZ9.99CR BLANK WHEN ZERO. 05 F COMP-' '      -    2.' \
	'       01 S. 05 N PIC S99 SIGN LEADING SEPARATE. 05 FILLER PIC X.' >layout/1
{
	echo 'column;bit;bits;type;count;scale'
	for type in text,16 number,48 zoned,24 packed,20 ones,72 twos-le,16 octal,9 ieee,64 univac,36 \
		honeywell-double,72 pdp10-double,72 cdc,60 b5500,48 ibm-hex,32 vax-g,64; do
		echo "\"$type\";0;${type#*,};${type%,*};2"
	done
	echo 'x;3;9;twos;1;*2^-3'
} >layout/2
printf '%s\n' "  100 FORMAT (I2,2(1X,1PE8.2),BZ,T3,'A',2HAB,L1/" '     1 O2,Z2,A3)' 'a b c d e f g' >layout/3
for kind in 1 2 3; do
	{ printf '\1' && cat layout/$kind && printf '\0%s' '2 1.5E+3 -12345678901234567890J'; } >fields/$kind
done

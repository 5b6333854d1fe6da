#!/bin/sh
# Writes the reel that the demo and the docs show, as a SIMH image on standard output.
# It needs no mount, and no reelfs.
#
#     tools/sample.sh >sample.tap
set -eu

CARD=80
VOLUME=SAMPLE
CREATED=' 72200' # the year, and the day in it

length_word() {
	printf '%b' "$(printf '\\0%o\\0%o\\0\\0' $(($1 % 256)) $(($1 / 256)))"
}

mark() {
	length_word 0
}

# One block of EBCDIC cards, a card for each line of the argument.
block() {
	length=$(($(printf '%s\n' "$1" | wc -l) * CARD))
	length_word $length
	printf '%s\n' "$1" | dd conv=block cbs=$CARD status=none | iconv -f ASCII -t IBM037
	length_word $length
}

# labels HDR|EOF NUMBER NAME BLOCKS: IBM's pair of labels, for fixed records in blocks of ten.
labels() {
	block "$(printf '%s1%-17s%s0001%04d%6s%s 000000%06dREELFS' "$1" "$3" $VOLUME "$2" '' \
		"$CREATED" "$4")"
	block "$(printf '%s2F%05d%05d30%21sB' "$1" $((10 * CARD)) $CARD '')"
	mark
}

# dataset NUMBER NAME: standard input, of at most ten lines.
dataset() {
	labels HDR "$1" "$2" 0
	block "$(cat)"
	mark
	labels EOF "$1" "$2" 1
}

block "VOL1$VOLUME"
dataset 1 PLANETS <<'EOF'
MERCURY    88
VENUS     225
EARTH     365
MARS      687
EOF
dataset 2 README <<'EOF'
NAME IN COLUMNS 1-8, DAYS IN ITS YEAR IN 9-13
EOF
# A library of two members, as a deck for IBM's IEBUPDTE.
dataset 3 LIBRARY <<'EOF'
./ ADD NAME=KEPLER
C     DISTANCE FROM THE SUN, BY THE THIRD LAW OF KEPLER
      FUNCTION AU(DAYS)
      AU = (DAYS / 365.25) ** (2.0 / 3.0)
      END
./ ADD NAME=PLANET
       01  PLANET.
           05  NAME  PIC X(8).
           05  DAYS  PIC 9(5).
           05  FILLER  PIC X(67).
EOF
mark

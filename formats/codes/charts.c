/*
 * The six-bit codes, sixteen characters to a row: 00, 20, 40 and 60 octal.
 *
 * A control picture stands for its control character, and U+FFFD for a code with no character.
 */
#include "formats/codes/code.h"

/* clang-format off */

/* UNIVAC 1100 series. */
const char fieldata_chart[] =
	"@[]#Δ ABCDEFGHIJ"
	"KLMNOPQRSTUVWXYZ"
	")-+<=>&$*(%:?!,\\"
	"0123456789';/.⌑≠";

/* The type wheel of the UNIVAC 1469 printer. */
const char fieldata_1469_chart[] =
	"|↑₈[] ABCDEFGHIJ"
	"KLMNOPQRSTUVWXYZ"
	")-+<=>≤{☆(≥:}∨,≠"
	"0123456789∧;/.→×";

/* Excess-three, as on the UNIVAC I and the UNITYPER. */
const char xs3_chart[] =
	"␀ -0123456789'&("
	"␍,.;ABCDEFGHI#¢@"
	"␉\"!)JKLMNOPQR$*?"
	"Σβ:+/STUVWXYZ%=�";

const char xs3_1004_chart[] =
	" ]-0123456789\\;["
	"&:.?ABCDEFGHI#<="
	"'*$!JKLMNOPQR(@Δ"
	"≠%,+/STUVWXYZ⌑>)";

/* GE-600 and Honeywell Series 6000 memory. */
const char gbcd_chart[] =
	"0123456789[#@:>?"
	" ABCDEFGHI&.](<\\"
	"^JKLMNOPQR-$*);'"
	"+/STUVWXYZ_,%=\"!";

/* IBM even-parity tape. Code 00 leaves no trace on such a tape. */
const char ibm_bcd_chart[] =
	"␀1234567890#@:>√"
	" /STUVWXYZ‡,%γ\\⧻"
	"-JKLMNOPQR!$*];Δ"
	"&ABCDEFGHI?.⌑[<⯒";

const char ibm_fortran_chart[] =
	"␀1234567890=':>√"
	" /STUVWXYZ‡,(γ\\⧻"
	"-JKLMNOPQR!$*];Δ"
	"+ABCDEFGHI?.)[<⯒";

/* IBM 7090 memory: the FORTRAN tape code with zero at 00, and zones 01 and 11 exchanged. */
const char ibm_7090_chart[] =
	"0123456789�=':>√"
	"+ABCDEFGHI?.)[<⯒"
	"-JKLMNOPQR!$*];Δ"
	" /STUVWXYZ‡,(γ\\⧻";

/* CDC display code, 64-character set. */
const char cdc_chart[] =
	":ABCDEFGHIJKLMNO"
	"PQRSTUVWXYZ01234"
	"56789+-*/()$= ,."
	"#[]%\"_!&'?<>@\\^;";

/* DEC: ASCII less 32. */
const char sixbit_chart[] =
	" !\"#$%&'()*+,-./"
	"0123456789:;<=>?"
	"@ABCDEFGHIJKLMNO"
	"PQRSTUVWXYZ[\\]^_";

/* Burroughs internal code, found on odd-parity tape. */
const char bic_chart[] =
	"0123456789#@?:>≥"
	"+ABCDEFGHI.[&(<←"
	"×JKLMNOPQR$*-);≤"
	" /STUVWXYZ,%≠=]\"";

/* Burroughs external code, found on even-parity tape. */
const char bcl_chart[] =
	"?1234567890#@:>≥"
	" /STUVWXYZ≠,%=]\""
	"-JKLMNOPQR×$*);≤"
	"&ABCDEFGHI+.[(<←";

/* clang-format on */

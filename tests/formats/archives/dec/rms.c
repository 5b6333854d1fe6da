#include "formats/archives/dec/rms.h"

#include "tests/formats/archives/dec/savesets.h"

TEST(the_end_of_file_block_has_its_high_half_first)
{
	const uint8_t large[RMS_ATTRIBUTES_SIZE] = { [8] = 2, 0, 3, 0, 5, 1 };
	const uint8_t unknown[RMS_ATTRIBUTES_SIZE] = { [12] = 5 };

	EQUAL(rms_length(large), (2 * 65536 + 3 - 1) * 512 + 261);
	ck_assert(rms_length(unknown) == UINT64_MAX);
}
END_TEST
TEST(records_become_lines)
{
	char skips[516] = "\1\0A\0\xFF\xFF";

	memcpy(skips + 512, (char[]){ 1, 0, 'B' }, 3);
	vms_summary();
	VMS_FILE("VAR", VARIABLE, LINES, 0, "\3\0ONE?\0\0\4\0TWO ");
	VMS_FILE("VFC", VFC, PRINT, 0, "\5\0\1\x8DONE?\2\0\1\x8D");
	VMS_FILE("FIX", FIXED, LINES, 3, "ONE?TWO?");
	VMS_FILE("STM", STREAM, LINES, 0, "ONE\r\nTWO\r\n");
	VMS_FILE("CR", STREAM_CR, LINES, 0, "ONE\r\rTWO\r");
	VMS_FILE("FOR", VARIABLE, FORTRAN, 0, "\2\0001A\2\0+_\2\0000B\2\0 C\2\0-D");
	VMS_FILE("MEM", VARIABLE, 0, 0, "\3\0A\r\n?\1\0B?");
	VMS_FILE("RAW", FIXED, 0, 512, "AS\r\nIT IS\0");
	VMS_FILE("IDX", INDEXED | STREAM, LINES, 0, "A\r\n");
	VMS_FILE("ODD", VARIABLE, LINES, 0, "\1\0A?\11\0B");
	vms_file("SKIP", VARIABLE, LINES | WITHIN_BLOCKS, 0, skips, 515);
	vms_file("BLK", FIXED, LINES | WITHIN_BLOCKS, 300, text("%-300s%212s%-300s", "A", "?", "B"),
		 812);
	vms_finish();
	SAME(ready("VAR"), "ONE\n\nTWO\n");
	SAME(original("VAR"), "03004f4e453f0000040054574f20");
	SAME(ready("VFC"), "ONE\n\n");
	SAME(ready("FIX"), "ONE\nTWO\n");
	SAME(ready("STM"), "ONE\nTWO\n");
	SAME(ready("CR"), "ONE\n\nTWO\n");
	SAME(ready("FOR"), "\fA\r_\n\nB\nC\n\n\nD\n");
	SAME(ready("MEM"), "A\nB\n");
	SAME(ready("RAW"), "AS\r\nIT IS");
	SAME(ready("IDX"), "A\r\n");
	EQUAL(bytes_of("ODD", GUISE_READY)->size, 7);
	SAME(ready("SKIP"), "A\nB\n");
	SAME(ready("BLK"), "A\nB\n");
}
END_TEST

TEST(what_terminals_leave_in_text_does_not_make_it_binary)
{
	vms_summary();
	VMS_FILE("BELL", STREAM, LINES, 0, "a\a\a\r\n");
	VMS_FILE("OVERSTRUCK", STREAM, LINES, 0, "a\b\b\r\n");
	VMS_FILE("TABBED", STREAM, LINES, 0, "a\v\v\r\n");
	VMS_FILE("ESCAPES", STREAM, LINES, 0, "a\x1b\x1b\r\n");
	VMS_FILE("NOISE", STREAM, LINES, 0, "a\x01\x01\r\n");
	vms_finish();
	SAME(ready("BELL"), "a␇␇\n");
	SAME(ready("OVERSTRUCK"), "a␈␈\n");
	SAME(ready("TABBED"), "a␋␋\n");
	SAME(ready("ESCAPES"), "a␛␛\n");
	SAME(ready("NOISE"), "a\x01\x01\r\n");
}
END_TEST

TEST(fixed_records_of_any_size_are_lines_and_keep_their_padding_in_the_original)
{
	static const struct {
		unsigned control, size, slot;
	} cases[] = {
		{ LINES, 1, 2 },
		{ LINES, 300, 300 },
		{ LINES | WITHIN_BLOCKS, 255, 256 },
		{ LINES | WITHIN_BLOCKS, 256, 256 },
		{ LINES | WITHIN_BLOCKS, 300, 512 },
		{ LINES | WITHIN_BLOCKS, 600, 600 }, /* which no block could hold */
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		const int slot = (int)cases[i].slot;
		const char *bytes = text("%-*s%-*s%-*s", slot, "A", slot, "B", slot, "C");

		vms_summary();
		vms_file("F", FIXED, cases[i].control, cases[i].size, bytes, strlen(bytes));
		vms_finish();
		SAME(ready("F"), "A\nB\nC\n");
		EQUAL(strlen(original("F")) / 2, strlen(bytes));
	}
}
END_TEST

TEST(with_carriage_control_every_record_is_a_line_whatever_it_holds)
{
	vms_summary();
	VMS_FILE("LINES", VARIABLE, LINES, 0, "\2\0A\n\1\0B?");
	VMS_FILE("PRINT", VARIABLE, PRINT, 0, "\2\0A\n\1\0B?");
	VMS_FILE("NO-SIZE", FIXED, LINES, 0, "A\r\nB\r\n");
	VMS_FILE("PREFIXED", FIXED, FORTRAN, 2, " A B");
	vms_finish();
	SAME(ready("LINES"), "A\n\nB\n");
	SAME(ready("PRINT"), "A\n\nB\n");
	SAME(ready("NO-SIZE"), "A\nB\n");
	SAME(ready("PREFIXED"), "A\nB\n");
}
END_TEST

#include "formats/render/carriage.h"

#include "tests/support.h"

TEST(only_the_commands_of_an_ibm_printer_move_the_paper)
{
	/* Write and space 0 to 3; space at once; write and skip to channel 1, or skip at once. */
	const char *motions[256] = {
		[0x01] = "\r", [0x09] = "\n",	[0x11] = "\n\n",   [0x19] = "\n\n\n", [0x03] = "",
		[0x0B] = "\n", [0x13] = "\n\n", [0x1B] = "\n\n\n", [0x89] = "\n\f",   [0x8B] = "\f",
	};

	/* The same for channels 2 to 12. */
	for (unsigned command = 0x91; command <= 0xE1; command += 8)
		motions[command] = motions[command + 2] = "\n";
	for (unsigned command = 0; command < 256; command++)
		ck_assert_pstr_eq(carriage_machine_motion((uint8_t)command), motions[command]);
}

TEST(a_line_that_comes_in_pieces_has_one_control)
{
	static const char lines[] = "1A1\n\n0B\n+\n-C";

	for (size_t cut = 0; cut < sizeof(lines); cut++) {
		struct buffer out = { 0 };
		enum paper paper = PAPER_FRESH;

		carriage_put_asa(&out, &paper, (const uint8_t *)lines, cut);
		carriage_put_asa(&out, &paper, (const uint8_t *)lines + cut, strlen(lines) - cut);
		SAME(buffer_text(&out), "\fA1\n\n\nB\r\n\n\nC");
		buffer_free(&out);
	}
}

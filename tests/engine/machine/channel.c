/* The data nodes: what a program's output becomes, and how its input is shown. */
#include <fcntl.h>

#include "formats/base/bounds.h"
#include "tests/support.h"

/* Writes the output as a record, and gives that record in hexadecimal. */
static const char *written(const char *node, const char *content, const char *line)
{
	OK(put(node, content));
	OK(control(line));
	OK(control(text("backspace %s\nread-binary %s", strchr(line, ' '), strchr(line, ' '))));
	return cat_hex("data.bin");
}

static const char *refusal(const char *node, const char *content, const char *line)
{
	OK(put(node, content));
	EQUAL(control(line), EINVAL);
	return value("status", "error");
}

TEST(octal_words_may_be_short_and_spaced)
{
	OK(panel("new x.tap"));
	SAME(written("data.oct", "# 2\n7\t 012345670123#,\n\n", "write unit=1"),
	     "000000007053977053");
	HAS(refusal("data.oct", "1\n0123456701234", "write unit=1"), "data.oct, line 2");
	EQUAL(put("data.oct", "18"), EINVAL);
	HAS(refusal("data.oct", "1,2\n3", "write unit=1"), "line 1");
}

TEST(text_is_lines_or_else_records_of_lrecl)
{
	OK(panel("new x.tap"));
	SAME(written("data.txt", "AB\n\nC\n", "write unit=1"), "41420A0A43");
	SAME(written("data.txt", "\n", "write unit=1"), "20");
	OK(panel("set lrecl=3"));
	SAME(written("data.txt", "ABC\n\nD", "write unit=1"), "414243202020442020");
	HAS(refusal("data.txt", "A\nABCD", "write unit=1"), "line 2: longer than lrecl=3");
	HAS(refusal("data.txt", "A\n\xE2\x82\xAC", "write unit=1"), "data.txt, line 2");
	OK(panel("set lrecl=1"));
	SAME(written("data.txt", "A\nB", "write unit=1"), "4142");
}

TEST(six_bit_text_has_no_line_end_and_fills_words_where_it_must)
{
	use("mts500", 13);
	OK(panel("new x.tap"));
	SAME(written("data.txt", "A0", "write unit=13"), "1100");
	HAS(refusal("data.txt", "A\nB", "write unit=13"), "has no line end");
	HAS(refusal("data.bin", "\77\100", "write unit=13"), "byte 2 is 0x40");
	use("univac1107", 1);
	OK(panel("new y.tap"));
	OK(put("data.txt", "ABCDEFG"));
	OK(control("write unit=1"));
	OK(put("data.txt", "ABCDEF"));
	OK(control("write unit=1"));
	/* Fieldata has A at 06 and the blank at 05. */
	SAME(cat("./files/1.oct"), "060710111213 140505050505\n060710111213\n");
}

TEST(text_for_the_control_itself_is_ascii)
{
	OK(put("data.txt", "Hi"));
	OK(control("suspend-controller\nwrite-memory-ascii count=1\ninitiate-write"));
	OK(control("read-memory-ascii count=1\ninitiate-read"));
	SAME(cat_hex("data.bin"), "4869");
	SAME(cat("data.txt"), "Hi\n");
}

static void append_to(const char *node, const char *content)
{
	int code = 0;
	struct handle *handle = open_node(node, O_WRONLY | O_APPEND, &code);

	OK(write_node(handle, 0, content, strlen(content)));
	close_node(handle);
}

TEST(output_adds_up_within_one_form)
{
	OK(panel("new x.tap"));
	OK(put("data.bin", "gone"));
	OK(put("data.bin", "AB"));
	append_to("data.bin", "CD");
	OK(control("write unit=1"));
	OK(put("data.bin", "gone"));
	append_to("data.txt", "EF");
	OK(control("write unit=1"));
	SAME(cat("./files/1.bin"), "ABCDEF");
}

TEST(output_stops_at_the_size_of_the_largest_block)
{
	struct channel channel = { 0 };
	struct error error;

	/* Room that is never touched costs nothing. */
	ck_assert(buffer_resize(&channel.output, MAX_BLOCK - 1));
	ck_assert(channel_put_output(&channel, FORM_BIN, false, "A", 1, &error));
	ck_assert(!channel_put_output(&channel, FORM_BIN, false, "B", 1, &error));
	EQUAL(error.code, EFBIG);
	channel_free(&channel);
}

TEST(input_reads_as_its_own_file_while_the_reel_is_there)
{
	load("e'THE_FIRST_FILE_IS_IN_EBCDIC__ * 'the_second_file_is_in_ASCII__ *", "");
	OK(control("read unit=1"));
	SAME(cat("data.txt"), "THE FIRST FILE IS IN EBCDIC\n");
	OK(control("space-file unit=1\nread unit=1"));
	SAME(cat("data.txt"), "the second file is in ASCII\n");
	OK(panel("set trim=no"));
	SAME(cat("data.txt"), "the second file is in ASCII  \n");
	load("e'THE_FIRST_FILE_IS_IN_EBCDIC *", "trim=no");
	SAME(cat("data.txt"), "the second file is in ASCII\n");
	use("mts500", 13);
	load("o21222324 *", "");
	OK(control("read unit=13"));
	OK(panel("unload"));
	SAME(cat("data.txt"), "ABCD\n");
}

TEST(input_read_backward_belongs_to_the_file_that_it_lies_in)
{
	use("univac1107", 1);
	load("#6 * #6 *", "");
	OK(control("space-file unit=1\nread unit=1\nread-backward unit=1"));
	EQUAL(room_find(&room, "univac1107")->channel.input_file, 1);
	OK(control("rewind unit=1\nread unit=1\n-read unit=1"));
	EQUAL(room_find(&room, "univac1107")->channel.input_file, 0);
}

TEST(a_machine_of_whole_words_refuses_bad_output_too)
{
	use("univac1240", 1);
	OK(panel("new x.tap"));
	HAS(refusal("data.bin", "\100", "write unit=1"), "too wide");
	SAME(value("./info", "records"), "0");
}

TEST(empty_text_is_no_output_and_no_mistake)
{
	OK(panel("new x.tap"));
	OK(put("data.txt", ""));
	GIVES("write unit=1", EINVAL, "4301");
}

TEST(six_bit_text_for_no_reel_is_in_the_machines_own_code)
{
	struct machine *machine = room_find(&room, "mts500");
	struct run run = { .shape = SHAPE_SIX_BIT };
	struct error error;

	OK(put("data.txt", "A0"));
	ck_assert(channel_output(machine, NULL, &run, &error));
	EQUAL(run.count, 2);
	ck_assert_mem_eq(run.chars, "\21\0", 2);
}

TEST(a_tab_in_text_becomes_blanks)
{
	OK(panel("new x.tap"));
	SAME(written("data.txt", "ABCDEF\tG", "write unit=1"), "414243444546202047");
}

TEST(text_is_filled_with_the_blank_of_its_code_or_else_with_zeros)
{
	static const char *const codes[][2] = { { "cdc", "55" },
						{ "xs3-1004", "00" },
						{ "@own.tsv", "00" } };

	save("own.tsv", "01 A\n", 5);
	use("univac1107", 1);
	for (size_t i = 0; i < COUNT(codes); i++) {
		const char *blank = codes[i][1];

		OK(panel(text("new %zu.tap code=%s lrecl=2", i, codes[i][0])));
		OK(put("data.txt", "A\nA"));
		OK(control("write unit=1"));
		SAME(cat("./files/1.oct") + 6, text("%s%s%s\n", blank, blank, blank));
	}
}

TEST(a_line_end_may_be_any_character_of_the_code)
{
	save("own.tsv", "0x00 U+000A\n0xC1 A\n", 19);
	OK(panel("new x.tap code=@own.tsv"));
	SAME(written("data.txt", "A\nA", "write unit=1"), "C100C1");
}

TEST(a_short_last_word_is_filled_with_zeros)
{
	use("univac1240", 1);
	OK(panel("new x.tap modulus=6"));
	OK(put("data.bin", "\1\2\3\4\5\6\7\10"));
	OK(control("write unit=1"));
	SAME(cat_hex("./records/1/1.bin"), "010203040506070800000000");
	/* Eight-bit text is a stream of bits there, and has no blank that would fit. */
	OK(panel("set code=ascii"));
	OK(put("data.txt", "ABC"));
	OK(control("write unit=1"));
	SAME(cat("./records/1/2.oct"), "202411030000\n");
}

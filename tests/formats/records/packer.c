/* A user's text or bytes into blocks. */
#include "formats/records/packer.h"

#include "tests/formats/records/rig.h"

static struct buffer blocks;
static unsigned blocks_left = 1000;

static bool collect(void *context, const uint8_t *chars, size_t count, struct error *error)
{
	(void)context;
	if (blocks_left == 0)
		return FAIL(error, ENOSPC, "the tape is full");
	blocks_left--;
	buffer_puts(&blocks, blocks.size ? " " : "");
	for (size_t i = 0; i < count; i++)
		buffer_append(&blocks,
			      (char[]){ "0123456789ABCDEF"[chars[i] / 16],
					"0123456789ABCDEF"[chars[i] % 16] },
			      2);
	return true;
}

static struct recipe sized(const char *code, const char *format, uint32_t lrecl, uint32_t blksize)
{
	struct recipe recipe = recipe_for(code, format);

	recipe.lrecl = lrecl;
	recipe.blksize = blksize;
	return recipe;
}

static struct recipe on_seven_tracks(struct recipe recipe)
{
	recipe.char_bits = 6;
	return recipe;
}

/* The blocks in hexadecimal, or the step that failed and why. Each | ends a write. */
static const char *through(struct packer packer, struct recipe recipe, const char *input)
{
	struct error error = { 0 };
	bool fed = true;

	packer.blocker = (struct blocker){ .recipe = &recipe, .emit = collect };
	buffer_clear(&blocks);
	for (size_t length = 0; fed && *input; input += length + (input[length] == '|')) {
		length = strcspn(input, "|");
		fed = packer_feed(&packer, (const uint8_t *)input, length, &error);
	}

	const bool closed = fed && packer_emit_rest(&packer, &error);

	packer_free(&packer);
	return closed ? text("%s", buffer_text(&blocks))
		      : text("%s: %s", fed ? "close" : "write", error.text);
}

static const char *from_text(struct recipe recipe, const char *input)
{
	return through((struct packer){ .text = true }, recipe, input);
}

static const char *from_bytes(struct recipe recipe, const char *input)
{
	return through((struct packer){ .text = false }, recipe, input);
}

TEST(bytes_fill_records_however_they_are_written)
{
	SAME(from_bytes(sized("ascii", "fb", 2, 4), "A|BCD|E\n|G"), "41424344 450A47");
	SAME(from_bytes(sized("ascii", "u", 3, 3), "AB|CDEF"), "414243 444546");
	SAME(from_bytes(sized("ascii", "d", 6, 11), "AB\xFF"), "30303036414230303035FF");
	SAME(from_bytes(sized("ascii", "stream", 0, 2), "ABC"), "4142 43");
	SAME(from_bytes(sized("ascii", "v", 8, 12), ""), "");
}

TEST(a_byte_too_wide_for_seven_tracks_is_named)
{
	const struct recipe recipe = on_seven_tracks(sized("gbcd", "u", 9, 9));

	SAME(from_bytes(recipe, "?\1"), "3F01");
	HAS(from_bytes(recipe, "@"), "write: byte 1 is 0x40");
	HAS(from_bytes(recipe, "12|34A"), "write: byte 5 is 0x41");
}

TEST(a_record_that_would_read_back_as_padding_is_refused)
{
	struct recipe recipe = sized("ascii", "fb", 2, 4);

	SAME(from_text(recipe, "^^\n"), "5E5E");
	recipe.ansi_padding = true;
	SAME(from_text(recipe, "^\nA^\n"), "5E20415E");
	HAS(from_text(recipe, "^^\n"), "write: a record of nothing but ^");
	HAS(from_bytes(recipe, "^^"), "write: a record of nothing but ^");
	HAS(from_bytes(recipe, "AB^"), "close: a record of nothing but ^");
	recipe.format = &u_format;
	SAME(from_text(recipe, "^^\n"), "5E5E");
}

TEST(a_bad_last_line_fails_the_write_and_not_only_the_close)
{
	HAS(from_text(sized("ascii", "f", 2, 2), "AB\nCDE"), "write: line 2: 3 characters");
	HAS(from_text(sized("ebcdic", "f", 2, 2), "A\n\n€"), "write: line 3: ");
	HAS(from_text(sized("ascii", "f", 2, 2), "\xFF\n"), "write: ");
}

TEST(an_undefined_record_is_filled_with_blanks_to_a_whole_word)
{
	const struct packer words = { .text = true, .word_frames = 3 };

	SAME(through(words, on_seven_tracks(sized("gbcd", "u", 7, 7)), "\nABC\nABCD\nABCDEFG\n"),
	     "101010 111213 111213141010 11121314151617");
	SAME(from_text(sized("ascii", "u", 9, 9), "\nA\n"), "20 41");
	SAME(from_text(sized("gbcd", "u", 9, 9), "A\nABC\nABCD\n"), "44 4524D0 4524D4");
}

TEST(packed_characters_fill_a_fixed_record_with_blanks_and_then_zeros)
{
	SAME(from_text(sized("gbcd", "f", 3, 3), "A\n"), "450410");
	SAME(from_text(sized("ascii9", "f", 9, 9), "AB\n"), "209084020100804020");
}

TEST(a_spanned_record_starts_in_a_block_only_if_some_of_it_fits)
{
	SAME(from_text(sized("ascii", "s", 99, 11), "A\nB\n"), "303030303641 303030303642");
	SAME(from_text(sized("ascii", "s", 99, 11), "A\n\n"), "3030303036413030303035");
	SAME(from_text(sized("ascii", "vs", 99, 14), "A\nB\n"),
	     "000900000005000041 000900000005000042");
}

TEST(a_segment_is_no_longer_than_four_digits_can_count)
{
	const char *block = from_text(sized("ascii", "s", 20000, 20000), text("%09995d\n", 7));

	SAME(text("%.10s", block), "3139393939");
	SAME(block + 2L * 9999, "333030303637");
}

TEST(a_block_over_32760_bytes_has_the_long_descriptor)
{
	const struct recipe recipe = sized("ascii", "vb", 32760, 40000);

	SAME(text("%.16s", from_text(recipe, text("%032752d\n", 0))), "7FF800007FF40000");
	SAME(text("%.16s", from_text(recipe, text("%032753d\n", 0))), "80007FF97FF50000");
}

TEST(a_block_that_cannot_be_written_fails_every_format)
{
	static const char *const formats[] = { "f", "fb", "u", "vb", "vbs", "d", "s", "stream" };

	blocks_left = 0;
	for (size_t i = 0; i < COUNT(formats); i++) {
		const struct recipe recipe = sized("ascii", formats[i], 6, 12);

		SAME(from_text(recipe, copies("AB\n", 9)), "write: the tape is full");
		SAME(from_bytes(recipe, copies("AB", 20)), "write: the tape is full");
		SAME(from_text(recipe, "A"), "close: the tape is full");
	}
}

TEST(a_code_may_have_its_blank_at_zero_or_have_none)
{
	struct recipe recipe = on_seven_tracks(sized("sixbit", "f", 2, 2));
	struct error error;

	SAME(from_text(recipe, "A\n"), "2100");
	save("letters", "01 A\n02 B\n", 10);
	recipe.code = code_find("@letters", &error);
	SAME(from_text(recipe, "AB\n"), "0102");
	HAS(from_text(recipe, "A\n"), "has no blank");
}

TEST(a_line_of_more_than_a_mebibyte_is_refused)
{
	HAS(from_text(sized("ascii", "stream", 0, 512), text("%01100000d", 0)), "write: ");
}

TEST(the_lines_of_a_stream_fill_each_block_before_the_next)
{
	SAME(from_text(sized("ascii", "stream", 0, 3), "A\nBCD\nE"), "410A42 43440A 450A");
}

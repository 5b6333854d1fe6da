/* Text into blocks, and blocks that do not parse. */
#include "formats/records/blocking.h"

#include "tests/support.h"

static const char *completed(const char *name, uint32_t lrecl, uint32_t blksize)
{
	struct recipe recipe = {
		.code = code_named("ascii"), .char_bits = 8, .lrecl = lrecl, .blksize = blksize
	};
	struct error error;

	ck_assert(recipe_take_name(&recipe, name));
	return recipe_complete(&recipe, 80, &error) ? text("%u/%u", recipe.lrecl, recipe.blksize)
						    : text("%s", error.text);
}

TEST(missing_sizes_are_filled_in_and_impossible_ones_refused)
{
	static const struct {
		const char *name;
		uint32_t lrecl, blksize;
		const char *outcome;
	} cases[] = {
		{ "fb", 0, 0, "80/800" },
		{ "fb", 0, 79, "79/79" },
		{ "fb", 0, 250, "80/240" },
		{ "fb", 10000, 0, "10000/30000" },
		{ "fb", 40000, 0, "40000/40000" },
		{ "fb", 0, 80, "80/80" },
		{ "fb", 3276, 0, "3276/32760" },
		{ "fb", 3277, 0, "3277/29493" },
		{ "f", 0, 0, "80/80" },
		{ "vb", 5, 0, "5/32760" },
		{ "vb", 96, 100, "96/100" },
		{ "d", 3000, 0, "3000/3000" },
		{ "d", 10000, 0, "from 5 to 9999" },
		{ "s", 0, 6, "67108864/6" },
		{ "stream", 0, 7, "7/7" },
		{ "f", 0, 100, "100/100" },
		{ "f", 7, 100, "7/7" },
		{ "fb", 7, 100, "not a multiple" },
		{ "vb", 0, 0, "32756/32760" },
		{ "vb", 0, 9, "5/9" },
		{ "vb", 0, 8, "no room for data" },
		{ "vb", 4, 0, "from 5 to 32760" },
		{ "vb", 32760, 0, "32760/32764" },
		{ "vb", 32761, 0, "from 5 to" },
		{ "vb", 97, 100, "does not fit" },
		{ "vbs", 500, 100, "500/100" },
		{ "vbs", 50000, 0, "50000/32760" },
		{ "d", 0, 0, "2048/2048" },
		{ "d", 0, 20000, "9999/20000" },
		{ "u", 0, 0, "32760/32760" },
		{ "u", 90, 80, "80/80" },
		{ "stream", 0, 0, "512/512" },
		{ "gcos", 0, 0, "read but not written" },
	};

	for (size_t i = 0; i < COUNT(cases); i++)
		HAS(completed(cases[i].name, cases[i].lrecl, cases[i].blksize), cases[i].outcome);
}

TEST(descriptors_cannot_be_written_in_six_bits_nor_a_stream_in_part_words)
{
	struct recipe recipe = { .format = &vb_format, .char_bits = 6 };
	struct error error;

	ck_assert(!recipe_complete(&recipe, 80, &error));
	HAS(error.text, "needs eight-bit characters");
	recipe = (struct recipe){ .format = &stream_format, .char_bits = 8, .blksize = 7 };
	ck_assert(recipe_complete(&recipe, 80, &error));
	recipe.code = code_named("ascii7");
	ck_assert(!recipe_complete(&recipe, 80, &error));
	recipe.blksize = 0;
	ck_assert(recipe_complete(&recipe, 80, &error));
	EQUAL(recipe.blksize, 510);
}

/* The blocks that some lines make, in hexadecimal. */
static const char *written(const char *settings, const char *lines)
{
	static unsigned reels;
	const char *blocks = "";

	OK(panel(text("new %u.tap code=ascii %s", reels++, settings)));
	if (put("./files/next.txt", lines))
		return cat("status");
	for (unsigned i = 1; exists(text("./records/1/%u.bin", i)); i++)
		blocks = text("%s%s%s", blocks, i > 1 ? " " : "",
			      cat_hex(text("./records/1/%u.bin", i)));
	return blocks;
}

TEST(each_format_fills_its_blocks_to_the_brim)
{
	SAME(written("recfm=fb lrecl=2 blksize=4", "A\nBC\nD"), "41204243 4420");
	SAME(written("recfm=u", "AB\n\n"), "4142 20");
	SAME(written("recfm=v", "A\n\n"), "000900000005000041 0008000000040000");
	SAME(written("recfm=vb blksize=14", "A\nB\nC\n"),
	     "000E000000050000410005000042 000900000005000043");
	SAME(written("recfm=vbs blksize=14", "A\nBCDEFGHI\n"),
	     "000E000000050000410005010042 000E0000000A0300434445464748 000900000005020049");
	SAME(written("recfm=d blksize=10", "A\nB\n\n"), "30303035413030303542 30303034");
	SAME(written("recfm=s blksize=6", "ABC\nD\n"),
	     "313030303641 323030303642 333030303643 303030303644");
	SAME(written("recfm=stream blksize=3", "A\tB\nC"), "410942 0A430A");
	HAS(written("recfm=vb lrecl=6", "AB\nABC\n"),
	    "line 2: 3 characters are too long for a record of 2");
}

TEST(pdp10_text_is_written_in_whole_words)
{
	SAME(written("code=ascii7 recfm=stream", "ABCDE\n"), "830A1C480A1A28000000");
	SAME(written("code=ascii7 recfm=stream packing=ansi-ascii blksize=5", "ABC\nD\n"),
	     "4142430D0A 440D0A0000");
	SAME(cat("./files/1.txt"), "ABC\nD\n");
	SAME(written("code=ascii7 recfm=u packing=ansi-ascii", "AB\n\n"), "4142000000 2000000000");
	SAME(written("code=ascii7 recfm=f lrecl=7 packing=ansi-ascii", "AB\n"), "41422020200000");
	HAS(written("code=ascii7 recfm=stream blksize=512", "A\n"), "a multiple of 5");
}

TEST(a_descriptor_that_does_not_fit_is_a_fault_and_loses_nothing)
{
	static const char *const blocks[][3] = {
		{ "vb", "x000900", "000900" },
		{ "vb", "x000A000000050000C1", "000A000000050000C1" },
		{ "vb", "x0009000100050000C1", "0009000100050000C1" },
		{ "vb", "x0009000000060000C1", "00060000C1" },
		{ "vb", "x0009000000030000C1", "00030000C1" },
		{ "vb", "x0009000000050400C1", "00050400C1" },
		{ "vb", "x0009000000050001C1", "00050001C1" },
		{ "vb", "x000B000000050000C10002", "0002" },
		{ "vb", "x0009000000050000C100000000000000000000",
		  "0009000000050000C100000000000000000000" },
		{ "d", "'0003A", "3030303341" },
		{ "d", "'0006A", "3030303641" },
		{ "d", "'005", "303035" },
		{ "d", "x0000", "0000" },
		{ "s", "'40006A", "343030303641" },
	};
	struct segment segment;

	for (size_t i = 0; i < COUNT(blocks); i++) {
		struct buffer block = { 0 };
		const struct recipe recipe = { .format = record_format_named(blocks[i][0]),
					       .char_bits = 8 };
		struct deblocker deblocker = { .recipe = &recipe };
		const char *kept = "";

		load(blocks[i][1], "tracks=9");
		OK(try_read("./files/1.bin", &block));
		deblocker_start(&deblocker, block.data, block.size);
		while (recipe.format->next(&deblocker, &segment))
			for (size_t at = 0; segment.fault && at < segment.length; at++)
				kept = text("%s%02X", kept, segment.chars[at]);
		SAME(kept, blocks[i][2]);
		buffer_free(&block);
	}
	load("x0009000000050000C1000000000000000000 x00040000 *", "recfm=vb code=ebcdic");
	SAME(cat("./files/1.txt"), "A\n");
}

TEST(descriptors_show_which_variable_format_it_is)
{
	static const char *const files[][2] = {
		{ "x0009000000050000C1", "v" },
		{ "x000E000000050000C100050000C2", "vb" },
		{ "x0009000000050100C1 x0009000000050200C1", "vs" },
		{ "x000E000000050000C100050100C2 x0009000000050200C1", "vbs" },
		{ "'0005A0005B", "d" },
		{ "'10006A '30006B", "s" },
		{ "x00040000", "f" },
		{ "x0009000000050000C1 xC1C2", "u" },
	};

	for (size_t i = 0; i < COUNT(files); i++) {
		load(files[i][0], "tracks=9");
		HAS(cat("./index"), text("\tguess\t%s\t", files[i][1]));
	}
}

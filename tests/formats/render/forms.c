/* Carriage control, descriptors, and starting again from any bookmark. */
#include "formats/render/render.h"
#include "tests/support.h"

TEST(asa_control_moves_the_paper_before_its_line)
{
	load("'1HEAD '_one '+___ '0two '-three '1page '_ '9foot 'Xylem *", "carriage=asa recfm=u");
	SAME(cat("./files/1.txt"), "\fHEAD\none\r\n\ntwo\n\n\nthree\n\fpage\n\nfoot\nXylem\n");
	HAS(cat("./files/1.jsonl"), "\"text\":\"1HEAD\"");
	load("x20410D0A2B x5F0D0A30420A0A2043 *", "carriage=asa recfm=stream");
	SAME(cat("./files/1.txt"), "A\r_\n\nB\n\nC\n");
}

TEST(machine_control_moves_the_paper_after_its_line)
{
	load("x8B x09C1 x01C2 x11C3 x19C4 x0B x13 x1B x03 x89C5 x91C6 xE1C7 x21C8 x81 xE9 x0D "
	     "x40C1 *",
	     "carriage=machine recfm=u code=ebcdic");
	SAME(cat("./files/1.txt"), "\fA\nB\rC\n\nD\n\n\n\n\n\n\n\n\nE\n\fF\nG\n�H\na\nZ\n␍\n A\n");
}

TEST(the_label_or_the_recfm_says_which_control_there_is)
{
	OK(panel("new print.tap labels=ibm recfm=FBA lrecl=10"));
	SAME(value("./panel", "recfm"), "fba");
	OK(put("./datasets/REPORT.txt", "1TITLE\n0LINE\n"));
	OK(panel("set recfm=vbm lrecl=auto"));
	OK(put("./datasets/LIST.txt", "iTITLE\n"));
	OK(panel("load print.tap"));
	SAME(value("./datasets/1-REPORT.info", "recfm"), "FBA");
	SAME(value("./datasets/2-LIST.info", "recfm"), "VBM");
	SAME(cat("./datasets/1-REPORT.txt"), "1TITLE\n0LINE\n");
	OK(panel("set carriage=label"));
	SAME(cat("./datasets/1-REPORT.txt"), "\fTITLE\n\nLINE\n");
	SAME(cat("./datasets/2-LIST.txt"), "TITLE\n\f");
	load("'0A *", "carriage=label");
	SAME(cat("./files/1.txt"), "0A\n");
	OK(panel("set recfm=fbsa"));
	SAME(cat("./files/1.txt"), "\nA\n");
	OK(panel("set recfm=auto"));
	SAME(cat("./files/1.txt"), "0A\n");
	EQUAL(panel("set recfm=streama"), EINVAL);
	EQUAL(panel("set recfm=us"), EINVAL);
}

TEST(descriptors_keep_variable_records_apart)
{
	OK(panel("new v.tap labels=ansi recfm=s descriptors=yes"));
	OK(put("./datasets/SHORT.txt", "AB\n\nC\n"));
	SAME(cat_hex("./datasets/1-SHORT.bin"), "000600004142000400000005000043");
	OK(put("./datasets/LONG.txt", text("%032757d\n", 0)));

	const char *segments = cat_hex("./datasets/2-LONG.bin");

	SAME(text("%.10s %s", segments, segments + (size_t)2 * 32760), "7FF8010030 0005020030");
	OK(panel("set recfm=f lrecl=2"));
	OK(put("./datasets/FIXED.txt", "AB\n"));
	SAME(cat("./datasets/3-FIXED.bin"), "AB");
}

TEST(json_escapes_what_it_must)
{
	load("x225C1F20FFFE0A x09FBFF0A *", "recfm=stream code=ascii");
	SAME(cat("./files/1.jsonl"), "{\"record\":1,\"block\":1,\"length\":7,\"ok\":true,\"text\":"
				     "\"\\\"\\\\␟ ��\",\"base64\":\"IlwfIP/+Cg==\"}\n"
				     "{\"record\":2,\"block\":2,\"length\":4,\"ok\":true,\"text\":"
				     "\"\\u0009��\",\"base64\":\"Cfv/Cg==\"}\n");
	load("!'ABCDE 'ABCDEFGHIJKL *", "on_error=continue");
	HAS(cat("./files/1.jsonl"),
	    "\"length\":5,\"ok\":false,\"text\":\"ABCDE\",\"base64\":\"QUJDREU=\"");
	HAS(cat("./files/1.jsonl"), "\"length\":12,\"ok\":true");
}

TEST(a_spanned_record_is_as_bad_as_its_worst_segment)
{
	load("x0009000000050000C1 x0009000000050100C2 !x0009000000050300C3 x0009000000050200C4 "
	     "x0009000000050100C5 x0009000000050000C6 x0009000000050200C7 *",
	     "code=ebcdic");

	struct buffer content = { 0 };

	EQUAL(try_read("./files/1.txt", &content), EIO);
	SAME(buffer_text(&content), "A\n");
	buffer_free(&content);
	OK(panel("set on_error=continue"));

	static const char *const objects[] = {
		"1,\"block\":1,\"length\":1,\"ok\":true",
		"2,\"block\":2,\"length\":3,\"ok\":false",
		"3,\"block\":5,\"length\":1,\"ok\":false",
		"4,\"block\":6,\"length\":1,\"ok\":true",
		"5,\"block\":7,\"length\":1,\"ok\":false",
	};

	for (size_t i = 0; i < COUNT(objects); i++)
		HAS(cat("./files/1.jsonl"), objects[i]);
	HAS(cat("./errors"), "lacks its last segment");
}

enum { BLOCKS = 30 };

static void render_rest(struct renderer *renderer, struct buffer *blocks, size_t from,
			struct bookmark *marks)
{
	for (size_t i = from; i < BLOCKS; i++) {
		render_block(renderer,
			     &(struct block){ blocks[i].data, blocks[i].size, .index = i });
		if (marks)
			marks[i] = renderer->start;
	}
	render_end(renderer);
}

static void check_bookmarks(const struct presentation *presentation, struct buffer *blocks)
{
	struct renderer whole = { 0 };
	struct renderer measured = { .measuring = true };
	struct renderer part = { 0 };
	struct bookmark marks[BLOCKS];

	render_from(&whole, presentation, &(struct bookmark){ 0 });
	render_rest(&whole, blocks, 0, NULL);
	render_from(&measured, presentation, &(struct bookmark){ 0 });
	render_rest(&measured, blocks, 0, marks);
	EQUAL(measured.offset, whole.out.size);
	for (size_t i = 0; i < BLOCKS; i++) {
		render_from(&part, presentation, &marks[i]);
		render_rest(&part, blocks, marks[i].block, NULL);
		SAME(buffer_text(&part.out), buffer_text(&whole.out) + marks[i].offset);
	}
	renderer_free(&whole);
	renderer_free(&measured);
	renderer_free(&part);
}

TEST(rendering_from_any_bookmark_gives_the_same_bytes)
{
	static const struct record_format *const formats[] = { &stream_format, &fb_format };
	static const enum form forms[] = { FORM_TXT, FORM_JSONL, FORM_OCT };
	struct buffer blocks[BLOCKS] = { 0 };

	for (size_t i = 0; i < BLOCKS; i++)
		for (unsigned left = 5 * roll(4); left > 0; left--)
			buffer_fill(&blocks[i], (uint8_t) "  +01\r\r\n\nAB\t"[roll(12)], 1);
	for (size_t i = 0; i < (size_t)2 * 2 * 3 * 3; i++) {
		const struct presentation presentation = {
			.form = forms[i % 3],
			.recipe = { .code = code_named(i / 3 % 2 ? "ascii" : "ascii7"),
				    .format = formats[i / 6 % 2],
				    .packing = PACKING_ANSI_ASCII,
				    .char_bits = 8,
				    .lrecl = 5 },
			.shape = { 8, 8, 36 },
			.carriage = i / 12 ? CARRIAGE_LABEL + i / 12 : CARRIAGE_KEEP,
		};

		check_bookmarks(&presentation, blocks);
	}
	for (size_t i = 0; i < BLOCKS; i++)
		buffer_free(&blocks[i]);
}

TEST(json_of_a_whole_block_counts_its_records_and_escapes_their_text)
{
	enum { RECORDS = 1002 };
	static const char *const kinds[][3] = { { "A   ", "A", "QSAgIA==" },
						{ "\"\\B ", "\\\"\\\\B", "IlxCIA==" },
						{ "    ", "", "ICAgIA==" } };
	const struct presentation presentation = {
		.form = FORM_JSONL,
		.recipe = { .code = code_named("ascii"),
			    .format = &fb_format,
			    .char_bits = 8,
			    .lrecl = 4 },
		.trim = true,
	};

	for (size_t step = 1; step <= 3; step += 2) {
		struct buffer block = { 0 }, expected = { 0 };

		for (size_t i = 0; i < RECORDS; i++) {
			const char *const *kind = kinds[i * step % 3];

			buffer_puts(&block, kind[0]);
			buffer_printf(&expected,
				      "{\"record\":%zu,\"block\":1,\"length\":4,\"ok\":true,"
				      "\"text\":\"%s\",\"base64\":\"%s\"}\n",
				      i + 1, kind[1], kind[2]);
		}
		for (int measuring = 0; measuring < 2; measuring++) {
			struct renderer renderer = { .measuring = measuring };

			render_from(&renderer, &presentation, &(struct bookmark){ 0 });
			render_block(&renderer, &(struct block){ block.data, .count = block.size });
			EQUAL(renderer.offset, expected.size);
			SAME(buffer_text(&renderer.out), measuring ? "" : buffer_text(&expected));
			renderer_free(&renderer);
		}
		buffer_free(&block);
		buffer_free(&expected);
	}
}

TEST(only_lines_that_stand_alone_are_measured_in_pieces)
{
	struct presentation presentation = { .form = FORM_TXT, .recipe.format = &fb_format };

	ck_assert(presentation_is_piecewise(&presentation));
	presentation.carriage = CARRIAGE_ASA;
	ck_assert(!presentation_is_piecewise(&presentation));
	ck_assert(!presentation_is_piecewise(
		&(struct presentation){ .form = FORM_JSONL, .recipe.format = &fb_format }));
	ck_assert(!presentation_is_piecewise(
		&(struct presentation){ .form = FORM_TXT, .recipe.format = &vb_format }));
	ck_assert(!presentation_is_piecewise(
		&(struct presentation){ .form = FORM_TXT, .recipe.format = &stream_format }));
}

/* Which bytes of the output a bad block spoils, and what a renderer says of its own state. */
#include "formats/render/render.h"

#include "tests/support.h"

static struct renderer renderer;
static struct presentation presentation;
static size_t blocks_given;

static void start(enum form form, const struct record_format *format)
{
	presentation = (struct presentation){
		.form = form,
		.recipe = { .code = code_named("ascii"), .format = format, .char_bits = 8 },
	};
	blocks_given = 0;
	render_from(&renderer, &presentation, &(struct bookmark){ 0 });
}

static void give(const char *chars, bool bad)
{
	struct buffer block = { 0 };

	buffer_puts(&block, chars);
	render_block(&renderer, &(struct block){ block.data, block.size, .index = blocks_given++,
						 .bad = bad });
	buffer_free(&block);
}

/* The output, with each byte that a bad block had a part in as '#'. */
static const char *finish(void)
{
	render_end(&renderer);

	char *shown = text("%s", buffer_text(&renderer.out));

	for (size_t i = 0; i < renderer.bad_count; i++)
		memset(shown + renderer.bad[i].from, '#',
		       renderer.bad[i].to - renderer.bad[i].from);
	renderer_free(&renderer);
	return shown;
}

TEST(a_bad_block_spoils_its_own_lines_and_no_others)
{
	start(FORM_TXT, &u_format);
	give("one", false);
	give("two", true);
	give("three", false);
	SAME(finish(), "one\n####three\n");
}

TEST(a_bad_block_with_no_output_spoils_the_next_byte)
{
	start(FORM_BIN, &u_format);
	give("one", false);
	give("", true);
	give("two", false);
	SAME(finish(), "one#wo");
}

TEST(a_line_is_spoilt_whole_by_any_bad_block_that_it_crosses)
{
	static const char *const blocks[] = { "a\nb", "c", "", "d\ne", "f\ng\n" };
	static const char *const spoilt[] = { "######ef\ng\n", "a\n####ef\ng\n", "a\n####ef\ng\n",
					      "a\n#######g\n", "a\nbcd\n#####" };

	for (size_t bad = 0; bad < COUNT(blocks); bad++) {
		start(FORM_TXT, &stream_format);
		for (size_t i = 0; i < COUNT(blocks); i++)
			give(blocks[i], i == bad);
		SAME(finish(), spoilt[bad]);
	}
}

TEST(starting_again_forgets_an_open_line_and_what_was_bad)
{
	start(FORM_TXT, &stream_format);
	give("one\ntw", true);
	start(FORM_TXT, &stream_format);
	give("three\n", false);
	SAME(finish(), "three\n");
}

TEST(the_block_that_names_a_file_is_data_but_no_line)
{
	static const struct {
		enum form form;
		const char *output;
	} forms[] = {
		{ FORM_TXT, "text\n" },
		{ FORM_DATA, "Ntext" },
		{ FORM_JSONL, "{\"record\":1,\"block\":1,\"length\":1,\"ok\":true,\"text\":\"N\","
			      "\"base64\":\"Tg==\"}\n"
			      "{\"record\":2,\"block\":2,\"length\":4,\"ok\":true,\"text\":"
			      "\"text\",\"base64\":\"dGV4dA==\"}\n" },
	};

	for (size_t i = 0; i < COUNT(forms); i++) {
		start(forms[i].form, &u_format);
		presentation.recipe.header = 1;
		give("N", false);
		give("text", false);
		SAME(finish(), forms[i].output);
	}
}

TEST(a_stream_loses_its_padding_and_may_end_its_lines_with_returns)
{
	load("x410D0D420D0000 *", "code=ascii recfm=stream");
	SAME(cat("./files/1.txt"), "A\n\nB\n");
	HAS(cat("./files/1.jsonl"), "\"length\":1,\"ok\":true,\"text\":\"\",");
	load("x410D0A0D0A0A0000 *", "code=ascii recfm=stream");
	SAME(cat("./files/1.txt"), "A\r\n\r\n\n");
	HAS(cat("./files/1.jsonl"), "\"length\":2,\"ok\":true,\"text\":\"\",\"base64\":\"DQo=\"");
	HAS(cat("./files/1.jsonl"), "\"length\":1,\"ok\":true,\"text\":\"\",\"base64\":\"Cg==\"");
}

TEST(memory_that_ran_out_in_any_buffer_fails_the_rendering)
{
	struct buffer *const buffers[] = {
		&renderer.out,	   &renderer.joined, &renderer.regrouped,	 &renderer.text,
		&renderer.printed, &renderer.fields, &renderer.deblocker.scratch
	};

	for (size_t i = 0; i < COUNT(buffers); i++) {
		ck_assert(!render_failed(&renderer));
		buffer_reserve(buffers[i], SIZE_MAX);
		ck_assert(render_failed(&renderer));
		renderer_free(&renderer);
	}
}

TEST(blanks_stay_at_the_end_of_a_stream_and_wherever_trimming_is_off)
{
	start(FORM_TXT, &stream_format);
	presentation.trim = true;
	give("é  ", false);
	SAME(finish(), "é  ");
	start(FORM_TXT, &u_format);
	give("é  ", false);
	SAME(finish(), "é  \n");
}

TEST(a_print_file_ends_with_one_line_feed)
{
	start(FORM_TXT, &u_format);
	presentation.carriage = CARRIAGE_ASA;
	give(" A", false);
	render_end(&renderer);
	EQUAL(renderer.offset, 2);
	SAME(finish(), "A\n");
}

TEST(plain_and_accented_records_may_share_a_block)
{
	start(FORM_TXT, &fb_format);
	presentation.recipe.lrecl = 2;
	give("abécd", false);
	SAME(finish(), "ab\né\ncd\n");
}

TEST(only_even_parity_blocks_are_read_in_the_even_code)
{
	static const uint8_t chars[BUFFER_SLACK + 1] = { 0x61 };

	start(FORM_TXT, &u_format);
	presentation.recipe.even_code = code_named("ebcdic");
	render_block(&renderer, &(struct block){ chars, 1, .index = 0 });
	render_block(&renderer, &(struct block){ chars, 1, .index = 1, .even = true });
	SAME(finish(), "a\n/\n");
}

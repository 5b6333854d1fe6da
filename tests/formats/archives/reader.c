#include <limits.h>

#include "tests/formats/archives/scripted.h"

TEST(a_long_text_reads_the_same_from_every_waymark)
{
	struct buffer expected = { 0 };

	for (unsigned line = 0; draft.size < 200000; line++) {
		buffer_printf(&draft, "%0*u\r\n", (int)roll(70), line);
		buffer_append(&expected, draft.data + expected.size + line,
			      draft.size - 2 - expected.size - line);
		buffer_puts(&expected, "\n");
	}
	ck_assert(strcmp(as_text("", 0, 777), buffer_text(&expected)) == 0);
	ck_assert(member_at("x")->waymarks);
	buffer_free(&expected);
}
END_TEST

TEST(a_bad_block_stops_a_reader_even_if_it_gives_no_text)
{
	buffer_puts(&draft, "good\n");
	end_block();
	buffer_fill(&draft, 0, 9);
	end_bad_block();
	SAME(AS_TEXT("more\n", 80), "good\n<EIO>");
	SAME(text("%.13s", bytes_of("x", GUISE_READY)->data), "good\n�more\n");
	ck_assert(!member_at("x")->doubted);
	buffer_puts(&draft, "bad");
	end_bad_block();
	AS_TEXT("more\n", 80);
	ck_assert(member_at("x")->doubted);
}
END_TEST

static struct member *member_x(void)
{
	return saveset_member(shelved(), tree_find(&shelved()->tree, 0, "x"));
}

static const char *read_through(enum guise guise)
{
	const struct buffer *got = bytes_of("x", guise);
	char *shown = text("%*s", (int)got->size, "");

	for (size_t i = 0; i < got->size; i++)
		shown[i] = (char)(got->data[i] ? got->data[i] : '~');
	return shown;
}

TEST(what_is_lost_stops_a_reader_or_else_is_zeros_and_in_text_one_character)
{
	form.code = code_named("ascii");
	buffer_puts(&draft, "ABCD");
	list_runs("0+2 hole+2 2+1 lost+3 3+3", 80);
	SAME(ready("x"), "ABC<EIO>");
	SAME(original("x"), "4142000043<EIO>");
	SAME(read_through(GUISE_READY), "ABC�D�");
	SAME(read_through(GUISE_ORIGINAL), "AB~~C~~~D~~");
	SAME(member_fault(member_x()), "is damaged or incomplete");
}
END_TEST

/* A drive that may go wrong at one block. */
static struct {
	enum { SOUND, FLAGGED, SHORT, LONG, GARBLED, BROKEN } fault;
	size_t entry;
	unsigned reads;
	struct fetcher fetcher;
	struct buffer block;
} drive;

static bool deliver(void *context, size_t part, size_t entry, struct delivery *delivery,
		    struct error *error)
{
	const struct image *image = shelved()->track.parts[part].image;
	const unsigned fault = entry == drive.entry ? drive.fault : SOUND;

	(void)context;
	drive.reads++;
	buffer_clear(&drive.block);
	buffer_append(&drive.block, fetch_chars(&drive.fetcher, image, entry, error),
		      entry_length(image, entry));
	buffer_fill(&drive.block, '?', fault == LONG);
	drive.block.size -= fault == SHORT;
	if (fault == GARBLED)
		memset(drive.block.data, 0, drive.block.size);
	*delivery = (struct delivery){ .chars = drive.block.data,
				       .count = drive.block.size,
				       .bad = fault == FLAGGED || fault == GARBLED };
	if (delivery->bad)
		error_set(error, EIO, "parity error");
	return fault != BROKEN || FAIL(error, ENXIO, "not ready");
}

static struct member_reader reader;

static void open_x(enum guise guise)
{
	struct error error;

	reader_close(&reader);
	ck_assert(member_measure(shelved(), member_x(), guise, NULL, &error));
	reader_open(&reader, shelved(), member_x(), guise, (struct supply){ .get = deliver });
	fetcher_free(&drive.fetcher);
	drive.fetcher = (struct fetcher){ 0 };
	drive.reads = 0;
}

/* With ~ for NUL, and then the reason if it fails. */
static const char *read_at(uint64_t offset, size_t size, bool tolerant)
{
	struct buffer out = { 0 };
	struct error error;
	const bool ok = reader_read(&reader, offset, size, tolerant, &out, &error);

	for (size_t i = 0; i < out.size; i++)
		out.data[i] = out.data[i] ? out.data[i] : '~';

	const char *got = text(ok ? "%s" : "%s<%s>", buffer_text(&out), ok ? "" : error.text);

	buffer_free(&out);
	return got;
}

TEST(a_misread_block_fails_that_read_and_is_tried_afresh_by_the_next)
{
	static const char *const cases[][2][2] = {
		/* In originals/ and in contents/: strictly, and tolerantly. */
		[SOUND] = { { "ABCDEF", "ABCDEF" }, { "ABCDEF", "ABCDEF" } },
		[FLAGGED] = { { "AB<parity error>", "ABCDEF" }, { "AB<parity error>", "ABCDEF" } },
		[SHORT] = { { "AB<the control delivered a short block>", "ABC~EF" },
			    { "AB<the control delivered a short block>", "ABCEF~" } },
		[LONG] = { { "ABCDEF", "ABCDEF" }, { "ABCDEF", "ABCDEF" } },
		[BROKEN] = { { "AB<not ready>", "AB<not ready>" },
			     { "AB<not ready>", "AB<not ready>" } },
		[GARBLED] = { { "AB<parity error>", "AB~~EF" }, { "AB<parity error>", "ABEF~~" } },
	};

	AS_TEXT("ABCDEF", 2);
	drive.entry = 1;
	for (unsigned fault = SOUND; fault <= BROKEN; fault++) {
		for (enum guise guise = GUISE_ORIGINAL; guise < GUISES; guise++) {
			open_x(guise);
			drive.fault = fault;
			SAME(read_at(0, 99, true), cases[fault][guise][1]);
			open_x(guise);
			SAME(read_at(0, 99, false), cases[fault][guise][0]);
			drive.fault = SOUND;
			SAME(read_at(2, 99, false), "CDEF");
		}
	}
}
END_TEST

TEST(a_misread_block_never_shifts_the_text_that_follows_it)
{
	AS_TEXT("ABCDEFGH", 2);
	drive.entry = 1;
	drive.fault = FLAGGED;
	open_x(GUISE_READY);
	SAME(read_at(4, 2, false), "EF");
	drive.fault = GARBLED;
	open_x(GUISE_READY);
	SAME(read_at(4, 2, false), "<parity error>");
	drive.fault = SHORT;
	open_x(GUISE_READY);
	SAME(read_at(4, 2, false), "<the control delivered a short block>");
}
END_TEST

/* Blocks of three bytes, of which the second is bad. */
static void damaged_tape(const char *bytes, size_t size)
{
	buffer_append(&draft, bytes, 3);
	end_block();
	buffer_append(&draft, bytes + 3, 3);
	end_bad_block();
	as_text(bytes + 6, size - 6, 3);
}

TEST(the_lines_after_damage_can_be_read_if_their_place_is_sure)
{
	form = (struct member_form){ .framing = &fixed_framing, .lrecl = 2 };
	damaged_tape("AABBCCDDEE", 10);
	open_x(GUISE_READY);
	SAME(read_at(0, 99, false), "AA\n<part of the member is damaged on the tape>");
	SAME(read_at(8, 99, false), "<part of the member is damaged on the tape>");
	SAME(read_at(9, 99, false), "DD\nEE\n");
	form.framing = &halfword_framing;
	damaged_tape("\0\1A\0\1B\0\1C", 9);
	open_x(GUISE_READY);
	SAME(read_at(0, 99, true), "A\nB\nC\n");
	HAS(read_at(4, 99, false), "<");
	SAME(read_at(0, 2, false), "A\n");
}
END_TEST

TEST(fixed_records_fall_into_step_again_after_a_loss)
{
	form = (struct member_form){ .code = code_named("ascii"),
				     .framing = &fixed_framing,
				     .lrecl = 3 };
	buffer_puts(&draft, "AAABBCDDD");
	list_runs("0+5 lost+3 5+4", 80);
	open_x(GUISE_READY);
	SAME(read_at(0, 99, true), "AAA\nBB\n�C\nDDD\n");
	SAME(read_at(0, 99, false), "AAA\n<part of the member is missing from the tape>");
	SAME(read_at(10, 99, false), "C\nDDD\n");
}
END_TEST

TEST(after_a_loss_no_binary_record_or_word_is_in_its_place)
{
	form.framing = &halfword_framing;
	draft_hex("000141 000142");
	list_runs("0+3 lost+3 3+3", 80);
	SAME(read_through(GUISE_ORIGINAL), "A~B");
	open_x(GUISE_ORIGINAL);
	HAS(read_at(2, 1, false), "<");
	form = (struct member_form){ .unit = UNIT_NINE_BITS };
	buffer_fill(&draft, 1, 20);
	list_runs("0+10 lost+5 10+10", 80);
	open_x(GUISE_ORIGINAL);
	HAS(read_at(12, 1, false), "<");
}
END_TEST

TEST(noise_in_a_bad_block_does_not_make_text_binary)
{
	damaged_tape("ABC\1\2\4DEF", 9);
	SAME(read_through(GUISE_READY), "ABC␁␂␄DEF");
	damaged_tape("A\1CABCDEF", 9);
	ck_assert(!member_x()->is_text);
}
END_TEST

TEST(a_file_that_is_mostly_holes_is_no_text)
{
	form.code = code_named("ascii");
	for (unsigned sparse = 0; sparse < 2; sparse++) {
		buffer_fill(&draft, 'A', 1000);
		list_runs(sparse ? "0+1000 hole+100000" : "0+1000 hole+1000", 1000);
		EQUAL(bytes_of("x", GUISE_READY)->size, sparse ? 101000 : 1000);
	}
}
END_TEST

/* Lines of ten bytes, each with its number, in blocks of 4000. */
static void numbered_lines(unsigned count, const char *format)
{
	for (unsigned line = 0; line < count; line++)
		buffer_printf(&draft, format, line);
	form.code = code_named("ascii");
	list_runs(NULL, 4000);
}

TEST(reading_on_takes_each_block_once_and_a_seek_takes_few)
{
	numbered_lines(40000, "%08u\r\n");
	open_x(GUISE_READY);
	for (unsigned line = 0; line < 40000; line += 200) {
		SAME(read_at((uint64_t)9 * line, 1, false), "0");
		SAME(read_at((uint64_t)9 * line, 9, false), text("%08u\n", line));
	}
	EQUAL(drive.reads, 100);
	for (unsigned line = 39999; line > 3000; line -= 3000) {
		open_x(GUISE_READY);
		SAME(read_at((uint64_t)9 * line, 9, false), text("%08u\n", line));
		ck_assert_uint_le(drive.reads, 10);
	}
	drive.reads = 0;
	SAME(read_at(360000, 9, false), "");
	SAME(read_at(999999, 9, false), "");
	EQUAL(drive.reads, 0);
}
END_TEST

TEST(a_long_text_keeps_few_waymarks)
{
	numbered_lines(40000, "%08u\r\n");
	open_x(GUISE_READY);
	ck_assert_uint_le(member_x()->waymarks[GUISE_READY].count, 400000 / 32768);
}
END_TEST

TEST(no_read_starts_within_a_spanned_record)
{
	for (unsigned segment = 0; segment < 100; segment++) {
		draft_hex(segment % 25 == 0    ? "03ec 0100"
			  : segment % 25 == 24 ? "03ec 0200"
					       : "03ec 0300");
		buffer_fill(&draft, (uint8_t)('0' + segment / 2), 1000);
	}
	form.framing = &descriptor_framing;
	list_runs(NULL, 1004);
	open_x(GUISE_ORIGINAL);
	for (unsigned segment = 100; segment-- > 0;)
		EQUAL(*read_at((uint64_t)1000 * segment, 1, false), '0' + segment / 2);
}
END_TEST

/* The blocks that a call looks at. */
static unsigned cost_of_judging(void)
{
	struct patience patience = { .allowed = UINT_MAX };
	const struct pause pause = pause_with(&patience);
	struct error error;

	ck_assert(member_judge(shelved(), member_x(), &pause, &error));
	return patience.taken;
}

TEST(a_member_is_measured_once_and_binary_data_is_soon_given_up)
{
	numbered_lines(4000, "%08u\r\n");
	EQUAL(cost_of_judging(), 10);
	EQUAL(cost_of_judging(), 0);
	numbered_lines(4000, "%08u\1\1");
	EQUAL(cost_of_judging(), 1);
	EQUAL(cost_of_judging(), 0);
	EQUAL(member_x()->sizes[GUISE_READY], 40000);
	/* A stretch of control codes for a printer, say, before the text. */
	buffer_fill(&draft, 1, 200);
	end_block();
	numbered_lines(4000, "%08u\r\n");
	cost_of_judging();
	ck_assert(member_x()->is_text);
}
END_TEST

TEST(a_file_from_unix_is_judged_by_its_start_and_never_converted)
{
	form.verbatim = true;
	numbered_lines(4000, "%08u\r\n");
	open_x(GUISE_READY);
	ck_assert(!member_x()->is_text);
	EQUAL(cost_of_judging(), 2);
	EQUAL(cost_of_judging(), 0);
	ck_assert(member_x()->is_text);
	open_x(GUISE_READY);
	SAME(read_at(39990, 99, false), "00003999\r\n");
	numbered_lines(4, "%08u\1\1");
	EQUAL(cost_of_judging(), 1);
	ck_assert(!member_x()->is_text);
	EQUAL(member_x()->sizes[GUISE_READY], 40);
}
END_TEST

TEST(measuring_that_is_interrupted_keeps_nothing)
{
	static const struct member_form forms[] = { { 0 },
						    { .verbatim = true },
						    { .framing = &halfword_framing } };

	for (size_t i = 0; i < COUNT(forms); i++) {
		struct patience patience = { .allowed = 1 };
		const struct pause pause = pause_with(&patience);
		struct error error;

		form = forms[i];
		form.code = form.framing ? NULL : code_named("ascii");
		draft_hex("0002 4142");
		list_runs(NULL, 2);
		ck_assert(!member_judge(shelved(), member_x(), &pause, &error));
		EQUAL(error.code, EINTR);
		ck_assert(!member_x()->measured[GUISE_READY]);
		SAME(original("x"), form.framing ? "4142" : "00024142");
	}
}
END_TEST

TEST(an_empty_member_is_text)
{
	form.code = code_named("ascii");
	draft_hex("41");
	list_runs("", 1);
	EQUAL(cost_of_judging(), 0);
	ck_assert(member_x()->is_text && !member_fault(member_x()));
}
END_TEST

static void with_leftover(struct listing *listing)
{
	add_file(listing, "x", "0+2");
	listing_leftover(listing, 2, 2);
}

TEST(the_leftovers_of_a_swapped_archive_are_as_on_the_tape)
{
	draft_hex("41424344");
	list_with(with_leftover, 4);
	((struct saveset *)shelved())->track.lens = LENS_SWAPPED;
	SAME(original("x"), "4241");
	SAME(leftover(), "4344");
}
END_TEST

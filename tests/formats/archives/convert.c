#include "tests/formats/archives/scripted.h"

TEST(text_is_the_same_wherever_the_blocks_end)
{
	for (size_t size = 1; size < 6; size++)
		SAME(AS_TEXT("a \r\0\n\0\0b\rc\r\r\n\t\f\x1b caf\xc3\xa9 \xe2\x82\xac\r", size),
		     "a \nb\rc\n\t\f␛ café €\r");
}
END_TEST

TEST(eight_bit_letters_are_kept_and_a_line_end_in_an_ibm_record_is_shown)
{
	SAME(AS_TEXT("Gr\xfc\xdf Gott\r\n", 3), "Grüß Gott\n");
	form = (struct member_form){ .code = code_named("ebcdic"),
				     .framing = &fixed_framing,
				     .lrecl = 80 };
	draft_text("ebcdic", text("%040d\n1", 0), 80);
	list_runs(NULL, 80);
	SAME(ready("x"), text("%040d␊1\n", 0));
}
END_TEST

TEST(one_control_character_in_33_is_still_text)
{
	SAME(as_text(text("%032d\1", 0), 33, 80), text("%032d␁", 0));
	SAME(as_text(text("%031d\1", 0), 32, 80), text("%031d\1", 0));
	AS_TEXT("\0\0\0", 80);
	EQUAL(member_at("x")->sizes[GUISE_READY], 3);
}
END_TEST

TEST(records_keep_their_blanks_and_gain_descriptors_if_asked)
{
	form.framing = &halfword_framing;
	SAME(AS_TEXT("\0\2A \0\0", 3), "A\n\n");
	SAME(original("x"), "4120");
	shelf_settings = (struct saveset_settings){ .keep_blanks = true, .descriptors = true };
	SAME(AS_TEXT("\0\2A \0\0", 3), "A \n\n");
	SAME(original("x"), "00060000412000040000");
	draft_be(32757, 2);
	buffer_fill(&draft, 1, 32757);
	list_runs(NULL, 4096);
	SAME(text("%.10s", original("x")), "7ff8010001");
	SAME(original("x") + (size_t)2 * 32760, "0005020001");
}
END_TEST

TEST(records_that_cannot_be_followed_fail_there_and_lose_nothing)
{
	form.framing = &descriptor_framing;
	SAME(AS_TEXT("\0\5\1\0A\0\5\2\0B\0\5\0\0C", 4), "AB\nC\n");
	SAME(AS_TEXT("\0\5\0\0A\0\3\0\0B", 80), "A<EIO>");
	EQUAL(bytes_of("x", GUISE_ORIGINAL)->size, 6);
	ck_assert_mem_eq(bytes_of("x", GUISE_ORIGINAL)->data, "A\0\3\0\0B", 6);
	HAS(member_fault(member_at("x")), "records");
	SAME(AS_TEXT("\0\5\0\0A\0\5\1\0B", 80), "A<EIO>");
	SAME(AS_TEXT("\0\5\0\0A\0\11", 80), "A<EIO>");
	EQUAL(bytes_of("x", GUISE_ORIGINAL)->size, 3);
	ck_assert_mem_eq(bytes_of("x", GUISE_ORIGINAL)->data, "A\0\11", 3);
}
END_TEST

static bool is_text(const char *bytes, size_t size)
{
	as_text(bytes, size, 4096);
	return member_at("x")->is_text;
}

static const char *repeated(const char *part, unsigned count, const char *end)
{
	return count ? text("%s%s", part, repeated(part, count - 1, end)) : end;
}

TEST(the_control_characters_of_terminals_do_not_count_against_text)
{
	for (int control = 1; control < ' '; control++)
		EQUAL(is_text((char[]){ 'A', (char)control }, 2),
		      strchr("\a\b\t\n\v\f\r\003\032\033", control) != NULL);
}
END_TEST

/* Any binary data is full of the upper half of Latin-1. */
TEST(latin_1_letters_do_not_count_for_text_but_other_letters_do)
{
	static const struct {
		const char *letter;
		bool counts;
	} cases[] = {
		{ "\xe9", false }, { "ÿ", false }, { "Ā", true }, { "\r~", true }, { "\t", false }
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		const char *line = repeated(cases[i].letter, 32, "\1");

		EQUAL(is_text(line, strlen(line)), cases[i].counts);
	}
	SAME(as_text(text("%064d\x9f\xa0\xfe\xff", 0), 68, 80), text("%064d�\u00a0þ�", 0));
}
END_TEST

TEST(a_utf8_character_may_be_cut_by_any_block)
{
	for (size_t size = 1; size < 8; size++)
		SAME(AS_TEXT("£a😀€\xe9£\xe9", size), "£a😀€é£é");
}
END_TEST

TEST(a_utf8_character_does_not_run_on_into_the_next_record)
{
	form = (struct member_form){ .framing = &fixed_framing, .lrecl = 3 };
	SAME(AS_TEXT("ab\xc3\xa9yz", 80), "abÃ\n©yz\n");
}
END_TEST

TEST(a_stream_of_ebcdic_ends_its_lines_with_nl_or_lf)
{
	form.code = code_named("ebcdic");
	SAME(AS_TEXT("\xc1\x15\xc2\x25\xc3\xa1", 80), "A\nB\nC~");
}
END_TEST

TEST(a_return_alone_ends_a_line_where_the_system_says_so)
{
	form.return_ends_line = true;
	for (size_t size = 1; size < 4; size++)
		SAME(AS_TEXT("a\rb\r\rc\r\nd\r", size), "a\nb\n\nc\nd\n");
}
END_TEST

/* A variable record for each part of `lines` between bars, with ~ for NUL. */
static const char *as_records(const char *lines)
{
	char *rest = text("%s", lines);

	for (const char *line; (line = strsep(&rest, "|"));) {
		draft_be(strlen(line), 2);
		for (; *line; line++)
			draft_be(*line == '~' ? 0 : (uint8_t)*line, 1);
	}
	form.framing = &halfword_framing;
	return as_text("", 0, 3);
}

TEST(fortran_carriage_control_moves_the_paper_before_its_line)
{
	form.fortran_carriage = true;
	SAME(as_records(" A|0B|-C|1D|+E||$F|0"), "A\n\nB\n\n\nC\n\fD\rE\n\nF\n\n\n");
	SAME(as_records("1TOP"), "\fTOP\n");
}
END_TEST

TEST(a_record_loses_its_prefix_and_padding_and_gets_one_line_end)
{
	SAME(as_records("A ~ ~|B\r|C\n|  "), "A\nB\nC\n\n\n");
	form.own_line_ends = true;
	SAME(as_records("A\r\n|B||\n|C\nD"), "A\nB\n\n\nC\nD\n");
	form.prefix = 2;
	SAME(as_records("\1\2A|\1|\1\n|~~B~"), "A\n\n\nB\n");
}
END_TEST

TEST(nuls_in_a_record_count_against_text_unless_they_pad_it)
{
	static const struct {
		const char *records;
		bool is_text;
	} cases[] = { { "A~~", true }, { "A~B", false }, { "A|~", false }, { "A|~ ", false } };

	for (size_t i = 0; i < COUNT(cases); i++) {
		as_records(cases[i].records);
		EQUAL(member_at("x")->is_text, cases[i].is_text);
	}
}
END_TEST

TEST(a_record_too_long_for_one_descriptor_is_spanned)
{
	static const struct {
		size_t length, size, second;
	} cases[] = { { 32756, 32760, 0 },
		      { 65512, 65520, 0x7ff80200 },
		      { 65513, 65525, 0x7ff80300 } };

	form.framing = &halfword_framing;
	shelf_settings.descriptors = true;
	for (size_t i = 0; i < COUNT(cases); i++) {
		draft_be(cases[i].length, 2);
		buffer_fill(&draft, 1, cases[i].length - 1);
		draft_hex("02");
		list_runs(NULL, 30000);

		const struct buffer *got = bytes_of("x", GUISE_ORIGINAL);

		EQUAL(got->size, cases[i].size);
		EQUAL(got->data[got->size - 1], 2);
		EQUAL(be32dec(got->data), cases[i].second ? 0x7ff80100 : 0x7ff80000);
		if (cases[i].second)
			EQUAL(be32dec(got->data + 32760), cases[i].second);
	}
}
END_TEST

TEST(only_sound_descriptors_are_followed)
{
	static const char *const cases[][2] = {
		{ "00050100 41 00050300 42 00050200 43 00040000", "414243" },
		{ "00050000 41 00050400 42", "41<EIO>" },
		{ "00050000 41 00050001 42", "41<EIO>" },
		{ "00050000 41 00060000 42", "41<EIO>" },
		{ "00050000 41 00", "41<EIO>" },
	};

	form.framing = &descriptor_framing;
	for (size_t i = 0; i < 2 * COUNT(cases); i++) {
		draft_hex(cases[i / 2][0]);
		list_runs(NULL, i % 2 ? 80 : 1);
		SAME(original("x"), cases[i / 2][1]);
	}
}
END_TEST

TEST(fixed_records_keep_their_bytes_and_the_last_may_be_short)
{
	shelf_settings.descriptors = true;
	form = (struct member_form){ .framing = &fixed_framing, .lrecl = 3 };
	SAME(AS_TEXT("A  BCDE", 2), "A\nBCD\nE\n");
	SAME(original("x"), "41202042434445");
	form.lrecl = 1;
	SAME(AS_TEXT("AB", 2), "A\nB\n");
	form.lrecl = 0;
	SAME(AS_TEXT("AB", 2), "AB");
}
END_TEST

/* A digit of length, the data and a full stop; or a dash and three bytes of filler. */
static bool cut_with_tail(const struct member_form *unused, const uint8_t *head, uint64_t offset,
			  struct record_cut *cut)
{
	(void)unused;
	(void)offset;
	if (*head == '-')
		*cut = (struct record_cut){ .head = 1, .length = 3, .filler = true };
	else if (*head != '!')
		*cut = (struct record_cut){ .head = 1, .length = *head - (size_t)'0', .tail = 1 };
	return true;
}

TEST(tails_and_filler_are_dropped_and_may_be_cut_short_at_the_end)
{
	static const struct framing tailed = { .head_size = 1,
					       .variable = true,
					       .cut = cut_with_tail };
	static const char *const cases[][2] = {
		{ "2AB.-xxx0.1C.", "AB\n\nC\n" }, { "2AB.1C", "AB\nC\n" },   { "2AB.-x", "AB\n" },
		{ "2AB.2C", "AB<EIO>" },	  { "2AB.!1C.", "AB<EIO>" },
	};

	form.framing = &tailed;
	for (size_t i = 0; i < 2 * COUNT(cases); i++)
		SAME(as_text(cases[i / 2][0], strlen(cases[i / 2][0]), i % 2 ? 80 : 1),
		     cases[i / 2][1]);
}
END_TEST

/* Five characters to a word. A # after them sets bit 35, and ~ is NUL. */
static const char *as_sevens(const char *chars, size_t block_size)
{
	while (*chars) {
		uint64_t word = 0;

		for (size_t i = 0; i < 5; i++, chars++)
			word = word << 7 | (*chars == '~' ? 0 : (uint8_t)*chars);
		draft_word(word << 1 | (*chars == '#'));
		chars += *chars == '#';
	}
	form.unit = UNIT_PDP10;
	return as_text("", 0, block_size);
}

TEST(pdp10_text_loses_its_line_numbers_and_the_tab_after_each)
{
	for (size_t size = 3; size < 8; size += 2)
		SAME(as_sevens("00190#\tA\r\n~     #\f\tB\r\n00200\tC\r\n~", size),
		     "A\n\f\tB\n00200\tC\n");
	as_sevens("ABCDE", 5);
	SAME(original("x"), "830a1c480a");
}
END_TEST

TEST(bit_35_on_anything_but_a_line_number_counts_against_text)
{
	static const char *const words[] = { "0000/#", ":0000#", "0000A#" };

	for (size_t i = 0; i < COUNT(words); i++) {
		as_sevens(words[i], 5);
		ck_assert(!member_at("x")->is_text);
		SAME(as_sevens(repeated("ABCDE", 6, words[i]), 5),
		     repeated("ABCDE", 6, text("%.5s", words[i])));
	}
}
END_TEST

TEST(the_spare_bits_of_the_last_word_are_no_characters)
{
	static const unsigned cases[][2] = { { 1, 1500 },  { 2, 1499 },	 { 8, 1499 },
					     { 29, 1496 }, { 36, 1495 }, { 99, 1495 } };
	const char *long_text = repeated("ABCDE", 300, "");

	for (size_t i = 0; i < COUNT(cases); i++) {
		form.spare_bits = (uint8_t)cases[i][0];
		SAME(as_sevens(long_text, 2000), text("%.*s", (int)cases[i][1], long_text));
	}
}
END_TEST

TEST(nine_bit_characters_are_four_to_a_word_and_two_words_take_nine_bytes)
{
	static const struct {
		uint8_t spare_bits;
		const char *ready, *original;
	} cases[] = {
		{ 0, "ABCDEFGHIJKL", "209088644229188e4824928964c0" },
		{ 9, "ABCDEFGHIJK", "209088644229188e4824928960" },
		{ 27, "ABCDEFGHI", "209088644229188e482480" },
	};

	form.unit = UNIT_NINE_BITS;
	for (size_t i = 0; i < 2 * COUNT(cases); i++) {
		draft_word(0101102103104);
		draft_word(0105106107110);
		draft_word(0111112113114);
		form.spare_bits = cases[i / 2].spare_bits;
		SAME(as_text("", 0, i % 2 ? 80 : 4), cases[i / 2].ready);
		SAME(original("x"), cases[i / 2].original);
	}
}
END_TEST

TEST(words_are_paired_across_blocks_and_an_odd_one_ends_in_zeros)
{
	form.unit = UNIT_NINE_BITS;
	for (size_t size = 5; size <= 25; size += 10) {
		for (uint64_t digit = 1; digit <= 5; digit++)
			draft_word(digit * 0x111111111);
		list_runs(NULL, size);
		SAME(original("x"), "1111111112222222223333333334444444445555555550");
	}
}
END_TEST

TEST(a_ninth_bit_is_kept_in_the_bytes_and_is_no_letter)
{
	form.unit = UNIT_NINE_BITS;
	form.spare_bits = 9;
	draft_word(0501101101101);
	draft_word(0777777777777);
	as_text("", 0, 80);
	ck_assert(!member_at("x")->is_text);
	SAME(original("x"), "a09048241ffffffe");
	form.spare_bits = 0;
	for (unsigned i = 0; i < 24; i++)
		draft_word(0101101101101);
	draft_word(0501351101400);
	SAME(as_text("", 0, 80), repeated("A", 96, "��A�"));
}
END_TEST

TEST(a_converter_has_failed_if_any_of_its_buffers_has)
{
	ck_assert(converter_failed(&(struct converter){ .in.failed = true }));
	ck_assert(converter_failed(&(struct converter){ .out.failed = true }));
	ck_assert(converter_failed(&(struct converter){ .record.failed = true }));
}
END_TEST

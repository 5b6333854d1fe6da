/* What all formats share: names, links, splices, text and limits. */
#include "tests/formats/archives/unix/tars.h"

static const char *shelve_tar(void)
{
	end_blocks(10240);
	SAME(shelve(9), "tar");
	return names();
}

TEST(no_name_leads_out_or_is_unfit_to_show)
{
	tar_file("../../up", "");
	tar_file("/a//./b\n\x1b", "");
	tar_file("caf\xe9 caf\xc3\xa9", "");
	tar_file(".", "");
	SAME(shelve_tar(), "_../ _../_../ _../_../up a/ a/b␊␛ café café _.");
	SAME(tape_name("_../_../up"), "../../up");
}
END_TEST

TEST(a_name_that_is_taken_gets_a_number_and_a_directory_stays_one)
{
	tar_file("a~3", "0");
	tar_file("a", "1");
	tar_file("a", "2");
	tar_file("a/x", "3");
	tar_file("a/y", "4");
	tar_file("d/x", "5");
	tar_file("d", "6");
	SAME(shelve_tar(), "a~3 a a~2 a~4/ a~4/x a~4/y d/ d/x d~2");
	SAME(ready("a~2"), "2");
}
END_TEST

TEST(no_link_or_chain_of_links_leads_out)
{
	tar_header("d/top", 0, 0, '2', "/");
	tar_header("d/abs", 0, 0, '2', "/etc/passwd");
	tar_header("d/far", 0, 0, '2', "../../../x");
	tar_header("d/chain", 0, 0, '2', "top/../../y");
	tar_header("here", 0, 0, '2', "..");
	tar_file("here/through", "");
	SAME(shelve_tar(), "d/ d/top->.. d/abs->../etc/passwd d/far->../x d/chain->../y here->. "
			   "here~2/ here~2/through");
}
END_TEST

TEST(many_members_are_found_by_name_and_listed_in_order)
{
	for (unsigned i = 0; i < 300; i++)
		tar_file(text("%u/%u", i % 3, i), "");
	shelve_tar();

	const struct tree *tree = &shelved()->tree;

	for (unsigned i = 0; i < 300; i++) {
		const uint32_t directory = tree_child(tree, 0, i % 3);

		EQUAL(tree_child(tree, directory, i / 3),
		      tree_find(tree, directory, text("%u", i)));
		EQUAL(member_at(text("%u/%u", i % 3, i))->at, (size_t)i * 512);
	}
	EQUAL(tree_child(tree, 0, 3), NO_NAME);
	EQUAL(tree_find(tree, 0, "3"), NO_NAME);
}
END_TEST

/* A format that does as the test says, on a tape of what the draft holds. */
static void list_with(void (*lister)(struct listing *listing), size_t block_size)
{
	static struct archive_format format;

	format = *archive_format_named("tar");
	format.list = lister;
	end_blocks(block_size);
	shelve_as(&format);
}

static struct member_form form;

static void add(struct listing *listing, const char *path)
{
	listing_file(listing,
		     &(struct member_facts){ .path = path, .separator = '/', .form = form });
}

static void whole_tape(struct listing *listing)
{
	splice_add(&listing->data, 0, stream_size(listing->stream));
	add(listing, "x");
}

static const char *as_text(const char *bytes, size_t size, size_t block_size)
{
	buffer_append(&draft, bytes, size);
	form.code = code_named("ascii");
	list_with(whole_tape, block_size);
	return ready("x");
}

#define AS_TEXT(bytes, block_size) as_text(bytes, sizeof(bytes) - 1, block_size)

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
	form = (struct member_form){ code_named("ebcdic"), &fixed_framing, .lrecl = 80 };
	draft_text("ebcdic", text("%040d\n1", 0), 80);
	list_with(whole_tape, 80);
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
	list_with(whole_tape, 4096);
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
	HAS(member_fault(member_at("x")), "records");
	SAME(AS_TEXT("\0\5\0\0A\0\5\1\0B", 80), "A<EIO>");
}
END_TEST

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

static void past_the_limits(struct listing *listing)
{
	char *deep = text("%0300d", 0);

	for (size_t i = 1; i < 299; i += 2)
		deep[i] = '/';
	add(listing, deep);
	add(listing, text("%0300d", 0));
	for (unsigned i = 0; i < 2; i++) {
		splice_add(&listing->data, 0, 1);
		splice_hole(&listing->data, (uint64_t)33 << 30);
		add(listing, "hole");
	}
}

TEST(past_a_limit_a_member_is_still_there)
{
	draft_hex("41");
	list_with(past_the_limits, 1);
	EQUAL(shelved()->tree.count, 1 + 100 + 4);
	HAS(notes(), "00 lies past the limit of 100 directories");
	EQUAL(strlen(tape_name(text("%0233d", 0))), 300);
	ck_assert(!member_at("hole")->damaged);
	SAME(original("hole~2"), "41<EIO>");
	HAS(notes(), "hole is cut short");
}
END_TEST

TEST(an_archive_without_members_is_refused_with_the_reason)
{
	shelf_settings.format = archive_format_named("TAR");
	draft_text("ascii", "no tar", 512);
	SAME(shelve(9), "tar");
	SAME(names(), "refused: no member was found");
}
END_TEST

TEST(a_splice_gives_the_addresses_that_were_added)
{
	struct splice splice = { 0 }, copy = { 0 };
	uint64_t expected[4000], at = 0;
	size_t size = 0;

	while (size < COUNT(expected) - 4) {
		const unsigned kind = roll(12), count = 2 + roll(7) / 6 + roll(7) / 6;

		at += kind == 2 ? roll(3) : kind == 3 ? 0 : 1;
		splice_add(&splice, kind < 2 ? RUN_LOST + kind : at, count);
		for (unsigned i = 0; i < count; i++)
			expected[size++] = kind < 2 ? RUN_LOST + kind : at++;
	}
	splice_copy(&copy, &splice, 7, size - 7);
	splice_cut(&splice, size / 2);
	for (size_t i = 7; i < size; i++)
		ck_assert(splice_address(&copy, i - 7, NULL) == expected[i] &&
			  splice_address(&splice, i, NULL) ==
				  (i < size / 2 ? expected[i] : RUN_LOST));
	splice_cut(&splice, 0);
	for (at = 0; at < 8000; at += 80)
		splice_add(&splice, at, at < 7920 ? 78 : 5);
	EQUAL(splice.count, 1);
	splice_free(&splice);
	splice_free(&copy);
}
END_TEST

TEST(only_real_days_and_times_are_dates)
{
	EQUAL(date_at(date_of(1984, 2, 29), 23, 59, 59), 446947199);
	EQUAL(date_of_day(1984, 366), 473299200);
	for (const time_t *date =
		     (time_t[]){ date_of(1985, 2, 29), date_of(1985, 13, 1), date_of(1985, 0, 1),
				 date_of(1985, 1, 0), date_of_day(1985, 366), date_of_day(1985, 0),
				 date_at(0, 24, 0, 0), date_at(0, 0, 60, 0), date_at(0, 0, 0, 60),
				 date_at(NO_DATE, 1, 0, 0), 1 };
	     *date != 1; date++)
		EQUAL(*date, NO_DATE);
}
END_TEST

TEST(condemned_bytes_and_sound_ones_are_told_apart_to_the_byte)
{
	struct address_range ranges[] = { { 10, 20 }, { 30, 35 } };
	const struct saveset saveset = { .condemned = ranges, .condemned_count = COUNT(ranges) };
	static const unsigned cases[][4] = {
		/* at, size: how many are alike, and whether they are condemned */
		{ 0, 99, 10, 0 },  { 9, 99, 1, 0 },  { 10, 99, 10, 1 }, { 19, 99, 1, 1 },
		{ 20, 99, 10, 0 }, { 31, 99, 4, 1 }, { 31, 2, 2, 1 },	{ 35, 99, 99, 0 },
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		bool condemned = false;

		EQUAL(saveset_alike(&saveset, cases[i][0], cases[i][1], &condemned), cases[i][2]);
		EQUAL(condemned, cases[i][3]);
	}
}
END_TEST

#include "tests/formats/archives/scripted.h"

static unsigned fault_count;

static void faults(struct listing *listing)
{
	add_file(listing, "x", "");
	for (unsigned i = 1; i <= fault_count; i++)
		listing_remark(listing, 0, "%u", i);
}

static const char *note_text(size_t index)
{
	return (const char *)shelved()->note_texts.data + shelved()->notes[index].text;
}

TEST(after_100000_faults_one_note_says_that_there_are_more)
{
	fault_count = 100005;
	draft_hex("41");
	list_with(faults, 1);
	EQUAL(shelved()->note_count, 100001);
	SAME(note_text(99999), "100000");
	SAME(note_text(100000), "there are more faults than can be listed");
	ck_assert(!shelved()->has_losses);
}
END_TEST

static void condemns(struct listing *listing)
{
	add_file(listing, "before", "0+2");
	add_file(listing, "across", "1+2");
	listing_condemn(listing, 2, 1, "the checksum is wrong");
	listing_condemn(listing, 5, 1, NULL);
	add_file(listing, "between", "3+2");
	add_file(listing, "later", "5+1");
}

TEST(condemned_bytes_damage_every_member_that_uses_them)
{
	buffer_puts(&draft, "ABCDEF");
	list_with(condemns, 2);
	SAME(names(), "before across! between later!");
	SAME(ready("across"), "B<EIO>");
	SAME(notes(), "2: the checksum is wrong\n");
	ck_assert(shelved()->has_losses);
}
END_TEST

static void refuses(struct listing *listing)
{
	add_file(listing, "x", "0+1");
	listing_note(listing, 0, "a fault");
	listing_refuse(listing, "reason %d", 1);
	listing_refuse(listing, "reason %d", 2);
	EQUAL(add_file(listing, "y", "0+1"), NO_MEMBER);
	listing_link(listing, &(struct member_facts){ .path = "l" }, "x");
	listing_directory(listing, &(struct member_facts){ .path = "d" });
	EQUAL(stream_size(listing->stream), 0);
	ck_assert(!stream_peek(listing->stream, 0, 1));
}

TEST(a_refusal_keeps_its_first_reason_and_nothing_else)
{
	draft_hex("41");
	list_with(refuses, 1);
	SAME(names(), "refused: reason 1");
	SAME(notes(), "");
	EQUAL(shelved()->member_count, 0);
}
END_TEST

static uint64_t kept_at, kept_size;
static const char *kept_runs;

static void keeps(struct listing *listing)
{
	struct splice splice = { 0 };

	add_file(listing, "x", "");
	if (kept_runs) {
		add_runs(&splice, kept_runs);
		listing_leftover_of(listing, &splice, kept_at, kept_size);
	} else {
		listing_leftover(listing, kept_at, kept_size);
	}
	splice_free(&splice);
}

TEST(leftovers_are_what_the_tape_holds_unless_that_is_all_zeros)
{
	static const struct {
		const char *runs;
		uint64_t at, size;
		const char *kept;
	} cases[] = {
		{ NULL, 0, 4, "" },
		{ NULL, 0, 5, "0000000041" },
		{ NULL, 4, 1, "41" },
		{ NULL, 5, 1, "" },
		{ NULL, 6, 3, "424242" },
		{ NULL, 8, UINT64_MAX, "4200" },
		{ NULL, 9, 5, "" },
		{ NULL, 10, 5, "" },
		{ NULL, 11, 5, "" },
		{ NULL, 4, 0, "" },
		{ "0+2 lost+1 hole+1 4+1", 0, 4, "" },
		{ "0+2 lost+1 hole+1 4+1", 1, 4, "0041" },
		{ "4+1 0+2 6+1", 1, 2, "" },
		{ "4+1 0+2 6+1", 0, 2, "4100" },
		{ "4+1 0+2 6+1", 1, 3, "000042" },
		{ "0+1 2+3", 0, 3, "" },
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		kept_runs = cases[i].runs;
		kept_at = cases[i].at;
		kept_size = cases[i].size;
		draft_hex("000000 004100 424242 00");
		list_with(keeps, 3);
		SAME(leftover(), cases[i].kept);
		EQUAL(shelved()->leftover == NO_MEMBER, !*cases[i].kept);
	}
}
END_TEST

static void rebuilds(struct listing *listing)
{
	const uint64_t first = listing_rebuild(listing, (size_t[]){ 1, 2 }, 2, 3);
	const uint64_t second = listing_rebuild(listing, (size_t[]){ 0, 3, 1 }, 3, 2);

	splice_add(&listing->data, second, 2);
	splice_add(&listing->data, first, 3);
	add_file(listing, "x", "");
	splice_add(&listing->data, second + 1, 2);
	add_file(listing, "overrun", "");
	listing_remark(listing, first + 2, "first");
	listing_remark(listing, second, "second");
	listing_remark(listing, second + 2, "beyond");
}

TEST(a_rebuilt_block_is_the_exclusive_or_of_others_and_is_placed_at_the_first)
{
	draft_hex("010203 102030 111111 80");
	list_with(rebuilds, 3);
	SAME(names(), "x overrun!");
	SAME(original("x"), "9122013121");
	SAME(original("overrun"), "22<EIO>");
	SAME(notes(), "2: first\n1: second\n4: beyond\n");
}
END_TEST

TEST(the_users_code_replaces_only_one_of_the_same_width)
{
	struct saveset saveset = { 0 };
	const struct listing listing = { .saveset = &saveset };

	ck_assert(listing_code(&listing, "ebcdic") == code_named("ebcdic"));
	saveset.settings.code = code_named("ascii");
	ck_assert(listing_code(&listing, "ebcdic") == code_named("ascii"));
	saveset.settings.code = code_named("fieldata");
	ck_assert(listing_code(&listing, "ebcdic") == code_named("ebcdic"));
}
END_TEST

TEST(a_name_loses_its_trailing_blanks_and_gains_no_line_end)
{
	struct buffer name = { 0 };

	name_put(&name, code_named("ascii"), (const uint8_t *)" A\nB  ", 6);
	SAME(buffer_text(&name), " A␊B");
	buffer_free(&name);
}
END_TEST

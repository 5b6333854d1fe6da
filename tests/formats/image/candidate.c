/* What one file of a collection turns out to be, and what it costs. */
#include "formats/image/candidate.h"

#include <unistd.h>

#include "tests/formats/image/samples.h"

static struct candidate examined(struct member member, struct expense *expense)
{
	struct candidate candidate = { .member = member };

	candidate_examine(&candidate, &(struct image_options){ 0 }, expense);
	return candidate;
}

static struct member file(const char *path)
{
	return (struct member){ .kind = MEMBER_FILE, .path = strdup(path), .source.fd = -1 };
}

static int errno_of(const char *path, struct expense *expense)
{
	struct candidate candidate = examined(file(path), expense);
	const int code = candidate.error.code;

	candidate_free(&candidate);
	return code;
}

TEST(the_limits_hold_for_all_archives_together)
{
	struct expense expense = { .members = 100000 - 2 };

	tape("a", "xC1 *");
	bundle("s.tar", "a b=a");
	EQUAL(errno_of("s.tar", &expense), 0);
	EQUAL(expense.stored, size_of("s.tar"));
	EQUAL(errno_of("s.tar", &(struct expense){ .members = 100000 - 1 }), EFBIG);
	EQUAL(errno_of("s.tar", &(struct expense){ .unpacked = (1 << 30) - 28 }), 0);
	EQUAL(errno_of("s.tar", &(struct expense){ .unpacked = (1 << 30) - 27 }), EFBIG);
	EQUAL(errno_of("s.tar", &(struct expense){ .unpacked = 1 << 30, .stored = 1 << 22 }), 0);
}

TEST(what_lies_within_an_archive_is_charged_each_time_it_is_unpacked)
{
	struct expense expense = { 0 };

	tape("a", "xC1 *");
	tape("a.gz", "xC1C2C3C4 *");
	compress_file("a.gz", "gzip");
	bundle("inner.tar", "a");
	bundle("outer.tar", "a a.gz inner.tar");

	struct candidate outer = examined(file("outer.tar"), &expense);

	while (outer.others.count > 0) {
		struct candidate inner =
			examined(outer.others.items[--outer.others.count], &expense);

		ck_assert(candidate_starts_whole(&inner));
		candidate_free(&inner);
	}
	candidate_free(&outer);
	EQUAL(errno_of("a.gz", &expense), 0);
	EQUAL(expense.members, 4);
	EQUAL(expense.stored, size_of("outer.tar"));
	EQUAL(expense.unpacked,
	      size_of("a") + (size_of("a.gz") + 16) + (size_of("inner.tar") + 14));
}

TEST(a_file_starts_whole_if_data_comes_before_its_first_flaw)
{
	static const struct {
		const char *objects;
		bool whole;
	} cases[] = {
		{ "xC1 *", true },
		{ "xC1 =77", true },
		{ "=1122334455 xC1 * =77", false },
		{ "=4E6F20746170652E", false },
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		tape("x", cases[i].objects);

		struct candidate candidate = examined(file("x"), &(struct expense){ 0 });

		EQUAL(candidate_starts_whole(&candidate), cases[i].whole);
		candidate_free(&candidate);
	}
}

TEST(parts_are_named_as_split_names_its_first_two)
{
	static const struct {
		const char *first, *second;
		bool parts;
	} cases[] = {
		{ "xaa", "xab", true },	 { "x00", "x01", true },   { "x.001", "x.002", true },
		{ "a", "b", true },	 { "xab", "xac", false },  { "xaa", "xac", false },
		{ "xaa", "xbb", false }, { "xaa", "xabc", false }, { "xab", "xaa", false },
		{ "", "", false },
	};

	for (size_t i = 0; i < COUNT(cases); i++)
		ck_assert_msg(named_as_parts(cases[i].first, cases[i].second) == cases[i].parts,
			      "%s and %s", cases[i].first, cases[i].second);
}

TEST(a_companion_is_ruled_out_only_beside_its_own_image)
{
	static const struct {
		const char *image, *other;
		bool companion;
	} cases[] = {
		{ "a", "a.undo", true },     { "a", "a.tail.12", true },
		{ "a.1", "a.1.tail", true }, { "a", "a.tail.gz", false },
		{ "a", "a.tape", false },    { "ab", "a.undo", false },
		{ "b", "a.undo", false },    { "a", "a.2", false },
		{ "a", ".undo", false },
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		struct members members = { 0 };
		struct error error;

		members_add(&members, MEMBER_FILE, cases[i].image, &error);
		members_add(&members, MEMBER_FILE, cases[i].other, &error);
		rule_out_companions(&members);
		EQUAL(members.items[0].kind, MEMBER_FILE);
		EQUAL(members.items[1].kind, cases[i].companion ? MEMBER_UNUSABLE : MEMBER_FILE);
		members_free(&members);
	}
}

TEST(a_companion_is_found_far_down_a_long_list)
{
	struct members members = { 0 };
	struct error error;

	for (unsigned i = 0; i < 1000; i++)
		members_add(&members, MEMBER_FILE, text("reel%u", i), &error);
	members_add(&members, MEMBER_FILE, "reel999.undo", &error);
	rule_out_companions(&members);
	EQUAL(members.items[1000].kind, MEMBER_UNUSABLE);
	members_free(&members);
}

#include "tests/formats/archives/scripted.h"
#include "tests/formats/archives/unix/tars.h"

TEST(an_archive_without_members_is_refused_with_the_reason)
{
	shelf_settings.format = archive_format_named("TAR");
	draft_text("ascii", "no tar", 512);
	SAME(shelve(9), "tar");
	SAME(names(), "refused: no member was found");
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

static void only_a_fault(struct listing *listing)
{
	listing_note(listing, 0, "the first fault");
}

static void nothing(struct listing *listing)
{
	(void)listing;
}

TEST(an_archive_may_be_empty_if_it_is_recognised_and_faultless)
{
	tar_file("a", "");
	list_with(nothing, 512);
	SAME(names(), "");
	tar_file("a", "");
	list_with(only_a_fault, 512);
	SAME(names(), "refused: the first fault");
}
END_TEST

TEST(a_format_that_the_user_names_shuts_out_the_others)
{
	shelf_settings.format = archive_format_named("cpio");
	tar_file("a", "");
	SAME(shelve(9), "cpio");
	EQUAL(shelved()->track.lens, LENS_FRAMES);
	end_file();
	tar_file("behind an empty tape file", "");
	SAME(shelve(9), "none");
	ck_assert(!archive_format_named("zip"));
}
END_TEST

enum { PLACES = 40 };

static bool spoilt[PLACES];

/* A file for each byte, whose header is the byte before. */
static void scattered_damage(struct listing *listing)
{
	memset(spoilt, 0, sizeof(spoilt));
	for (unsigned i = 0; i < 6; i++) {
		const unsigned at = roll(PLACES - 6), size = 1 + roll(6);

		listing_condemn(listing, at, size, NULL);
		memset(spoilt + at, true, size);
	}
	for (unsigned at = 1; at < PLACES; at++) {
		splice_add(&listing->data, at, 1);
		listing_file(listing, &(struct member_facts){ .path = "x", .at = at - 1 });
	}
}

TEST(damage_may_be_told_in_any_order_and_may_overlap)
{
	for (unsigned round = 0; round < 20; round++) {
		buffer_fill(&draft, 'A', PLACES);
		list_with(scattered_damage, 7);
		ck_assert(!member_at("")->doubted);
		for (unsigned at = 1; at < PLACES; at++) {
			const struct member *member = &shelved()->members[at];

			if (member->damaged != spoilt[at] || member->doubted != spoilt[at - 1])
				ck_abort_msg("round %u, byte %u", round, at);
		}
	}
}
END_TEST

TEST(a_member_is_damaged_if_any_byte_is_bad_lost_or_past_the_end)
{
	static const char *const cases[][2] = {
		{ "0+2 hole+9 4+2", "x" }, { "0+3", "x!" }, { "3+1", "x!" },
		{ "0+1 lost+1", "x!" },	   { "4+3", "x!" },
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		draft_hex("4142");
		end_block();
		draft_hex("4344");
		end_bad_block();
		draft_hex("4546");
		list_runs(cases[i][0], 2);
		SAME(names(), cases[i][1]);
	}
}
END_TEST

TEST(an_address_leads_back_to_its_entry_in_the_image)
{
	static const unsigned cases[][2] = { { 0, 0 }, { 1, 0 }, { 2, 1 },
					     { 3, 2 }, { 4, 3 }, { 99, 3 } };

	draft_hex("4142");
	end_block();
	AS_TEXT("CDE", 1);
	for (size_t i = 0; i < COUNT(cases); i++) {
		size_t part = 9;

		EQUAL(saveset_entry_at(shelved(), cases[i][0], &part), cases[i][1]);
		EQUAL(part, 0);
	}
}
END_TEST

/* Lists the shelved tape again, unless it is interrupted. */
static struct saveset *list_again(unsigned pauses, struct error *error)
{
	struct patience patience = { .allowed = pauses };
	const struct pause pause = pause_with(&patience);
	const struct saveset_site site = { .parts = shelved()->track.parts,
					   .count = 1,
					   .joined = 1 };
	struct saveset_claim claim;
	struct saveset *saveset = NULL;

	if (saveset_recognise(&site, &shelf_settings, &pause, &claim, error))
		saveset = saveset_list(site.parts, &claim, &shelf_settings, NULL, &pause, error);
	/* After a failure the image may be gone. */
	ck_assert_uint_le(patience.taken, pauses + 1);
	return saveset;
}

TEST(an_interrupt_at_any_point_gives_an_error_and_never_half_an_archive)
{
	struct saveset *saveset = NULL;
	struct error error = { 0 };
	unsigned pauses = 0;

	tar_file("a", "A");
	tar_file("b", "B");
	tar_end();
	end_blocks(512);
	shelve(9);
	for (; !(saveset = list_again(pauses, &error)); pauses++, error.code = 0)
		EQUAL(error.code, EINTR);
	ck_assert_uint_ge(pauses, 2);
	ck_assert(!saveset->refusal);
	EQUAL(saveset->tree.count, 3);
	saveset_free(saveset);
}
END_TEST

TEST(the_first_and_the_last_block_may_be_bad_like_any_other)
{
	static const char *const runs[] = { "1+1", "2+2", "5+1" };

	for (size_t i = 0; i < COUNT(runs); i++) {
		draft_hex("4142");
		end_bad_block();
		draft_hex("4344");
		end_block();
		draft_hex("4546");
		end_bad_block();
		list_runs(runs[i], 2);
		SAME(names(), i == 1 ? "x" : "x!");
		ck_assert(member_at("x")->doubted);
	}
}
END_TEST

TEST(a_single_byte_is_offered_to_the_format_that_the_user_names)
{
	shelf_settings.format = archive_format_named("tar");
	draft_hex("41");
	SAME(shelve(9), "tar");
}
END_TEST

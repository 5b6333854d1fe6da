#include "tests/formats/archives/scripted.h"

enum { PIECES = 60, LONGEST = 4 };

/* Small numbers, so that pieces often touch, overlap, go back and fall into step. */
TEST(every_byte_keeps_its_address_however_runs_are_merged)
{
	for (unsigned round = 0; round < 300; round++) {
		uint64_t expected[PIECES * LONGEST], at = 1000;
		struct splice splice = { 0 };
		size_t count = 0;

		for (unsigned piece = 0; piece < PIECES; piece++) {
			const uint64_t size = 1 + roll(LONGEST);
			const bool hole = roll(10) == 0;

			at = at + roll(8) - 2;
			if (hole)
				splice_hole(&splice, size);
			else
				splice_add(&splice, at, size);
			for (uint64_t i = 0; i < size; i++)
				expected[count++] = hole ? RUN_HOLE : at + i;
		}
		EQUAL(splice.size, count);
		for (size_t i = 0; i < count; i++) {
			uint64_t contiguous = 0;

			if (splice_address(&splice, i, &contiguous) != expected[i] ||
			    contiguous == 0 || contiguous > count - i ||
			    (expected[i] != RUN_HOLE &&
			     expected[i + contiguous - 1] != expected[i] + contiguous - 1))
				ck_abort_msg("round %u, byte %zu", round, i);
		}
		splice_free(&splice);
	}
}
END_TEST

TEST(even_pieces_take_one_run_and_overlapping_ones_do_not)
{
	struct splice splice = { 0 };

	for (uint64_t card = 0; card < 100; card++)
		splice_add(&splice, 500 + 80 * card, 72);
	EQUAL(splice.count, 1);
	EQUAL(splice_address(&splice, 99 * 72 + 71, NULL), 500 + 99 * 80 + 71);
	splice_cut(&splice, 0);
	splice_add(&splice, 500, 72);
	splice_add(&splice, 571, 72);
	EQUAL(splice.count, 2);
	splice_free(&splice);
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

TEST(pieces_fall_into_step_up_to_4_gib_apart)
{
	static const struct {
		const char *runs;
		size_t count;
		uint64_t last;
	} cases[] = {
		{ "0+2 4294967295+2", 1, 4294967296 },
		{ "0+2 4294967296+2", 2, 4294967297 },
		{ "0+2 5+1 6+1 10+2", 1, 11 },
		{ "0+2 5+1 6+2", 2, 7 },
		{ "0+2 5+3", 2, 7 },
		{ "5+2 5+2", 2, 6 },
		{ "4294967296+2 4294967300+2", 1, 4294967301 },
		{ "hole+2 hole+3", 1, RUN_HOLE },
		{ "hole+2 lost+1 7+0", 2, RUN_LOST },
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		struct splice splice = { 0 };

		add_runs(&splice, cases[i].runs);
		EQUAL(splice.count, cases[i].count);
		ck_assert(splice_address(&splice, splice.size - 1, NULL) == cases[i].last);
		splice_free(&splice);
	}
}
END_TEST

TEST(sizes_from_a_wild_header_cannot_make_a_splice_wrap_round)
{
	struct splice splice = { 0 };

	add_runs(&splice, "7+1 hole+18446744073709551615 lost+18446744073709551615");
	ck_assert(splice.size > UINT32_MAX && splice.size < REBUILT_BASE);
	EQUAL(splice_address(&splice, 0, NULL), 7);
	splice_free(&splice);
}
END_TEST

/* The tape holds ABCD EFGH IJKL, of which the second block is bad. */
static struct stream three_blocks(void)
{
	buffer_puts(&draft, "ABCD");
	end_block();
	buffer_puts(&draft, "EFGH");
	end_bad_block();
	AS_TEXT("IJKL", 4);
	return (struct stream){ .track = &shelved()->track };
}

TEST(a_peek_joins_runs_and_gives_zeros_for_what_is_not_stored)
{
	struct stream stream = three_blocks();
	struct splice splice = { 0 };

	add_runs(&splice, "9+2 hole+1 3+2 lost+2 0+1 11+2");
	ck_assert_mem_eq(splice_peek(&splice, &stream, 0, 9), "JK\0DE\0\0AL", 9);
	ck_assert_mem_eq(splice_peek(&splice, &stream, 3, 2), "DE", 2);
	ck_assert_mem_eq(splice_peek(&splice, &stream, 1, 3), "K\0D", 3);
	ck_assert(splice_peek(&splice, &stream, 10, 0));
	ck_assert(!splice_peek(&splice, &stream, 11, 0));
	ck_assert(!splice_peek(&splice, &stream, 7, 3));
	splice_cut(&splice, 8);
	ck_assert(!splice_peek(&splice, &stream, 7, 2));
	ck_assert(!stream_failed(&stream));
	splice.failed = true;
	ck_assert(!splice_peek(&splice, &stream, 0, 1));
	EQUAL(stream.error.code, ENOMEM);
	splice_free(&splice);
	stream_free(&stream);
}
END_TEST

TEST(bytes_are_sound_unless_lost_or_in_a_bad_block)
{
	static const struct {
		unsigned offset, size;
		bool sound;
	} cases[] = {
		{ 0, 5, true }, { 0, 6, false }, { 5, 1, false }, { 5, 0, true },
		{ 6, 2, true }, { 6, 3, false }, { 9, 1, true },  { 9, 2, false },
	};
	struct stream stream = three_blocks();
	struct splice splice = { 0 };

	add_runs(&splice, "8+2 hole+1 2+3 0+2 lost+1 11+1");
	for (size_t i = 0; i < COUNT(cases); i++)
		EQUAL(splice_is_sound(&splice, &stream, cases[i].offset, cases[i].size),
		      cases[i].sound);
	splice_free(&splice);
}
END_TEST

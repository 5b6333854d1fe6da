#include "formats/archives/splice.h"
#include "tests/support.h"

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

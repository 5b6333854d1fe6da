/* The densities that a reel remembers, against a plain list of one for each entry. */
#include "engine/tape/densities.h"

#include "tests/support.h"

TEST(each_entry_keeps_its_density_until_it_is_written_over)
{
	enum { OLD_ENTRIES = 5, WRITES = 100, UNKNOWN = 7 };
	static const uint32_t choices[] = { 1, 200, 800 };
	uint32_t written[OLD_ENTRIES + WRITES] = { UNKNOWN, UNKNOWN, UNKNOWN, UNKNOWN, UNKNOWN };
	struct densities densities = { 0 };
	size_t count = OLD_ENTRIES;

	for (int i = 0; i < WRITES; i++) {
		if (i > 0 && roll(4) == 0)
			count -= roll(count < 4 ? (unsigned)count : 4);
		written[count] = choices[roll(COUNT(choices))];
		ck_assert(densities_reserve(&densities));
		densities_note(&densities, count, written[count]);
		count++;
		for (size_t entry = 0; entry < count; entry++)
			if (densities_at(&densities, entry, UNKNOWN) != written[entry])
				ck_abort_msg("entry %zu after write %d", entry, i);
	}
	free(densities.items);
}

TEST(a_reel_of_one_density_takes_no_more_memory_as_it_grows)
{
	struct densities densities = { 0 };

	for (size_t i = 0; i < 20; i++) {
		ck_assert(densities_reserve(&densities));
		densities_note(&densities, i / 2, i % 2 ? 800 : 200);
	}
	EQUAL(densities.count, 1);
	free(densities.items);
}

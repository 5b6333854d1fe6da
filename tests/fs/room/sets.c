/* Data sets across reels, and those that lack something. */
#include <fcntl.h>

#include "tests/support.h"

/* One part of the data set DATA, with one block. `trailer` is EOF or EOV, or NULL for none. */
static void load_part(unsigned unit, unsigned section, const char *trailer, unsigned count)
{
	const char *label = text("DATA_____________VOL001%04u0001000100_72001_000000", section);

	use("mts500", unit);
	load(text("e'VOL1VOL00%u:80 e'HDR1%s000000:80 * e'PART%u * %s", section, label, section,
		  trailer ? text("e'%s1%s%06u:80 * *", trailer, label, count) : ""),
	     "");
}

static const char *incomplete_on(unsigned unit)
{
	use("mts500", unit);
	return value("./info", "incomplete_datasets");
}

TEST(a_data_set_that_lacks_something_is_counted)
{
	load_part(1, 1, "EOF", 1);
	SAME(incomplete_on(1), "0");
	load_part(1, 1, "EOF", 2);
	SAME(incomplete_on(1), "1");
	load_part(1, 1, NULL, 0);
	SAME(incomplete_on(1), "1");
	load_part(1, 2, "EOF", 1);
	SAME(incomplete_on(1), "1");
	HAS(cat("./errors"), "begins on a reel that is not mounted");
}

TEST(a_set_is_whole_while_all_its_reels_are_mounted)
{
	load_part(3, 3, "EOF", 1);
	load_part(1, 1, "EOV", 1);
	SAME(text("%s%s", incomplete_on(1), incomplete_on(3)), "11");
	load_part(2, 2, "EOV", 1);
	SAME(text("%s%s%s", incomplete_on(1), incomplete_on(2), incomplete_on(3)), "000");
	SAME(cat("unit01/datasets/1-DATA.txt"), "PART1\nPART2\nPART3\n");
	SAME(value("unit01/datasets/1-DATA.info", "complete"), "yes");
	SAME(value("unit02/datasets/1-DATA.info", "complete"), "no");
	OK(put("unit02/panel", "unload"));
	SAME(text("%s%s", incomplete_on(1), incomplete_on(3)), "11");
	SAME(cat("unit01/datasets/1-DATA.txt"), "PART1\n");
}

TEST(an_open_data_set_goes_stale_with_its_own_reels_only)
{
	struct bytes bytes;
	int code = 0;

	load_part(2, 2, "EOF", 1);
	load_part(1, 1, "EOV", 1);

	struct handle *handle = open_node("./datasets/1-DATA.txt", O_RDONLY, &code);

	use("mts500", 3);
	load("'OTHER * *", "");
	OK(read_node(handle, 0, 100, &bytes));
	EQUAL(bytes.size, 12);
	OK(put("unit02/panel", "unload"));
	EQUAL(read_node(handle, 0, 100, &bytes), ESTALE);
	close_node(handle);
}

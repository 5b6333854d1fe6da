#include "formats/base/spelling.h"

#include "tests/support.h"

TEST(the_nearest_name_is_offered_if_it_is_near)
{
	static const char *const names[] = { "on", "read", "reel", "rewind" };
	static const char *const slips[][2] = {
		{ "REED", "read" },	  { "reels", "reel" },	  { "wind", "rewind" },
		{ "xxrewind", "rewind" }, { "rewiXY", "rewind" }, { "ind", NULL },
		{ "up", NULL },		  { "an", "on" },
	};

	for (size_t i = 0; i < COUNT(slips); i++) {
		struct spelling spelling = { .typed = slips[i][0] };

		for (size_t j = 0; j < COUNT(names); j++)
			spelling_offer(&spelling, names[j]);
		ck_assert_pstr_eq(spelling.nearest, slips[i][1]);
	}
}

static bool is_near(const char *typed, const char *name)
{
	struct spelling spelling = { .typed = typed };

	spelling_offer(&spelling, name);
	return spelling.nearest != NULL;
}

TEST(two_slips_of_any_kind_are_forgiven_and_three_are_not)
{
	static const char *const near[] = { "dsity",	 "densi",     "dnsiy",
					    "densityxx", "dexnsixty", "xensitx" };
	static const char *const far[] = { "sity",	 "dens",       "dniy",
					   "densityxxx", "dxexnxsity", "xenxitx" };

	for (size_t i = 0; i < COUNT(near); i++) {
		ck_assert_msg(is_near(near[i], "density"), "%s", near[i]);
		ck_assert_msg(!is_near(far[i], "density"), "%s", far[i]);
	}
}

TEST(a_very_long_word_is_near_no_short_one)
{
	const char *word = text("%0500d", 0);

	ck_assert(!is_near(word, "density") && !is_near("density", word));
}

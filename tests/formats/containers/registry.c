/* Finding a container by its name or suffix. */
#include "tests/formats/outline.h"

TEST(the_last_suffix_chooses_the_container_of_a_new_image)
{
	static const char *const cases[][2] = {
		{ "a.tap", "simh" },   { "a.e11", "e11" },     { "a.tpe", "e11" },
		{ "a.TPC", "tpc" },    { "a.p7b", "p7b" },     { "a.bcd", "p7b" },
		{ "a.aws", "aws" },    { "a.aws.het", "het" }, { "a.fkt", "faketape" },
		{ "a.tif", "tif" },    { "a.tiff", "simh" },   { "a.ws", "simh" },
		{ "aws", "simh" },     { "a.", "simh" },       { "a.raw", "simh" },
		{ "d.aws/a", "simh" },
	};

	for (size_t i = 0; i < COUNT(cases); i++)
		SAME(container_for_suffix(cases[i][0])->name, cases[i][1]);
}

TEST(a_name_may_be_in_either_case_but_must_be_whole)
{
	ck_assert(container_named("SIMH") == &simh_container);
	ck_assert(container_named("files") == &files_container);
	ck_assert(!container_named("sim") && !container_named(""));
}

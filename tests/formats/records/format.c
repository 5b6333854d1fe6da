/* The names of record formats, and what follows from a recipe. */
#include "tests/formats/records/rig.h"

TEST(a_format_is_found_by_its_name_in_either_case)
{
	static const char *const names[] = { "f", "fb", "v", "vb",     "vs",   "vbs",
					     "d", "s",	"u", "stream", "gcos", "multics" };

	for (size_t i = 0; i < COUNT(names); i++) {
		SAME(record_format_named(names[i])->name, names[i]);
		ck_assert(record_format_at(i));
	}
	ck_assert(!record_format_at(COUNT(names)));
	ck_assert(record_format_named("VBS") == &vbs_format);
	ck_assert(!record_format_named("fba"));
}

TEST(an_ibm_name_gives_the_format_and_the_carriage_control)
{
	static const char *const names[][2] = {
		{ "FB", "fb " },	   { "fba", "fb a" },	    { "FBM", "fb m" },
		{ "fbs", "fb " },	   { "FSA", "f a" },	    { "vbs", "vbs " },
		{ "VBSM", "vbs m" },	   { "ua", "u a" },	    { "gcos", "gcos " },
		{ "multics", "multics " }, { "stream", "stream " },
	};
	static const char *const unknown[] = {
		"", "fbx", "fbam", "ds", "vbss", "streama", "gcosa"
	};
	struct recipe recipe = { 0 };

	for (size_t i = 0; i < COUNT(names); i++) {
		ck_assert(recipe_take_name(&recipe, names[i][0]));
		SAME(text("%s %s", recipe.format->name, carriage_letter(recipe.control)),
		     names[i][1]);
	}
	for (size_t i = 0; i < COUNT(unknown); i++)
		ck_assert_msg(!recipe_take_name(&recipe, unknown[i]), "%s", unknown[i]);
}

TEST(a_prefix_is_skipped_even_if_it_is_all_of_the_block)
{
	const struct recipe recipe = { .format = &u_format, .prefix = 2 };

	SAME(segments_of(recipe, sample_of_text("12AB|12|1||12C")), "[AB] [C]");
}

TEST(records_are_the_blocks_end_to_end_unless_something_is_left_out)
{
	static const struct recipe whole[] = {
		{ .format = &fb_format },
		{ .format = &stream_format },
		{ .format = &u_format, .ansi_padding = true },
		{ .format = &fb_format, .prefix = 4, .prefix_guessed = true },
	};
	static const struct recipe less[] = {
		{ .format = &vb_format },
		{ .format = &rdw_format },
		{ .format = &u_format, .prefix = 4 },
		{ .format = &f_format, .ansi_padding = true },
	};

	for (size_t i = 0; i < COUNT(whole); i++)
		ck_assert(recipe_is_transparent(&whole[i]));
	for (size_t i = 0; i < COUNT(less); i++)
		ck_assert(!recipe_is_transparent(&less[i]));
}

TEST(translation_keeps_only_the_structure_that_survives_it)
{
	static const char *const cases[][3] = {
		{ "fb", "gbcd", "[AB] [^^]" },
		{ "d", "ascii", "[AB^^]" },
		{ "stream", "gbcd", "[AB^^]" },
		{ "stream", "ascii", "~AB^^" },
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		struct recipe recipe = recipe_for("ebcdic", cases[i][0]);

		recipe.lrecl = 2;
		recipe.ansi_padding = true;
		recipe_translate(&recipe, code_named(cases[i][1]));
		SAME(segments_of(recipe, sample_of_text("AB^^")), cases[i][2]);
	}
}

TEST(lrecl_counts_the_descriptor_unless_records_are_spanned)
{
	EQUAL(recipe_capacity(&(struct recipe){ .format = &fb_format, .lrecl = 80 }), 80);
	EQUAL(recipe_capacity(&(struct recipe){ .format = &vb_format, .lrecl = 84 }), 80);
	EQUAL(recipe_capacity(&(struct recipe){ .format = &d_format, .lrecl = 84 }), 80);
	EQUAL(recipe_capacity(&(struct recipe){ .format = &s_format, .lrecl = 84 }), 84);
}

TEST(only_a_block_of_up_to_18_characters_may_be_padded_beyond_its_descriptor)
{
	const struct recipe recipe = recipe_for("ascii", "v");

	SAME(segments_of(recipe, sample_of_tape(text("x000900000005000041%018d", 0))), "[A]");
	HAS(segments_of(recipe, sample_of_tape(text("x000900000005000041%020d", 0))), "![");
}

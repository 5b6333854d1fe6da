/* Each key of a reel: what it takes, how it is shown, and how it is listed. */
#include "engine/tape/settings.h"

#include <sys/stat.h>
#include <unistd.h>

#include "tests/support.h"

static struct settings settings;
static struct error error;

static const char *taken(struct buffer *out)
{
	const char *result = text("%s", buffer_text(out));

	buffer_free(out);
	return result;
}

static const char *all_keys(const struct settings *these)
{
	struct buffer out = { 0 };

	settings_show(these, &out);
	return taken(&out);
}

static const char *shown(const char *key)
{
	struct buffer out = { 0 };

	settings_show_key(&settings, key, &out);
	return taken(&out);
}

static bool set(const char *key, const char *value)
{
	return settings_set(&settings, key, value, NULL, &error);
}

static const struct {
	const char *key, *usual, *other, *wrong;
} keys[] = {
	{ "ring", "no", "yes", "auto" },
	{ "container", "auto", "simh", "zip" },
	{ "tracks", "auto", "7", "8" },
	{ "parity", "auto", "even", "none" },
	{ "bit_order", "normal", "reversed", "yes" },
	{ "density", "auto", "100000", "100001" },
	{ "length", "auto", "1000000", "1000001" },
	{ "code", "auto", "ebcdic", "ebdic" },
	{ "recfm", "auto", "vba", "q" },
	{ "lrecl", "auto", "67108864", "67108865" },
	{ "blksize", "auto", "1", "0" },
	{ "trim", "yes", "no", "2" },
	{ "on_error", "fail", "continue", "stop" },
	{ "mode", "auto", "ascii-ebcdic", "gbcd" },
	{ "modulus", "auto", "3", "2" },
	{ "character", "bioctal", "octal", "hex" },
	{ "prefix", "auto", "0", "-1" },
	{ "packing", "auto", "ansi-ascii", "ascii" },
	{ "carriage", "keep", "machine", "auto" },
	{ "descriptors", "no", "yes", "" },
	{ "guard", "yes", "no", "auto" },
	{ "archive", "auto", "none", "zip" },
	{ "archive", "auto", "iebcopy", "" },
};

TEST(a_key_shows_its_default_and_then_what_it_was_given)
{
	const char *defaults = all_keys(&settings);

	for (size_t i = 0; i < COUNT(keys); i++) {
		HAS(text("\n%s", defaults), text("\n%s=%s\n", keys[i].key, keys[i].usual));
		ck_assert_msg(set(keys[i].key, keys[i].other), "%s", error.text);
		SAME(shown(keys[i].key), text("%s=%s\n", keys[i].key, keys[i].other));
		ck_assert(set(keys[i].key, keys[i].usual));
		SAME(all_keys(&settings), defaults);
	}
}

TEST(a_wrong_value_is_refused_and_the_old_one_stays)
{
	for (size_t i = 0; i < COUNT(keys); i++) {
		ck_assert(set(keys[i].key, keys[i].other));
		ck_assert_msg(!set(keys[i].key, keys[i].wrong), "%s took it", keys[i].key);
		EQUAL(error.code, EINVAL);
		SAME(shown(keys[i].key), text("%s=%s\n", keys[i].key, keys[i].other));
	}
}

TEST(copying_a_key_brings_all_of_it_and_nothing_else)
{
	struct settings changed = { 0 };

	for (size_t i = 0; i < COUNT(keys); i++) {
		struct settings copy = { 0 };

		settings = copy;
		ck_assert(set(keys[i].key, keys[i].other));
		for (size_t j = 0; j < COUNT(keys); j++)
			if (j == i || strcmp(keys[j].key, keys[i].key) != 0)
				ck_assert(settings_set(&changed, keys[j].key, keys[j].other, NULL,
						       &error));
		settings_copy_key(&copy, &changed, keys[i].key);
		SAME(all_keys(&copy), all_keys(&settings));
	}
}

TEST(the_two_reels_of_the_uniservo_have_names)
{
	ck_assert(set("LENGTH", "Plastic"));
	SAME(shown("length"), "length=2400\n");
	ck_assert(set("length", "metallic"));
	SAME(shown("length"), "length=1500\n");
}

TEST(a_misspelt_key_is_offered_the_nearest)
{
	ck_assert(settings_has_key("ring") && !settings_has_key("rng"));
	ck_assert(!set("rinng", "yes"));
	SAME(error.text, "no setting is named 'rinng'; did you mean 'ring'?");
	ck_assert(!set("archve", "none"));
	HAS(error.text, "did you mean 'archive'?");
}

TEST(only_keys_that_describe_content_can_be_set_for_a_file)
{
	ck_assert(settings_key_is_for_files("code", &error));
	ck_assert(!settings_key_is_for_files("colour", &error));
	ck_assert(!settings_key_is_for_files("blksize", &error));
	SAME(error.text, "blksize cannot be set for one file or data set; these can: code, recfm, "
			 "lrecl, trim, on_error, prefix, packing, carriage, descriptors, layout, "
			 "guard, archive");
}

TEST(a_relative_table_or_layout_is_looked_for_in_the_folder)
{
	static const char *const files[][4] = { { "code", "@", "own.tsv", "01 A\n" },
						{ "layout", "", "one.cpy",
						  "       01 R PIC X(4).\n" } };
	char here[4096];

	ck_assert(getcwd(here, sizeof(here)) && mkdir("sub", 0700) == 0);
	for (size_t i = 0; i < COUNT(files); i++) {
		const char *key = files[i][0];
		const char *sign = files[i][1];
		const char *name = files[i][2];

		save(text("sub/%s", name), files[i][3], strlen(files[i][3]));
		ck_assert(!set(key, text("%s%s", sign, name)));
		ck_assert(set(key, text("%ssub/%s", sign, name)));
		ck_assert(settings_set(&settings, key, text("%s%s", sign, name), "sub", &error));
		ck_assert(settings_set(&settings, key, text("%s%s/sub/%s", sign, here, name), "sub",
				       &error));
		HAS(shown(key), name);
	}
	ck_assert(settings_set(&settings, "code", "ascii", "sub", &error));
	ck_assert(settings_set(&settings, "layout", "none", "sub", &error));
	SAME(shown("layout"), "layout=none\n");
	ck_assert(set("layout", "auto"));
}

static const char *help(void)
{
	struct buffer out = { 0 };

	settings_help(&out);
	return taken(&out);
}

TEST(the_help_lists_every_key_with_its_default_first)
{
	const char *lines = text("\n%s", help());

	for (size_t i = 0; i < COUNT(keys); i++)
		HAS(lines, text("\n    %s=%s|", keys[i].key, keys[i].usual));
	HAS(lines, "\n    parity=auto|odd|even\n");
	HAS(lines, "|ICONV-NAME|@FILE\n");
	for (size_t i = 0; code_source_at(i); i++)
		HAS(lines, text("|%s", code_source_at(i)->name));
	HAS(lines, text("recfm=auto|%s|", record_format_at(0)->name));
}

TEST(the_help_breaks_a_long_line_before_a_bar_and_no_sooner_than_it_must)
{
	size_t before = 0;

	HAS(help(), "\n        |");
	for (const char *line = help(); *line; line += before + 1) {
		if (line[4] == ' ') {
			EQUAL(strspn(line, " "), strcspn(line, "|"));
			ck_assert_uint_ge(before + 1 + strcspn(strchr(line, '|') + 1, "|\n"), 80);
		}
		before = strcspn(line, "\n");
		ck_assert_uint_lt(before, 80);
	}
}

TEST(only_what_decides_the_blocks_needs_a_new_index)
{
	static const struct {
		const char *container, *key, *value;
		bool needed;
	} changes[] = {
		{ "auto", "container", "aws", true }, { "simh", "tracks", "7", true },
		{ "raw", "blksize", "80", true },     { "simh", "blksize", "80", false },
		{ "raw", "code", "ebcdic", false },
	};

	for (size_t i = 0; i < COUNT(changes); i++) {
		settings = (struct settings){ 0 };
		ck_assert(set("container", changes[i].container));

		const struct settings before = settings;

		ck_assert(set(changes[i].key, changes[i].value));
		EQUAL(settings_need_new_index(&before, &settings), changes[i].needed);
	}
}

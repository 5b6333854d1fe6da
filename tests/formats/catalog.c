/* What is worked out about a reel is kept until the reel or its settings change. */
#include "formats/catalog.h"

#include <unistd.h>

#include "tests/formats/outline.h"

static struct given settings;

static struct given given(void *owner, size_t file)
{
	(void)owner;
	(void)file;
	return settings;
}

static const struct recipe as_written = { .format = &stream_format };

TEST(how_a_file_was_written_is_kept_until_any_setting_changes)
{
	const struct given changes[] = {
		{ .recipe.code = code_named("ebcdic") },
		{ .recipe.format = &u_format },
		{ .recipe.control = CARRIAGE_ASA },
		{ .recipe.packing = PACKING_BINARY },
		{ .recipe.lrecl = 2 },
		{ .prefix.given = 1 },
		{ .prefix.value = 1 },
	};
	struct error error;

	tape("reel.tap", "'TEXT *");

	struct image *image = image_open("reel.tap", &(struct image_options){ 0 }, &error);
	struct catalog catalog = { .image = image, .given = given };

	for (size_t i = 0; i < COUNT(changes); i++) {
		settings = (struct given){ 0 };
		catalog_remember(&catalog, 0, &as_written);
		SAME(basis_name(catalog_decision(&catalog, 0).format_by), "written");
		settings = changes[i];
		ck_assert(catalog_decision(&catalog, 0).format_by != BY_WRITER);
	}
	settings.own = true;
	catalog_remember(&catalog, 0, &as_written);
	SAME(basis_name(catalog_decision(&catalog, 0).code_by), "guess");
	catalog_forget(&catalog);
	image_close(image);
}

TEST(a_decision_does_not_read_the_image_twice)
{
	struct error error;

	tape("reel.tap", "e'SOME_TEXT_IN_EBCDIC * x0009000000050000C1 *");

	struct image *image = image_open("reel.tap", &(struct image_options){ 0 }, &error);
	struct catalog catalog = { .image = image };

	SAME(catalog_decision(&catalog, 1).recipe.format->name, "v");
	SAME(catalog_reel_code(&catalog).code->name, "ebcdic");
	ck_assert(truncate("reel.tap", 0) == 0);
	SAME(catalog_decision(&catalog, 1).recipe.format->name, "v");
	SAME(catalog_reel_code(&catalog).code->name, "ebcdic");
	catalog_forget(&catalog);
	image_close(image);
}

TEST(labels_are_still_there_after_a_change_of_code)
{
	load("'VOL1SERIAL:80 * *", "");
	SAME(value("./info", "volume"), "SERIAL");
	OK(panel("set code=ebcdic"));
	SAME(value("./info", "volume"), "SERIAL");
}

TEST(a_file_that_is_appended_is_summed_up_and_changes_the_code_of_the_reel)
{
	load("e'A_WORD * *", "ring=yes");
	HAS(cat("./index"), "\n1\t1\t6\t6\t6\t");
	SAME(value("./info", "code"), "ebcdic");
	OK(put("./files/next.bin", copies("and this is a long text in another code ", 9)));
	HAS(cat("./index"), "\n2\t1\t360\t360\t360\t");
	SAME(value("./info", "code"), "ascii");
}

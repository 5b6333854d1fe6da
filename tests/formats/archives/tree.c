#include "tests/formats/archives/scripted.h"
#include "tests/formats/archives/unix/tars.h"

static const char *shelve_tar(void)
{
	end_blocks(10240);
	SAME(shelve(9), "tar");
	return names();
}

TEST(no_name_leads_out_or_is_unfit_to_show)
{
	tar_file("../../up", "");
	tar_file("/a//./b\n\x1b", "");
	tar_file("caf\xe9 caf\xc3\xa9", "");
	tar_file(".", "");
	SAME(shelve_tar(), "_../ _../_../ _../_../up a/ a/b␊␛ café café _.");
	SAME(tape_name("_../_../up"), "../../up");
}
END_TEST

TEST(a_name_that_is_taken_gets_a_number_and_a_directory_stays_one)
{
	tar_file("a~3", "0");
	tar_file("a", "1");
	tar_file("a", "2");
	tar_file("a/x", "3");
	tar_file("a/y", "4");
	tar_file("d/x", "5");
	tar_file("d", "6");
	SAME(shelve_tar(), "a~3 a a~2 a~4/ a~4/x a~4/y d/ d/x d~2");
	SAME(ready("a~2"), "2");
}
END_TEST

TEST(many_members_are_found_by_name_and_listed_in_order)
{
	for (unsigned i = 0; i < 300; i++)
		tar_file(text("%u/%u", i % 3, i), "");
	shelve_tar();

	const struct tree *tree = &shelved()->tree;

	for (unsigned i = 0; i < 300; i++) {
		const uint32_t directory = tree_child(tree, 0, i % 3);

		EQUAL(tree_child(tree, directory, i / 3),
		      tree_find(tree, directory, text("%u", i)));
		EQUAL(member_at(text("%u/%u", i % 3, i))->at, (size_t)i * 512);
	}
	EQUAL(tree_child(tree, 0, 3), NO_NAME);
	EQUAL(tree_find(tree, 0, "3"), NO_NAME);
}
END_TEST

TEST(a_part_of_a_name_is_made_safe_and_cut_at_233_bytes)
{
	const char *const cases[][2] = {
		{ "", "_" },
		{ "...", "..." },
		{ ".a", ".a" },
		{ "a/b", "a∕b" },
		{ text("%0234d", 0), text("%0233d", 0) },
		{ text("%0231dé", 0), text("%0231dé", 0) },
		{ text("%0232dé0", 0), text("%0232d", 0) },
	};
	struct buffer safe = { 0 };

	for (size_t i = 0; i < COUNT(cases); i++) {
		tree_make_safe(&safe, cases[i][0], strlen(cases[i][0]));
		SAME(buffer_text(&safe), cases[i][1]);
	}
	/* A part ends where it is told to, even within a character. */
	tree_make_safe(&safe, "aé", 2);
	SAME(buffer_text(&safe), "aÃ");
	buffer_free(&safe);
}
END_TEST

/* Adds "A" for each digit, which is its version, or for a slash as a directory. */
static const char *named(struct tree *tree, const char *versions)
{
	const char *all = "";

	tree_start(tree);
	for (const char *at = versions; *at; at++)
		tree_add(tree,
			 (struct tree_name){ .is_directory = *at == '/',
					     .version = *at == '/' ? 0 : (uint32_t)(*at - '0') },
			 "A");
	for (uint32_t name = 1; name < tree->count; name++) {
		const char *own = tree_text(tree, tree->names[name].text);

		EQUAL(tree_find(tree, 0, own), name);
		all = text("%s %s", all, own);
	}
	return all + 1;
}

TEST(the_newest_version_has_the_bare_name_in_whatever_order_they_come)
{
	static const char *const cases[][2] = {
		{ "123", "A;1 A;2 A" },	  { "321", "A A;2 A;1" },
		{ "132", "A;1 A A;2" },	  { "22", "A A~2" },
		{ "02", "A A~2" },	  { "20", "A A~2" },
		{ "211", "A A;1 A;1~2" }, { "11221", "A;1 A~2 A A~3 A;1~2" },
	};
	struct tree tree;

	for (size_t i = 0; i < COUNT(cases); i++) {
		SAME(named(&tree, cases[i][0]), cases[i][1]);
		tree_free(&tree);
	}
}
END_TEST

TEST(a_directory_that_lost_its_name_to_a_file_is_found_after_a_newer_version)
{
	struct tree tree;

	SAME(named(&tree, "1/2"), "A;1 A~2 A");
	EQUAL(tree_directory(&tree, 0, "A"), 2);
	EQUAL(tree_directory(&tree, 0, "A;1"), NO_NAME);
	tree_finish(&tree);
	for (uint32_t i = 0; i < 4; i++)
		EQUAL(tree_child(&tree, 0, i), i < 3 ? i + 1 : NO_NAME);
	EQUAL(tree_child(&tree, 2, 0), NO_NAME);
	tree_free(&tree);
}
END_TEST

TEST(one_text_in_many_directories_is_as_many_names)
{
	struct tree tree;

	tree_start(&tree);
	ck_assert(tree.names[0].is_directory);
	for (uint32_t parent = 0; parent < 200; parent++)
		tree_add(&tree, (struct tree_name){ .parent = parent, .is_directory = true }, "A");
	for (uint32_t parent = 0; parent <= 200; parent++)
		EQUAL(tree_find(&tree, parent, "A"), parent < 200 ? parent + 1 : NO_NAME);
	tree_free(&tree);
}
END_TEST

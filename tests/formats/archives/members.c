#include "tests/formats/archives/scripted.h"
#include "tests/formats/archives/unix/tars.h"

TEST(no_link_or_chain_of_links_leads_out)
{
	tar_header("d/top", 0, 0, '2', "/");
	tar_header("d/abs", 0, 0, '2', "/etc/passwd");
	tar_header("d/far", 0, 0, '2', "../../../x");
	tar_header("d/chain", 0, 0, '2', "top/../../y");
	tar_header("here", 0, 0, '2', "..");
	tar_file("here/through", "");
	SAME(shelve(9), "tar");
	SAME(names(), "d/ d/top->.. d/abs->../etc/passwd d/far->../x d/chain->../y here->. "
		      "here~2/ here~2/through");
}
END_TEST

static void odd_links(struct listing *listing)
{
	const struct member_facts unix_link = { .path = "a/b/l", .separator = '/' };
	const struct member_facts other = { .path = ">a>.>m", .separator = '>' };

	listing_link(listing, &unix_link, "../x/yy/../z");
	listing_link(listing, &unix_link, "x/../../../.x/..y");
	listing_link(listing, &unix_link, "");
	listing_link(listing, &other, ">x>..>y/z");
	listing_link(listing, &(struct member_facts){ .path = "n/o" }, "/p");
}

TEST(dots_and_slashes_have_their_meaning_only_in_unix_paths)
{
	draft_hex("41");
	list_with(odd_links, 1);
	SAME(names(), "a/ a/b/ a/b/l->../x/z a/b/l~2->../../.x/..y a/b/l~3->. "
		      "a/_./ a/_./m->../../x/_../y∕z n∕o->∕p");
	EQUAL(member_at("a/b/l")->size, strlen("../x/z"));
}
END_TEST

static void directories(struct listing *listing)
{
	static const char *const paths[] = { "./", "a", "a/empty/", "b/c" };

	add_file(listing, "a/file", "");
	for (size_t i = 0; i < COUNT(paths); i++)
		listing_directory(listing, &(struct member_facts){ .path = paths[i],
								   .separator = '/',
								   .date = (time_t)i + 1 });
}

TEST(a_directory_has_its_own_date_and_a_link_for_each_one_within)
{
	static const struct {
		const char *path;
		time_t date;
		unsigned links;
	} expected[] = { { "", 1, 4 },
			 { "a", 2, 3 },
			 { "a/empty", 3, 2 },
			 { "b", NO_DATE, 3 },
			 { "b/c", 4, 2 } };

	draft_hex("41");
	list_with(directories, 1);
	SAME(names(), "a/ a/file a/empty/ b/ b/c/");
	for (size_t i = 0; i < COUNT(expected); i++) {
		EQUAL(member_at(expected[i].path)->date, expected[i].date);
		EQUAL(member_at(expected[i].path)->links, expected[i].links);
	}
}
END_TEST

static void hard_links(struct listing *listing)
{
	static const char *const no_files[] = { "d", "f", "d/g", "e/f", "e/e/f", "link" };
	const uint32_t file = add_file(listing, "d/f", "");
	const struct member_facts alias = { .path = "alias" };

	add_file(listing, "d/f", "0+1");
	listing_link(listing, &(struct member_facts){ .path = "link" }, "d");
	EQUAL(listing_find(listing, "./d//f", '/'), file);
	for (size_t i = 0; i < COUNT(no_files); i++)
		EQUAL(listing_find(listing, no_files[i], '/'), NO_MEMBER);
	listing_alias(listing, NO_MEMBER, &alias);
	listing_alias(listing, file, &alias);
	add_runs(&listing->data, "1+1");
	listing_fill(listing, file, &alias);
}

TEST(a_file_is_found_by_its_path_to_be_named_again_or_filled_later)
{
	draft_hex("4142");
	list_with(hard_links, 2);
	SAME(names(), "d/ d/f d/f~2 link->d alias");
	SAME(ready("alias"), "B");
	EQUAL(member_at("d/f")->links, 2);
	EQUAL(member_at("d/f~2")->links, 1);
}
END_TEST

/* So many directories, each with a name so long. */
static const char *path_of(unsigned depth, int width)
{
	char *path = text("%0*d", (int)depth * (width + 1), 0);

	for (size_t i = (size_t)width; i < (size_t)depth * (width + 1); i += width + 1)
		path[i] = '/';
	return path;
}

static const char *deep;

static void deep_file(struct listing *listing)
{
	add_file(listing, text("%sfile", deep), "");
	listing_directory(
		listing, &(struct member_facts){ .path = text("%sempty", deep), .separator = '/' });
}

TEST(a_path_has_100_directories_or_3000_bytes_of_them)
{
	const char *const cases[][2] = {
		{ path_of(100, 1), path_of(100, 1) },
		{ path_of(101, 1), path_of(100, 1) },
		{ path_of(30, 99), path_of(30, 99) },
		{ text("%s%0100d/0/", path_of(29, 99), 0), path_of(29, 99) },
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		const bool fits = strcmp(cases[i][0], cases[i][1]) == 0;

		deep = cases[i][0];
		draft_hex("41");
		list_with(deep_file, 1);
		ck_assert(strcmp(tape_name(text("%sfile", cases[i][1])), text("%sfile", deep)) ==
			  0);
		EQUAL(strstr(names(), "empty/") != NULL, fits);
		EQUAL(strstr(notes(),
			     "file lies past the limit of 100 directories or 3000 bytes") != NULL,
		      !fits);
		ck_assert(!shelved()->has_losses);
	}
}
END_TEST

static void long_link(struct listing *listing)
{
	listing_link(listing, &(struct member_facts){ .path = "l", .separator = '/' },
		     path_of(100, 99));
}

TEST(the_target_of_a_link_fits_path_max)
{
	draft_hex("41");
	list_with(long_link, 1);
	EQUAL(member_at("l")->size, 2999);
}
END_TEST

/* The tape has two bytes, so each of the first two files lacks 32 GiB. */
static void sparse_files(struct listing *listing)
{
	add_file(listing, "a", "0+1 hole+34359738368");
	add_file(listing, "b", "lost+34359738366 1+2 2+1");
	add_file(listing, "whole", "0+2");
	add_file(listing, "hole", "1+1 hole+1 0+2");
	add_file(listing, "overrun", "1+1 0+99");
}

TEST(past_64_gib_of_holes_and_losses_a_member_ends_at_its_first)
{
	draft_hex("4142");
	list_with(sparse_files, 1);
	SAME(names(), "a b! whole hole! overrun!");
	EQUAL(member_at("b")->size, 34359738369);
	SAME(ready("hole"), "B<EIO>");
	SAME(ready("overrun"), "BAB<EIO>");
	ck_assert_uint_lt(member_at("overrun")->size, 99);
	SAME(notes(),
	     "1: hole is cut short: it passes the limit of 64 GiB of holes and missing data\n"
	     "1: overrun is cut short: it passes the limit of 64 GiB of holes and missing data\n");
}
END_TEST

static size_t earlier_runs;

/* Fifty million real pieces would take too long, so the count is set as if they had come. */
static void one_more_run(struct listing *listing)
{
	listing->saveset->run_count = earlier_runs;
	listing_directory(listing, &(struct member_facts){ .path = "d" });
	listing->saveset->run_count = earlier_runs - 1;
	add_runs(&listing->data, "0+1");
	listing_directory(listing, &(struct member_facts){ .path = "d" });
	listing->saveset->run_count = 0;
}

TEST(an_archive_in_over_fifty_million_pieces_is_refused)
{
	for (earlier_runs = 50000000; earlier_runs <= 50000001; earlier_runs++) {
		draft_hex("41");
		list_with(one_more_run, 1);
		SAME(names(), earlier_runs == 50000000
				      ? "d/"
				      : "refused: it is in more than the limit of 50000000 pieces");
	}
}
END_TEST

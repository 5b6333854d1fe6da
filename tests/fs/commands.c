/* --list and --extract. */
#include <signal.h>
#include <sys/resource.h>
#include <unistd.h>

#include "fs/extract.h"
#include "fs/list.h"
#include "tests/formats/archives/unix/tars.h"

enum { MARCH_1985 = 478526400 };

static void load_archive(void)
{
	draft_text("ebcdic", "THIS IS A CARD OF PLAIN TEXT", 80);
	end_file();
	tar_file("d/a", "one\n");
	tar_header("b", 0644, 0, '1', "d/a");
	tar_header("l", 0777, 0, '2', "d/a");
	tar_header("run", 0755, 0, '0', "");
	for (int i = 0; i < 130; i++)
		tar_file(text("many/%d", i), "");
	buffer_fill(&draft, 0, 1024);
	end_blocks(10240);
	end_file();
	save_tape("t.tap");
	OK(panel("load t.tap"));
}

static const char *saved(const char *path)
{
	char content[256] = "";
	FILE *file = fopen(path, "r");

	ck_assert_msg(file, "there is no %s", path);
	content[fread(content, 1, sizeof(content) - 1, file)] = '\0';
	fclose(file);
	return text("%s", content);
}

static struct stat status_of(const char *path)
{
	struct stat status;

	ck_assert_msg(lstat(path, &status) == 0, "there is no %s", path);
	return status;
}

TEST(extraction_keeps_names_dates_modes_and_links)
{
	load_archive();
	ck_assert(extract_reels(&room, "contents", "out"));
	SAME(saved("out/t.tap/0001.txt"), "THIS IS A CARD OF PLAIN TEXT\n");
	SAME(saved("out/t.tap/0002/l"), "one\n");
	SAME(saved("out/t.tap/0002/many/129"), "");
	EQUAL(status_of("out/t.tap/0002/d/a").st_mtime, MARCH_1985);
	EQUAL(status_of("out/t.tap/0002/l").st_mtime, MARCH_1985);
	EQUAL(status_of("out/t.tap/0002/d").st_mtime,
	      describe("/contents/t.tap/0002/d").status.st_mtime);
	EQUAL(status_of("out/t.tap/0002/b").st_ino, status_of("out/t.tap/0002/d/a").st_ino);
	ck_assert(S_ISLNK(status_of("out/t.tap/0002/l").st_mode));
	ck_assert(access("out/t.tap/0002/run", X_OK) == 0 && access("out/t.tap/0002/b", X_OK) < 0);
	HAS(cat("trace"), "read-binary");
	ck_assert(extract_reels(&room, "originals", "bytes"));
	EQUAL(status_of("bytes/t.tap/0001.bin").st_size, 80);
}

TEST(extraction_overwrites_nothing_and_follows_no_link)
{
	load_archive();
	ck_assert(mkdir("out", 0777) == 0 && mkdir("out/t.tap", 0777) == 0 &&
		  mkdir("out/t.tap/0002", 0777) == 0 && mkdir("elsewhere", 0777) == 0);
	save("out/t.tap/0001.txt", "MINE", 4);
	ck_assert(symlink("../../../elsewhere", "out/t.tap/0002/d") == 0);
	ck_assert(symlink("../../../elsewhere/run", "out/t.tap/0002/run") == 0);
	ck_assert(!extract_reels(&room, "contents", "out"));
	SAME(saved("out/t.tap/0001.txt"), "MINE");
	SAME(saved("out/t.tap/0002/b"), "one\n");
	ck_assert(rmdir("elsewhere") == 0);
	ck_assert(!extract_reels(&room, "contents", "t.tap"));
}

TEST(extraction_saves_what_lies_beyond_damage_and_then_fails)
{
	static const char *const cases[][3] = {
		{ "'ONE !'TWO 'THREE *", "", "ONETWOTHREE" },
		{ "'ONE !'TWO 'THREE *", "on_error=continue", "ONETWOTHREE" },
		{ "'ONE =50000000414243", "", "ONE" },
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		load(cases[i][0], cases[i][1]);
		ck_assert(!extract_reels(&room, "originals", "out"));
		SAME(saved(text("out/reel%zu.tap/0001.bin", i + 1)), cases[i][2]);
	}
	load("'ONE * =50000000414243", "");
	ck_assert(!extract_reels(&room, "originals", "out"));
	load("'ONE * * =000000", "");
	ck_assert(extract_reels(&room, "originals", "out"));
	OK(panel("defect 1:1"));
	ck_assert(!extract_reels(&room, "originals", "again"));
}

TEST(an_archive_that_may_have_lost_members_fails_the_extraction)
{
	tar_file("a", "one\n");
	end_file();
	save_tape("cut.tap");
	OK(panel("load cut.tap"));
	HAS(cat("./errors"), "lacks its end");
	ck_assert(!extract_reels(&room, "contents", "out"));
	SAME(saved("out/cut.tap/0001/a"), "one\n");
	for (int archives = 0; archives < 2; archives++) {
		tar_file("a", "one\n");
		buffer_fill(&draft, 0, 1024);
	}
	end_file();
	save_tape("joined.tap");
	OK(panel("load joined.tap"));
	HAS(cat("./errors"), "either two were joined");
	ck_assert(extract_reels(&room, "contents", "out"));
}

TEST(a_full_disk_fails_the_extraction)
{
	struct rlimit was;

	load("'A:100 *", "");
	signal(SIGXFSZ, SIG_IGN);
	getrlimit(RLIMIT_FSIZE, &was);
	setrlimit(RLIMIT_FSIZE, &(struct rlimit){ 50, was.rlim_max });

	const bool extracted = extract_reels(&room, "originals", "out");

	setrlimit(RLIMIT_FSIZE, &was);
	ck_assert(!extracted);
}

TEST(the_list_has_each_summary_in_order_and_then_its_members)
{
	const char *others = "";
	char *listed = NULL;
	size_t size = 0;

	load_archive();
	for (unsigned unit = 2; unit <= 12; unit++) {
		use("mts500", unit);
		load(text("'FILE_%u *", unit), "");
		others = text("%s\n%s", others, cat("./summary"));
	}

	FILE *out = open_memstream(&listed, &size);

	ck_assert(list_reels(&room, out));
	fclose(out);
	ck_assert(strstr(listed, text("%s\n"
				      "         4  1985-03-01 12:00  0002/d/a\n"
				      "         4  1985-03-01 12:00  0002/b\n"
				      "         3  1985-03-01 12:00  0002/l -> d/a\n",
				      cat("unit01/summary"))) == listed);
	SAME(strstr(listed, "0002/many/129\n") + strlen("0002/many/129\n"), others);
	free(listed);
	out = fopen("/dev/full", "w");
	ck_assert(!list_reels(&room, out));
	fclose(out);
}

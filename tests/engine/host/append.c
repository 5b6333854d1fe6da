/* Writing tapes by redirection. */
#include <fcntl.h>
#include <unistd.h>

#include "tests/support.h"

TEST(an_append_replaces_the_second_mark)
{
	load("'AB * *", "ring=yes");
	OK(put("./files/0002.bin", "CD"));
	tape("expected.tap", "'AB * 'CD * *");
	SAME(file_hex(value("./info", "image")), file_hex("expected.tap"));
	EQUAL(put("./files/0002.bin", "EF"), EPERM);
	EQUAL(put("./files/0004.bin", "EF"), EPERM);
	EQUAL(put("./files/notes.txt", "EF"), EPERM);
	OK(panel("set ring=no"));
	EQUAL(put("./files/next.bin", "EF"), EROFS);
}

TEST(an_image_keeps_its_container)
{
	save_hex("odd.tap", "0300000041424303000000 00000000");
	OK(panel("load odd.tap ring=yes"));
	OK(put("./files/next.bin", "DEF"));
	SAME(file_hex("odd.tap"),
	     "03000000414243030000000000000003000000444546030000000000000000000000");
	save_hex("packed.tap", "0B000000A100789C7374720600018D00C7 00000B004000 000000004000");
	OK(panel("load packed.tap ring=yes"));
	OK(try_write("./files/next.bin", (char[5000]){ 0 }, 5000));
	ck_assert(strlen(file_hex("packed.tap")) < 400);
	OK(panel("load packed.tap"));
	HAS(cat("./index"), "2\t1\t5000\t");
}

TEST(a_cut_off_reel_gets_its_mark_and_keeps_its_tail)
{
	load("'AB =50000000414243", "ring=yes");
	OK(put("./files/next.bin", "CD"));
	SAME(cat("./files/1.bin"), "AB");
	SAME(cat("./files/2.bin"), "CD");
	SAME(file_hex(text("%s.tail", value("./info", "image"))), "50000000414243");
}

TEST(text_as_people_save_it_gives_the_same_tape)
{
	static const struct bytes saved[] = {
		{ (const uint8_t *)"A       B\nC\n", 12 },
		{ (const uint8_t *)"A\tB\r\nC\r\n", 8 },
		{ (const uint8_t *)"\xEF\xBB\xBF"
				   "a\tb\rc",
		  8 },
		{ (const uint8_t *)"\xFF\xFE"
				   "A\0\t\0B\0\r\0\n\0C\0",
		  14 },
		{ (const uint8_t *)"\0A\0\t\0B\0\n\0C\0\n", 12 },
	};

	use("univac1107", 1);
	for (size_t i = 0; i < COUNT(saved); i++) {
		int code = 0;

		OK(panel(text("new %zu.tap lrecl=12 blksize=12", i)));

		struct handle *handle = open_node("./files/next.txt", O_WRONLY, &code);

		/* A byte at a time, and as if each came from a process of its own. */
		for (size_t at = 0; at < saved[i].size; at++) {
			OK(write_node(handle, at, saved[i].data + at, 1));
			OK(flush_node(handle));
		}
		close_node(handle);
		SAME(cat("./files/1.oct"),
		     "060505050505 050507050505\n100505050505 050505050505\n");
		SAME(file_hex(text("%zu.tap", i)), file_hex("0.tap"));
	}
}

TEST(what_cannot_be_recorded_fails_and_changes_nothing)
{
	static const char *const bad[][3] = {
		{ "next.txt", "ONE\nTWO\nTHR{E\n", "line 3: column 4: code fieldata has no" },
		{ "next.txt", "ONE\nTWO\nTHIRTEEN LONG", "line 3: 13 characters are too long" },
		{ "next.txt", "ONE\nTWO\nCAF\xC9\n", "line 3: column 4: byte 0xC9 is not UTF-8" },
		{ "next.bin", "\1\1\1\1\1\1\1\1\1\1\1\1\1A", "byte 14 is 0x41, too wide" },
	};

	use("univac1240", 1);
	load("#6 * * =FFFFFFFF", "ring=yes code=fieldata recfm=f lrecl=12");

	const char *before = file_hex(value("./info", "image"));

	for (size_t i = 0; i < COUNT(bad); i++) {
		EQUAL(put(text("./files/%s", bad[i][0]), bad[i][1]), EINVAL);
		HAS(cat("status"), bad[i][2]);
		HAS(cat("./errors"), bad[i][2]);
		SAME(file_hex(value("./info", "image")), before);
		SAME(list("./records"), "0001");
	}
}

TEST(the_end_of_the_tape_undoes_the_file)
{
	OK(panel("new short.tap length=1 blksize=1000"));
	EQUAL(try_write("./files/next.bin", (char[20000]){ 0 }, 20000), ENOSPC);
	SAME(file_hex("short.tap"), "");
}

TEST(a_crash_while_backing_up_leaves_what_was_acknowledged)
{
	int code = 0;

	OK(panel("new cards.tap"));

	struct handle *handle = open_node("./files/next.txt", O_WRONLY, &code);

	OK(write_node(handle, 0, "ONE\n", 4));
	OK(flush_node(handle));
	OK(write_node(handle, 4, "2\n3\n4\n5\n6\n7\n8\n9\n10\n11\n", 22));
	/* At its worst, the short block is cut off and its successor not yet written. */
	ck_assert(truncate("cards.tap", 3) == 0);
	use("mts500", 2);
	OK(panel("load cards.tap"));
	SAME(cat("./files/1.txt"), "ONE\n");
	SAME(file_hex("cards.tap"), "200300");
	ck_assert(link("cards.tap.undo", "kept.undo") == 0);
	close_node(handle);
	OK(put("unit01/panel", "unload"));
	OK(panel("load cards.tap ring=yes"));
	EQUAL(strlen(file_hex("cards.tap")), 2L * (88 + 8));
	EQUAL(access("cards.tap.undo", F_OK), -1);
	/* A journal is never applied to another image. */
	tape("other.tap", "'OTHER * *");
	ck_assert(link("kept.undo", "other.tap.undo") == 0);
	OK(panel("load other.tap ring=yes"));
	SAME(cat("./files/1.bin"), "OTHER");
}

TEST(one_writer_at_a_time)
{
	int code = 0;

	OK(panel("new one.tap"));

	struct handle *first = open_node("./files/next.txt", O_WRONLY, &code);

	OK(write_node(first, 0, "A\n", 2));
	EQUAL(put("./files/next.txt", "B\n"), EBUSY);
	EQUAL(control("write-mark unit=1"), EBUSY);
	EQUAL(put("unit02/panel", "load one.tap ring=yes"), EBUSY);
	OK(flush_node(first));
	OK(put("./files/next.txt", "B\n"));
	EQUAL(write_node(first, 2, "C\n", 2), EBUSY);
	close_node(first);
	SAME(text("%s%s", cat("./files/1.txt"), cat("./files/2.txt")), "A\nB\n");
	EQUAL(panel("new one.tap"), EEXIST);
}

static void write_random_file(struct buffer *content, unsigned widest, bool raw)
{
	int code = 0;

	buffer_clear(content);
	for (unsigned size = 1 + roll(4000); size > 0; size--)
		buffer_fill(content, (uint8_t)roll(widest), 1);
	if (!raw)
		OK(panel(text("set blksize=%u", 3 + roll(1500))));

	struct handle *handle = open_node("./files/next.bin", O_WRONLY, &code);

	for (size_t at = 0, piece = 0; at < content->size; at += piece) {
		piece = 1 + roll((unsigned)(content->size - at));
		OK(write_node(handle, at, content->data + at, piece));
		if (roll(3) == 0)
			OK(flush_node(handle));
	}
	OK(flush_node(handle));
	close_node(handle);
}

TEST(random_tapes_read_back_the_same)
{
	static const char *const containers[] = { "simh", "e11",      "tpc", "aws",
						  "het",  "faketape", "p7b", "raw" };
	static const struct {
		const char *name;
		unsigned unit, tracks;
	} units[] = { { "mts500", 1, 9 },
		      { "mts500", 13, 7 },
		      { "univac1240", 1, 7 },
		      { "univac1107", 1, 7 },
		      { "univac1105", 1, 7 } };
	struct buffer written[3] = { { 0 } };
	struct buffer read = { 0 };

	for (size_t i = 0; i < COUNT(units) * COUNT(containers); i++) {
		const char *container = containers[i % COUNT(containers)];
		const unsigned tracks = units[i / COUNT(containers)].tracks;
		const bool raw = strcmp(container, "raw") == 0;
		const size_t files = raw ? 1 : COUNT(written);

		if (tracks == 9 && strcmp(container, "p7b") == 0)
			continue;
		use(units[i / COUNT(containers)].name, units[i / COUNT(containers)].unit);
		OK(panel(text("new %zu container=%s blksize=720", i, container)));
		for (size_t file = 0; file < files; file++)
			write_random_file(&written[file], tracks == 9 ? 256 : 64, raw);
		OK(panel(text("load %zu %s", i, raw ? "container=raw" : "")));
		SAME(value("./info", "files"), text("%zu", files));
		for (size_t file = 0; file < files; file++) {
			OK(try_read(text("./files/%zu.bin", file + 1), &read));
			ck_assert(read.size == written[file].size &&
				  memcmp(read.data, written[file].data, read.size) == 0);
		}
	}
	for (size_t file = 0; file < COUNT(written); file++)
		buffer_free(&written[file]);
	buffer_free(&read);
}

TEST(a_bad_last_line_fails_the_write_and_not_only_the_close)
{
	int code = 0;

	OK(panel("new x.tap code=ebcdic lrecl=4"));

	struct handle *handle = open_node("./files/next.txt", O_WRONLY, &code);

	OK(write_node(handle, 0, "ABC\xC3", 4));
	OK(write_node(handle, 4, "\xA9", 1));
	EQUAL(write_node(handle, 5, "E", 1), EINVAL);
	close_node(handle);
}

TEST(a_flush_holds_back_half_a_character)
{
	static const char euro[] = "\xE2\x82\xAC\n\xC3\xA9\ncaf\xC3";
	int code = 0;

	OK(panel("new x.tap code=cp1140"));

	struct handle *handle = open_node("./files/next.txt", O_WRONLY, &code);

	for (size_t at = 0; euro[at]; at++) {
		OK(write_node(handle, at, euro + at, 1));
		OK(flush_node(handle));
	}
	SAME(cat_hex("./files/1.txt"), "E282AC0AC3A90A6361660A");
	STATUS("error", "");
	close_node(handle);
	HAS(cat("status"), "line 3 ends in part of a character");
	HAS(cat("./errors"), "line 3 ends in part of a character");
	EQUAL(put("./files/next.txt", "caf\xFC"), EINVAL);
}

TEST(going_back_or_changing_the_mode_ends_an_append)
{
	int code = 0;

	OK(panel("new x.tap"));

	struct handle *handle = open_node("./files/next.bin", O_WRONLY, &code);

	OK(write_node(handle, 0, "ABCD", 4));
	EQUAL(write_node(handle, 0, "E", 1), ESPIPE);
	close_node(handle);
	SAME(list("./files"), "");
	handle = open_node("./files/next.txt", O_WRONLY, &code);
	OK(write_node(handle, 0, "A\n", 2));
	OK(panel("set mode=ascii-ebcdic"));
	EQUAL(write_node(handle, 2, "B\n", 2), ESTALE);
	close_node(handle);
}

TEST(a_refused_or_misdirected_append_changes_nothing)
{
	tape("x.tap", "'AB * =50000000414243");

	const char *before = file_hex("x.tap");

	OK(panel("load x.tap ring=yes lrecl=2"));
	EQUAL(put("./files/next.txt", "LONG\n"), EINVAL);
	ck_assert(rename("x.tap", "backup.tap") == 0);
	tape("x.tap", "'AB * *");
	EQUAL(put("./files/next.txt", "A\n"), EIO);
	SAME(file_hex("backup.tap"), before);
}

TEST(a_journal_from_an_old_crash_destroys_nothing)
{
	int code = 0;

	OK(panel("new x.tap lrecl=2"));

	struct handle *handle = open_node("./files/next.txt", O_WRONLY, &code);

	OK(write_node(handle, 0, "AA\n", 3));
	OK(flush_node(handle));
	OK(write_node(handle, 3, "BB\n", 3));
	ck_assert(link("x.tap.undo", "kept") == 0);
	close_node(handle);
	OK(panel("unload"));

	const char *later = file_hex("x.tap");

	ck_assert(link("kept", "x.tap.undo") == 0);
	OK(panel("load x.tap"));
	HAS(cat("./errors"), "\tjournal\t");
	OK(panel("set ring=yes\nunload"));
	SAME(file_hex("x.tap.tail"), later);
	ck_assert(unlink("x.tap") == 0 && link("kept", "x.tap.undo") == 0);
	OK(panel("new x.tap"));
	SAME(list("./files"), "");
	OK(access("x.tap.undo.2", F_OK));
}

static struct handle *begin_append(const char *name)
{
	int code = 0;
	struct handle *handle = open_node(text("./files/%s", name), O_WRONLY, &code);

	OK(code);
	return handle;
}

TEST(of_two_open_appends_the_first_to_write_has_the_reel_and_the_number)
{
	OK(panel("new x.tap"));

	struct handle *first = begin_append("next.bin");
	struct handle *second = begin_append("next.bin");
	struct handle *numbered = begin_append("0001.bin");

	OK(write_node(first, 0, "A", 1));
	EQUAL(write_node(second, 0, "B", 1), EBUSY);
	close_node(first);
	EQUAL(write_node(numbered, 0, "C", 1), EPERM);
	close_node(second);
	close_node(numbered);
	SAME(file_hex("x.tap"), "010000004100010000000000000000000000");
	/* Being turned away is nothing that is wrong with the reel. */
	ck_assert(!strstr(cat("./errors"), "\twrite\t"));
}

TEST(a_failed_append_fails_its_close_and_leaves_the_tape_at_the_old_end)
{
	load("'AB * *", "ring=yes lrecl=2 blksize=2");

	struct handle *handle = begin_append("next.txt");

	EQUAL(write_node(handle, 0, "A\nB\nC\nD\nLONG\n", 13), EINVAL);
	EQUAL(flush_node(handle), EINVAL);
	close_node(handle);
	SAME(value("./position", "file"), "3");
	SAME(value("./position", "record"), "1");
}

TEST(an_append_that_cannot_have_the_unit_for_its_ending_is_undone)
{
	load("'AB * *", "ring=yes");

	struct handle *handle = begin_append("next.bin");

	OK(write_node(handle, 0, "CD", 2));
	OK(control("clock manual\nread unit=1"));
	EQUAL(flush_node(handle), EBUSY);
	close_node(handle);
	SAME(list("./records"), "0001");
}

TEST(changing_the_reel_completes_an_append_and_its_close_spares_the_new_reel)
{
	OK(panel("new first.tap code=cp1140"));

	struct handle *handle = begin_append("next.txt");

	OK(write_node(handle, 0, "A\n\xC3", 3));
	OK(panel("new second.tap"));
	OK(flush_node(handle));
	close_node(handle);
	STATUS("error", "");
	SAME(file_hex("second.tap"), "");
	OK(panel("load first.tap code=cp1140"));
	SAME(cat("./files/1.txt"), "A\n");
}

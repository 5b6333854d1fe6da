#include <fcntl.h>

#include "tests/formats/archives/unix/tars.h"

#define CONTENTS  "/contents/t.tap"
#define ORIGINALS "/originals/t.tap"

static void load_draft(const char *settings)
{
	save_tape("t.tap");
	OK(panel(text("load t.tap %s", settings)));
}

/* Text, an empty file, an archive behind a boot block, and binary data. */
static void load_mixture(const char *settings)
{
	draft_text("ebcdic", "THIS IS A CARD OF PLAIN TEXT", 80);
	end_file();
	end_file();
	draft_hex("0701");
	draft_pad(512);
	tar_file("d/a", "one\n");
	tar_header("=b", 0644, 0, '1', "d/a");
	tar_header("l", 0777, 0, '2', "/d/a");
	tar_header("run", 06700, 1000, 0, "");
	buffer_fill(&draft, 1, 1024);
	end_blocks(512);
	end_file();
	draft_hex("00010203FFFE");
	load_draft(settings);
}

TEST(each_thing_is_there_once)
{
	SAME(list("/contents"), "");
	SAME(cat("./manifest"), "path\tname\tformat\tcontent\tbytes\tdate\tfile\trecord\tok\n");
	load_mixture("");
	SAME(list("/contents"), "t.tap");
	SAME(list(CONTENTS), "0001.txt 0003 0003.bin 0004.bin");
	SAME(list(ORIGINALS), "0001.bin 0003 0003.bin 0004.bin");
	SAME(list(CONTENTS "/0003"), "d =b l run");
	SAME(cat(CONTENTS "/0001.txt"), "THIS IS A CARD OF PLAIN TEXT\n");
	EQUAL(describe(ORIGINALS "/0001.bin").status.st_size, 80);
	SAME(cat(ORIGINALS "/0003/d/a"), "one\n");
	SAME(cat_hex(CONTENTS "/0004.bin"), "00010203FFFE");
	for (const char **name = (const char *[]){ "0001.bin", "0002.bin", "3", "0003.txt",
						   "0000-X", "0003-X", "0005.bin", "0003/a", NULL };
	     *name; name++)
		ck_assert_msg(!exists(text(CONTENTS "/%s", *name)), "%s", *name);
	SAME(strchr(cat("./manifest"), '\n') + 1,
	     "0001.txt\t-\t-\ttext\t29\t-\t1\t1\tyes\n"
	     "0003/d/a\td/a\ttar\ttext\t4\t1985-03-01T12:00:00\t3\t2\tyes\n"
	     "0003/=b\t'=b\ttar\ttext\t4\t1985-03-01T12:00:00\t3\t2\tyes\n"
	     "0003/run\trun\ttar\tbinary\t1000\t1985-03-01T12:00:00\t3\t6\tyes\n"
	     "0003.bin\t-\ttar\tbinary\t512\t-\t3\t1\tyes\n"
	     "0004.bin\t-\t-\tbinary\t6\t-\t4\t1\tyes\n");
	HAS(cat("./index"), "\tdataset\tkind\n");
	HAS(cat("./index"), "\t-\ttar\n4\t");
	HAS(cat("./index"), "\t-\t-\n3\t");
}
END_TEST

TEST(members_have_dates_modes_and_shared_inodes_and_cannot_be_written)
{
	load_mixture("");

	const struct stat a = describe(CONTENTS "/0003/d/a").status;

	EQUAL(a.st_mode, S_IFREG | 0644);
	EQUAL(a.st_mtime, 478526400);
	EQUAL(a.st_nlink, 2);
	ck_assert(a.st_ino == describe(CONTENTS "/0003/=b").status.st_ino);
	ck_assert(a.st_ino != describe(ORIGINALS "/0003/d/a").status.st_ino);
	ck_assert(describe(CONTENTS "/0004.bin").status.st_ino !=
		  describe(ORIGINALS "/0004.bin").status.st_ino);
	EQUAL(describe(CONTENTS "/0003/run").status.st_mode, S_IFREG | 0755);
	EQUAL(describe(CONTENTS "/0003").status.st_nlink, 3);
	EQUAL(describe(CONTENTS "/0003/l").status.st_size, strlen("d/a"));
	EQUAL(put(CONTENTS "/0003/d/a", "x"), EPERM);
	EQUAL(put(CONTENTS "/0003/new", "x"), EPERM);
}
END_TEST

TEST(only_reading_moves_tape_and_it_goes_through_the_driver)
{
	load_mixture("");

	const char *before = cat("trace");

	cat("./manifest");
	SAME(cat("trace"), before);
	cat(CONTENTS "/0003/d/a");
	HAS(cat("trace") + strlen(before), "read");
	SAME(value("./position", "record"), "4");
	OK(panel("defect 3:8 kind=permanent"));

	struct buffer got = { 0 };

	EQUAL(try_read(CONTENTS "/0003/run", &got), EIO);
	EQUAL(got.size, 512);
	buffer_free(&got);
	SAME(cat(CONTENTS "/0003/d/a"), "one\n");
	HAS(cat("./errors"), "3\t8\t");
}
END_TEST

TEST(the_setting_overrides_the_recognition)
{
	load_mixture("archive=none");
	SAME(list(CONTENTS), "0001.txt 0003.bin 0004.bin");
	SAME(value("./panel", "archive"), "none");
	OK(panel("set archive=auto"));
	OK(panel("set file=1 archive=cpio"));
	SAME(list(CONTENTS), "0001.bin 0003 0003.bin 0004.bin");
	HAS(cat("./errors"),
	    "1\t1\t0\tarchive\t0001 cannot be opened as cpio, and is shown as 0001.bin: no member");
	EQUAL(panel("set archive=zip"), EINVAL);
	OK(panel("set mode=ebcdic"));
	ck_assert(!exists(CONTENTS "/0003"));
}
END_TEST

TEST(a_damaged_member_is_named_and_can_be_read_through)
{
	tar_file("good", "fine");
	tar_header("bad", 0644, 3, 0, "");
	end_blocks(512);
	draft_text("ascii", "abc", 512);
	end_bad_block();
	load_draft("");
	EQUAL(read_errno(CONTENTS "/0001/bad"), EIO);
	SAME(cat(CONTENTS "/0001/good"), "fine");
	HAS(cat("./manifest"), "\t1\t3\tno\n");
	HAS(cat("./errors"), "1\t3\t1040\tarchive\t0001/bad is damaged or incomplete\n");
	OK(panel("set on_error=continue"));
	SAME(cat(CONTENTS "/0001/bad"), "abc");
}
END_TEST

TEST(a_dos11_label_is_no_fault)
{
	draft_hex("22220000222201009b00ce3a0000");
	end_block();
	for (unsigned i = 0; i < 128; i++) {
		buffer_printf(&draft, "?Error message number %u", i);
		draft_pad(32);
	}
	end_blocks(512);
	load_draft("");
	SAME(cat("./errors"), "file\trecord\toffset\tkind\tdetail\n");
	HAS(cat(CONTENTS "/0001/0,1/ERR.ERR"), "?Error message number 127");
}
END_TEST

static void label(const char *content)
{
	draft_text("ascii", content, 80);
	end_block();
}

/* One of two reels that hold an archive, which is cut in the middle of its first member. */
static void load_section(unsigned section)
{
	const char *fields = text("%-17sREEL01%04u0001000100 85061 00000 ", "SAVE", section);

	label(text("VOL1REEL0%u", section));
	label(text("HDR1%s000000", fields));
	end_file();
	if (section == 1)
		tar_header("split", 0644, 515, 0, "");
	draft_text("ascii", section == 1 ? "start" : "end", 512);
	if (section == 2)
		tar_file("second", "two");
	end_block();
	end_file();
	label(text("%s%s000001", section == 1 ? "EOV1" : "EOF1", fields));
	end_file();
	save_tape(text("%u.tap", section));
	use("mts500", section);
	OK(panel(text("load %u.tap", section)));
}

TEST(an_archive_goes_on_to_another_mounted_reel)
{
	load_section(1);
	SAME(list("/contents/1.tap/0001-SAVE"), "split");
	EQUAL(read_errno("/contents/1.tap/0001-SAVE/split"), EIO);
	EQUAL(describe("/contents/1.tap/0001-SAVE").status.st_mtime / 86400, 5539);
	load_section(2);
	SAME(list("/contents/1.tap/0001-SAVE"), "split second");
	SAME(cat("/contents/1.tap/0001-SAVE/split"), text("%-512send", "start"));
	SAME(list("/contents/2.tap"), "");
	use("mts500", 1);
	OK(panel("unload"));
	SAME(list("/contents/2.tap"), "0001-SAVE 0001-SAVE.bin");
}
END_TEST

TEST(writing_renews_only_what_it_touches)
{
	struct bytes bytes;
	int code = 0;

	load_mixture("ring=yes");

	struct handle *member = open_node(CONTENTS "/0003/d/a", O_RDONLY, &code);

	OK(put("./files/next.txt", "A NEW LINE OF TEXT\n"));
	SAME(list(CONTENTS), "0001.txt 0003 0003.bin 0004.bin 0005.txt");
	OK(read_node(member, 0, 9, &bytes));
	EQUAL(bytes.size, 4);
	OK(control("rewind unit=1\nspace-file unit=1\nwrite-mark unit=1"));
	EQUAL(read_node(member, 0, 9, &bytes), ESTALE);
	SAME(list(CONTENTS), "0001.txt");
	close_node(member);
}
END_TEST

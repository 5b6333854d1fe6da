#include "fs/room/config.h"

#include "tests/support.h"

static const char *configure(const char *content)
{
	struct error error = { 0 };

	room_free(&room);
	room_init(&room);
	tape("nine.tap", "e'HELLO * *");
	tape("seven.tap", "#12 * *");
	save("room.ini", content, strlen(content));
	if (!config_load(&room, "room.ini", &error))
		return text("%s", error.text);
	room_open(&room);
	return "";
}

TEST(a_file_describes_the_whole_room)
{
	SAME(configure(
		     "\xEF\xBB\xBF; two machines\r\n[MTS500]\r\n  model = MTC501  # the small "
		     "one\r\nmtf505 = no\r\n\r\n"
		     "[mts500/unit02]\r\nimage = \"seven.tap\"\r\nmodel = "
		     "MTH501\r\n[univac1107]\r\n"
		     "[univac1240-navy unit03]\r\ncode=fieldata\r\ncomputer=30\r\nimage=seven.tap"),
	     "");
	SAME(list("/"), "reels contents originals catalog mts500 univac1107 univac1240-navy");
	SAME(list("/reels"), "seven.tap seven.tap-2");
	ck_assert(exists("unit08") && !exists("unit09"));
	GIVES("read unit=2", 0, "4001");
	GIVES("240100700000", EINVAL, "4501");
	GIVES("051100700000", EINVAL, "4502");
	GIVES("channel 2\nread unit=2", EINVAL, "5502");
	SAME(value("/univac1240-navy/unit03/panel", "computer"), "30");
}

TEST(a_mistake_is_reported_with_its_line)
{
	static const char *const mistakes[][2] = {
		{ "[mts500]\n\n[ibm729]\n", "room.ini:3: no controller is named 'ibm729'" },
		{ "[mts500/unit17]\n", "room.ini:1: the unit is a number from 1 to 16" },
		{ "[mts500/unit01]\nimage = nine.tap\ncdoe = ascii\n",
		  "room.ini:3: no setting is named 'cdoe'; did you mean 'code'?" },
		{ "[mts500/unit01]\ncode = ｅｂｃｄｉｃ\n", "room.ini:2: no code is named" },
		{ "[mts500/unit01]\ncode = //\n", "room.ini:2: no code is named" },
		{ "[mts500/unit01]\nring = maybe\n", "room.ini:2: ring is yes or no" },
		{ "[mts500/unit01]\nimage = absent.tap\ncode = ascii\n",
		  "room.ini:2: ./absent.tap: No such file" },
		{ "[univac1107/unit01]\nimage = nine.tap\n",
		  "room.ini:2: nine.tap is a nine-track reel" },
		{ "[mts500]\nimage = nine.tap\n", "room.ini:2: image belongs in a unit's section" },
		{ "model = MTC501\n", "room.ini:1: 'model' comes before any [section]" },
		{ "[mts500]\njust words\n", "room.ini:2: a line is" },
		{ "[mts500]\nmodel=MTC501\nmtf503=no\n[mts500/unit01]\nmodel=MTH504\n",
		  "room.ini:5: an MTC501 without MTF503 drives at most 0" },
		{ "", "room.ini: it names no controller" },
	};

	for (size_t i = 0; i < COUNT(mistakes); i++)
		HAS(configure(mistakes[i][0]), mistakes[i][1]);
}

TEST(a_file_has_a_section_before_or_after_that_of_its_unit)
{
	SAME(configure("[mts500/unit01/file1-3]\nlrecl = 2\n[mts500/unit01]\nimage = nine.tap\n"
		       "lrecl = 4\n[MTS500 unit01 File1]\nprefix =\u00A01\n"),
	     "");
	SAME(cat("/mts500/unit01/files/1.txt"), "EL\nLO\n");
	HAS(configure("[mts500/unit01]\nimage = nine.tap\n[mts500/unit01/dataset2]\nlrecl = 1\n"),
	    "room.ini:3: there is no dataset 2");
	HAS(configure("[mts500/unit01/file1]\nlrecl = 1\n"), "room.ini:1: the unit's own section");
	HAS(configure("[mts500/unit01/file1]\nring = yes\n"), "room.ini:2: ring cannot be set");
	HAS(configure("[mts500/unit01/file1]\nimage = nine.tap\n"), "room.ini:2: image belongs");
	HAS(configure("[mts500/unit01/record1]\n"), "room.ini:1: after the unit comes fileN");
	HAS(configure("[mts500/unit01/file1/more]\n"), "room.ini:1: a section is");
}

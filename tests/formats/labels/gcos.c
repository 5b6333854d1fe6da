/* GCOS labels, word by word. */
#include "tests/formats/records/rig.h"

#define END_OF_FILE "202546262020"
#define END_OF_REEL "202546512020"

static bool seven_track;

/* Installation SITE01, reel 12345, file serial 67890, created on 1 February 1974. */
static const char *header(unsigned reel, size_t words)
{
	return word_block(text("272520200600 002022634320 623163250001 200102030405 200607101100 "
			       "2020000000%02o 200704000302 202020111111 472170514643 432421632101 "
			       "676767676767",
			       reel),
			  words, seven_track);
}

static const char *data(void)
{
	return word_block("000001000006 000001000200 302543434620 000002200600 101102103104 "
			  "105000000000 000000170000",
			  7, seven_track);
}

static const char *trailer(const char *kind, unsigned blocks)
{
	return word_block(text("%s %o 777777777777", kind, blocks), 14, seven_track);
}

static const char *fact(const char *key)
{
	return value("./datasets/1-PAYROLLDATA1.info", key);
}

TEST(gcos_labels_are_read_on_either_width_of_tape)
{
	for (int seven = 0; seven < 2; seven++) {
		seven_track = seven;
		use("mts500", seven ? 13 : 1);
		load(text("%s * %s * %s * *", header(1, 14), data(), trailer(END_OF_FILE, 1)), "");
		HAS(cat("./info"), "labels=gcos\nvolume=12345\nowner=SITE01\ndatasets=1\n");
		SAME(cat("./datasets/1-PAYROLLDATA1.txt"), "HELLO\nABCDE\n");
		SAME(fact("created"), "1974-02-01");
		SAME(fact("section"), "1");
		SAME(fact("trailer_blocks"), "1");
		SAME(fact("complete"), "yes");
		HAS(cat("./files/3.txt"), " EOF  ");
		ck_assert(!strstr(cat("./index"), "guess"));
	}
}

TEST(a_gcos_trailer_counts_the_blocks_and_may_name_a_next_reel)
{
	load(text("%s * %s * %s * *", header(1, 14), data(), trailer(END_OF_REEL, 1)), "");
	use("mts500", 2);
	load(text("%s * %s * %s * *", header(2, 14), data(), trailer(END_OF_FILE, 64)), "");
	HAS(cat("./errors"), "block count is 64, but the tape has 1");
	SAME(cat("unit01/datasets/1-PAYROLLDATA1.txt"), copies("HELLO\nABCDE\n", 2));
}

TEST(a_gcos_data_set_may_lack_its_trailer_or_its_data)
{
	const char *opened = text("%s * %s *", header(1, 14), data());

	load(text("%s %s %s * %s * %s * *", opened, opened, trailer(END_OF_FILE, 1), data(),
		  header(1, 14)),
	     "");
	SAME(value("./info", "datasets"), "3");
	SAME(fact("complete"), "no");
	SAME(value("./datasets/2-PAYROLLDATA1.info", "complete"), "yes");
	SAME(cat("./datasets/3-PAYROLLDATA1.txt"), "");
}

TEST(a_gcos_header_is_fourteen_words_alone_in_a_file)
{
	const char *const files[] = {
		header(1, 13),
		header(1, 15),
		text("%s %s", header(1, 14), data()),
		word_block("272520200600 002022634321", 14, false),
	};

	for (size_t i = 0; i < COUNT(files); i++) {
		load(text("%s * %s * *", files[i], data()), "");
		ck_assert(!exists("./datasets"));
	}
}

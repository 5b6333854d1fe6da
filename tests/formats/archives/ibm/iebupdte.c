#include <unistd.h>

#include "tests/formats/archives/shelf.h"

/* One card for each part of `lines` between bars. */
static void punch(const char *code, const char *lines)
{
	char *rest = text("%s", lines);

	for (const char *line = NULL; (line = strsep(&rest, "|"));)
		draft_text(code, line, 80);
}

static const char *deck(const char *lines)
{
	punch("ebcdic", lines);
	end_blocks(160);
	return shelve(9);
}

TEST(each_add_or_repl_begins_a_member)
{
	SAME(deck("./  ADD  SSI=82630001,NAME=ONE,LIST=ALL  NAME=COMMENT|./ NUMBER NEW1=10|FIRST|"
		  " ./ ADD NAME=NO|./configure|./ AD NAME=NO|.. ADD NAME=NO|"
		  "./LABEL REPL NAME=T$O|./ ADD LIST=ALL NAME=NO|LAST"),
	     "iebupdte");
	SAME(names(), "ONE T$O unnamed");
	SAME(ready("ONE"), "FIRST\n ./ ADD NAME=NO\n./configure\n./ AD NAME=NO\n.. ADD NAME=NO\n");
	SAME(ready("T$O"), "");
	SAME(ready("unnamed"), "LAST\n");
	SAME(date_text("ONE"), "none");
	SAME(notes(), "");
}
END_TEST

TEST(aliases_name_the_member_in_hand)
{
	deck("./ ADD NAME=A|TEXT|./ ALIAS NAME=B|./ ALIAS|./ ALIAS NAME=C|./ ADD NAME=D");
	SAME(names(), "A B C D");
	ck_assert(member_at("C") == member_at("A"));
	SAME(ready("B"), "TEXT\n");
}
END_TEST

TEST(column_72_continues_a_statement)
{
	deck(text("%-71sX|%-71sX|./    NAME=A|./ DATA|%-71sX|./ ADD NAME=B|%-71sX|./ MORE",
		  "./ ADD LIST=ALL,", "./  SSI=00000000,", "./ NUMBER", "TEXT"));
	SAME(names(), "A B");
	SAME(ready("A"), "./ DATA\n");
	SAME(ready("B"), text("%-71sX\n./ MORE\n", "TEXT"));
}
END_TEST

TEST(what_follows_endup_is_no_part_of_a_member)
{
	deck("./ ADD NAME=A|TEXT|./ ENDUP|/*|./ ALIAS NAME=NO|./ ADD NAME=B");
	SAME(names(), "A B");
	SAME(ready("A"), "TEXT\n");
	EQUAL(strlen(leftover()), 160);
	HAS(leftover(), "615c40");
}
END_TEST

TEST(statistics_in_the_comment_date_a_member)
{
	deck("./ ADD NAME=NEW      0474-99001-07151-0941-00012-00012-00000 USER|"
	     "./ ADD NAME=OLD      0100-60001-60060-2359|"
	     "./ ADD NAME=NONE     0100-60001 60060-2359|"
	     "./ ADD NAME=NEITHER  0100-60001-60060 2359|"
	     "./ ADD NAME=BAD      0100-60001-6:060-2359");
	SAME(date_text("NEW"), "2007-05-31 09:41:00");
	SAME(date_text("OLD"), "1960-02-29 23:59:00");
	SAME(date_text("NONE"), "none");
	SAME(date_text("NEITHER"), "none");
	SAME(date_text("BAD"), "none");
}
END_TEST

TEST(a_deck_may_be_in_ascii)
{
	punch("ascii", "./ ADD NAME=A|Text");
	SAME(shelve(9), "iebupdte");
	SAME(ready("A"), "Text\n");
}
END_TEST

TEST(a_job_or_a_deck_of_edits_is_no_archive_unless_the_user_says_so)
{
	static const char edits[] = "./ ADD NAME=A|TEXT|MORE|./ CHANGE NAME=B|EDIT";

	SAME(deck("//JOB|./ ADD NAME=A"), "none");
	SAME(deck("./ ADD NAME=A|./ DELETE SEQ1=1"), "none");
	SAME(deck("./ ADD NAME=A|./ REPRO NAME=B"), "none");
	SAME(deck(edits), "none");
	draft_text("ebcdic", "./ ADD NAME=A", 81);
	SAME(shelve(9), "none");
	shelf_settings.format = archive_format_named("iebupdte");
	deck(edits);
	SAME(ready("A"), "TEXT\nMORE\n");
	EQUAL(strlen(leftover()), 320);
}
END_TEST

TEST(a_short_or_bad_block_costs_only_its_member)
{
	punch("ebcdic", "./ ADD NAME=A|ONE");
	end_block();
	punch("ebcdic", "TWO");
	draft_text("ebcdic", "C", 0);
	end_block();
	punch("ebcdic", "./ ADD NAME=B|ONE");
	end_block();
	punch("ebcdic", "NOISE");
	end_bad_block();
	deck("./ ADD NAME=C|WHOLE");
	SAME(names(), "A! B! C");
	HAS(ready("A"), "ONE\nTWO\n");
	EQUAL(member_at("A")->size, 240);
	SAME(ready("B"), "ONE\n<EIO>");
	SAME(ready("C"), "WHOLE\n");
	SAME(notes(), "2: a block ends in the middle of a card\n");
}
END_TEST

/* Without its mark, the last member may have gone on. */
static const char *unmarked_deck(const char *lines)
{
	punch("ebcdic", lines);
	save_tape("deck.tap");
	ck_assert(truncate("deck.tap", 4 + 160 + 4) == 0);
	shelve_image("deck.tap", 9);
	return names();
}

TEST(a_deck_needs_endup_or_a_mark_to_be_whole)
{
	SAME(unmarked_deck("./ ADD NAME=A|TEXT"), "A!");
	SAME(ready("A"), "TEXT\n<EIO>");
	SAME(unmarked_deck("./ ADD NAME=A|./ ENDUP"), "A");
	SAME(notes(), "");
}
END_TEST

TEST(a_code_of_another_family_does_not_hide_the_statements)
{
	draft_text("ebcdic", "./ ADD NAME=ONE", 80);
	draft_text("ascii", "A CARD THAT WAS NEVER TRANSLATED", 80);
	end_file();
	shelf_settings.code = code_named("ascii");
	SAME(shelve(9), "iebupdte");
	SAME(ready("ONE"), "A CARD THAT WAS NEVER TRANSLATED\n");
}
END_TEST

TEST(a_statement_ends_at_column_71)
{
	deck(text("./ ADD%65sX00000010|./|./ ALIAS%63s 00000030", "NAME=A", "NAME=B"));
	SAME(names(), "A B");
}
END_TEST

TEST(a_deck_may_be_unblocked_and_keeps_what_there_is_of_a_cut_card)
{
	punch("ebcdic", "./ ADD NAME=A");
	end_block();
	punch("ebcdic", "ONE");
	draft_text("ebcdic", "TW", 0);
	SAME(shelve(9), "iebupdte");
	SAME(original("A") + 160, "e3e6<EIO>");
}
END_TEST

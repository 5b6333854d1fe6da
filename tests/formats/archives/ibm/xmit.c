#include <sys/param.h>

#include "tests/formats/archives/ibm/unloads.h"

#define SENT	 "1024 0001 000e f2f0f2f1f0f3f0f9f0f5f1f4f4f1"
#define NAMED	 "0002 0002 0002 d4e8 0004 c4c1e3c1"
#define FIXED_4	 "0042 0001 0004 00000004 0049 0001 0002 9000"
#define VARIABLE "0042 0001 0001 fb 0049 0001 0002 5002"
#define MESSAGE	 "0028 0000"

enum { FIRST = 0x80, LAST = 0x40, CONTROL = 0x20, RECORD_NUMBER = 0x10, LONGEST = 253 };

static struct buffer sent;

static void send_draft(unsigned flags)
{
	for (size_t at = 0; at == 0 || at < draft.size; at += LONGEST) {
		const size_t size = MIN(LONGEST, draft.size - at);

		buffer_fill(&sent, (uint8_t)(size + 2), 1);
		buffer_fill(
			&sent,
			(uint8_t)(flags | (at ? 0 : FIRST) | (at + size < draft.size ? 0 : LAST)),
			1);
		buffer_append(&sent, draft.data + at, size);
	}
	buffer_clear(&draft);
}

static void send_control(const char *name, const char *hex)
{
	draft_text("ebcdic", name, 0);
	draft_hex(hex);
	send_draft(CONTROL);
}

static void send_text(const char *line)
{
	draft_text("ebcdic", line, 0);
	send_draft(0);
}

static void begin(const char *units)
{
	buffer_clear(&sent);
	send_control("INMR01", SENT);
	send_control("INMR02", text("00000001 %s", units));
}

static void finish(void)
{
	send_control("INMR06", "");
	buffer_fill(&sent, 0x40, 80 - sent.size % 80);
}

static void write_sent(size_t from, size_t to, size_t block_size)
{
	buffer_append(&draft, sent.data + from, to - from);
	end_blocks(block_size);
}

static void receive(size_t block_size)
{
	write_sent(0, sent.size, block_size);
	SAME(shelve(9), "xmit");
}

static void send_member(const char *track, const char *data)
{
	draft_item(text("00 00 0000 %s 01", track), data);
	send_draft(0);
	/* TRANSMIT's imitators take liberties with addresses. */
	draft_item(text("00 00 0000 %s 07", track), "");
	send_draft(0);
}

/* Returns where member A, which has 1000 lines, starts. */
static size_t send_library(void)
{
	begin(MESSAGE VARIABLE);
	send_control("INMR02", "00000002" NAMED FIXED_4);
	send_control("INMR02", "00000002 0002 0001 0001 e7");
	send_control("INMR03", "");
	send_text("HELLO");
	send_control("INMR03", "");
	draft_first_header(0, 0x90, 4, 10);
	send_draft(0);
	draft_second_header();
	send_draft(0);
	draft_entry("A", "000001 00");
	draft_entry("B", "000101 0f" STATISTICS);
	wrap_directory(0);
	send_draft(0);

	const size_t start = sent.size;

	send_member("0005 0008", text("%4000s", "A   "));
	send_member("0005 0009", "BBBB");
	finish();
	return start;
}

TEST(a_library_and_its_message_come_through_blocks_of_any_size)
{
	static const size_t sizes[] = { 1, 7, 80, 255, 3200, 32760 };

	send_library();
	for (size_t i = 0; i < COUNT(sizes); i++) {
		receive(sizes[i]);
		SAME(names(), "message A B");
		SAME(ready("message"), "HELLO\n");
		EQUAL(member_at("A")->size, 4000);
		SAME(ready("B"), "BBBB\n");
		SAME(notes(), "");
		SAME(leftover(), "");
	}
	SAME(tape_name("B"), "MY.DATA(B)");
	SAME(date_text("B"), "2021-03-08 23:55:26");
	SAME(date_text("A"), "2021-03-09 05:14:41");
}
END_TEST

TEST(fixed_records_are_cut_by_their_length)
{
	begin(NAMED FIXED_4 "1021 0001 0008 f1f9f9f9f1f2f3f1");
	send_control("INMR03", "");
	send_text("ONE TWO ");
	send_text("3   ");
	finish();
	receive(80);
	SAME(ready("MY.DATA"), "ONE\nTWO\n3\n");
	SAME(date_text("MY.DATA"), "1999-12-31 00:00:00");
}
END_TEST

TEST(variable_records_end_with_their_last_segment)
{
	const char *long_line = text("%600s", "END");

	begin(VARIABLE "0002 0001 0009 c1");
	send_control("INMR04", "0001");
	send_text("ONE");
	draft_hex("00000002");
	send_draft(RECORD_NUMBER);
	send_text("");
	send_text(long_line);
	finish();
	receive(80);
	SAME(names(), "unnamed");
	SAME(ready("unnamed"), text("ONE\n\n%s\n", long_line));
	SAME(notes(), "");
}
END_TEST

TEST(an_empty_file_is_listed_and_what_follows_the_end_is_kept)
{
	begin(NAMED FIXED_4);
	send_control("INMR03", "");
	finish();
	buffer_fill(&sent, 0xC1, 2);
	receive(80);
	SAME(ready("MY.DATA"), "");
	SAME(leftover(), "c1c1");
}
END_TEST

TEST(a_missing_block_costs_only_the_member_that_it_was_in)
{
	const size_t start = send_library();

	for (size_t gap = start + 20; gap < start + 3700; gap += 331) {
		write_sent(0, gap, 800);
		write_sent(gap + 80, sent.size, 800);
		shelve(9);
		ck_assert(member_at("A")->damaged && !strstr(names(), "unnamed"));
		ck_assert_uint_le(strlen(original("A")), 2 * (gap - start) + strlen("<EIO>"));
		SAME(ready("B"), "BBBB\n");
		HAS(notes(), "the segments of the transmission break off here");
		ck_assert(*leftover());
	}
}
END_TEST

TEST(ascii_blanks_are_not_taken_for_segments)
{
	begin(FIXED_4);
	send_control("INMR03", "");
	buffer_fill(&draft, ' ', 2000);
	send_draft(0);
	finish();
	write_sent(0, 160, 80);
	write_sent(240, sent.size, 80);
	shelve(9);
	SAME(original("unnamed"), "<EIO>");
}
END_TEST

TEST(a_cut_keeps_the_records_before_it)
{
	begin(NAMED VARIABLE);
	send_text("ONE");
	send_text("TWO");
	for (int i = 0; i < 2; i++, sent.size--) {
		receive(80);
		SAME(ready("MY.DATA"), i ? "ONE\n<EIO>" : "ONE\nTWO\n<EIO>");
		HAS(notes(), "the transmission is cut off before its end");
	}
}
END_TEST

TEST(after_damage_only_the_last_file_is_known_by_its_place)
{
	begin(MESSAGE VARIABLE);
	send_control("INMR02", "00000002" NAMED VARIABLE);
	send_control("NOISE!", "");
	send_control("INMR03", "");
	send_text("ONE");
	send_control("INMR03", "");
	send_text("TWO");
	finish();
	receive(80);
	SAME(names(), "unnamed MY.DATA");
	SAME(ready("MY.DATA"), "TWO\n");
}
END_TEST

TEST(files_past_the_limit_have_no_names)
{
	begin(MESSAGE);
	for (unsigned file = 2; file <= 17; file++)
		send_control("INMR02", text("%08x" NAMED, file));
	for (unsigned file = 1; file <= 17; file++)
		send_control("INMR03", "");
	finish();
	receive(80);
	HAS(names(), "message MY.DATA ");
	HAS(names(), "MY.DATA~15 unnamed");
}
END_TEST

TEST(a_record_length_of_1_is_fixed_and_an_empty_format_is_not)
{
	for (int empty = 0; empty < 2; empty++) {
		begin(empty ? "0042 0001 0001 01 0049 0001 0000 8000 0000"
			    : "0042 0001 0001 01 0049 0001 0001 80");
		send_text("AB");
		finish();
		receive(80);
		SAME(ready("unnamed"), empty ? "AB\n" : "A\nB\n");
	}
}
END_TEST

TEST(the_first_record_after_noise_is_found)
{
	for (size_t noise = 1; noise < 4000; noise = 3 * noise + 1) {
		begin(FIXED_4);
		send_text("ONE ");
		buffer_fill(&sent, 0x0F, noise + 1);
		send_text("TWO ");
		finish();
		receive(32760);
		SAME(ready("unnamed"), "ONE\n<EIO>");
		EQUAL(member_at("unnamed")->size, 4 + 1 + 4);
		EQUAL(strlen(leftover()), 2 * (noise + 1));
	}
}
END_TEST

TEST(a_cut_anywhere_gives_only_true_bytes)
{
	const char *line = text("%300s", "END");

	begin(VARIABLE);
	send_control("INMR03", "");

	const size_t start = sent.size;

	send_text(line);
	send_text(line);
	for (size_t end = start; end <= sent.size; end += 38) {
		write_sent(0, end, 80);
		shelve(9);
		EQUAL(strlen(ready("unnamed")) / 301, (end - start) / 304);
		HAS(ready("unnamed"), "<EIO>");
	}
}
END_TEST

static void send_hex(const char *hex)
{
	draft_hex(hex);

	const struct buffer *bytes = lift_draft();

	buffer_append(&sent, bytes->data, bytes->size);
}

TEST(what_only_looks_like_segments_is_kept_as_noise)
{
	static const char *const noise[] = {
		"ff",
		"03c1c1",				  /* a reserved flag */
		"0f0f03c0c103c0c103c0c103c0c103c0c10f0f", /* too few in a row */
		"0f0f08e0c1c1c1c1c1c1",			  /* a control record without its name */
		"0f0f0380c10860c9d5d4d9f0f4",		  /* and one within a record of data */
	};

	for (size_t i = 0; i < COUNT(noise); i++) {
		begin(FIXED_4);
		send_text("ONE ");
		send_hex(noise[i]);
		send_text("TWO ");
		finish();
		receive(32760);
		SAME(leftover(), noise[i]);
		EQUAL(member_at("unnamed")->size, 4 + 1 + 4);
	}
}
END_TEST

TEST(six_segments_between_two_faults_are_saved)
{
	begin(FIXED_4);
	send_text("ONE ");
	send_hex("0f0f");
	for (unsigned i = 0; i < 6; i++)
		send_text("MORE");
	send_hex("0e0e");
	send_control("INMR06", "");
	receive(32760);
	SAME(leftover(), "0f0f0e0e");
	ck_assert(!strstr(notes(), "cut off"));
}
END_TEST

TEST(a_segment_that_ends_with_its_block_is_whole_whatever_follows)
{
	begin(FIXED_4);
	send_text("ONE ");

	const size_t end = sent.size;

	send_hex("0f0f");
	finish();
	receive(end);
	SAME(ready("unnamed"), "ONE\n<EIO>");
}
END_TEST

TEST(a_cut_between_two_segments_is_one_fault)
{
	begin(FIXED_4);
	send_hex("0680 d6d5c540");
	receive(80);
	SAME(ready("unnamed"), "ONE\n<EIO>");
	SAME(notes(), "1: the transmission is cut off before its end\n");
}
END_TEST

TEST(variable_records_gain_descriptors_if_asked)
{
	begin(VARIABLE);
	send_text("AB");
	finish();
	shelf_settings.descriptors = true;
	receive(80);
	SAME(original("unnamed"), "00060000c1c2");
}
END_TEST

TEST(text_units_may_be_of_any_length_and_others_are_passed_over)
{
	begin("0002 0002 0001 c1 0001 c2 0042 0001 0002 0100 0049 0001 0001 80 0049 0001 0000"
	      "1011 0001 0008 f1f9f9f9f1f2f3f1 1021 0001 0004 f1f9f9f9");
	send_control("INMR02", "");
	send_text(text("%-256s%-256s", "ONE", "TWO"));
	finish();
	receive(80);
	SAME(ready("A.B"), "ONE\nTWO\n");
	SAME(date_text("A.B"), "2021-03-09 05:14:41");
}
END_TEST

TEST(a_name_of_one_letter_is_a_name)
{
	begin("0002 0001 0001 c1");
	send_text("ONE");
	finish();
	receive(80);
	SAME(names(), "A");
}
END_TEST

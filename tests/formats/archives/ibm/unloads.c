#include "tests/formats/archives/ibm/unloads.h"

const struct buffer *lift_draft(void)
{
	static struct buffer lifted;

	buffer_clear(&lifted);
	buffer_append(&lifted, draft.data, draft.size);
	buffer_clear(&draft);
	return &lifted;
}

void draft_first_header(unsigned flags, unsigned recfm, unsigned lrecl, unsigned heads)
{
	draft_be(flags, 1);
	draft_hex("ca6d0f 0200 0c80");
	draft_be(lrecl, 2);
	draft_be(recfm, 1);
	buffer_fill(&draft, 0, 15);
	draft_be(heads, 2);
	draft_pad(52);
}

void draft_second_header(void)
{
	draft_hex("03000000 ff000000 8f000000 04000000");
	draft_hex("500034280000 0005 0008 0006 0000 0003");
	draft_hex("500034280000 0002 0001 0002 0002 0002");
	draft_hex("500034280000 0009 0000 0009 0000 0001");
	draft_pad(276);
}

void draft_entry(const char *name, const char *hex)
{
	draft_text("ebcdic", name, 8);
	draft_hex(hex);
}

void wrap_directory(unsigned flag)
{
	const struct buffer *entries = lift_draft();

	draft_be(flag, 1);
	draft_hex("00 0000 0000 0000 00 08 0100 ffffffffffffffff");
	draft_be(2 + entries->size, 2);
	buffer_append(&draft, entries->data, entries->size);
	buffer_fill(&draft, 0xC1, 254 - entries->size);
}

void draft_item(const char *hex, const char *ebcdic)
{
	draft_hex(hex);
	draft_be(strlen(ebcdic), 3);
	draft_text("ebcdic", ebcdic, 0);
}

void draft_item_hex(const char *hex, const char *data)
{
	draft_hex(hex);
	draft_be(0, 3);

	const size_t start = draft.size;

	draft_hex(data);
	be16enc(draft.data + start - 2, (uint16_t)(draft.size - start));
}

void draft_segment(const uint8_t *bytes, size_t size, enum position position)
{
	draft_be((size + 8) << 16, 4);
	draft_be((size + 4) << 16 | position << 8, 4);
	buffer_append(&draft, bytes, size);
}

void wrap_record(void)
{
	const struct buffer *bytes = lift_draft();

	draft_segment(bytes->data, bytes->size, WHOLE);
}

void record(void)
{
	wrap_record();
	end_block();
}

void headers(unsigned flags, unsigned recfm)
{
	draft_first_header(flags, recfm, 4, 10);
	record();
	draft_second_header();
	record();
}

void directory(void)
{
	draft_hex(LAST_ENTRY);
	wrap_directory(0);
	draft_item("00 00 0000 0000 0000 00", "");
	record();
}

void two_names(unsigned flags, unsigned recfm)
{
	headers(flags, recfm);
	draft_entry("A", "000001 00");
	draft_entry("B", "000101 00");
	directory();
}

void member_b(void)
{
	draft_item("00 00 0000 0005 0009 01", "BBBB");
	draft_item("00 00 0000 0005 0009 02", "");
	record();
}

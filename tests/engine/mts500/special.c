/* The control's main memory, its lock bytes and its microcode. */
#include "engine/mts500/state.h"
#include "tests/support.h"

/* As Multics packs it: 16 bits of address, 16 of count and 4 of fill. */
static const char *control_word(unsigned address, unsigned count)
{
	return text("%012llo\n",
		    (unsigned long long)address << 20 | (unsigned long long)count << 4);
}

static const char *memory_at(unsigned address, unsigned count)
{
	OK(control(text("read-memory-binary address=%o count=%u\ninitiate-read", address, count)));
	return cat_hex("data.bin");
}

/* Offers `count` 16-bit words of zero and then some others, all in nine-bit bytes. */
static void offer_firmware(size_t count, const char *ending)
{
	struct buffer words = { 0 };

	for (size_t i = 0; i < count / 2; i++)
		buffer_puts(&words, "0\n");
	buffer_puts(&words, ending);
	OK(put("data.oct", buffer_text(&words)));
	buffer_free(&words);
}

/* F000 and 355F come to 2560 with end-around carry, and its check word is DAA0. */
#define TWO_WORDS   "360000065137 "
#define THEIR_CHECK "332240000000"

TEST(the_control_word_is_packed_in_both_forms)
{
	OK(put("data.oct", "000000200000"));
	GIVES("020000724000\n060000704000", 0, "4000");
	STATUS("words", "2048");
	OK(put("data.oct", control_word(0340, 6)));
	GIVES("020000724000\n060000704000", 0, "4000");
	STATUS("words", "3");
	OK(put("data.oct", text("%s101102103104", control_word(07776, 2))));
	GIVES("suspend-controller\n120000724000\n160000704000", 0, "400000000000");
	OK(put("data.oct", control_word(07777, 1)));
	GIVES("220000724000\n060000704000", 0, "4000");
	SAME(cat("data.bin"), "CD");
	OK(panel("new x.tap"));
	GIVES("write unit=1", EINVAL, "4301");
}

TEST(a_control_word_may_be_four_nine_bit_bytes)
{
	OK(put("data.oct", "000100000002 101102103104"));
	GIVES("suspend-controller\n120000724000\n160000704000", 0, "4000");
	SAME(memory_at(0100, 2), "41424344");
	/* Packed, this one would have no fill but would run off the end of memory. */
	OK(put("data.oct", "000101000020"));
	GIVES("020000724000\n060000704000", 0, "4000");
	STATUS("words", "8");
	ck_assert(strncmp(cat("data.bin"), "CD", 2) == 0);
}

TEST(a_count_of_zero_or_memory_that_is_not_there_is_inconsistent)
{
	static const unsigned ranges[][2] = {
		{ 0, 0 }, { 0, 4097 }, { 0, 8193 }, { 4096, 1 }, { 4090, 7 }
	};

	for (size_t i = 0; i < COUNT(ranges); i++) {
		OK(put("data.oct", control_word(ranges[i][0], ranges[i][1])));
		GIVES("020000724000", EIO, "5302");
		GIVES("initiate-read", EINVAL, "5501");
	}
	GIVES("020000724000", EIO, "530202");
	OK(put("data.bin", "ABC"));
	GIVES("220000724000", EIO, "5302");
	OK(put("data.bin", "ABC"));
	GIVES("suspend-controller\nwrite-memory-ascii count=2\ninitiate-write", EIO, "530202");
	OK(panel("set memory=2K"));
	SAME(memory_at(2047, 1), "0000");
	GIVES("read-memory-ascii address=4000", EIO, "5302");
}

TEST(output_that_cannot_be_read_sends_no_instruction)
{
	static const char *const lines[] = {
		"read-memory-ascii",
		"read-memory-binary",
		"write-lock-byte",
		"main-memory-overlay",
		"write-control-register unit=1",
		"diagnostic-mode unit=1",
		"write unit=1",
	};

	OK(panel("new x.tap"));
	OK(put("data.oct", "1234567012345"));
	for (size_t i = 0; i < COUNT(lines); i++) {
		EQUAL(control(lines[i]), EINVAL);
		STATUS("status", "");
		GIVES("request-status", 0, "4000");
	}
}

TEST(a_pair_is_not_mixed_with_anything)
{
	GIVES("read-lock-byte lock=15\nrequest-status", EINVAL, "5501");
	GIVES("request-status", 0, "4000");
	GIVES("suspend-controller\nwrite-memory-ascii address=0\ninitiate-read", EINVAL, "5501");
	GIVES("040000704000", EINVAL, "5504");
}

TEST(the_locks_and_the_counters_lie_in_main_memory)
{
	GIVES("write-lock-byte lock=15 value=377\nwrite-lock-byte lock=0 value=1", 0,
	      "400000000000");
	GIVES("write-lock-byte lock=16 value=1", EIO, "5302");
	SAME(memory_at(0360, 9), "010000000000000000000000000000FF0000");
	OK(control("read-lock-byte lock=15\ninitiate-read"));
	SAME(cat("data.oct"), "377000000000\n");
	OK(put("data.bin", "\1\2\3\4\5\6\7\10\11\12\13\14"));
	OK(control("suspend-controller\nwrite-memory-binary address=340 count=6\ninitiate-write"));
	SAME(cat("counters"),
	     "psi_parity1=1\npsi_parity2=2\npsi_parity3=3\npsi_parity4=4\n"
	     "opi_psi1=5\nopi_psi2=6\nopi_psi3=7\nopi_psi4=8\nopi_iai1=9\nopi_iai2=10\n"
	     "error_interrupts=11\ncontrol_store_words=0\ndiagnostic_bytes=0\n");
}

TEST(the_control_takes_firmware_of_the_size_and_form_of_its_own)
{
	offer_firmware(7678, TWO_WORDS THEIR_CHECK);
	GIVES("100000700000", 0, "400000000000");
	SAME(value("counters", "control_store_words"), "7680");
	HAS(cat("special"), "401000204000\t0\tITRs overlaid");
	/* B5A2 has the check word 4A5E. */
	offer_firmware(4094, "000000265242 112136000000");
	GIVES("110000700000", 0, "4000");
	SAME(memory_at(4094, 2), "0000B5A2");
	offer_firmware(0, TWO_WORDS THEIR_CHECK);
	GIVES("100000700000", 0, "4000");
	SAME(value("counters", "control_store_words"), "2");
}

TEST(firmware_must_fit_and_add_up)
{
	GIVES("100000700000", EIO, "530202");
	offer_firmware(0, TWO_WORDS "332241000000");
	GIVES("100000700000", EIO, "530300");
	offer_firmware(0, TWO_WORDS "332240000001");
	GIVES("110000700000", EIO, "5303");
	offer_firmware(8190, TWO_WORDS THEIR_CHECK);
	GIVES("100000700000", 0, "4000");
	offer_firmware(8192, TWO_WORDS THEIR_CHECK);
	GIVES("100000700000", EIO, "5302");
	offer_firmware(4096, TWO_WORDS "0");
	GIVES("110000700000", EIO, "5302");
	SAME(value("counters", "control_store_words"), "8192");
}

TEST(an_overlay_may_be_packed_and_end_in_a_plain_sum)
{
	/* FFFF, 0002 and 0003 come to 0004. */
	OK(put("data.oct", "777774000040 000300002000"));
	GIVES("110000700000", 0, "4000");
	SAME(memory_at(0, 4), "FFFF000200030000");
	OK(try_write("data.bin", (uint8_t[8194]){ [8191] = 1, [8193] = 1 }, 8194));
	GIVES("110000700000", 0, "4000");
	OK(try_write("data.bin", (uint8_t[8196]){ [8193] = 1, [8195] = 1 }, 8196));
	GIVES("110000700000", EIO, "5302");
}

TEST(write_control_store_is_a_pair_with_a_sum_check)
{
	GIVES("100000724000", EINVAL, "5501");
	GIVES("suspend-controller\n100000704000", EINVAL, "5504");
	GIVES("write-control-store count=0", EIO, "5302");
	GIVES("write-control-store address=17777 count=2", EIO, "5302");
	OK(put("data.oct", text("%s%s", control_word(5000, 2), TWO_WORDS THEIR_CHECK)));
	GIVES("100000724000\n160000704000", 0, "4000");
	SAME(value("counters", "control_store_words"), "5002");
	OK(put("data.bin", "\xF0\x01\x35\x5E\xDA\xA0"));
	GIVES("write-control-store count=2\ninitiate-write", 0, "4000");
	OK(put("data.oct", TWO_WORDS "332237000000"));
	GIVES("write-control-store address=17776 count=2\ninitiate-write", EIO, "5303");
	OK(put("data.oct", "0"));
	GIVES("write-control-store count=2\ninitiate-write", EIO, "5303");
	SAME(value("counters", "control_store_words"), "5002");
	SAME(memory_at(0, 1), "0000");
}

TEST(a_mnemonic_gives_all_16_bits_of_its_count)
{
	OK(control("read-memory-ascii count=4096\ninitiate-read"));
	STATUS("words", "2048");
}

TEST(microcode_lands_at_its_address_in_the_control_store)
{
	const struct buffer *store = &mts_hardware(room_find(&room, "mts500"))->control_store;

	offer_firmware(0, TWO_WORDS THEIR_CHECK);
	OK(control("control-store-overlay\nsuspend-controller"));
	OK(put("data.bin", "\x12\x34\xED\xCC"));
	OK(control("write-control-store address=3 count=1\ninitiate-write"));
	EQUAL(store->size, 8);
	ck_assert_mem_eq(store->data, "\xF0\x00\x35\x5F\0\0\x12\x34", 8);
	/* What an earlier transfer left behind does not pass for a check word. */
	OK(put("data.bin", "\x12\x34"));
	GIVES("write-control-store address=3 count=1\ninitiate-write", EIO, "5303");
}

TEST(an_address_with_no_count_names_one_word)
{
	OK(control("read-memory-binary address=7777\ninitiate-read"));
	STATUS("characters", "2");
}

TEST(a_control_word_with_any_fill_is_not_packed)
{
	OK(put("data.oct", "000000000021"));
	GIVES("020000724000\n060000704000", 0, "4000");
	STATUS("characters", "34");
}

TEST(a_lock_byte_is_left_alone_if_no_value_comes)
{
	GIVES("write-lock-byte lock=2 value=101\nwrite-lock-byte lock=2", EIO, "5302");
	OK(put("data.oct", "1234567012345"));
	EQUAL(control("write-lock-byte lock=2"), EINVAL);
	OK(control("read-lock-byte lock=2\ninitiate-read"));
	SAME(cat_hex("data.bin"), "41");
}

/* The instructions of Tables 2-4 and 2-5. A status begins 4000 + 100 x major + substatus. */
#include "tests/support.h"

#define THREE_FILES "'AAAA 'BBBB 'CCCC * 'DDDD * 'EEEE * *"

TEST(read_binary_packs_two_words_in_nine_frames)
{
	load("x0123456789ABCDEF01 *", "");
	GIVES("050100700000", 0, "400500000000");
	STATUS("function", "050100700000");
	SAME(cat_hex("data.bin"), "0123456789ABCDEF01");
	SAME(cat("data.oct"), "002215053170 465363367401\n");
	GIVES("05 01 00 7 00000", ENODATA, "4423");
	SAME(cat("data.bin"), "");
	GIVES("read unit=1", ENODATA, "4302");
}

TEST(tape_nine_gives_each_frame_nine_bits)
{
	load("", "ring=yes");
	OK(put("data.oct", "501102103777"));
	GIVES("130100700000\nrewind unit=1\n030100700000", 0, "4004");
	SAME(cat("data.oct"), "101102103377\n");
	OK(put("data.oct", "101102103104"));
	OK(control("130100700020\nbackspace unit=1\nread-nine unit=1"));
	SAME(cat("data.bin"), "AB");
}

TEST(write_binary_fills_the_last_frame_of_an_odd_word)
{
	load("", "ring=yes");
	OK(put("data.oct", "777777777777"));
	GIVES("150100700000", 0, "4004");
	SAME(cat_hex("./records/1/1.bin"), "FFFFFFFFF0");
	GIVES("150100700000", EINVAL, "4301");
	SAME(value("./counters", "write_timing_errors"), "1");
}

TEST(ready_shows_protection_bot_and_tracks)
{
	load("'AAAA *", "");
	GIVES("000100700201", 0, "4007");
	OK(panel("set ring=yes"));
	GIVES("000100700201", 0, "4006");
	GIVES("620100700201", 0, "4007");
	GIVES("write-mark unit=1", EROFS, "4201");
	GIVES("630100700201", 0, "4006");
	OK(panel("set ring=no"));
	GIVES("630100700201", EROFS, "4501");
	use("mts500", 13);
	load("#12 *", "ring=yes");
	GIVES("read unit=13", 0, "4000");
	GIVES("read unit=13", ENODATA, "4417");
}

TEST(fill_bits_count_the_spare_bits_of_the_last_byte)
{
	use("mts500", 13);
	load("#5 #6 #7 #8", "ring=yes");
	GIVES("read unit=13", 0, "4020");
	GIVES("read unit=13", 0, "4040");
	GIVES("read unit=13", 0, "4060");
	GIVES("read unit=13", 0, "4000");
}

TEST(request_status_repeats_until_reset)
{
	load("'AAAA * *", "");
	GIVES("space-file unit=1", 0, "4423");
	GIVES("000100700201", 0, "4423");
	GIVES("400100700201", 0, "4005");
	GIVES("request-status unit=1", 0, "4005");
}

TEST(spacing_takes_a_tally_and_leaves_a_residue)
{
	load(THREE_FILES, "");
	GIVES("440100700202", 0, "400500000000");
	SAME(value("./position", "record"), "3");
	GIVES("440100700205", ENODATA, "442300000003");
	GIVES("440100700200", ENODATA, "442300000076");
	GIVES("460100700201", ENODATA, "4423");
	GIVES("470100700201", 0, "4423");
	SAME(value("./position", "record"), "4");
	GIVES("460100700205", 0, "400700000002");
	GIVES("460100700201", EINVAL, "4510");
	GIVES("470100700201", EINVAL, "4510");
	GIVES("450100700201\n450100700201\n050100700000", 0, "4005");
	SAME(cat("data.bin"), "EEEE");
	GIVES("rewind unit=1\nread unit=1\nbackspace-file unit=1", 0, "4007");
}

TEST(commands_are_rejected_with_their_reason)
{
	load("'AAAA *", "ring=yes");
	GIVES("770100700201", EINVAL, "4501");
	GIVES("052100700000", EINVAL, "4502");
	GIVES("500000700000", EINVAL, "4502");
	GIVES("160000700000", EINVAL, "4502");
	GIVES("570100700000", EINVAL, "4502");
	GIVES("write-mark unit=1\nread unit=1", EINVAL, "4520");
	GIVES("read unit=2", ENOMEDIUM, "4204");
	/* A reject outranks the attention that an empty unit would raise. */
	GIVES("031500700000", EINVAL, "4540");
	use("mts500", 3);
	OK(panel("set model=none"));
	GIVES("read unit=3", ENOMEDIUM, "4202");
	GIVES("channel 3\nrequest-status", EINVAL, "5502");
}

TEST(a_lone_frame_on_nrzi_tape_is_an_end_of_file)
{
	load("x25 *", "density=800");
	GIVES("read unit=1", ENODATA, "4445");
	SAME(cat_hex("./files/1.bin"), "25");
	OK(panel("defect 1:2"));
	GIVES("read unit=1", EIO, "4477");
}

TEST(the_end_of_tape_alerts_a_write_and_lets_it_finish)
{
	OK(panel("new short.tap length=1"));
	GIVES("540100700201", 0, "4004");
	SAME(value("./position", "feet"), "0.708");
	GIVES("540100700201", ENOSPC, "4340");
	OK(put("data.bin", "LAST"));
	GIVES("write unit=1", ENOSPC, "4340");
	SAME(value("./position", "eot"), "yes");
	SAME(value("./info", "records"), "1");
}

TEST(twenty_five_feet_of_gap_is_blank_tape)
{
	OK(panel("new gap.tap"));
	for (int i = 0; i < 36; i++)
		OK(control("erase unit=1"));
	OK(put("data.bin", "FAR"));
	GIVES("write unit=1\nrewind unit=1\nread unit=1", ENODATA, "4302");
	GIVES("read unit=1", 0, "4004");
	OK(control("rewind unit=1"));
	SAME(cat("./files/1.bin"), "FAR");
}

TEST(writing_in_the_middle_ends_the_tape_there)
{
	load(THREE_FILES, "ring=yes");
	OK(put("data.bin", "NEW"));
	GIVES("read unit=1\nwrite unit=1\n550100700201", 0, "4004");
	SAME(list("./records"), "0001");
	SAME(cat("./files/1.bin"), "AAAANEW");
}

TEST(density_changes_mode_only_at_bot)
{
	load("'AAAA 'BBBB *", "");
	GIVES("read unit=1\n600100700201", EINVAL, "45");
	GIVES("rewind unit=1\n420100700201\nread unit=1\n640100700201\n430100700201\n610100700201",
	      0, "4005");
	GIVES("650100700201", EINVAL, "45");
	GIVES("rewind unit=1\n650100700201", 0, "4007");
	load("'AAAA *", "density=800");
	GIVES("set-1600 unit=1\nread unit=1", EIO, "5210");
	GIVES("set-556 unit=1\nread unit=1", EIO, "4310");
	SAME(cat("./files/1.bin"), "AAAA");
}

static double frames_a_second(unsigned unit, const char *model, unsigned density)
{
	use("mts500", unit);
	OK(panel(text("set model=%s", model)));
	load("#1000 #61000", unit == 1 ? "tracks=9" : "");
	OK(control(text("set-%u unit=%u", density, unit)));

	const long long start = now_ns();

	OK(control(text("read unit=%u", unit)));

	const long long middle = now_ns();

	OK(control(text("read unit=%u", unit)));
	return 60000 / ((double)(now_ns() - middle - (middle - start)) / 1e9);
}

TEST(the_clock_gives_the_data_rates_of_table_2_1)
{
	static const struct {
		unsigned density;
		double slow, fast;
	} rates[] = { { 200, 15e3, 25e3 },
		      { 556, 41.7e3, 69.5e3 },
		      { 800, 60e3, 100e3 },
		      { 1600, 120e3, 200e3 } };

	for (size_t i = 0; i < COUNT(rates); i++) {
		ck_assert_double_eq_tol(frames_a_second(1, "MTH502", rates[i].density),
					rates[i].slow, 1);
		ck_assert_double_eq_tol(frames_a_second(1, "MTH505", rates[i].density),
					rates[i].fast, 1);
		if (rates[i].density == 1600)
			continue;
		ck_assert_double_eq_tol(frames_a_second(13, "MTH501", rates[i].density),
					rates[i].slow, 1);
		ck_assert_double_eq_tol(frames_a_second(13, "MTH504", rates[i].density),
					rates[i].fast, 1);
	}
	GIVES("set-1600 unit=13", EINVAL, "4540");
}

TEST(a_rewind_runs_at_500_ips_and_ends_in_a_special_status)
{
	load("#800000 *", "tracks=9"); /* 500 inches, and a gap */
	OK(control("clear-special\nread unit=1\nclock manual"));
	GIVES("700100700201", 0, "4005");
	GIVES("wait 1s\nread unit=1", EBUSY, "4101");
	EQUAL(read_errno("./files/1.bin"), EBUSY);
	SAME(cat("special"), "word\tdevice\tmeaning\n");
	GIVES("wait 2ms\nrequest-status unit=1", 0, "4007");
	HAS(cat("special"), "401001000100\t1\trewind complete");
}

TEST(unload_and_load_pass_through_standby)
{
	load("'AAAA *", "");
	GIVES("750100700201", 0, "4007");
	GIVES("read unit=1\ntape-load unit=1", EINVAL, "4501");
	GIVES("720100700201\nread unit=1", ENOMEDIUM, "4204");
	HAS(cat("special"), "401001000050");
	GIVES("clock manual\n750100700201\nread unit=1", EBUSY, "4104");
	GIVES("clock auto\nread unit=1", 0, "4005");
	HAS(cat("special"), "401001000024");
}

TEST(the_panel_has_standby_load_and_ready)
{
	load("'AAAA 'BBBB *", "");
	OK(control("read unit=1\nclear-special"));
	EQUAL(panel("load"), EBUSY);
	OK(panel("standby"));
	GIVES("read unit=1", ENOMEDIUM, "4204");
	OK(panel("load\nready"));
	HAS(cat("special"), "401001000020");
	GIVES("read unit=1", 0, "4005");
	SAME(cat("data.bin"), "AAAA");
}

TEST(two_channels_contend_for_a_unit)
{
	load("'AAAA 'BBBB *", "");
	GIVES("660100700201\nchannel 2\nread unit=1", EBUSY, "4140");
	GIVES("channel 2\n670100700201", EBUSY, "4140");
	OK(control("channel 2\nsurvey-devices"));
	ck_assert(strncmp(cat_hex("data.bin"), "E1", 2) == 0);
	GIVES("670100700201\nchannel 2\nread unit=1", 0, "4005");
	HAS(cat("special"), "401001000002");
	GIVES("clock manual\nread unit=1\nchannel 2\nread unit=1", EBUSY, "4102");
}

TEST(survey_gives_two_bytes_for_each_unit)
{
	load("'AAAA *", "");
	OK(put("unit02/panel", "set model=MTH502"));
	OK(put("unit03/panel", "set model=none"));
	OK(put("unit14/panel", "set model=MTH501"));
	GIVES("570000700000", 0, "4000");
	SAME(cat_hex("data.bin"),
	     "6154423400004454455446544754485449544A544B544C544D414E214F415041");
	STATUS("words", "8");
}

TEST(device_status_describes_the_unit)
{
	load("'AAAA *", "ring=yes");
	GIVES("500100700000", 0, "4006");
	SAME(cat_hex("data.bin"), "08AC016C01");
	OK(put("data.bin", "DLI"));
	OK(control("310100700000\nset-556 unit=1\nrequest-device-status unit=1"));
	SAME(cat_hex("data.bin"), "08AEE16C01");
	SAME(value("counters", "diagnostic_bytes"), "3");
	OK(control("510100700201\nrequest-device-status unit=1"));
	SAME(cat_hex("data.bin"), "08ACE16C01");
}

TEST(the_control_register_holds_seven_counters)
{
	load("'AAAAAAAAAAAA !'BBBB *", "");
	OK(control("read unit=1\n-read unit=1\nrewind unit=1\nlatency 1ms"));
	GIVES("read unit=1", EIO, "4301");
	SAME(cat("data.bin"), "AAAAAAAAAAAA");
	OK(control("260100700000"));
	SAME(cat_hex("data.bin"), "0003000000000001000100000000");
	OK(put("data.oct", "001002000003"));
	OK(control("160100700000"));
	SAME(value("./counters", "records_read"), "258");
	SAME(value("./counters", "records_written"), "3");
	SAME(value("./counters", "read_errors"), "1");
	OK(put("data.bin", "1122334455667788"));
	GIVES("160100700000", 0, "400500");
	GIVES("160100700000", 0, "400502");
	OK(control("260100700000"));
	SAME(cat("data.bin"), "11223344556677");
	SAME(value("unit02/counters", "records_read"), "0");
}

TEST(suspension_shuts_the_other_channel_out)
{
	load("'AAAA *", "");
	GIVES("200000704000", EINVAL, "5501");
	GIVES("000100704000", EINVAL, "4502");
	GIVES("000000704000", 0, "4000");
	GIVES("channel 2\nread unit=1", EBUSY, "5503");
	EQUAL(read_errno("./files/1.bin"), EBUSY);
	GIVES("200000704000\nchannel 2\nread unit=1", 0, "4005");
	HAS(cat("special"), "401000201000");
	HAS(cat("special"), "401000202000");
}

TEST(main_memory_takes_two_idcws)
{
	GIVES("060000704000", EINVAL, "5501");
	GIVES("160000704000", EINVAL, "5501");
	GIVES("020000704000", EINVAL, "5504");
	GIVES("120000724000", EINVAL, "5501");
	OK(try_write("data.bin", "\0\100\0\2WXYZ", 8));
	GIVES("suspend-controller\n120000724000\n160000704000", 0, "4000");
	GIVES("read-memory-ascii address=100 count=2\n060000704000", 0, "4000");
	SAME(cat("data.oct"), "127130131132\n");
	OK(put("data.bin", "ab"));
	OK(control("write-memory-binary address=101 count=1\ninitiate-write"));
	OK(control("read-memory-binary address=100 count=2\ninitiate-read"));
	SAME(cat("data.oct"), "256541413040\n");
	GIVES("read-memory-binary address=100 count=0", EIO, "5302");
	GIVES("read-memory-binary address=7777 count=2", EIO, "5302");
	GIVES("read-memory-binary address=0 count=1\ninitiate-write", EINVAL, "5501");
}

TEST(lock_bytes_can_be_set_on_condition)
{
	OK(put("data.bin", "A"));
	GIVES("340000704003", 0, "4000");
	GIVES("conditional-write-lock-byte lock=3 value=7", EBUSY, "5304");
	GIVES("040000724003\n060000704000", 0, "4000");
	SAME(cat("data.bin"), "A");
	GIVES("write-lock-byte lock=3 value=0\nconditional-write-lock-byte lock=3 value=7", 0,
	      "4000");
	GIVES("read-lock-byte lock=16", EIO, "5302");
}

TEST(overlays_are_summed_and_stored)
{
	OK(put("data.bin", "\1\2\3\4\4\7"));
	GIVES("100000700000", EIO, "5303");
	OK(put("data.bin", "\1\2\3\4\4\6"));
	GIVES("100000700000", 0, "4000");
	SAME(value("counters", "control_store_words"), "2");
	HAS(cat("special"), "401000204000");
	OK(put("data.bin", "\1\2\3\4\4\6"));
	GIVES("110000700000\nread-memory-binary address=0 count=2\ninitiate-read", 0, "4000");
	SAME(cat_hex("data.bin"), "01020304");
}

TEST(load_from_device_follows_only_an_initialize)
{
	load("'BOOT 'MORE *", "");
	GIVES("clear\n050000700000", 0, "4005");
	SAME(cat("data.bin"), "BOOT");
	GIVES("050000700000", EINVAL, "4502");
}

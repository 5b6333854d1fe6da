/* Table 2-6: every status in words, its errno, and its rank. */
#include "engine/mts500/status.h"

#include "engine/mts500/idcw.h"
#include "tests/support.h"

static const struct {
	unsigned status; /* its first four digits */
	int code;
	const char *meaning;
} statuses[] = {
	{ 04000, 0, "ready" },
	{ 04001, 0, "ready, write protected" },
	{ 04002, 0, "ready, at BOT" },
	{ 04004, 0, "ready, nine-track unit" },
	{ 04007, 0, "ready, write protected, at BOT, nine-track unit" },
	{ 04014, 0, "ready, ASCII alert" },
	{ 04020, 0, "ready, two-bit fill" },
	{ 04021, 0, "ready, write protected, two-bit fill" },
	{ 04040, 0, "ready, four-bit fill" },
	{ 04041, 0, "ready, write protected, four-bit fill" },
	{ 04060, 0, "ready, six-bit fill" },
	{ 04065, 0, "ready, write protected, nine-track unit, six-bit fill" },
	{ 04101, EBUSY, "device busy, in rewind" },
	{ 04102, EBUSY, "device busy, alternate channel in control" },
	{ 04104, EBUSY, "device busy, loading" },
	{ 04140, EBUSY, "device busy, reserved" },
	{ 04201, EROFS, "device attention, write protected" },
	{ 04202, ENOMEDIUM, "device attention, no such unit" },
	{ 04204, ENOMEDIUM, "device attention, standby" },
	{ 04214, EIO, "device attention, standby, unit check" },
	{ 04215, EIO, "device attention, write protected, standby, unit check" },
	{ 04224, EIO, "device attention, standby, blank tape on write" },
	{ 04301, EIO, "device data alert, transfer timing" },
	{ 04302, ENODATA, "device data alert, blank tape on read" },
	{ 04303, EIO, "device data alert, bit detected during erase" },
	{ 04304, EIO, "device data alert, transmission parity" },
	{ 04310, EIO, "device data alert, lateral parity" },
	{ 04320, EIO, "device data alert, longitudinal parity" },
	{ 04340, ENOSPC, "device data alert, end of tape" },
	{ 04375, EIO,
	  "device data alert, transfer timing, transmission parity, lateral parity, "
	  "longitudinal parity, end of tape" },
	{ 04417, ENODATA, "end of file, seven-track mark" },
	{ 04423, ENODATA, "end of file, nine-track mark" },
	{ 04477, EIO, "end of file, data alert" },
	{ 04416, ENODATA, "end of file, single-character record" },
	{ 04500, EINVAL, "command reject, invalid density" },
	{ 04501, EINVAL, "command reject, invalid operation code" },
	{ 04502, EINVAL, "command reject, invalid device code" },
	{ 04504, EINVAL, "command reject, invalid IDCW parity" },
	{ 04507, EINVAL,
	  "command reject, invalid operation code, invalid device code, invalid IDCW parity" },
	{ 04510, EINVAL, "command reject, positioned at BOT" },
	{ 04520, EINVAL, "command reject, forward read after write" },
	{ 04540, EINVAL, "command reject, nine-track error" },
	{ 05201, EIO, "MPC device attention, configuration switch error" },
	{ 05202, EIO, "MPC device attention, multiple devices" },
	{ 05203, EIO, "MPC device attention, illegal device number" },
	{ 05210, EIO, "MPC device attention, incompatible mode" },
	{ 05214, EIO, "MPC device attention, TCA malfunction" },
	{ 05217, EIO, "MPC device attention, TCA malfunction" },
	{ 05220, EIO, "MPC device attention, MTH malfunction" },
	{ 05221, EIO, "MPC device attention, multiple BOT" },
	{ 05301, EIO, "MPC device data alert, transmission parity" },
	{ 05302, EIO, "MPC device data alert, inconsistent command" },
	{ 05303, EIO, "MPC device data alert, sum check error" },
	{ 05304, EBUSY, "MPC device data alert, byte locked out" },
	{ 05310, EIO, "MPC device data alert, PE burst write error" },
	{ 05311, EIO, "MPC device data alert, preamble error" },
	{ 05312, EIO, "MPC device data alert, T&D error" },
	{ 05320, EIO, "MPC device data alert, multitrack error" },
	{ 05321, EIO, "MPC device data alert, skew error" },
	{ 05322, EIO, "MPC device data alert, postamble error" },
	{ 05323, EIO, "MPC device data alert, NRZI CCC error" },
	{ 05324, EIO, "MPC device data alert, code alert" },
	{ 05501, EINVAL, "MPC command reject, illegal procedure" },
	{ 05502, EINVAL, "MPC command reject, illegal logical channel" },
	{ 05503, EBUSY, "MPC command reject, suspended by another channel" },
	{ 05504, EINVAL, "MPC command reject, continue bit not set" },
	{ 06000, EIO, "power off or no answer" },
};

TEST(every_status_has_its_words_and_its_errno)
{
	struct buffer meaning = { 0 };

	for (size_t i = 0; i < COUNT(statuses); i++) {
		buffer_clear(&meaning);
		mts_explain(0, (uint64_t)statuses[i].status << 24, &meaning);
		SAME(buffer_text(&meaning), statuses[i].meaning);
		EQUAL(mts_errno(statuses[i].status - 04000), statuses[i].code);
	}
	buffer_free(&meaning);
}

TEST(the_higher_major_status_prevails)
{
	static const unsigned highest_first[] = { 0540, 01504, 0423, 0310, 01324,
						  0204, 01221, 0101, 0004 };

	for (size_t i = 0; i < COUNT(highest_first); i++) {
		for (size_t j = i; j < COUNT(highest_first); j++) {
			EQUAL(mts_prevailing(highest_first[i], highest_first[j]), highest_first[i]);
			EQUAL(mts_prevailing(highest_first[j], highest_first[i]), highest_first[i]);
		}
	}
}

TEST(device_alerts_add_up_and_those_of_the_mpc_have_an_order)
{
	EQUAL(mts_prevailing(0310, 0340), 0350);
	EQUAL(mts_prevailing(01324, 01320), 01320);
	EQUAL(mts_prevailing(01321, 01322), 01321);
}

TEST(the_status_words_have_their_fields)
{
	load("#18 #9 #9 *", "tracks=9");
	GIVES("050100730000", 0, "400520000000");
	STATUS("status2", "000004040000");
	GIVES("050100710000", 0, "400500000000");
	GIVES("440100720203", ENODATA, "442300000001");
	STATUS("status2", "000000000000");
	STATUS("major", "04");
	STATUS("substatus", "23");
	STATUS("residue", "1");
	/* Initiate says that nothing moved. */
	GIVES("400100700201", 0, "400502000000");
	GIVES("400100600201", EINVAL, "550102000000");
	STATUS("major", "15");
	GIVES("772100700201", EINVAL, "4503");
	STATUS("mnemonic", "unknown");
	OK(panel("new x.tap"));
	OK(put("data.oct", "1 2 3 4"));
	GIVES("write unit=1", 0, "400400000000");
	STATUS("status2", "000004000000");
}

TEST(a_rewinding_unit_is_busy_unless_something_ranks_higher)
{
	OK(panel("new x.tap"));
	GIVES("erase unit=1\nclock manual\nrewind unit=1\n550100700201", EBUSY, "4101");
	GIVES("backspace unit=1", EBUSY, "4101");
	GIVES("clock auto\nerase unit=1\nset-file-protect unit=1", 0, "4005");
	GIVES("clock manual\nrewind unit=1\n550100700201", EROFS, "4201");
	GIVES("read unit=1", EBUSY, "4101");
	GIVES("read-bcd unit=1", EINVAL, "4501");
	/* The same holds while another channel has the unit. */
	GIVES("wait 1s\nspace-record unit=1\nchannel 2\nerase unit=1", EROFS, "4201");
}

TEST(the_queue_keeps_the_latest_64_special_words)
{
	load("'AAAA *", "");
	SAME(cat("special"), "word\tdevice\tmeaning\n401001000020\t1\tready\n");
	for (int i = 0; i < 31; i++)
		OK(control("suspend-controller\nrelease-controller"));
	OK(control("channel 2\nrewind unit=1"));
	STATUS("special", "64");
	HAS(cat("special"),
	    "meaning\n401001000020\t1\tready\n401000201000\t0\tcontrol suspended\n");
	OK(control("rewind-unload unit=1"));
	STATUS("special", "64");
	HAS(cat("special"),
	    "meaning\n401000201000\t0\tcontrol suspended\n401000202000\t0\tcontrol released\n");
	HAS(cat("special"),
	    "402001000100\t1\trewind complete\n401001000050\t1\tunload complete, standby\n");
	OK(control("clear-special"));
	STATUS("special", "0");
}

TEST(a_substatus_that_the_table_lacks_is_given_no_name)
{
	static const unsigned unlisted[] = { 04015, 04100, 04103, 04105, 04141, 04200, 04203,
					     04221, 04511, 04521, 04541, 05200, 05211, 05300,
					     05305, 05313, 05325, 05500, 05505 };
	struct buffer meaning = { 0 };

	for (size_t i = 0; i < COUNT(unlisted); i++) {
		buffer_clear(&meaning);
		mts_explain(0, (uint64_t)unlisted[i] << 24, &meaning);
		ck_assert_msg(!strchr(buffer_text(&meaning), ','), "%o: %s", unlisted[i],
			      buffer_text(&meaning));
	}
	buffer_free(&meaning);
}

TEST(the_second_word_counts_an_odd_number_of_words)
{
	load("#12 *", "tracks=9");
	OK(control("read-nine unit=1"));
	STATUS("status2", "000003040000");
}

TEST(initiate_is_set_only_if_no_byte_passed)
{
	static const char *const lines[] = { "write-control-register unit=16",
					     "diagnostic-mode unit=16", "control-store-overlay" };

	for (size_t i = 0; i < COUNT(lines); i++) {
		OK(control(text("-%s", lines[i])));
		SAME(value("status", "status") + 4, "02000000");
		OK(put("data.bin", "A"));
		OK(control(text("-%s", lines[i])));
		SAME(value("status", "status") + 4, "00000000");
	}
}

TEST(device_16_is_the_last)
{
	GIVES("502000700000", 0, "4001");
	GIVES("502100700000", EINVAL, "4502");
}

TEST(an_idcw_has_its_fields)
{
	const struct idcw idcw = {
		.operation = 044, .device = 3, .marker = true, .channel = 002, .tally = 5
	};

	EQUAL(mts_word(idcw), 0440300710205);
}

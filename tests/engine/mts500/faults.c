/* A fault raised at the panel strikes the instructions that can have it, and no others. */
#include "tests/support.h"

/* Each runs on a tape of two records and a mark, which is at BOT. */
static const struct {
	char key;
	const char *before, *line;
} occasions[] = {
	{ 'r', "set-800 unit=1", "read unit=1" },
	{ 'R', "", "read unit=1" },
	{ 'w', "set-800 unit=1", "write unit=1" },
	{ 'W', "read unit=1", "write unit=1" },
	{ 'M', "read unit=1", "write-mark unit=1" },
	{ 'E', "read unit=1", "erase unit=1" },
	{ 'B', "", "erase unit=1" },
	{ 'S', "", "space-record unit=1" },
	{ 'U', "read unit=1", "rewind unit=1" },
	{ 'D', "", "diagnostic-mode unit=1" },
	{ 'C', "", "write-lock-byte lock=1" },
	{ 'O', "", "survey-devices" },
};

#define TO_THE_UNIT "rRwWMEBSUD"

static void check_fault(const char *name, const char *status, const char *struck)
{
	const char *got = "";

	for (size_t i = 0; i < COUNT(occasions); i++) {
		load("'AAAA 'BBBB *", "ring=yes");
		OK(put("data.bin", "DATA"));
		OK(control(text("clear\nset-1600 unit=1\n%s", occasions[i].before)));
		OK(panel(text("set fault=%s", name)));
		if (control(occasions[i].line)) {
			SAME(text("%.4s", value("status", "status")), status);
			SAME(value("./panel", "fault"), "none");
			got = text("%s%c", got, occasions[i].key);
		} else {
			SAME(value("./panel", "fault"), name);
		}
	}
	SAME(got, struck);
}

TEST(faults_of_recording_wait_for_a_write)
{
	check_fault("transmission-parity", "4304", "wW");
	check_fault("erase-bit", "4303", "EB");
	check_fault("blank-on-write", "4224", "wWM");
	check_fault("pe-burst", "5310", "B");
}

TEST(faults_of_phase_encoding_spare_nrzi_reads)
{
	check_fault("preamble", "5311", "RW");
	check_fault("postamble", "5322", "RW");
	check_fault("skew", "5321", "RwWM");
}

TEST(faults_of_the_control_wait_for_their_instructions)
{
	check_fault("mpc-transmission", "5301", "C");
	check_fault("diagnostic", "5312", "D");
	check_fault("unit-check", "4214", TO_THE_UNIT);
}

TEST(the_other_faults_stop_any_instruction_to_the_unit)
{
	static const char *const faults[][2] = {
		{ "idcw-parity", "450402" },
		{ "configuration", "520102" },
		{ "multiple-devices", "520202" },
		{ "illegal-number", "520302" },
		{ "tca0", "521402" },
		{ "tca1", "521502" },
		{ "tca2", "521602" },
		{ "tca3", "521702" },
		{ "tca3", "521702" },
		{ "mth", "522002" },
		{ "multiple-bot", "522102" },
		{ "opi-psi", "600002" },
	};

	load("'AAAA *", "");
	for (size_t i = 0; i < COUNT(faults); i++) {
		OK(panel(text("set fault=%s", faults[i][0])));
		GIVES("channel 2\nread unit=1", i ? EIO : EINVAL, faults[i][1]);
	}
	STATUS("major", "00");
	SAME(value("./position", "bot"), "yes");
	HAS(cat("counters"), "psi_parity1=0\npsi_parity2=1\npsi_parity3=0\npsi_parity4=0\n"
			     "opi_psi1=0\nopi_psi2=1\nopi_psi3=0\nopi_psi4=0\nopi_iai1=2\nopi_iai2="
			     "3\nerror_interrupts=5\n");
	OK(panel("set switch14=yes fault=tca0"));
	GIVES("read unit=1", EIO, "5214");
	HAS(cat("counters"), "opi_iai1=3\nopi_iai2=3\nerror_interrupts=5\n");
	SAME(value("./counters", "read_errors"), "0");
	/* Device fault and multiple BOT latch until they are reset. */
	OK(control("request-device-status unit=1"));
	SAME(cat_hex("data.bin"), "98A4016C01");
	OK(control("reset-device-status unit=1\nrequest-device-status unit=1"));
	SAME(cat_hex("data.bin"), "08A4016C01");
}

TEST(a_fault_is_not_spent_on_an_instruction_that_does_nothing)
{
	load("* 'AAAA", "fault=preamble");
	GIVES("read unit=1", ENODATA, "4423");
	GIVES("write unit=1", EROFS, "4201");
	GIVES("space-record unit=1\nread unit=1", ENODATA, "4302");
	/* Nor does it go with the reel, or with a fault on another unit. */
	OK(panel("new x.tap"));
	OK(put("unit16/panel", "set fault=mpc-transmission"));
	GIVES("write unit=1", EINVAL, "4301");
	OK(put("data.oct", "1234567012345"));
	EQUAL(control("write unit=1"), EINVAL);
	EQUAL(control("write-lock-byte lock=1"), EINVAL);
	GIVES("release-controller", EINVAL, "5501");
	OK(put("data.bin", "AB"));
	GIVES("write unit=1", EIO, "5311");
	SAME(value("./counters", "write_errors"), "1");
	GIVES("read-lock-byte lock=1", EIO, "5301");
	GIVES("initiate-read", EINVAL, "5501");
	OK(panel("set fault=transmission-parity"));
	OK(put("data.bin", "AB"));
	GIVES("write unit=1", EIO, "4304");
	SAME(value("counters", "psi_parity1"), "2");
	SAME(cat("./files/1.bin"), "ABAB");
}

TEST(a_device_attention_leaves_the_unit_in_standby)
{
	OK(panel("new x.tap fault=blank-on-write"));
	GIVES("write-mark unit=1", EIO, "422402");
	SAME(value("./panel", "state"), "standby");
	HAS(cat("special"), "401001000011\t1\tstandby, malfunction");
	/* A bad spot under the whole record does the same. */
	OK(panel("ready\ndefect 1:1 kind=badspot frames=2"));
	OK(put("data.bin", "AB"));
	GIVES("write unit=1", EIO, "422400");
	SAME(value("./panel", "state"), "standby");
	OK(control("request-device-status unit=1"));
	SAME(cat_hex("data.bin"), "22EC016C01");
}

TEST(a_fault_takes_its_rank_among_the_other_statuses)
{
	load("'AAAA *", "fault=mth");
	GIVES("erase unit=1", EROFS, "4201");
	OK(panel("set fault=unit-check"));
	GIVES("backspace unit=1", EINVAL, "4510");
}

/* The buttons and switches of the units and of the control (section III). */
#include <fcntl.h>

#include "fs/room/config.h"
#include "tests/support.h"

static const char *device_status(unsigned unit)
{
	OK(control(text("request-device-status unit=%u", unit)));
	return cat_hex("data.bin");
}

static const char *last_special(void)
{
	const char *queue = cat("special");
	const char *row = queue + strlen(queue) - 1;

	while (row > queue && row[-1] != '\n')
		row--;
	return row;
}

TEST(device_status_follows_the_tape)
{
	SAME(device_status(1), "0224016C01");
	OK(put("unit14/panel", "set model=MTH501"));
	SAME(device_status(14), "022484480E");
	load("#48000 *", "tracks=9 length=2 ring=yes");
	OK(control("reread-binary unit=1\nset-file-protect unit=1"));
	SAME(device_status(1), "04A8116C01");
	OK(control("clock manual\nrewind unit=1"));
	SAME(device_status(1), "0098116C01");
	OK(control("clock auto\nrewind-unload unit=1"));
	SAME(device_status(1), "0200116C01");
}

TEST(file_protect_lasts_until_a_permit_or_a_load)
{
	OK(panel("new x.tap"));
	GIVES("set-file-protect unit=1\nrewind unit=1\nerase unit=1", EROFS, "4201");
	GIVES("rewind-unload unit=1\ntape-load unit=1\nrequest-status unit=1", 0, "4006");
	OK(control("set-file-protect unit=1"));
	OK(panel("new y.tap"));
	GIVES("erase unit=1", 0, "4004");
	OK(panel("set ring=no"));
	GIVES("630100700201", EROFS, "4501");
	HAS(value("status", "error"), "ring=yes");
	GIVES("erase unit=1", EROFS, "4201");
	HAS(value("status", "error"), "ring=yes");
}

TEST(the_buttons_of_a_unit_work_only_in_their_turn)
{
	EQUAL(panel("ready"), ENOMEDIUM);
	EQUAL(panel("standby"), ENOMEDIUM);
	SAME(value("./panel", "state"), "unloaded");
	GIVES("tape-load unit=1", ENOMEDIUM, "4204");
	HAS(value("status", "error"), "no reel");
	load("'AAAA *", "state=standby");
	GIVES("tape-load unit=1", ENOMEDIUM, "4204");
	EQUAL(read_errno("./files/1.bin"), ENOMEDIUM);
	EQUAL(panel("set state=unloaded"), EINVAL);
	OK(panel("set state=ready"));
	OK(control("clock manual\nread unit=1"));
	EQUAL(panel("standby"), EBUSY);
	EQUAL(panel("load"), EBUSY);
	OK(control("wait 1s\nrewind-unload unit=1"));
	EQUAL(panel("ready"), EINVAL);
	OK(control("wait 1s"));
	EQUAL(panel("ready"), EINVAL);
	OK(panel("standby\nload"));
	SAME(value("./panel", "state"), "loading");
	EQUAL(panel("load"), EBUSY);
	OK(control("wait 10s"));
	SAME(last_special(), "401001000014\t1\tstandby, loaded\n");
}

TEST(a_button_pressed_during_a_rewind_takes_effect_at_its_end)
{
	load("'AAAA *", "");
	OK(control("read unit=1\nclock manual\nrewind unit=1"));
	OK(panel("standby"));
	OK(control("wait 1s"));
	SAME(value("./panel", "state"), "standby");
	OK(panel("ready"));
	OK(control("read unit=1\nwait 1s"));
	OK(panel("standby\nload\nready"));
	SAME(value("./panel", "state"), "standby");
	OK(control("wait 1s"));
	SAME(last_special(), "401001000120\t1\trewind complete, ready\n");
	GIVES("request-status unit=1", 0, "4007");
}

TEST(an_mtc502_drives_four_seven_track_units)
{
	EQUAL(panel("set model=MTH501"), EINVAL);
	SAME(value("./panel", "model"), "MTH505");
	OK(put("unit16/panel", "set model=none"));
	OK(panel("set model=MTH501"));
	load("#6 *", "");
	OK(panel("set model=MTH504"));
	EQUAL(panel("set model=MTH502"), EBUSY);
	EQUAL(put("unit02/panel", "new x.tap\nset model=none"), EBUSY);
	EQUAL(panel("set mtf503=no"), EINVAL);
}

static bool configure(const char *lines)
{
	struct error error;

	room_free(&room);
	room_init(&room);
	save("room.ini", lines, strlen(lines));
	if (!config_load(&room, "room.ini", &error))
		return false;
	room_open(&room);
	return true;
}

TEST(an_mtc501_has_eight_units_and_one_adapter)
{
	ck_assert(configure("[mts500-b]\nmodel = MTC501\nports = 2\n[mts500-b/unit02]\nmodel = "
			    "MTH501\n[mts500-b/unit03]\nmodel = MTH504\n"));
	use("mts500-b", 1);
	GIVES("001100700201", EINVAL, "4502");
	GIVES("channel 2\nrequest-status", EINVAL, "5502");
	GIVES("channel 4\nrequest-status", EINVAL, "5502");
	GIVES("channel 3\nsurvey-devices", 0, "4000");
	SAME(cat_hex("data.bin"), "41544221434144544554465447544854");
	SAME(value("console", "switches"), "0000000100000000");
	EQUAL(panel("set model=MTH501"), EINVAL);
	HAS(value("status", "error"), "an MTC501 with MTF503 drives at most 2");
}

TEST(without_mtf503_the_last_seven_track_units_give_way)
{
	ck_assert(configure("[mts500-b]\nmtf503 = no\n[mts500-b/unit01]\nmodel = MTH501\n"));
	use("mts500-b", 1);
	for (unsigned unit = 12; unit <= 16; unit++)
		SAME(value(text("unit%u/panel", unit), "model"), unit == 13 ? "MTH504" : "MTH505");
	SAME(value("./panel", "model"), "MTH501");
}

TEST(initialize_halts_the_control_until_start_or_a_bootload)
{
	load("'BOOT 'MORE *", "");
	OK(control("suspend-controller\nclock manual\nread unit=1"));
	OK(panel("initialize"));
	STATUS("meaning", "no status");
	HAS(cat("console"), "ready=no\ntrouble=yes\nhalted=yes");
	GIVES("clock auto\nrewind unit=1", EIO, "600002000000");
	HAS(value("status", "error"), "halted");
	EQUAL(read_errno("./files/1.bin"), EIO);
	OK(panel("start"));
	SAME(cat("console"),
	     "power=yes\nonline=yes\ntest=no\nready=yes\ntrouble=no\nhalted=no\nports=1\n"
	     "switches=0001000100100000\n");
	GIVES("channel 2\n050000700000", 0, "4005");
	SAME(cat("data.bin"), "MORE");
	OK(panel("initialize"));
	GIVES("clear\nrequest-status unit=1", 0, "4005");
}

TEST(a_control_that_is_off_or_off_line_does_not_answer)
{
	load("'AAAA *", "");
	OK(try_write("data.bin", "\0\1\0\1", 4));
	OK(control("control-store-overlay\nwrite-lock-byte lock=0 value=1\nread unit=1"));
	OK(panel("set online=no"));
	HAS(cat("console"), "online=no\ntest=no\nready=no\ntrouble=yes\nhalted=no");
	GIVES("clear\nrequest-status", EIO, "6000");
	OK(panel("initialize"));
	EQUAL(panel("start"), EIO);
	OK(panel("set online=yes"));
	SAME(value("console", "halted"), "yes");
	OK(panel("start\nset power=yes"));
	GIVES("conditional-write-lock-byte lock=0 value=1", EBUSY, "5304");
	OK(panel("set power=no"));
	HAS(cat("console"), "power=no\nonline=yes\ntest=no\nready=no\ntrouble=no");
	GIVES("request-status", EIO, "6000");
	EQUAL(panel("initialize"), EIO);
	EQUAL(panel("interrupt"), EIO);
	OK(panel("set power=yes"));
	GIVES("conditional-write-lock-byte lock=0 value=1", 0, "4000");
	SAME(value("counters", "control_store_words"), "0");
	SAME(value("./counters", "records_read"), "0");
}

TEST(each_configuration_switch_has_its_place)
{
	static const struct {
		const char *up, *down;
		size_t number;
	} switches[] = {
		{ "switch0=yes", "switch0=no", 0 },
		{ "switch1=yes", "switch1=no", 1 },
		{ "boot_adapter=2", "boot_adapter=1", 2 },
		{ "switch4=yes", "switch4=no", 4 },
		{ "boot_density=800", "boot_density=556", 11 },
		{ "boot_tracks=9", "boot_tracks=7", 12 },
		{ "memory=2K", "memory=4K", 13 },
		{ "switch14=yes", "switch14=no", 14 },
		{ "switch15=yes", "switch15=no", 15 },
	};

	for (size_t i = 0; i < COUNT(switches); i++) {
		char *expected = text("0001000100100000");

		expected[switches[i].number] = '1';
		OK(panel(switches[i].up));
		SAME(value("console", "switches"), expected);
		OK(panel(switches[i].down));
	}
	OK(put("unit06/panel", "set boot=yes"));
	OK(panel("set boot=no"));
	SAME(value("console", "switches"), "0001011000100000");
	SAME(value("unit06/panel", "boot"), "yes");
	OK(put("unit06/panel", "set boot=no"));
	SAME(value("./panel", "boot"), "yes");
}

TEST(in_test_mode_operator_interrupt_sends_the_switches)
{
	EQUAL(panel("interrupt"), EINVAL);
	STATUS("special", "0");
	OK(panel("set test=yes switch0=yes switch15=yes\ninterrupt"));
	SAME(value("console", "test"), "yes");
	SAME(last_special(), "401000221041\t0\toperator interrupt\n");
}

TEST(load_from_device_goes_by_the_switches)
{
	use("mts500", 3);
	load("#200 *", "tracks=9 boot=yes boot_adapter=2 boot_tracks=7 boot_density=556");
	GIVES("clear\n050000700000", EINVAL, "4502");
	GIVES("clear\nchannel 2\n030000700000", EINVAL, "4502");
	GIVES("clear\nchannel 2\n050000700000", EIO, "5201");
	OK(panel("set boot_adapter=1 boot_tracks=9"));
	GIVES("clear\n050000700000", 0, "4005");
	STATUS("unit", "3");
	SAME(device_status(3), "00A4E16C03");
	OK(panel("set boot_density=800"));
	GIVES("rewind unit=3\nclear\n050000700000", 0, "4005");
	SAME(device_status(3), "00A4816C03");
	OK(panel("set density=1600"));
	GIVES("rewind unit=3\nclear\n050000700000", 0, "4005");
	OK(put("unit13/panel", "set boot=yes"));
	GIVES("clear\n050000700000", ENOMEDIUM, "4204");
	OK(put("unit13/panel", "new x.tap"));
	GIVES("clear\n050000700000", EIO, "5201");
}

TEST(the_switches_of_the_control_belong_in_its_own_section)
{
	ck_assert(configure("[mts500]\npower=yes\nonline=yes\ntest=yes\ninitialize=yes\nstart=yes\n"
			    "ports=2\nmemory=2K\nboot_adapter=2\nboot_density=800\nboot_tracks=9\n"
			    "switch0=yes\nswitch1=yes\nswitch4=yes\nswitch14=yes\nswitch15=yes\n"
			    "interrupt=yes\nmtf504=no\nmtf505=no\nmtf506=no\n"));
	SAME(last_special(), "401000371077\t0\toperator interrupt\n");
}

TEST(a_master_clear_forgets_events_and_corrections_but_lets_a_rewind_finish)
{
	load("'HONEYWELL *", "density=800");
	OK(panel("defect 1:1 frame=3 track=2"));
	GIVES("read unit=1 retry=no", EIO, "5323");
	GIVES("clock manual\nrewind unit=1\nclear\nread unit=1", EBUSY, "4101");
	STATUS("special", "0");
	GIVES("clock auto\nread unit=1 retry=no", EIO, "5323");
	SAME(cat("data.bin"), "HOOEYWELL");
}

TEST(a_control_that_has_just_come_on_may_boot)
{
	load("'BOOT *", "");
	GIVES("050000700000", 0, "4005");
}

TEST(the_model_and_the_seven_track_adapter_are_fixed_once_mounted)
{
	EQUAL(panel("set mtf503=yes"), EINVAL);
	EQUAL(panel("set model=MTC502"), EINVAL);
}

TEST(taking_a_translator_out_reaches_what_was_read_on_every_unit)
{
	load("e'HELLO *", "mode=ebcdic");

	int code = 0;
	struct handle *handle = open_node("./files/1.bin", O_RDONLY, &code);
	struct bytes piece;

	OK(put("unit02/panel", "set mtf505=no"));
	EQUAL(read_node(handle, 0, 5, &piece), ESTALE);
	close_node(handle);
}

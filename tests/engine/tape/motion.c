/* How far the tape goes, and how long that takes. An inch is 10 ms. */
#include "tests/engine/tape/rig.h"

#define GAP_OF_8 "=FEFFFFFFFEFFFFFF"
#define SKIM	 ((struct sense){ .skim = true })

static long long mils(const struct transport *transport)
{
	return (long long)(transport_position(transport, 0) / MILS(1));
}

static void write_frames(struct transport *transport, uint32_t density, size_t count)
{
	static const uint8_t frames[200];
	struct passage passage;

	transport->recording = recording_at(density);
	transport_write(transport, frames, count, &SKIM, &passage);
	EQUAL(passage.met, MET_BLOCK);
	EQUAL(passage.count, count);
}

TEST(units_of_length_convert)
{
	EQUAL(FEET(1), 12000000000);
	EQUAL(MILS(1), 1000000);
	EQUAL(pitch_for(556), 1798561);
	EQUAL(pitch_for(21), 47619048);
}

TEST(blocks_gaps_and_marks_each_take_their_length)
{
	static const struct {
		enum met met;
		long long mils;
	} stops[] = {
		{ MET_BLOCK, 2000 }, { MET_MARK, 5000 }, { MET_BLOCK, 6580 }, { MET_BLANK, 6580 }
	};
	struct transport *transport = mount_nine("#100 * " GAP_OF_8 " #50", "");
	long long from = 0;

	ck_assert(transport_at_load_point(transport));
	for (size_t i = 0; i < COUNT(stops); i++) {
		const struct passage passage = pass(transport, FORWARD, SKIM);

		EQUAL(passage.met, stops[i].met);
		EQUAL(passage.count, 0);
		EQUAL(passage.elapsed_ns, (stops[i].mils - from) * 10000);
		EQUAL(from = mils(transport), stops[i].mils);
		ck_assert(transport->held && !transport_at_load_point(transport));
	}
	/* Backward, the tape stops short of the erased stretch. */
	EQUAL(pass(transport, BACKWARD, SKIM).elapsed_ns, 15000000);
	EQUAL(transport->last_motion, BACKWARD);
	EQUAL(pass(transport, BACKWARD, SKIM).met, MET_MARK);
	EQUAL(pass(transport, BACKWARD, SKIM).met, MET_BLOCK);
	EQUAL(pass(transport, BACKWARD, SKIM).met, MET_LOAD_POINT);
}

TEST(erased_tape_as_long_as_the_limit_reads_as_blank_once)
{
	const struct sense shorter = { .blank_nin = MILS(81) };
	const struct sense as_long = { .blank_nin = MILS(80) };
	struct transport *transport = mount_nine(GAP_OF_8 " #100", "");

	EQUAL(pass(transport, FORWARD, shorter).met, MET_BLOCK);
	EQUAL(pass(transport, BACKWARD, as_long).met, MET_BLOCK);
	ck_assert(!transport_at_load_point(transport));
	EQUAL(pass(transport, BACKWARD, as_long).met, MET_BLANK);
	ck_assert(transport_at_load_point(transport));
	EQUAL(pass(transport, FORWARD, as_long).elapsed_ns, 800000);
	EQUAL(pass(transport, FORWARD, as_long).met, MET_BLOCK);
	/* Past the end of the recording, the limit is how far the tape runs. */
	EQUAL(pass(transport, FORWARD, shorter).elapsed_ns, 810000);
}

TEST(spacing_a_file_ends_beyond_the_mark_or_at_either_end)
{
	static const struct {
		enum direction direction;
		enum met met;
		long long mils;
	} spaces[] = {
		{ FORWARD, MET_MARK, 5080 },	 { FORWARD, MET_MARK, 8160 },
		{ FORWARD, MET_BLANK, 10240 },	 { FORWARD, MET_BLANK, 10240 },
		{ BACKWARD, MET_MARK, 5160 },	 { BACKWARD, MET_MARK, 2080 },
		{ BACKWARD, MET_LOAD_POINT, 0 },
	};
	struct transport *transport =
		mount_nine("#100 " GAP_OF_8 " * " GAP_OF_8 " * " GAP_OF_8 " #100 " GAP_OF_8, "");
	struct passage passage;

	for (size_t i = 0; i < COUNT(spaces); i++) {
		transport_space_file(transport, spaces[i].direction, &passage);
		EQUAL(passage.met, spaces[i].met);
		EQUAL(mils(transport), spaces[i].mils);
	}
	transport_skip(transport, (struct place){ 4, true });
	transport_space_file(transport, FORWARD, &passage);
	EQUAL(mils(transport), 10320);
}

TEST(a_rewind_can_be_watched_while_it_lasts)
{
	struct transport *transport = mount_nine("#900", "");

	EQUAL(transport_rewind(transport, 0, 7), 0);
	pass(transport, FORWARD, SKIM);
	EQUAL(transport_rewind(transport, 1000000000, 7), 50000007);
	ck_assert(transport_at_load_point(transport) && !transport->held);
	EQUAL(transport_position(transport, 1000000000), MILS(10000));
	EQUAL(transport_position(transport, 1010000000), MILS(8000));
	EQUAL(transport_position(transport, 1050000005), 0);
	pass(transport, FORWARD, SKIM);
	EQUAL(transport_position(transport, 1050000007), MILS(10000));
}

TEST(tape_left_is_counted_to_the_marker)
{
	struct transport *transport = mount_nine("#900 #900", "length=1");

	pass(transport, FORWARD, SKIM);
	EQUAL(transport_tape_left(transport), MILS(2000));
	pass(transport, FORWARD, SKIM);
	EQUAL(transport_tape_left(transport), 0);
	ck_assert(transport_tape_left(mount_nine("#900", "")) == UINT64_MAX);
}

TEST(unknown_tape_takes_the_density_at_which_it_is_first_passed)
{
	struct transport *transport = mount_nine("#100 #100 #100", "");

	pass(transport, FORWARD, SKIM);
	transport->recording = recording_at(200);
	pass(transport, FORWARD, SKIM);
	EQUAL(mils(transport), 3500);
	transport->recording = recording_at(50);
	pass(transport, BACKWARD, SKIM);
	pass(transport, FORWARD, SKIM);
	EQUAL(mils(transport), 3500);
	pass(transport, FORWARD, SKIM);
	EQUAL(mils(transport), 6500);
	/* At the load point it is unknown again. */
	transport_rewind(transport, 1, 0);
	transport_skip(transport, (struct place){ 3, false });
	EQUAL(mils(transport), 9000);
	transport_rewind(transport, 1, 0);
	pass(transport, FORWARD, SKIM);
	transport->recording.gap_nin = MILS(500);
	pass(transport, FORWARD, SKIM);
	EQUAL(mils(transport), 5500);
}

TEST(written_tape_keeps_its_densities_until_it_is_written_over)
{
	struct transport *transport = mount_nine("", "ring=yes");

	write_frames(transport, 100, 100);
	write_frames(transport, 200, 100);
	write_frames(transport, 50, 100);
	transport_rewind(transport, 1, 0);
	for (size_t i = 0; i < 3; i++) {
		pass(transport, FORWARD, SKIM);
		EQUAL(mils(transport), ((int[]){ 2000, 3500, 6500 }[i]));
	}
	transport_skip(transport, (struct place){ 1, true });
	write_frames(transport, 100, 200);
	write_frames(transport, 100, 200);
	EQUAL(mils(transport), 8000);
	write_frames(transport, 200, 200);
	transport_rewind(transport, 1, 0);
	write_frames(transport, 50, 100);
	EQUAL(mils(transport), 3000);
}

TEST(beyond_sixteen_changes_of_density_the_last_is_used_for_measuring)
{
	struct transport *transport = mount_nine("", "ring=yes");

	for (int i = 0; i < 18; i++)
		write_frames(transport, i % 2 ? 200 : 100, 100);
	EQUAL(mils(transport), 8 * 2000 + 10 * 1500);
}

TEST(writing_from_the_load_point_changes_a_density_that_was_set)
{
	struct transport *transport = mount_nine("#100", "ring=yes density=800");

	pass(transport, FORWARD, SKIM);
	write_frames(transport, 200, 100);
	SAME(value("./panel", "density"), "800");
	transport_rewind(transport, 1, 0);
	write_frames(transport, 200, 100);
	SAME(value("./panel", "density"), "200");
	ck_assert(transport->held && transport->last_motion == FORWARD);
}

TEST(erasing_covers_whole_frames_and_the_defects_there)
{
	struct transport *transport = mount_nine("", "ring=yes");
	struct passage passage;

	OK(panel("defect 1:1\ndefect 1:2\ndefect 1:1 frame=2"));
	transport_erase(transport, MILS(40), &passage);
	EQUAL(passage.met, MET_BLANK);
	EQUAL(passage.elapsed_ns, 400000);
	transport_erase(transport, MILS(40) + 1, &passage);
	EQUAL(mils(transport), 120);
	SAME(value("./panel", "defects"), "1");
	SAME(value("./panel", "defect1"), "1:2 kind=permanent frame=1 frames=1");
}

TEST(a_write_that_the_image_refuses_leaves_the_tape_where_it_was)
{
	struct transport *transport = mount_nine("#100 #100", "");
	struct passage passage;

	pass(transport, FORWARD, SKIM);
	OK(panel("defect 1:2"));
	transport_write_mark(transport, &SKIM, &passage);
	EQUAL(passage.met, MET_TROUBLE);
	transport_erase(transport, MILS(40), &passage);
	EQUAL(passage.met, MET_TROUBLE);
	EQUAL(mils(transport), 2000);
	SAME(value("./panel", "defects"), "1");
}

TEST(a_reel_that_is_written_anew_in_one_way_forgets_that_it_was_mixed)
{
	struct transport *transport = mount_nine("", "ring=yes");

	write_frames(transport, 100, 100);
	write_frames(transport, 200, 100);
	transport_rewind(transport, 1, 0);
	write_frames(transport, 50, 100);
	transport_rewind(transport, 1, 0);
	transport->recording = recording_at(200);
	pass(transport, FORWARD, SKIM);
	EQUAL(mils(transport), 1500);
}

TEST(densities_that_are_written_over_do_not_count_towards_the_sixteen)
{
	struct transport *transport = mount_nine("", "ring=yes");

	write_frames(transport, 100, 100);
	for (int i = 0; i < 18; i++) {
		transport_skip(transport, (struct place){ 1, true });
		write_frames(transport, i % 2 ? 200 : 50, 100);
		write_frames(transport, 100, 100);
		EQUAL(mils(transport), i % 2 ? 5500 : 7000);
	}
}

TEST(the_tape_stays_out_in_the_blank_until_it_is_written)
{
	const struct sense far = { .blank_nin = FEET(1500), .stays_in_blank = true };
	struct transport *transport = mount_nine("", "ring=yes");

	pass(transport, FORWARD, far);
	EQUAL(transport_position(transport, 0), FEET(1500));
	/* A reel has 2,400 feet. */
	pass(transport, FORWARD, far);
	EQUAL(transport_position(transport, 0), FEET(2400));
	write_frames(transport, 100, 100);
	EQUAL(transport_position(transport, 0), MILS(2000));
}

/* What the head makes of a block, with and without defects. */
#include "tests/engine/tape/rig.h"

#define ODD ((struct sense){ .parity = PARITY_ODD })

static struct passage reread(struct transport *transport, struct sense sense)
{
	transport_skip(transport, (struct place){ 0 });
	return pass(transport, FORWARD, sense);
}

static const char *octal(const struct passage *passage)
{
	const char *digits = "";

	for (size_t i = 0; i < passage->count; i++)
		digits = text("%s%02o", digits, passage->chars[i]);
	return digits;
}

TEST(stored_parity_names_the_first_and_last_bad_frames)
{
	/* 01 and 02 are odd, 03 and 05 even; the rest make sure that parity is taken as stored. */
	struct transport *transport = mount_seven(
		"x01030205010101010101 p0102030405060710111213141516172021222324252627");
	struct passage passage = pass(transport, FORWARD, ODD);

	ck_assert(passage.lateral_error && !passage.doubtful && !passage.longitudinal_error);
	EQUAL(passage.first_bad, 1);
	EQUAL(passage.last_bad, 3);
	passage = reread(transport, (struct sense){ .parity = PARITY_EVEN });
	EQUAL(passage.first_bad, 0);
	EQUAL(passage.last_bad, 9);
	passage = pass(transport, FORWARD, ODD);
	ck_assert(!passage.lateral_error && passage.first_bad == NO_FRAME);
	EQUAL(passage.chars[2], 3);
}

TEST(a_defect_in_one_track_spoils_both_parities)
{
	static const char *const images[] = { "p03030303", "o03030303" };

	for (size_t i = 0; i < COUNT(images); i++) {
		struct transport *transport = mount_seven(images[i]);

		OK(panel("defect 1:1 frame=2 frames=2 track=3"));

		struct passage passage = pass(transport, FORWARD, ODD);

		SAME(octal(&passage), "03070703");
		ck_assert(passage.lateral_error && !passage.longitudinal_error &&
			  transport->head->altered);
		EQUAL(passage.first_bad, 1);
		EQUAL(passage.last_bad, 2);
		EQUAL(passage.recorded[0], 0103);
		OK(panel("defect clear\ndefect 1:1 frame=4 frames=9 track=7"));
		passage = reread(transport, ODD);
		SAME(octal(&passage), "03030303");
		ck_assert(passage.lateral_error && passage.longitudinal_error &&
			  !transport->head->altered);
		EQUAL(passage.first_bad, 3);
	}
}

TEST(nine_tracks_are_counted_from_the_reference_edge)
{
	/* Bits 2, 0, 4, parity, 5, 6, 7, 1 and 3, as ANSI X3.22 lays them across the tape. */
	static const unsigned bits[] = { 2, 0, 4, 8, 5, 6, 7, 1, 3 };
	struct transport *transport = mount_nine("x0000", "");

	for (unsigned track = 1; track <= 9; track++) {
		OK(panel(text("defect clear\ndefect 1:1 track=%u", track)));
		EQUAL(reread(transport, ODD).frames[0], 0x100 ^ 1U << bits[track - 1]);
	}
	OK(panel("defect clear\ndefect 1:1"));
	EQUAL(reread(transport, ODD).chars[0], 0x15);
	transport = mount_seven("o0000");
	OK(panel("defect 1:1"));
	EQUAL(reread(transport, ODD).chars[0], 07);
}

TEST(each_kind_of_defect_has_its_own_cure)
{
	static const struct {
		const char *kind;
		bool shows[4];
	} kinds[] = { { "permanent", { true, true, true, true } },
		      { "transient", { true, false, false, false } },
		      { "weak", { true, false, true, true } },
		      { "noise", { true, true, false, true } } };
	static const enum gain gains[] = { GAIN_NORMAL, GAIN_HIGH, GAIN_LOW, GAIN_NORMAL };
	struct transport *transport = mount_seven("#6");

	for (size_t i = 0; i < COUNT(kinds); i++) {
		OK(panel(text("defect clear\ndefect 1:1 kind=%s", kinds[i].kind)));
		transport->head->rehearsal = true;
		EQUAL(reread(transport, ODD).lateral_error, i != 1);
		transport->head->rehearsal = false;
		for (size_t g = 0; g < COUNT(gains); g++) {
			const struct passage passage =
				reread(transport, (struct sense){ .gain = gains[g] });

			EQUAL(passage.lateral_error, kinds[i].shows[g]);
			EQUAL(passage.frames != NULL, kinds[i].shows[g]);
			EQUAL(transport->head->altered, kinds[i].shows[g]);
		}
	}
}

TEST(a_bad_spot_takes_frames_away_unless_the_unit_can_see_it)
{
	const struct sense seeing = { .sees_bad_spots = true };
	struct transport *transport = mount_seven("#4 *");

	OK(panel("defect 1:1 kind=badspot frame=3 frames=2\ndefect 1:2 kind=badspot"));

	struct passage passage = pass(transport, FORWARD, ODD);

	SAME(octal(&passage), "0102");
	ck_assert(!passage.lateral_error && passage.longitudinal_error && transport->head->altered);
	ck_assert(pass(transport, FORWARD, ODD).lateral_error);
	passage = reread(transport, seeing);
	SAME(octal(&passage), "01020304");
	EQUAL(passage.bad_spot, 2);
	ck_assert(!passage.frames);
	/* The gap, four frames, and 2.5 inches for the spot. */
	EQUAL(passage.elapsed_ns, 35400000);
	passage = pass(transport, FORWARD, seeing);
	ck_assert(!passage.lateral_error && passage.bad_spot == NO_FRAME);
}

TEST(a_flagged_block_stays_in_doubt_when_a_defect_cancels_out)
{
	struct transport *transport = mount_seven("!#4");

	OK(panel("defect 1:1 track=1\ndefect 1:1 track=2"));

	const struct passage passage = pass(transport, FORWARD, ODD);

	ck_assert(passage.doubtful && passage.lateral_error && passage.first_bad == NO_FRAME);
}

TEST(only_another_density_than_the_recorded_one_is_wrong)
{
	struct transport *transport = mount_nine("#4", "density=556");

	for (uint32_t density = 554; density <= 558; density++)
		EQUAL(reread(transport, (struct sense){ .density = density }).doubtful,
		      density == 554 || density == 558);
	ck_assert(!reread(transport, ODD).doubtful);
}

TEST(a_defect_past_the_last_frame_spoils_nothing)
{
	struct transport *transport = mount_on("univac1240", "", "ring=yes");
	struct passage passage;

	OK(panel("defect 1:1 frame=3 kind=badspot"));
	transport_write(transport, (const uint8_t[]){ 1, 2 }, 2,
			&(struct sense){ .sees_bad_spots = true }, &passage);
	ck_assert(passage.bad_spot == NO_FRAME);
	passage = reread(transport, ODD);
	ck_assert(!passage.lateral_error && !passage.longitudinal_error &&
		  !transport->head->altered);
}

TEST(frames_are_written_with_the_parity_that_is_asked_for)
{
	use("univac1240", 1);
	OK(panel("new frames.p7b"));

	struct transport *transport = &room_find(&room, "univac1240")->units[0].transport;
	struct passage passage;

	transport_write(transport, (const uint8_t[]){ 1, 3 }, 2, &ODD, &passage);
	transport_write(transport, (const uint8_t[]){ 1, 3 }, 2,
			&(struct sense){ .parity = PARITY_EVEN }, &passage);
	SAME(file_hex("frames.p7b"), "8143C103");
}

TEST(a_defect_that_does_not_show_leaves_the_characters_alone)
{
	const struct sense high = { .gain = GAIN_HIGH };

	for (int nine = 0; nine < 2; nine++) {
		struct transport *transport = nine ? mount_nine("#4", "") : mount_seven("#4");

		OK(panel("defect 1:1 kind=weak"));

		const struct passage passage = pass(transport, FORWARD, high);

		SAME(octal(&passage), "01020304");
	}
}

TEST(a_write_is_read_back_through_the_defects_of_its_own_place)
{
	struct transport *transport = mount_nine("", "ring=yes");
	struct passage passage;

	OK(panel("defect 1:2"));
	for (int record = 1; record <= 3; record++) {
		transport_write(transport, (const uint8_t[]){ 1, 2 }, 2, &ODD, &passage);
		EQUAL(passage.lateral_error, record == 2);
	}
}

/* Telling seven tracks from nine, at the edge of each kind of evidence. */
#include "tests/formats/outline.h"

static unsigned tracks_of(const char *objects, unsigned likely_tracks)
{
	struct error error;

	tape("x", objects);

	struct image *image =
		image_open("x", &(struct image_options){ .likely_tracks = likely_tracks }, &error);
	const unsigned tracks = image->tracks;

	image_close(image);
	return tracks;
}

static const char *outline_tracks(const char *objects, unsigned tracks)
{
	tape("x", objects);
	return outline_file("x", (struct image_options){ .tracks = tracks });
}

/* `count` different frames in octal, none of which is an ASCII control with either parity. */
static const char *printable(unsigned count)
{
	const char *frames = "";

	for (unsigned i = 0; i < count; i++)
		frames = text("%s%02o", frames, 040 + i);
	return frames;
}

TEST(six_bit_frames_need_a_sign_that_they_are_not_text)
{
	EQUAL(tracks_of("#6", 0), 7);
	EQUAL(tracks_of("#5", 0), 9);
	EQUAL(tracks_of("#5", 7), 7);
	EQUAL(tracks_of("#1024", 9), 7);
	EQUAL(tracks_of("#1023", 9), 9);
	EQUAL(tracks_of("x3132090A0C0D00", 0), 9);
	EQUAL(tracks_of("x31323334350D", 0), 7);
	EQUAL(tracks_of("x313233343501", 0), 7);
	EQUAL(tracks_of("x31323334351F", 0), 7);
	EQUAL(tracks_of("x313233343509", 0), 9);
	EQUAL(tracks_of("xC1C2", 7), 9);
}

TEST(uniform_parity_needs_variety)
{
	EQUAL(tracks_of(text("p%s", printable(20)), 0), 7);
	EQUAL(tracks_of(text("p%s", printable(19)), 0), 9);
	EQUAL(tracks_of(text("p%s40", copies(printable(10), 20)), 0), 7);
	EQUAL(tracks_of(text("p%s", copies(printable(10), 20)), 0), 9);
	EQUAL(tracks_of(text("p%s", copies(printable(9), 30)), 0), 9);
	EQUAL(tracks_of("p014041014041", 9), 7);
	EQUAL(tracks_of("p014101410141", 0), 9);
}

TEST(a_few_frames_of_the_wrong_parity_are_damage)
{
	const char *sound = copies(printable(24), 2);

	EQUAL(tracks_of(text("p%s x6160", sound), 0), 7);
	EQUAL(tracks_of(text("p%s x6160", sound + 2), 0), 9);
	SAME(outline_tracks(text("p%s v%s x606063606361", sound, sound), 0), "simh: 48 48e 6em");
	EQUAL(tracks_of(text("p%s%s %s", printable(20), copies("40", 400), copies("x616160 ", 3)),
			0),
	      7);
	EQUAL(tracks_of(text("p%s%s %s", printable(20), copies("40", 400), copies("x616160 ", 4)),
			0),
	      9);
}

TEST(stray_high_bits_must_be_rare)
{
	EQUAL(tracks_of("#510 x8182", 0), 7);
	EQUAL(tracks_of("#509 x8182", 0), 9);
	EQUAL(tracks_of("#3000 x818283", 0), 9);
	EQUAL(tracks_of(text("#20000 %s", copies("x81 ", 32)), 0), 7);
	EQUAL(tracks_of(text("#20000 %s", copies("x81 ", 33)), 0), 9);
	EQUAL(tracks_of(text("%s x81", copies("#20 ", 30)), 0), 7);
	EQUAL(tracks_of(text("%s x81", copies("#19 ", 30)), 0), 9);
	EQUAL(tracks_of(text("o0102030405%s x81", copies(printable(20), 30)), 0), 7);
	EQUAL(tracks_of(text("o01020304%s x81", copies(printable(20), 30)), 0), 9);
}

TEST(bad_blocks_are_no_evidence)
{
	SAME(outline_tracks("#8 !xC1C2C3C4", 0), "simh: 8 !4");
	EQUAL(tracks_of("#8 !xC1C2C3C4", 0), 7);
	EQUAL(tracks_of("'12345678 !#8", 0), 9);
}

TEST(given_tracks_decide_which_blocks_are_too_wide)
{
	SAME(outline_tracks("#8 x818283 #8", 7), "simh: 8 3w 8");
	SAME(outline_tracks("#8 x818283 #8", 9), "simh: 8 3 8");
	SAME(outline_tracks("#3000 x0142 x0181", 0), "simh: 3000 ?2 2w; width@3008+0");
	save_hex("x", "F172338F");
	HAS(outline_file("x", (struct image_options){ .tracks = 9 }), "seven tracks, not nine");
}

TEST(a_long_reel_is_judged_as_a_whole)
{
	const char *sound = text("p%s", copies(printable(24), 3000));

	/* A bad patch at the start, then a long sound block, then another. */
	EQUAL(tracks_of(text("x%s %s %s", copies("6160", 20), sound, sound), 0), 7);
	EQUAL(tracks_of(text("%s xC1C2C3", sound), 0), 9);
	EQUAL(tracks_of("#70000 xC1C2C3", 0), 9);
	SAME(outline_tracks(text("x%s x818283", copies("6160", 35000)), 7), "simh: 70000m 3mw");
}

TEST(one_run_in_eight_may_have_the_wrong_parity)
{
	const char *sound = text("p%s%s", printable(20), copies("40", 400));

	EQUAL(tracks_of(text("%s x61616260 x61616260 x61616260 x616261 x6162", sound), 7), 7);
	EQUAL(tracks_of(text("%s %s", sound, copies("x616160 ", 6)), 7), 9);
}

TEST(bytes_in_a_lost_stretch_are_not_too_wide)
{
	SAME(outline_tracks("#20 =DEADBEEFDEADBEEFDEAD #20 *", 7), "simh: 20 ?10 20 *; lost@28+10");
}

TEST(a_stray_bit_is_found_in_any_frame_of_its_block)
{
	EQUAL(tracks_of("#3000 x81010181", 0), 7);
	EQUAL(tracks_of("#3000 x8101018181", 0), 9);
	EQUAL(tracks_of("#3000 x41010141", 0), 7);
	EQUAL(tracks_of(text("p%s x81", copies(printable(24), 30)), 0), 7);
}

TEST(an_odd_frame_is_not_a_stray_bit)
{
	SAME(outline_tracks("#3000 x01030581", 0), "simh: 3000 4w");
}

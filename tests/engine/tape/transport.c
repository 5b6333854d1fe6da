/* Where the tape is, when the density changes along it. */
#include "tests/support.h"

TEST(a_block_keeps_the_length_that_it_was_written_with)
{
	use("univac1107", 1);
	OK(panel("new x.tap"));
	for (unsigned density = 250; density >= 125; density /= 2) {
		OK(try_write("data.bin", (char[3000]){ 0 }, 3000));
		OK(control(text("write unit=1 density=%u", density)));
	}
	/* 12 and 24 inches, and two gaps of 1.05. */
	SAME(value("./position", "feet"), "3.175");
	OK(control("rewind unit=1\nread unit=1"));
	SAME(value("./position", "feet"), "1.087");
}

TEST(selecting_a_density_does_not_move_the_tape)
{
	load("#9600 #9600 *", "tracks=9 length=3");
	OK(control("set-800 unit=1\nread unit=1"));

	const char *feet = value("./position", "feet");

	OK(control("set-200 unit=1"));
	SAME(value("./position", "feet"), feet);
	SAME(value("./position", "eot"), "no");
}

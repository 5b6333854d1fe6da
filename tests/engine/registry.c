/* Finding a controller by its name, or for a reel. */
#include "engine/registry.h"

#include "tests/support.h"

TEST(each_controller_is_found_by_its_name_in_either_case)
{
	static const char *const names[] = { "mts500", "UNIVAC1105", "univac1107", "Univac1240" };
	struct error error;

	for (size_t i = 0; i < COUNT(names); i++) {
		ck_assert_ptr_nonnull(controller_at(i));
		ck_assert_ptr_eq(controller_named(names[i], &error), controller_at(i));
	}
	ck_assert_ptr_null(controller_at(COUNT(names)));
}

TEST(an_unknown_name_is_told_what_there_is)
{
	struct error error;

	ck_assert_ptr_null(controller_named("mts", &error));
	EQUAL(error.code, EINVAL);
	SAME(error.text,
	     "no controller is named 'mts'; there are mts500, univac1105, univac1107, univac1240");
}

TEST(nine_tracks_go_to_the_mts500_and_seven_to_the_1240)
{
	SAME(controller_for_tracks(9)->name, "mts500");
	SAME(controller_for_tracks(7)->name, "univac1240");
}

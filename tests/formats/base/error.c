#include "formats/base/error.h"

#include "tests/support.h"

TEST(a_long_path_does_not_crowd_out_the_cause)
{
	struct error error;
	const char *cause = text("%0*d", (int)sizeof(error.text) / 2 - 2, 1);
	const char *path = text("%0*d", (int)sizeof(error.text) / 2 - 1, 2);

	ck_assert(!FAIL(&error, ENOENT, "%s", cause));
	ck_assert(!FAIL_IN(&error, "%s and more", path));
	EQUAL(error.code, ENOENT);
	SAME(error.text, text("%s: %s", path, cause));
}

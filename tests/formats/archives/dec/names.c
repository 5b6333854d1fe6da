#include "formats/archives/dec/names.h"

#include "tests/support.h"

TEST(a_file_specification_becomes_a_path_and_a_version)
{
	static const struct {
		const char *name, *path;
		uint32_t version;
	} cases[] = {
		{ "DUA0:[A.B]C.D;32767", "DUA0\nA\nB\nC.D", 32767 },
		{ "PS:<A>C.D.19", "PS\nA\nC.D", 19 },
		{ "[000000]C.D", "C.D", 0 },
		{ "[SYSMGR]C.D;", "SYSMGR\nC.D", 0 },
		{ "[0000001]C.D", "0000001\nC.D", 0 },
		{ "C.;2", "C", 2 },
		{ "C.", "C", 0 },
		{ "C.D", "C.D", 0 },
		{ "C;X", "C", 0 },
		{ "A^:B^_C^;", "A:B C;", 0 },
		{ "A^", "A^", 0 },
		{ "[UNCLOSED", "UNCLOSED\n", 0 },
	};

	for (size_t i = 0; i < COUNT(cases); i++) {
		struct buffer path = { 0 };

		EQUAL(dec_path(&path, cases[i].name, '^'), cases[i].version);
		SAME(buffer_text(&path), cases[i].path);
		buffer_free(&path);
	}
}
END_TEST

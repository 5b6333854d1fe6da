#include "formats/base/ini.h"

#include "tests/support.h"

static const char *split(const char *content)
{
	struct ini_line parts;
	struct error error;

	if (!ini_split(&parts, &(struct line){ content, strlen(content), 1 }, &error))
		return text("%s", error.text);
	return parts.section ? text("[%s]", parts.section)
	       : parts.key   ? text("%s|%s", parts.key, parts.value)
			     : "";
}

TEST(a_comment_starts_after_a_space_and_never_in_quotes)
{
	static const char *const lines[][2] = {
		{ "image = \"reel #3.tap\"", "image|reel #3.tap" },
		{ "image = 'a ;b' ; 'old'", "image|a ;b" },
		{ "image = \"5\" reel\"# ours", "image|5\" reel" },
		{ "image = reel#3;1.tap # ours", "image|reel#3;1.tap" },
		{ "image = 'tis a reel ; ours", "image|'tis a reel" },
		{ "\t code\u00A0:\u00A0 ebcdic\u00A0", "code|ebcdic" },
		{ "code = ; none", "code|" },
		{ "code=a=b", "code|a=b" },
		{ " [ mts500 unit01 ] ; ours", "[mts500 unit01]" },
		{ "  # code = ascii", "" },
		{ ";", "" },
		{ "", "" },
		{ "[mts500", "the section's name lacks its ']'" },
		{ "just words", "a line is [section], key = value, or a comment" },
	};

	for (size_t i = 0; i < COUNT(lines); i++)
		SAME(split(lines[i][0]), lines[i][1]);
	HAS(split(text("k=%0*d", PATH_MAX - 3, 0)), "k|000");
	HAS(split(text("k=%0*d", PATH_MAX - 2, 0)), "too long");
}

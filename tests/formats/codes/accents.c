#include "formats/codes/accents.h"

#include "formats/base/unicode.h"
#include "tests/support.h"

/* The first character of a text, a bar, and the rest. */
static const char *take(const char *line)
{
	uint8_t first[5] = "";
	uint32_t point = 0;
	const size_t size = accents_decode((const uint8_t *)line, strlen(line), &point);

	utf8_encode(first, point);
	return text("%s|%s", (char *)first, line + size);
}

TEST(every_accented_letter_of_the_iso_and_windows_pages_is_composed)
{
	/* Marks, letters, and what they make, as Python's unicodedata has them. */
	static const char *const groups[][3] = {
		/* clang-format off */
		{ "\u0300", "AEIOUaeiouWwYy",
		  "ÀÈÌÒÙàèìòùẀẁỲỳ" },
		{ "\u0301", "AEIOUYaeiouyCcLlNnRrSsZzΑΕΗΙΟΥΩαεηιουωГКгкWw",
		  "ÁÉÍÓÚÝáéíóúýĆćĹĺŃńŔŕŚśŹźΆΈΉΊΌΎΏάέήίόύώЃЌѓќẂẃ" },
		{ "\u0302", "AEIOUaeiouCcGgHhJjSsWwYy",
		  "ÂÊÎÔÛâêîôûĈĉĜĝĤĥĴĵŜŝŴŵŶŷ" },
		{ "\u0303", "ANOanoIiUu",
		  "ÃÑÕãñõĨĩŨũ" },
		{ "\u0304", "AaEeIiOoUu",
		  "ĀāĒēĪīŌōŪū" },
		{ "\u0306", "AaGgUuУИиу",
		  "ĂăĞğŬŭЎЙйў" },
		{ "\u0307", "CcEeGgIZzBbDdFfMmPpSsTt",
		  "ĊċĖėĠġİŻżḂḃḊḋḞḟṀṁṖṗṠṡṪṫ" },
		{ "\u0308", "AEIOUaeiouyYΙΥιυЕІеіWw",
		  "ÄËÏÖÜäëïöüÿŸΪΫϊϋЁЇёїẄẅ" },
		{ "\u0308\u0301", "ιυ",
		  "ΐΰ" },
		{ "\u030A", "AaUu",
		  "ÅåŮů" },
		{ "\u030B", "OoUu",
		  "ŐőŰű" },
		{ "\u030C", "CcDdEeLlNnRrSsTtZz",
		  "ČčĎďĚěĽľŇňŘřŠšŤťŽž" },
		{ "\u031B", "OoUu",
		  "ƠơƯư" },
		{ "\u0326", "SsTt",
		  "ȘșȚț" },
		{ "\u0327", "CcGgKkLlNnRrSsTt",
		  "ÇçĢģĶķĻļŅņŖŗŞşŢţ" },
		{ "\u0328", "AaEeIiUu",
		  "ĄąĘęĮįŲų" },
		/* clang-format on */
	};

	for (size_t i = 0; i < COUNT(groups); i++) {
		const char *bare = groups[i][1];

		for (const char *made = groups[i][2]; *made;) {
			uint32_t point = 0;
			const int bare_size =
				(int)utf8_decode((const uint8_t *)bare, strlen(bare), &point);
			const int made_size =
				(int)utf8_decode((const uint8_t *)made, strlen(made), &point);

			SAME(take(text("%.*s%sx", bare_size, bare, groups[i][0])),
			     text("%.*s|x", made_size, made));
			bare += bare_size;
			made += made_size;
		}
	}
}

TEST(a_mark_that_makes_no_letter_is_left_for_the_next_character)
{
	SAME(take("q\u0301"), "q|\u0301");
	SAME(take("e\u0301\u0301"), "é|\u0301");
	SAME(take("eé"), "e|é");
	SAME(take("e\xCC"), "e|\xCC");
}

TEST(a_mark_beyond_the_end_of_the_text_is_not_taken)
{
	for (size_t size = 1; size <= 2; size++) {
		uint32_t point = 0;

		EQUAL(accents_decode((const uint8_t *)"e\u0301", size, &point), 1);
		EQUAL(point, 'e');
	}
}

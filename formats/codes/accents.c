#include "formats/codes/accents.h"

#include <string.h>

#include "formats/base/unicode.h"

/* The letters of the ISO 8859 and Windows code pages, each under the one that it is made from. */
static const struct accent {
	uint32_t mark;
	const char *bare, *accented;
} accents[] = {
	/* clang-format off */
	/* grave */
	{ 0x0300, "AEIOUaeiouWwYy",
		  "ÀÈÌÒÙàèìòùẀẁỲỳ" },
	/* acute */
	{ 0x0301, "AEIOUYaeiouyCcLlNnRrSsZzΑΕΗΙΟΥΩϊαεηιϋουωГКгкWw",
		  "ÁÉÍÓÚÝáéíóúýĆćĹĺŃńŔŕŚśŹźΆΈΉΊΌΎΏΐάέήίΰόύώЃЌѓќẂẃ" },
	/* circumflex */
	{ 0x0302, "AEIOUaeiouCcGgHhJjSsWwYy",
		  "ÂÊÎÔÛâêîôûĈĉĜĝĤĥĴĵŜŝŴŵŶŷ" },
	/* tilde */
	{ 0x0303, "ANOanoIiUu",
		  "ÃÑÕãñõĨĩŨũ" },
	/* macron */
	{ 0x0304, "AaEeIiOoUu",
		  "ĀāĒēĪīŌōŪū" },
	/* breve */
	{ 0x0306, "AaGgUuУИиу",
		  "ĂăĞğŬŭЎЙйў" },
	/* dot above */
	{ 0x0307, "CcEeGgIZzBbDdFfMmPpSsTt",
		  "ĊċĖėĠġİŻżḂḃḊḋḞḟṀṁṖṗṠṡṪṫ" },
	/* diaeresis */
	{ 0x0308, "AEIOUaeiouyYΙΥιυЕІеіWw",
		  "ÄËÏÖÜäëïöüÿŸΪΫϊϋЁЇёїẄẅ" },
	/* ring above */
	{ 0x030A, "AaUu",
		  "ÅåŮů" },
	/* double acute */
	{ 0x030B, "OoUu",
		  "ŐőŰű" },
	/* caron */
	{ 0x030C, "CcDdEeLlNnRrSsTtZz",
		  "ČčĎďĚěĽľŇňŘřŠšŤťŽž" },
	/* horn */
	{ 0x031B, "OoUu",
		  "ƠơƯư" },
	/* comma below */
	{ 0x0326, "SsTt",
		  "ȘșȚț" },
	/* cedilla */
	{ 0x0327, "CcGgKkLlNnRrSsTt",
		  "ÇçĢģĶķĻļŅņŖŗŞşŢţ" },
	/* ogonek */
	{ 0x0328, "AaEeIiUu",
		  "ĄąĘęĮįŲų" },
	/* clang-format on */
};

static uint32_t take_point(const char **text)
{
	uint32_t point = 0;

	*text += utf8_decode((const uint8_t *)*text, strlen(*text), &point);
	return point;
}

static uint32_t compose(uint32_t letter, uint32_t mark)
{
	for (size_t i = 0; i < COUNT(accents); i++) {
		const char *bare = accents[i].bare;
		const char *accented = accents[i].accented;

		while (accents[i].mark == mark && *bare) {
			const uint32_t composed = take_point(&accented);

			if (take_point(&bare) == letter)
				return composed;
		}
	}
	return 0;
}

size_t accents_decode(const uint8_t *text, size_t size, uint32_t *point)
{
	size_t length = utf8_decode(text, size, point);

	while (length > 0 && length < size && text[length] >= 0x80) {
		uint32_t mark = 0;
		const size_t more = utf8_decode(text + length, size - length, &mark);
		const uint32_t composed = more ? compose(*point, mark) : 0;

		if (!composed)
			break;
		*point = composed;
		length += more;
	}
	return length;
}

#include "formats/render/carriage.h"

#include <string.h>

/* The motion before a line, from the end of the one above; NULL if this is no control. */
static const char *asa_motion(uint8_t control)
{
	switch (control) {
	case '+':
		return "\r";
	case '0':
		return "\n\n";
	case '-':
		return "\n\n\n";
	case '1':
		return "\n\f";
	default:
		/* Where channels 2 to 12 were punched is not on the tape. */
		return control && strchr(" 23456789ABC", control) ? "\n" : NULL;
	}
}

void carriage_put_asa(struct buffer *out, enum paper *paper, const uint8_t *text, size_t size)
{
	for (size_t at = 0; at < size;) {
		const uint8_t *feed = memchr(text + at, '\n', size - at);
		const size_t end = feed ? (size_t)(feed - text) : size;

		if (*paper != PAPER_IN_LINE) {
			const char *motion = asa_motion(text[at]);

			buffer_puts(out, &(motion ? motion : "\n")[*paper == PAPER_FRESH]);
			at += motion != NULL;
		}
		buffer_append(out, text + at, end - at - (end > at && text[end - 1] == '\r'));
		*paper = feed ? PAPER_AFTER_LINE : PAPER_IN_LINE;
		at = end + 1;
	}
}

/*
 *      7    6     3   2  0
 *   | skip | amount | 0 x 1 |     x: move at once, and print nothing
 *
 * The amount is of lines to space, or with `skip` the channel to skip to.
 */
const char *carriage_machine_motion(uint8_t command)
{
	enum { SKIP = 0x80, AT_ONCE = 0x02, FORM = 0x05, TOP_OF_FORM = 1, LAST_CHANNEL = 12 };
	static const char *const spaces[] = { "", "\n", "\n\n", "\n\n\n" };
	const unsigned amount = command >> 3 & 017;
	const bool prints = !(command & AT_ONCE);

	if ((command & FORM) != 1)
		return NULL;
	if (!(command & SKIP))
		return amount >= COUNT(spaces) ? NULL : amount || !prints ? spaces[amount] : "\r";
	if (amount == TOP_OF_FORM)
		return prints ? "\n\f" : "\f";
	return amount > TOP_OF_FORM && amount <= LAST_CHANNEL ? "\n" : NULL;
}

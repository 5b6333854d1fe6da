#include "engine/mts500/translate.h"

#include <pthread.h>

enum { UNKNOWN = 0x100, SIX_BIT_UNKNOWN = 077, EIGHT_ONES = 0xFF, MODES = MODE_ASCII_EBCDIC + 1 };

/* clang-format off */
static const uint8_t ebcdic_for_ascii[128] = {
	0x00, 0x01, 0x02, 0x03, 0x37, 0x2D, 0x2E, 0x2F, 0x16, 0x05, 0x25, 0x0B, 0x0C, 0x0D, 0x0E, 0x0F,
	0x10, 0x11, 0x12, 0x13, 0x3C, 0x3D, 0x32, 0x26, 0x18, 0x19, 0x3F, 0x27, 0x1C, 0x1D, 0x1E, 0x1F,
	0x40, 0x5A, 0x7F, 0x7B, 0x5B, 0x6C, 0x50, 0x7D, 0x4D, 0x5D, 0x5C, 0x4E, 0x6B, 0x60, 0x4B, 0x61,
	0xF0, 0xF1, 0xF2, 0xF3, 0xF4, 0xF5, 0xF6, 0xF7, 0xF8, 0xF9, 0x7A, 0x5E, 0x4C, 0x7E, 0x6E, 0x6F,
	0x7C, 0xC1, 0xC2, 0xC3, 0xC4, 0xC5, 0xC6, 0xC7, 0xC8, 0xC9, 0xD1, 0xD2, 0xD3, 0xD4, 0xD5, 0xD6,
	0xD7, 0xD8, 0xD9, 0xE2, 0xE3, 0xE4, 0xE5, 0xE6, 0xE7, 0xE8, 0xE9, 0xAD, 0xE0, 0xBD, 0x5F, 0x6D,
	0x79, 0x81, 0x82, 0x83, 0x84, 0x85, 0x86, 0x87, 0x88, 0x89, 0x91, 0x92, 0x93, 0x94, 0x95, 0x96,
	0x97, 0x98, 0x99, 0xA2, 0xA3, 0xA4, 0xA5, 0xA6, 0xA7, 0xA8, 0xA9, 0xC0, 0x4F, 0xD0, 0xA1, 0x07,
};
/* clang-format on */

/* Each entry is the character to use, with UNKNOWN added if it only stands in. */
static uint16_t from_tape[MODES][256], to_tape[MODES][256];

/* Each character takes the IBM tape code that has the same card punches. '[' is left with none. */
static uint16_t bcd_for(unsigned character)
{
	switch (character) {
	case 000:
		return 012;
	case 012:
		return 012 | UNKNOWN;
	case 020:
		return 020;
	case 032:
		return 060;
	case 040:
		return 052;
	case 052:
		return 040;
	case 060:
		return 072;
	default:
		return (uint16_t)(character & 020 ? character ^ 040 : character);
	}
}

static void fill_tables(void)
{
	const struct code *gbcd = code_named("gbcd");

	for (size_t i = 0; i < 256; i++) {
		from_tape[MODE_EBCDIC][i] = from_tape[MODE_ASCII][i] = SIX_BIT_UNKNOWN | UNKNOWN;
		from_tape[MODE_ASCII_EBCDIC][i] = to_tape[MODE_ASCII_EBCDIC][i] =
			EIGHT_ONES | UNKNOWN;
	}
	for (uint16_t ascii = 0; ascii < 128; ascii++) {
		const uint8_t ebcdic = ebcdic_for_ascii[ascii];
		const int six_bit = code_encode(gbcd, ascii == '{'   ? '['
						      : ascii == '}' ? ']'
						      : ascii == '|' ? '^'
								     : ascii);

		from_tape[MODE_ASCII_EBCDIC][ebcdic] = ascii;
		to_tape[MODE_ASCII_EBCDIC][ascii] = ebcdic;
		if (six_bit >= 0)
			from_tape[MODE_ASCII][ascii] = from_tape[MODE_EBCDIC][ebcdic] =
				(uint16_t)six_bit;
	}
	/* Tape code 00 cannot be recorded. Where an image has it, it takes the code left over. */
	from_tape[MODE_BCD][0] = 012 | UNKNOWN;
	for (uint16_t character = 0; character < 64; character++) {
		to_tape[MODE_ASCII][character] = (uint16_t)gbcd->points[character];
		to_tape[MODE_EBCDIC][character] = ebcdic_for_ascii[gbcd->points[character]];
		to_tape[MODE_BCD][character] = bcd_for(character);
		if (!(bcd_for(character) & UNKNOWN))
			from_tape[MODE_BCD][bcd_for(character)] = character;
	}
}

static bool translate(const uint16_t *table, uint8_t *to, const uint8_t *from, size_t count)
{
	static pthread_once_t once = PTHREAD_ONCE_INIT;
	unsigned all = 0;

	pthread_once(&once, fill_tables);
	for (size_t i = 0; i < count; i++) {
		all |= table[from[i]];
		to[i] = (uint8_t)table[from[i]];
	}
	return !(all & UNKNOWN);
}

bool mts_from_tape(enum mode mode, uint8_t *to, const uint8_t *frames, size_t count)
{
	return translate(from_tape[mode], to, frames, count);
}

bool mts_to_tape(enum mode mode, uint8_t *to, const uint8_t *chars, size_t count)
{
	return translate(to_tape[mode], to, chars, count);
}

void mts_restore_bcd(uint8_t *to, const uint8_t *chars, size_t count)
{
	for (size_t i = 0; i < count; i++)
		to[i] = bcd_for(chars[i]) & UNKNOWN ? 0 : (uint8_t)bcd_for(chars[i]);
}

struct run mts_run_for(enum mode mode, const struct unit *unit)
{
	switch (mode) {
	case MODE_AUTO:
	case MODE_BINARY:
		return (struct run){ .shape = is_nine_track(unit) ? SHAPE_PACKED_BYTES
								  : SHAPE_SIX_BIT };
	case MODE_NINE:
		return (struct run){ .shape = SHAPE_NINE_BIT_BYTES };
	case MODE_ASCII_EBCDIC:
		return (struct run){ .shape = SHAPE_NINE_BIT_BYTES, .code = code_named("ascii") };
	default:
		return (struct run){ .shape = SHAPE_SIX_BIT, .code = code_named("gbcd") };
	}
}

/*
 * Function words. Bit 16 in either is master clear.
 *
 *                 17  16  15        11  10    9    8      7     6     5        3 2         0
 *  instruction  |  0 | 0 | operation  | modulus | octal | odd | high |        ID code       |
 *  address      |  1 | 0 |                 not used                  | cabinet  | transport |
 *
 * The status word is fifteen bits, repeated in the fifteen above them.
 */
#ifndef ENGINE_UNIVAC1240_WORDS_H
#define ENGINE_UNIVAC1240_WORDS_H

#include "engine/machine/machine.h"

enum { ADDRESS_WORD = 1 << 17, MASTER_CLEAR = 1 << 16 };
enum { OPERATION_SHIFT = 11, OPERATION_FIELD = 037, MODULUS_SHIFT = 9, MODULUS_FIELD = 3 };
enum { OCTAL_BIT = 1 << 8, ODD_BIT = 1 << 7, HIGH_BIT = 1 << 6, ID_FIELD = 077 };
enum { CABINET_SHIFT = 3, TRANSPORT_FIELD = 7, ADDRESS_FIELD = 077 };

enum {
	LOAD_POINT = 1 << 0,
	LOW_TAPE = 1 << 1,
	END_OF_TAPE = 1 << 2,
	NO_WRITE_ENABLE = 1 << 3,
	TAPE_MARK = 1 << 4,
	MOVED_BACKWARD = 1 << 5,
	LONGITUDINAL_ERROR = 1 << 6,
	LATERAL_ERROR = 1 << 7,
	FRAME_COUNT_ERROR = 1 << 8,
	INPUT_TIMING_ERROR = 1 << 9,
	OUTPUT_TIMING_ERROR = 1 << 10,
	IMPROPER_CONDITION = 1 << 14,

	PARITY_ERRORS = LONGITUDINAL_ERROR | LATERAL_ERROR,
	DATA_ERRORS = PARITY_ERRORS | FRAME_COUNT_ERROR | INPUT_TIMING_ERROR | OUTPUT_TIMING_ERROR,
};

enum operation_code {
	OP_READ = 000,
	OP_READ_IGNORING = 002,
	OP_SPACE_FILE = 003,
	OP_WRITE = 010,
	OP_WRITE_MARK = 014,
	OP_BACKSPACE = 020,
	OP_BACKSPACE_FILE = 023,
	OP_REWIND = 030,
	WITH_XIRG = 001, /* added to either write */
};

enum { CABINETS = 4, TRANSPORTS = 4, UNITS = CABINETS * TRANSPORTS, TAPE_MARK_CODE = 017 };
enum { LOW_DENSITY = 200, HIGH_DENSITY = 556, NARROWEST_MODULUS = 3, WIDEST_MODULUS = 6 };

struct format {
	unsigned modulus;
	bool octal, odd, high;
	unsigned id;
};

/* What Write Tape Mark must state: even parity, bi-octal, and 17 as the ID code. */
static inline struct format mark_format(struct format usual)
{
	return (struct format){ .modulus = NARROWEST_MODULUS,
				.high = usual.high,
				.id = TAPE_MARK_CODE };
}

static inline unsigned frames_per_word(const struct format *format)
{
	return format->modulus * (format->octal ? 2U : 1U);
}

static inline uint64_t u1240_address_word(const struct unit *unit)
{
	return ADDRESS_WORD | (unit->index / TRANSPORTS + 1) << CABINET_SHIFT |
	       (unit->index % TRANSPORTS + 1);
}

static inline uint64_t u1240_instruction(unsigned operation, struct format format)
{
	return operation << OPERATION_SHIFT |
	       (format.modulus - NARROWEST_MODULUS) << MODULUS_SHIFT |
	       (format.octal ? OCTAL_BIT : 0U) | (format.odd ? ODD_BIT : 0U) |
	       (format.high ? HIGH_BIT : 0U) | format.id;
}

/* The octal format has odd parity, whatever the word says. */
static inline struct format u1240_format_in(uint64_t word)
{
	return (struct format){ .modulus =
					NARROWEST_MODULUS + (word >> MODULUS_SHIFT & MODULUS_FIELD),
				.octal = word & OCTAL_BIT,
				.odd = word & (OCTAL_BIT | ODD_BIT),
				.high = word & HIGH_BIT,
				.id = word & ID_FIELD };
}

static inline unsigned chars_per_word(struct shape shape)
{
	return shape.word_bits / shape.char_bits;
}

#endif

/* Character codes: what each character of six to nine bits means. */
#ifndef FORMATS_CODES_CODE_H
#define FORMATS_CODES_CODE_H

#include "formats/base/buffer.h"

/* The one code of this width lies five to a 36-bit word, and has NULs for filler anywhere. */
enum { ASCII7_BITS = 7 };

struct code {
	const char *name;
	unsigned bits;
	bool passes_utf8;	/* valid UTF-8 among its bytes stands for itself */
	uint32_t points[256];	/* NO_CHARACTER where the code has none */
	uint64_t doubtful_line; /* a table's first skipped line that may be an entry; or 0 */

	/* Derived from the points. */
	int blank; /* -1 if there is none */
	int16_t from_ascii[128];
	uint8_t narrow[256]; /* printable ASCII, or NOT_NARROW */
	uint8_t glyphs[256][4];
	uint8_t glyph_sizes[256];
	const struct code *next;
};

/* A row of the registry: a chart of 64 characters, or a function that fills in the points. */
struct code_source {
	const char *name;
	unsigned bits;
	const char *chart;
	bool (*fill)(struct code *code, const char *name, struct error *error);
	bool never_guessed;
	bool rare;	  /* guessed only for data that has its blanks */
	bool even_parity; /* made for even-parity tape */
};

/*
 * Finds a built-in code, a single-byte iconv character set, or "@PATH", a table in a file.
 * Codes are never freed, and equal codes are the same pointer. Safe for concurrent use.
 */
const struct code *code_find(const char *name, struct error *error);

/* False, with a warning in `error`, if a line of the code's table may have been lost. */
bool code_is_whole(const struct code *code, struct error *error);

/* A built-in code. NULL only for ebcdic, on a system whose iconv lacks it. */
const struct code *code_named(const char *name);

/* NULL past the last. */
const struct code_source *code_source_at(size_t index);

/* The character for a code point, or -1. Lower case folds where the code has none. */
int code_encode(const struct code *code, uint32_t point);

extern const char fieldata_chart[], fieldata_1469_chart[], xs3_chart[], xs3_1004_chart[],
	gbcd_chart[], ibm_bcd_chart[], ibm_fortran_chart[], ibm_7090_chart[], cdc_chart[],
	sixbit_chart[], bic_chart[], bcl_chart[];

bool code_fill_ascii(struct code *code, const char *name, struct error *error);
bool code_fill_ascii7(struct code *code, const char *name, struct error *error);
bool code_fill_ascii_mark(struct code *code, const char *name, struct error *error);
bool code_fill_ebcdic(struct code *code, const char *name, struct error *error);
bool code_fill_iconv(struct code *code, const char *name, struct error *error);
bool code_fill_from_file(struct code *code, const char *path, struct error *error);

#endif

#include "formats/codes/guess.h"

#include <ctype.h>

#include "formats/base/unicode.h"
#include "formats/codes/score.h"

/* A code's standing is its score times a percentage, plus a start in hundredths of a point. */
enum {
	OWN_WIDTH_PERCENT = 100,
	FAVOURITE_PERCENT = 102,   /* related codes differ in a few signs */
	OTHER_WIDTH_PERCENT = 60,  /* few tapes pack characters across frames */
	AMONG_BINARY_PERCENT = 25, /* and fewer are known by the text among their programs */
	FAVOURITE_START = 400,	   /* it is the machine's own, which is likely if nothing tells */
	PARITY_START = 100,	   /* it was made for tape of this parity */
	TEXT_START = 200,	   /* the specimen is text in it, however short */
};

/* Scores: of a line or so, which a packed code must find; and of a page, which settles it. */
enum { A_LINE = 24, A_PAGE = 2000 };

/* The specimen as characters of one width, kept from one code to the next. */
struct unpacked {
	unsigned bits;
	struct buffer chars;
};

static struct code_guess try_code(const struct code *code, const struct specimen *specimen,
				  struct unpacked *unpacked)
{
	const bool packed = code->bits != specimen->char_bits;

	if (packed && unpacked->bits != code->bits) {
		packed_decode(&unpacked->chars,
			      (struct packed){ code->bits, specimen->char_bits, specimen->packing },
			      specimen->chars, specimen->count * specimen->char_bits);
		unpacked->bits = code->bits;
	}

	const struct text_score score =
		packed ? score_text(code, unpacked->chars.data, unpacked->chars.size)
		       : score_text(code, specimen->chars, specimen->count);

	return (struct code_guess){ .code = code,
				    .score = score.points,
				    .phrases = score.phrases,
				    .binary = score.binary };
}

struct code_guess code_try(const struct code *code, const struct specimen *specimen)
{
	struct unpacked unpacked = { 0 };
	const struct code_guess guess = try_code(code, specimen, &unpacked);

	buffer_free(&unpacked.chars);
	return guess;
}

/* Only the PDP-10 pads its words, and its text has seven bits. */
static unsigned own_width(const struct specimen *specimen)
{
	return packing_is_padded(specimen->packing, specimen->char_bits) ? ASCII7_BITS
									 : specimen->char_bits;
}

static uint64_t standing(const struct code_guess *guess, const struct code_source *source,
			 const struct specimen *specimen)
{
	if (guess->code == specimen->favourite && own_width(specimen) == specimen->char_bits)
		return guess->score * FAVOURITE_PERCENT + FAVOURITE_START;
	/* The 1 keeps a code with no score ahead of those that are ruled out. */
	if (source->bits == own_width(specimen))
		return 1 + guess->score * OWN_WIDTH_PERCENT + (guess->binary ? 0 : TEXT_START) +
		       (specimen->even && source->even_parity ? PARITY_START : 0);
	if (!guess->phrases || guess->score < A_LINE)
		return 0;
	if (!guess->binary)
		return guess->score * OTHER_WIDTH_PERCENT;
	return source->bits == ASCII7_BITS && guess->score >= A_PAGE
		       ? guess->score * AMONG_BINARY_PERCENT
		       : 0;
}

/* EBCDIC letters have bit 7 set as those of ascii-mark do, so only the blanks tell them apart. */
static bool has_blanks_of(const struct code *code, const struct specimen *specimen)
{
	enum { CHARS_TO_A_BLANK = 64 /* random bytes have 256 */ };
	size_t blanks = 0;
	size_t filled = 0;

	for (size_t i = 0; i < specimen->count; i++) {
		blanks += specimen->chars[i] == code->blank;
		filled += specimen->chars[i] != 0;
	}
	return blanks > filled / CHARS_TO_A_BLANK;
}

struct contest {
	const struct specimen *specimen;
	struct unpacked unpacked;
	struct code_guess best;
	uint64_t best_standing;
};

static void try_codes(struct contest *contest, bool of_own_width)
{
	const struct specimen *specimen = contest->specimen;

	for (size_t i = 0; code_source_at(i); i++) {
		const struct code_source *source = code_source_at(i);
		const struct code *code = code_named(source->name);

		if (!code || (source->bits == own_width(specimen)) != of_own_width ||
		    (source->never_guessed && code != specimen->favourite) ||
		    (source->rare && !has_blanks_of(code, specimen)))
			continue;

		const struct code_guess guess = try_code(code, specimen, &contest->unpacked);
		const uint64_t rank = standing(&guess, source, specimen);

		if (rank > contest->best_standing) {
			contest->best = guess;
			contest->best_standing = rank;
		}
	}
}

struct code_guess code_best(const struct specimen *specimen)
{
	struct contest contest = { .specimen = specimen };

	try_codes(&contest, true);
	if (contest.best.binary || contest.best.score < A_PAGE)
		try_codes(&contest, false);
	buffer_free(&contest.unpacked.chars);
	return contest.best;
}

static bool is_letter(uint8_t byte)
{
	return byte < 0x80 && isalpha(byte);
}

bool code_looks_latin1(const uint8_t *chars, size_t count)
{
	enum { FIRST_ACCENTED = 0xC0 };
	size_t in_words = 0;
	size_t others = 0;

	for (size_t at = 0; at < count; at++) {
		uint32_t point = 0;

		if (chars[at] >= FIRST_ACCENTED && !utf8_decode(chars + at, count - at, &point) &&
		    ((at > 0 && is_letter(chars[at - 1])) ||
		     (at + 1 < count && is_letter(chars[at + 1]))))
			in_words++;
		else
			others += chars[at] >= 0x80 || (chars[at] > 0 && chars[at] < '\b');
	}
	return in_words > others;
}

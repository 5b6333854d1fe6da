/*
 * Each pair of neighbouring characters scores by how usual it is in English and in programs.
 * The running sum climbs through text and falls through anything else, so adding up its climbs
 * finds the words on a tape that is mostly binary.
 */
#include "formats/codes/guess.h"

#include <pthread.h>
#include <string.h>
#include <sys/param.h>

#include "formats/base/unicode.h"
#include "formats/base/words.h"

/* The letters are classes 0 to 25. */
enum class { DIGIT = 26, BLANK, OPENING, CLOSING, SIGN, RARE, CONTROL, CLASSES };

/* For each letter, the letters that often follow it, then those that sometimes do. */
static const char *const followers[26][2] = {
	{ "NTRLSCDMB", "GIPVYUKFX" },
	{ "ELO", "AUYIRS" },
	{ "OAEHT", "IKLRU" },
	{ "EIA", "OSURY" },
	{ "RNSDATCLMX", "PVFWGIQY" },
	{ "OI", "REAULT" },
	{ "E", "HRAIOUNS" },
	{ "EAIO", "TURY" },
	{ "NTSOCLFM", "EDRGVABPZ" },
	{ "", "OUEA" },
	{ "E", "IS" },
	{ "EIAOYD", "SUT" },
	{ "EAOIP", "UBSY" },
	{ "DTGEOSACI", "UYKFLV" },
	{ "NRUFMTPLW", "SCDVBGAIK" },
	{ "REAOL", "UITHS" },
	{ "U", "" },
	{ "EIOATS", "YDMNUCGKLV" },
	{ "TEIOUHA", "PCYML" },
	{ "HEIOARS", "UYWLC" },
	{ "RSTNL", "MCEPABGID" },
	{ "EI", "AO" },
	{ "IAHEO", "NRS" },
	{ "", "TPIAEC" },
	{ "", "OSEPMTI" },
	{ "", "EAIO" },
};

static int8_t pair_scores[CLASSES][CLASSES];

static int8_t score_pair(int before, int after)
{
	/* clang-format off */
	static const int8_t by_kind[][8] = {
		/* then:       letter digit blank ([  ),.  +-=  rare control */
		/* letter  */ { -3,   -1,    2,    0,   1,  -1,  -4,  -8 },
		/* digit   */ { -1,    1,    1,   -1,   1,  -1,  -4,  -8 },
		/* blank   */ {  1,    1,    0,    0,  -2,   0,  -4,  -8 },
		/* ([      */ {  1,    0,   -2,   -1,  -3,  -2,  -4,  -8 },
		/* ),.     */ { -1,    0,    1,   -2,  -1,  -2,  -4,  -8 },
		/* +-=     */ {  0,    0,    0,   -1,  -3,  -3,  -4,  -8 },
		/* rare    */ { -1,   -1,   -1,   -3,  -3,  -3,  -4,  -8 },
		/* control */ {  0,    0,    0,   -2,  -2,  -2,  -4,  -8 },
	};
	/* clang-format on */

	if (before < DIGIT && after < DIGIT && strchr(followers[before][0], 'A' + after))
		return 3;
	if (before < DIGIT && after < DIGIT && strchr(followers[before][1], 'A' + after))
		return 1;
	return by_kind[MAX(before - DIGIT + 1, 0)][MAX(after - DIGIT + 1, 0)];
}

static void fill_pair_scores(void)
{
	for (int before = 0; before < CLASSES; before++)
		for (int after = 0; after < CLASSES; after++)
			pair_scores[before][after] = score_pair(before, after);
}

static uint8_t classify(const struct code *code, uint32_t point)
{
	if ((point | 0x20) >= 'a' && (point | 0x20) <= 'z')
		return (uint8_t)((point | 0x20) - 'a');
	if (point >= '0' && point <= '9')
		return DIGIT;
	if (point == ' ' || (code->bits > 6 && ((point >= '\t' && point <= '\r') || point == 0x85)))
		return BLANK;
	if (unicode_is_control(point) || point == NO_CHARACTER)
		return code->bits > 6 ? CONTROL : RARE;
	if (point > 127)
		return RARE;
	if (strchr("([", (int)point))
		return OPENING;
	if (strchr(").,;", (int)point))
		return CLOSING;
	return code->bits > 6 || strchr("+-=*/$':\"", (int)point) ? SIGN : RARE;
}

enum { REPEATS_SCORED = 5 };

/* A character repeated says little, except that padding is a blank and seldom a letter. */
static int score_repeat(uint8_t class, size_t repeats, int64_t sum)
{
	if (repeats > REPEATS_SCORED)
		return 0;
	if (class == BLANK)
		return sum >= 4 && repeats >= 3 ? 2 : 0;
	return repeats >= 2 && class != DIGIT && class != SIGN ? -2 : 0;
}

/* Tables of words, and blanks seen through the wrong width, repeat. Text does not. */
static bool echoes(const uint8_t *chars, size_t at)
{
	for (size_t period = 4; period <= 8 && at > period; period += 2)
		if (chars[at] == chars[at - period] && chars[at - 1] == chars[at - 1 - period])
			return true;
	return false;
}

/* One rise of the running sum. */
struct climb {
	int64_t sum, peak;
	int64_t in_words; /* the part of the peak that pairs of letters gave */
	int64_t from_letters;
	uint32_t letters; /* a bit for each that was seen */
};

/* Binary data has many short runs between zeros, but few that spell. */
static uint64_t climb_worth(const struct climb *climb)
{
	return climb->peak >= 16 && climb->in_words >= 8 && __builtin_popcount(climb->letters) >= 5
		       ? (uint64_t)climb->peak
		       : 0;
}

static void climb_on(struct climb *climb, int score, uint8_t before, uint8_t class)
{
	climb->sum += score;
	if (class < DIGIT && before < DIGIT && score > 0) {
		climb->from_letters += score;
		climb->letters |= UINT32_C(1) << class | UINT32_C(1) << before;
	}
	if (climb->sum > climb->peak) {
		climb->peak = climb->sum;
		climb->in_words = climb->from_letters;
	}
}

static struct code_guess measure(const struct code *code, const uint8_t *chars, size_t count)
{
	enum { GIVE_UP = 12, LONG_ENOUGH_ANYWAY = 60 };
	uint8_t classes[256];
	struct climb climb = { 0 };
	uint64_t total = 0;
	int64_t highest = 0;
	size_t changes = 0;
	size_t controls = 0;
	size_t repeats = 0;
	uint8_t before = BLANK;

	for (size_t i = 0; i < COUNT(classes); i++)
		classes[i] = classify(code, code->points[i]);
	for (size_t i = 0; i < count; i++) {
		const uint8_t class = classes[chars[i]];

		repeats = i > 0 && chars[i] == chars[i - 1] ? repeats + 1 : 0;
		if (repeats > REPEATS_SCORED && i + 1 < count)
			continue;
		changes += !repeats;
		controls += !repeats && class == CONTROL;
		if (repeats)
			climb_on(&climb, score_repeat(class, repeats, climb.sum), before, class);
		else if (pair_scores[before][class] < 0 || !echoes(chars, i))
			climb_on(&climb, pair_scores[before][class], before, class);
		before = class;
		if (climb.sum <= MAX(0, climb.peak - GIVE_UP) || i + 1 == count) {
			total += climb.peak >= LONG_ENOUGH_ANYWAY ? (uint64_t)climb.peak
								  : climb_worth(&climb);
			highest = MAX(highest, climb.peak);
			climb = (struct climb){ 0 };
		}
	}
	total = MAX(total, (uint64_t)highest);

	const bool binary = code->bits == 6 ? 5 * total < 2 * changes : 12 * controls > changes;

	/* Binary data is full of zeros, which flatter a code whose blank is zero. */
	return (struct code_guess){ code, binary && code->blank == 0 ? total / 8 : total, binary };
}

struct code_guess code_try(const struct code *code, const uint8_t *chars, size_t count,
			   unsigned char_bits)
{
	static pthread_once_t once = PTHREAD_ONCE_INIT;
	struct buffer regrouped = { 0 };

	pthread_once(&once, fill_pair_scores);
	if (code->bits == char_bits)
		return measure(code, chars, count);
	bits_regroup(&regrouped, code->bits, chars, char_bits, count * char_bits);

	const struct code_guess guess = measure(code, regrouped.data, regrouped.size);

	buffer_free(&regrouped);
	return guess;
}

/* Codes that must be regrouped are rare, and have to find real text to be chosen. */
static uint64_t standing(const struct code_guess *guess, unsigned char_bits, bool favourite)
{
	if (favourite)
		return guess->score * 102 + 400;
	if (guess->code->bits == char_bits)
		return guess->score * 100 + (guess->binary ? 0 : 200);
	return guess->binary || guess->score < 24 ? 0 : guess->score * 60;
}

/* Nearly all, at least. EBCDIC letters have bit 7 set as well, but its blank does not. */
static bool is_all_in(const struct code *code, const uint8_t *chars, size_t count)
{
	size_t strangers = 0;
	size_t blanks = 0;

	for (size_t i = 0; i < count && strangers <= count / 64; i++) {
		strangers += code->points[chars[i]] == NO_CHARACTER;
		blanks += chars[i] == code->blank;
	}
	return blanks > count / 64 && strangers <= count / 64;
}

struct code_guess code_guess(const uint8_t *chars, size_t count, unsigned char_bits,
			     const struct code *favourite)
{
	struct code_guess best = { 0 };
	uint64_t best_standing = 0;

	for (size_t i = 0; code_source_at(i); i++) {
		const struct code_source *source = code_source_at(i);
		const struct code *code = code_named(source->name);

		if (!code || (source->never_guessed && code != favourite) ||
		    (source->rare && !is_all_in(code, chars, count)))
			continue;

		const struct code_guess guess = code_try(code, chars, count, char_bits);
		const uint64_t rank =
			standing(&guess, char_bits, code == favourite) + (code->bits == char_bits);

		if (rank > best_standing) {
			best = guess;
			best_standing = rank;
		}
	}
	return best;
}

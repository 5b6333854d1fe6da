/*
 * Each pair of neighbouring characters scores by how usual it is in English and in programs.
 * The running sum climbs through text and falls through anything else, so adding up its climbs
 * finds the words on a tape that is mostly binary.
 */
#include "formats/codes/score.h"

#include <pthread.h>
#include <string.h>
#include <sys/param.h>

#include "formats/base/unicode.h"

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

/* What a pair earns. The other scores and all the thresholds are on the same scale. */
enum { OFTEN = 3, SOMETIMES = 1, PADDED_WORD = 2, STUTTER = -2 };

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
		return OFTEN;
	if (before < DIGIT && after < DIGIT && strchr(followers[before][1], 'A' + after))
		return SOMETIMES;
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
	enum { LOWER_CASE = 0x20 };
	const uint32_t letter = point | LOWER_CASE;

	if (letter >= 'a' && letter <= 'z')
		return (uint8_t)(letter - 'a');
	if (point >= '0' && point <= '9')
		return DIGIT;
	if (point == ' ' ||
	    (code->bits > 6 && ((point >= '\t' && point <= '\r') || point == NEXT_LINE)))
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
static int score_repeat(const struct code *code, uint8_t class, size_t repeats, int64_t sum)
{
	enum { LEAST_PADDING = 3, A_WORD_BEFORE = 4, DOUBLED = 1 };

	if (repeats > REPEATS_SCORED)
		return 0;
	if (class != BLANK)
		return repeats > DOUBLED && class != DIGIT && class != SIGN ? STUTTER : 0;
	/* Binary data is full of zeros, so a run of them is no sign of a blank. */
	return code->blank != 0 && sum >= A_WORD_BEFORE && repeats >= LEAST_PADDING ? PADDED_WORD
										    : 0;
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
	size_t digit_pairs;
	size_t numbers; /* that a blank comes before */
};

/* Binary data has many short runs between zeros, but few that spell or hold numbers. */
static uint64_t climb_worth(const struct climb *climb, const struct code *code)
{
	enum {
		SHORT_PHRASE = 16,
		TWO_WORDS = 8, /* of the score, from pairs of letters */
		VARIED_LETTERS = 5,
		LONG_PHRASE = 60, /* too long to be chance, even with no words in it */
		A_FEW_NUMBERS = 3,
		NUMBERS_SHARE = 4 /* a table of numbers has a pair of digits for so many points */
	};
	const bool spells = climb->peak >= SHORT_PHRASE && climb->in_words >= TWO_WORDS &&
			    __builtin_popcount(climb->letters) >= VARIED_LETTERS;
	const bool counts = climb->peak >= SHORT_PHRASE && climb->numbers >= A_FEW_NUMBERS &&
			    climb->digit_pairs >= climb->numbers && !climb->letters;
	/* Where zero is the blank, any lone character among zeros earns a little. */
	const bool earned =
		code->blank != 0 ||
		NUMBERS_SHARE * (climb->in_words + (int64_t)climb->digit_pairs) >= climb->peak;

	return earned && (spells || counts || climb->peak >= LONG_PHRASE) ? (uint64_t)climb->peak
									  : 0;
}

static void climb_on(struct climb *climb, int score, uint8_t before, uint8_t class)
{
	climb->sum += score;
	if (class < DIGIT && before < DIGIT && score > 0) {
		climb->from_letters += score;
		climb->letters |= UINT32_C(1) << class | UINT32_C(1) << before;
	}
	climb->digit_pairs += class == DIGIT && before == DIGIT && score > 0;
	climb->numbers += class == DIGIT && before == BLANK;
	if (climb->sum > climb->peak) {
		climb->peak = climb->sum;
		climb->in_words = climb->from_letters;
	}
}

/* Whether the bytes beyond ASCII are nearly all parts of UTF-8 characters. */
static bool is_utf8(const uint8_t *chars, size_t count)
{
	enum { STRAYS = 8 /* for the characters that the sampling has cut */ };
	size_t whole = 0;
	size_t stray = 0;

	for (size_t at = 0; at < count && stray <= whole + STRAYS;) {
		uint32_t point = 0;
		const size_t size =
			chars[at] < 0x80 ? 1 : utf8_decode(chars + at, count - at, &point);

		whole += size > 1;
		stray += size == 0;
		at += MAX(size, 1);
	}
	return whole > STRAYS * stray;
}

struct tally {
	uint64_t phrases; /* the worth of all the climbs */
	uint64_t highest; /* climb, of any worth */
	size_t changes;	  /* characters that differ from the one before */
	size_t controls;  /* among those */
};

static struct tally climb_through(const struct code *code, const uint8_t classes[256],
				  const uint8_t *chars, size_t count)
{
	enum { GIVE_UP = 12 /* a fall that ends a climb */ };
	struct tally tally = { 0 };
	struct climb climb = { 0 };
	size_t repeats = 0;
	uint8_t before = BLANK;

	for (size_t i = 0; i < count; i++) {
		const uint8_t class = classes[chars[i]];

		repeats = i > 0 && chars[i] == chars[i - 1] ? repeats + 1 : 0;
		if (repeats > REPEATS_SCORED && i + 1 < count)
			continue;
		tally.changes += !repeats;
		tally.controls += !repeats && class == CONTROL;
		if (repeats)
			climb_on(&climb, score_repeat(code, class, repeats, climb.sum), before,
				 class);
		else if (pair_scores[before][class] < 0 || !echoes(chars, i))
			climb_on(&climb, pair_scores[before][class], before, class);
		before = class;
		if (climb.sum <= MAX(0, climb.peak - GIVE_UP) || i + 1 == count) {
			tally.phrases += climb_worth(&climb, code);
			tally.highest = MAX(tally.highest, (uint64_t)climb.peak);
			climb = (struct climb){ 0 };
		}
	}
	return tally;
}

/* Wider codes give binary data away by its control characters. Six-bit codes have none. */
static bool is_binary(const struct code *code, const struct tally *tally, uint64_t score)
{
	enum {
		CHARS_TO_A_CONTROL = 12, /* text has more */
		LEAST_PERCENT = 40,	 /* of a point for each character, which text earns */
		A_FEW_WORDS = 24	 /* characters, in which a phrase may fail to show */
	};

	if (code->bits > 6)
		return CHARS_TO_A_CONTROL * tally->controls > tally->changes;
	return 100 * (tally->changes > A_FEW_WORDS ? tally->phrases : score) <
	       LEAST_PERCENT * tally->changes;
}

/* The zeros that fill the last block of a short text do not count against it. */
static size_t unpadded(const struct code *code, const uint8_t *chars, size_t count)
{
	while (code->bits > 6 && count > 1 && chars[count - 1] == 0)
		count--;
	return count;
}

struct text_score score_text(const struct code *code, const uint8_t *chars, size_t count)
{
	enum { FLATTERY = 8 /* how much better binary data scores when its zeros are blanks */ };
	static pthread_once_t once = PTHREAD_ONCE_INIT;
	const bool utf8 = code->passes_utf8 && code->bits == 8 && is_utf8(chars, count);
	uint8_t classes[256];

	pthread_once(&once, fill_pair_scores);
	for (size_t i = 0; i < COUNT(classes); i++)
		classes[i] = utf8 && i >= 0x80 ? RARE : classify(code, code->points[i]);

	const struct tally tally =
		climb_through(code, classes, chars, unpadded(code, chars, count));
	const uint64_t score = MAX(tally.phrases, tally.highest);
	const bool binary = is_binary(code, &tally, score);

	return (struct text_score){
		.points = binary && code->blank == 0 ? score / FLATTERY : score,
		.phrases = tally.phrases > 0,
		.binary = binary,
	};
}

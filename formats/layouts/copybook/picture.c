#include "formats/layouts/copybook/picture.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "formats/layouts/draft.h"

static const char symbols[] = "XANG9SVPZ*+-$,.B0/E";

/* What the symbols so far add up to. */
struct tally {
	uint64_t of[128]; /* each symbol, by its ASCII code */
	uint64_t characters;
	uint64_t places; /* for digits */
	int64_t scale;
	uint64_t since_comma;
	uint32_t trailing_sign;
	bool past_point;
	bool odd; /* punctuated as dates are, or with a comma for the decimal point */
};

/* How many digits a run of one symbol can show. The first sign or $ only ever shows itself. */
static uint32_t digit_places(const struct tally *tally, int symbol, uint32_t count)
{
	if (tally->of['E'] || !strchr("9Z*+-$", symbol))
		return 0;
	return strchr("+-$", symbol) && !tally->of[symbol] ? count - 1 : count;
}

static void count_symbol(struct tally *tally, int symbol, uint32_t count)
{
	const bool is_sign = symbol == '+' || symbol == '-';
	const uint32_t places = digit_places(tally, symbol, count);

	tally->odd |= tally->trailing_sign && symbol == '9' && tally->of['9'] && !tally->of['E'];
	tally->odd |= symbol == ',' && tally->of['.'];
	tally->trailing_sign = symbol == 'C' ? 2 : is_sign;
	/* Ps on the left put the point before them, and on the right after them. */
	tally->past_point |= symbol == 'V' || (symbol == 'P' && tally->places == 0);
	if (symbol == 'P')
		tally->scale += tally->past_point ? count : -(int64_t)count;
	tally->places += places;
	if (tally->past_point)
		tally->scale += places;
	else if (!tally->of['.'])
		tally->since_comma += places;
	if (symbol == ',')
		tally->since_comma = 0;
	if (!strchr("SVP", symbol))
		tally->characters += symbol == 'C' ? 2 : count;
	tally->of[symbol] += count;
}

static bool has_any(const struct tally *tally, const char *wanted)
{
	while (*wanted && !tally->of[(uint8_t)*wanted])
		wanted++;
	return *wanted;
}

static enum category category_of(const struct tally *tally)
{
	if (has_any(tally, "NG"))
		return tally->of['N'] ? NATIONAL : DOUBLE_BYTE;
	if (has_any(tally, "XAB0/") || tally->odd || tally->of['.'] > 1 ||
	    (tally->of[','] && tally->since_comma != GROUP_OF_DIGITS))
		return ALPHANUMERIC;
	return has_any(tally, "Z*+-$,.CE") ? EDITED : NUMERIC;
}

/* The length of a currency sign other than $, or 0. */
static size_t currency_length(const char *text)
{
	static const char *const signs[] = { "£", "€" };

	for (size_t i = 0; i < COUNT(signs); i++)
		if (strncmp(text, signs[i], strlen(signs[i])) == 0)
			return strlen(signs[i]);
	return 0;
}

/* Passes one symbol and its count. CR and DB are both given as C, and any currency sign as $. */
static bool read_symbol(const char **text, int *symbol, uint32_t *count, struct error *error)
{
	const char *next = *text;
	const size_t currency = currency_length(next);

	*count = 1;
	*symbol = currency ? '$' : toupper((uint8_t)*next);
	if (!strncasecmp(next, "CR", 2) || !strncasecmp(next, "DB", 2)) {
		*symbol = 'C';
		*text += 2;
		return true;
	}
	if (!strchr(symbols, *symbol))
		return FAIL(error, EINVAL, "'%s' does not begin with a picture symbol", next);
	next += currency ? currency : 1;
	if (*next == '(') {
		next++;
		*count = read_count(&next);
		if (*count == 0 || *next++ != ')')
			return FAIL(
				error, EINVAL,
				"a picture's count is a number from 1 in parentheses, as in X(8)");
	}
	*text = next;
	return true;
}

bool picture_parse(struct picture *picture, const char *text, size_t *mistake, struct error *error)
{
	struct tally tally = { 0 };

	for (const char *next = text; *next;) {
		uint32_t count = 0;
		int symbol = 0;

		/* A picture can end in a point only if it has none. This period was typed twice. */
		if (strcmp(next, ".") == 0 && has_any(&tally, "XANGSV."))
			break;
		*mistake = (size_t)(next - text);
		if (!read_symbol(&next, &symbol, &count, error))
			return false;
		count_symbol(&tally, symbol, count);
		if (tally.of['V'] > 1 || tally.of['S'] > 1)
			return FAIL(error, EINVAL, "a picture has only one %c", symbol);
	}
	*mistake = 0;
	if (tally.characters == 0 || tally.characters > MAX_EXTENT)
		return FAIL(error, EINVAL, "a picture has from 1 to %d characters", MAX_EXTENT);
	if (llabs(tally.scale) > MAX_SCALE)
		return FAIL(error, EINVAL, "over the limit of %d decimal places", MAX_SCALE);
	*picture = (struct picture){
		.category = category_of(&tally),
		.characters = (uint32_t)tally.characters,
		.nines = (uint32_t)tally.of['9'],
		.trailing_sign = tally.trailing_sign,
		.scale = (int)tally.scale,
		.is_signed = tally.of['S'],
	};
	return true;
}

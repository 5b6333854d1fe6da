/* Numbers in characters: as people and edited pictures write them, and as FORTRAN reads them. */
#include <ctype.h>
#include <string.h>

#include "formats/layouts/types/decimal.h"
#include "formats/layouts/types/signs.h"

enum { MAX_EXPONENT = 9999 };

/* The field in upper-case ASCII, and how far it has been read. */
struct numeral {
	char text[MAX_NUMERAL + 1];
	const char *next;
	struct decimal number;
	bool has_digits, has_point;
};

static char ascii_of(const struct code *code, uint8_t character)
{
	const uint8_t narrow = code->narrow[character];

	if (character_sign(code, character) == PLUS)
		return '+';
	if (code->points[character] == U'£' || code->points[character] == U'€')
		return '$';
	return (char)(narrow >= 'a' && narrow <= 'z' ? narrow - 'a' + 'A' : narrow);
}

static void begin(struct numeral *numeral)
{
	numeral->next = numeral->text;
	numeral->has_digits = numeral->has_point = false;
	decimal_start(&numeral->number, 0);
}

/* Passes one character, if it is among these. */
static bool accept(struct numeral *numeral, const char *characters)
{
	const bool found = *numeral->next && strchr(characters, *numeral->next);

	numeral->next += found;
	return found;
}

/* Returns whether there was a minus. */
static bool read_sign(struct numeral *numeral)
{
	return accept(numeral, "+-") && numeral->next[-1] == '-';
}

/* Commas are passed over. FORTRAN's never get here, since they end the field. */
static void read_digits(struct numeral *numeral)
{
	for (;; numeral->next++) {
		const char c = *numeral->next;

		if (c >= '0' && c <= '9') {
			decimal_push(&numeral->number, (unsigned)(c - '0'));
			numeral->number.exponent -= numeral->has_point;
			numeral->has_digits = true;
		} else if (c == '.' && !numeral->has_point) {
			numeral->has_point = true;
		} else if (c != ',') {
			return;
		}
	}
}

static bool read_exponent(struct numeral *numeral)
{
	const bool negative = read_sign(numeral);
	const char *first = numeral->next;
	int exponent = 0;

	while (isdigit((uint8_t)*numeral->next) && exponent <= MAX_EXPONENT)
		exponent = 10 * exponent + (*numeral->next++ - '0');
	numeral->number.exponent += negative ? -exponent : exponent;
	numeral->number.floating = true;
	return numeral->next > first && exponent <= MAX_EXPONENT;
}

static int finish(uint8_t *to, const struct field *field, struct numeral *numeral)
{
	if (*numeral->next)
		return VALUE_BAD;
	if (!numeral->has_point)
		numeral->number.exponent -= field->scale;
	return decimal_put(to, &numeral->number, &field->factor);
}

/* Passes what may stand before or after the digits, and returns how many signs were in it. */
static unsigned read_trimmings(struct numeral *numeral)
{
	unsigned signs = 0;

	for (;;) {
		if (!strncmp(numeral->next, "CR", 2) || !strncmp(numeral->next, "DB", 2)) {
			numeral->next += 2;
			numeral->number.negative = true;
			signs++;
		} else if (accept(numeral, "+-")) {
			numeral->number.negative = numeral->next[-1] == '-';
			signs++;
		} else if (!accept(numeral, " $*")) {
			return signs;
		}
	}
}

/*
 * Commas part the thousands. Any other is likely a decimal comma, and to drop it would make 1,5
 * into 15. Where there is no point, the implied decimal places come after the last group.
 */
static bool commas_part_thousands(const struct numeral *numeral, int scale)
{
	const char *comma = strrchr(numeral->text, ',');

	if (!comma)
		return true;

	const int digits = (int)strspn(comma + 1, "0123456789");

	if (numeral->has_point)
		return digits == GROUP_OF_DIGITS && comma[1 + digits] == '.';
	return digits == GROUP_OF_DIGITS ||
	       (scale > 0 && (digits == scale || digits == GROUP_OF_DIGITS + scale));
}

static int put_number(uint8_t *to, const struct field *field, const uint8_t *from, size_t size,
		      const struct code *code)
{
	struct numeral numeral = { .text = "" };

	for (size_t at = 0; at < size; at++)
		numeral.text[at] = ascii_of(code, from[at]);
	begin(&numeral);

	unsigned signs = read_trimmings(&numeral);

	read_digits(&numeral);
	if (*numeral.next && strchr("ED", *numeral.next) && numeral.next[1] != 'B') {
		numeral.next++;
		accept(&numeral, " ");
		if (!read_exponent(&numeral))
			return VALUE_BAD;
	}
	signs += read_trimmings(&numeral);
	if (signs > 1 || (!numeral.has_digits && !field->blank_is_zero) ||
	    !commas_part_thousands(&numeral, field->scale))
		return VALUE_BAD;
	return finish(to, field, &numeral);
}

/*
 * A comma ends the field, a short record is padded with blanks, and blanks after the first
 * character are dropped or are zeros. Returns false if the field is blank.
 */
static bool begin_fortran(struct numeral *numeral, const struct field *field, const uint8_t *from,
			  size_t size, const struct code *code)
{
	char *end = numeral->text;

	for (size_t at = 0; at < field->size && end < numeral->text + MAX_NUMERAL; at++) {
		const int c = at < size ? ascii_of(code, from[at]) : ' ';

		if (c == ',')
			break;
		if (c != ' ')
			*end++ = (char)c;
		else if (field->blanks_are_zeros && end > numeral->text)
			*end++ = '0';
	}
	*end = '\0';
	begin(numeral);
	return end > numeral->text;
}

static int put_fortran_integer(uint8_t *to, const struct field *field, const uint8_t *from,
			       size_t size, const struct code *code)
{
	const unsigned base = *(const unsigned *)field->type->detail;
	struct numeral numeral;

	if (!begin_fortran(&numeral, field, from, size, code))
		return VALUE_NULL;
	numeral.number.negative = read_sign(&numeral);
	do {
		const char c = *numeral.next++;
		const unsigned digit = (unsigned)(c <= '9' ? c - '0' : c - 'A' + 10);

		if (!isxdigit((uint8_t)c) || digit >= base)
			return VALUE_BAD;
		if (base == 10)
			decimal_push(&numeral.number, digit);
		else
			decimal_multiply(&numeral.number, base, digit);
	} while (*numeral.next);
	return finish(to, field, &numeral);
}

static int put_fortran_real(uint8_t *to, const struct field *field, const uint8_t *from,
			    size_t size, const struct code *code)
{
	struct numeral numeral;

	if (!begin_fortran(&numeral, field, from, size, code))
		return VALUE_NULL;
	numeral.number.negative = read_sign(&numeral);
	read_digits(&numeral);
	if (!numeral.has_digits && !numeral.has_point)
		return VALUE_BAD;
	/* A sign alone may begin the exponent. */
	if (!*numeral.next)
		numeral.number.exponent -= field->power;
	else if ((!accept(&numeral, "EDQ") && !strchr("+-", *numeral.next)) ||
		 !read_exponent(&numeral))
		return VALUE_BAD;
	return finish(to, field, &numeral);
}

static int put_fortran_logical(uint8_t *to, const struct field *field, const uint8_t *from,
			       size_t size, const struct code *code)
{
	struct numeral numeral;

	if (!begin_fortran(&numeral, field, from, size, code))
		return VALUE_NULL;
	accept(&numeral, ".");
	if (!accept(&numeral, "TF"))
		return VALUE_BAD;
	return (int)(stpcpy((char *)to, numeral.next[-1] == 'T' ? "true" : "false") - (char *)to);
}

const struct field_type number_type = { "number", put_number, .most = MAX_NUMERAL };
const struct field_type fortran_real_type = { "fortran-f", put_fortran_real, .most = MAX_NUMERAL };

const struct field_type fortran_logical_type = {
	"fortran-l",
	put_fortran_logical,
	.most = MAX_NUMERAL,
};

#define FORTRAN_INTEGER(name, base)                                                                \
	{                                                                                          \
		name, put_fortran_integer, .most = MAX_NUMERAL,                                    \
					   .detail = &(const unsigned){ base },                    \
	}

const struct field_type fortran_integer_type = FORTRAN_INTEGER("fortran-i", 10);
const struct field_type fortran_octal_type = FORTRAN_INTEGER("fortran-o", 8);
const struct field_type fortran_hex_type = FORTRAN_INTEGER("fortran-z", 16);

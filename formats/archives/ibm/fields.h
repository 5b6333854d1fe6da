/* The words, digits and years in the headers that IBM's systems write. */
#ifndef FORMATS_ARCHIVES_IBM_FIELDS_H
#define FORMATS_ARCHIVES_IBM_FIELDS_H

#include "formats/archives/format.h"

enum { CARD = 80, NAME_SIZE = 8, EBCDIC_BLANK = 0x40 };

/* Too large to be any part of a date, even as its year. */
enum { NOT_A_NUMBER = 10000 };

/* For a member whose name is not on the tape. No name of IBM's is in lower case. */
#define UNNAMED "unnamed"

/* Whether `bytes` begin with the EBCDIC for `text`. False if they are NULL. */
bool ebcdic_begins(const uint8_t *bytes, const char *text);

/* The value of up to four digits in a code, or NOT_A_NUMBER. */
unsigned decimal(const struct code *code, const uint8_t *chars, size_t count);

/* The value of up to four digits packed two to a byte, or NOT_A_NUMBER. */
unsigned packed_decimal(const uint8_t *bytes, size_t count);

/* The year from 1960 to 2059 that ends in two digits. */
unsigned full_year(unsigned year);

#endif

/* Accented letters that arrive as a letter and a combining mark, as macOS may give them. */
#ifndef FORMATS_CODES_ACCENTS_H
#define FORMATS_CODES_ACCENTS_H

#include <stddef.h>
#include <stdint.h>

/* As utf8_decode(), but takes a letter and the marks after it as the one letter they make. */
size_t accents_decode(const uint8_t *text, size_t size, uint32_t *point);

#endif

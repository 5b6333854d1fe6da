/* UTF-8, and the rule that text from a tape or a user is always shown as visible text. */
#ifndef FORMATS_BASE_UNICODE_H
#define FORMATS_BASE_UNICODE_H

#include "formats/base/buffer.h"

enum { NEXT_LINE = 0x85, NO_CHARACTER = 0xFFFD, CONTROL_PICTURES = 0x2400 };

/* Writes one to four bytes and returns their number. */
size_t utf8_encode(uint8_t *out, uint32_t point);

/* Returns the length of the sequence at `text`, or 0 if it is not valid UTF-8. */
size_t utf8_decode(const uint8_t *text, size_t size, uint32_t *point);

bool unicode_is_control(uint32_t point);

/* The character itself, or the symbol that stands for it if it is a control character. */
uint32_t unicode_visible(uint32_t point);

void buffer_put_point(struct buffer *buffer, uint32_t point);

/* Appends any C string as valid UTF-8 on one line, fit for a TSV cell. */
void buffer_put_visible(struct buffer *buffer, const char *text);

/* Appends a `key=value` line, quoted so that a shell can source it whatever the value. */
void buffer_put_pair(struct buffer *buffer, const char *key, const char *value);
void buffer_put_count(struct buffer *buffer, const char *key, uint64_t value);
void buffer_put_flag(struct buffer *buffer, const char *key, bool value);

#endif

/* Errors as values: an errno for programs and a sentence for people. */
#ifndef FORMATS_BASE_ERROR_H
#define FORMATS_BASE_ERROR_H

#include <stdbool.h>

#define PRINTF_LIKE(format_at, first_at) __attribute__((format(printf, format_at, first_at)))
#define COUNT(array)			 (sizeof(array) / sizeof((array)[0]))

struct error {
	int code;
	char text[1020];
};

void error_set(struct error *error, int code, const char *format, ...) PRINTF_LIKE(3, 4);

/* Puts "PREFIX: " before the text of an error that is already set. */
void error_prefix(struct error *error, const char *format, ...) PRINTF_LIKE(2, 3);

/* The value of the macros below, so that `return FAIL(...)` both explains and fails. */
static inline bool failure(void)
{
	return false;
}

#define FAIL(...)		(error_set(__VA_ARGS__), failure())
#define FAIL_IN(...)		(error_prefix(__VA_ARGS__), failure())
#define FAIL_ERRNO(error, what) FAIL(error, errno, "%s: %s", what, strerror(errno))
#define FAIL_MEMORY(error)	FAIL(error, ENOMEM, "out of memory")

#endif

/* For tests that play the 1240's program. The low five digits of a status are its fifteen bits. */
#ifndef TESTS_ENGINE_UNIVAC1240_PROGRAM_H
#define TESTS_ENGINE_UNIVAC1240_PROGRAM_H

#include "tests/support.h"

#define AT_RECORD(number) SAME(value("./position", "record"), number)

static inline void start(const char *objects, const char *settings)
{
	use("univac1240", 1);
	load(objects, settings);
	OK(control("400011"));
}

/* Modulus 3, bi-octal, odd, high density. */
static inline const char *operation(unsigned code)
{
	return text("%06o", code << 11 | 0300);
}

/* How long lines take, whether they succeed or not. */
static inline long long microseconds_of(const char *lines)
{
	const long long before_ns = now_ns();

	control(lines);
	return (now_ns() - before_ns + 500) / 1000;
}

#endif

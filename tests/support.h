/*
 * A machine room in the test's own process, reached by the paths of the mount but without FUSE,
 * and a small language for making images.
 */
#ifndef TESTS_SUPPORT_H
#define TESTS_SUPPORT_H

#include <check.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "fs/nodes/calls.h"
#include "fs/room/placing.h"

void register_test(const char *file, const TTest *test);

/* Defines a test in the suite of its file. It runs in a new room and an empty directory. */
#define TEST(name)                                                                                 \
	static const TTest *name;                                                                  \
	__attribute__((constructor)) static void register_##name(void)                             \
	{                                                                                          \
		register_test(__FILE__, name);                                                     \
	}                                                                                          \
	START_TEST(name)

extern struct room room;

/* Text that stays valid until the test ends. */
char *text(const char *format, ...) PRINTF_LIKE(1, 2);

/* The same numbers on every run. */
unsigned roll(unsigned below);

/*
 * Writes a SIMH image from a list of objects with spaces between them:
 *
 *     *         a tape mark              =0300     these bytes, with no framing
 *     'AB_C     ASCII; _ is a blank      e'AB_C    EBCDIC
 *     x4142     hexadecimal              #720      that many six-bit frames: 01, 02, 03...
 *     o0102     octal frames             p0102     with odd parity; v0102 with even
 *
 * A leading ! sets the error flag, and a trailing :80 fills a text with blanks.
 */
void tape(const char *path, const char *objects);
void save(const char *path, const void *bytes, size_t size);
void save_hex(const char *path, const char *hex);
const char *file_hex(const char *path);

/* Paths that follow are relative to this controller, and `unit` to this unit of it. */
void use(const char *controller, unsigned unit);

/* Makes an image and loads it, on the unit in use. */
void load(const char *objects, const char *settings);

/* A path starting with "./" is in the unit. These return the errno. */
int try_read(const char *path, struct buffer *content);
int read_errno(const char *path);
int try_write(const char *path, const void *bytes, size_t size);
int put(const char *path, const char *content);
int control(const char *lines);
int panel(const char *line);

/* The content of a node, which must be readable and as long as stat says. */
const char *cat(const char *path);
const char *cat_hex(const char *path);
const char *value(const char *path, const char *key);
const char *list(const char *path);
struct description describe(const char *path);
bool exists(const char *path);
long long now_ns(void);

/* An open node, for tests of what lies between open and close. */
struct handle *open_node(const char *path, int flags, int *code);
int write_node(struct handle *handle, uint64_t offset, const void *bytes, size_t size);
int read_node(struct handle *handle, uint64_t offset, size_t size, struct bytes *out);
int flush_node(struct handle *handle);
void close_node(struct handle *handle);

#define SAME(got, expected)   ck_assert_str_eq(got, expected)
#define EQUAL(got, expected)  ck_assert_int_eq(got, expected)
#define OK(call)	      ck_assert_msg((call) == 0, "%s failed: %s", #call, cat("status"))
#define STATUS(key, expected) ck_assert_str_eq(value("status", key), expected)

#define HAS(whole, part)                                                                           \
	do {                                                                                       \
		const char *whole_ = (whole);                                                      \
		ck_assert_msg(strstr(whole_, part), "no '%s' in: %.900s", part, whole_);           \
	} while (0)

/* Writes to control, and checks the errno and the first digits of the status. */
#define GIVES(lines, code, digits)                                                                 \
	do {                                                                                       \
		const int code_ = control(lines);                                                  \
		ck_assert_msg(code_ == (code) &&                                                   \
				      !strncmp(value("status", "status"), digits, strlen(digits)), \
			      "errno %d, not %d and %s; %s", code_, code, digits, cat("status"));  \
	} while (0)

#endif

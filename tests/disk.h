/*
 * A disk that fails, and that loses power.
 *
 * The suites' own open, pwrite, ftruncate, fdatasync, fsync, link, rename and unlink take the place
 * of the C library's, so the product needs no hooks. No sync waits for the real disk.
 * After disk_watch(), each call that changes the current directory or a file in it is a *step*,
 * which is logged and can be made to fail.
 */
#ifndef TESTS_DISK_H
#define TESTS_DISK_H

#include <stdbool.h>
#include <stddef.h>

/* Starts a new log. What the directory holds now counts as synced. */
void disk_watch(void);

/* Ends the logging and the failing, and keeps the log. */
void disk_unwatch(void);

/* The number of steps so far, which is also that of the next. */
size_t disk_steps(void);

/*
 * Makes `count` steps fail with the errno `code`, from step `first` on. A failed write leaves half
 * of its bytes. After a failed sync, as on Linux, the data can be read but no later sync saves it.
 */
void disk_fail(size_t first, size_t count, int code);

/* What a loss of power leaves of the writes, cuts and names that were not synced. */
enum luck { KEEP_NOTHING, KEEP_ALL, KEEP_SOME };

/*
 * Makes the directory as it would be had the power gone after `steps` steps. With KEEP_SOME, roll()
 * chooses for each; a write may also leave its first part, its last part, or only zeros.
 */
void disk_lose_power(size_t steps, enum luck luck);

void disk_empty_directory(void);

#endif

#include "fs/room/log.h"

#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <syslog.h>
#include <unistd.h>

#include "engine/machine/clock.h"
#include "formats/base/prose.h"
#include "formats/base/unicode.h"

enum { LONGEST_MESSAGE = 2048 };

static bool in_background;
static atomic_bool progress_shown;
static atomic_uint_fast64_t progress_due_ns;

static void erase_progress(void)
{
	if (atomic_exchange(&progress_shown, false))
		fputs("\r\033[K", stderr);
}

void log_to_syslog(void)
{
	openlog("reelfs", LOG_PID, LOG_USER);
	in_background = true;
}

/* The caller frees the line. */
PRINTF_LIKE(2, 0)
static struct buffer one_line(size_t most, const char *format, va_list arguments)
{
	char text[LONGEST_MESSAGE];
	struct buffer line = { 0 };

	vsnprintf(text, most, format, arguments);
	buffer_put_visible(&line, text);
	return line;
}

void log_message(int priority, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);

	struct buffer line = one_line(LONGEST_MESSAGE, format, arguments);

	va_end(arguments);
	erase_progress();
	if (in_background)
		syslog(priority, "%s", buffer_text(&line));
	else
		fprintf(stderr, "reelfs: %s%s\n", priority == LOG_WARNING ? "warning: " : "",
			buffer_text(&line));
	buffer_free(&line);
}

bool log_progress_is_due(void)
{
	const uint64_t now_ns = wall_clock_ns();

	if (progress_due_ns == 0)
		progress_due_ns = now_ns + MILLISECONDS(300);
	if (now_ns < progress_due_ns)
		return false;
	progress_due_ns = now_ns + MILLISECONDS(100);
	return isatty(STDERR_FILENO);
}

void log_progress_line(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);

	struct buffer line = one_line(PAGE_COLUMNS - sizeof("reelfs: "), format, arguments);

	va_end(arguments);
	fprintf(stderr, "\rreelfs: %s\033[K", buffer_text(&line));
	buffer_free(&line);
	progress_shown = true;
}

void log_progress_end(void)
{
	erase_progress();
	progress_due_ns = 0;
}

void log_progress(const char *path, unsigned percent)
{
	if (percent == 100)
		log_progress_end();
	else if (log_progress_is_due())
		log_progress_line("unpacking, %u%%: %s", percent, path);
}

#include "fs/room/log.h"

#include <stdarg.h>
#include <stdio.h>
#include <syslog.h>
#include <unistd.h>

#include "engine/machine/clock.h"
#include "formats/base/unicode.h"

static bool in_background;

void log_to_syslog(void)
{
	openlog("reelfs", LOG_PID, LOG_USER);
	in_background = true;
}

void log_message(int priority, const char *format, ...)
{
	char text[2048];
	struct buffer line = { 0 };
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(text, sizeof(text), format, arguments);
	va_end(arguments);
	buffer_put_visible(&line, text);
	if (in_background)
		syslog(priority, "%s", buffer_text(&line));
	else
		fprintf(stderr, "reelfs: %s%s\n", priority == LOG_WARNING ? "warning: " : "",
			buffer_text(&line));
	buffer_free(&line);
}

void log_progress(const char *path, unsigned percent)
{
	static uint64_t next_ns;
	static bool shown;
	const uint64_t now_ns = wall_clock_ns();

	if (percent == 100) {
		if (shown)
			fputs("\r\033[K", stderr);
		shown = false;
		next_ns = 0;
	} else if (next_ns == 0) {
		next_ns = now_ns + MILLISECONDS(300);
	} else if (now_ns >= next_ns && isatty(STDERR_FILENO)) {
		fprintf(stderr, "\rreelfs: unpacking %s: %u%%", path, percent);
		shown = true;
		next_ns = now_ns + MILLISECONDS(100);
	}
}

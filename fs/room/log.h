/* Messages for the person who mounted: to standard error, and in the background to syslog. */
#ifndef FS_ROOM_LOG_H
#define FS_ROOM_LOG_H

#include "formats/base/error.h"

/* Each message is one line, whatever it is given. `priority` is one of syslog's. */
void log_message(int priority, const char *format, ...) PRINTF_LIKE(2, 3);
void log_to_syslog(void);

/* Keeps a progress line on a terminal once unpacking has taken a while. */
void log_progress(const char *path, unsigned percent);

#endif

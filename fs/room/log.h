/* Messages for the person who mounted: to standard error, and in the background to syslog. */
#ifndef FS_ROOM_LOG_H
#define FS_ROOM_LOG_H

#include "formats/base/error.h"

/* Each message is one line, whatever it is given. `priority` is one of syslog's. */
void log_message(int priority, const char *format, ...) PRINTF_LIKE(2, 3);
void log_to_syslog(void);

/* A job that has taken a while keeps a line on a terminal. Give the line whenever it is due. */
bool log_progress_is_due(void);
void log_progress_line(const char *format, ...) PRINTF_LIKE(1, 2);
void log_progress_end(void);

/* Those three, for unpacking an image. */
void log_progress(const char *path, unsigned percent);

#endif

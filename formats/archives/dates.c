#include "formats/archives/format.h"

enum { LAST_YEAR = 9999 };

/* timegm() carries a day that is too large into the next month, which gives it away. */
static time_t normalise(struct tm *time, unsigned year, unsigned month, unsigned day)
{
	if (year > LAST_YEAR || month - 1 >= 12 || day - 1 >= 366)
		return NO_DATE;
	*time = (struct tm){ .tm_year = (int)year - 1900,
			     .tm_mon = (int)month - 1,
			     .tm_mday = (int)day };
	return timegm(time);
}

time_t date_of(unsigned year, unsigned month, unsigned day)
{
	struct tm time = { 0 };
	const time_t date = normalise(&time, year, month, day);

	return time.tm_mday == (int)day ? date : NO_DATE;
}

time_t date_of_day(unsigned year, unsigned day_of_year)
{
	struct tm time = { 0 };
	const time_t date = normalise(&time, year, 1, day_of_year);

	return time.tm_yday + 1 == (int)day_of_year ? date : NO_DATE;
}

time_t date_at(time_t date, unsigned hour, unsigned minute, unsigned second)
{
	if (date == NO_DATE || hour >= 24 || minute >= 60 || second >= 60)
		return NO_DATE;
	return date + ((time_t)hour * 60 + minute) * 60 + second;
}

#include "formats/archives/format.h"
#include "tests/support.h"

TEST(only_real_days_and_times_are_dates)
{
	EQUAL(date_at(date_of(1984, 2, 29), 23, 59, 59), 446947199);
	EQUAL(date_of_day(1984, 366), 473299200);
	for (const time_t *date =
		     (time_t[]){ date_of(1985, 2, 29), date_of(1985, 13, 1), date_of(1985, 0, 1),
				 date_of(1985, 1, 0), date_of_day(1985, 366), date_of_day(1985, 0),
				 date_at(0, 24, 0, 0), date_at(0, 0, 60, 0), date_at(0, 0, 0, 60),
				 date_at(NO_DATE, 1, 0, 0), 1 };
	     *date != 1; date++)
		EQUAL(*date, NO_DATE);
}
END_TEST

TEST(dates_run_to_the_end_of_the_year_9999)
{
	EQUAL(date_of(1970, 1, 1), 0);
	EQUAL(date_of_day(1970, 1), 0);
	EQUAL(date_of(9999, 12, 31), 253402214400);
	EQUAL(date_of(10000, 1, 1), NO_DATE);
	EQUAL(date_of_day(10000, 1), NO_DATE);
}
END_TEST

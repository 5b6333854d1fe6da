/*
 * Prints the microseconds that a 4 KiB read takes at random places.
 *
 *     bench-seek FILE near    all within the first hundredth of the file
 *     bench-seek FILE far     anywhere in it
 *     bench-seek FILE ends    two descriptors in turn, one in that hundredth and one in the last
 */
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { PAGE = 4096, READS = 20000 };

static double seconds(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

int main(int count, char **arguments)
{
	static _Alignas(PAGE) char page[PAGE];

	if (count != 3)
		return EXIT_FAILURE;

	/* O_DIRECT, so that every read reaches the daemon. */
	const int files[] = { open(arguments[1], O_RDONLY | O_DIRECT),
			      open(arguments[1], O_RDONLY | O_DIRECT) };
	const long pages = lseek(files[0], 0, SEEK_END) / PAGE;
	const long range = strcmp(arguments[2], "far") == 0 ? pages : pages / 100;
	const long second_start = strcmp(arguments[2], "ends") == 0 ? pages - range : 0;
	const double start = seconds();

	for (int i = 0; i < READS; i++)
		if (range < 1 || pread(files[i % 2], page, PAGE,
				       (i % 2 * second_start + random() % range) * PAGE) != PAGE)
			return EXIT_FAILURE;
	printf("%.1f\n", (seconds() - start) * 1e6 / READS);
	return EXIT_SUCCESS;
}

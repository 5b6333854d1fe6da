/*
 * Reads the start of a file again and again while a job runs, and prints the milliseconds that
 * the slowest read took, from open to close.
 *
 *     JOB | bench-wait FILE
 */
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

enum { PAGE = 4096, REST_MS = 1 };

static double milliseconds(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return (double)now.tv_sec * 1e3 + (double)now.tv_nsec / 1e6;
}

int main(int count, char **arguments)
{
	struct pollfd job = {
		.fd = STDIN_FILENO
	}; /* it asks for nothing, and so hears of the end */
	char page[PAGE];
	double longest = 0;

	if (count != 2)
		return EXIT_FAILURE;
	do {
		const double start = milliseconds();
		const int fd = open(arguments[1], O_RDONLY);

		if (fd < 0 || read(fd, page, PAGE) <= 0 || close(fd) < 0) {
			perror(arguments[1]);
			return EXIT_FAILURE;
		}

		const double taken = milliseconds() - start;

		longest = taken > longest ? taken : longest;
	} while (poll(&job, 1, REST_MS) == 0);
	printf("%.1f\n", longest);
	return EXIT_SUCCESS;
}

/* Runs every suite. CK_RUN_SUITE=tests/fs/room/config.c runs one. */
#include <ftw.h>
#include <syslog.h>
#include <unistd.h>

#include "fs/room/log.h"
#include "tests/support.h"

struct room room;

static struct {
	const char *file;
	Suite *suite;
	TCase *tests;
} suites[512];

static char scratch[] = "/tmp/reelfs-suites-XXXXXX";

static void set_up(void)
{
	struct error error;
	char *own = text("%s/XXXXXX", scratch);

	ck_assert(mkdtemp(own) && chdir(own) == 0);
	room_init(&room);
	for (size_t i = 0; controller_at(i); i++)
		ck_assert(room_add(&room, controller_at(i), NULL, &error));
	room_open(&room);
	use("mts500", 1);
}

static void tear_down(void)
{
	room_free(&room);
}

void register_test(const char *file, const TTest *test)
{
	size_t i = 0;

	while (suites[i].file && strcmp(suites[i].file, file) != 0)
		i++;
	if (i == COUNT(suites) - 1)
		abort();
	if (!suites[i].file) {
		suites[i].file = file;
		suites[i].suite = suite_create(file);
		suites[i].tests = tcase_create("all");
		tcase_add_checked_fixture(suites[i].tests, set_up, tear_down);
		tcase_set_timeout(suites[i].tests, 120);
		suite_add_tcase(suites[i].suite, suites[i].tests);
	}
	tcase_add_test(suites[i].tests, test);
}

static int remove_one(const char *path, const struct stat *status, int kind, struct FTW *place)
{
	(void)status;
	(void)kind;
	(void)place;
	return remove(path);
}

int main(void)
{
	SRunner *runner = srunner_create(NULL);

	if (!mkdtemp(scratch))
		return EXIT_FAILURE;
	for (size_t i = 0; suites[i].file; i++)
		srunner_add_suite(runner, suites[i].suite);
	/* The warnings about damaged images are expected. */
	log_to_syslog();
	setlogmask(LOG_MASK(LOG_EMERG));
	srunner_run_all(runner, CK_NORMAL);

	const bool passed = srunner_ntests_run(runner) > 0 && srunner_ntests_failed(runner) == 0;

	srunner_free(runner);
	nftw(scratch, remove_one, 16, FTW_DEPTH | FTW_PHYS);
	return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}

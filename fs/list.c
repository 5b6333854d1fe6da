#include "fs/list.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <syslog.h>
#include <unistd.h>

#include "fs/paths.h"
#include "fs/room/log.h"

/* The text for one reel, as it is made. */
struct page {
	struct buffer text;
	struct buffer path; /* of the directory being listed, with its slash */
	bool has_members;
	int code;
};

static void put_member(struct page *page, const char *name, const struct description *found)
{
	char date[sizeof("-2147483648-01-01 00:00")] = "";
	struct tm parts;

	if (found->dated && gmtime_r(&found->status.st_mtime, &parts))
		strftime(date, sizeof(date), "%F %R", &parts);
	buffer_puts(&page->text, page->has_members ? "" : "\n");
	page->has_members = true;
	buffer_printf(&page->text, "%10lld  %-16s  %s%s", (long long)found->status.st_size, date,
		      buffer_text(&page->path), name);
	if (S_ISLNK(found->status.st_mode)) {
		const struct caller caller = own_caller();
		struct buffer target = { 0 };

		call_read_link(&found->node, &caller, &target);
		buffer_printf(&page->text, " -> %s", buffer_text(&target));
		buffer_free(&target);
	}
	buffer_puts(&page->text, found->flawed ? "  (incomplete)\n" : "\n");
}

/* What lies at the top is in the summary already. */
static void list_entry(void *context, const char *name, const struct description *found, int code)
{
	struct page *page = context;
	const size_t length = page->path.size;

	if (found && S_ISDIR(found->status.st_mode)) {
		buffer_printf(&page->path, "%s/", name);
		code = each_entry(&found->node, list_entry, page);
		page->path.size = length;
	} else if (found && length > 0) {
		put_member(page, name, found);
	}
	page->code = page->code ? page->code : code;
}

static void describe_reel(struct room *room, struct unit *unit, struct page *page)
{
	struct description top;
	int code = read_unit_report(room, unit, &summary_node, &page->text);

	if (!code)
		code = find_reel_directory(room, "contents", unit, &top);
	if (!code)
		code = each_entry(&top.node, list_entry, page);
	if (!code && (page->text.failed || page->path.failed))
		code = ENOMEM;
	page->code = page->code ? page->code : code;
}

/* Several threads take a reel each, and print in the order of taking. */
struct listing_job {
	struct room *room;
	FILE *out;
	pthread_mutex_t lock;
	pthread_cond_t printed;
	struct unit *next;
	size_t taken_count, printed_count;
	bool failed;
};

static struct unit *take_reel(struct listing_job *job, size_t *ticket)
{
	pthread_mutex_lock(&job->lock);
	while (job->next && !room_notice(job->room, job->next).loaded)
		job->next = room_next_unit(job->room, job->next);

	struct unit *unit = job->next;

	job->next = unit ? room_next_unit(job->room, unit) : NULL;
	*ticket = job->taken_count++;
	pthread_mutex_unlock(&job->lock);
	return unit;
}

static void print_in_order(struct listing_job *job, size_t ticket, const struct unit *unit,
			   struct page *page)
{
	pthread_mutex_lock(&job->lock);
	while (job->printed_count != ticket)
		pthread_cond_wait(&job->printed, &job->lock);
	fprintf(job->out, "%s%s", ticket ? "\n" : "", buffer_text(&page->text));
	if (page->code)
		log_message(LOG_ERR, "%s: cannot list all of it: %s",
			    room_notice(job->room, unit).name, strerror(page->code));
	job->failed |= page->code != 0;
	job->printed_count++;
	pthread_cond_broadcast(&job->printed);
	pthread_mutex_unlock(&job->lock);
}

static void *work(void *context)
{
	struct listing_job *job = context;
	size_t ticket = 0;

	for (struct unit *unit = NULL; (unit = take_reel(job, &ticket));) {
		struct page page = { 0 };

		describe_reel(job->room, unit, &page);
		print_in_order(job, ticket, unit, &page);
		buffer_free(&page.text);
		buffer_free(&page.path);
	}
	return NULL;
}

bool list_reels(struct room *room, FILE *out)
{
	/* One thread more than processors, since a thread may wait its turn to print. */
	enum { MOST_HELPERS = 16 };
	const long wanted = MIN(sysconf(_SC_NPROCESSORS_ONLN), MOST_HELPERS);
	struct listing_job job = { .room = room,
				   .out = out,
				   .lock = PTHREAD_MUTEX_INITIALIZER,
				   .printed = PTHREAD_COND_INITIALIZER,
				   .next = room_next_unit(room, NULL) };
	pthread_t helpers[MOST_HELPERS];
	long count = 0;

	while (count < wanted && pthread_create(&helpers[count], NULL, work, &job) == 0)
		count++;
	work(&job);
	while (count > 0)
		pthread_join(helpers[--count], NULL);
	if (fflush(out) == 0 && !ferror(out))
		return !job.failed;
	log_message(LOG_ERR, "cannot print the list: %s", strerror(errno));
	return false;
}

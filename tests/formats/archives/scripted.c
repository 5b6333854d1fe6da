#include "tests/formats/archives/scripted.h"

struct member_form form;

static const char *runs_of_x;

void list_with(void (*lister)(struct listing *listing), size_t block_size)
{
	static struct archive_format format;

	format = *archive_format_named("tar");
	format.list = lister;
	end_blocks(block_size);
	shelve_as(&format);
}

void add_runs(struct splice *splice, const char *runs)
{
	char *rest = text("%s", runs);

	for (const char *run; (run = strsep(&rest, " ")) && *run;) {
		const uint64_t size = strtoull(strchr(run, '+') + 1, NULL, 10);

		if (*run == 'h')
			splice_hole(splice, size);
		else if (*run == 'l')
			splice_lose(splice, size);
		else
			splice_add(splice, strtoull(run, NULL, 10), size);
	}
}

uint32_t add_file(struct listing *listing, const char *path, const char *runs)
{
	add_runs(&listing->data, runs);
	return listing_file(listing,
			    &(struct member_facts){ .path = path, .separator = '/', .form = form });
}

static void list_x(struct listing *listing)
{
	if (!runs_of_x)
		splice_add(&listing->data, 0, stream_size(listing->stream));
	add_file(listing, "x", runs_of_x ? runs_of_x : "");
}

void list_runs(const char *runs, size_t block_size)
{
	runs_of_x = runs;
	list_with(list_x, block_size);
}

const char *as_text(const char *bytes, size_t size, size_t block_size)
{
	buffer_append(&draft, bytes, size);
	if (!form.code)
		form.code = code_named("ascii");
	list_runs(NULL, block_size);
	return ready("x");
}

static bool take_pause(void *context, struct error *error)
{
	struct patience *patience = context;

	return patience->taken++ < patience->allowed || FAIL(error, EINTR, "interrupted");
}

struct pause pause_with(struct patience *patience)
{
	return (struct pause){ .take = take_pause, .context = patience };
}

#include "formats/image/gather.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "formats/base/bounds.h"
#include "formats/containers/container.h"
#include "formats/image/members.h"
#include "formats/image/wrapper.h"

/* What was on the tape may itself be compressed, so only the name says that the dump is. */
static bool open_dump(struct member *member, struct error *error)
{
	struct source *source = &member->source;
	struct source unpacked;

	if (member->kind == MEMBER_UNUSABLE)
		return FAIL(error, EINVAL, "%s", member->fault);
	if (member->kind == MEMBER_FILE && !source_open(source, member->path, error))
		return false;
	if (!suffix_is_among(member->path, " gz bz2 xz zst lz z ") || !wrapper_suspected(source))
		return true;
	if (!wrapper_undo(source, &unpacked, NULL, error))
		return false;
	source_close(source);
	*source = unpacked;
	return true;
}

static bool add_dump(struct unpacking *job, const struct member *member, struct error *error)
{
	const struct source *dump = &member->source;
	struct source *gathered = &job->unpacked;

	if (member->kind == MEMBER_FILE)
		gathered->packed_size += source_stored_size(dump);
	gathered->modified = MAX(gathered->modified, dump->modified);
	if (dump->damage.code)
		unpacking_note(job, !dump->untrustworthy, "%s: %s", basename(member->path),
			       dump->damage.text);
	for (uint64_t at = 0; at < dump->size; at += MIB) {
		const size_t size = MIN(MIB, dump->size - at);
		const uint8_t *bytes = window_get(&job->window, dump, at, size, error);

		if (!bytes || !unpacking_add(job, bytes, size, error))
			return false;
	}
	return true;
}

static void add_mark(struct source *gathered)
{
	gathered->marks[gathered->mark_count++] = gathered->size++;
}

static bool gather(struct unpacking *job, struct members *members, struct error *error)
{
	struct source *gathered = &job->unpacked;

	job->name = "files";
	if (members->damage.code)
		unpacking_note(job, true, "%s", members->damage.text);
	gathered->marks = calloc(members->count + 1, sizeof(*gathered->marks));
	if (!gathered->marks)
		return FAIL_MEMORY(error);
	for (size_t i = 0; i < members->count; i++) {
		struct member *member = &members->items[i];

		if (member->kind == MEMBER_DIRECTORY)
			continue;
		if (!open_dump(member, error) || !add_dump(job, member, error))
			return FAIL_IN(error, "%s", basename(member->path));
		source_close(&member->source);
		add_mark(gathered);
	}
	if (gathered->mark_count == 0)
		return FAIL(error, EINVAL, "there are no files in it");
	add_mark(gathered); /* a second one ends the tape */
	gathered->unwrapped = true;
	return unpacking_finish(job, error);
}

static bool finish(struct source *gathered, struct unpacking *job, struct members *members, bool ok)
{
	*gathered = job->unpacked;
	unpacking_free(job);
	members_free(members);
	return ok;
}

bool gather_directory(struct source *gathered, const char *path, const struct pause *pause,
		      struct error *error)
{
	struct unpacking job = { .unpacked.fd = -1 };
	struct members members = { 0 };
	char *whole = realpath(path, NULL);
	const bool ok = members_of_directory(&members, path, error) &&
			unpacking_start_copy(&job, whole ? whole : path, pause, error) &&
			gather(&job, &members, error);

	free(whole);
	return finish(gathered, &job, &members, ok);
}

bool gather_archive(struct source *gathered, const struct source *archive, struct error *error)
{
	struct unpacking job = { .packed = archive, .uncompressed = true, .unpacked.fd = -1 };
	struct members members = { 0 };
	const bool ok = (bundle_kind(archive) != NO_BUNDLE ||
			 FAIL(error, EINVAL,
			      "container=files takes a directory, a zip or a tar of dumps; "
			      "container=raw takes one dump")) &&
			members_of_archive(&members, archive, archive->path, NULL, error) &&
			unpacking_start(&job, error) && gather(&job, &members, error);

	return finish(gathered, &job, &members, ok);
}

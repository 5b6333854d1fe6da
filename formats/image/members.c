#include "formats/image/members.h"

#include <archive.h>
#include <archive_entry.h>
#include <ctype.h>
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <locale.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "formats/base/bounds.h"
#include "formats/base/unicode.h"
#include "formats/image/wrapper.h"

#define DIGITS	    "0123456789"
#define NOT_REGULAR "not a regular file"

struct member *members_add(struct members *members, enum member_kind kind, const char *path,
			   struct error *error)
{
	if (members->count == MAX_COLLECTED) {
		error_set(error, EFBIG, "holds more than the limit of %zu files", MAX_COLLECTED);
		return NULL;
	}

	struct member *items =
		array_grow(members->items, &members->capacity, members->count, sizeof(*items));
	char *copy = items ? strdup(path) : NULL;

	if (items)
		members->items = items;
	if (!copy) {
		error_set(error, ENOMEM, "out of memory");
		return NULL;
	}
	items[members->count] = (struct member){ .kind = kind, .path = copy, .source.fd = -1 };
	return &items[members->count++];
}

/* The caller frees it. NULL if memory is short. */
static char *path_within(const char *parent, const char *name)
{
	char *path = NULL;

	return asprintf(&path, "%s%s%s", parent, *basename(parent) ? "/" : "", name) < 0 ? NULL
											 : path;
}

static struct member *add_within(struct members *members, enum member_kind kind, const char *parent,
				 const char *name, struct error *error)
{
	char *path = path_within(parent, name);
	struct member *member = path ? members_add(members, kind, path, error) : NULL;

	if (!path)
		error_set(error, ENOMEM, "out of memory");
	free(path);
	return member;
}

void member_free(struct member *member)
{
	free(member->path);
	source_close(&member->source);
}

void members_free(struct members *members)
{
	for (size_t i = 0; i < members->count; i++)
		member_free(&members->items[i]);
	free(members->items);
	*members = (struct members){ 0 };
}

/* Numbers compare by value. strverscmp() would put file02 before file1. */
static int compare_naturally(const char *a, const char *b)
{
	while (*a || *b) {
		size_t length = 1;

		if (isdigit((uint8_t)*a) && isdigit((uint8_t)*b)) {
			a += strspn(a, "0");
			b += strspn(b, "0");
			length = strspn(a, DIGITS);
			if (length != strspn(b, DIGITS))
				return length < strspn(b, DIGITS) ? -1 : 1;
		}

		const int order = memcmp(a, b, length);

		if (order)
			return order;
		a += length;
		b += length;
	}
	return 0;
}

static int in_natural_order(const void *one, const void *other)
{
	const char *a = ((const struct member *)one)->path;
	const char *b = ((const struct member *)other)->path;
	const int order = compare_naturally(a, b);

	return order ? order : strcmp(a, b);
}

static void sort(struct members *members)
{
	if (members->count > 1)
		qsort(members->items, members->count, sizeof(*members->items), in_natural_order);
}

/* Directories. A link to a file is followed. Nothing else leads out of the tree. */

static const char *entry_fault(int directory, const char *name, struct stat *status)
{
	struct stat own;
	struct stat parent;

	if (fstatat(directory, name, status, 0) < 0 || fstat(directory, &parent) < 0 ||
	    fstatat(directory, name, &own, AT_SYMLINK_NOFOLLOW) < 0)
		return "it cannot be reached";
	if (!S_ISDIR(status->st_mode))
		return S_ISREG(status->st_mode) ? NULL : NOT_REGULAR;
	if (S_ISLNK(own.st_mode))
		return "a link to a directory; name it to have it read";
	return own.st_dev == parent.st_dev ? NULL : "another filesystem; name it to have it read";
}

static bool add_entry(struct members *members, int directory, const char *path, const char *name,
		      struct error *error)
{
	struct stat status;
	const char *fault = entry_fault(directory, name, &status);
	struct member *member = add_within(members, MEMBER_UNUSABLE, path, name, error);

	if (member && fault)
		member->fault = fault;
	else if (member)
		member->kind = S_ISDIR(status.st_mode) ? MEMBER_DIRECTORY : MEMBER_FILE;
	return member != NULL;
}

bool members_of_directory(struct members *members, const char *path, struct error *error)
{
	DIR *directory = opendir(path);
	bool ok = true;

	if (!directory)
		return FAIL(error, errno, "%s", strerror(errno));
	while (ok) {
		errno = 0;

		const struct dirent *entry = readdir(directory);

		if (!entry) {
			ok = !errno || FAIL_ERRNO(error, "cannot list it");
			break;
		}
		ok = entry->d_name[0] == '.' ||
		     add_entry(members, dirfd(directory), path, entry->d_name, error);
	}
	closedir(directory);
	sort(members);
	return ok;
}

/* Archives. Their names are only ever shown: no file is made or opened by one. */

/* libarchive drops a name that the locale cannot spell. This one is kept for all threads. */
static locale_t utf8;
static pthread_once_t utf8_once = PTHREAD_ONCE_INIT;

static void load_utf8(void)
{
	utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", NULL);
}

struct reading {
	struct unpacking job;
	struct archive *archive;
	const char *path; /* as it is shown */
	locale_t usual;
};

static bool start_reading(struct reading *reading, const struct source *source,
			  progress_function *progress)
{
	const bool zip = wrapper_is_zip(source);

	*reading = (struct reading){ .job = { .packed = source,
					      .name = zip ? "zip" : "tar",
					      .end = source->size,
					      .progress = progress,
					      .uncompressed = !zip },
				     .archive = archive_read_new() };
	pthread_once(&utf8_once, load_utf8);
	reading->usual = uselocale(utf8);
	if (!reading->archive)
		return false;
	if (zip)
		archive_read_support_format_zip(reading->archive);
	else
		archive_read_support_format_tar(reading->archive);
	return unpacking_attach(&reading->job, reading->archive) == ARCHIVE_OK;
}

static void end_reading(struct reading *reading)
{
	archive_read_free(reading->archive);
	unpacking_free(&reading->job);
	uselocale(reading->usual);
}

static bool is_header(int result)
{
	return result == ARCHIVE_OK || result == ARCHIVE_WARN;
}

/* A quick look, which spares nearly every image the full test. */
static bool has_octal_checksum(const struct source *source)
{
	enum { HEADER = 512, CHECKSUM = 148, CHECKSUM_DIGITS = 6 };
	char field[CHECKSUM_DIGITS + 1] = "";
	struct error ignored;

	return source->size >= HEADER &&
	       source_read(source, CHECKSUM, field, CHECKSUM_DIGITS, &ignored) &&
	       strspn(field, " 01234567") == CHECKSUM_DIGITS;
}

enum bundle_kind bundle_kind(const struct source *source)
{
	const bool zip = wrapper_is_zip(source);
	struct reading reading;
	struct archive_entry *entry = NULL;

	if (!zip && !has_octal_checksum(source))
		return NO_BUNDLE;

	bool found = start_reading(&reading, source, NULL);

	for (int files = 0; zip && found && files < 2; files++)
		found = archive_next_file(reading.archive);
	if (!zip && found)
		found = is_header(archive_read_next_header(reading.archive, &entry));
	end_reading(&reading);
	return !found ? NO_BUNDLE : zip ? ZIP_OF_SEVERAL : TAR;
}

static bool unpack_member(struct reading *reading, const char *name, time_t modified,
			  struct source *source, struct error *error)
{
	struct unpacking *job = &reading->job;
	bool ok = unpacking_start(job, error);

	/* A cut in the archive is no fault of the files that lie before it. */
	if (!job->unpacked.untrustworthy)
		job->unpacked.damage.code = 0;
	ok = ok && unpacking_add_member(job, reading->archive, error) &&
	     unpacking_finish(job, error);
	*source = job->unpacked;
	source->modified = modified;
	source->detached = true;
	free(source->path);
	source->path = path_within(job->packed->path, name);
	return ok && (source->path || FAIL_MEMORY(error));
}

static bool add_archived(struct members *members, struct reading *reading,
			 struct archive_entry *entry, struct error *error)
{
	const char *given = archive_entry_pathname(entry);
	const char *name = given && *basename(given) ? given : "unnamed";
	const bool regular =
		archive_entry_filetype(entry) == AE_IFREG && !archive_entry_hardlink(entry);
	struct buffer safe = { 0 };

	if (archive_entry_filetype(entry) == AE_IFDIR || *basename(name) == '.')
		return true;
	if (strlen(name) >= PATH_MAX)
		return FAIL(error, EFBIG, "a name in it is over the limit of %d bytes",
			    PATH_MAX - 1);
	while (name[0] == '/' || strncmp(name, "./", 2) == 0)
		name++;
	buffer_put_visible(&safe, name);
	name = buffer_text(&safe);

	struct member *member = add_within(members, regular ? MEMBER_UNPACKED : MEMBER_UNUSABLE,
					   reading->path, name, error);
	const bool ok =
		member && (!regular || unpack_member(reading, name, archive_entry_mtime(entry),
						     &member->source, error));

	if (ok && !regular)
		member->fault = NOT_REGULAR;
	buffer_free(&safe);
	return ok;
}

static bool read_archive(struct members *members, struct reading *reading, struct error *error)
{
	uint64_t total = 0;

	for (;;) {
		struct archive_entry *entry = NULL;
		const size_t had = members->count;
		const int result = archive_read_next_header(reading->archive, &entry);

		if (result == ARCHIVE_EOF)
			return true;
		if (!is_header(result)) {
			if (!members->damage.code)
				error_set(&members->damage, EIO, "%s",
					  archive_complaint(reading->archive));
			if (result == ARCHIVE_FATAL)
				return true;
		} else if (!add_archived(members, reading, entry, error)) {
			return false;
		} else if (members->count > had) {
			const struct source *source = &members->items[had].source;

			total += source->size;
			if (source->size &&
			    !unpacked_size_allowed(total, source->packed_size, error))
				return false;
		}
	}
}

bool members_of_archive(struct members *members, const struct source *source, const char *path,
			progress_function *progress, struct error *error)
{
	struct reading reading;
	bool ok = start_reading(&reading, source, progress) ||
		  FAIL(error, EIO, "it can no longer be read");

	reading.path = path;
	members->damage = source->damage;
	ok = ok && read_archive(members, &reading, error);
	if (reading.job.trouble.code) {
		*error = reading.job.trouble;
		ok = false;
	}
	end_reading(&reading);
	sort(members);
	return ok;
}

/* The files in a directory, a zip or a tar. */
#ifndef FORMATS_IMAGE_MEMBERS_H
#define FORMATS_IMAGE_MEMBERS_H

#include "formats/image/unpacking.h"

enum member_kind {
	MEMBER_FILE, /* to be opened by its path */
	MEMBER_DIRECTORY,
	MEMBER_UNPACKED, /* already open, as `source` */
	MEMBER_UNUSABLE, /* a link, a device or the like */
};

struct member {
	enum member_kind kind;
	char *path;	   /* of one that is unpacked: the archive's path, and its name made safe */
	const char *fault; /* why it is unusable */
	struct source source;
};

/*
 * In natural order: file2 comes before file10. Those whose names begin with a dot are left out.
 * Zero-initialise the list, and free it even after a failure.
 */
struct members {
	struct member *items;
	size_t count, capacity;
	struct error damage; /* of the archive as a whole, if `code` is set */
};

bool members_of_directory(struct members *members, const char *path, struct error *error);

enum bundle_kind { NO_BUNDLE, TAR, ZIP_OF_SEVERAL };

/* It does not look through compression. */
enum bundle_kind bundle_kind(const struct source *source);

/* Unpacks each file of an archive, which is called `path`. `progress` may be NULL. */
bool members_of_archive(struct members *members, const struct source *source, const char *path,
			progress_function *progress, struct error *error);

/* Adds a member, with a copy of `path`. NULL on failure. */
struct member *members_add(struct members *members, enum member_kind kind, const char *path,
			   struct error *error);

void member_free(struct member *member);
void members_free(struct members *members);

#endif

#include "formats/catalog.h"

#include <stdlib.h>
#include <string.h>

struct catalog_file {
	uint64_t stamp;
	bool summarised, decided;
	struct file_summary summary;
	struct decision decision;
	struct given given; /* when it was decided */
};

const char *basis_name(enum basis basis)
{
	static const char *const names[] = { "guess", "label", "written", "setting" };

	return names[basis];
}

void catalog_forget(struct catalog *catalog)
{
	volume_free(&catalog->volume);
	free(catalog->files);
	catalog->files = NULL;
	catalog->file_capacity = 0;
	catalog->volume_known = false;
}

const struct volume *catalog_volume(struct catalog *catalog)
{
	if (!catalog->volume_known || catalog->volume_revision != catalog->image->revision) {
		volume_free(&catalog->volume);
		volume_read(&catalog->volume, catalog->image);
		catalog->volume_revision = catalog->image->revision;
		catalog->volume_known = true;
		catalog->habits.known = false;
	}
	return &catalog->volume;
}

/* What is known of a file. Short of memory, that is `spare`, and is worked out every time. */
static struct catalog_file *known(struct catalog *catalog, size_t file, struct catalog_file *spare)
{
	const uint64_t stamp = catalog->image->files[file].stamp;
	const size_t had = catalog->file_capacity;
	struct catalog_file *files =
		array_grow(catalog->files, &catalog->file_capacity, file, sizeof(*files));

	if (!files)
		return memset(spare, 0, sizeof(*spare));
	memset(files + had, 0, (catalog->file_capacity - had) * sizeof(*files));
	catalog->files = files;
	if (files[file].stamp != stamp)
		files[file] = (struct catalog_file){ .stamp = stamp };
	return &files[file];
}

struct file_summary catalog_summary(struct catalog *catalog, size_t file)
{
	struct catalog_file spare;
	struct catalog_file *facts = known(catalog, file, &spare);

	if (!facts->summarised)
		facts->summary = summarise_blocks(catalog->image, catalog->image->files[file].first,
						  file_end(catalog->image, file), 0);
	facts->summarised = true;
	return facts->summary;
}

struct code_guess catalog_reel_code(struct catalog *catalog)
{
	catalog_volume(catalog); /* which notices a change of the image */
	return habits_know(&catalog->habits, catalog->image, catalog->native)->code;
}

/* Whether the reel would read much better with the bits of each frame reversed. */
static bool looks_mirrored(struct catalog *catalog)
{
	const struct code_guess as_read = catalog_reel_code(catalog);

	return as_read.binary && !catalog->volume.standard &&
	       habits_look_mirrored(catalog->image, catalog->native, as_read.score);
}

const char *catalog_suggestion(struct catalog *catalog, const struct code *code)
{
	if (looks_mirrored(catalog))
		return catalog->image->mirrored ? "bit_order=normal" : "bit_order=reversed";
	if ((code ? code : catalog_reel_code(catalog).code) == code_named("ascii") &&
	    habits_look_latin1(catalog->image))
		return "code=ISO-8859-1";
	return NULL;
}

static struct given given_for(const struct catalog *catalog, size_t file)
{
	return catalog->given ? catalog->given(catalog->owner, file) : (struct given){ 0 };
}

static bool same_given(const struct given *one, const struct given *other)
{
	const struct recipe *a = &one->recipe;
	const struct recipe *b = &other->recipe;

	return a->code == b->code && a->format == b->format && a->control == b->control &&
	       a->packing == b->packing && a->lrecl == b->lrecl && a->layout == b->layout &&
	       one->prefix.given == other->prefix.given && one->prefix.value == other->prefix.value;
}

struct decision catalog_decision(struct catalog *catalog, size_t file)
{
	const struct given given = given_for(catalog, file);
	struct catalog_file spare;
	struct catalog_file *facts = known(catalog, file, &spare);

	if (!facts->decided || !same_given(&facts->given, &given)) {
		const struct surroundings reel = {
			.image = catalog->image,
			.volume = catalog_volume(catalog),
			.habits = &catalog->habits,
			.native = catalog->native,
			.usual_lrecl = catalog->usual_lrecl,
		};

		facts->decision = decide_file(&reel, file, &given);
		facts->given = given;
		facts->decided = true;
	}
	return facts->decision;
}

void catalog_remember(struct catalog *catalog, size_t file, const struct recipe *recipe)
{
	struct catalog_file spare;
	struct catalog_file *facts = known(catalog, file, &spare);

	facts->decision = (struct decision){ .recipe = *recipe,
					     .code_by = BY_WRITER,
					     .format_by = BY_WRITER };
	facts->given = given_for(catalog, file);
	facts->decided = !facts->given.own;
}

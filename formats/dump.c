#include "formats/dump.h"

#include <sys/param.h>

#include "formats/base/bounds.h"
#include "formats/image/recut.h"
#include "formats/records/guess.h"

#define LONGEST_RECORD (64 * KIB) /* that a descriptor can count */
#define HEAD	       (48 * KIB) /* of a file, on which its lines are guessed */

struct cutting {
	struct catalog *catalog;
	uint32_t given_size;
	const struct pause *pause;
	struct probe probe;
	struct deblocker deblocker;

	/* For the file in hand. */
	size_t file;
	struct recipe recipe; /* with a format only if its descriptors are followed */
	size_t block_size;
};

static bool has_block_descriptors(const struct record_format *format)
{
	return format->label_letter == 'V';
}

/* Where the last sound record ends that fits in `room`. The first need not fit. */
static size_t whole_records(struct cutting *cutting, const uint8_t *bytes, size_t size, size_t room)
{
	struct segment segment;
	size_t end = 0;

	deblocker_start(&cutting->deblocker, bytes, size);
	while (cutting->recipe.format->next(&cutting->deblocker, &segment) && !segment.fault) {
		const size_t next = (size_t)(segment.chars - bytes) + segment.length;

		if (next > room && end > 0)
			break;
		end = next;
	}
	return end;
}

/* The length of the block at `offset` by the recipe's descriptors, or 0 if they make no sense. */
static size_t described_length(struct cutting *cutting, uint64_t offset, uint64_t left)
{
	const struct record_format *format = cutting->recipe.format;
	size_t size = MIN(left, cutting->block_size + LONGEST_RECORD);
	const uint8_t *bytes = probe_bytes(&cutting->probe, offset, size);

	if (!bytes)
		return 0;
	if (has_block_descriptors(format)) {
		size = variable_block_length(bytes, size);
		return size <= MIN(left, MAX_BLOCK) ? size : 0;
	}

	size_t end = whole_records(cutting, bytes, size, cutting->block_size);

	/* ANSI's blocks may be filled out, which is then what shows their end. */
	while (format != &rdw_format && end > 0 && end < size && (bytes[end] == '^' || !bytes[end]))
		end++;
	return end;
}

/* A record descriptor passes for that of a block, until one looks inside. */
static bool holds_records(struct cutting *cutting, uint64_t offset, size_t length)
{
	const uint8_t *bytes = probe_bytes(&cutting->probe, offset, length);

	return bytes && whole_records(cutting, bytes, length, length) == length;
}

/*
 * Whether the file opens with `enough` blocks in a format, or is nothing else. If so, the format
 * stays in the recipe.
 */
static bool follows(struct cutting *cutting, const struct record_format *format, uint64_t offset,
		    uint64_t left, unsigned enough)
{
	cutting->recipe.format = format;
	for (; enough > 0 && left > 0; enough--) {
		const size_t length = described_length(cutting, offset, left);

		if (length == 0 ||
		    (has_block_descriptors(format) && !holds_records(cutting, offset, length))) {
			cutting->recipe.format = NULL;
			return false;
		}
		offset += length;
		left -= length;
	}
	return true;
}

/* `stated` is the format that a setting or a label gives, or NULL. */
static bool find_descriptors(struct cutting *cutting, const struct record_format *stated,
			     uint64_t offset, uint64_t size)
{
	enum { BEYOND_CHANCE = 3 };
	static const struct record_format *const formats[] = { &vbs_format, &rdw_format, &d_format,
							       &s_format };

	for (size_t i = 0; i < COUNT(formats) && cutting->catalog->image->tracks == 9; i++) {
		const struct record_format *format = formats[i];
		const bool ibm = format == &rdw_format || has_block_descriptors(format);

		if (stated && stated != format && !(ibm && has_block_descriptors(stated)))
			continue;
		if (follows(cutting, format, offset, size, stated ? 1 : BEYOND_CHANCE))
			return true;
	}
	return false;
}

/* The length of the lines in a file of text that has no line ends, or 0. */
static uint32_t guess_lines(struct cutting *cutting, struct recipe recipe, uint64_t offset,
			    uint64_t size)
{
	/* A multiple of the lengths of cards and print lines, for a dump that is cut short. */
	const size_t customary = (size_t)256 * 81 * 5 * 121 * 133;
	const struct catalog *catalog = cutting->catalog;
	const size_t count = MIN(size, HEAD);
	const uint8_t *bytes = probe_bytes(&cutting->probe, offset, count);
	struct sample sample = { .count = 1, .starts[1] = count };
	uint32_t line = 0;

	if (!bytes || !buffer_resize(&sample.chars, count))
		return 0;
	for (size_t i = 0; i < count; i++)
		sample.chars.data[i] = (uint8_t)(bytes[i] & ((1U << recipe.char_bits) - 1));

	const struct specimen specimen = { .chars = sample.chars.data,
					   .count = count,
					   .char_bits = recipe.char_bits,
					   .favourite = catalog->native };
	const struct code_guess guess =
		recipe.code ? code_try(recipe.code, &specimen) : code_best(&specimen);

	recipe.code = guess.code;
	if (recipe.format || (!guess.binary && !guess_stream(&recipe, &sample))) {
		line = guess_line_length(&recipe, &sample, size, catalog->usual_lrecl);
		line = line ? line
			    : guess_line_length(&recipe, &sample, customary, catalog->usual_lrecl);
	}
	buffer_free(&sample.chars);
	return line;
}

/* What the label says of a file, with the settings over it. */
static struct recipe stated_recipe(struct catalog *catalog, size_t file)
{
	const struct dataset *dataset = volume_dataset_of(catalog_volume(catalog), file);
	const struct given given = catalog->given(catalog->owner, file);
	struct recipe recipe = dataset ? dataset->recipe : (struct recipe){ 0 };

	recipe.char_bits = image_frame_bits(catalog->image);
	recipe.code = given.recipe.code ? given.recipe.code : recipe.code;
	recipe.format = given.recipe.format ? given.recipe.format : recipe.format;
	recipe.lrecl = given.recipe.lrecl ? given.recipe.lrecl : recipe.lrecl;
	recipe.prefix = given.prefix.given ? given.prefix.value : recipe.prefix;
	return recipe;
}

static void plan(struct cutting *cutting, size_t file, uint64_t offset, uint64_t size)
{
	enum { BLOCK_DESCRIPTOR = 4 };
	const struct image *image = cutting->catalog->image;
	struct recipe stated = stated_recipe(cutting->catalog, file);
	const size_t labelled_size = stated.blksize <= MAX_BLOCK ? stated.blksize : 0;

	cutting->file = file;
	cutting->recipe = (struct recipe){ .prefix = stated.prefix };
	cutting->block_size = cutting->given_size ? cutting->given_size
			      : labelled_size	  ? labelled_size
						  : DEFAULT_DUMP_BLOCK;
	if (volume_is_label_file(catalog_volume(cutting->catalog), file)) {
		cutting->block_size = entry_length(image, image->files[file].first);
		return;
	}
	/* A length that is given holds, unless a format is stated that has its own. */
	if ((stated.format || !cutting->given_size) &&
	    find_descriptors(cutting, stated.format, offset, size)) {
		if (cutting->recipe.format == &rdw_format && cutting->block_size > BLOCK_DESCRIPTOR)
			cutting->block_size -= BLOCK_DESCRIPTOR; /* as it was on the tape */
		return;
	}
	if (cutting->given_size || (stated.format && !stated.format->fixed) ||
	    (stated.ansi_padding && size % cutting->block_size == 0))
		return;

	const size_t line =
		stated.lrecl ? stated.lrecl : guess_lines(cutting, stated, offset, size);
	const size_t room = cutting->block_size - MIN(cutting->block_size, stated.prefix);

	if (line)
		cutting->block_size = stated.prefix + MAX(room / line, 1) * line;
}

static size_t block_length(void *context, size_t file, uint64_t offset, uint64_t left,
			   struct error *error)
{
	struct cutting *cutting = context;

	if (file != cutting->file)
		plan(cutting, file, offset, left);

	/* Where descriptors fail, the block is one that the format will find fault with. */
	const size_t described =
		cutting->recipe.format ? described_length(cutting, offset, left) : 0;

	if (cutting->probe.error.code) {
		*error = cutting->probe.error;
		return 0;
	}
	if (!pause_take(cutting->pause, error))
		return 0;
	return described ? described : MIN(left, cutting->block_size);
}

bool dump_cut(struct image *image, struct catalog *catalog, uint32_t block_size,
	      const struct pause *pause, struct error *error)
{
	struct cutting cutting = { .catalog = catalog,
				   .given_size = block_size,
				   .pause = pause,
				   .probe.source = &image->source,
				   .file = SIZE_MAX };

	cutting.deblocker.recipe = &cutting.recipe;

	const bool ok = !image->container->unframed ||
			image_recut(image, &(struct cutter){ block_length, &cutting }, error);

	buffer_free(&cutting.probe.window.bytes);
	buffer_free(&cutting.deblocker.scratch);
	return ok;
}

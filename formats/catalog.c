#include "formats/catalog.h"

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "formats/base/bounds.h"
#include "formats/base/words.h"
#include "formats/records/guess.h"

enum { FILE_SAMPLE = 64 * 1024, TEXT_SAMPLE = 12 * 1024, REEL_SAMPLE = 256 * 1024 };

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
	catalog->reel_code.code = NULL;
}

const struct volume *catalog_volume(struct catalog *catalog)
{
	if (!catalog->volume_known || catalog->volume_revision != catalog->image->revision) {
		volume_free(&catalog->volume);
		volume_read(&catalog->volume, catalog->image);
		catalog->volume_revision = catalog->image->revision;
		catalog->volume_known = true;
		catalog->reel_code.code = NULL;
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

static size_t common_divisor(size_t a, size_t b)
{
	while (b) {
		const size_t rest = a % b;

		a = b;
		b = rest;
	}
	return a;
}

static struct file_summary summarise(const struct image *image, size_t file, size_t prefix)
{
	struct file_summary summary = { .shortest = file_records(image, file) ? SIZE_MAX : 0 };

	for (size_t entry = image->files[file].first; entry < file_end(image, file); entry++) {
		const size_t length = MAX(entry_length(image, entry), prefix) - prefix;
		const unsigned flags = entry_flags(image, entry);

		summary.shortest = MIN(summary.shortest, length);
		summary.longest = MAX(summary.longest, length);
		summary.bad += (flags & (ENTRY_BAD | ENTRY_MIXED)) != 0;
		summary.even += (flags & ENTRY_EVEN) != 0;
		if (!(flags & ENTRY_BAD) && length != summary.divisor)
			summary.divisor = common_divisor(length, summary.divisor);
	}
	return summary;
}

struct file_summary catalog_summary(struct catalog *catalog, size_t file)
{
	struct catalog_file spare;
	struct catalog_file *facts = known(catalog, file, &spare);

	if (!facts->summarised)
		facts->summary = summarise(catalog->image, file, 0);
	facts->summarised = true;
	return facts->summary;
}

static void take_sample(struct sample *sample, const struct image *image, size_t first, size_t end,
			size_t budget)
{
	struct fetcher fetcher = { 0 };

	sample_take(sample, &fetcher, image, first, end, budget);
	fetcher_free(&fetcher);
}

static struct code_guess guess_reel_code(const struct catalog *catalog, bool mirrored)
{
	const unsigned bits = image_frame_bits(catalog->image);
	const struct recipe blocks = { .format = &u_format, .char_bits = bits };
	struct buffer chars = { 0 };
	struct sample sample;

	take_sample(&sample, catalog->image, 0, catalog->image->count, (size_t)4 * REEL_SAMPLE);
	sample_records(&chars, &blocks, &sample, REEL_SAMPLE);
	if (mirrored)
		bits_mirror(chars.data, chars.data, chars.size, bits);

	const struct code_guess guess = code_guess(chars.data, chars.size, bits, catalog->native);

	buffer_free(&chars);
	buffer_free(&sample.chars);
	return guess;
}

struct code_guess catalog_reel_code(struct catalog *catalog)
{
	catalog_volume(catalog);
	if (!catalog->reel_code.code)
		catalog->reel_code = guess_reel_code(catalog, false);
	return catalog->reel_code;
}

bool catalog_looks_mirrored(struct catalog *catalog)
{
	enum { SOME_TEXT = 60 };
	const struct code_guess as_read = catalog_reel_code(catalog);

	return as_read.binary && !catalog->volume.standard &&
	       guess_reel_code(catalog, true).score > 2 * as_read.score + SOME_TEXT;
}

static void decide_format(const struct recipe *given, const struct dataset *dataset,
			  const struct sample *sample, struct decision *decision)
{
	struct recipe *recipe = &decision->recipe;
	const struct record_format *described = guess_described_format(sample, recipe->char_bits);

	if (dataset && dataset->recipe.format) {
		struct recipe unprefixed = dataset->recipe;
		const struct recipe *label = &unprefixed;

		unprefixed.prefix = 0;

		const bool true_enough =
			label->format->fixed
				? label->lrecl > 0 && (format_fits(label, sample, 50) || !described)
				: format_fits(label, sample, 50);

		if (true_enough) {
			*recipe = *label;
			decision->format_by = BY_LABEL;
		} else if (sample->count > 0) {
			decision->note =
				"the blocks are not in the record format that the label gives";
		}
	}
	if (given->format || (given->lrecl && !recipe->format && !described)) {
		recipe->format = given->format ? given->format : &fb_format;
		recipe->control = given->control ? given->control : recipe->control;
		recipe->own_line_ends = false;
		decision->format_by = BY_SETTING;
	}
	if (given->lrecl && recipe->format && recipe->format->fixed) {
		recipe->lrecl = given->lrecl;
		decision->format_by = BY_SETTING;
	}
	if (!recipe->format)
		recipe->format = described;
}

static struct code_guess guess_file_code(struct catalog *catalog, const struct buffer *text,
					 unsigned bits)
{
	enum { PLENTY = 2000 };
	const struct code_guess own = code_guess(text->data, text->size, bits, catalog->native);

	if (!own.binary && own.score >= PLENTY && bits == 8)
		return own;

	/* Related codes differ in a few signs, which one file may lack. */
	const struct code_guess reel =
		code_try(catalog_reel_code(catalog).code, text->data, text->size, bits);

	if (bits == 8 && reel.binary && !own.binary)
		return own;
	if (own.binary ? own.score > 3 * reel.score + PLENTY / 10
		       : own.score > reel.score * 11 / 10 + 16)
		return own;
	return reel;
}

static void decide_code(struct catalog *catalog, const struct recipe *given,
			const struct code *labelled, const struct sample *sample,
			struct decision *decision)
{
	struct recipe *recipe = &decision->recipe;
	const struct record_format *format = recipe->format;
	const struct code *implied =
		format && format->own_code ? code_named(format->own_code) : NULL;
	const struct code *stated = given->code ? given->code : implied ? implied : labelled;
	struct recipe records = *recipe;
	struct buffer text = { 0 };
	struct code_guess guess = { .binary = true };

	if (!format || !format->describes_itself)
		records.format = &u_format;
	sample_records(&text, &records, sample, TEXT_SAMPLE);
	if (stated) {
		guess = code_try(stated, text.data, text.size, recipe->char_bits);
		decision->code_by = given->code ? BY_SETTING : labelled ? BY_LABEL : BY_GUESS;
	}
	if (!stated) {
		guess = guess_file_code(catalog, &text, recipe->char_bits);
	} else if (guess.binary && !given->code && !implied) {
		const struct code_guess other =
			code_guess(text.data, text.size, recipe->char_bits, NULL);

		if (!other.binary && other.score > 4 * guess.score + 20) {
			guess = other;
			decision->code_by = BY_GUESS;
			decision->note = "the data is not in the code of its labels";
		}
	}
	recipe->code = guess.code;
	decision->binary = guess.binary && text.size > 0 && !implied;
	buffer_free(&text);
}

/* For blocks with no descriptors: a stream, blocked lines, or a record to a block. */
static void decide_lines(struct catalog *catalog, size_t file, size_t prefix,
			 const struct sample *sample, struct decision *decision)
{
	struct recipe *recipe = &decision->recipe;
	const struct file_summary summary =
		prefix ? summarise(catalog->image, file, prefix) : catalog_summary(catalog, file);

	if (!recipe->format && guess_stream(recipe, sample))
		recipe->format = &stream_format;
	if (recipe->format == &stream_format)
		recipe->return_ends_line = guess_return_ends_line(recipe, sample);
	if (recipe->format && (!recipe->format->fixed || recipe->lrecl))
		return;
	if (recipe->format != &f_format && (recipe->format || !decision->binary))
		recipe->lrecl =
			guess_line_length(recipe, sample, summary.divisor, catalog->usual_lrecl);
	if (!recipe->lrecl && summary.shortest == summary.longest)
		recipe->lrecl = (uint32_t)summary.longest;
	if (!recipe->format)
		recipe->format = !recipe->lrecl			   ? &u_format
				 : recipe->lrecl < summary.longest ? &fb_format
								   : &f_format;
}

static struct decision decide(struct catalog *catalog, size_t file, const struct given given)
{
	const struct image *image = catalog->image;
	const struct volume *volume = catalog_volume(catalog);
	const struct dataset *dataset = volume_dataset_of(volume, file);
	const bool labels = volume_is_label_file(volume, file);
	struct decision decision = { .recipe.char_bits = image_frame_bits(image) };
	const uint32_t prefix = given.prefix.given ? given.prefix.value
				: dataset	   ? dataset->recipe.prefix
						   : 0;
	struct sample sample;

	take_sample(&sample, image, image->files[file].first, file_end(image, file), FILE_SAMPLE);
	sample_skip(&sample, prefix);
	if (labels && !given.recipe.format && !given.recipe.lrecl) {
		const struct record_format *described =
			guess_described_format(&sample, decision.recipe.char_bits);

		decision.recipe.format = described == &multics_format ? described : &u_format;
		decision.format_by = BY_LABEL;
	} else {
		decide_format(&given.recipe, dataset, &sample, &decision);
	}
	decision.recipe.packing = given.recipe.packing;
	decide_code(catalog, &given.recipe, labels || dataset ? volume->code : NULL, &sample,
		    &decision);
	decide_lines(catalog, file, prefix, &sample, &decision);
	decision.recipe.prefix = prefix;
	buffer_free(&sample.chars);
	return decision;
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
	       a->packing == b->packing && a->lrecl == b->lrecl &&
	       one->prefix.given == other->prefix.given && one->prefix.value == other->prefix.value;
}

struct decision catalog_decision(struct catalog *catalog, size_t file)
{
	const struct given given = given_for(catalog, file);
	struct catalog_file spare;
	struct catalog_file *facts = known(catalog, file, &spare);

	if (!facts->decided || !same_given(&facts->given, &given)) {
		const struct decision decision = decide(catalog, file, given);

		facts = known(catalog, file, &spare);
		facts->decision = decision;
		facts->given = given;
		facts->decided = true;
	}
	return facts->decision;
}

void catalog_remember(struct catalog *catalog, size_t file, const struct recipe *recipe)
{
	struct catalog_file spare;
	struct catalog_file *facts = known(catalog, file, &spare);

	facts->decision = (struct decision){ *recipe, BY_WRITER, BY_WRITER, .binary = false };
	facts->given = given_for(catalog, file);
	facts->decided = !facts->given.own;
}

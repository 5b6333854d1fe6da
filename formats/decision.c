#include "formats/decision.h"

#include <sys/param.h>

#include "formats/base/bounds.h"
#include "formats/layouts/fit.h"
#include "formats/records/guess.h"
#include "formats/summary.h"

enum { BLOCKS_DRAWN = 64 * KIB, TEXT_READ = 12 * KIB };

/* All that is known of the file. */
struct evidence {
	const struct surroundings *reel;
	const struct given *given;
	const struct dataset *dataset; /* or NULL */
	const struct code *label_code; /* if it holds labels, or lies between them */
	size_t first, end;	       /* its entries, without a header */
	struct file_summary summary;
	struct sample sample; /* without a prefix that is known */
	struct fetcher fetcher;
};

static const struct reel_habits *habits_of(const struct surroundings *reel)
{
	return habits_know(reel->habits, reel->image, reel->native);
}

/* DOS-11 and RSTS/E open each file with a short block that names it. Returns its length, or 0. */
static uint32_t find_header(const struct evidence *evidence)
{
	enum { HEADER = 14, BLOCK = 512 };
	const struct image *image = evidence->reel->image;
	const struct record_format *format = evidence->given->recipe.format;

	if (image->tracks != 9 || evidence->label_code || evidence->given->prefix.given ||
	    format == &u_format || evidence->first == evidence->end ||
	    entry_length(image, evidence->first) != HEADER)
		return 0;

	const struct file_summary rest =
		summarise_blocks(image, evidence->first + 1, evidence->end, 0);

	return rest.divisor == BLOCK && rest.longest == BLOCK ? HEADER : 0;
}

/* A flat dump has lost its blocks, and those that stand in for them say nothing. */
static bool is_flat(const struct evidence *evidence)
{
	return evidence->reel->image->container->unframed;
}

static const struct record_format *find_descriptors(const struct evidence *evidence, unsigned bits)
{
	enum { MOST_BLOCKS = 60 /* percent */ };
	const struct recipe bare = { .format = &rdw_format, .char_bits = bits };
	const struct record_format *described = guess_described_format(&evidence->sample, bits);

	if (!described && is_flat(evidence) && evidence->sample.count > 0 &&
	    format_fits(&bare, &evidence->sample, MOST_BLOCKS))
		return &rdw_format;
	return described;
}

/* A transfer may keep the descriptors of variable records and drop those of their blocks. */
static const struct record_format *as_dumped(const struct record_format *format,
					     const struct record_format *described)
{
	return described == &rdw_format && format->label_letter == 'V' ? described : format;
}

static void take_label(const struct evidence *evidence, const struct record_format *described,
		       struct decision *decision)
{
	enum { MOST_BLOCKS = 50 /* percent */ };
	struct recipe label = evidence->dataset->recipe;

	label.prefix = 0;
	label.format = as_dumped(label.format, described);

	const bool fits = format_fits(&label, &evidence->sample, MOST_BLOCKS);

	/* Fixed records with remainders are still fixed, unless the blocks say what they are. */
	if (label.format->fixed ? label.lrecl > 0 && (fits || !described) : fits) {
		decision->recipe = label;
		decision->format_by = BY_LABEL;
	} else if (evidence->sample.count > 0) {
		decision->note = "the blocks are not in the record format that the label gives";
	}
}

/* Leaves the format NULL if neither the user, nor a label, nor descriptors give it. */
static void decide_format(const struct evidence *evidence, struct decision *decision)
{
	const struct recipe *given = &evidence->given->recipe;
	struct recipe *recipe = &decision->recipe;
	const struct record_format *described = find_descriptors(evidence, recipe->char_bits);

	if (evidence->label_code && !evidence->dataset && !given->format && !given->lrecl) {
		recipe->format = described == &multics_format ? described : &u_format;
		decision->format_by = BY_LABEL;
	}
	if (evidence->dataset && evidence->dataset->recipe.format)
		take_label(evidence, described, decision);
	if (given->format || (given->lrecl && !recipe->format && !described)) {
		recipe->format = given->format ? as_dumped(given->format, described) : &fb_format;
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

/* The specimen points into `text`. */
static struct specimen take_specimen(struct buffer *text, const struct recipe *recipe,
				     const struct sample *sample, const struct code *favourite)
{
	struct recipe records = *recipe;

	if (!records.format || !records.format->describes_itself)
		records.format = &u_format;
	buffer_clear(text);
	sample_records(text, &records, sample, TEXT_READ);
	return (struct specimen){ .chars = text->data,
				  .count = text->size,
				  .char_bits = recipe->char_bits,
				  .packing = recipe->packing,
				  .favourite = favourite };
}

/* For ascii7 that the user has named, in blocks whose spare bits do not tell. */
static enum packing most_legible_packing(const struct evidence *evidence, struct recipe recipe)
{
	static const enum packing packings[] = { PACKING_CORE_DUMP, PACKING_ANSI_ASCII,
						 PACKING_BINARY };
	enum packing best = packings[0];
	struct buffer text = { 0 };
	uint64_t most = 0;

	for (size_t i = 0; i < COUNT(packings); i++) {
		recipe.packing = packings[i];

		const struct specimen specimen =
			take_specimen(&text, &recipe, &evidence->sample, NULL);
		const uint64_t score = code_try(evidence->given->recipe.code, &specimen).score;

		best = score > most ? packings[i] : best;
		most = MAX(most, score);
	}
	buffer_free(&text);
	return best;
}

static enum packing decide_packing(const struct evidence *evidence, const struct recipe *recipe)
{
	const struct recipe *given = &evidence->given->recipe;
	const struct sample *sample = &evidence->sample;

	if (recipe->char_bits != 8 || (recipe->format && recipe->format->own_code))
		return PACKING_AUTO;
	if (given->packing)
		return given->packing;

	const enum packing shown = guess_packing(sample);

	if (shown)
		return shown;
	if (given->code && given->code->bits == ASCII7_BITS)
		return most_legible_packing(evidence, *recipe);
	if (evidence->summary.divisor % PACKED_FRAMES ||
	    (evidence->label_code && !evidence->dataset))
		return PACKING_AUTO;

	const enum packing usual = habits_of(evidence->reel)->packing;

	return usual && packing_fits(usual, sample) ? usual : PACKING_AUTO;
}

/* A file has the code of its reel, unless it gives evidence for another. */
static struct code_guess guess_code(const struct surroundings *reel,
				    const struct specimen *specimen)
{
	enum {
		PLENTY = 2000,	    /* a page of text */
		TEXT_PERCENT = 110, /* related codes differ in a few signs, which a file may lack */
		TEXT_MARGIN = 16,   /* a short phrase */
		BINARY_PERCENT = 300, /* among programs, every code finds something by chance */
		BINARY_MARGIN = 200,
		WORD_TIMES = 4, /* a single word tells ASCII from EBCDIC */
	};
	const struct code_guess own = code_best(specimen);
	/* Wrong codes of more than six bits show themselves by their control characters. */
	const bool wide_text = !own.binary && own.code->bits > 6 && specimen->char_bits == 8;

	if ((wide_text && own.score >= PLENTY) ||
	    packing_is_padded(specimen->packing, specimen->char_bits))
		return own;

	const struct code_guess usual =
		code_try(habits_of(reel)->code_by_parity[specimen->even], specimen);

	if (wide_text && (usual.binary || own.score > WORD_TIMES * (usual.score + 1)))
		return own;
	if (!own.phrases)
		return usual;
	return own.score > (own.binary ? usual.score * BINARY_PERCENT / 100 + BINARY_MARGIN
				       : usual.score * TEXT_PERCENT / 100 + TEXT_MARGIN)
		       ? own
		       : usual;
}

/* A deck of control cards and object cards changes parity with each, and its code with it. */
static struct code_guess guess_code_by_parity(struct evidence *evidence, struct recipe *recipe)
{
	struct code_guess guesses[2];
	struct buffer text = { 0 };

	for (size_t even = 0; even < COUNT(guesses); even++) {
		struct sample sample;

		sample_take_parity(&sample, &evidence->fetcher, evidence->reel->image,
				   evidence->first, evidence->end, BLOCKS_DRAWN, even);

		struct specimen specimen =
			take_specimen(&text, recipe, &sample, evidence->reel->native);

		specimen.even = even;
		guesses[even] = guess_code(evidence->reel, &specimen);
		buffer_free(&sample.chars);
	}
	buffer_free(&text);
	if (guesses[true].code != guesses[false].code)
		recipe->even_code = guesses[true].code;
	return guesses[false];
}

/* Labels are often in one code and the data in another. */
static struct code_guess doubt_label(const struct specimen *specimen, struct code_guess labelled,
				     struct decision *decision)
{
	enum { TIMES_BETTER = 4, MARGIN = 20 /* a short phrase */ };
	const bool words = packing_is_padded(specimen->packing, specimen->char_bits);

	if (!labelled.binary && !words)
		return labelled;

	const struct code_guess other = code_best(specimen);

	if (!words && (other.binary || other.score <= TIMES_BETTER * labelled.score + MARGIN))
		return labelled;
	decision->code_by = BY_GUESS;
	if (!words)
		decision->note = "the data is not in the code of its labels";
	return other;
}

static void decide_code(struct evidence *evidence, struct decision *decision)
{
	struct recipe *recipe = &decision->recipe;
	const struct code *given = evidence->given->recipe.code;
	const char *implied = recipe->format ? recipe->format->own_code : NULL;
	const size_t even = evidence->summary.even;
	struct buffer text = { 0 };
	struct specimen specimen =
		take_specimen(&text, recipe, &evidence->sample, evidence->reel->native);
	struct code_guess guess;

	specimen.even = even > 0;
	decision->code_by = given ? BY_SETTING : evidence->label_code ? BY_LABEL : BY_GUESS;
	if (given || implied)
		guess = code_try(given ? given : code_named(implied), &specimen);
	else if (evidence->label_code)
		guess = doubt_label(&specimen, code_try(evidence->label_code, &specimen), decision);
	else if (even > 0 && even < evidence->end - evidence->first)
		guess = guess_code_by_parity(evidence, recipe);
	else
		guess = guess_code(evidence->reel, &specimen);
	recipe->code = guess.code;
	decision->binary = guess.binary && text.size > 0 && !implied;
	buffer_free(&text);
}

/* Looks for a prefix or padding. If the user gave a length, only for lines of that length. */
static void decide_spare(const struct evidence *evidence, struct recipe *recipe, bool length_known)
{
	struct recipe spared = *recipe;

	if (evidence->given->prefix.given || recipe->prefix || recipe->format == &f_format ||
	    (length_known && evidence->summary.divisor % recipe->lrecl == 0))
		return;
	spared.lrecl = length_known ? 0 : recipe->lrecl;
	if (guess_spare_characters(&spared, &evidence->sample, evidence->reel->usual_lrecl) &&
	    (!length_known || spared.lrecl == recipe->lrecl)) {
		*recipe = spared;
		recipe->prefix_guessed = true;
	}
}

/* For blocks with no descriptors: a stream, blocked lines, or a record to a block. */
static void decide_lines(const struct evidence *evidence, struct decision *decision)
{
	const struct file_summary *summary = &evidence->summary;
	const struct sample *sample = &evidence->sample;
	struct recipe *recipe = &decision->recipe;
	const bool length_known = recipe->lrecl > 0;

	if (!recipe->format && guess_stream(recipe, sample))
		recipe->format = &stream_format;
	if (recipe->format == &stream_format)
		recipe->return_ends_line = guess_return_ends_line(recipe, sample);
	if (recipe->format && (!recipe->format->fixed || decision->format_by == BY_LABEL))
		return;
	if (!length_known && recipe->format != &f_format)
		recipe->lrecl = decision->binary && !recipe->format
					? guess_binary_cards(recipe, sample, summary->divisor)
					: guess_line_length(recipe, sample, summary->divisor,
							    evidence->reel->usual_lrecl);
	if (!decision->binary)
		decide_spare(evidence, recipe, length_known);
	if (!recipe->lrecl && summary->shortest == summary->longest &&
	    (recipe->format || !is_flat(evidence)))
		recipe->lrecl = (uint32_t)summary->longest;
	if (!recipe->format)
		recipe->format = !recipe->lrecl			    ? &u_format
				 : recipe->lrecl < summary->longest ? &fb_format
								    : &f_format;
}

static void consult_layout(const struct evidence *evidence, struct decision *decision)
{
	const struct recipe *given = &evidence->given->recipe;

	decision->recipe.layout = given->layout;
	if (decision->code_by == BY_GUESS)
		layout_guess_code(&decision->recipe, &evidence->sample);
	if (decision->format_by == BY_GUESS ||
	    (given->format == &fb_format && !given->lrecl && !evidence->dataset))
		layout_guess_length(&decision->recipe, &evidence->sample,
				    evidence->summary.divisor);
}

struct decision decide_file(const struct surroundings *reel, size_t file, const struct given *given)
{
	const struct image *image = reel->image;
	const struct volume *volume = reel->volume;
	const struct dataset *dataset = volume_dataset_of(volume, file);
	struct evidence evidence = {
		.reel = reel,
		.given = given,
		.dataset = dataset,
		.label_code = dataset || volume_is_label_file(volume, file) ? volume->code : NULL,
		.first = image->files[file].first,
		.end = file_end(image, file),
	};
	const uint32_t header = find_header(&evidence);
	const uint32_t prefix = given->prefix.given ? given->prefix.value
				: dataset	    ? dataset->recipe.prefix
						    : 0;
	struct decision decision = { .recipe.char_bits = image_frame_bits(image) };

	evidence.first += header > 0;
	evidence.summary = summarise_blocks(image, evidence.first, evidence.end, prefix);
	sample_take(&evidence.sample, &evidence.fetcher, image, evidence.first, evidence.end,
		    BLOCKS_DRAWN);
	sample_skip(&evidence.sample, prefix);
	decide_format(&evidence, &decision);
	decision.recipe.packing = decide_packing(&evidence, &decision.recipe);
	decide_code(&evidence, &decision);
	decision.recipe.header = header;
	decision.recipe.prefix = prefix;
	decide_lines(&evidence, &decision);
	if (given->recipe.layout)
		consult_layout(&evidence, &decision);
	buffer_free(&evidence.sample.chars);
	fetcher_free(&evidence.fetcher);
	return decision;
}

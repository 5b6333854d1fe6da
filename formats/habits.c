#include "formats/habits.h"

#include "formats/base/bounds.h"
#include "formats/records/guess.h"

/* Blocks are drawn from all over the reel, and the start of each is read as text. */
enum { BLOCKS_DRAWN = MIB, TEXT_READ = 256 * KIB };

/* The specimen points into `chars`, which the caller frees. */
static struct specimen take_specimen(struct buffer *chars, const struct image *image, bool even)
{
	struct recipe blocks = { .format = &u_format, .char_bits = image_frame_bits(image) };
	struct fetcher fetcher = { 0 };
	struct sample sample;

	sample_take_parity(&sample, &fetcher, image, 0, image->count, BLOCKS_DRAWN, even);
	blocks.packing = blocks.char_bits == 8 ? guess_packing(&sample) : PACKING_AUTO;
	sample_records(chars, &blocks, &sample, TEXT_READ);
	buffer_free(&sample.chars);
	fetcher_free(&fetcher);
	return (struct specimen){ .chars = chars->data,
				  .count = chars->size,
				  .char_bits = blocks.char_bits,
				  .packing = blocks.packing,
				  .even = even };
}

static struct reel_habits find(const struct image *image, const struct code *native, bool mirrored)
{
	struct reel_habits habits = { .known = true };
	struct code_guess by_parity[2] = { 0 };

	for (int even = 0; even <= image->parity_stored; even++) {
		struct buffer chars = { 0 };
		struct specimen specimen = take_specimen(&chars, image, even);

		specimen.favourite = native;
		if (mirrored)
			bits_mirror(chars.data, chars.data, chars.size, specimen.char_bits);
		by_parity[even] = code_best(&specimen);
		if (!even || by_parity[even].score > habits.code.score) {
			habits.code = by_parity[even];
			habits.packing = specimen.packing;
		}
		buffer_free(&chars);
	}
	for (size_t even = 0; even < COUNT(by_parity); even++)
		habits.code_by_parity[even] =
			by_parity[even].phrases ? by_parity[even].code : habits.code.code;
	return habits;
}

const struct reel_habits *habits_know(struct reel_habits *habits, const struct image *image,
				      const struct code *native)
{
	if (!habits->known)
		*habits = find(image, native, false);
	return habits;
}

bool habits_look_mirrored(const struct image *image, const struct code *native, uint64_t score)
{
	enum { TIMES_BETTER = 2, A_LINE_MORE = 60 };

	return find(image, native, true).code.score > TIMES_BETTER * score + A_LINE_MORE;
}

bool habits_look_latin1(const struct image *image)
{
	struct buffer chars = { 0 };
	const struct specimen specimen = take_specimen(&chars, image, false);
	const bool latin1 = specimen.char_bits == 8 && code_looks_latin1(chars.data, chars.size);

	buffer_free(&chars);
	return latin1;
}

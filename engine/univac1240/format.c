#include "engine/univac1240/format.h"

#include <sys/param.h>

void u1240_select_density(struct unit *unit, bool high)
{
	/* 555.5 frames to the inch, at 112.5 inches a second, is a frame every 16 us. */
	const uint64_t pitch_nin = high ? 1800000 : pitch_for(LOW_DENSITY);

	unit->transport.recording = (struct recording){
		.density = high ? HIGH_DENSITY : LOW_DENSITY,
		.pitch_nin = pitch_nin,
		.gap_nin = GAP_NIN + CHECK_FRAMES * pitch_nin,
		.mark_nin = pitch_nin,
		.speed_tenths = 1125,
		.rewind_tenths = 2250,
	};
}

struct sense u1240_sense(const struct unit *unit, const struct format *format)
{
	return (struct sense){
		.parity = format->odd ? PARITY_ODD : PARITY_EVEN,
		.density = format->high ? HIGH_DENSITY : LOW_DENSITY,
		.skim = unit->machine->channel.discard,
	};
}

void u1240_recognise_mark(const struct machine *machine, struct passage *passage)
{
	if (passage->met != MET_BLOCK || passage->count != 1 || passage->chars[0] == 0 ||
	    machine->driving)
		return;
	passage->met = MET_MARK;
	passage->count = 0;
	passage->first_bad = NO_FRAME;
	/* A mark has even parity whatever the format, so only damage counts against it. */
	passage->lateral_error = passage->doubtful || passage->frames;
}

struct shape u1240_tape_shape(unsigned modulus)
{
	return (struct shape){ .char_bits = 6,
			       .slot_bits = 6,
			       .word_bits = (uint8_t)(6 * modulus) };
}

struct shape u1240_computer_shape(const struct machine *machine, unsigned modulus)
{
	return u1240_tape_shape(
		MIN(modulus, WIDEST_MODULUS - state_of(machine)->computer_shortfall));
}

/* The digit is recorded twice over, except that 0 has ones for its copy. */
static uint8_t octal_frame(unsigned digit)
{
	return (uint8_t)(digit ? digit << 3 | digit : 070);
}

struct run u1240_assemble(struct machine *machine, const struct format *format,
			  struct passage *passage)
{
	struct run run = { .chars = passage->chars,
			   .count = passage->count,
			   .shape = u1240_tape_shape(format->modulus) };
	struct buffer *assembled = &hardware_of(machine)->frames;

	if (!format->octal)
		return run;
	buffer_clear(assembled);
	buffer_fill(assembled, 0, (passage->count + 1) / 2);
	for (size_t i = 0; i < passage->count && !assembled->failed; i++) {
		const unsigned digit = passage->chars[i] & 7U;

		assembled->data[i / 2] |= (uint8_t)(i % 2 ? digit : digit << 3);
		if (passage->chars[i] != octal_frame(digit)) {
			passage->lateral_error = true;
			passage->first_bad = MIN(passage->first_bad, i);
		}
	}
	run.chars = assembled->data;
	run.count = assembled->size;
	return run;
}

struct run u1240_for_computer(struct machine *machine, struct run run, const unsigned *id)
{
	const size_t modulus = chars_per_word(run.shape);
	const struct shape shape = u1240_computer_shape(machine, (unsigned)modulus);
	const size_t lost = modulus - chars_per_word(shape);
	struct buffer *kept = &hardware_of(machine)->assembled;

	if (!lost && !id)
		return run;
	buffer_clear(kept);
	for (size_t at = 0; at < run.count; at += modulus) {
		const size_t held = MIN(modulus, run.count - at);

		if (held > lost &&
		    (!id || (held == modulus ? run.chars[at + held - 1] : 0U) == *id))
			buffer_append(kept, run.chars + at + lost, held - lost);
	}
	return (struct run){ .chars = kept->data, .count = kept->size, .shape = shape };
}

struct run u1240_disassemble(struct machine *machine, const struct format *format, struct run run)
{
	const size_t given = chars_per_word(run.shape);
	struct buffer *words = &hardware_of(machine)->assembled;
	struct buffer *frames = &hardware_of(machine)->frames;

	/* Table 3: a word narrower than the modulus is recorded with frames of zeros first. */
	if (given < format->modulus) {
		buffer_clear(words);
		for (size_t at = 0; at < run.count; at += given) {
			buffer_fill(words, 0, format->modulus - given);
			buffer_append(words, run.chars + at, given);
		}
		run.chars = words->data;
		run.count = words->failed ? 0 : words->size;
	}
	if (format->octal) {
		const size_t count = buffer_resize(frames, 2 * run.count) ? 2 * run.count : 0;

		for (size_t i = 0; i < count; i++)
			frames->data[i] =
				octal_frame(i % 2 ? run.chars[i / 2] & 7U : run.chars[i / 2] >> 3U);
		run.chars = frames->data;
		run.count = count;
	}
	return run;
}

unsigned u1240_modulus_fitting(size_t chars, unsigned widest)
{
	for (unsigned modulus = widest; modulus >= NARROWEST_MODULUS; modulus--)
		if (chars % modulus == 0)
			return modulus;
	return widest;
}

unsigned u1240_modulus_of_file(struct unit *unit, size_t file, unsigned widest)
{
	struct reel *reel = unit->transport.reel;

	if (reel->settings.modulus)
		return reel->settings.modulus;
	if (file >= reel->image->file_count)
		return widest;

	const size_t divisor = catalog_summary(&reel->catalog, file).divisor;

	return u1240_modulus_fitting(reel->settings.redundant_octal ? divisor / 2 : divisor,
				     widest);
}

struct format u1240_format_with(const struct unit *unit, size_t entry, unsigned modulus)
{
	const struct reel *reel = unit->transport.reel;
	const uint32_t density =
		entry == NO_ENTRY ? reel->settings.density : reel_density(reel, entry);

	return (struct format){
		.modulus = modulus,
		.octal = reel->settings.redundant_octal,
		.odd = reel->settings.redundant_octal || reel_parity(reel, entry) == PARITY_ODD,
		.high = density != LOW_DENSITY,
	};
}

struct format u1240_format_for(struct unit *unit, size_t entry)
{
	const size_t file =
		entry == NO_ENTRY ? NO_ENTRY : image_file_of(unit->transport.reel->image, entry);

	return u1240_format_with(
		unit, entry,
		u1240_modulus_of_file(
			unit, file, WIDEST_MODULUS - state_of(unit->machine)->computer_shortfall));
}

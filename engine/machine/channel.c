#include "engine/machine/channel.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <sys/param.h>

#include "engine/machine/machine.h"
#include "formats/base/bounds.h"
#include "formats/codes/text.h"

void channel_deliver(struct machine *machine, struct unit *unit, const struct run *run)
{
	struct channel *channel = &machine->channel;

	channel->input = *run;
	if (machine->driving)
		return;
	buffer_clear(&channel->kept);
	buffer_append(&channel->kept, run->chars, run->count);
	channel->input.chars = channel->kept.data;
	channel->input.count = channel->kept.size;
	channel->input_unit = unit && unit->transport.reel ? unit : NULL;
	if (channel->input_unit) {
		const struct transport *transport = &unit->transport;
		const size_t entry = transport->place.entry;

		channel->input_load = unit->load_count;
		channel->input_file =
			image_file_of(transport->reel->image,
				      entry - (entry > 0 && transport->last_motion == FORWARD));
	}
}

static bool parse_octal_line(struct buffer *words, const struct line *line, struct error *error)
{
	enum { MOST_DIGITS = 12 };

	for (size_t at = 0; at < line->size && line->text[at] != '#';) {
		uint64_t word = 0;
		size_t digits = 0;

		for (; at < line->size && line->text[at] >= '0' && line->text[at] <= '7';
		     at++, digits++)
			word = word << 3 | (uint64_t)(line->text[at] - '0');
		if (digits > MOST_DIGITS || (digits == 0 && !isblank((uint8_t)line->text[at++])))
			return FAIL(error, EINVAL,
				    "data.oct, line %" PRIu64
				    ": words are up to 12 octal digits, with spaces between",
				    line->number);
		if (digits)
			buffer_append(words, &word, sizeof(word));
	}
	return true;
}

static bool convert_octal(struct channel *channel, struct line_reader *reader, struct shape shape,
			  struct error *error)
{
	struct buffer words = { 0 };
	struct line line;
	bool ok = true;

	while (ok && lines_last(reader, &line))
		ok = parse_octal_line(&words, &line, error);
	words_split(&channel->converted, shape, (const void *)words.data,
		    words.size / sizeof(uint64_t));
	channel->converted.failed |= words.failed;
	buffer_free(&words);
	return ok;
}

static bool encode_lines(struct buffer *chars, struct line_reader *reader, const struct code *code,
			 size_t lrecl, struct error *error)
{
	struct line line;

	while (lines_last(reader, &line)) {
		if (line.number > 1 && !lrecl) {
			if (code->from_ascii['\n'] < 0)
				return FAIL(error, EINVAL,
					    "data.txt: code %s has no line end; write one line, or "
					    "set lrecl",
					    code->name);
			buffer_fill(chars, (uint8_t)code->from_ascii['\n'], 1);
		}

		const size_t start = chars->size;

		if (!text_encode(chars, code, line.text, line.size, false, error))
			return FAIL_IN(error, "data.txt, line %" PRIu64, line.number);
		if (lrecl && chars->size - start > lrecl)
			return FAIL(error, EINVAL,
				    "data.txt, line %" PRIu64 ": longer than lrecl=%zu",
				    line.number, lrecl);
		if (lrecl || chars->size == 0)
			buffer_fill(chars, (uint8_t)MAX(code->blank, 0),
				    MAX(lrecl, 1) - (chars->size - start));
	}
	return true;
}

static bool convert_text(struct machine *machine, struct line_reader *reader, struct unit *unit,
			 const struct run *run, struct error *error)
{
	struct reel *reel = unit ? unit->transport.reel : NULL;
	const struct shape shape = run->shape;
	const struct code *code =
		run->code ? run->code
		: reel	  ? reel_writing_code(reel)
			  : code_named(shape.char_bits == 6 ? machine->type->native_code : "ascii");
	/* Six-bit text fills its last word with blanks. */
	const size_t group = code->bits == 6 && shape.char_bits == 6 ? shape.word_bits / 6U : 1;
	struct buffer chars = { 0 };
	const bool ok =
		encode_lines(&chars, reader, code, reel ? reel->settings.recipe.lrecl : 0, error);

	if (!run->code && !machine->type->writes_any_length)
		buffer_fill(&chars, (uint8_t)MAX(code->blank, 0),
			    (group - chars.size % group) % group);
	if (!chars.failed)
		packed_encode(
			&machine->channel.converted,
			packed_for_writing(code, shape.char_bits,
					   reel ? reel->settings.recipe.packing : PACKING_AUTO),
			chars.data, chars.size);
	machine->channel.converted.failed |= chars.failed;
	buffer_free(&chars);
	return ok;
}

static bool convert_bytes(struct channel *channel, struct shape shape, struct error *error)
{
	for (size_t at = 0; at < channel->output.size; at++)
		if (channel->output.data[at] >> shape.char_bits)
			return FAIL(error, EINVAL,
				    "data.bin: byte %zu is 0x%02X, too wide for six bits", at + 1,
				    channel->output.data[at]);
	buffer_append(&channel->converted, channel->output.data, channel->output.size);
	return true;
}

bool channel_output(struct machine *machine, struct unit *unit, struct run *run,
		    struct error *error)
{
	struct channel *channel = &machine->channel;
	struct line_reader reader = { 0 };
	bool ok = true;

	if (machine->driving) {
		run->chars = channel->offered.chars;
		run->count = channel->offered.count;
		return true;
	}
	buffer_clear(&channel->converted);
	if (channel->output_form == FORM_BIN)
		ok = convert_bytes(channel, run->shape, error);
	else if (channel->output.size > 0)
		ok = lines_feed(&reader, channel->output.data, channel->output.size, error) &&
		     (channel->output_form == FORM_OCT
			      ? convert_octal(channel, &reader, run->shape, error)
			      : convert_text(machine, &reader, unit, run, error));
	lines_free(&reader);
	run->chars = channel->converted.data;
	run->count = channel->converted.size;
	return ok && (!channel->converted.failed || FAIL_MEMORY(error));
}

bool channel_output_words(struct machine *machine, struct unit *unit, struct run *run,
			  struct error *error)
{
	struct buffer *converted = &machine->channel.converted;
	const size_t word = run->shape.word_bits / run->shape.slot_bits;

	if (!channel_output(machine, unit, run, error))
		return false;
	if (machine->driving)
		return true;
	buffer_fill(converted, 0, (word - run->count % word) % word);
	run->chars = converted->data;
	run->count = converted->size;
	return !converted->failed || FAIL_MEMORY(error);
}

void channel_consume(struct machine *machine, const struct run *run, size_t count)
{
	struct channel *channel = &machine->channel;

	if (machine->driving) {
		channel->offered.chars += count;
		channel->offered.count -= count;
		return;
	}
	buffer_clear(&channel->output);
	channel->output_form = FORM_BIN;
	if (count < run->count)
		buffer_append(&channel->output, run->chars + count, run->count - count);
}

bool channel_put_output(struct channel *channel, enum form form, bool replace, const void *bytes,
			size_t size, struct error *error)
{
	if (replace || form != channel->output_form)
		buffer_clear(&channel->output);
	channel->output_form = form;
	if (channel->output.size + size > MAX_BLOCK)
		return FAIL(error, EFBIG, "the output is over the limit of 64 MiB");
	buffer_append(&channel->output, bytes, size);
	return !channel->output.failed || FAIL_MEMORY(error);
}

/* Input reads as the file that it came from would, as long as that reel is still there. */
static void choose_text(const struct machine *machine, struct presentation *presentation)
{
	const struct channel *channel = &machine->channel;
	const struct unit *unit = channel->input_unit;
	struct reel *reel =
		unit && unit->load_count == channel->input_load ? unit->transport.reel : NULL;
	struct recipe *recipe = &presentation->recipe;

	if (reel) {
		presentation->trim = !reel_file_settings(reel, channel->input_file).keep_blanks;
		if (channel->input_file < reel->image->file_count)
			*recipe = catalog_decision(&reel->catalog, channel->input_file).recipe;
	}
	if (channel->input.code)
		recipe_translate(recipe, channel->input.code);
	if (!recipe->code)
		recipe->code =
			code_named(recipe->char_bits == 6 ? machine->type->native_code : "ascii");
}

void channel_show_input(struct machine *machine, enum form form, struct buffer *out)
{
	const struct run *input = &machine->channel.input;
	struct presentation presentation = {
		.form = form,
		.recipe = { .format = &u_format, .char_bits = input->shape.char_bits },
		.shape = input->shape,
		.trim = true,
	};
	struct renderer renderer = { 0 };

	if (input->count == 0)
		return;
	if (form == FORM_TXT)
		choose_text(machine, &presentation);
	render_from(&renderer, &presentation, &(struct bookmark){ 0 });
	render_block(&renderer, &(struct block){ .chars = input->chars, .count = input->count });
	render_end(&renderer);
	buffer_append(out, renderer.out.data, renderer.out.size);
	out->failed |= render_failed(&renderer);
	renderer_free(&renderer);
}

void channel_free(struct channel *channel)
{
	buffer_free(&channel->kept);
	buffer_free(&channel->output);
	buffer_free(&channel->converted);
}

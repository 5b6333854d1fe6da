/* Making images, with no help from the code under test. */
#include <ctype.h>
#include <iconv.h>

#include "tests/support.h"

void save(const char *path, const void *bytes, size_t size)
{
	FILE *file = fopen(path, "w");

	ck_assert(file && (size == 0 || fwrite(bytes, 1, size, file) == size) && fclose(file) == 0);
}

static void put_digits(struct buffer *out, const char *digits, int base)
{
	for (; *(digits += strspn(digits, " ")); digits += 2)
		buffer_fill(out, (uint8_t)strtol((char[]){ digits[0], digits[1], 0 }, NULL, base),
			    1);
}

void save_hex(const char *path, const char *hex)
{
	struct buffer bytes = { 0 };

	put_digits(&bytes, hex, 16);
	save(path, bytes.data, bytes.size);
	buffer_free(&bytes);
}

const char *file_hex(const char *path)
{
	FILE *file = fopen(path, "r");
	struct buffer hex = { 0 };

	ck_assert(file);
	for (int byte = fgetc(file); byte != EOF; byte = fgetc(file))
		buffer_printf(&hex, "%02X", byte);
	fclose(file);

	const char *result = text("%s", buffer_text(&hex));

	buffer_free(&hex);
	return result;
}

static void put_characters(struct buffer *block, const char *object)
{
	const char *words = strchr(object, '\'') + 1;
	const char *colon = strrchr(words, ':');
	const size_t length = colon && isdigit(colon[1]) ? (size_t)(colon - words) : strlen(words);

	for (size_t i = 0; i < length; i++)
		buffer_fill(block, words[i] == '_' ? ' ' : (uint8_t)words[i], 1);
	if (words[length])
		buffer_fill(block, ' ', strtoul(words + length + 1, NULL, 10) - length);
	if (object[0] == 'e') {
		iconv_t converter = iconv_open("IBM037", "LATIN1");
		char *from = (char *)block->data;
		char *to = from;
		size_t left = block->size;
		size_t room_left = left;

		iconv(converter, &from, &left, &to, &room_left);
		iconv_close(converter);
	}
}

static void put_frames(struct buffer *block, const char *object)
{
	if (strchr(object, '\'')) {
		put_characters(block, object);
	} else if (object[0] == '#') {
		for (size_t i = 0, count = strtoul(object + 1, NULL, 10); i < count; i++)
			buffer_fill(block, (i + 1) % 64, 1);
	} else {
		put_digits(block, object + 1, object[0] == 'x' ? 16 : 8);
		for (size_t i = 0; i < block->size && strchr("pv", object[0]); i++)
			block->data[i] |= (__builtin_parity(block->data[i]) != (object[0] == 'p'))
					  << 6;
	}
}

void tape(const char *path, const char *objects)
{
	struct buffer image = { 0 };
	struct buffer block = { 0 };
	char *rest = NULL;

	for (char *object = strtok_r(text("%s", objects), " ", &rest); object;
	     object = strtok_r(NULL, " ", &rest)) {
		const bool flagged = object[0] == '!';

		buffer_clear(&block);
		if (object[0] == '*' || object[0] == '=') {
			put_digits(&image, object[0] == '*' ? "00000000" : object + 1, 16);
			continue;
		}
		put_frames(&block, object + flagged);

		const uint8_t word[] = { block.size & 255, block.size >> 8 & 255,
					 block.size >> 16 & 255, flagged << 7 };

		buffer_append(&image, word, sizeof(word));
		buffer_append(&image, block.data, block.size);
		buffer_fill(&image, 0, block.size & 1);
		buffer_append(&image, word, sizeof(word));
	}
	save(path, image.data, image.size);
	buffer_free(&image);
	buffer_free(&block);
}

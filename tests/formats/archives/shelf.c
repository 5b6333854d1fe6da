#include "tests/formats/archives/shelf.h"

#include <sys/param.h>
#include <unistd.h>
#include <zlib.h>

#include "formats/codes/text.h"
#include "formats/image/open.h"

#define SIMH_ERROR UINT32_C(0x80000000)

enum { MOST_FILES = 64, BACKWARD_PIECES = 7 };

struct buffer draft;
struct saveset_settings shelf_settings;
size_t shelf_joined = 1;

static struct buffer written, content;
static struct image *image;
static struct saveset *saveset;
static struct spool spool;
static const struct archive_format *imposed;

void draft_hex(const char *hex)
{
	for (; *hex; hex += *hex == ' ' ? 1 : 2)
		if (*hex != ' ')
			buffer_fill(&draft,
				    (uint8_t)strtoul((char[]){ hex[0], hex[1], 0 }, NULL, 16), 1);
}

void draft_text(const char *code, const char *string, size_t width)
{
	const size_t start = draft.size;
	struct error error;

	ck_assert_msg(text_encode(&draft, code_named(code), string, strlen(string), true, &error),
		      "%s", error.text);
	if (width) {
		buffer_fill(&draft, (uint8_t)code_named(code)->blank, width);
		draft.size = start + width;
	}
}

void draft_be(uint64_t value, size_t size)
{
	while (size-- > 0)
		buffer_fill(&draft, (uint8_t)(value >> 8 * size), 1);
}

void draft_le(uint64_t value, size_t size)
{
	for (size_t i = 0; i < size; i++)
		buffer_fill(&draft, (uint8_t)(value >> 8 * i), 1);
}

void draft_word(uint64_t word)
{
	draft_be(word >> 4, 4);
	draft_be(word & 017, 1);
}

void draft_pad(size_t size)
{
	buffer_fill(&draft, 0, (size - draft.size % size) % size);
}

static void write_block(const uint8_t *bytes, size_t size, uint32_t flags)
{
	uint8_t length[4];

	le32enc(length, (uint32_t)size | flags);
	buffer_append(&written, length, sizeof(length));
	buffer_append(&written, bytes, size);
	buffer_fill(&written, 0, size % 2);
	buffer_append(&written, length, sizeof(length));
}

void end_blocks(size_t size)
{
	for (size_t at = 0; at < draft.size; at += size)
		write_block(draft.data + at, MIN(size, draft.size - at), 0);
	buffer_clear(&draft);
}

void end_block(void)
{
	end_blocks(draft.size);
}

void end_bad_block(void)
{
	write_block(draft.data, draft.size, SIMH_ERROR);
	buffer_clear(&draft);
}

void end_file(void)
{
	end_block();
	buffer_fill(&written, 0, 4);
}

void save_tape(const char *path)
{
	end_file();
	unlink(path);
	save(path, written.data, written.size);
	buffer_clear(&written);
}

static void save_seed(const char *folder, const char *target)
{
	enum { SEVEN_TRACKS = 2, BAD_BLOCK = 0x8000, LONGEST_SEED = 32768 };
	struct fetcher fetcher = { 0 };
	struct error error;

	buffer_clear(&content);
	buffer_fill(&content, image->tracks == 7 ? SEVEN_TRACKS : 0, 1);
	for (size_t entry = 0; entry < image->count && content.size < LONGEST_SEED; entry++) {
		const size_t size = MIN(entry_length(image, entry), BAD_BLOCK - 1);
		uint8_t length[2];

		le16enc(length,
			(uint16_t)(size | (entry_flags(image, entry) & ENTRY_BAD ? BAD_BLOCK : 0)));
		buffer_append(&content, length, sizeof(length));
		buffer_append(&content, fetch_chars(&fetcher, image, entry, &error), size);
	}
	fetcher_free(&fetcher);

	const char *path =
		text("%s/%s/%08lx", folder, target, crc32_z(0, content.data, content.size));

	mkdir(text("%s/%s", folder, target), 0777);
	unlink(path);
	save(path, content.data, content.size);
}

const char *shelve_image(const char *path, unsigned tracks)
{
	const struct image_options options = { .container = container_named("simh"),
					       .tracks = tracks };
	struct track_part parts[MOST_FILES];
	struct saveset_site site = { .parts = parts };
	struct saveset_claim claim;
	struct error error;

	saveset_free(saveset);
	saveset = NULL;
	if (image)
		image_close(image);
	image = image_open(path, &options, &error);
	ck_assert_msg(image, "%s", error.text);
	for (; site.count < MIN(image->file_count, MOST_FILES); site.count++)
		parts[site.count] = (struct track_part){ image, site.count };
	site.joined = MIN(shelf_joined, site.count);
	ck_assert(saveset_recognise(&site, &shelf_settings, NULL, &claim, &error));
	if (imposed)
		claim = (struct saveset_claim){ imposed, LENS_FRAMES, 1 };
	if (!claim.format)
		return "none";

	const char *seeds = getenv("REELFS_SEEDS");

	if (seeds) {
		save_seed(seeds, "archive");
		save_seed(seeds, text("archive-%s", claim.format->name));
	}
	saveset = saveset_list(parts, &claim, &shelf_settings, &spool, NULL, &error);
	ck_assert_msg(saveset, "%s", error.text);
	return claim.format->name;
}

const char *shelve(unsigned tracks)
{
	save_tape("shelf.tap");
	return shelve_image("shelf.tap", tracks);
}

void shelve_as(const struct archive_format *format)
{
	imposed = format;
	shelve(9);
	imposed = NULL;
}

const struct saveset *shelved(void)
{
	ck_assert_msg(saveset, "no archive was recognised");
	return saveset;
}

const char *names(void)
{
	const struct tree *tree = &shelved()->tree;

	if (saveset->refusal)
		return text("refused: %s", saveset->refusal);
	buffer_clear(&content);
	for (uint32_t name = 1; name < tree->count; name++) {
		const struct member *member = saveset_member(saveset, name);
		const size_t start = content.size;

		tree_put_path(&content, tree, name);
		content.data[start] = ' ';
		if (member->type == MEMBER_LINK)
			buffer_printf(&content, "->%s", tree_text(tree, member->first));
		buffer_puts(&content, member->type == MEMBER_DIRECTORY ? "/"
				      : member->damaged		       ? "!"
								       : "");
	}
	return text("%s", buffer_text(&content) + (content.size > 0));
}

static uint32_t name_at(const char *path)
{
	char *rest = text("%s", path);
	uint32_t name = 0;

	ck_assert_msg(!shelved()->refusal, "refused: %s", saveset->refusal);
	for (const char *part; name != NO_NAME && (part = strsep(&rest, "/"));)
		name = *part ? tree_find(&saveset->tree, name, part) : name;
	ck_assert_msg(name != NO_NAME, "no %s among: %.900s", path, names());
	return name;
}

const struct member *member_at(const char *path)
{
	return saveset_member(shelved(), name_at(path));
}

const char *tape_name(const char *path)
{
	const uint32_t name = name_at(path);

	return tree_text(&saveset->tree, saveset->tree.names[name].original);
}

const char *date_text(const char *path)
{
	const time_t date = member_at(path)->date;
	char spelt[32] = "none";
	struct tm parts;

	if (date != NO_DATE)
		strftime(spelt, sizeof(spelt), "%F %T", gmtime_r(&date, &parts));
	return text("%s", spelt);
}

/* Leaves the bytes in `content`. */
static bool read_member(struct member *member, enum guise guise, bool tolerant)
{
	struct member_reader reader;
	struct buffer piece = { 0 };
	struct error error;

	ck_assert_msg(member_measure(saveset, member, guise, NULL, &error), "%s", error.text);
	buffer_clear(&content);
	reader_open(&reader, saveset, member, guise, (struct supply){ 0 });

	const bool whole = reader_read(&reader, 0, SIZE_MAX, tolerant, &content, &error);
	const size_t step = content.size / BACKWARD_PIECES + 1;

	ck_assert(whole ? content.size == member->sizes[guise] : error.code == EIO);
	for (size_t end = content.size, size = 0; end > 0; end -= size) {
		size = MIN(step, end);
		buffer_clear(&piece);
		ck_assert(reader_read(&reader, end - size, size, tolerant, &piece, &error) &&
			  piece.size == size &&
			  memcmp(piece.data, content.data + end - size, size) == 0);
	}
	buffer_free(&piece);
	reader_close(&reader);
	return whole;
}

const struct buffer *bytes_of(const char *path, enum guise guise)
{
	ck_assert(read_member(saveset_member(shelved(), name_at(path)), guise, true));
	return &content;
}

const char *ready(const char *path)
{
	const bool whole =
		read_member(saveset_member(shelved(), name_at(path)), GUISE_READY, false);

	return text("%s%s", buffer_text(&content), whole ? "" : "<EIO>");
}

static const char *in_hex(struct member *member)
{
	const bool whole = read_member(member, GUISE_ORIGINAL, false);
	char *hex = text("%*s%s", (int)(2 * content.size), "", whole ? "" : "<EIO>");

	for (size_t i = 0; i < 2 * content.size; i++)
		hex[i] = "0123456789abcdef"[content.data[i / 2] >> (i % 2 ? 0 : 4) & 15];
	return hex;
}

const char *original(const char *path)
{
	return in_hex(saveset_member(shelved(), name_at(path)));
}

const char *leftover(void)
{
	return shelved()->leftover == NO_MEMBER ? "" : in_hex(&saveset->members[saveset->leftover]);
}

const char *notes(void)
{
	buffer_clear(&content);
	for (size_t i = 0; i < shelved()->note_count; i++)
		buffer_printf(&content, "%zu: %s\n",
			      track_block_at(&saveset->track, saveset->notes[i].at) + 1,
			      (const char *)saveset->note_texts.data + saveset->notes[i].text);
	return text("%s", buffer_text(&content));
}

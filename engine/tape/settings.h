/* The settings of a reel: panel keys, mount options and configuration keys alike. */
#ifndef ENGINE_TAPE_SETTINGS_H
#define ENGINE_TAPE_SETTINGS_H

#include "formats/base/spelling.h"
#include "formats/containers/container.h"
#include "formats/records/format.h"

enum { SETTING_KEY_SIZE = 16 };

enum parity { PARITY_AUTO, PARITY_ODD, PARITY_EVEN };

/* Which of a control's own translators numbered files go through. */
enum mode {
	MODE_AUTO,
	MODE_BINARY,
	MODE_NINE,
	MODE_BCD,
	MODE_EBCDIC,
	MODE_ASCII,
	MODE_ASCII_EBCDIC
};

/* archive=: with neither, the format is recognised. */
struct archive_choice {
	const struct archive_format *format;
	bool none;
};

/* All zeros is the default: read-only, and everything found out from the tape. */
struct settings {
	bool ring;
	const struct container *container;
	unsigned tracks;
	enum parity parity;
	bool reversed;
	uint32_t density; /* bits per inch */
	uint32_t length_feet;
	struct recipe recipe; /* code, format, control, packing, layout, lrecl and blksize */
	struct optional prefix;
	enum carriage carriage;
	struct archive_choice archive;
	bool descriptors;
	bool keep_blanks;
	bool no_guard;
	bool carry_on; /* on_error=continue */
	enum mode mode;
	unsigned modulus;
	bool redundant_octal;
};

bool settings_has_key(const char *key);

/* Fails, and says which can, unless the key can be set for one file. */
bool settings_key_is_for_files(const char *key, struct error *error);

/* Puts back to their defaults the keys that describe data, for a file that holds labels. */
void settings_pass_over_labels(struct settings *settings);

/* A relative code table or layout is looked for in `folder`, or with NULL in the current one. */
bool settings_set(struct settings *settings, const char *key, const char *value, const char *folder,
		  struct error *error);

/* Makes one setting in `to` what it is in `from`. */
void settings_copy_key(struct settings *to, const struct settings *from, const char *key);

void settings_show(const struct settings *settings, struct buffer *out);
void settings_show_key(const struct settings *settings, const char *key, struct buffer *out);
void settings_offer_keys(struct spelling *spelling);

/* A line for each key, with its values. */
void settings_help(struct buffer *out);

/* Whether the image must be indexed anew to go from one to the other. */
bool settings_need_new_index(const struct settings *from, const struct settings *to);

#endif

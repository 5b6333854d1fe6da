#include <strings.h>

#include "formats/archives/format.h"

extern const struct archive_format vms_archive;
extern const struct archive_format tops10_archive;
extern const struct archive_format dumper_archive;
extern const struct archive_format its_archive;
extern const struct archive_format tar_archive;
extern const struct archive_format cpio_archive;
extern const struct archive_format dump_archive;
extern const struct archive_format tp_archive;
extern const struct archive_format dos11_archive;
extern const struct archive_format iebcopy_archive;
extern const struct archive_format xmit_archive;
extern const struct archive_format iebupdte_archive;
extern const struct archive_format iehmove_archive;
extern const struct archive_format vmfplc2_archive;
extern const struct archive_format cms_tape_archive;
extern const struct archive_format multics_backup_archive;
extern const struct archive_format cast_archive;

/* Of formats that bid the same, the earliest wins. */
static const struct archive_format *const formats[] = {
	&iebcopy_archive, &xmit_archive,     &iebupdte_archive,	      &iehmove_archive,
	&vmfplc2_archive, &cms_tape_archive, &multics_backup_archive, &cast_archive,
	&vms_archive,	  &tops10_archive,   &dumper_archive,	      &its_archive,
	&tar_archive,	  &cpio_archive,     &dump_archive,	      &tp_archive,
	&dos11_archive,
};

const struct archive_format *archive_format_at(size_t index)
{
	return index < COUNT(formats) ? formats[index] : NULL;
}

const struct archive_format *archive_format_named(const char *name)
{
	for (size_t i = 0; i < COUNT(formats); i++)
		if (strcasecmp(name, formats[i]->name) == 0)
			return formats[i];
	return NULL;
}

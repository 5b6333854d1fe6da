/* What the record attributes of a VMS file say about its length and its text. */
#ifndef FORMATS_ARCHIVES_DEC_RMS_H
#define FORMATS_ARCHIVES_DEC_RMS_H

#include "formats/archives/form.h"

enum { RMS_ATTRIBUTES_SIZE = 16, DISK_BLOCK = 512 };

/* In bytes, or UINT64_MAX if the file is as long as its blocks. */
uint64_t rms_length(const uint8_t *attributes);

struct member_form rms_form(const uint8_t *attributes, const struct code *code);

#endif

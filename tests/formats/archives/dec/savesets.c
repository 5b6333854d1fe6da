#include "tests/formats/archives/dec/savesets.h"

#include <zlib.h>

uint8_t vms_blocks[VMS_MOST_BLOCKS][VMS_BLOCK];
size_t vms_count, vms_group = 3;
static size_t used;

void vms_seal(uint8_t *block)
{
	unsigned crc = 0;

	le32enc(block + 36, 0);
	le16enc(block + 254, 0);
	for (size_t i = 0; i < 256; i++) {
		crc ^= block[i];
		for (unsigned bit = 0; bit < 8; bit++)
			crc = crc & 1 ? crc >> 1 ^ 0xA001 : crc >> 1;
	}
	le32enc(block + 36, (uint32_t)crc32(0, block, VMS_BLOCK));
	le16enc(block + 254, (uint16_t)crc);
}

static void add_header(unsigned application)
{
	uint8_t *block = vms_blocks[vms_count++];

	le16enc(block, 256);
	le16enc(block + 6, (uint16_t)application);
	le32enc(block + 8, (uint32_t)vms_count);
	le32enc(block + 40, VMS_BLOCK);
	vms_seal(block);
}

void vms_close_block(bool last)
{
	add_header(1);
	used = 0;
	if (vms_count % (vms_group + 1) != vms_group && !last)
		return;
	for (size_t i = vms_count - vms_count % (vms_group + 1); i < vms_count; i++)
		for (size_t at = 256; at < VMS_BLOCK; at++)
			vms_blocks[vms_count][at] ^= vms_blocks[i][at];
	add_header(2);
}

void vms_record(unsigned type, uint32_t address)
{
	if (256 + used + 16 + draft.size > VMS_BLOCK)
		vms_close_block(false);

	uint8_t *start = vms_blocks[vms_count] + 256 + used;

	le16enc(start, (uint16_t)draft.size);
	le16enc(start + 2, (uint16_t)type);
	le32enc(start + 8, address);
	memcpy(start + 16, draft.data, draft.size);
	used += 16 + draft.size;
	buffer_clear(&draft);
}

void vms_summary(void)
{
	memset(vms_blocks, 0, sizeof(vms_blocks));
	vms_count = used = 0;
	draft_hex("0101 0200 0e00");
	draft_le(vms_group, 2);
	vms_record(1, 0);
}

void vms_attributes(const char *name, unsigned type, unsigned control, unsigned size, size_t length)
{
	draft_hex("0101");
	draft_le(strlen(name), 2);
	draft_le(42, 2);
	draft_text("ascii", name, 0);
	draft_hex(strstr(name, ".DIR") ? "0400 3300 00200000" : "0400 3300 00000000");
	draft_hex("1000 3400");
	draft_le(type | control << 8 | size << 16, 8);
	draft_le((length / 512 + 1) << 16, 4);
	draft_le(length % 512, 4);
	/* Created, but never revised: noon on day 46125. */
	draft_hex("0800 3700 0000000000000000 0800 3600");
	draft_le((UINT64_C(46125) * 86400 + 43200) * 10000000, 8);
	vms_record(3, 0);
}

void vms_file(const char *name, unsigned type, unsigned control, unsigned size, const char *bytes,
	      size_t length)
{
	vms_attributes(name, type, control, size, length);
	for (size_t at = 0; at < length; at += 512) {
		buffer_append(&draft, bytes + at, length - at < 512 ? length - at : 512);
		buffer_fill(&draft, '?', 512 - draft.size);
		vms_record(4, (uint32_t)(at / 512 + 1));
	}
}

const char *vms_write(const char *fates)
{
	for (size_t i = 0; i < vms_count; i++) {
		const int fate = i < strlen(fates) ? fates[i] : '.';

		buffer_append(&draft, vms_blocks[i], fate == 's' ? 1000 : VMS_BLOCK);
		draft.data[900] ^= strchr("wfa", fate) != NULL;
		draft.data[9] ^= fate == 'h';
		if (fate == 'm')
			buffer_clear(&draft);
		if (fate == 'f' || fate == 'a')
			end_bad_block();
		buffer_append(&draft, vms_blocks[i], fate == 'a' ? VMS_BLOCK : 0);
		end_block();
	}
	return shelve(9);
}

const char *vms_finish(void)
{
	vms_close_block(true);
	return vms_write("");
}

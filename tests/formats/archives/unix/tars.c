#include "tests/formats/archives/unix/tars.h"

#include <inttypes.h>

void tar_header(const char *name, unsigned mode, uint64_t size, char type, const char *link)
{
	char header[512] = "";
	unsigned sum = 0;

	snprintf(header, 100, "%s", name);
	sprintf(header + 100, "%6o ", mode);
	sprintf(header + 108, "%6o ", 3);
	sprintf(header + 116, "%6o ", 3);
	sprintf(header + 124, "%11" PRIo64 " %11o %8s%c%s", size, 478526400, "", type, link);
	for (size_t i = 0; i < sizeof(header); i++)
		sum += (uint8_t)header[i];
	sprintf(header + 148, "%6o", sum);
	buffer_append(&draft, header, sizeof(header));
}

void tar_file(const char *name, const char *content)
{
	tar_header(name, 0644, strlen(content), 0, "");
	buffer_puts(&draft, content);
	draft_pad(512);
}

void tar_end(void)
{
	buffer_fill(&draft, 0, 1024);
}

void draft_swap(void)
{
	for (size_t at = 1; at < draft.size; at += 2)
		le16enc(draft.data + at - 1, be16dec(draft.data + at - 1));
}

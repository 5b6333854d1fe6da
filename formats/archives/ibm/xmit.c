/*
 * XMIT: data sets as TSO's TRANSMIT sends them, in the records of netdata.h.
 *
 * INMR01 opens the transmission and INMR06 closes it. INMR02 records describe each file, and then
 * come the files, each after an INMR03. A partitioned one is in the records of unload.h. After its
 * name, and in INMR02 a file number, a control record is all text units:
 *
 *     text unit   key (2) | count (2) | that many times: length (2) | value
 */
#include <string.h>

#include "formats/archives/ibm/netdata.h"
#include "formats/archives/ibm/unload.h"

enum text_unit {
	INMDSNAM = 0x0002,
	INMTERM = 0x0028, /* the file is a message */
	INMLRECL = 0x0042,
	INMRECFM = 0x0049,
	INMLCHG = 0x1021,
	INMFTIME = 0x1024,
};

/* TRANSMIT sends two at most: a message and a data set. */
enum { MOST_FILES = 16 };

enum { FILE_NUMBER = 4, DATE_DIGITS = 8, TIME_DIGITS = 14 };

struct description {
	struct buffer name;
	time_t date;
	uint32_t lrecl;
	uint8_t recfm;
	bool message;
};

struct transmission {
	struct listing *listing;
	struct netdata netdata;
	struct description unknown; /* with the time of sending */
	struct description files[MOST_FILES];
	size_t described, begun;
	bool damaged;

	struct description *file; /* the one in hand, or NULL */
	uint64_t file_at;
	bool partitioned;
	struct unload unload;
};

static unsigned bid(struct stream *stream)
{
	return ebcdic_begins(stream_peek(stream, NETDATA_HEAD, NETDATA_NAME), "INMR01")
		       ? BID_CONVINCING
		       : BID_NONE;
}

/* yyyymmddhhmmss, of which the time may be left out. */
static time_t time_of(const struct code *code, const uint8_t *digits, size_t size)
{
	const time_t date = date_of(decimal(code, digits, 4), decimal(code, digits + 4, 2),
				    decimal(code, digits + 6, 2));

	if (size < TIME_DIGITS)
		return date;
	return date_at(date, decimal(code, digits + 8, 2), decimal(code, digits + 10, 2),
		       decimal(code, digits + 12, 2));
}

static void take_value(const struct code *code, struct description *file, unsigned key,
		       const uint8_t *value, size_t size)
{
	if (key == INMDSNAM) {
		if (file->name.size > 0)
			buffer_puts(&file->name, ".");
		name_put(&file->name, code, value, size);
	} else if (key == INMLRECL) {
		for (size_t i = 0; i < size; i++)
			file->lrecl = file->lrecl << 8 | value[i];
	} else if (key == INMRECFM && size > 0) {
		file->recfm = value[0];
	} else if ((key == INMLCHG || key == INMFTIME) && size >= DATE_DIGITS) {
		file->date = time_of(code, value, size);
	}
}

static const uint8_t *peek(const struct transmission *xmit, uint64_t offset, size_t size)
{
	return splice_peek(&xmit->netdata.record, xmit->listing->stream, offset, size);
}

static void take_units(struct transmission *xmit, uint64_t offset, struct description *file)
{
	const size_t halfword = sizeof(uint16_t);

	for (const uint8_t *bytes = NULL; (bytes = peek(xmit, offset, 2 * halfword));) {
		const unsigned key = be16dec(bytes);

		file->message |= key == INMTERM;
		offset += 2 * halfword;
		for (unsigned count = be16dec(bytes + halfword); count > 0; count--) {
			bytes = peek(xmit, offset, halfword);

			const size_t size = bytes ? be16dec(bytes) : 0;

			bytes = peek(xmit, offset + halfword, size);
			if (!bytes)
				return;
			take_value(listing_code(xmit->listing, "ebcdic"), file, key, bytes, size);
			offset += halfword + size;
		}
	}
}

/* Only a file's first INMR02 describes it; the others are about the steps of its journey. */
static void describe_file(struct transmission *xmit)
{
	const uint8_t *number = peek(xmit, NETDATA_NAME, FILE_NUMBER);

	if (!number || be32dec(number) != xmit->described + 1 || xmit->described == MOST_FILES)
		return;

	struct description *file = &xmit->files[xmit->described++];

	file->date = xmit->unknown.date;
	take_units(xmit, NETDATA_NAME + FILE_NUMBER, file);
}

static bool is_fixed(const struct description *file)
{
	return recfm_is_fixed(file->recfm, file->lrecl);
}

static void list_sequential(struct transmission *xmit, struct description *file)
{
	const struct member_facts facts = {
		.path = file->message	      ? "message"
			: file->name.size > 0 ? buffer_text(&file->name)
					      : UNNAMED,
		.date = file->date,
		.at = xmit->file_at,
		.form = { .code = listing_code(xmit->listing, "ebcdic"),
			  .framing = is_fixed(file) ? &fixed_framing : &netdata_framing,
			  .lrecl = file->lrecl },
	};

	listing_file(xmit->listing, &facts);
}

static void end_file(struct transmission *xmit)
{
	if (xmit->partitioned)
		unload_finish(&xmit->unload);
	else if (xmit->file)
		list_sequential(xmit, xmit->file);
	xmit->partitioned = false;
	xmit->file = NULL;
}

/* Damage may have hidden an INMR03, after which only the last file is known by its place. */
static void begin_file(struct transmission *xmit)
{
	const size_t index = xmit->begun++;
	const bool known = xmit->damaged ? index + 1 == xmit->described : index < xmit->described;

	end_file(xmit);
	xmit->file = known ? &xmit->files[index] : &xmit->unknown;
	xmit->file_at = xmit->netdata.at;
}

static void take_data(struct transmission *xmit)
{
	const struct netdata *netdata = &xmit->netdata;
	struct listing *listing = xmit->listing;

	if (!xmit->file)
		begin_file(xmit);

	struct description *file = xmit->file;

	if (!xmit->partitioned && listing->data.size == 0 &&
	    unload_begins(peek(xmit, 0, UNLOAD_HEADER_SIZE))) {
		xmit->partitioned = true;
		xmit->unload = (struct unload){
			.pds = { .listing = listing,
				 .name = file->name.size > 0 ? buffer_text(&file->name) : NULL,
				 .date = file->date },
		};
	}
	if (xmit->partitioned)
		unload_record(&xmit->unload, &netdata->record, netdata->whole);
	else if (is_fixed(file))
		splice_copy(&listing->data, &netdata->record, 0, netdata->record.size);
	else
		splice_add(&listing->data, netdata->at, netdata->end - netdata->at);
}

static void take_gap(struct transmission *xmit)
{
	xmit->damaged = true;
	if (xmit->partitioned)
		unload_gap(&xmit->unload);
	else if (xmit->file)
		splice_lose(&xmit->listing->data, 1);
}

/* False after the last record. */
static bool take_control(struct transmission *xmit)
{
	const uint8_t *name = peek(xmit, 0, NETDATA_NAME);

	if (ebcdic_begins(name, "INMR06"))
		return false;
	if (ebcdic_begins(name, "INMR01"))
		take_units(xmit, NETDATA_NAME, &xmit->unknown);
	else if (ebcdic_begins(name, "INMR02"))
		describe_file(xmit);
	else if (ebcdic_begins(name, "INMR03"))
		begin_file(xmit);
	else if (!ebcdic_begins(name, "INMR0"))
		take_gap(xmit);
	return true;
}

static void keep_what_follows(struct listing *listing, uint64_t at)
{
	while (ebcdic_begins(stream_peek(listing->stream, at, 1), " "))
		at++;
	if (at < stream_size(listing->stream))
		listing_leftover(listing, at, stream_size(listing->stream) - at);
}

static void list(struct listing *listing)
{
	struct transmission xmit = { .listing = listing,
				     .netdata.listing = listing,
				     .unknown.date = NO_DATE };
	bool open = true;

	while (open && netdata_next(&xmit.netdata)) {
		if (xmit.netdata.control)
			open = take_control(&xmit);
		else if (xmit.netdata.end > xmit.netdata.at)
			take_data(&xmit);
		if (!xmit.netdata.whole)
			take_gap(&xmit);
	}
	if (open) {
		listing_note(listing, xmit.netdata.at,
			     "the transmission is cut off before its end");
		take_gap(&xmit);
	}
	end_file(&xmit);
	keep_what_follows(listing, xmit.netdata.next);
	for (size_t i = 0; i < xmit.described; i++)
		buffer_free(&xmit.files[i].name);
	buffer_free(&xmit.unknown.name);
	splice_free(&xmit.netdata.record);
}

const struct archive_format xmit_archive = { .name = "xmit", .bid = bid, .list = list };

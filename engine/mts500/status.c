#include "engine/mts500/status.h"

#include <errno.h>

#include "engine/machine/machine.h"

/* Highest priority first. */
static const struct major {
	unsigned status;
	const char *name;
	int code;
} majors[] = {
	{ NO_ANSWER, "power off or no answer", EIO },
	{ COMMAND_REJECT, "command reject", EINVAL },
	{ MPC_REJECT, "MPC command reject", EINVAL },
	{ END_OF_FILE, "end of file", ENODATA },
	{ DATA_ALERT, "device data alert", EIO },
	{ MPC_DATA_ALERT, "MPC device data alert", EIO },
	{ DEVICE_ATTENTION, "device attention", EIO },
	{ MPC_ATTENTION, "MPC device attention", EIO },
	{ DEVICE_BUSY, "device busy", EBUSY },
	{ READY, "ready", 0 },
};

/* A substatus matches in the bits of its mask. */
static const struct substatus {
	unsigned status, mask;
	const char *name;
	int code; /* when it is the whole status, and differs from the major status's */
} substatuses[] = {
	{ READY_ASCII_ALERT, 077, .name = "ASCII alert" },
	{ READY_PROTECTED, 011, .name = "write protected" },
	{ READY_AT_BOT, 072, .name = "at BOT" },
	{ READY_NINE_TRACK, 014, .name = "nine-track unit" },
	{ 020, 060, .name = "two-bit fill" },
	{ 040, 060, .name = "four-bit fill" },
	{ 060, 060, .name = "six-bit fill" },
	{ BUSY_REWINDING, 077, .name = "in rewind" },
	{ BUSY_ALTERNATE_CHANNEL, 077, .name = "alternate channel in control" },
	{ BUSY_LOADING, 077, .name = "loading" },
	{ BUSY_RESERVED, 077, .name = "reserved" },
	{ ATTENTION_PROTECTED, 063, .name = "write protected", .code = EROFS },
	{ ATTENTION_NO_SUCH_UNIT, 077, .name = "no such unit", .code = ENOMEDIUM },
	{ ATTENTION_STANDBY, 046, .name = "standby", .code = ENOMEDIUM },
	{ DEVICE_ATTENTION | 010, 052, .name = "unit check" },
	{ DEVICE_ATTENTION | 020, 063, .name = "blank tape on write" },
	{ ALERT_TIMING, 003, .name = "transfer timing" },
	{ ALERT_BLANK_TAPE, 003, .name = "blank tape on read", .code = ENODATA },
	{ ALERT_BIT_IN_ERASE, 003, .name = "bit detected during erase" },
	{ ALERT_TRANSMISSION, 004, .name = "transmission parity" },
	{ ALERT_LATERAL, 010, .name = "lateral parity" },
	{ ALERT_LONGITUDINAL, 020, .name = "longitudinal parity" },
	{ ALERT_END_OF_TAPE, 040, .name = "end of tape", .code = ENOSPC },
	{ MARK_SEVEN_TRACK, 077, .name = "seven-track mark" },
	{ MARK_NINE_TRACK, 077, .name = "nine-track mark" },
	{ MARK_DATA_ALERT, 077, .name = "data alert", .code = EIO },
	{ REJECT_DENSITY, 077, .name = "invalid density" },
	{ REJECT_OPERATION, 071, .name = "invalid operation code" },
	{ REJECT_DEVICE, 072, .name = "invalid device code" },
	{ REJECT_IDCW_PARITY, 074, .name = "invalid IDCW parity" },
	{ REJECT_AT_BOT, 077, .name = "positioned at BOT" },
	{ REJECT_READ_AFTER_WRITE, 077, .name = "forward read after write" },
	{ REJECT_NINE_TRACK, 077, .name = "nine-track error" },
	{ MPC_CONFIGURATION, 077, .name = "configuration switch error" },
	{ MPC_MULTIPLE_DEVICES, 077, .name = "multiple devices" },
	{ MPC_ILLEGAL_NUMBER, 077, .name = "illegal device number" },
	{ MPC_INCOMPATIBLE_MODE, 077, .name = "incompatible mode" },
	{ MPC_TCA_MALFUNCTION, 074, .name = "TCA malfunction" },
	{ MPC_MTH_MALFUNCTION, 077, .name = "MTH malfunction" },
	{ MPC_MULTIPLE_BOT, 077, .name = "multiple BOT" },
	{ MPC_TRANSMISSION, 077, .name = "transmission parity" },
	{ MPC_INCONSISTENT, 077, .name = "inconsistent command" },
	{ MPC_SUM_CHECK, 077, .name = "sum check error" },
	{ MPC_LOCKED_OUT, 077, .name = "byte locked out", .code = EBUSY },
	{ MPC_PE_BURST, 077, .name = "PE burst write error" },
	{ MPC_PREAMBLE, 077, .name = "preamble error" },
	{ MPC_DIAGNOSTIC, 077, .name = "T&D error" },
	{ MPC_MULTITRACK, 077, .name = "multitrack error" },
	{ MPC_SKEW, 077, .name = "skew error" },
	{ MPC_POSTAMBLE, 077, .name = "postamble error" },
	{ MPC_CCC, 077, .name = "NRZI CCC error" },
	{ MPC_CODE_ALERT, 077, .name = "code alert" },
	{ MPC_ILLEGAL_PROCEDURE, 077, .name = "illegal procedure" },
	{ MPC_ILLEGAL_CHANNEL, 077, .name = "illegal logical channel" },
	{ MPC_SUSPENDED, 077, .name = "suspended by another channel", .code = EBUSY },
	{ MPC_NO_CONTINUE, 077, .name = "continue bit not set" },
};

static const struct major *major_of(unsigned status)
{
	const struct major *major = majors;

	while (major->status != major_status(status) && major->status != READY)
		major++;
	return major;
}

unsigned mts_rank(unsigned one, unsigned other)
{
	if (major_status(one) != major_status(other))
		return major_of(one) < major_of(other) ? one : other;
	if (major_status(one) == DATA_ALERT || major_status(one) == READY)
		return one | other;
	return one < other ? one : other;
}

int mts_errno(unsigned status)
{
	/* Nearly every instruction ends so, and need not search the table. */
	if (major_status(status) == READY)
		return 0;
	for (size_t i = 0; i < COUNT(substatuses); i++)
		if (substatuses[i].status == status && substatuses[i].code)
			return substatuses[i].code;
	return major_of(status)->code;
}

void mts_explain(uint64_t word, uint64_t status_word, struct buffer *out)
{
	const unsigned status = status_word >> STATUS_SHIFT & (MAJOR_STATUS | SUBSTATUS);
	const size_t start = out->size;

	(void)word;
	explain_add(out, start, major_of(status)->name);

	const size_t after_major = out->size;

	for (size_t i = 0; i < COUNT(substatuses); i++)
		if ((status & (MAJOR_STATUS | substatuses[i].mask)) == substatuses[i].status)
			explain_add(out, start, substatuses[i].name);
	if (major_status(status) == END_OF_FILE && out->size == after_major)
		explain_add(out, start, "single-character record");
}

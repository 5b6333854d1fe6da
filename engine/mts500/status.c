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
	{ READY_ASCII_ALERT, 077, "ASCII alert", 0 },
	{ READY_PROTECTED, 011, "write protected", 0 },
	{ READY_AT_BOT, 072, "at BOT", 0 },
	{ READY_NINE_TRACK, 014, "nine-track unit", 0 },
	{ 020, 060, "two-bit fill", 0 },
	{ 040, 060, "four-bit fill", 0 },
	{ 060, 060, "six-bit fill", 0 },
	{ BUSY_REWINDING, 077, "in rewind", 0 },
	{ BUSY_ALTERNATE_CHANNEL, 077, "alternate channel in control", 0 },
	{ BUSY_LOADING, 077, "loading", 0 },
	{ BUSY_RESERVED, 077, "reserved", 0 },
	{ ATTENTION_PROTECTED, 063, "write protected", EROFS },
	{ ATTENTION_NO_SUCH_UNIT, 077, "no such unit", ENOMEDIUM },
	{ ATTENTION_STANDBY, 046, "standby", ENOMEDIUM },
	{ DEVICE_ATTENTION | 010, 052, "unit check", 0 },
	{ DEVICE_ATTENTION | 020, 063, "blank tape on write", 0 },
	{ ALERT_TIMING, 003, "transfer timing", 0 },
	{ ALERT_BLANK_TAPE, 003, "blank tape on read", ENODATA },
	{ ALERT_BIT_IN_ERASE, 003, "bit detected during erase", 0 },
	{ ALERT_TRANSMISSION, 004, "transmission parity", 0 },
	{ ALERT_LATERAL, 010, "lateral parity", 0 },
	{ ALERT_LONGITUDINAL, 020, "longitudinal parity", 0 },
	{ ALERT_END_OF_TAPE, 040, "end of tape", ENOSPC },
	{ MARK_SEVEN_TRACK, 077, "seven-track mark", 0 },
	{ MARK_NINE_TRACK, 077, "nine-track mark", 0 },
	{ MARK_DATA_ALERT, 077, "data alert", EIO },
	{ REJECT_DENSITY, 077, "invalid density", 0 },
	{ REJECT_OPERATION, 071, "invalid operation code", 0 },
	{ REJECT_DEVICE, 072, "invalid device code", 0 },
	{ REJECT_IDCW_PARITY, 074, "invalid IDCW parity", 0 },
	{ REJECT_AT_BOT, 077, "positioned at BOT", 0 },
	{ REJECT_READ_AFTER_WRITE, 077, "forward read after write", 0 },
	{ REJECT_NINE_TRACK, 077, "nine-track error", 0 },
	{ MPC_CONFIGURATION, 077, "configuration switch error", 0 },
	{ MPC_MULTIPLE_DEVICES, 077, "multiple devices", 0 },
	{ MPC_ILLEGAL_NUMBER, 077, "illegal device number", 0 },
	{ MPC_INCOMPATIBLE_MODE, 077, "incompatible mode", 0 },
	{ MPC_TCA_MALFUNCTION, 074, "TCA malfunction", 0 },
	{ MPC_MTH_MALFUNCTION, 077, "MTH malfunction", 0 },
	{ MPC_MULTIPLE_BOT, 077, "multiple BOT", 0 },
	{ MPC_TRANSMISSION, 077, "transmission parity", 0 },
	{ MPC_INCONSISTENT, 077, "inconsistent command", 0 },
	{ MPC_SUM_CHECK, 077, "sum check error", 0 },
	{ MPC_LOCKED_OUT, 077, "byte locked out", EBUSY },
	{ MPC_PE_BURST, 077, "PE burst write error", 0 },
	{ MPC_PREAMBLE, 077, "preamble error", 0 },
	{ MPC_DIAGNOSTIC, 077, "T&D error", 0 },
	{ MPC_MULTITRACK, 077, "multitrack error", 0 },
	{ MPC_SKEW, 077, "skew error", 0 },
	{ MPC_POSTAMBLE, 077, "postamble error", 0 },
	{ MPC_CCC, 077, "NRZI CCC error", 0 },
	{ MPC_CODE_ALERT, 077, "code alert", 0 },
	{ MPC_ILLEGAL_PROCEDURE, 077, "illegal procedure", 0 },
	{ MPC_ILLEGAL_CHANNEL, 077, "illegal logical channel", 0 },
	{ MPC_SUSPENDED, 077, "suspended by another channel", EBUSY },
	{ MPC_NO_CONTINUE, 077, "continue bit not set", 0 },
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

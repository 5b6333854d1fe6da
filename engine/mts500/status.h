/*
 * Terminate status, first word. Honeywell numbers bits from the left.
 *
 *    0   1   2    5 6       11  13       16         30     35
 *  | 1 |off| major | substatus | marker | initiate | residue |
 *
 * Here a status is the major status and the substatus together: four octal digits.
 */
#ifndef ENGINE_MTS500_STATUS_H
#define ENGINE_MTS500_STATUS_H

#include "formats/base/buffer.h"

enum mts_status {
	READY = 00000,
	READY_PROTECTED = 00001,
	READY_AT_BOT = 00002,
	READY_NINE_TRACK = 00004,
	READY_ASCII_ALERT = 00014,

	DEVICE_BUSY = 00100,
	BUSY_REWINDING = 00101,
	BUSY_ALTERNATE_CHANNEL = 00102,
	BUSY_LOADING = 00104,
	BUSY_RESERVED = 00140,

	DEVICE_ATTENTION = 00200,
	ATTENTION_PROTECTED = 00201,
	ATTENTION_NO_SUCH_UNIT = 00202,
	ATTENTION_STANDBY = 00204,
	ATTENTION_UNIT_CHECK = 00214,
	ATTENTION_BLANK_ON_WRITE = 00224,

	DATA_ALERT = 00300,
	ALERT_TIMING = 00301,
	ALERT_BLANK_TAPE = 00302,
	ALERT_BIT_IN_ERASE = 00303,
	ALERT_TRANSMISSION = 00304,
	ALERT_LATERAL = 00310,
	ALERT_LONGITUDINAL = 00320,
	ALERT_END_OF_TAPE = 00340,

	END_OF_FILE = 00400,
	MARK_SEVEN_TRACK = 00417,
	MARK_NINE_TRACK = 00423,
	MARK_DATA_ALERT = 00477,

	COMMAND_REJECT = 00500,
	REJECT_DENSITY = 00500,
	REJECT_OPERATION = 00501,
	REJECT_DEVICE = 00502,
	REJECT_IDCW_PARITY = 00504,
	REJECT_AT_BOT = 00510,
	REJECT_READ_AFTER_WRITE = 00520,
	REJECT_NINE_TRACK = 00540,

	MPC_ATTENTION = 01200,
	MPC_CONFIGURATION = 01201,
	MPC_MULTIPLE_DEVICES = 01202,
	MPC_ILLEGAL_NUMBER = 01203,
	MPC_INCOMPATIBLE_MODE = 01210,
	MPC_TCA_MALFUNCTION = 01214,
	MPC_MTH_MALFUNCTION = 01220,
	MPC_MULTIPLE_BOT = 01221,

	MPC_DATA_ALERT = 01300,
	MPC_TRANSMISSION = 01301,
	MPC_INCONSISTENT = 01302,
	MPC_SUM_CHECK = 01303,
	MPC_LOCKED_OUT = 01304,
	MPC_PE_BURST = 01310,
	MPC_PREAMBLE = 01311,
	MPC_DIAGNOSTIC = 01312,
	MPC_MULTITRACK = 01320,
	MPC_SKEW = 01321,
	MPC_POSTAMBLE = 01322,
	MPC_CCC = 01323,
	MPC_CODE_ALERT = 01324,

	MPC_REJECT = 01500,
	MPC_ILLEGAL_PROCEDURE = 01501,
	MPC_ILLEGAL_CHANNEL = 01502,
	MPC_SUSPENDED = 01503,
	MPC_NO_CONTINUE = 01504,

	NO_ANSWER = 02000, /* the channel's own bit, for a control that is off or absent */
};

enum { SUBSTATUS = 077, MAJOR_STATUS = 03700, STATUS_SHIFT = 24 };

static inline unsigned major_status(unsigned status)
{
	return status & MAJOR_STATUS;
}

/* The one of two conditions that Table 2-6 reports. Device data alerts add up. */
unsigned mts_rank(unsigned one, unsigned other);

/* The same, and quick when nothing is wrong. */
static inline unsigned mts_prevailing(unsigned one, unsigned other)
{
	return (one | other) == READY ? READY : mts_rank(one, other);
}

int mts_errno(unsigned status);
void mts_explain(uint64_t word, uint64_t status_word, struct buffer *out);

#endif

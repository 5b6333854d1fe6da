/*
 * Function words. Bit 16 in either is master clear.
 *
 *                 17  16  15        11  10    9    8      7     6     5        3 2         0
 *  instruction  |  0 | 0 | operation  | modulus | octal | odd | high |        ID code       |
 *  address      |  1 | 0 |                 not used                  | cabinet  | transport |
 *
 * The status word is fifteen bits, repeated in the fifteen above them.
 */
#ifndef ENGINE_UNIVAC1240_INTERNAL_H
#define ENGINE_UNIVAC1240_INTERNAL_H

#include "engine/machine/machine.h"

enum { ADDRESS_WORD = 1 << 17, MASTER_CLEAR = 1 << 16 };

enum {
	LOAD_POINT = 1 << 0,
	LOW_TAPE = 1 << 1,
	END_OF_TAPE = 1 << 2,
	NO_WRITE_ENABLE = 1 << 3,
	TAPE_MARK = 1 << 4,
	MOVED_BACKWARD = 1 << 5,
	LONGITUDINAL_ERROR = 1 << 6,
	LATERAL_ERROR = 1 << 7,
	FRAME_COUNT_ERROR = 1 << 8,
	INPUT_TIMING_ERROR = 1 << 9,
	OUTPUT_TIMING_ERROR = 1 << 10,
	IMPROPER_CONDITION = 1 << 14,

	PARITY_ERRORS = LONGITUDINAL_ERROR | LATERAL_ERROR,
	DATA_ERRORS = PARITY_ERRORS | FRAME_COUNT_ERROR | INPUT_TIMING_ERROR | OUTPUT_TIMING_ERROR,
};

enum operation_code {
	OP_READ = 000,
	OP_READ_IGNORING = 002,
	OP_SPACE_FILE = 003,
	OP_WRITE = 010,
	OP_WRITE_MARK = 014,
	OP_BACKSPACE = 020,
	OP_BACKSPACE_FILE = 023,
	OP_REWIND = 030,
};

/* The flags of a repertoire row. */
enum {
	REVERSE = 1 << 0,
	WRITES = 1 << 1,
	REWINDS = 1 << 2,
	IGNORES_ERRORS = 1 << 3,
	SELECTIVE = 1 << 4,
	IDENTICAL = 1 << 5,   /* a Type II search */
	WITHIN_FILE = 1 << 6, /* a search that a tape mark ends */
	EXTENDED_GAP = 1 << 7,
	THEN_READS = 1 << 8,
	CLEARS_WRITE_ENABLE = 1 << 9,
};

enum { CABINETS = 4, TRANSPORTS = 4, UNITS = CABINETS * TRANSPORTS, TAPE_MARK_CODE = 017 };
enum { LOW_DENSITY = 200, HIGH_DENSITY = 556, WIDEST_MODULUS = 6 };

#define START_NS	   MILLISECONDS(2)
#define INTERRUPT_DELAY_NS MICROSECONDS(222)

struct format {
	unsigned modulus;
	bool octal, odd, high;
	unsigned id;
};

struct operation {
	struct ticket ticket;
	const struct function *function;
	struct format format;
	struct unit *unit;
	struct unit *twins[CABINETS]; /* further transports that write the same */
	unsigned status;
	int code; /* the errno, if it is not the one for a data error */
	uint64_t key;
	void (*next_step)(struct machine *machine, const struct function *function);
};

/* Switches hold 0 while they stand at their own number. */
struct state_1240 {
	uint8_t cabinet_switches[CABINETS];
	uint8_t transport_switches[UNITS];
	bool write_disabled[UNITS];
	bool manual[UNITS];
	unsigned computer_shortfall; /* characters by which the computer's word is short of six */
	const struct unit *printing;

	unsigned address;
	bool acknowledge_by_hand;
	bool interrupt_pending;
	struct operation operation;
};

struct hardware_1240 {
	struct buffer assembled, frames;
	struct buffer listing;
	const char *printer_stop;
};

static inline struct state_1240 *state_of(const struct machine *machine)
{
	return machine->state;
}

static inline struct hardware_1240 *hardware_of(const struct machine *machine)
{
	return machine->hardware;
}

static inline unsigned frames_per_word(const struct format *format)
{
	return format->modulus * (format->octal ? 2U : 1U);
}

typedef void step(struct machine *machine, const struct function *function);

/* univac1240.c */
uint64_t u1240_address_word(const struct unit *unit);
uint64_t u1240_instruction(unsigned operation, struct format format);

/* control.c */
void u1240_issue(struct machine *machine, uint64_t word);
void u1240_clear(struct machine *machine);
void u1240_continue(struct machine *machine, uint64_t delay_ns, step *next);
void u1240_complete(struct machine *machine, uint64_t delay_ns);
struct unit *u1240_selected(struct machine *machine, struct unit *twins[CABINETS]);
void u1240_explain(uint64_t word, uint64_t status, struct buffer *out);

/* operations.c */
step u1240_read, u1240_space_file, u1240_search, u1240_write, u1240_write_mark, u1240_backspace,
	u1240_rewind;

/* format.c */
void u1240_select_density(struct unit *unit, bool high);
struct sense u1240_sense(const struct unit *unit, const struct format *format);

/* The characters of a word that reach the computer. */
struct shape u1240_computer_shape(const struct machine *machine, unsigned modulus);

/* Makes characters of the frames, `modulus` to a word. A bad octal frame is a parity error. */
struct run u1240_assemble(struct machine *machine, const struct format *format,
			  struct passage *passage);

/* Keeps what the computer receives: the low part of each word, and of those with `id` only. */
struct run u1240_for_computer(struct machine *machine, struct run run, const unsigned *id);

/* The frames for the computer's words. */
struct run u1240_disassemble(struct machine *machine, const struct format *format, struct run run);

/* operator.c and printer.c */
extern const struct panel_switch u1240_switches[];
extern const struct report u1240_reports[];
bool u1240_set_printer(struct unit *unit, unsigned on, struct error *error);
bool u1240_print(struct unit *unit, unsigned value, struct error *error);

/* driver.c */
extern const struct driver u1240_driver;

/* The format in which the record at an entry is best read, or with NO_ENTRY, written. */
struct format u1240_format_for(struct unit *unit, size_t entry);
unsigned u1240_modulus_fitting(size_t chars, unsigned widest);

#endif

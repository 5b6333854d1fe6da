/* Simulated time, and the events that a machine has coming. */
#ifndef ENGINE_MACHINE_CLOCK_H
#define ENGINE_MACHINE_CLOCK_H

#include <stdbool.h>
#include <stdint.h>

#define MICROSECONDS(us) ((us)*UINT64_C(1000))
#define MILLISECONDS(ms) ((ms)*UINT64_C(1000000))
#define SECONDS(s)	 ((s)*UINT64_C(1000000000))

#define CLOCK_MODES "auto|manual|real"
enum clock_mode { CLOCK_AUTO, CLOCK_MANUAL, CLOCK_REAL };

/* The first timers are a control's to use as it likes; each unit has one for its rewinds. */
enum { CONTROL_TIMERS = 2, MAX_UNITS = 20, TIMERS = CONTROL_TIMERS + MAX_UNITS };

struct machine;

struct event {
	void (*happen)(struct machine *machine, unsigned timer);

	/*
	 * Optional: whether the event is a deadline that the program has yet to meet. Only `wait`
	 * runs into those. Otherwise the program is taken to be quick enough, and they wait for it.
	 */
	bool (*awaits_program)(const struct machine *machine, unsigned timer);
};

struct clock {
	enum clock_mode mode;
	uint64_t now_ns;
	uint64_t wall_at_zero_ns; /* on the real clock */
	uint32_t running;	  /* a bit for each timer */
	struct {
		uint64_t due_ns;
		const struct event *event;
	} timers[TIMERS];
};

/* For a timer that only has to run out. */
extern const struct event clock_non_event;

uint64_t wall_clock_ns(void);

void clock_set_mode(struct clock *clock, enum clock_mode mode);
void clock_schedule(struct clock *clock, unsigned timer, uint64_t delay_ns,
		    const struct event *event);
void clock_cancel(struct clock *clock, unsigned timer);
bool clock_is_running(const struct clock *clock, unsigned timer);
uint64_t clock_left_ns(const struct clock *clock, unsigned timer);

/* Runs until the machine is at rest or waits for the program. */
void clock_settle(struct machine *machine);

/* Runs the next event that does not wait for the program. False if there is none. */
bool clock_step(struct machine *machine);

/* Lets time pass. With `deadlines`, events that wait for the program happen too. */
void clock_wait(struct machine *machine, uint64_t duration_ns, bool deadlines);

/*
 * On the real clock: catches up with the wall, and returns how long the wall has to go on before
 * the machine can be at rest. Always 0 on the others.
 */
uint64_t clock_follow_wall(struct machine *machine);

#endif

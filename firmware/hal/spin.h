/* Notices a program that waits in a loop with no HAL call in it: `while (!done) {}`. Simulated time
 * moves only inside the HAL, so such a loop would never end by itself. */
#ifndef FIRMWARE_HAL_SPIN_H
#define FIRMWARE_HAL_SPIN_H

#include <stdbool.h>
#include <stdint.h>

/* `on_spin` is called from a signal handler on this thread, as an interrupt would be. */
void lcdsim_hal_watch(void (*on_spin)(void));

/* Says whether a transfer is under way, which the program is likely to wait for. */
void lcdsim_hal_expect_spin(bool expected);

/* The library's own code lies between these, and is never interrupted. They nest. */
void lcdsim_hal_enter(void);
void lcdsim_hal_leave(void);

/* Runs the program's code from inside the library. */
void lcdsim_hal_run_outside(void (*code)(void *), void *argument);

/* For `on_spin`: a digest of the program's global variables and of the loop's stack. */
uint64_t lcdsim_hal_memory_digest(void);

#endif

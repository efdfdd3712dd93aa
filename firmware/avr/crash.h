/* What counts as a crash. Each stops the CPU, and says why in cpu->crash. */
#ifndef FIRMWARE_AVR_CRASH_H
#define FIRMWARE_AVR_CRASH_H

#include "firmware/avr/cpu.h"

/* Keeps simavr's messages, of which some are its only report of a crash, off the terminal. */
void crash_take_log(void);

/* Adds what simavr lets pass: a stack that leaves RAM, and an interrupt with no handler. */
void crash_watch(struct cpu *cpu);

#endif

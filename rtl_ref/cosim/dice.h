/* Seeded random numbers (SplitMix64), the same on every machine. */
#ifndef RTL_REF_COSIM_DICE_H
#define RTL_REF_COSIM_DICE_H

#include <stdbool.h>
#include <stdint.h>

struct dice {
    uint64_t state;
};

/* From 0 to sides - 1. */
static inline uint32_t dice_roll(struct dice *dice, uint32_t sides)
{
    uint64_t bits = dice->state += UINT64_C(0x9E3779B97F4A7C15);
    bits = (bits ^ bits >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    bits = (bits ^ bits >> 27) * UINT64_C(0x94D049BB133111EB);
    return (uint32_t)(((bits ^ bits >> 31) >> 32) * sides >> 32);
}

static inline bool dice_percent(struct dice *dice, uint32_t percent)
{
    return dice_roll(dice, 100) < percent;
}

static inline uint8_t dice_byte(struct dice *dice)
{
    return (uint8_t)dice_roll(dice, UINT8_MAX + 1);
}

#endif

/* Check forks for each test, so each has a microcontroller fresh from reset: an F4 at 16 MHz. They
 * all share one board. */
#ifndef TEST_EXEC_HAL_SUPPORT_H
#define TEST_EXEC_HAL_SUPPORT_H

#include "stm32f4xx_hal.h"
#include "test/support/test.h"

#include <stdbool.h>

/* PCF8553 rev. 3, section 8. */
enum { SOFTWARE_RESET = 0x00, RESET_KEY = 0x2C, DEVICE_CTRL = 0x01, DISPLAY_DATA = 0x04 };
enum { DEVICE_CTRL_AFTER_RESET = 0x04 };

enum { CYCLES_PER_US = 16, TIMEOUT_MS = 100 };

static inline uint32_t now_us(void)
{
    return DWT->CYCCNT / CYCLES_PER_US;
}

/* Unlike HAL_Delay(), it needs no tick. */
static inline void wait_us(uint32_t time_us)
{
    for (uint32_t from_us = now_us(); now_us() - from_us < time_us;) {
    }
}

#define ASSERT_OK(call) ck_assert_int_eq(call, HAL_OK)

#endif

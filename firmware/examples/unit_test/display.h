/* The code under test: a driver for a PCF85162 with 16 digits in 1:4 drive. */
#ifndef DISPLAY_H
#define DISPLAY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Shows figures, points and blanks, from the left. False if the chip does not answer. */
bool display_show(const char *text);

/* The platform supplies this: on the target its I2C driver, and in the test lcdsim. */
bool platform_i2c_write(uint8_t address, const uint8_t *data, size_t size);

#endif

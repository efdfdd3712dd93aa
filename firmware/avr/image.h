/* A firmware file, read and checked: what a programmer would put in the MCU. */
#ifndef FIRMWARE_AVR_IMAGE_H
#define FIRMWARE_AVR_IMAGE_H

#include "firmware/avr/mcu.h"

enum {
    IMAGE_FLASH_MAX = 256 * 1024,
    IMAGE_EEPROM_MAX = 4 * 1024,
    IMAGE_NAME_SIZE = 64,
    ERASED = 0xFF
};

struct image_function {
    uint32_t address, size;
    char name[IMAGE_NAME_SIZE];
};

struct image {
    uint8_t flash[IMAGE_FLASH_MAX], eeprom[IMAGE_EEPROM_MAX];
    uint32_t flash_size, eeprom_size; /* Up to the last byte that the file gives. */

    /* Only an ELF file has these. */
    char device[IMAGE_NAME_SIZE];
    unsigned architecture;
    struct image_function *functions;
    size_t function_count;
};

/* Reads ELF or Intel HEX, whatever the file's name, and refuses firmware for another MCU. */
struct image *image_load(const char *path, const struct mcu *mcu, struct error *error);
void image_free(struct image *image); /* Takes NULL. */

const char *image_function_at(const struct image *image, uint32_t address); /* Or NULL. */

/* Where the JMP or RJMP at an address of the flash leads; -1 if there is neither. */
long image_jump_target(const struct image *image, uint32_t address);

/* For the two formats' readers. Addresses are the linker's: flash from 0, EEPROM from 810000h.
 * image_put() leaves the bare cause in `error`. */
bool image_put(struct image *image, uint64_t address, const uint8_t *data, size_t size,
               struct error *error);
bool image_read_elf(struct image *image, const char *path, char *data, size_t size,
                    struct error *error);
bool image_read_hex(struct image *image, const char *path, const char *data, size_t size,
                    struct error *error);

#endif

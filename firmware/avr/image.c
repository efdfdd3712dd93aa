#include "firmware/avr/image.h"

#include <elf.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    FILE_FIRST_GUESS = 64 * 1024,
    FILE_MAX = 64 * 1024 * 1024,
    EEPROM_BASE = 0x810000,
    FUSES_BASE = 0x820000, /* Then the lock bits and the signatures. */
    SPACES_END = 0x860000,
    START_UP_WORDS = 16
};

enum {
    JMP_MASK = 0xFE0E,
    JMP = 0x940C,
    RJMP_MASK = 0xF000,
    RJMP = 0xC000,
    RJMP_SPAN = 0x2000,
    LDI_MASK = 0xF0F0,
    LDI_R28 = 0xE0C0,
    LDI_R29 = 0xE0D0,
    OUT_SPL_R28 = 0xBFCD
};

static bool put(uint8_t *memory, uint32_t *used, size_t offset, const uint8_t *data, size_t size,
                struct error *error)
{
    for (size_t i = 0; i < size; i++) {
        if (memory[offset + i] != ERASED && memory[offset + i] != data[i]) {
            return error_set(error, "address %04zXh is given two different values", offset + i);
        }
        memory[offset + i] = data[i];
    }
    if (offset + size > *used) {
        *used = (uint32_t)(offset + size);
    }
    return true;
}

bool image_put(struct image *image, uint64_t address, const uint8_t *data, size_t size,
               struct error *error)
{
    uint64_t end = address + size;

    if (size == 0 || (address >= FUSES_BASE && end <= SPACES_END)) {
        return true;
    }
    if (end <= IMAGE_FLASH_MAX) {
        return put(image->flash, &image->flash_size, (size_t)address, data, size, error);
    }
    if (address >= EEPROM_BASE && end <= EEPROM_BASE + IMAGE_EEPROM_MAX) {
        size_t offset = (size_t)(address - EEPROM_BASE);
        return put(image->eeprom, &image->eeprom_size, offset, data, size, error);
    }
    return error_set(error,
                     "there is data at %" PRIX64 "h, where no AVR has flash or EEPROM: "
                     "this is firmware for another kind of processor",
                     address);
}

static unsigned word_at(const struct image *image, uint32_t address)
{
    if (address >= IMAGE_FLASH_MAX - 1) {
        return UINT16_MAX;
    }
    return image->flash[address] | (unsigned)image->flash[address + 1] << 8;
}

long image_jump_target(const struct image *image, uint32_t address)
{
    unsigned opcode = word_at(image, address);

    if ((opcode & JMP_MASK) == JMP) {
        return 2 * (long)((opcode & 1) << 16 | word_at(image, address + 2));
    }
    if ((opcode & RJMP_MASK) == RJMP) {
        /* Right for any jump within the first 8 KiB, which is where vectors lead with RJMP. */
        return (address + 2 + 2 * (opcode & ~(unsigned)RJMP_MASK)) % RJMP_SPAN;
    }
    return -1;
}

static unsigned ldi_value(unsigned opcode)
{
    return (opcode >> 4 & 0xF0) | (opcode & 0x0F);
}

/* avr-libc's start-up code points the stack at the end of RAM, which tells most MCUs apart.
 * Returns 0 for other code. */
static unsigned first_stack_pointer(const struct image *image)
{
    long start = image_jump_target(image, 0);
    unsigned pointer = 0;

    for (int i = 0; start >= 0 && i < START_UP_WORDS; i++) {
        unsigned opcode = word_at(image, (uint32_t)(start + 2 * i));
        if ((opcode & LDI_MASK) == LDI_R28) {
            pointer = ldi_value(opcode);
        } else if ((opcode & LDI_MASK) == LDI_R29) {
            pointer |= ldi_value(opcode) << 8;
        } else if (opcode == OUT_SPL_R28) {
            return pointer;
        }
    }
    return 0;
}

static bool check_stack(const struct image *image, const char *path, const struct mcu *mcu,
                        struct error *error)
{
    unsigned pointer = first_stack_pointer(image);
    char fitting[ERROR_SIZE / 2] = "";

    if (pointer == 0 || pointer == mcu->ram_end) {
        return true;
    }
    for (int i = 0; mcu_at(i); i++) {
        size_t used = strlen(fitting);
        if (mcu_at(i)->ram_end == pointer) {
            snprintf(fitting + used, sizeof fitting - used, "%s--mcu %s", used ? " or " : "; try ",
                     mcu_at(i)->names[0]);
        }
    }
    if (!fitting[0] && pointer < mcu->ram_end) {
        return true; /* The firmware keeps the top of RAM for itself. */
    }
    return error_at(error, path, 0,
                    "built for another MCU: its RAM ends at %04Xh, and the %s's at %04Xh%s",
                    pointer, mcu->names[0], mcu->ram_end, fitting);
}

static bool check_mcu(const struct image *image, const char *path, const struct mcu *mcu,
                      struct error *error)
{
    if (image->device[0]) {
        const struct mcu *wanted = mcu_named(image->device);
        if (!wanted) {
            return error_at(error, path, 0,
                            "built for the %s, which lcdsim cannot simulate; "
                            "`lcdsim avr --help` lists the MCUs",
                            image->device);
        }
        return wanted == mcu ||
               error_at(error, path, 0, "built for the %s, not the %s; use --mcu %s", image->device,
                        mcu->names[0], image->device);
    }
    if (image->architecture && image->architecture != mcu->architecture) {
        return error_at(error, path, 0,
                        "built for an MCU of architecture avr%u, and the %s is avr%u; "
                        "name the right one with --mcu",
                        image->architecture, mcu->names[0], mcu->architecture);
    }
    return check_stack(image, path, mcu, error);
}

static bool check_start(const struct image *image, const char *path, struct error *error)
{
    if (image->flash_size == 0) {
        return error_at(error, path, 0, "there is no program in it");
    }
    if (word_at(image, 0) == UINT16_MAX) {
        return error_at(error, path, 0,
                        "there is no code at address 0, where the CPU starts; "
                        "a boot loader alone cannot be run");
    }
    return true;
}

static bool read_stream(FILE *file, const char *path, char **data, size_t *size,
                        struct error *error)
{
    for (size_t room = FILE_FIRST_GUESS; room <= FILE_MAX; room *= 2) {
        char *larger = realloc(*data, room);
        if (!larger) {
            return error_no_memory(error);
        }
        *data = larger;
        *size += fread(larger + *size, 1, room - *size, file);
        if (*size < room) {
            return !ferror(file) || error_from_errno(error, path);
        }
    }
    return error_at(error, path, 0, "at 64 MiB or more, this is no AVR firmware");
}

/* The whole file, which may be a pipe: libelf cannot read one, and the format is not yet known. */
static bool read_file(const char *path, char **data, size_t *size, struct error *error)
{
    if (strcmp(path, "-") == 0) {
        return read_stream(stdin, path, data, size, error);
    }
    FILE *file = fopen(path, "rb");
    if (!file) {
        return error_from_errno(error, path);
    }
    bool ok = read_stream(file, path, data, size, error);
    fclose(file);
    return ok;
}

struct image *image_load(const char *path, const struct mcu *mcu, struct error *error)
{
    struct image *image = calloc(1, sizeof *image);
    if (!image) {
        error_no_memory(error);
        return NULL;
    }
    memset(image->flash, ERASED, sizeof image->flash);
    memset(image->eeprom, ERASED, sizeof image->eeprom);

    char *data = NULL;
    size_t size = 0;
    bool ok = read_file(path, &data, &size, error);
    bool is_elf = size >= SELFMAG && memcmp(data, ELFMAG, SELFMAG) == 0;
    ok = ok && (is_elf ? image_read_elf(image, path, data, size, error)
                       : image_read_hex(image, path, data, size, error));
    free(data);
    if (!ok || !check_start(image, path, error) || !check_mcu(image, path, mcu, error)) {
        image_free(image);
        return NULL;
    }
    return image;
}

void image_free(struct image *image)
{
    if (image) {
        free(image->functions);
        free(image);
    }
}

const char *image_function_at(const struct image *image, uint32_t address)
{
    for (size_t i = 0; i < image->function_count; i++) {
        const struct image_function *function = &image->functions[i];
        if (address >= function->address && address - function->address < function->size) {
            return function->name;
        }
    }
    return NULL;
}

/* ELF files. simavr's own reader trusts its input, and prints. */
#include "firmware/avr/image.h"

#include <gelf.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    ARCHITECTURE_MASK = 0x7F,
    /* avr-libc's note: six sizes, a table of offsets that begins with its own size, and strings. */
    NOTE_DEVICE_INFO = 1,
    NOTE_TABLE_AT = 6 * sizeof(uint32_t),
    NOTE_MIN_SIZE = NOTE_TABLE_AT + 2 * sizeof(uint32_t)
};

static const char damaged[] = "the ELF file is cut short or damaged";

static uint32_t little_endian(const uint8_t *bytes)
{
    return bytes[0] | (uint32_t)bytes[1] << 8 | (uint32_t)bytes[2] << 16 | (uint32_t)bytes[3] << 24;
}

static const char *other_processor(unsigned machine)
{
    switch (machine) {
    case EM_ARM:
        return "an ARM processor; for STM32 HAL code, see `lcdsim exec --help`";
    case EM_386:
    case EM_X86_64:
    case EM_AARCH64:
        return "a computer; a Linux program runs with `lcdsim exec`";
    default:
        return "another processor";
    }
}

static void read_device(struct image *image, Elf_Data *data)
{
    const uint8_t *bytes = data->d_buf;
    GElf_Nhdr note;
    size_t owner, at;

    if (!gelf_getnote(data, 0, &note, &owner, &at) || note.n_type != NOTE_DEVICE_INFO ||
        note.n_namesz != sizeof "AVR" || memcmp(bytes + owner, "AVR", sizeof "AVR") != 0 ||
        note.n_descsz < NOTE_MIN_SIZE) {
        return;
    }
    const uint8_t *table = bytes + at + NOTE_TABLE_AT;
    uint64_t name =
        (uint64_t)NOTE_TABLE_AT + little_endian(table) + little_endian(table + sizeof(uint32_t));
    if (name < note.n_descsz) {
        snprintf(image->device, sizeof image->device, "%.*s", (int)(note.n_descsz - name),
                 (const char *)bytes + at + name);
    }
}

/* Names are a luxury, so a table that cannot be read is passed over. */
static void read_functions(struct image *image, Elf *elf, Elf_Data *data, size_t names)
{
    size_t count = data->d_size / sizeof(Elf32_Sym);
    GElf_Sym symbol;

    if (image->functions || count == 0) {
        return;
    }
    image->functions = calloc(count, sizeof *image->functions);
    for (int i = 0; image->functions && (size_t)i < count && gelf_getsym(data, i, &symbol); i++) {
        const char *name = elf_strptr(elf, names, symbol.st_name);
        if (name && GELF_ST_TYPE(symbol.st_info) == STT_FUNC) {
            struct image_function *function = &image->functions[image->function_count++];
            function->address = (uint32_t)symbol.st_value;
            function->size = (uint32_t)symbol.st_size;
            text_safe(function->name, sizeof function->name, name);
        }
    }
}

static void read_sections(struct image *image, Elf *elf)
{
    for (Elf_Scn *section = elf_nextscn(elf, NULL); section; section = elf_nextscn(elf, section)) {
        GElf_Shdr header;
        Elf_Data *data = elf_getdata(section, NULL);
        if (!data || !data->d_buf || !gelf_getshdr(section, &header)) {
            continue;
        }
        if (header.sh_type == SHT_NOTE) {
            read_device(image, data);
        } else if (header.sh_type == SHT_SYMTAB) {
            read_functions(image, elf, data, header.sh_link);
        }
    }
}

static bool read_elf(struct image *image, Elf *elf, const char *data, size_t size,
                     struct error *error)
{
    GElf_Ehdr header;

    if (!elf || !gelf_getehdr(elf, &header)) {
        return error_set(error, damaged);
    }
    if (header.e_machine != EM_AVR || gelf_getclass(elf) != ELFCLASS32) {
        return error_set(error, "this is not AVR firmware: it was built for %s",
                         other_processor(header.e_machine));
    }
    if (header.e_type != ET_EXEC) {
        return error_set(error, "this is an object file, not a program; link it first");
    }
    if (header.e_shoff + (uint64_t)header.e_shnum * header.e_shentsize > size) {
        return error_set(error, damaged);
    }
    for (int i = 0; i < header.e_phnum; i++) {
        GElf_Phdr part;
        if (!gelf_getphdr(elf, i, &part) || part.p_offset + part.p_filesz > size) {
            return error_set(error, damaged);
        }
        if (part.p_type == PT_LOAD &&
            !image_put(image, part.p_paddr, (const uint8_t *)data + part.p_offset,
                       (size_t)part.p_filesz, error)) {
            return false;
        }
    }
    image->architecture = header.e_flags & ARCHITECTURE_MASK;
    read_sections(image, elf);
    return true;
}

bool image_read_elf(struct image *image, const char *path, char *data, size_t size,
                    struct error *error)
{
    elf_version(EV_CURRENT);
    Elf *elf = elf_memory(data, size);
    bool ok = read_elf(image, elf, data, size, error) || error_locate(error, path, 0);
    elf_end(elf);
    return ok;
}

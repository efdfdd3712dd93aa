/* Spreadsheets. Checksums would stop every change to an archive, so an input that is none is taken
 * for the XML parts of one, with a line of "%%" between them. */
#include "runner/panel/panel.h"
#include "runner/xlsx/xlsx.h"
#include "test/fuzz/fuzz.h"

#include <string.h>

static zip_t *open_to_read(zip_source_t *source)
{
    zip_t *archive = zip_open_from_source(source, ZIP_RDONLY, NULL);

    if (!archive) {
        zip_source_free(source);
    }
    return archive;
}

/* libzip lets a new member be read only after the archive has been written. */
static zip_t *archive_of_parts(const uint8_t *data, size_t size)
{
    static const char *const names[] = {"xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/t.xml",
                                        "xl/s.xml"};
    static const char gap[] = "\n%%\n";
    zip_source_t *source = zip_source_buffer_create(NULL, 0, 0, NULL);
    zip_t *archive = zip_open_from_source(source, ZIP_TRUNCATE, NULL);

    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        const uint8_t *end = memmem(data, size, gap, strlen(gap));
        size_t length = end ? (size_t)(end - data) : size;
        zip_file_add(archive, names[i], zip_source_buffer(archive, data, length, 0), 0);
        zip_set_file_compression(archive, i, ZIP_CM_STORE, 0);
        length += end ? strlen(gap) : 0;
        data += length;
        size -= length;
    }
    zip_source_keep(source);
    zip_close(archive);
    archive = open_to_read(source);
    assert(archive);
    return archive;
}

static void read_sheet(const char *csv)
{
    struct error error = {0};
    struct reader *reader = reader_open_memory("fuzz.xlsx", csv, strlen(csv), &error);
    struct panel panel;

    if (!panel_read_table(&panel, reader, &error)) {
        fuzz_check_error(&error);
    }
    panel_free(&panel);
    reader_close(reader);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    bool packed = size > 0 && *data == 'P';
    zip_t *archive = packed ? open_to_read(zip_source_buffer_create(data, size, 0, NULL))
                            : archive_of_parts(data, size);
    struct error error = {0};
    struct workbook book;

    if (!archive) {
        return 0;
    }
    if (workbook_unpack(archive, &book, &error)) {
        for (int i = 0; i < book.count; i++) {
            read_sheet(book.sheets[i].csv);
        }
        workbook_release(&book);
    } else {
        fuzz_check_error(&error);
    }
    zip_discard(archive);
    return 0;
}

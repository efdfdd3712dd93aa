/* sigrok's metadata and samples. The input is the members, with '~' between them; packing them here
 * takes the fuzzer past the archive's checksums, which are libzip's business. */
#include "test/fuzz/capture.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <zip.h>

static void add_members(zip_t *archive, const uint8_t *data, size_t size)
{
    const uint8_t *end = data + size;

    for (int number = 0; number == 0 || data < end; number++) {
        const uint8_t *stop = memchr(data, '~', (size_t)(end - data));
        size_t length = (size_t)((stop ? stop : end) - data);
        char name[EXCERPT_SIZE] = "metadata";
        if (number > 0) {
            snprintf(name, sizeof name, number == 1 && !stop ? "logic-1" : "logic-1-%d", number);
        }
        zip_int64_t index =
            zip_file_add(archive, name, zip_source_buffer(archive, data, length, 0), 0);
        assert(index >= 0);
        zip_set_file_compression(archive, (zip_uint64_t)index, ZIP_CM_STORE, 0);
        data += length + (stop != NULL);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    zip_source_t *source = zip_source_buffer_create(NULL, 0, 0, NULL);
    zip_t *archive = zip_open_from_source(source, ZIP_TRUNCATE, NULL);
    zip_stat_t status;

    zip_source_keep(source);
    add_members(archive, data, size);
    zip_close(archive);
    zip_source_stat(source, &status);
    char *packed = malloc(status.size);
    zip_source_open(source);
    zip_source_read(source, packed, status.size);
    zip_source_close(source);
    zip_source_free(source);

    fuzz_capture(packed, status.size);
    free(packed);
    return 0;
}

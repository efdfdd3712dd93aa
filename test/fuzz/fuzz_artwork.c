/* Our scan of SVG artwork, up to the point where librsvg takes over. The first line of the input is
 * the pattern of --panel-ids, or empty. */
#include "test/fuzz/fuzz.h"
#include "viewer/artwork/document.h"

#include <stdlib.h>
#include <string.h>

static void on_warning(void *user, const struct error *warning)
{
    (void)user;
    fuzz_check_error(warning);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const uint8_t *line_end = memchr(data, '\n', size);

    if (!line_end) {
        return 0;
    }
    size_t skipped = (size_t)(line_end + 1 - data);
    char *ids = fuzz_text(data, skipped - 1);
    struct viewer_artwork_desc desc = {
        .path = "fuzz.svg", .ids = *ids ? ids : NULL, .warn = on_warning};
    struct error error = {0};
    struct document document = {.desc = &desc, .error = &error};

    if (document_parse(&document, (const char *)data + skipped, size - skipped) &&
        document_screen(&document) && document_find_elements(&document)) {
        assert(document.element_count > 0 && document.element_count <= ARTWORK_ELEMENTS);
    } else {
        fuzz_check_error(&error);
    }
    document_free(&document);
    free(ids);
    return 0;
}

/* A screened document, split for librsvg into the background and the elements. */
#ifndef VIEWER_ARTWORK_LAYERS_H
#define VIEWER_ARTWORK_LAYERS_H

#include "viewer/artwork/document.h"

struct artwork *layers_create(struct document *document); /* NULL with the document's error set. */
void layers_destroy(struct artwork *artwork);             /* Accepts NULL. */

#endif

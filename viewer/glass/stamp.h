/* The picture of one element at full darkness, with the shadow that it casts on the reflector.
 * Drawing a frame is only blending these, at the strength that the liquid has. */
#ifndef VIEWER_GLASS_STAMP_H
#define VIEWER_GLASS_STAMP_H

#include "viewer/draw/canvas.h"

struct stamp {
    int width, height;
    int margin;         /* Around the element's own picture, for shadow and glow. */
    uint32_t *ink;      /* Premultiplied ARGB. */
    uint32_t *glow;     /* The same shape, widened, in the colour of the scan. */
    struct stamp *next; /* For its owner's list. */
};

/* `picture` is ARGB. The shadow falls `depth` pixels away. NULL without memory; else free(). */
struct stamp *stamp_create(cairo_surface_t *picture, int depth);

bool stamp_covers(const struct stamp *stamp, int x, int y);

/* Opaque pixels to blend into. */
struct pixels {
    uint32_t *data;
    int width, height, stride; /* In pixels. */
};
struct pixels pixels_of(cairo_surface_t *surface);

/* `layer` is the stamp's ink or glow; `strength` is 0 to 255. */
void stamp_blend(const struct stamp *stamp, const uint32_t *layer, struct pixels to, int x, int y,
                 unsigned strength);

#endif

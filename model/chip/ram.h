/* Display RAM, with the history that diagnostics and the viewer ask about. */
#ifndef MODEL_CHIP_RAM_H
#define MODEL_CHIP_RAM_H

#include "model/base/journal.h"

enum { BYTE_BITS = 8 };

struct ram_bit {
    lcdsim_time cleared_ps; /* When it last went from 1 to 0, or 0. */
    uint32_t transfer;      /* The last one to write it. */
    bool undefined;
};

struct ram_place {
    uint8_t row, column;
};

/* What the last byte did. The board reads this, and clears it. */
struct ram_news {
    bool written, changed, defined;
    uint8_t set_count;
    struct ram_place set[BYTE_BITS]; /* The bits that went from 0 to 1. */
};

struct ram {
    struct ram_news news;
    uint8_t bits[LCDSIM_MAX_COMS][LCDSIM_MAX_SEGS];
    struct ram_bit history[LCDSIM_MAX_COMS][LCDSIM_MAX_SEGS];
};

static inline void ram_write(struct ram *ram, const struct journal *journal, int row, int column,
                             bool value)
{
    struct ram_bit *history = &ram->history[row][column];
    struct ram_news *news = &ram->news;
    bool old = ram->bits[row][column];

    news->written = true;
    news->changed |= old != value;
    news->defined |= history->undefined;
    /* Written without branches: display data is as good as random to a branch predictor. */
    news->set[news->set_count % BYTE_BITS] = (struct ram_place){(uint8_t)row, (uint8_t)column};
    news->set_count = (uint8_t)(news->set_count + (value > old));
    history->cleared_ps = value < old ? journal->now_ps : history->cleared_ps;
    history->transfer = journal->transfer;
    history->undefined = false;
    ram->bits[row][column] = value;
}

#endif

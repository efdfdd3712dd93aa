#include "runner/output/survey.h"

enum { BYTE_PERIODS = 7 };

/* An edge soon after the end may break such a limit, and the chips say so only with their next
 * byte. Both transfers must then stay as they were, or the pause would change. */
static void follow(struct survey *survey, const struct entry *entry, lcdsim_time stop_ps)
{
    bool limited = entry->pin == LCDSIM_SDA || entry->pin == LCDSIM_CE ||
                   (entry->pin == LCDSIM_SDIO && survey->reads);

    if (entry->kind == ENTRY_PIN && limited && entry->time_ps <= stop_ps + GUARD_PS) {
        survey->certain_ps = LCDSIM_NEVER;
    } else if (entry->kind == ENTRY_BYTE || entry->kind == ENTRY_STOP) {
        survey->certain_ps = entry->time_ps;
    }
}

static void look_at_pin(struct survey *survey, const struct entry *entry)
{
    survey->faulty |=
        !is_bus_pin(entry->pin, survey->spi) || (entry->pin == LCDSIM_SCL && !survey->started);
    if (survey->byte_open && entry->pin == LCDSIM_SCL && is_low(entry->level)) {
        survey->byte_open = false;
        survey->byte_end = survey->next;
    }
}

static void look_at_bus(struct survey *survey, const struct entry *entry)
{
    survey->faulty |= entry->spi != survey->spi;
    survey->started = true;
    survey->byte_open = entry->kind == ENTRY_BYTE;
    survey->foreign |= entry->foreign;
    survey->ours |= entry->ours;
    survey->reads |= entry->from_chip;
    if (entry->kind == ENTRY_STOP) {
        survey->end = survey->next;
        survey->certain_ps = entry->time_ps + GUARD_PS;
    }
}

bool survey_continue(struct survey *survey, const struct entry *entries, size_t count,
                     lcdsim_time now_ps)
{
    while (survey->next < count && !survey->faulty) {
        if (survey->end && entries[survey->next].time_ps > survey->certain_ps) {
            return true;
        }
        const struct entry *entry = &entries[survey->next++];
        if (entry->kind == ENTRY_FAULT) {
            survey->faulty = true;
        } else if (survey->end) {
            follow(survey, entry, entries[survey->end - 1].time_ps);
        } else if (entry->kind == ENTRY_PIN) {
            look_at_pin(survey, entry);
        } else {
            look_at_bus(survey, entry);
        }
    }
    return survey->faulty || (survey->end && now_ps > survey->certain_ps);
}

double survey_clock_hz(const struct entry *entries, size_t count)
{
    lcdsim_time rises[BYTE_PERIODS];
    lcdsim_time shortest_ps = LCDSIM_NEVER;
    size_t seen = 0;

    for (const struct entry *entry = entries; entry < entries + count; entry++) {
        if (entry->kind == ENTRY_PIN && entry->pin == LCDSIM_SCL && !entry->scl_high &&
            !is_low(entry->level)) {
            lcdsim_time *oldest = &rises[seen % BYTE_PERIODS];
            if (seen++ >= BYTE_PERIODS && entry->time_ps - *oldest < shortest_ps) {
                shortest_ps = entry->time_ps - *oldest;
            }
            *oldest = entry->time_ps;
        }
    }
    return shortest_ps == LCDSIM_NEVER ? 0 : BYTE_PERIODS * (double)LCDSIM_S / (double)shortest_ps;
}

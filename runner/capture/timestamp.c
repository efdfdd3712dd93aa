#include "runner/capture/timestamp.h"

#include "runner/text/quantity.h"

#include <string.h>
#include <time.h>

enum { PS_DIGITS = 12 };

/* 2024-05-01T12:00:00.000001200+02:00, with T or a space, and with any zone or none. */
static bool read_date(const char *text, __int128 *time_ps)
{
    struct tm date = {0};
    struct decimal fraction = {0};
    uint64_t fraction_ps;
    const char *at = strptime(text, "%Y-%m-%d", &date);

    at = at && *at && strchr("Tt ", *at) ? strptime(at + 1, "%H:%M:%S", &date) : NULL;
    if (at && (*at == '.' || *at == ',')) {
        at = decimal_scan(at, &fraction);
    }
    if (at && *at) {
        at = *at == 'z' ? at + 1 : strptime(at, "%z", &date);
    }
    if (!at || *at || !decimal_scale(fraction, PS_DIGITS, LCDSIM_S, &fraction_ps)) {
        return false;
    }
    long offset = date.tm_gmtoff;
    *time_ps = (__int128)(timegm(&date) - offset) * LCDSIM_S + fraction_ps;
    return true;
}

static bool read_seconds(const char *text, int exponent, __int128 *time_ps)
{
    struct decimal number;
    const char *end = decimal_scan(text + (*text == '-' || *text == '+'), &number);
    struct error unused;
    uint64_t value;

    if (!end || (*end && !parse_time(text + (*text == '-'), &value, &unused))) {
        return false;
    }
    if (*end || decimal_scale(number, PS_DIGITS + exponent, UINT64_MAX, &value)) {
        *time_ps = value;
    } else if (decimal_scale(number, PS_DIGITS - 3 + exponent, UINT64_MAX, &value)) {
        *time_ps = (__int128)value * LCDSIM_NS; /* Seconds since 1970. */
    } else {
        return false;
    }
    *time_ps = *text == '-' ? -*time_ps : *time_ps;
    return true;
}

bool timeline_read(struct timeline *timeline, const char *text, lcdsim_time *time_ps,
                   struct error *error)
{
    __int128 time;

    if (!read_seconds(text, timeline->exponent, &time) && !read_date(text, &time)) {
        return error_set(error, "'%s' is not a time in seconds, or an ISO 8601 date",
                         EXCERPT(text));
    }
    if (!timeline->has_origin) {
        timeline->has_origin = true;
        timeline->origin_ps = time < 0 || time > LIMIT_TIME_PS ? time : 0;
    }
    time -= timeline->origin_ps;
    if (time < timeline->last_ps) {
        return error_set(error, "time goes back, to %s", EXCERPT(text));
    }
    if (time > LIMIT_TIME_PS) {
        return capture_too_long(error);
    }
    *time_ps = timeline->last_ps = (lcdsim_time)time;
    return true;
}

#include "cs3620/format/stamp.h"

#include <stdio.h>
#include <time.h>

enum { FIRST_YEAR = 80, LAST_YEAR = 207 }; /* as struct tm counts them */

void stamp_encode(int64_t seconds, uint8_t raw[STAMP_BYTES])
{
    static const struct tm earliest = {.tm_year = FIRST_YEAR, .tm_mday = 1};
    static const struct tm latest = {.tm_year = LAST_YEAR,
                                     .tm_mon = 11,
                                     .tm_mday = 31,
                                     .tm_hour = 23,
                                     .tm_min = 59,
                                     .tm_sec = 59};
    const time_t when = (time_t)seconds;
    struct tm at;
    if (localtime_r(&when, &at) == NULL)
        at = seconds < 0 ? earliest : latest;
    at = at.tm_year < FIRST_YEAR ? earliest : at.tm_year > LAST_YEAR ? latest : at;

    const int time = at.tm_hour << 11 | at.tm_min << 5 | (at.tm_sec < 60 ? at.tm_sec : 59) / 2;
    const int date = (at.tm_year - FIRST_YEAR) << 9 | (at.tm_mon + 1) << 5 | at.tm_mday;
    raw[0] = (uint8_t)(time >> 8);
    raw[1] = (uint8_t)time;
    raw[2] = (uint8_t)(date >> 8);
    raw[3] = (uint8_t)date;
}

static struct tm unpack(const uint8_t raw[STAMP_BYTES])
{
    const int time = raw[0] << 8 | raw[1];
    const int date = raw[2] << 8 | raw[3];
    return (struct tm){.tm_year = FIRST_YEAR + (date >> 9),
                       .tm_mon = (date >> 5 & 15) - 1,
                       .tm_mday = date & 31,
                       .tm_hour = time >> 11,
                       .tm_min = time >> 5 & 63,
                       .tm_sec = (time & 31) * 2,
                       .tm_isdst = -1};
}

void stamp_write(const uint8_t raw[STAMP_BYTES], char *text, size_t size)
{
    const struct tm at = unpack(raw);
    snprintf(text, size, "%d-%02d-%02d %02d:%02d:%02d", at.tm_year + 1900, at.tm_mon + 1,
             at.tm_mday, at.tm_hour, at.tm_min, at.tm_sec);
}

bool stamp_decode(const uint8_t raw[STAMP_BYTES], int64_t *seconds)
{
    /* The last result is cached, because mktime may make a system call, and neighbouring entries
     * were usually created in the same minute. */
    static int cached_minute = -1;
    static int64_t cached_seconds;

    struct tm at = unpack(raw);
    const int second = at.tm_sec;
    at.tm_sec = 0;
    *seconds = 0;
    if (at.tm_mon < 0 || at.tm_mon > 11 || at.tm_mday == 0 || at.tm_hour > 23 || at.tm_min > 59 ||
        second > 59)
        return false;
    const int minute = raw[2] << 19 | raw[3] << 11 | raw[0] << 3 | raw[1] >> 5;
    if (minute != cached_minute)
        cached_seconds = mktime(&at);
    cached_minute = minute;
    *seconds = cached_seconds + second;
    return true;
}

/* A calendar that follows a virtual clock. */
#ifndef COMMAND_CALENDAR_H
#define COMMAND_CALENDAR_H

#include <fbs/fbs.h>

#include "buffer.h"

typedef struct calendar {
    fbs_date date;
    uint32_t ms; /* into the second */
} calendar;

/* Saturday, 2000-01-01 00:00:00. */
calendar calendar_start(void);

void calendar_advance(calendar *now, uint32_t ms);

/* Reads all of `text` as YYYY-MM-DD, perhaps followed by HH:MM or HH:MM:SS. */
bool calendar_parse(calendar *now, const char *text, problem *why);

#endif

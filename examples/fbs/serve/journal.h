/* Messages from a running server. No call waits for whoever reads them. */
#ifndef SERVE_JOURNAL_H
#define SERVE_JOURNAL_H

#include "../buffer.h"

bool journal_open(problem *why);

/* Gives what has not been written yet a second to go out. */
void journal_close(void);

/* Prints a line on standard output. */
void announce(const char *format, ...) PRINTF_LIKE(1, 2);

/* As complain(). While too many are unread, further messages are counted and left out. Any
 * thread may call it. */
void report(const char *format, ...) PRINTF_LIKE(1, 2);

/* As report(), for the quoted lines of a fault. Those that come too fast are left out too. */
void report_fault(const buffer *lines);

#endif

/* What POSIX does not say about serial devices. Each has a harmless answer where it is unknown. */
#ifndef SERVE_UART_H
#define SERVE_UART_H

#include <stdbool.h>
#include <stdint.h>

/* Sets a rate that termios has no name for. */
bool uart_set_rate(int fd, uint32_t baud);

/* A number that changes with each parity, framing or overrun error. */
unsigned uart_error_count(int fd);

/* Whether CTS is on, or there is no such line. */
bool uart_is_clear(int fd);

#endif

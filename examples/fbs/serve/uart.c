/* A file apart, because Linux's own terminal header clashes with <termios.h>. */
#include "uart.h"

#include <sys/ioctl.h>

#ifdef __linux__
#include <asm/termbits.h>
#include <linux/serial.h>
#endif

bool uart_set_rate(int fd, uint32_t baud)
{
#if defined(__linux__) && defined(TCGETS2) && defined(BOTHER)
    struct termios2 settings;
    if (ioctl(fd, TCGETS2, &settings) != 0) {
        return false;
    }
    settings.c_cflag = (settings.c_cflag & ~(tcflag_t)(CBAUD | CIBAUD)) | BOTHER;
    settings.c_ispeed = baud;
    settings.c_ospeed = baud;
    return ioctl(fd, TCSETS2, &settings) == 0;
#else
    (void)fd;
    (void)baud;
    return false;
#endif
}

unsigned uart_error_count(int fd)
{
#ifdef __linux__
    struct serial_icounter_struct counts = {0};
    if (ioctl(fd, TIOCGICOUNT, &counts) == 0) {
        return (unsigned)counts.parity + (unsigned)counts.frame + (unsigned)counts.overrun +
               (unsigned)counts.buf_overrun;
    }
#endif
    (void)fd;
    return 0;
}

bool uart_is_clear(int fd)
{
#ifdef TIOCMGET
    int lines = 0;
    if (ioctl(fd, TIOCMGET, &lines) == 0) {
        return (lines & TIOCM_CTS) != 0;
    }
#endif
    (void)fd;
    return true;
}

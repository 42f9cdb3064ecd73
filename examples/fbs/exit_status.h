/* How the command ends. */
#ifndef COMMAND_EXIT_STATUS_H
#define COMMAND_EXIT_STATUS_H

/* Where two apply, the greater is given. */
typedef enum exit_status {
    STATUS_OK,
    STATUS_FAULT,  /* a fault in the program, or a failed case */
    STATUS_TROUBLE /* wrong usage, or a file that cannot be read or written */
} exit_status;

static inline exit_status worse(exit_status a, exit_status b)
{
    return a > b ? a : b;
}

#endif

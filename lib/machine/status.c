#include <fbs/status.h>

const char *fbs_version(void)
{
    return FBS_VERSION_STRING;
}

const char *fbs_strerror(fbs_status status)
{
    switch (status) {
    case FBS_OK:
        return "success";
    case FBS_ERR_ARGUMENT:
        return "invalid argument";
    case FBS_ERR_SYNTAX:
        return "the text cannot be read";
    case FBS_ERR_NO_SPACE:
        return "the buffer is too small";
    case FBS_ERR_OPERAND:
        return "this kind of operand is not allowed here";
    case FBS_ERR_INDEX:
        return "this index register is not allowed here";
    case FBS_ERR_ADDRESS:
        return "there is no such element";
    case FBS_ERR_ALIGNMENT:
        return "a W register starts at a multiple of 8";
    case FBS_ERR_OVERRUN:
        return "the operand runs past the end of its area";
    case FBS_ERR_PROTECTED:
        return "the destination is write-prohibited or read-only";
    case FBS_ERR_GUARDED:
        return "an indexed destination falls in R3840~R4067";
    case FBS_ERR_RANGE:
        return "a value or length is out of range";
    case FBS_ERR_PROGRAM:
        return "the program has faults";
    case FBS_ERR_UNSUPPORTED:
        return "not supported by this host or PLC model";
    case FBS_ERR_HOST:
        return "a callback of the host failed";
    case FBS_ERR_STOPPED:
        return "the PLC is in STOP mode";
    case FBS_ERR_EMERGENCY_STOP:
        return "emergency stop (M1912)";
    case FBS_ERR_WATCHDOG:
        return "watchdog time-out: the scan took too long";
    case FBS_ERR_CALL_DEPTH:
        return "calls and interrupts nest more than 5 deep";
    case FBS_ERR_RETURN:
        return "a routine does not end in its own RTS or RTI";
    case FBS_ERR_LOOP:
        return "a FOR loop was left open, or loops nest more than 5 deep";
    case FBS_ERR_IMMEDIATE_IO:
        return "immediate I/O outside the main unit";
    case FBS_ERR_NO_IMAGE:
        return "no retentive image is stored";
    case FBS_ERR_DAMAGED_IMAGE:
        return "the retentive image is damaged";
    case FBS_ERR_NEWER_IMAGE:
        return "the retentive image is from a newer version of libfbs";
    }
    return "unknown status";
}

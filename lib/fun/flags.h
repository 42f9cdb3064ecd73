/* The flags of fbs_result as a mask, which is what a kernel returns. */
#ifndef FBSI_FLAGS_H
#define FBSI_FLAGS_H

#include <fbs/result.h>

typedef uint32_t fbsi_flags;

enum {
    FBSI_ZERO = 1 << FBS_FLAG_ZERO,
    FBSI_CARRY = 1 << FBS_FLAG_CARRY,
    FBSI_BORROW = 1 << FBS_FLAG_BORROW,
    FBSI_OVERFLOW = 1 << FBS_FLAG_OVERFLOW,
    FBSI_UNDERFLOW = 1 << FBS_FLAG_UNDERFLOW,
    FBSI_NEGATIVE = 1 << FBS_FLAG_NEGATIVE,
    FBSI_ERROR = 1 << FBS_FLAG_ERROR,
    FBSI_EQUAL = 1 << FBS_FLAG_EQUAL,
    FBSI_GREATER = 1 << FBS_FLAG_GREATER,
    FBSI_LESS = 1 << FBS_FLAG_LESS,
    FBSI_INSIDE = 1 << FBS_FLAG_INSIDE,
    FBSI_CONDUCTS = 1 << FBS_FLAG_CONDUCTS,
    FBSI_BIT = 1 << FBS_FLAG_BIT,
    FBSI_END = 1 << FBS_FLAG_END,
    FBSI_FOUND = 1 << FBS_FLAG_FOUND,
    FBSI_EMPTY = 1 << FBS_FLAG_EMPTY,
    FBSI_FULL = 1 << FBS_FLAG_FULL,
    FBSI_ACTIVE = 1 << FBS_FLAG_ACTIVE,
    FBSI_DONE = 1 << FBS_FLAG_DONE,
    FBSI_PENDING = 1 << FBS_FLAG_PENDING,
    FBSI_KEY = 1 << FBS_FLAG_KEY,
    FBSI_FUNCTION_KEY = 1 << FBS_FLAG_FUNCTION_KEY,
    FBSI_HIGH = 1 << FBS_FLAG_HIGH,
    FBSI_LOW = 1 << FBS_FLAG_LOW,
    FBSI_ALARM = 1 << FBS_FLAG_ALARM,
    FBSI_RISING = 1 << FBS_FLAG_RISING,
    FBSI_FALLING = 1 << FBS_FLAG_FALLING,
};

static inline fbsi_flags fbsi_when(bool condition, fbsi_flags flags)
{
    return condition ? flags : 0;
}

static inline fbs_result fbsi_result(fbs_status status, fbsi_flags flags)
{
    return (fbs_result){
        .status = status,
        .zero = (flags & FBSI_ZERO) != 0,
        .carry = (flags & FBSI_CARRY) != 0,
        .borrow = (flags & FBSI_BORROW) != 0,
        .overflow = (flags & FBSI_OVERFLOW) != 0,
        .underflow = (flags & FBSI_UNDERFLOW) != 0,
        .negative = (flags & FBSI_NEGATIVE) != 0,
        .error = (flags & FBSI_ERROR) != 0,
        .equal = (flags & FBSI_EQUAL) != 0,
        .greater = (flags & FBSI_GREATER) != 0,
        .less = (flags & FBSI_LESS) != 0,
        .inside = (flags & FBSI_INSIDE) != 0,
        .conducts = (flags & FBSI_CONDUCTS) != 0,
        .bit = (flags & FBSI_BIT) != 0,
        .end = (flags & FBSI_END) != 0,
        .found = (flags & FBSI_FOUND) != 0,
        .empty = (flags & FBSI_EMPTY) != 0,
        .full = (flags & FBSI_FULL) != 0,
        .active = (flags & FBSI_ACTIVE) != 0,
        .done = (flags & FBSI_DONE) != 0,
        .pending = (flags & FBSI_PENDING) != 0,
        .key = (flags & FBSI_KEY) != 0,
        .function_key = (flags & FBSI_FUNCTION_KEY) != 0,
        .high = (flags & FBSI_HIGH) != 0,
        .low = (flags & FBSI_LOW) != 0,
        .alarm = (flags & FBSI_ALARM) != 0,
        .rising = (flags & FBSI_RISING) != 0,
        .falling = (flags & FBSI_FALLING) != 0,
    };
}

#endif

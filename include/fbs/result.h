/** @file
 * What every instruction returns.
 */
#ifndef FBS_RESULT_H
#define FBS_RESULT_H

#include <fbs/operand.h>

FBS_BEGIN_DECLS

/**
 * What one execution of an instruction gave. Each function's contract names the flags that it can
 * set; the others are false.
 *
 * Every instruction checks its operands before it writes. If the status is not ::FBS_OK, memory is
 * as it was, except for M1969 after a refused indexed write and whatever the contract adds.
 */
typedef struct fbs_result {
    fbs_status status;     /**< ::FBS_OK, or why the instruction was refused. */
    bool zero : 1;         /**< D=0: the result is 0. */
    bool carry : 1;        /**< CY: the true result is above what was stored. */
    bool borrow : 1;       /**< BR: the true result is below what was stored. */
    bool overflow : 1;     /**< OVF or OVR: a value passed its upper limit or its range. */
    bool underflow : 1;    /**< UDF: a value wrapped below its lower limit. */
    bool negative : 1;     /**< D<0: the result is negative. */
    bool error : 1;        /**< ERR: the PLC's own error output. */
    bool equal : 1;        /**< a=b. */
    bool greater : 1;      /**< a>b, or S>U. */
    bool less : 1;         /**< a<b, or S<L. */
    bool inside : 1;       /**< INZ: the value lies in the zone. */
    bool conducts : 1;     /**< The relation of FUN 170~175 holds. */
    bool bit : 1;          /**< OTB: the bit read, or shifted out. */
    bool end : 1;          /**< END: the pointer is on the last element. */
    bool found : 1;        /**< FND: the search had a hit. */
    bool empty : 1;        /**< EPT: the queue or stack is empty. */
    bool full : 1;         /**< FUL: the queue or stack is full. */
    bool active : 1;       /**< ACT or OUT: work is under way. */
    bool done : 1;         /**< DN, TUP or CUP: finished, timed up or counted up. */
    bool pending : 1;      /**< NUP: not yet timed up. */
    bool key : 1;          /**< KPR or NKP: a digit key is down. */
    bool function_key : 1; /**< FKP: a function key is down. */
    bool high : 1;         /**< HA or ASU: at or over the upper limit. */
    bool low : 1;          /**< LA or ASL: at or under the lower limit. */
    bool alarm : 1;        /**< ALM: a temperature alarm. */
    bool rising : 1;       /**< ACC: the output is ramping up. */
    bool falling : 1;      /**< DEC: the output is ramping down. */
    /* Five bits are free for later flags. */
} fbs_result;

/** The flags of ::fbs_result by number, for tables. */
typedef enum fbs_flag {
    FBS_NO_FLAG,           /**< None. */
    FBS_FLAG_ZERO,         /**< fbs_result::zero. */
    FBS_FLAG_CARRY,        /**< fbs_result::carry. */
    FBS_FLAG_BORROW,       /**< fbs_result::borrow. */
    FBS_FLAG_OVERFLOW,     /**< fbs_result::overflow. */
    FBS_FLAG_UNDERFLOW,    /**< fbs_result::underflow. */
    FBS_FLAG_NEGATIVE,     /**< fbs_result::negative. */
    FBS_FLAG_ERROR,        /**< fbs_result::error. */
    FBS_FLAG_EQUAL,        /**< fbs_result::equal. */
    FBS_FLAG_GREATER,      /**< fbs_result::greater. */
    FBS_FLAG_LESS,         /**< fbs_result::less. */
    FBS_FLAG_INSIDE,       /**< fbs_result::inside. */
    FBS_FLAG_CONDUCTS,     /**< fbs_result::conducts. */
    FBS_FLAG_BIT,          /**< fbs_result::bit. */
    FBS_FLAG_END,          /**< fbs_result::end. */
    FBS_FLAG_FOUND,        /**< fbs_result::found. */
    FBS_FLAG_EMPTY,        /**< fbs_result::empty. */
    FBS_FLAG_FULL,         /**< fbs_result::full. */
    FBS_FLAG_ACTIVE,       /**< fbs_result::active. */
    FBS_FLAG_DONE,         /**< fbs_result::done. */
    FBS_FLAG_PENDING,      /**< fbs_result::pending. */
    FBS_FLAG_KEY,          /**< fbs_result::key. */
    FBS_FLAG_FUNCTION_KEY, /**< fbs_result::function_key. */
    FBS_FLAG_HIGH,         /**< fbs_result::high. */
    FBS_FLAG_LOW,          /**< fbs_result::low. */
    FBS_FLAG_ALARM,        /**< fbs_result::alarm. */
    FBS_FLAG_RISING,       /**< fbs_result::rising. */
    FBS_FLAG_FALLING       /**< fbs_result::falling. */
} fbs_flag;

FBS_END_DECLS

#endif

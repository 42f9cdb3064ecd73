/** @file
 * Operands, the resolver that checks them, and reading and writing memory by name.
 */
#ifndef FBS_OPERAND_H
#define FBS_OPERAND_H

#include <fbs/machine.h>

FBS_BEGIN_DECLS

/** Where an operand lies. The names are those of the FATEK protocol. */
typedef enum fbs_area {
    FBS_AREA_NONE,  /**< A blank operand. */
    FBS_AREA_K,     /**< An integer constant. */
    FBS_AREA_FLOAT, /**< A float constant; the number is its IEEE 754 bit pattern. */
    FBS_AREA_X,     /**< An input. */
    FBS_AREA_Y,     /**< An output. */
    FBS_AREA_M,     /**< An internal or special relay. */
    FBS_AREA_S,     /**< A step relay. */
    FBS_AREA_T,     /**< A timer's contact. */
    FBS_AREA_C,     /**< A counter's contact. */
    FBS_AREA_WX,    /**< 16 inputs as a word. */
    FBS_AREA_WY,    /**< 16 outputs as a word. */
    FBS_AREA_WM,    /**< 16 relays as a word. */
    FBS_AREA_WS,    /**< 16 step relays as a word. */
    FBS_AREA_WT,    /**< 16 timer contacts as a word; for hosts only. */
    FBS_AREA_WC,    /**< 16 counter contacts as a word; for hosts only. */
    FBS_AREA_RT,    /**< A timer's current value. */
    FBS_AREA_RC,    /**< A counter's current value; a double word from C200 up. */
    FBS_AREA_R,     /**< An R register. */
    FBS_AREA_D,     /**< A D register. */
    FBS_AREA_F,     /**< A file register. */
    FBS_AREA_TR     /**< A branch node of program text; it has no place in memory. */
} fbs_area;

/** The manual's classes of operand, as bits: what an instruction's operand may be. */
typedef enum fbs_accepts {
    FBS_ACCEPTS_X = 1 << 0,      /**< X0~X255. */
    FBS_ACCEPTS_Y = 1 << 1,      /**< Y0~Y255. */
    FBS_ACCEPTS_M = 1 << 2,      /**< M0~M1911. */
    FBS_ACCEPTS_SM = 1 << 3,     /**< M1912~M2001. */
    FBS_ACCEPTS_S = 1 << 4,      /**< S0~S999. */
    FBS_ACCEPTS_WX = 1 << 5,     /**< WX0~WX240. */
    FBS_ACCEPTS_WY = 1 << 6,     /**< WY0~WY240. */
    FBS_ACCEPTS_WM = 1 << 7,     /**< WM0~WM1896. */
    FBS_ACCEPTS_WS = 1 << 8,     /**< WS0~WS984. */
    FBS_ACCEPTS_TMR = 1 << 9,    /**< The values of T0~T255. */
    FBS_ACCEPTS_CTR = 1 << 10,   /**< The values of C0~C255. */
    FBS_ACCEPTS_HR = 1 << 11,    /**< R0~R3839. */
    FBS_ACCEPTS_IR = 1 << 12,    /**< R3840~R3903. */
    FBS_ACCEPTS_OR = 1 << 13,    /**< R3904~R3967. */
    FBS_ACCEPTS_SR = 1 << 14,    /**< R3968~R4167. */
    FBS_ACCEPTS_ROR = 1 << 15,   /**< R5000~R8071. */
    FBS_ACCEPTS_DR = 1 << 16,    /**< D0~D3999. */
    FBS_ACCEPTS_SD = 1 << 17,    /**< D4000~D4095. */
    FBS_ACCEPTS_F = 1 << 18,     /**< F0~F8191. */
    FBS_ACCEPTS_K = 1 << 19,     /**< A constant. */
    FBS_ACCEPTS_INDEX = 1 << 20, /**< An R or D register with an index. */
    FBS_ACCEPTS_BLANK = 1 << 21  /**< Nothing. */
} fbs_accepts;

/** An index register. */
typedef enum fbs_index {
    FBS_NO_INDEX, /**< None. */
    FBS_V,        /**< V, which is R4164. */
    FBS_Z,        /**< Z, which is R4165. */
    FBS_P0,       /**< P0, which is D4080. */
    FBS_P1,       /**< P1. */
    FBS_P2,       /**< P2. */
    FBS_P3,       /**< P3. */
    FBS_P4,       /**< P4. */
    FBS_P5,       /**< P5. */
    FBS_P6,       /**< P6. */
    FBS_P7,       /**< P7. */
    FBS_P8,       /**< P8. */
    FBS_P9        /**< P9, which is D4089. */
} fbs_index;

/**
 * The width of an operation. The unsigned widths are the U/S input of FUN 11~14 and 17; to
 * other instructions they are the same as the signed ones. A bit operand ignores the width.
 */
typedef enum fbs_width {
    FBS_WORD,  /**< 16 bits, signed. */
    FBS_DWORD, /**< 32 bits, signed: an instruction's D form. */
    FBS_UWORD, /**< 16 bits, unsigned. */
    FBS_UDWORD /**< 32 bits, unsigned. */
} fbs_width;

/** An operand as a program writes it. Make one with fbs_r(), fbs_k() and their like. */
typedef struct fbs_operand {
    int32_t number;   /**< The element's number, or the constant. */
    uint8_t area;     /**< An ::fbs_area. */
    uint8_t index[2]; /**< Each an ::fbs_index, whose value is added to the number. */
    uint8_t reserved; /**< Must be 0. */
} fbs_operand;

/** @return Element @p number of @p area. Nothing is checked until the operand is used. */
static inline fbs_operand fbs_element(fbs_area area, int32_t number)
{
    fbs_operand operand = {number, (uint8_t)area, {FBS_NO_INDEX, FBS_NO_INDEX}, 0};
    return operand;
}

/** @return The integer constant @p number. */
static inline fbs_operand fbs_k(int32_t number)
{
    return fbs_element(FBS_AREA_K, number);
}

/** @return Input X<i>number</i>. */
static inline fbs_operand fbs_x(int32_t number)
{
    return fbs_element(FBS_AREA_X, number);
}

/** @return Output Y<i>number</i>. */
static inline fbs_operand fbs_y(int32_t number)
{
    return fbs_element(FBS_AREA_Y, number);
}

/** @return Relay M<i>number</i>. */
static inline fbs_operand fbs_m(int32_t number)
{
    return fbs_element(FBS_AREA_M, number);
}

/** @return Step relay S<i>number</i>. */
static inline fbs_operand fbs_s(int32_t number)
{
    return fbs_element(FBS_AREA_S, number);
}

/** @return The contact of timer T<i>number</i>. */
static inline fbs_operand fbs_t(int32_t number)
{
    return fbs_element(FBS_AREA_T, number);
}

/** @return The contact of counter C<i>number</i>. */
static inline fbs_operand fbs_c(int32_t number)
{
    return fbs_element(FBS_AREA_C, number);
}

/** @return The word of inputs from X<i>number</i> up. */
static inline fbs_operand fbs_wx(int32_t number)
{
    return fbs_element(FBS_AREA_WX, number);
}

/** @return The word of outputs from Y<i>number</i> up. */
static inline fbs_operand fbs_wy(int32_t number)
{
    return fbs_element(FBS_AREA_WY, number);
}

/** @return The word of relays from M<i>number</i> up. */
static inline fbs_operand fbs_wm(int32_t number)
{
    return fbs_element(FBS_AREA_WM, number);
}

/** @return The word of step relays from S<i>number</i> up. */
static inline fbs_operand fbs_ws(int32_t number)
{
    return fbs_element(FBS_AREA_WS, number);
}

/** @return The current value of timer T<i>number</i>. */
static inline fbs_operand fbs_rt(int32_t number)
{
    return fbs_element(FBS_AREA_RT, number);
}

/** @return The current value of counter C<i>number</i>. */
static inline fbs_operand fbs_rc(int32_t number)
{
    return fbs_element(FBS_AREA_RC, number);
}

/** @return Register R<i>number</i>. */
static inline fbs_operand fbs_r(int32_t number)
{
    return fbs_element(FBS_AREA_R, number);
}

/** @return Register D<i>number</i>. */
static inline fbs_operand fbs_d(int32_t number)
{
    return fbs_element(FBS_AREA_D, number);
}

/** @return File register F<i>number</i>. */
static inline fbs_operand fbs_f(int32_t number)
{
    return fbs_element(FBS_AREA_F, number);
}

/** @return The float constant @p value. */
FBS_API fbs_operand fbs_kf(float value);

/**
 * @return @p operand with an index: `R100V` is `fbs_indexed(fbs_r(100), FBS_V)`, and `DP3` is
 * `fbs_indexed(fbs_d(0), FBS_P3)`. Apply it twice for `RP0P1`.
 */
static inline fbs_operand fbs_indexed(fbs_operand operand, fbs_index index)
{
    operand.index[operand.index[0] == FBS_NO_INDEX ? 0 : 1] = (uint8_t)index;
    return operand;
}

/** Who wants an operand, and for what. */
typedef enum fbs_access {
    FBS_ACCESS_READ,  /**< A program reads it. */
    FBS_ACCESS_WRITE, /**< A program writes it: write protection and the M1969 guard apply. */
    FBS_ACCESS_HOST   /**< The host reads or writes it: all that exists is allowed. */
} fbs_access;

/** A checked run of elements, from fbs_resolve(). Only read its fields. */
typedef struct fbs_location {
    int32_t number; /**< The first element's number with the index added, or the constant. */
    uint16_t count; /**< How many elements were checked. */
    uint8_t area;   /**< An ::fbs_area. */
    uint8_t opaque; /**< The library's own. */
} fbs_location;

/**
 * Applies an operand's index and checks it. Elements follow one another without overlap (WM0,
 * WM16; DR0, DR2), and a run may cross from one part of R0~R4167 into the next.
 * @param plc      The machine. An indexed write that is refused sets its M1969.
 * @param operand  The first element.
 * @param width    The width of each element.
 * @param access   What is to be done with them.
 * @param count    How many elements, at least 1.
 * @param location Receives the result; on failure, a location with no elements.
 * @return ::FBS_OK, or what is wrong with the operand.
 */
FBS_API fbs_status fbs_resolve(fbs_machine *plc, fbs_operand operand, fbs_width width,
                               fbs_access access, size_t count, fbs_location *location);

/**
 * @return Element @p element of @p location, from 0: a bit as 0 or 1, a word extended as its
 * width says. 0 if there is no such element.
 */
FBS_API int32_t fbs_read(const fbs_machine *plc, fbs_location location, size_t element);

/**
 * Stores the low bits of @p value in element @p element of @p location. A bit becomes 1 for any
 * value but 0. A program's write leaves disabled bits as they are.
 * @return ::FBS_OK, ::FBS_ERR_OVERRUN past the last element, or ::FBS_ERR_PROTECTED if the
 * location was resolved for reading.
 */
FBS_API fbs_status fbs_write(fbs_machine *plc, fbs_location location, size_t element,
                             int32_t value);

/** Reads one element as the host. @return As fbs_resolve(); a failure leaves @p value alone. */
FBS_API fbs_status fbs_get(const fbs_machine *plc, fbs_operand operand, fbs_width width,
                           int32_t *value);

/** Writes one element as the host. @return As fbs_resolve(); a failure writes nothing. */
FBS_API fbs_status fbs_set(fbs_machine *plc, fbs_operand operand, fbs_width width, int32_t value);

/** Reads a double word as an IEEE 754 single. @return As fbs_get(). */
FBS_API fbs_status fbs_get_float(const fbs_machine *plc, fbs_operand operand, float *value);

/** Writes an IEEE 754 single to a double word. @return As fbs_set(). */
FBS_API fbs_status fbs_set_float(fbs_machine *plc, fbs_operand operand, float value);

/**
 * Disables (forces) a bit, or enables it again. Neither the program nor the input refresh changes
 * a disabled bit; the host still can. A start enables all bits, unless M2001 is itself disabled.
 * @return ::FBS_OK, or why @p bit is not an X, Y, M, S, T or C bit.
 */
FBS_API fbs_status fbs_set_disabled(fbs_machine *plc, fbs_operand bit, bool disabled);

/** @return Whether @p bit is a bit, and disabled. */
FBS_API bool fbs_is_disabled(const fbs_machine *plc, fbs_operand bit);

FBS_END_DECLS

#endif

/** @file
 * The instruction record, the instruction table, and calling an instruction by number.
 */
#ifndef FBS_INSTRUCTION_H
#define FBS_INSTRUCTION_H

#include <fbs/result.h>

FBS_BEGIN_DECLS

/** The instructions that are written by name. A code below these is a FUN number. */
typedef enum fbs_code {
    FBS_CODE_ORG = 256, /**< ORG and a contact. */
    FBS_CODE_LD,        /**< LD and a contact, or LD TR. */
    FBS_CODE_AND,       /**< AND and a contact. */
    FBS_CODE_OR,        /**< OR and a contact. */
    FBS_CODE_ANDLD,     /**< ANDLD. */
    FBS_CODE_ORLD,      /**< ORLD. */
    FBS_CODE_NOT,       /**< NOT, on the rung value. */
    FBS_CODE_TU,        /**< TU, on the rung value. */
    FBS_CODE_TD,        /**< TD, on the rung value. */
    FBS_CODE_FO,        /**< FO; the operand is the output's number, as a constant. */
    FBS_CODE_OUT,       /**< OUT, or OUT TR. */
    FBS_CODE_OUT_NOT,   /**< OUT NOT. */
    FBS_CODE_OUT_L,     /**< OUT L. */
    FBS_CODE_STP,       /**< STP. */
    FBS_CODE_FROM,      /**< FROM. */
    FBS_CODE_TO,        /**< TO. */
    FBS_CODE_STPEND,    /**< STPEND. */
    FBS_CODE_MAIN_END,  /**< The END that stands alone; the subroutine area follows it. */
    FBS_CODE_END = 320, /**< The conditional END. From here on, codes are in the table. */
    FBS_CODE_TIMER,     /**< T; the operands are fbs_rt() and PV. */
    FBS_CODE_COUNTER,   /**< C; the operands are fbs_rc() and PV. */
    FBS_CODE_SET,       /**< SET or OUTS. */
    FBS_CODE_RST        /**< RST or OUTR. */
} fbs_code;

/** The kinds of contact. */
typedef enum fbs_contact {
    FBS_CONTACT_PLAIN, /**< Conducts while its bit is 1. */
    FBS_CONTACT_NOT,   /**< Conducts while its bit is 0. */
    FBS_CONTACT_TU,    /**< Conducts when its bit has just risen. */
    FBS_CONTACT_TD,    /**< Conducts when its bit has just fallen. */
    FBS_CONTACT_OPEN,  /**< Never conducts; no operand. */
    FBS_CONTACT_SHORT  /**< Always conducts; no operand. */
} fbs_contact;

/** The most that an instruction can have. */
enum {
    FBS_MAX_INPUTS = 4,    /**< Input controls. */
    FBS_MAX_OUTPUTS = 4,   /**< Function outputs. */
    FBS_MAX_OPERANDS = 11, /**< Operands. */
    FBS_MAX_TEXT = 12,     /**< Characters of text. */
    FBS_MAX_STATE = 1024   /**< Bytes of fbs_info::state_size. */
};

/** One instruction of a program. Start from all zeros. */
typedef struct fbs_instruction {
    uint16_t code;       /**< A FUN number or an ::fbs_code. */
    uint8_t contact;     /**< For ORG, LD, AND and OR: an ::fbs_contact. */
    bool dword;          /**< The D form. */
    bool pulse;          /**< The P form. */
    uint8_t reserved[3]; /**< Must be 0. */
    /** In the manual's order. One that is a label or a text is blank here, and is in #text. */
    fbs_operand operands[FBS_MAX_OPERANDS];
    char text[16]; /**< The label of FUN 65~67, in capitals, or the text of FUN 60; NUL ends it. */
} fbs_instruction;

/** What an operand holds. One that is a bit holds a bit, whatever this says. */
typedef enum fbs_type {
    FBS_TYPE_WORD,      /**< 16 bits in every form. */
    FBS_TYPE_BY_FORM,   /**< 16 bits, or 32 in the D form. */
    FBS_TYPE_DWORD,     /**< 32 bits in every form. */
    FBS_TYPE_FLOAT,     /**< An IEEE 754 single. An integer constant means that number. */
    FBS_TYPE_LABEL,     /**< A label, in fbs_instruction::text. */
    FBS_TYPE_TEXT,      /**< A text, in fbs_instruction::text. */
    FBS_TYPE_INTERRUPT, /**< An ::fbs_interrupt as a constant, written as its label. */
    FBS_TYPE_COUNTER,   /**< A constant, also written HSC0~HSC3, HST0~HST3, or HSTA for 4. */
    FBS_TYPE_CV_OR_PV,  /**< A constant, also written CV for 0 or PV for 1. */
    FBS_TYPE_PWM_OUTPUT /**< A constant, also written Y0, Y2, Y4 or Y6 for 0~3. */
} fbs_type;

/** One operand of an instruction of the table. */
typedef struct fbs_operand_info {
    const char *name;     /**< As the manual prints it, such as "Sa". */
    uint32_t accepts;     /**< Bits of ::fbs_accepts. */
    int32_t min;          /**< The least constant, or the least number of a bit. */
    int32_t max;          /**< The greatest. */
    uint8_t type;         /**< An ::fbs_type. */
    bool written;         /**< Whether the instruction may change it. */
    uint8_t reserved[10]; /**< 0. */
} fbs_operand_info;

/** One instruction of the table. */
typedef struct fbs_info {
    const char *name;         /**< As the manual prints it, in ASCII, such as "MOV" or "(+)". */
    const char *input_names;  /**< With a space between them, such as "EN U/S". */
    const char *output_names; /**< Likewise, from FO0 on. */
    uint16_t code;            /**< The FUN number or ::fbs_code. */
    uint16_t state_size;      /**< How many bytes fbs_call() needs for each occurrence. */
    uint8_t input_count;      /**< 0 for an instruction that is a network by itself. */
    uint8_t output_count;     /**< How many outputs FO can take. */
    uint8_t operand_count;    /**< How many operands. */
    uint8_t outputs[FBS_MAX_OUTPUTS]; /**< The ::fbs_flag that each output shows. */
    bool has_dword;                   /**< Whether it may be written with D. */
    bool has_pulse;                   /**< Whether it may be written with P. */
    bool has_unsigned;                /**< Whether its last input is U/S, which may be left out. */
    bool is_contact;                  /**< FUN 170~175: the rung goes on from its result. */
    bool is_flow;                     /**< It steers the scan: see fbs/fun/flow.h. */
    uint32_t needs;                   /**< Bits of ::fbs_capability. */
    uint32_t reserved[4];             /**< 0. */
} fbs_info;

/**
 * Looks up a FUN number, or a code from ::FBS_CODE_END up.
 * @return ::FBS_OK, or ::FBS_ERR_ARGUMENT if the table has no such instruction.
 */
FBS_API fbs_status fbs_describe(unsigned code, fbs_info *info);

/**
 * Looks up operand @p operand, from 0, of instruction @p code, in the D form if @p dword.
 * @return ::FBS_OK, or ::FBS_ERR_ARGUMENT if there is no such instruction or operand.
 */
FBS_API fbs_status fbs_describe_operand(unsigned code, bool dword, unsigned operand,
                                        fbs_operand_info *info);

/**
 * @return How many consecutive elements operand @p operand of @p instruction can cover, at most.
 * A length in a register counts as the greatest valid one. 0 if there is no such operand.
 */
FBS_API size_t fbs_operand_extent(const fbs_instruction *instruction, unsigned operand);

/** Further bits for the @c inputs of fbs_call(). */
enum {
    /** The instruction lies in a master control zone that is off. */
    FBS_ZONE_OFF = 0x100,
    /** It lies in the block of a step that has just gone off. */
    FBS_STEP_OFF = 0x200
};

/**
 * Does what a scan does when it reaches a function instruction, T, C, SET or RST: decides from
 * the inputs and the P edge whether it runs, runs it, and keeps its outputs as M1919 says.
 * @param plc         The machine.
 * @param instruction Any instruction of the table but a flow instruction.
 * @param inputs      Input n in bit n, and perhaps ::FBS_ZONE_OFF or ::FBS_STEP_OFF.
 * @param state       This occurrence's memory, aligned as a uint64_t, and all zeros at each start.
 * @param state_size  Its size: at least fbs_info::state_size.
 * @param outputs     Receives FOn in bit n, or the rung value of FUN 170~175 in bit 0; may be NULL.
 * @return The result of the execution; ::FBS_OK with no flag if there was none.
 */
FBS_API fbs_result fbs_call(fbs_machine *plc, const fbs_instruction *instruction, unsigned inputs,
                            void *state, size_t state_size, unsigned *outputs);

FBS_END_DECLS

#endif

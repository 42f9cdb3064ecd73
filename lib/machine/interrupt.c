/* Interrupt sources: their labels, and asking for one. */
#include <fbs/interrupt.h>
#include <fbs/name.h>

#include "machine/system.h"
#include "machine/text.h"

fbs_status fbs_raise(fbs_machine *plc, fbs_interrupt source)
{
    fbsi_run_state *run = fbsi_run_state_of(plc);
    if ((unsigned)source >= FBS_INTERRUPT_COUNT) {
        return FBS_ERR_ARGUMENT;
    }
    if (!run->blocked[source]) {
        run->pending[source] = true;
        run->any_pending = true;
    }
    return FBS_OK;
}

/* A label is a prefix, perhaps a number, and a suffix. */
typedef struct label_form {
    char prefix[6];
    char suffix[4];
    uint8_t first_source;
    uint8_t source_step;
    uint8_t first_number;
    uint8_t count; /* 0: one label, with no number */
} label_form;

/* A source's own label comes before its other spellings. */
static const label_form forms[] = {
    {"HSTAI", "", FBS_INTERRUPT_HSTA, 0, 0, 0},   {"ATMRI", "", FBS_INTERRUPT_HSTA, 0, 0, 0},
    {"", "MSI", FBS_INTERRUPT_1MS, 1, 1, 5},      {"", "MS", FBS_INTERRUPT_1MS, 1, 1, 5},
    {"10", "MSI", FBS_INTERRUPT_10MS, 0, 0, 0},   {"10", "MS", FBS_INTERRUPT_10MS, 0, 0, 0},
    {"50", "MSI", FBS_INTERRUPT_50MS, 0, 0, 0},   {"50", "MS", FBS_INTERRUPT_50MS, 0, 0, 0},
    {"100", "MSI", FBS_INTERRUPT_100MS, 0, 0, 0}, {"100", "MS", FBS_INTERRUPT_100MS, 0, 0, 0},
    {"HSC", "I", FBS_INTERRUPT_HSC0, 1, 0, 4},    {"HST", "I", FBS_INTERRUPT_HSC0, 1, 0, 4},
    {"HSC", "I", FBS_INTERRUPT_HSC4, 1, 4, 4},    {"PSO", "I", FBS_INTERRUPT_PSO0, 1, 0, 4},
    {"X", "+I", FBS_INTERRUPT_X0_RISE, 2, 0, 16}, {"INT", "", FBS_INTERRUPT_X0_RISE, 2, 0, 16},
    {"X", "-I", FBS_INTERRUPT_X0_FALL, 2, 0, 16}, {"INT", "-", FBS_INTERRUPT_X0_FALL, 2, 0, 16},
};

static unsigned labels_in(const label_form *form)
{
    return form->count != 0 ? form->count : 1;
}

static size_t spell(const label_form *form, unsigned n, char *text, size_t size)
{
    fbsi_text out = fbsi_text_in(text, size);
    fbsi_append(&out, form->prefix);
    if (form->count != 0) {
        fbsi_append_number(&out, (int32_t)(form->first_number + n));
    }
    fbsi_append(&out, form->suffix);
    return out.length;
}

fbs_status fbs_parse_interrupt(const char *label, fbs_interrupt *source)
{
    for (const label_form *form = forms; form < forms + FBSI_COUNT_OF(forms); form++) {
        for (unsigned n = 0; fbsi_after(label, form->prefix) != NULL && n < labels_in(form); n++) {
            char spelling[FBS_NAME_SIZE];
            (void)spell(form, n, spelling, sizeof spelling);
            if (fbsi_same(label, spelling)) {
                *source = (fbs_interrupt)(form->first_source + n * form->source_step);
                return FBS_OK;
            }
        }
    }
    return FBS_ERR_SYNTAX;
}

size_t fbs_format_interrupt(fbs_interrupt source, char *text, size_t size)
{
    for (const label_form *form = forms; form < forms + FBSI_COUNT_OF(forms); form++) {
        for (unsigned n = 0; n < labels_in(form); n++) {
            if (form->first_source + n * form->source_step == (unsigned)source) {
                return spell(form, n, text, size);
            }
        }
    }
    return fbsi_text_in(text, size).length;
}

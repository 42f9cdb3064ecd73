/* The configuration as `key=value` settings. */
#ifndef FBSI_SETTINGS_H
#define FBSI_SETTINGS_H

#include "program/reading.h"

/* As fbs_config_set(). */
fbs_status fbsi_apply_setting(fbs_config *config, const char *key, const char *value);

/* What a key that exists can be set to, for a message. */
const char *fbsi_setting_choices(const char *key);

/* Prints setting `n`, from 0, of a completed configuration. False if there is no such setting. */
bool fbsi_append_setting(fbsi_text *text, const fbs_config *config, unsigned n);

/* A count as fbs_config holds it. */
static inline uint16_t fbsi_stored_count(unsigned count)
{
    return (uint16_t)(count == 0 ? FBS_NONE : count);
}

void fbsi_open_split(fbsi_timer_split *split);

/* From now on the time bases stay as `config` has them. */
void fbsi_fix_split(fbsi_timer_split *split, const fbs_config *config);

/* Moves the borders as little as will give `timer` this base. False if they cannot go there. */
bool fbsi_require_base(fbsi_timer_split *split, fbs_config *config, unsigned timer,
                       unsigned base_ms);

#endif

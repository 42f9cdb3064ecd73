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

/* Sets the count at this offset of a completed configuration. False if it cannot be so. */
bool fbsi_set_count(fbs_config *config, size_t offset, uint32_t count);

void fbsi_open_split(fbsi_timer_split *split);

/* From now on the time bases stay as `config` has them. */
void fbsi_fix_split(fbsi_timer_split *split, const fbs_config *config);

/*
 * Moves the borders between the time bases as little as will give `timer` this base, and reports it
 * if they cannot go there. A base of 0 keeps the one that the timer has.
 */
void fbsi_require_base(fbsi_reader *reader, fbs_position position, unsigned timer,
                       unsigned base_ms);

#endif

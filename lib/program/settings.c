#include "program/settings.h"

#include <fbs/name.h>
#include <string.h>

#include "machine/system.h"

typedef enum setting_kind {
    MODEL,
    POINTS,
    COUNT,
    READ_ONLY,
    TEMPERATURES,
    COUNTER_USE,
    COUNTER_INPUT,
    LIMIT
} setting_kind;

typedef struct key_info {
    const char *key;
    const char *choices;
    uint8_t kind;
    uint8_t place; /* of a count, its offset; of a high-speed counter, its place among the four */
} key_info;

#define COUNT_SETTING(field, choices)                                                              \
    {                                                                                              \
#field, choices, COUNT, offsetof(fbs_config, field)                                        \
    }

static const key_info settings[] = {
    {"model", "fbs or fb", MODEL, 0},
    {"main_unit_points", "10, 14, 20, 24, 32, 40 or 60", POINTS, 0},
    COUNT_SETTING(timers_10ms, "0~256"),
    COUNT_SETTING(timers_100ms, "0~256, less timers_10ms"),
    COUNT_SETTING(retentive_m, "0~1400"),
    COUNT_SETTING(retentive_s, "0~980"),
    COUNT_SETTING(retentive_c16, "0~200"),
    COUNT_SETTING(retentive_c32, "0~56"),
    COUNT_SETTING(retentive_r, "0~3840"),
    {"ror", "none, or a range from R5000-R5000 to R5000-R8071", READ_ONLY, 0},
    {"temperatures", "none, R0~R3839 or D0~D3999", TEMPERATURES, 0},
    {"hsc0", "counter or timer", COUNTER_USE, 0},
    {"hsc1", "counter or timer", COUNTER_USE, 1},
    {"hsc2", "counter or timer", COUNTER_USE, 2},
    {"hsc3", "counter or timer", COUNTER_USE, 3},
    {"hsc4", "X0~X15", COUNTER_INPUT, 0},
    {"hsc5", "X0~X15", COUNTER_INPUT, 1},
    {"hsc6", "X0~X15", COUNTER_INPUT, 2},
    {"hsc7", "X0~X15", COUNTER_INPUT, 3},
    {"instruction_limit", "1~4294967295", LIMIT, 0},
};

enum {
    TEMPERATURES_IN_R = 10000,
    TEMPERATURES_IN_D = 20000
};

static const key_info *find_setting(const char *key)
{
    for (size_t i = 0; i < FBSI_COUNT_OF(settings); i++) {
        if (fbsi_same(key, settings[i].key)) {
            return &settings[i];
        }
    }
    return NULL;
}

const char *fbsi_setting_choices(const char *key)
{
    return find_setting(key)->choices;
}

/* Whether `text` is `prefix` and then a number up to `most`. */
static bool parse_number(const char *text, const char *prefix, uint32_t most, uint32_t *number)
{
    const char *digits = fbsi_after(text, prefix);
    fbs_operand constant;
    if (digits == NULL || !fbsi_is_digit(*digits) ||
        fbs_parse_operand(digits, &constant, NULL) != FBS_OK || constant.area != FBS_AREA_K) {
        return false;
    }
    *number = (uint32_t)constant.number;
    return *number <= most;
}

static uint16_t stored_count(uint32_t count)
{
    return (uint16_t)(count == 0 ? FBS_NONE : count);
}

static void store_count(fbs_config *config, size_t offset, uint32_t count)
{
    uint16_t stored =
        offset == offsetof(fbs_config, read_only_r) ? (uint16_t)count : stored_count(count);
    memcpy((uint8_t *)config + offset, &stored, sizeof stored);
    if (offset == offsetof(fbs_config, timers_10ms) && count <= FBS_T_COUNT &&
        count + fbsi_config_count(config->timers_100ms) > FBS_T_COUNT) {
        config->timers_100ms = stored_count(FBS_T_COUNT - count);
    }
}

bool fbsi_set_count(fbs_config *config, size_t offset, uint32_t count)
{
    fbs_config changed = *config;
    store_count(&changed, offset, count);
    if (count > FBS_R_COUNT || fbs_config_complete(&changed) != FBS_OK) {
        return false;
    }
    *config = changed;
    return true;
}

static bool set_read_only(fbs_config *config, const char *value)
{
    uint32_t last = FBSI_R_ROR - 1;
    if (!fbsi_same(value, "none") && !((parse_number(value, "R5000-R", FBS_R_COUNT, &last) ||
                                        parse_number(value, "R5000~R", FBS_R_COUNT, &last)) &&
                                       last >= FBSI_R_ROR)) {
        return false;
    }
    config->read_only_r = (uint16_t)(last + 1 - FBSI_R_ROR);
    return true;
}

static bool set_temperatures(fbs_config *config, const char *value)
{
    uint32_t number;
    if (parse_number(value, "R", FBS_R_COUNT, &number)) {
        config->temperatures = (uint16_t)(TEMPERATURES_IN_R + number);
    } else if (parse_number(value, "D", FBS_R_COUNT, &number)) {
        config->temperatures = (uint16_t)(TEMPERATURES_IN_D + number);
    } else {
        config->temperatures = 0;
        return fbsi_same(value, "none");
    }
    return true;
}

/* fbs_config_complete() has the last word on the ranges. */
static bool set(fbs_config *config, const key_info *which, const char *value)
{
    uint32_t number = 0;
    bool is_valid;
    switch (which->kind) {
    case MODEL:
        config->model = fbsi_same(value, "fb") ? FBS_MODEL_FB : FBS_MODEL_FBS;
        return fbsi_same(value, "fb") || fbsi_same(value, "fbs");
    case POINTS:
        is_valid = parse_number(value, "", UINT8_MAX, &number);
        config->main_unit_points = (uint8_t)number;
        return is_valid && number != 0;
    case COUNT:
        is_valid = fbsi_same(value, "none") || parse_number(value, "", FBS_R_COUNT, &number);
        store_count(config, which->place, number);
        return is_valid;
    case READ_ONLY:
        return set_read_only(config, value);
    case TEMPERATURES:
        return set_temperatures(config, value);
    case COUNTER_USE:
        fbsi_mark_bit(&config->counter_timers, which->place, fbsi_same(value, "timer"));
        return fbsi_same(value, "timer") || fbsi_same(value, "counter");
    case COUNTER_INPUT:
        is_valid = parse_number(value, "X", UINT8_MAX, &number);
        config->counter_inputs[which->place] = (uint8_t)number;
        return is_valid;
    default:
        return parse_number(value, "", UINT32_MAX, &config->instruction_limit) &&
               config->instruction_limit != 0;
    }
}

fbs_status fbsi_apply_setting(fbs_config *config, const char *key, const char *value)
{
    const key_info *which = find_setting(key);
    if (which == NULL) {
        return FBS_ERR_SYNTAX;
    }
    fbs_config changed = *config;
    bool is_valid = set(&changed, which, value);
    fbs_config completed = changed;
    if (!is_valid || fbs_config_complete(&completed) != FBS_OK) {
        return FBS_ERR_RANGE;
    }
    *config = changed;
    return FBS_OK;
}

fbs_status fbs_config_set(fbs_config *config, const char *setting)
{
    char storage[FBS_NAME_SIZE];
    fbsi_text key = fbsi_text_in(storage, sizeof storage);
    const char *rest = setting;
    for (; *rest != '\0' && *rest != '='; rest++) {
        fbsi_append_char(&key, *rest);
    }
    return fbsi_apply_setting(config, storage, *rest == '=' ? rest + 1 : rest);
}

static void append_numbered(fbsi_text *text, const char *prefix, uint32_t number)
{
    fbsi_append(text, prefix);
    if (number >= 10) {
        fbsi_append_number(text, (int32_t)(number / 10));
    }
    fbsi_append_number(text, (int32_t)(number % 10));
}

static void append_value(fbsi_text *text, const fbs_config *config, const key_info *which)
{
    uint16_t count;
    switch (which->kind) {
    case MODEL:
        fbsi_append(text, config->model == FBS_MODEL_FB ? "fb" : "fbs");
        break;
    case POINTS:
        append_numbered(text, "", config->main_unit_points);
        break;
    case COUNT:
        memcpy(&count, (const uint8_t *)config + which->place, sizeof count);
        append_numbered(text, "", fbsi_config_count(count));
        break;
    case READ_ONLY:
        if (fbsi_config_count(config->read_only_r) == 0) {
            fbsi_append(text, "none");
        } else {
            append_numbered(text, "R5000-R", FBSI_R_ROR - 1U + config->read_only_r);
        }
        break;
    case TEMPERATURES:
        if (config->temperatures == 0) {
            fbsi_append(text, "none");
        } else {
            append_numbered(text, config->temperatures < TEMPERATURES_IN_D ? "R" : "D",
                            config->temperatures % (unsigned)TEMPERATURES_IN_R);
        }
        break;
    case COUNTER_USE:
        fbsi_append(text,
                    fbsi_test_bit(&config->counter_timers, which->place) ? "timer" : "counter");
        break;
    case COUNTER_INPUT:
        append_numbered(text, "X", config->counter_inputs[which->place]);
        break;
    default:
        append_numbered(text, "", config->instruction_limit);
    }
}

bool fbsi_append_setting(fbsi_text *text, const fbs_config *config, unsigned n)
{
    if (n >= FBSI_COUNT_OF(settings)) {
        return false;
    }
    fbsi_append(text, settings[n].key);
    fbsi_append_char(text, '=');
    append_value(text, config, &settings[n]);
    return true;
}

/* Border 0 is the first timer that is slower than 0.01 s, and border 1 the first of 1 s. */
static void get_borders(const fbs_config *config, uint16_t *borders)
{
    borders[0] = (uint16_t)fbsi_config_count(config->timers_10ms);
    borders[1] = (uint16_t)(borders[0] + fbsi_config_count(config->timers_100ms));
}

void fbsi_open_split(fbsi_timer_split *split)
{
    *split = (fbsi_timer_split){{0, 0}, {FBS_T_COUNT, FBS_T_COUNT}};
}

void fbsi_fix_split(fbsi_timer_split *split, const fbs_config *config)
{
    get_borders(config, split->least);
    get_borders(config, split->most);
}

static bool move_borders(fbsi_timer_split *split, fbs_config *config, unsigned timer,
                         unsigned base_ms)
{
    fbsi_timer_split narrowed = *split;
    uint16_t borders[2];
    get_borders(config, borders);
    for (unsigned i = 0; i < 2; i++) {
        bool lies_below = base_ms < (i == 0 ? 100U : 1000U);
        if (lies_below && narrowed.least[i] <= timer) {
            narrowed.least[i] = (uint16_t)(timer + 1);
        } else if (!lies_below && narrowed.most[i] > timer) {
            narrowed.most[i] = (uint16_t)timer;
        }
        if (narrowed.least[i] > narrowed.most[i]) {
            return false;
        }
        borders[i] = borders[i] < narrowed.least[i] ? narrowed.least[i] : borders[i];
        borders[i] = borders[i] > narrowed.most[i] ? narrowed.most[i] : borders[i];
    }
    *split = narrowed;
    config->timers_10ms = stored_count(borders[0]);
    config->timers_100ms = stored_count((unsigned)(borders[1] - borders[0]));
    return true;
}

void fbsi_require_base(fbsi_reader *reader, fbs_position position, unsigned timer, unsigned base_ms)
{
    unsigned present = fbs_timer_base(&reader->config, timer);
    if (timer < FBS_T_COUNT &&
        !move_borders(&reader->split, &reader->config, timer, base_ms != 0 ? base_ms : present)) {
        fbsi_error(&reader->faults, position,
                   "T%d cannot have a time base of %d ms: the settings or the other timers make it "
                   "%d ms",
                   (int32_t)timer, (int32_t)base_ms, (int32_t)present);
    }
}

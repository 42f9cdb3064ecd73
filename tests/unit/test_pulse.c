/* FUN 81, 82 and 139, called directly, with and without simulated generators. */
#include "support.h"

#include <string.h>

static struct {
    fbs_train train;
    uint32_t sent;
    uint32_t thousandths;
    unsigned pwm[3]; /* the output, the time on, the period */
    fbs_fast_pwm channels[4];
    unsigned settings; /* how many have been offered */
    bool refuses;
    bool cannot_count;
} chip;

static fbs_pulse_state state;

static bool takes_setting(void)
{
    chip.settings++;
    return !chip.refuses;
}

static fbs_status set_train(void *context, const fbs_train *train)
{
    (void)context;
    if (!takes_setting()) {
        return FBS_ERR_RANGE;
    }
    chip.train = *train;
    if (train->fresh) {
        chip.sent = chip.thousandths = 0;
    }
    return FBS_OK;
}

static fbs_status count_train(void *context, uint32_t *sent)
{
    (void)context;
    *sent = chip.cannot_count ? 12345 : chip.sent;
    return chip.cannot_count ? FBS_ERR_RANGE : FBS_OK;
}

static fbs_status set_pwm(void *context, unsigned output, unsigned on_ms, unsigned period_ms)
{
    (void)context;
    if (!takes_setting()) {
        return FBS_ERR_RANGE;
    }
    chip.pwm[0] = output;
    chip.pwm[1] = on_ms;
    chip.pwm[2] = period_ms;
    return FBS_OK;
}

static fbs_status set_fast_pwm(void *context, unsigned channel, const fbs_fast_pwm *pwm)
{
    (void)context;
    if (!takes_setting()) {
        return FBS_ERR_RANGE;
    }
    chip.channels[channel] = pwm != NULL ? *pwm : (fbs_fast_pwm){0};
    return FBS_OK;
}

static void fit_generators(bool fitted)
{
    static const fbs_pulse_ops ops[] = {{0},
                                        {.set_train = set_train,
                                         .count_train = count_train,
                                         .set_pwm = set_pwm,
                                         .set_fast_pwm = set_fast_pwm}};
    static const fbs_host hosts[] = {{.pulses = &ops[0]}, {.pulses = &ops[1]}};
    memset(&chip, 0, sizeof chip);
    state = (fbs_pulse_state){0};
    plc.host = &hosts[fitted];
    assert_ok(fbs_begin_scan(&plc, UINT32_MAX - 150)); /* the clock wraps in every test */
}

static void pass(uint32_t ms)
{
    for (uint32_t i = 0; i < ms; i++) {
        for (chip.thousandths += chip.train.hz; chip.thousandths >= 1000;) {
            chip.thousandths -= 1000;
            chip.sent += chip.train.total == 0 || chip.sent < chip.train.total;
        }
    }
    next_scan(ms);
}

enum {
    FR,
    PC = 2,
    HO = 4
};

static fbs_result train_after(uint32_t ms, bool en, bool pau)
{
    pass(ms);
    return fbs_fun81_plso(&plc, &state, FBS_DWORD, en, pau, true, fbs_k(0), fbs_r(FR), fbs_r(PC),
                          fbs_y(0), fbs_y(1), fbs_r(HO));
}

static void set_train_of(int16_t hz, int32_t pulses)
{
    plc.r[FR] = hz;
    plc.r[FR + 1] = -1; /* Fr is one word */
    set_dword(fbs_r(PC), pulses);
}

START_TEST(a_train_sends_exactly_its_pulses_at_its_rate)
{
    fit_generators(_i != 0);
    set_train_of(1777, 70000);
    set_dword(fbs_r(HO), 99);
    ck_assert(!train_after(10, false, false).active && get_dword(fbs_r(HO)) == 99);
    ck_assert(train_after(10, true, false).active && get_dword(fbs_r(HO)) == 0);
    for (uint32_t total_ms = 0; total_ms < 42000;) {
        uint32_t ms = random_below(8) == 0 ? random_below(2500) : random_below(20);
        fbs_result result = train_after(ms, true, false);
        total_ms += ms;
        int32_t due = (int32_t)(total_ms * 1777 / 1000);
        ck_assert(get_dword(fbs_r(HO)) == (due < 70000 ? due : 70000) &&
                  result.done == (due >= 70000) && result.active != result.done && !plc.y[0]);
    }
    ck_assert(_i == 0 || (chip.sent == 70000 && chip.settings == 2 && chip.train.hz == 0));

    set_train_of(1777, 80000); /* too late */
    ck_assert(!train_after(10, true, false).active && train_after(10, false, false).done);
    fbs_result again = train_after(10, true, true);
    ck_assert(!again.done && !again.active && get_dword(fbs_r(HO)) == 0);
}
END_TEST

START_TEST(pau_an_error_and_m1913_hold_a_train)
{
    fit_generators(_i != 0);
    set_train_of(1000, 500);
    train_after(10, true, false);
    static const int16_t holds[][4] = {/* PAU, Fr, PC, M1913 */
                                       {1, 1000, 500, 0},
                                       {0, 7, 500, 0},
                                       {0, 2001, 500, 0},
                                       {0, 1000, -1, 0},
                                       {0, 1000, 500, 1}};
    for (int i = 0; i < (int)COUNT_OF(holds); i++) {
        train_after(50, true, false);
        set_train_of(holds[i][1], holds[i][2]);
        plc.m[1913] = holds[i][3] != 0;
        train_after(0, true, holds[i][0] != 0);
        fbs_result held = train_after(1000, true, holds[i][0] != 0);
        ck_assert(!held.active && !held.done && held.error == (i >= 1 && i <= 3));
        ck_assert(plc.r[HO] == 50 * (i + 1));
        set_train_of(1000, 500);
        plc.m[1913] = false;
        ck_assert(train_after(0, true, false).active);
    }
    set_train_of(2000, 300);
    train_after(0, true, false);
    ck_assert(train_after(24, true, false).active && train_after(100, true, false).done);
    ck_assert_int_eq(plc.r[HO], 300);
}
END_TEST

START_TEST(an_endless_train_wraps_its_count_and_ends_with_en)
{
    fit_generators(_i != 0);
    for (int second = 0; second <= 40; second++) {
        bool en = second < 40;
        pass(en ? 1000 : 0);
        fbs_result result = fbs_fun81_plso(&plc, &state, FBS_WORD, en, false, true, fbs_k(0),
                                           fbs_k(2000), fbs_k(0), fbs_y(0), fbs_y(1), fbs_r(HO));
        ck_assert(result.active == en && !result.done);
    }
    ck_assert(plc.r[HO] == 78000 - 65536 && plc.r[HO + 1] == 0 && chip.train.hz == 0);
}
END_TEST

START_TEST(the_direction_is_sampled_and_picks_the_output)
{
    enum {
        BLANK = -1,
        REFUSED = -1
    };
    /* MD, UY, DY, U/D, and the output that is pulsed. */
    static const int forms[][5] = {
        {0, 2, 3, 1, 2},           {0, 2, 3, 0, 3},           {0, 2, BLANK, 0, 2},
        {0, BLANK, 3, 1, 3},       {1, 2, 3, 0, 2},           {1, 2, 3, 1, 2},
        {1, 2, BLANK, 1, REFUSED}, {1, BLANK, 3, 1, REFUSED}, {0, BLANK, BLANK, 1, REFUSED}};
    const int *form = forms[_i];
    fbs_operand uy = form[1] == BLANK ? fbs_element(FBS_AREA_NONE, 0) : fbs_y(form[1]);
    fbs_operand dy = form[2] == BLANK ? fbs_element(FBS_AREA_NONE, 0) : fbs_y(form[2]);
    fit_generators(true);
    for (int scan = 0; scan < 2; scan++) {
        pass(10);
        assert_status(fbs_fun81_plso(&plc, &state, FBS_WORD, true, false, form[3] != scan,
                                     fbs_k(form[0]), fbs_k(8 + scan), fbs_k(5), uy, dy, fbs_r(HO))
                          .status,
                      form[4] == REFUSED ? FBS_ERR_OPERAND : FBS_OK);
    }
    if (form[4] == REFUSED) {
        ck_assert_uint_eq(chip.settings, 0);
        return;
    }
    ck_assert(chip.train.hz == 9 && chip.train.output == form[4] && chip.train.up == form[3]);
    ck_assert(chip.train.has_direction == form[0] && (form[0] == 0 || chip.train.direction == 3));
    ck_assert(plc.y[3] == (form[0] == 1 && form[3] == 1) && !plc.y[2]);
}
END_TEST

START_TEST(a_failing_generator_loses_no_pulse)
{
    fit_generators(true);
    set_train_of(1000, 100);
    plc.r[HO] = 77;
    chip.refuses = true;
    fbs_result refused = train_after(10, true, false);
    ck_assert(refused.status == FBS_ERR_HOST && !refused.active && plc.r[HO] == 77);
    chip.refuses = false;
    ck_assert(train_after(10, true, false).active && plc.r[HO] == 0);

    chip.cannot_count = true;
    assert_status(train_after(30, true, false).status, FBS_ERR_HOST);
    ck_assert(chip.train.hz == 0 && plc.r[HO] == 0);
    chip.cannot_count = false;
    ck_assert(train_after(500, true, false).active && plc.r[HO] == 30);

    chip.refuses = true;
    assert_status(train_after(10, false, false).status, FBS_ERR_HOST);
    chip.refuses = false;
    assert_ok(train_after(10, false, false).status);
    ck_assert(chip.train.hz == 0 && chip.sent == 50 && plc.r[HO] == 50);
}
END_TEST

static fbs_result pwm_after(uint32_t ms, bool en, int16_t to, int16_t tp)
{
    next_scan(ms);
    plc.r[0] = to;
    plc.r[1] = tp;
    return fbs_fun82_pwm(&plc, &state, en, fbs_r(0), fbs_r(1), fbs_y(5));
}

START_TEST(slow_pwm_is_on_for_the_first_part_of_each_period)
{
    static const int16_t times_on[] = {0, 30, 70};
    int16_t to = times_on[_i / 2];
    fit_generators(_i % 2 != 0);
    pwm_after(33, true, to, 70);
    for (uint32_t total_ms = 0; total_ms < 5000;) {
        ck_assert(plc.y[5] == (total_ms % 70 < (uint32_t)to));
        uint32_t ms = random_below(90);
        ck_assert(!pwm_after(ms, true, to, 70).error);
        total_ms += ms;
    }
    ck_assert(_i % 2 == 0 || (chip.settings == 1 && chip.pwm[0] == 5 &&
                              chip.pwm[1] == (unsigned)to && chip.pwm[2] == 70));
    ck_assert(!pwm_after(1, false, 99, 70).error && !plc.y[5] && chip.pwm[2] == 0);
}
END_TEST

START_TEST(slow_pwm_goes_off_on_an_error_and_retries_the_host)
{
    static const int16_t bad[][2] = {{71, 70}, {-1, 70}, {0, 0}, {-2, -1}};
    fit_generators(true);
    for (size_t i = 0; i < COUNT_OF(bad); i++) {
        ck_assert(!pwm_after(40, true, 30, 70).error && plc.y[5] && chip.pwm[2] == 70);
        ck_assert(pwm_after(1, true, bad[i][0], bad[i][1]).error && !plc.y[5] && chip.pwm[2] == 0);
    }
    chip.refuses = true;
    ck_assert(pwm_after(1, true, 30, 70).status == FBS_ERR_HOST && !plc.y[5]);
    chip.refuses = false;
    ck_assert(pwm_after(1, true, 30, 70).status == FBS_OK && plc.y[5] && chip.pwm[2] == 70);
    plc.m[1913] = true;
    pwm_after(1, true, 30, 70);
    ck_assert(plc.y[5] && chip.pwm[2] == 0);
}
END_TEST

static fbs_result fast_pwm(fbs_pulse_state *own, bool en, int rs, int16_t pn, int16_t duty)
{
    plc.r[0] = pn;
    plc.r[1] = duty;
    return fbs_fun139_hspwm(&plc, own, en, fbs_k(2), fbs_k(rs), fbs_k(rs), fbs_r(0), fbs_r(1),
                            fbs_r(2));
}

static bool channel_is(unsigned steps, unsigned divider, unsigned width)
{
    const fbs_fast_pwm *pwm = &chip.channels[2];
    return pwm->steps == steps && pwm->divider == divider && pwm->width == width &&
           pwm->inverted == (steps == 1000);
}

START_TEST(fast_pwm_clamps_its_settings_and_sends_only_changes)
{
    fit_generators(false);
    ck_assert(fast_pwm(&state, true, 0, 50, 1).active && !fast_pwm(&state, false, 0, 50, 1).active);
    fit_generators(true);
    ck_assert(!fast_pwm(&state, false, 0, 50, 1).active && chip.settings == 0);
    ck_assert(fast_pwm(&state, true, 0, 50, 1).active && channel_is(100, 50, 1));
    ck_assert(fast_pwm(&state, true, 0, 256, 101).active && channel_is(100, 255, 100));
    ck_assert(fast_pwm(&state, true, 0, 300, 200).active && chip.settings == 2);
    ck_assert(fast_pwm(&state, true, 1, -1, 1001).active && channel_is(1000, 0, 1000));
    ck_assert(fast_pwm(&state, true, 1, 0, -1).active && channel_is(1000, 0, 0));
    plc.m[1913] = true;
    ck_assert(!fast_pwm(&state, true, 1, 0, 5).active && channel_is(0, 0, 0) && !plc.y[4]);
}
END_TEST

START_TEST(fast_pwm_hands_a_channel_over_and_retries_the_host)
{
    fbs_pulse_state other = {0};
    fit_generators(true);
    fast_pwm(&other, true, 0, 1, 10);
    fast_pwm(&state, true, 0, 1, 20);
    fast_pwm(&other, false, 0, 1, 10);
    ck_assert(channel_is(100, 1, 20));

    for (int en = 1; en >= 0; en--) {
        chip.refuses = true;
        fbs_result refused = fast_pwm(&state, en, 0, 1, 30);
        ck_assert(refused.status == FBS_ERR_HOST && !refused.active);
        chip.refuses = false;
        ck_assert(fast_pwm(&state, en, 0, 1, 30).active == en);
        ck_assert(en ? channel_is(100, 1, 30) : channel_is(0, 0, 0));
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_train_sends_exactly_its_pulses_at_its_rate, 0, 2);
    tcase_add_loop_test(tests, pau_an_error_and_m1913_hold_a_train, 0, 2);
    tcase_add_loop_test(tests, an_endless_train_wraps_its_count_and_ends_with_en, 0, 2);
    tcase_add_loop_test(tests, the_direction_is_sampled_and_picks_the_output, 0, 9);
    tcase_add_test(tests, a_failing_generator_loses_no_pulse);
    tcase_add_loop_test(tests, slow_pwm_is_on_for_the_first_part_of_each_period, 0, 6);
    tcase_add_test(tests, slow_pwm_goes_off_on_an_error_and_retries_the_host);
    tcase_add_test(tests, fast_pwm_clamps_its_settings_and_sends_only_changes);
    tcase_add_test(tests, fast_pwm_hands_a_channel_over_and_retries_the_host);
}

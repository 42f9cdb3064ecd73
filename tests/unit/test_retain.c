/* The retentive image in a buffer, and the digest. */
#include "images.h"

#include <stdio.h>

#include "machine/system.h"

static uint8_t image[FBS_RETAIN_MAX_SIZE + 100];
static int16_t files[FBS_F_COUNT];
static int16_t later_files[FBS_F_COUNT];
static fbs_machine later; /* the machine after the power cut */

static void carry_over(void)
{
    assert_ok(fbs_retain_pack(&plc, image, sizeof image));
    assert_ok(fbs_retain_unpack(&later, image, fbs_retain_size(&plc)));
}

static uint16_t random_count(uint32_t most)
{
    const uint16_t counts[] = {FBS_NONE, (uint16_t)most, (uint16_t)random_below(most)};
    return counts[random_below(COUNT_OF(counts))];
}

static void disable_at_random(fbs_machine *machine)
{
    for (int n = 0; n < 20; n++) {
        const fbs_operand bits[] = {fbs_x(n), fbs_y(255 - n), fbs_m(100 * n), fbs_c(255 - n)};
        assert_ok(fbs_set_disabled(machine, bits[random_below(COUNT_OF(bits))], true));
    }
    assert_ok(fbs_set_disabled(machine, fbs_m(2001), random_below(2) != 0));
}

static void compare_with_a_power_cycle(void)
{
    const fbs_config config = {.retentive_m = random_count(1400),
                               .retentive_s = random_count(980),
                               .retentive_c16 = random_count(200),
                               .retentive_c32 = random_count(56),
                               .retentive_r = random_count(3840)};
    assert_ok(fbs_init(&plc, &config));
    fbsi_system *system = fbsi_system_of(&plc);
    const fbsi_system *restored = fbsi_system_of(&later);
    system->latched_y[random_below(32)] = (uint8_t)random_bits();
    later = plc;
    plc.f = files;
    later.f = later_files;
    scramble(&plc);
    disable_at_random(&plc);
    disable_at_random(&later);
    for (size_t n = 0; n < FBSI_CHIP_COUNT; n++) {
        system->chip_cv[n] = random_value();
    }
    carry_over();
    fbs_power_cycle(&plc);
    ck_assert(same_memory(&plc, &later));
    ck_assert_mem_eq(files, later_files, sizeof files);
    ck_assert_mem_eq(system->disabled, restored->disabled, sizeof system->disabled);
    ck_assert_uint_eq(system->disabled_count, restored->disabled_count);
    ck_assert_mem_eq(system->chip_cv, restored->chip_cv, sizeof system->chip_cv);
    ck_assert_mem_eq(system->chip_pv, restored->chip_pv, sizeof system->chip_pv);
}

START_TEST(restoring_is_the_same_as_a_power_cycle)
{
    for (int round = 0; round < 40; round++) {
        compare_with_a_power_cycle();
    }
}
END_TEST

START_TEST(only_what_was_and_is_retentive_comes_back)
{
    const fbs_config narrow = {.retentive_m = 1, .retentive_c16 = 1, .retentive_r = 10};
    assert_ok(fbs_init(_i == 0 ? &plc : &later, &narrow));
    assert_ok(fbs_init(_i == 0 ? &later : &plc, NULL));
    plc.m[1398] = plc.m[1399] = true;
    plc.c_value[0] = plc.c_value[1] = plc.r[9] = plc.r[10] = 5;
    later.r[9] = later.r[10] = 6; /* as a program's data */
    carry_over();
    ck_assert(!later.m[1398] && later.m[1399] && later.c_value[0] == 5 && later.c_value[1] == 0);
    ck_assert_int_eq(later.r[9], 5);
    ck_assert_int_eq(later.r[10], _i == 0 ? 6 : 0);
}
END_TEST

START_TEST(read_only_registers_stay_the_programs)
{
    assert_ok(fbs_init(&later, &(fbs_config){.read_only_r = 2}));
    plc.r[5001] = plc.r[5002] = 1;
    later.r[5001] = later.r[5002] = 2;
    carry_over();
    ck_assert(later.r[5001] == 2 && later.r[5002] == 1);
}
END_TEST

START_TEST(either_machine_may_lack_file_registers)
{
    later = plc;
    (_i == 0 ? &plc : &later)->f = files;
    plc.d[4095] = files[0] = 9;
    ck_assert_uint_eq(fbs_retain_size(&plc), _i == 0 ? FBS_RETAIN_MAX_SIZE : FBS_RETAIN_SIZE);
    carry_over();
    ck_assert(later.d[4095] == 9 && files[0] == 9);
}
END_TEST

START_TEST(packing_keeps_to_its_buffer)
{
    memset(image, 0xAA, sizeof image);
    assert_status(fbs_retain_pack(&plc, image, FBS_RETAIN_SIZE - 1), FBS_ERR_NO_SPACE);
    ck_assert_uint_eq(image[0], 0xAA);
    assert_ok(fbs_retain_pack(&plc, image + 1, FBS_RETAIN_SIZE));
    ck_assert_uint_eq(image[1 + FBS_RETAIN_SIZE], 0xAA);
    assert_ok(fbs_retain_unpack(&plc, image + 1, sizeof image - 1));
}
END_TEST

static void assert_refused(size_t size, fbs_status why)
{
    memcpy(&later, &plc, sizeof plc);
    assert_status(fbs_retain_unpack(&later, image, size), why);
    ck_assert(same_machine(&later, &plc));
}

static void pack_another_state(void)
{
    later = plc;
    scramble(&later);
    assert_ok(fbs_retain_pack(&later, image, sizeof image));
}

START_TEST(a_damaged_image_changes_nothing)
{
    pack_another_state();
    assert_refused(0, FBS_ERR_NO_IMAGE);
    for (size_t at = 0; at < FBS_RETAIN_SIZE; at += at < 16 || at > FBS_RETAIN_SIZE - 99 ? 1 : 97) {
        uint8_t bit = (uint8_t)(1U << random_below(8));
        image[at] ^= bit;
        assert_refused(sizeof image, FBS_ERR_DAMAGED_IMAGE);
        image[at] ^= bit;
        assert_refused(at > 0 ? at : 1, FBS_ERR_DAMAGED_IMAGE);
    }
    memset(image, 0, sizeof image);
    assert_refused(sizeof image, FBS_ERR_DAMAGED_IMAGE);
}
END_TEST

START_TEST(a_true_checksum_does_not_excuse_a_bad_header)
{
    static const struct {
        uint16_t version, hr_count;
        uint32_t size;
        fbs_status status;
    } headers[] = {
        {2, 3000, FBS_RETAIN_SIZE, FBS_ERR_NEWER_IMAGE},
        {65535, 65535, FBS_RETAIN_MAX_SIZE + 99, FBS_ERR_NEWER_IMAGE},
        {0, 3000, FBS_RETAIN_SIZE, FBS_ERR_DAMAGED_IMAGE},
        {1, 3841, FBS_RETAIN_SIZE, FBS_ERR_DAMAGED_IMAGE},
        {1, 3000, FBS_RETAIN_MAX_SIZE + 2, FBS_ERR_DAMAGED_IMAGE},
        {1, 3000, 100, FBS_ERR_DAMAGED_IMAGE},
    };
    pack_another_state();
    for (size_t i = 0; i < COUNT_OF(headers); i++) {
        put_number(image + VERSION_AT, headers[i].version, 2);
        put_number(image + HR_COUNT_AT, headers[i].hr_count, 2);
        seal(image, headers[i].size);
        assert_refused(sizeof image, headers[i].status);
    }
}
END_TEST

/* The fixture must never be made anew: images like it are in the field. */
START_TEST(a_version_1_image_opens)
{
    static uint8_t repacked[FBS_RETAIN_MAX_SIZE];
    FILE *file = fopen(TESTS_DIR "/fixtures/retentive-v1.bin", "rb");
    ck_assert_ptr_nonnull(file);
    size_t size = fread(image, 1, sizeof image, file);
    ck_assert_int_eq(fclose(file), 0);
    plc.f = files;
    fbsi_mark_bit(fbsi_system_of(&plc)->latched_y, 7, true);
    assert_ok(fbs_retain_unpack(&plc, image, size));
    ck_assert(plc.y[7] && plc.m[800] && !plc.m[801] && plc.s[999] && plc.c[239]);
    ck_assert(plc.x[3] && fbs_is_disabled(&plc, fbs_x(3)) && !fbs_is_disabled(&plc, fbs_x(4)));
    ck_assert(plc.c_value[139] == -2 && plc.c32_value[39] == 0x12345678);
    ck_assert(plc.r[0] == 0x1234 && plc.r[2999] == -32768 && plc.r[4055] == 7);
    ck_assert(plc.r[5000] == 5000 && plc.r[8071] == 8071 && plc.d[0] == 1 && plc.d[4095] == 4095);
    ck_assert(files[0] == 100 && files[8191] == 8191 && plc.r[4057] == 42);
    ck_assert_int_eq(fbsi_system_of(&plc)->chip_cv[3], -100000);
    plc.r[4057] = 41;
    assert_ok(fbs_retain_pack(&plc, repacked, sizeof repacked));
    ck_assert(memcmp(image, repacked, sizeof repacked) == 0);
}
END_TEST

static bool digest_notices(fbs_operand element)
{
    uint64_t before = fbs_retain_digest(&plc);
    int32_t value = get_word(element);
    set_word(element, value == 0);
    bool noticed = fbs_retain_digest(&plc) != before;
    set_word(element, value);
    ck_assert(fbs_retain_digest(&plc) == before);
    return noticed;
}

START_TEST(the_digest_follows_what_is_retentive)
{
    const fbs_operand kept[] = {fbs_m(800),  fbs_s(999),  fbs_c(0),    fbs_rc(139), fbs_r(0),
                                fbs_r(2999), fbs_r(3968), fbs_r(4128), fbs_r(4154), fbs_r(4165),
                                fbs_r(5000), fbs_r(8071), fbs_d(0),    fbs_d(4095), fbs_f(8191)};
    const fbs_operand lost[] = {fbs_x(0),    fbs_y(0),    fbs_m(799),  fbs_m(1922),
                                fbs_rt(0),   fbs_rc(140), fbs_r(3000), fbs_r(3840),
                                fbs_r(4136), fbs_r(4139), fbs_r(4151), fbs_r(4152)};
    plc.f = files;
    for (size_t i = 0; i < COUNT_OF(kept); i++) {
        ck_assert_msg(digest_notices(kept[i]), "kept[%zu]", i);
    }
    for (size_t i = 0; i < COUNT_OF(lost); i++) {
        ck_assert_msg(!digest_notices(lost[i]), "lost[%zu]", i);
    }
    assert_ok(fbs_set_disabled(&plc, fbs_y(0), true));
    ck_assert(!digest_notices(fbs_y(0)));
    assert_ok(fbs_set_disabled(&plc, fbs_m(2001), true));
    ck_assert(digest_notices(fbs_y(0)));
}
END_TEST

static uint32_t clock_ms;

static uint32_t now_ms(void *context)
{
    (void)context;
    return clock_ms;
}

static fbs_status get_date(void *context, fbs_date *date)
{
    (void)context;
    *date = (fbs_date){(uint8_t)(clock_ms / 1000 % 60), (uint8_t)(clock_ms / 60000), 0, 1, 1, 0, 0};
    return FBS_OK;
}

START_TEST(time_alone_is_no_change)
{
    static const fbs_clock_ops clock = {.now_ms = now_ms, .get_date = get_date};
    static const fbs_host host = {.clock = &clock};
    assert_ok(fbs_init(&plc, &(fbs_config){.counter_timers = 1}));
    plc.host = &host;
    assert_ok(fbs_begin_scan(&plc, clock_ms));
    uint64_t saved = fbs_retain_digest(&plc);
    for (int scan = 0; scan < 100; scan++) {
        clock_ms += random_below(3000);
        fbsi_system_of(&plc)->chip_cv[0]++;
        assert_ok(fbs_begin_scan(&plc, clock_ms));
        assert_ok(fbs_end_scan(&plc));
        ck_assert(fbs_retain_digest(&plc) == saved);
    }
    fbsi_system_of(&plc)->chip_cv[1]++; /* this one counts pulses */
    ck_assert(fbs_retain_digest(&plc) != saved);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, restoring_is_the_same_as_a_power_cycle);
    tcase_add_loop_test(tests, only_what_was_and_is_retentive_comes_back, 0, 2);
    tcase_add_test(tests, read_only_registers_stay_the_programs);
    tcase_add_loop_test(tests, either_machine_may_lack_file_registers, 0, 2);
    tcase_add_test(tests, packing_keeps_to_its_buffer);
    tcase_add_test(tests, a_damaged_image_changes_nothing);
    tcase_add_test(tests, a_true_checksum_does_not_excuse_a_bad_header);
    tcase_add_test(tests, a_version_1_image_opens);
    tcase_add_test(tests, the_digest_follows_what_is_retentive);
    tcase_add_test(tests, time_alone_is_no_change);
}

/* The two slots, on a memory whose power can be cut at any byte. */
#include "images.h"

enum {
    SLOT_SIZE = FBS_SLOT_SIZE(FBS_RETAIN_SIZE),
    NEVER = -1
};

typedef struct contents {
    uint8_t slots[2][SLOT_SIZE];
} contents;

static struct {
    contents now;
    bool is_flash;
    long power;       /* how many more bytes it can erase or write */
    long good_reads;  /* how many more reads succeed */
    fbs_status error; /* what the read after those gives; FBS_OK for wrong bytes */
    bool loses_writes;
    bool fails_sync;
    void (*before_byte)(uint8_t *cell, uint8_t value);
} chip;

static fbs_machine fresh;

static fbs_status read_chunk(void *context, unsigned slot, uint32_t offset, void *chunk)
{
    (void)context;
    if (slot > 1 || offset % FBS_STORAGE_CHUNK != 0 || offset >= SLOT_SIZE) {
        ck_abort_msg("read of slot %u at %u", slot, (unsigned)offset);
    }
    memcpy(chunk, &chip.now.slots[slot][offset], FBS_STORAGE_CHUNK);
    if (chip.good_reads == NEVER || chip.good_reads-- > 0) {
        return FBS_OK;
    }
    *(uint8_t *)chunk ^= 1;
    return chip.error;
}

/* The byte at which the power goes is left torn. */
static bool change(uint8_t *cell, uint8_t value)
{
    if (chip.before_byte != NULL) {
        chip.before_byte(cell, value);
    }
    bool powered = chip.power == NEVER || chip.power-- > 0;
    *cell = powered ? value : (uint8_t)random_bits();
    return powered;
}

static fbs_status erase_slot(void *context, unsigned slot)
{
    (void)context;
    for (size_t i = 0; i < SLOT_SIZE; i++) {
        if (!change(&chip.now.slots[slot][i], 0xFF)) {
            return FBS_ERR_RANGE;
        }
    }
    return FBS_OK;
}

static fbs_status write_chunk(void *context, unsigned slot, uint32_t offset, const void *chunk)
{
    (void)context;
    ck_assert(offset % FBS_STORAGE_CHUNK == 0 && offset < SLOT_SIZE && (uintptr_t)chunk % 8 == 0);
    for (size_t i = 0; i < FBS_STORAGE_CHUNK && !chip.loses_writes; i++) {
        uint8_t *cell = &chip.now.slots[slot][offset + i];
        /* Writing to flash can only clear bits. */
        if (!change(cell, ((const uint8_t *)chunk)[i] & (chip.is_flash ? *cell : 0xFF))) {
            return FBS_ERR_RANGE;
        }
    }
    return FBS_OK;
}

static fbs_status sync_slot(void *context, unsigned slot)
{
    (void)context;
    (void)slot;
    return chip.fails_sync ? FBS_ERR_RANGE : FBS_OK;
}

static fbs_storage storage;

static void fit_blank_chip(bool is_flash)
{
    memset(&chip, 0, sizeof chip);
    memset(&chip.now, is_flash ? 0xFF : 0, sizeof chip.now);
    chip.is_flash = is_flash;
    chip.power = chip.good_reads = NEVER;
    storage = (fbs_storage){.slot_size = SLOT_SIZE,
                            .read = read_chunk,
                            .erase = is_flash ? erase_slot : NULL,
                            .write = write_chunk,
                            .sync = is_flash ? NULL : sync_slot};
    assert_ok(fbs_init(&fresh, NULL));
}

/* Saves a new random state, and tells what a power cycle would make of it. */
static fbs_status save_new_state(fbs_machine *expected)
{
    scramble(&plc);
    *expected = plc;
    fbs_power_cycle(expected);
    return fbs_retain_save(&plc, &storage);
}

static fbs_machine old_state;
static fbs_machine new_state;
static fbs_machine restored;

static fbs_status start_up(void)
{
    memcpy(&restored, &fresh, sizeof fresh);
    return fbs_retain_restore(&restored, &storage);
}

static void assert_starts_as(const fbs_machine *expected)
{
    assert_ok(start_up());
    ck_assert(same_memory(&restored, expected));
}

static void assert_refused(fbs_status why)
{
    assert_status(start_up(), why);
    ck_assert(same_machine(&restored, &fresh));
}

static void renumber(unsigned slot, uint32_t sequence)
{
    put_number(&chip.now.slots[slot][SEQUENCE_AT], sequence, 4);
    seal(chip.now.slots[slot], FBS_RETAIN_SIZE);
}

/* A start for every byte takes minutes in an instrumented build, so that one takes a sample. */
#if defined(__SANITIZE_ADDRESS__) || !defined(__OPTIMIZE__)
static const size_t stride = 61;
#else
static const size_t stride = 1;
#endif

static size_t cuts_to_old;
static size_t cuts_to_new;

/*
 * Called before each byte of a save changes: starts another machine from the memory as a cut at
 * this moment would leave it, with that byte as it was, half changed or anything at all.
 */
static void cut_here(uint8_t *cell, uint8_t value)
{
    const uint8_t was = *cell;
    const uint8_t torn[] = {was, was & (value | (uint8_t)random_bits()), (uint8_t)random_bits()};
    size_t at = (size_t)(cell - (uint8_t *)&chip.now) % SLOT_SIZE;
    /* In the header and the checksum, where the decisions are made, it tries all three. */
    bool is_decisive = at < 16 || (at >= FBS_RETAIN_SIZE - 4 && at < FBS_RETAIN_SIZE);
    size_t tries = is_decisive ? COUNT_OF(torn) : at % stride == 0;
    for (size_t i = 0; i < tries; i++) {
        *cell = torn[(at + i) % COUNT_OF(torn)];
        bool started = start_up() == FBS_OK;
        bool is_old = started && same_memory(&restored, &old_state);
        if (!is_old && !(started && same_memory(&restored, &new_state))) {
            ck_abort_msg("a cut at byte %zu gave neither state", at);
        }
        ++*(is_old ? &cuts_to_old : &cuts_to_new);
    }
    *cell = was;
}

/* On flash the save also takes the sequence number from its greatest value to 0. */
START_TEST(a_cut_at_any_byte_leaves_the_old_state_or_the_new)
{
    fit_blank_chip(_i == 0);
    assert_ok(save_new_state(&old_state));
    assert_ok(save_new_state(&old_state));
    if (chip.is_flash) {
        renumber(0, UINT32_MAX);
        renumber(1, UINT32_MAX - 1);
    }
    chip.before_byte = cut_here;
    assert_ok(save_new_state(&new_state));
    ck_assert(cuts_to_old >= FBS_RETAIN_SIZE / stride && cuts_to_new > 0);
    assert_starts_as(&new_state);
}
END_TEST

START_TEST(cut_after_cut_never_costs_the_only_good_slot)
{
    fit_blank_chip(_i == 0);
    assert_ok(save_new_state(&old_state));
    renumber(0, UINT32_MAX - 9);
    renumber(1, UINT32_MAX - 8);
    for (int round = 0; round < 100; round++) {
        chip.power = random_below((chip.is_flash ? 3 : 2) * SLOT_SIZE);
        bool saved = save_new_state(&new_state) == FBS_OK;
        assert_ok(start_up());
        if (saved || same_memory(&restored, &new_state)) {
            old_state = new_state;
        }
        ck_assert(same_memory(&restored, &old_state));
    }
}
END_TEST

START_TEST(a_cut_in_the_first_save_is_not_taken_for_damage)
{
    const long first_copy = (_i == 0 ? SLOT_SIZE : 0) + FBS_RETAIN_SIZE;
    for (long power = 0; power < 2 * first_copy; power += 499) {
        fit_blank_chip(_i == 0);
        assert_refused(FBS_ERR_NO_IMAGE);
        chip.power = power;
        assert_status(save_new_state(&new_state), FBS_ERR_HOST);
        if (power < first_copy) {
            assert_refused(FBS_ERR_NO_IMAGE);
        } else {
            assert_starts_as(&new_state);
        }
    }
}
END_TEST

START_TEST(damage_to_both_slots_is_named_and_can_be_saved_over)
{
    fit_blank_chip(true);
    assert_ok(save_new_state(&old_state));
    chip.now.slots[_i][5000] ^= 1;
    assert_starts_as(&old_state);
    chip.now.slots[1 - _i][VERSION_AT] = 2;
    assert_refused(FBS_ERR_DAMAGED_IMAGE);
    assert_ok(save_new_state(&new_state));
    assert_starts_as(&new_state);
}
END_TEST

static contents before;

static void assert_save_refused(fbs_status why)
{
    before = chip.now;
    assert_status(save_new_state(&new_state), why);
    ck_assert(memcmp(&before, &chip.now, sizeof before) == 0);
}

START_TEST(a_newer_image_is_neither_read_nor_overwritten)
{
    fit_blank_chip(true);
    assert_ok(save_new_state(&old_state));
    chip.now.slots[_i][VERSION_AT] = 2;
    seal(chip.now.slots[_i], SLOT_SIZE - 1);
    assert_refused(FBS_ERR_NEWER_IMAGE);
    assert_save_refused(FBS_ERR_NEWER_IMAGE);
}
END_TEST

START_TEST(a_slot_that_cannot_be_read_is_not_guessed_at)
{
    const long reads[] = {0, 1, SLOT_SIZE / FBS_STORAGE_CHUNK + 9};
    fit_blank_chip(true);
    assert_ok(save_new_state(&old_state));
    chip.error = FBS_ERR_RANGE;
    chip.good_reads = reads[_i];
    assert_refused(FBS_ERR_HOST);
    chip.good_reads = reads[_i];
    assert_save_refused(FBS_ERR_HOST);
    chip.error = FBS_ERR_DAMAGED_IMAGE;
    chip.good_reads = reads[_i];
    assert_starts_as(&old_state);
}
END_TEST

START_TEST(nothing_is_kept_of_an_image_that_fails_its_second_reading)
{
    fit_blank_chip(true);
    assert_ok(save_new_state(&old_state));
    chip.error = _i == 0 ? FBS_OK : FBS_ERR_RANGE;
    chip.good_reads = 3 * (SLOT_SIZE / FBS_STORAGE_CHUNK + 1) - 20;
    assert_status(start_up(), FBS_ERR_HOST);
    assert_status(fbs_run_status(&restored), FBS_ERR_HOST);
    fbs_power_cycle(&fresh);
    fbs_start(&restored);
    ck_assert(same_memory(&restored, &fresh));
}
END_TEST

START_TEST(a_save_that_did_not_take_is_reported)
{
    fit_blank_chip(_i == 0);
    assert_ok(save_new_state(&old_state));
    chip.loses_writes = true;
    chip.fails_sync = _i == 2;
    assert_status(save_new_state(&new_state), FBS_ERR_HOST);
    assert_starts_as(&old_state);
}
END_TEST

START_TEST(unfit_storage_is_refused)
{
    fit_blank_chip(true);
    storage.slot_size = SLOT_SIZE - 1;
    assert_save_refused(FBS_ERR_NO_SPACE);
    storage.write = NULL;
    assert_save_refused(FBS_ERR_ARGUMENT);
    storage.read = NULL;
    assert_save_refused(FBS_ERR_ARGUMENT);
    assert_refused(FBS_ERR_ARGUMENT);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_cut_at_any_byte_leaves_the_old_state_or_the_new, 0, 2);
    tcase_add_loop_test(tests, cut_after_cut_never_costs_the_only_good_slot, 0, 2);
    tcase_add_loop_test(tests, a_cut_in_the_first_save_is_not_taken_for_damage, 0, 2);
    tcase_add_loop_test(tests, damage_to_both_slots_is_named_and_can_be_saved_over, 0, 2);
    tcase_add_loop_test(tests, a_newer_image_is_neither_read_nor_overwritten, 0, 2);
    tcase_add_loop_test(tests, a_slot_that_cannot_be_read_is_not_guessed_at, 0, 3);
    tcase_add_loop_test(tests, nothing_is_kept_of_an_image_that_fails_its_second_reading, 0, 2);
    tcase_add_loop_test(tests, a_save_that_did_not_take_is_reported, 0, 3);
    tcase_add_test(tests, unfit_storage_is_refused);
}

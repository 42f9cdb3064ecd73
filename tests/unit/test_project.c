/* The containers of `.pdw` and `.ldr` files. */
#include "project_builder.h"

/* A motor that holds itself on, and a lamp that follows it after 2 s and counts its starts. */
#define MOTOR "4000 A100 9001 C100"
#define DELAY "4100 FD81 0014 03F4"
#define LAMP "4232 C101 F096 0A00"
#define CODE_LISTED                                                                                \
    "; Motor\n; holds itself on\nORG X0\nOR Y0\nAND NOT X1\nOUT Y0\n\n"                            \
    "ORG Y0\nT50\n  PV: 20\n\n"                                                                    \
    "; Op\xF3\x9Fnienie\nORG T50\nOUT Y1\nFUN 15P\n  D: R0\n"

static void build_sample_pdw(unsigned tag)
{
    static const uint16_t table[] = {0xA55A, 1, 0, 9000, 0, 9, 25000, 0, 0xFF, 0, 0};
    begin_image(MOTOR " " DELAY " " LAMP);
    memcpy(image, tag == 0x180A ? "FBS40003" : "FBS40110", 9);
    store_u16(image + 0x1DC, 100);
    store_u16(image + 0x1E8, 48);
    seal_image();
    begin_pdw(tag);
    put_unit(0x200, "Main_unit1");
    put_unit(0x21A, "Sub_unit1");
    put_network_comment(0x200, "Motor\r\nholds itself on\r\n");
    put_network_comment(0x210, "Op\xF3\x9Fnienie");
    put_element_comment("X0", "START", "The green\r\nbutton");
    put_element_comment("Y0", "MOTOR", "");
    put_table("R1200", table, COUNT_OF(table));
    begin_record(0x1050);
    put_u16(0);
    end_record(0);
    end_file();
}

static void build_sample_ldr(void)
{
    begin_ldr();
    put_network(LAMP, "Op\xF3\x9Fnienie");
    put_network(DELAY, "");
    put_network(MOTOR, "Motor\r\nholds itself on");
    end_file();
}

static void build_sample(int kind)
{
    if (kind == 0) {
        build_sample_ldr();
    } else {
        build_sample_pdw(kind == 1 ? 0x180A : 0x182A);
    }
}

static const char pdw_listed[] =
    "CONFIG timers_100ms=100\nCONFIG retentive_c16=48\nCONFIG retentive_c32=0\n\n"
    "NAME X0 \"START\" ; The green button\nNAME Y0 \"MOTOR\"\n\n" CODE_LISTED
    "\nDATA R1200 = -23206, 1, 0, 9000, 0, 9, 25000, 0, 255, 0\nDATA R1210 = 0\n";

START_TEST(a_project_lists_with_its_settings_tables_and_comments)
{
    const char *expected = _i == 0 ? CODE_LISTED : pdw_listed;
    build_sample(_i);
    ck_assert_int_eq(fbs_detect_format(file.bytes, file.size),
                     _i == 0 ? FBS_FORMAT_LDR : FBS_FORMAT_PDW);
    ck_assert_str_eq(list_file(), expected);
    ck_assert_str_eq(list(expected), expected);
    fbs_item last = last_instruction(file.bytes, file.size);
    ck_assert(last.position.line == 3 && last.position.column == 3);
    ck_assert_uint_eq(last.operand_positions[0].column, 4);
}
END_TEST

/* Run it with FBS_WRITE_FIXTURES=1 to write the files afresh. */
START_TEST(the_fixtures_are_what_the_builder_makes)
{
    static uint8_t stored[sizeof file.bytes];
    const char *path =
        _i == 0 ? TESTS_DIR "/fixtures/sample.ldr" : TESTS_DIR "/fixtures/sample.pdw";
    build_sample(_i);
    FILE *stream = fopen(path, getenv("FBS_WRITE_FIXTURES") != NULL ? "w+b" : "rb");
    ck_assert_ptr_nonnull(stream);
    if (getenv("FBS_WRITE_FIXTURES") != NULL) {
        ck_assert_uint_eq(fwrite(file.bytes, 1, file.size, stream), file.size);
        ck_assert_int_eq(fseek(stream, 0, SEEK_SET), 0);
    }
    ck_assert_uint_eq(fread(stored, 1, sizeof stored, stream), file.size);
    ck_assert_int_eq(fclose(stream), 0);
    ck_assert(memcmp(stored, file.bytes, file.size) == 0);
}
END_TEST

START_TEST(a_file_that_is_cut_anywhere_is_refused)
{
    build_sample(_i);
    for (size_t size = 1; size < file.size; size++) {
        bool is_in_images = size > 400 && size < file.size - 600 && size % 1000 != 0;
        if (is_in_images ? read_all(file.bytes, size) != FBS_ERR_PROGRAM
                         : strstr(list_bytes(file.bytes, size),
                                  size > 1 ? "0:0: the file is cut short" : "1:1: ") == NULL) {
            ck_abort_msg("cut to %zu bytes: %s", size, list_bytes(file.bytes, size));
        }
    }
}
END_TEST

static bool is_unchecked(size_t at)
{
    /* A record with a damaged tag is skipped as unknown, and nothing guards a table's address. */
    for (size_t record = 256; record <= at;) {
        unsigned tag = (unsigned)file.bytes[record + 1] << 8 | file.bytes[record];
        size_t length = (size_t)file.bytes[record + 3] << 8 | file.bytes[record + 2];
        if (at < record + 2 || (tag == 0x1015 && at >= record + 17 && at < record + 22)) {
            return true;
        }
        record += length + (tag == 0x180A ? 4 : 6);
    }
    return false;
}

START_TEST(a_damaged_byte_is_refused_or_harmless)
{
    const char *expected = _i == 0 ? CODE_LISTED : pdw_listed;
    build_sample(_i);
    for (size_t at = 0; at<file.size; at += at> 900 && at < file.size - 900 ? 211 : 1) {
        uint8_t flip = (uint8_t)(1U << random_below(8));
        bool may_differ = is_unchecked(at);
        file.bytes[at] ^= flip;
        const char *listed = list_file();
        if (strncmp(listed, "0:0: ", 5) != 0 && strcmp(listed, expected) != 0 && !may_differ) {
            ck_abort_msg("byte %zu: %s", at, listed);
        }
        file.bytes[at] ^= flip;
    }
}
END_TEST

static const struct {
    uint16_t offset;
    uint16_t value;
    bool is_sealed;
    const char *cause;
} images[] = {
    {0x006, 0x3939, true, "not for a known PLC"},
    {0x1DA, 51, false, "the settings fail their checksum"},
    {0x200, 0x0140, false, "the code fails its checksum"},
    {0x204, 0, true, "the code fails its checksum"},
    {0x106, 0x5000, true, "the length of the code is wrong"},
    {0x108, 0, true, "the length of the code is wrong"},
    {0x10C, 0x300, true, "has subroutines; print the mnemonic code"},
    {0x10E, 0x300, true, "has subroutines; print the mnemonic code"},
    {0x1DC, 207, true, "the memory allocation is impossible"},
    {0x1E0, 0xFFFF, true, "the memory allocation is impossible"},
    {0x202, 0x34E1, true, "1:2: libfbs does not know the code word E134"},
};

START_TEST(an_image_is_checked_after_it_is_unscrambled)
{
    begin_image("4000 C100");
    seal_image();
    store_u16(image + images[_i].offset, images[_i].value);
    if (images[_i].is_sealed) {
        seal_image();
    }
    begin_pdw(0x180A);
    end_file();
    assert_contains(list_file(), images[_i].cause);
}
END_TEST

static void begin_small_pdw(void)
{
    begin_image("4000 4001 EE81 4002");
    seal_image();
    begin_pdw(0x180A);
}

START_TEST(comments_are_found_in_any_order)
{
    begin_small_pdw();
    put_network_comment(0x206, "c");
    put_network_comment(0x200, "a");
    put_network_comment(0x300, "of no network");
    put_network_comment(0x202, "b");
    size_t size = file.size;
    end_file();
    ck_assert_str_eq(list_file(), "; a\nORG X0\n\n; b\nORG X1\n\n; c\nORG X2\n");
    file.size = size;
    for (int i = 0; i < 5000; i++) {
        put_unit(0x200, "");
    }
    end_file();
    assert_contains(list_file(), "warning: network comments that are stored out of order");
}
END_TEST

START_TEST(records_that_make_no_sense_are_reported)
{
    begin_small_pdw();
    put_element_comment("Q9", "odd", "");
    put_table("R8071", (const uint16_t[]){1, 2}, 2);
    end_file();
    ck_assert_str_eq(list_file(), "0:0: warning: a comment on an unknown element is left out\n"
                                  "0:0: there is no register R8072 to hold this data\n");
    put_u16(0);
    assert_contains(list_file(), "it goes on after its end");

    for (unsigned tag = 0x1001; tag <= 0x1003; tag++) {
        begin_small_pdw();
        begin_record(tag);
        put_u16(9);
        end_record(9);
        end_file();
        assert_contains(list_file(), "the lengths in a comment do not add up");
    }
    begin_small_pdw();
    begin_record(0x182B);
    end_record(0);
    end_file();
    assert_contains(list_file(), "it holds a second program");

    begin_file("Fatek WinProladder, File Format 1\x16", "FB-PLC");
    end_file();
    assert_contains(list_file(), "holds no program");
}
END_TEST

START_TEST(an_export_must_hold_whole_networks)
{
    begin_ldr();
    end_file();
    ck_assert_str_eq(list_file(), "0:0: this export holds no network\n");
    begin_ldr();
    begin_record(0x1012);
    put_field("a", 0);
    put_field("", 1);
    end_network();
    end_file();
    assert_contains(list_file(), "the lengths in a network do not add up");
}
END_TEST

START_TEST(a_long_export_comes_out_in_ladder_order)
{
    char word[8];
    begin_ldr();
    for (unsigned m = 1000; m-- > 0;) {
        (void)snprintf(word, sizeof word, "%X", 0x4810 + m);
        put_network(word, "");
        begin_record(0x2000);
        end_record(0);
    }
    end_file();
    fbs_reader reader;
    fbs_item item;
    int32_t count = 0;
    fbs_reader_open(&reader, file.bytes, file.size, NULL, NULL);
    while (fbs_reader_next(&reader, &item) && item.instruction.operands[0].number == count) {
        count++;
    }
    ck_assert_int_eq(count, 1000);
}
END_TEST

START_TEST(a_huge_file_is_refused_by_its_size)
{
    size_t size = ((size_t)4 << 20) + 1;
    char *huge = repeated("", " ", size);
    begin_ldr();
    memcpy(huge, file.bytes, file.size);
    assert_contains(list_bytes(huge, size), "at most 4 MiB");
    free(huge);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_project_lists_with_its_settings_tables_and_comments, 0, 3);
    tcase_add_loop_test(tests, the_fixtures_are_what_the_builder_makes, 0, 2);
    tcase_add_loop_test(tests, a_file_that_is_cut_anywhere_is_refused, 0, 3);
    tcase_add_loop_test(tests, a_damaged_byte_is_refused_or_harmless, 0, 3);
    tcase_add_loop_test(tests, an_image_is_checked_after_it_is_unscrambled, 0, COUNT_OF(images));
    tcase_add_test(tests, comments_are_found_in_any_order);
    tcase_add_test(tests, records_that_make_no_sense_are_reported);
    tcase_add_test(tests, an_export_must_hold_whole_networks);
    tcase_add_test(tests, a_long_export_comes_out_in_ladder_order);
    tcase_add_test(tests, a_huge_file_is_refused_by_its_size);
}

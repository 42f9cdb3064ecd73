/* FUN 150 polls a libmodbus slave over a pseudo-terminal. */
#include <modbus.h>
#include <unistd.h>

#include "pty_line.h"

enum {
    STATION = 17,
    SIZE = 400, /* of each of the slave's tables */
    FIRST = 100 /* the wire address that the packets start at */
};

static line_end line;
static fbs_master_state master;
static modbus_t *slave;
static modbus_mapping_t *tables;

static void start_slave(void)
{
    slave = modbus_new_rtu(open_line(&line, &plc), 9600, 'N', 8, 1);
    tables = modbus_mapping_new(SIZE, SIZE, SIZE, SIZE);
    ck_assert(slave != NULL && tables != NULL);
    ck_assert(modbus_set_slave(slave, STATION) == 0 && modbus_set_byte_timeout(slave, 60, 0) == 0 &&
              modbus_connect(slave) == 0);
    master = (fbs_master_state){0};
    for (int i = 0; i < SIZE; i++) {
        tables->tab_bits[i] = (uint8_t)random_below(2);
        tables->tab_input_bits[i] = (uint8_t)random_below(2);
        tables->tab_registers[i] = (uint16_t)random_bits();
        tables->tab_input_registers[i] = (uint16_t)random_bits();
        plc.m[i] = random_below(2) != 0;
        plc.d[i] = (int16_t)random_bits();
    }
}

static void stop_slave(void)
{
    modbus_close(slave);
    modbus_free(slave);
    modbus_mapping_free(tables);
    close(line.fd);
}

static fbs_result scan(uint32_t ms, bool en)
{
    scan_after(&plc, ms);
    fbs_result result =
        fbs_fun150_mbus(&plc, &master, en, false, false, fbs_k(1), fbs_r(100), fbs_r(0));
    assert_ok(result.status);
    return result;
}

/* Runs one packet between M0 or D0 and the slave. Returns its result. */
static int poll_slave(int station, int command, int length, int type)
{
    const int32_t table[] = {0xA550, 0x0701, station,  command, length, type < 3 ? 2 : 13,
                             0,      type,   FIRST + 1};
    uint8_t request[MODBUS_RTU_MAX_ADU_LENGTH];
    for (int i = 0; i < (int)COUNT_OF(table); i++) {
        set_word(fbs_r(100 + i), table[i]);
    }
    line.sent = 0;
    ck_assert(scan(100, true).active && line.sent > 0);
    int size = modbus_receive(slave, request);
    ck_assert_int_eq(size, (int)line.sent);
    ck_assert_int_ge(modbus_reply(slave, request, size, tables), 0);
    while (scan(0, false).active) {
        await_bytes(&line);
    }
    return plc.r[0] >> 8;
}

static void assert_same(int type, int length)
{
    const uint8_t *bits = type == 0 ? tables->tab_bits : tables->tab_input_bits;
    const uint16_t *words = type == 4 ? tables->tab_registers : tables->tab_input_registers;
    for (int i = 0; i < length; i++) {
        ck_assert_int_eq(type < 3 ? plc.m[i] : (uint16_t)plc.d[i],
                         type < 3 ? bits[FIRST + i] : words[FIRST + i]);
    }
}

static const struct {
    int function;
    int command;
    int type;
    int length;
} packets[] = {
    {1, 1, 0, 255}, {2, 1, 1, 255}, {3, 1, 4, 125},  {4, 1, 3, 125},
    {5, 3, 0, 1},   {6, 3, 4, 1},   {15, 2, 0, 255}, {16, 2, 4, 123},
};

START_TEST(each_function_code_moves_its_data)
{
    start_slave();
    const int lengths[] = {1, packets[_i].length};
    for (size_t n = 0; n < COUNT_OF(lengths); n++) {
        plc.m[0] = n == 0;
        tables->tab_bits[FIRST] = tables->tab_input_bits[FIRST] = n != 0;
        ck_assert_int_eq(poll_slave(STATION, packets[_i].command, lengths[n], packets[_i].type), 0);
        ck_assert_int_eq(plc.r[1], STATION << 8 | packets[_i].function);
        assert_same(packets[_i].type, lengths[n]);
    }
    stop_slave();
}
END_TEST

START_TEST(a_broadcast_is_stored_and_an_exception_is_an_error)
{
    start_slave();
    ck_assert_int_eq(poll_slave(0, 2, 10, 4), 0);
    assert_same(4, 10);
    tables->nb_registers = FIRST;
    ck_assert_int_eq(poll_slave(STATION, 1, 1, 4), 0x0B);
    stop_slave();
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, each_function_code_moves_its_data, 0, COUNT_OF(packets));
    tcase_add_test(tests, a_broadcast_is_stored_and_an_exception_is_an_error);
}

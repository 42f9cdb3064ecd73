/* FUN 151 links two machines over a pseudo-terminal. */
#include <string.h>
#include <unistd.h>

#include "pty_line.h"

static fbs_machine peer;
static line_end near_end;
static line_end far_end;

static void link_machines(void)
{
    assert_ok(fbs_init(&peer, NULL));
    join_line(&far_end, &peer, open_line(&near_end, &plc));
}

static void unlink_machines(void)
{
    close(far_end.fd);
    close(near_end.fd);
}

/* One scan of FUN 151 on port 1, with its table at R1000 and its working registers at R0. */
static fbs_result scan(fbs_machine *machine, fbs_master_state *state, int mode, bool en)
{
    scan_after(machine, 0);
    fbs_result result = fbs_fun151_clink(machine, state, en, false, false, fbs_k(1), fbs_k(mode),
                                         fbs_r(1000), fbs_r(0));
    assert_ok(result.status);
    ck_assert(!result.error);
    return result;
}

static void serve_peer(fbs_slave *slave)
{
    uint8_t bytes[50];
    await_bytes(&far_end);
    ssize_t size = read(far_end.fd, bytes, sizeof bytes);
    fbs_bytes input = {bytes, size > 0 ? (size_t)size : 0};
    fbs_bytes reply;
    while (fbs_slave_feed(&peer, slave, &input, &reply) == FBS_OK && reply.size > 0) {
        ck_assert_int_eq(write(far_end.fd, reply.data, reply.size), (ssize_t)reply.size);
    }
}

START_TEST(a_master_reads_and_writes_a_fatek_slave)
{
    static const int16_t table[] = {
        4,                       /* packets */
        9, 1, 64, 13, 0,  12, 0, /* D0~D63 from its R0~R63 */
        9, 2, 64, 13, 64, 13, 0, /* D64~D127 to its D0~D63 */
        9, 1, 64, 2,  0,  0,  0, /* M0~M63 from its X0~X63 */
        9, 2, 64, 2,  64, 1,  0, /* M64~M127 to its Y0~Y63 */
    };
    fbs_master_state master = {0};
    fbs_slave slave;
    link_machines();
    assert_ok(
        fbs_slave_init(&slave, &(fbs_slave_config){.protocol = FBS_PROTOCOL_OF_PORT, .port = 1}));
    peer.r[4055] = 0x5509;
    memcpy(&plc.r[1000], table, sizeof table);
    for (int i = 0; i < 64; i++) {
        peer.r[i] = (int16_t)random_bits();
        plc.d[64 + i] = (int16_t)random_bits();
        peer.x[i] = random_below(2) != 0;
        plc.m[64 + i] = random_below(2) != 0;
    }
    while (!plc.m[1961]) {
        (void)scan(&plc, &master, 0, plc.m[1960]);
        serve_peer(&slave);
    }
    ck_assert_mem_eq(plc.d, peer.r, 64 * sizeof(int16_t));
    ck_assert_mem_eq(peer.d, plc.d + 64, 64 * sizeof(int16_t));
    ck_assert_mem_eq(plc.m, peer.x, 64);
    ck_assert_mem_eq(peer.y, plc.m + 64, 64);
    ck_assert(peer.m[1971]);
    unlink_machines();
}
END_TEST

/* The listener's program: it answers a message with its middle byte plus 1. */
static void answer(fbs_result listener)
{
    if (peer.r[8] != 0) {
        peer.r[1004] = (int16_t)(peer.r[10] + 1);
        peer.r[1002] = 3;
        peer.r[8] = 0;
    }
    if (listener.done) {
        peer.r[1002] = 0;
    }
}

START_TEST(a_sender_talks_to_a_listener)
{
    static const int16_t table[] = {1, 0x0203, 3, 0x02, 'a', 0x03};
    fbs_master_state sender = {0};
    fbs_master_state listener = {0};
    link_machines();
    memcpy(&plc.r[1000], table, sizeof table);
    memcpy(&peer.r[1000], table, sizeof table);
    peer.r[1002] = 0;
    ck_assert(scan(&peer, &listener, 2, true).active);
    for (int round = 0; round < 10; round++) {
        for (bool en = true; scan(&plc, &sender, 1, en).active; en = false) {
            await_bytes(&far_end);
            answer(scan(&peer, &listener, 2, false));
        }
        ck_assert(plc.r[8] == 3 && plc.r[10] == 'b' + round);
        plc.r[1004] = plc.r[10];
    }
    unlink_machines();
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_master_reads_and_writes_a_fatek_slave);
    tcase_add_test(tests, a_sender_talks_to_a_listener);
}

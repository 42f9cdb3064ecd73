/*
 * One PLC behind two protocols: a panel writes a set point in the FATEK protocol, and a SCADA
 * system reads it over Modbus TCP. In a real gateway the bytes come from a UART or a socket.
 */
#include <fbs/fbs.h>

#include <stdio.h>

static fbs_machine plc;

/* The panel may change the set points R100~R109, and nothing else. */
static bool only_set_points(void *context, const fbs_change *change)
{
    (void)context;
    return change->area == FBS_AREA_R && change->first >= 100 &&
           change->first + change->count <= 110;
}

/* Call this with whatever has arrived on a connection, in pieces of any size. */
static void serve(const char *name, fbs_slave *slave, const char *bytes, size_t size)
{
    fbs_bytes input = {(const uint8_t *)bytes, size};
    fbs_bytes reply;
    while (fbs_slave_feed(&plc, slave, &input, &reply) == FBS_OK && reply.size > 0) {
        printf("to the %s:", name);
        for (size_t i = 0; i < reply.size; i++) {
            printf(" %02X", reply.data[i]);
        }
        printf("\n");
    }
}

int main(void)
{
    /* R100 := 1234, and then "stop", which is refused with error 4. */
    static const char from_panel[] = "\002014701R0010004D24C\003"
                                     "\00201410F8\003";
    /* Function 03: one register from address 100. */
    static const char from_scada[] = {0, 1, 0, 0, 0, 6, 1, 3, 0, 100, 0, 1};

    const fbs_slave_config for_panel = {.protocol = FBS_PROTOCOL_FATEK, .permit = only_set_points};
    const fbs_slave_config for_scada = {.protocol = FBS_PROTOCOL_MODBUS_TCP, .read_only = true};
    fbs_slave panel;
    fbs_slave scada;
    if (fbs_init(&plc, NULL) != FBS_OK || fbs_slave_init(&panel, &for_panel) != FBS_OK ||
        fbs_slave_init(&scada, &for_scada) != FBS_OK) {
        return 1;
    }

    serve("panel", &panel, from_panel, sizeof from_panel - 1);
    serve("SCADA system", &scada, from_scada, sizeof from_scada);
    printf("R100 = %d\n", plc.r[100]);
    return !(plc.r[100] == 1234 && fbs_run_status(&plc) == FBS_OK);
}

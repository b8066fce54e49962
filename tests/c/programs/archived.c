// Draws a patch with tables from a release, and prints the wires as a trace.
//
// In the environment, PANEL is `archived` or `halves`. BOARD is 1 for no BUSY line, plus 2 for no
// reset line.

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "archived.h"
#include "halves.h"

static int write_bytes(void *context, bool is_data, const uint8_t *bytes, size_t count) {
    (void)context;
    for (size_t at = 0; at < count; at++) printf(is_data ? " %02X" : "\ncmd %02X", bytes[at]);
    return 0;
}

static void set_reset(void *context, bool high) {
    (void)context;
    printf("\nrst %d", high);
}

// Every other look finds each level, so that any wait ends.
static bool is_busy_high(void *context) {
    static bool level;
    (void)context;
    printf("\nwait");
    return level = !level;
}

static void delay_us(void *context, uint32_t micros) {
    (void)context;
    printf("\ndelay %" PRIu32, micros);
}

static int read_byte(void *context, uint8_t opcode, uint32_t pause_us, uint8_t *reply) {
    (void)context, (void)pause_us;
    *reply = 25;
    printf("\nread %02X 1 = %02X", opcode, *reply);
    return 0;
}

static void select_chips(void *context, uint8_t chips) {
    (void)context;
    if (chips) printf("\ncs%s%s", chips & 1 ? " 1" : "", chips & 2 ? " 2" : "");
}

static void must(inkspec_status status) {
    if (!status) return;
    fprintf(stderr, "%s\n", inkspec_status_text(status));
    exit(1);
}

int main(void) {
    const char *name = getenv("PANEL"), *kind = getenv("BOARD");
    if (!name || !kind) return 2;
    const inkspec_panel *panel = strcmp(name, "halves") == 0 ? &halves : &archived;
    const int board = atoi(kind);
    const inkspec_hal hal = {
        .write = write_bytes,
        .set_reset = board & 2 ? NULL : set_reset,
        .is_busy_high = board & 1 ? NULL : is_busy_high,
        .delay_us = delay_us,
        .read = read_byte,
        .select = panel == &halves ? select_chips : NULL,
    };
    static uint8_t buffer[HALVES_FRAME_BYTES];
    inkspec_display display;
    inkspec_frame frame;
    must(inkspec_init(&display, panel, &hal));
    must(inkspec_frame_init(&frame, panel, buffer));
    must(inkspec_show(&display, &frame));

    must(inkspec_fill_rect(&frame, 5, 3, 22, 6, INKSPEC_BLACK));
    if (panel == &archived) {
        must(inkspec_update_area(&display, &archived_partial, &frame, 5, 3, 22, 6));
    } else {
        must(inkspec_show(&display, &frame));
    }
    puts("");
    return 0;
}

// Plays the scripts on standard input with the C driver, and logs the wires as wires.rs does.

#include <assert.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "inkspec_private.h"

struct entry {
    const inkspec_panel *panel;
    bool selects_each_byte;
    const inkspec_mode *modes[32];
};
#include "entries.h"

enum { MOST_STROKES = 512 };

// ---- The wires

static const struct entry *entry;
static struct {
    uint32_t data_count, data_hash, random;
    int reset, power, selects;
    // These count down to a fault, or are negative.
    long bytes_left, looks_left;
    bool stuck_level;
    uint8_t reading;
} wires;

static void end_data(void) {
    if (wires.data_count) {
        printf("data %" PRIu32 " %" PRIu32 "\n", wires.data_count, wires.data_hash);
    }
    wires.data_count = wires.data_hash = 0;
}
#define EVENT(...) (end_data(), printf(__VA_ARGS__))

static int write_bytes(void *context, bool is_data, const uint8_t *bytes, size_t count) {
    assert(context == &wires && count >= 1 && count <= (entry->selects_each_byte ? 1 : 32768));
    for (size_t at = 0; at < count; at++) {
        if (wires.bytes_left-- == 0) return -1;
        if (is_data) {
            wires.data_count++;
            wires.data_hash = (wires.data_hash ^ bytes[at]) * 0x01000193U + 1;
        } else {
            EVENT("cmd %d\n", bytes[at]);
        }
    }
    return 0;
}

static void set_line(int *line, const char *name, int level) {
    if (*line != level) EVENT("%s %d\n", name, level);
    *line = level;
}

static void set_reset(void *context, bool high) {
    (void)context;
    set_line(&wires.reset, "reset", high);
}

static void set_power(void *context, bool on) {
    (void)context;
    set_line(&wires.power, "power", on);
}

static void select_chips(void *context, uint8_t chips) {
    (void)context;
    set_line(&wires.selects, "select", chips);
}

static bool is_busy_high(void *context) {
    (void)context;
    EVENT("look\n");
    wires.random = wires.random * 1664525U + 1013904223U;
    if (wires.looks_left == 0) return wires.stuck_level;
    wires.looks_left--;
    return wires.random >> 31;
}

static void delay_us(void *context, uint32_t micros) {
    (void)context;
    EVENT("delay %" PRIu32 "\n", micros);
}

static int read_byte(void *context, uint8_t opcode, uint32_t pause_us, uint8_t *reply) {
    (void)context;
    EVENT("read %d %" PRIu32 "\n", opcode, pause_us);
    *reply = wires.reading;
    return 0;
}

// ---- Pictures, as lists of strokes that a paged frame can draw again

typedef struct {
    int32_t turns, is_mirrored, x, y, width, height;
} place;

static struct stroke {
    const inkspec_format *format;
    long brush, ink;
    place at;
    uint8_t bits[48 * 7];
} strokes[MOST_STROKES];
// How many strokes there are, and were at the last update.
static size_t stroke_count, old_stroke_count;

static long number(void) {
    long value;
    if (scanf("%ld", &value) != 1) abort();
    return value;
}

static place read_place(void) {
    place at;
    int32_t *members[] = {&at.turns, &at.is_mirrored, &at.x, &at.y, &at.width, &at.height};
    for (size_t index = 0; index < 6; index++) *members[index] = (int32_t)number();
    return at;
}

static void must(inkspec_status status) {
    if (status) abort();
}

static void turn(inkspec_frame *frame, place at) {
    must(inkspec_set_rotation(frame, 90 * at.turns));
    must(inkspec_set_mirrored(frame, at.is_mirrored));
}

static void draw_stroke(inkspec_frame *frame, const struct stroke *stroke) {
    const place at = stroke->at;
    const inkspec_ink ink = (inkspec_ink)stroke->ink;
    turn(frame, at);
    if (stroke->brush == 0) {
        must(inkspec_fill_rect(frame, at.x, at.y, at.width, at.height, ink));
    } else if (stroke->brush == 1) {
        // A page gets the rectangle, or a run of one-row pages would take minutes.
        if (frame->rows < frame->format->height) {
            must(inkspec_fill_rect(frame, at.x, at.y, at.width, at.height, ink));
            return;
        }
        for (int32_t pixel = 0; pixel < at.width * at.height; pixel++) {
            must(inkspec_set_pixel(frame, at.x + pixel % at.width, at.y + pixel / at.width, ink));
        }
    } else {
        const inkspec_bitmap bitmap = {
            .bits = stroke->bits,
            .size = sizeof stroke->bits,
            .width = (uint16_t)at.width,
            .height = (uint16_t)at.height,
            .stride = 7,
            .one = ink,
            .zero = INKSPEC_WHITE,
        };
        must(inkspec_draw_bitmap(frame, at.x, at.y, &bitmap));
    }
}

static void draw(inkspec_frame *frame, void *count) {
    for (size_t index = 0; index < *(size_t *)count; index++) {
        if (strokes[index].format == frame->format) draw_stroke(frame, &strokes[index]);
    }
}

// The buffer is of just the right size, so that the sanitizer sees any step past it.
static uint8_t *make_frame(inkspec_frame *frame, const inkspec_mode *mode, long rows,
                           size_t *count) {
    const inkspec_format *format = mode->format;
    const size_t size = (size_t)format->row_bytes * format->planes * (rows ? rows : format->height);
    uint8_t *buffer = malloc(size);
    if (rows) {
        must(inkspec_frame_init_paged(frame, mode, buffer, size, draw, count));
    } else {
        must(inkspec_frame_init_mode(frame, mode, buffer, size));
        draw(frame, count);
    }
    return buffer;
}

// ---- The steps of a script

static inkspec_display display;
static inkspec_hal hal;

static void set_up_board(void) {
    entry = &entries[number()];
    memset(&wires, 0, sizeof wires);
    wires.reset = wires.power = -1;
    stroke_count = old_stroke_count = 0;
    hal = (inkspec_hal){
        .context = &wires, .write = write_bytes, .delay_us = delay_us, .select = select_chips};
    if (number()) hal.is_busy_high = is_busy_high;
    if (number()) hal.read = read_byte;
    if (number()) hal.set_reset = set_reset;
    hal.power_rise_us = number();
    hal.power_cut_us = number();
    hal.reset_low_us = number();
    if (hal.power_rise_us) hal.set_power = set_power;
    must(inkspec_init(&display, entry->panel, &hal));
    puts("board");
}

static void add_stroke(void) {
    assert(stroke_count < MOST_STROKES);
    struct stroke *stroke = &strokes[stroke_count++];
    stroke->format = entry->modes[number()]->format;
    stroke->brush = number();
    stroke->ink = number();
    stroke->at = read_place();
    memset(stroke->bits, 0, sizeof stroke->bits);
    for (int y = 0; y < 48; y++) {
        for (int x = 0; x < 48; x++) {
            stroke->bits[7 * y + x / 8] |= ((x * x + 3 * y) % 7 < 3) << (7 - x % 8);
        }
    }
}

static void update(void) {
    const inkspec_mode *mode = entry->modes[number()];
    const long request = number(), rows = number();
    wires.bytes_left = number();
    wires.looks_left = number();
    wires.stuck_level = number();
    wires.reading = (uint8_t)number();
    const place at = read_place();

    inkspec_frame frame, old;
    uint8_t *buffer = make_frame(&frame, mode, rows, &stroke_count), *old_buffer = NULL;
    inkspec_status status;
    if (request == 1) {
        turn(&frame, at);
        status = inkspec_update_area(&display, mode, &frame, at.x, at.y, at.width, at.height);
    } else if (request == 2) {
        old_buffer = make_frame(&old, mode, rows, &old_stroke_count);
        status = inkspec_update_changes(&display, mode, &old, &frame);
    } else if (mode == entry->modes[0]) {
        status = inkspec_show(&display, &frame);
    } else {
        status = inkspec_update(&display, mode, &frame);
    }
    free(buffer);
    free(old_buffer);
    old_stroke_count = stroke_count;

    const bool timed_out =
        status == INKSPEC_ERROR_BUSY_NEVER_MOVED || status == INKSPEC_ERROR_STAYED_BUSY;
    const int step = timed_out ? inkspec_failed_step(&display) : 0;
    const bool has_byte =
        step == INKSPEC_STEP_COMMAND || status == INKSPEC_ERROR_UNEXPECTED_READING;
    EVENT("result %d %d %d\n", status, step, has_byte ? inkspec_failed_byte(&display) : 0);
}

int main(void) {
    char step;
    inkspec_state state;
    while (scanf(" %c", &step) == 1) {
        if (step == 'B') set_up_board();
        if (step == 'D') add_stroke();
        if (step == 'U') update();
        if (step == 'S') {
            must(inkspec_save(&display, &state));
            must(inkspec_init(&display, entry->panel, &hal));
            must(inkspec_resume(&display, &state));
        }
        if (step == 'O') {
            must(inkspec_save(&display, &state));
            printf("state");
            for (size_t at = 0; at < sizeof state.bytes; at++) printf(" %d", state.bytes[at]);
            puts("");
            must(inkspec_note_power_loss(&display));
        }
    }
    return 0;
}

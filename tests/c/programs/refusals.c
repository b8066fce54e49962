// Bad input is an error and sends nothing. `mono` and `colour` share one runtime.

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "colour.h"
#include "mono.h"

#define EXPECT(got, wanted) expect((long)(got), (long)(wanted), __LINE__)

static void expect(long got, long wanted, int line) {
    if (got == wanted) return;
    fprintf(stderr, "line %d: %ld is not %ld\n", line, got, wanted);
    exit(1);
}

static unsigned long sent, hash;

static int write_bytes(void *context, bool is_data, const uint8_t *bytes, size_t count) {
    (void)context, (void)is_data;
    for (; count; count--, sent++) hash = hash * 31 + *bytes++;
    return 0;
}

static void delay_us(void *context, uint32_t micros) {
    (void)context, (void)micros;
}

static void draw_nothing(inkspec_frame *page, void *context) {
    (void)page, (void)context;
}

static const inkspec_hal hal = {.write = write_bytes, .delay_us = delay_us};
static uint8_t buffer[MONO_FRAME_BYTES], other[COLOUR_FRAME_BYTES], row[MONO_ROW_BYTES];
static inkspec_display display;
static inkspec_frame frame, second;

static void null_pointers(void) {
    const inkspec_hal no_write = {.delay_us = delay_us}, no_delay = {.write = write_bytes};
    EXPECT(inkspec_frame_init(&frame, &mono, buffer), INKSPEC_OK);
    EXPECT(inkspec_show(&display, &frame), INKSPEC_ERROR_NULL);
    EXPECT(inkspec_init(NULL, &mono, &hal), INKSPEC_ERROR_NULL);
    EXPECT(inkspec_init(&display, NULL, &hal), INKSPEC_ERROR_NULL);
    EXPECT(inkspec_init(&display, &mono, NULL), INKSPEC_ERROR_NULL);
    EXPECT(inkspec_init(&display, &mono, &no_write), INKSPEC_ERROR_NULL);
    EXPECT(inkspec_init(&display, &mono, &no_delay), INKSPEC_ERROR_NULL);
    EXPECT(inkspec_show(&display, &frame), INKSPEC_ERROR_NULL);
    EXPECT(inkspec_init(&display, &mono, &hal), INKSPEC_OK);

    EXPECT(inkspec_show(NULL, &frame), INKSPEC_ERROR_NULL);
    EXPECT(inkspec_show(&display, NULL), INKSPEC_ERROR_NULL);
    EXPECT(inkspec_update(&display, NULL, &frame), INKSPEC_ERROR_NULL);
    EXPECT(inkspec_update_area(&display, &mono_partial, NULL, 0, 0, 1, 1), INKSPEC_ERROR_NULL);
    EXPECT(inkspec_update_changes(&display, &mono_partial, NULL, &frame), INKSPEC_ERROR_NULL);
    EXPECT(inkspec_save(&display, NULL), INKSPEC_ERROR_NULL);
    EXPECT(inkspec_resume(&display, NULL), INKSPEC_ERROR_NULL);
    EXPECT(inkspec_note_power_loss(NULL), INKSPEC_ERROR_NULL);
    EXPECT(inkspec_frame_init(NULL, &mono, buffer), INKSPEC_ERROR_NULL);
    EXPECT(inkspec_frame_init(&second, NULL, buffer), INKSPEC_ERROR_NULL);
    EXPECT(inkspec_frame_init(&second, &mono, NULL), INKSPEC_ERROR_NULL);
    EXPECT(inkspec_frame_init_paged(&second, &mono_full, row, sizeof row, NULL, NULL),
           INKSPEC_ERROR_NULL);
    EXPECT(inkspec_set_pixel(NULL, 0, 0, INKSPEC_BLACK), INKSPEC_ERROR_NULL);
    EXPECT(inkspec_set_pixel(&second, 0, 0, INKSPEC_BLACK), INKSPEC_ERROR_NULL);
    EXPECT(inkspec_draw_bitmap(&frame, 0, 0, NULL), INKSPEC_ERROR_NULL);
    EXPECT(inkspec_width(&second), 0);
}

static void short_buffers(void) {
    const inkspec_bitmap bitmap = {row, 3, 9, 2, 0, INKSPEC_BLACK, INKSPEC_WHITE};
    EXPECT(inkspec_frame_init(&second, &mono, row), INKSPEC_ERROR_SHORT_BUFFER);
    EXPECT(inkspec_frame_init_mode(&second, &mono_full, buffer, sizeof buffer - 1),
           INKSPEC_ERROR_SHORT_BUFFER);
    EXPECT(inkspec_frame_init_paged(&second, &mono_full, row, sizeof row - 1, draw_nothing, NULL),
           INKSPEC_ERROR_SHORT_BUFFER);
    EXPECT(inkspec_draw_bitmap(&frame, 0, 0, &bitmap), INKSPEC_ERROR_SHORT_BUFFER);
    EXPECT(inkspec_frame_init_bitmap(&second, &mono_full, row, sizeof row, &bitmap),
           INKSPEC_ERROR_SHORT_BUFFER);
    EXPECT(inkspec_show(&display, &second), INKSPEC_ERROR_NULL);
}

static void mismatches(void) {
    EXPECT(inkspec_frame_init(&second, &colour, other), INKSPEC_OK);
    EXPECT(inkspec_set_pixel(&second, 0, 0, INKSPEC_RED), INKSPEC_OK);
    EXPECT(inkspec_show(&display, &second), INKSPEC_ERROR_MISMATCH);
    EXPECT(inkspec_update(&display, &colour_full, &second), INKSPEC_ERROR_MISMATCH);
    EXPECT(inkspec_update(&display, &mono_partial, &frame), INKSPEC_ERROR_MISMATCH);
    EXPECT(inkspec_update_area(&display, &mono_full, &frame, 0, 0, 1, 1), INKSPEC_ERROR_MISMATCH);
    EXPECT(inkspec_set_rotation(&frame, 45), INKSPEC_ERROR_MISMATCH);
    EXPECT(inkspec_frame_init_paged(&second, &mono_full, row, sizeof row, draw_nothing, NULL),
           INKSPEC_OK);
    EXPECT(inkspec_set_pixel(&second, 0, 0, INKSPEC_BLACK), INKSPEC_ERROR_MISMATCH);
}

static void nothing_is_drawn_by_a_wrong_ink_or_off_the_panel(void) {
    static uint8_t before[MONO_FRAME_BYTES];
    const int32_t far[] = {INT32_MIN, -65536, -1, MONO_HEIGHT, 65536, INT32_MAX};
    const inkspec_ink inks[] = {INKSPEC_RED, INKSPEC_LIGHT, -1, 9, 256};
    memcpy(before, buffer, sizeof buffer);
    for (size_t at = 0; at < sizeof inks / sizeof *inks; at++) {
        EXPECT(inkspec_set_pixel(&frame, 0, 0, inks[at]), INKSPEC_ERROR_INK);
        EXPECT(inkspec_clear(&frame, inks[at]), INKSPEC_ERROR_INK);
    }
    for (int degrees = 270; degrees >= 0; degrees -= 90) {
        inkspec_set_rotation(&frame, degrees);
        for (size_t at = 0; at < sizeof far / sizeof *far; at++) {
            EXPECT(inkspec_set_pixel(&frame, far[at], 0, INKSPEC_BLACK), INKSPEC_OK);
            EXPECT(inkspec_set_pixel(&frame, 0, far[at], INKSPEC_BLACK), INKSPEC_OK);
        }
        inkspec_fill_rect(&frame, INT32_MIN, INT32_MIN, INT32_MAX, INT32_MAX, INKSPEC_BLACK);
        inkspec_fill_rect(&frame, 5, 5, INT32_MIN, 5, INKSPEC_BLACK);
    }
    EXPECT(memcmp(before, buffer, sizeof buffer), 0);
}

static void clearing_is_filling(void) {
    static uint8_t filled[COLOUR_FRAME_BYTES];
    for (inkspec_ink ink = INKSPEC_BLACK; ink <= INKSPEC_RED; ink++) {
        inkspec_frame_init(&second, &colour, filled);
        inkspec_fill_rect(&second, 0, 0, INT32_MAX, INT32_MAX, ink);
        inkspec_frame_init(&second, &colour, other);
        EXPECT(inkspec_clear(&second, ink), INKSPEC_OK);
        // The last byte of a row has padding, which only `inkspec_clear` fills.
        for (size_t at = 0; at < sizeof other; at += 16) {
            EXPECT(memcmp(filled + at, other + at, 15), 0);
        }
    }
}

static unsigned long hash_of_showing(const inkspec_frame *shown) {
    hash = 0;
    EXPECT(inkspec_show(&display, shown), INKSPEC_OK);
    return hash;
}

static void a_bitmap_is_shown_without_a_framebuffer(void) {
    const uint8_t bits[] = {0x40, 0x00, 0x00, 0x80};
    const inkspec_bitmap bitmap = {bits, sizeof bits, 9, 2, 0, INKSPEC_BLACK, INKSPEC_WHITE};
    const unsigned long white = hash_of_showing(&frame);
    EXPECT(inkspec_frame_init_bitmap(&second, &mono_full, row, sizeof row, &bitmap), INKSPEC_OK);
    inkspec_set_pixel(&frame, 1, 0, INKSPEC_BLACK);
    inkspec_set_pixel(&frame, 8, 1, INKSPEC_BLACK);
    EXPECT(hash_of_showing(&second), hash_of_showing(&frame));
    EXPECT(hash == white, false);
}

// An empty area is skipped if the driver knows the picture, and a full refresh if it does not.
static void only_a_state_of_this_panel_is_trusted(void) {
    inkspec_state state;
    inkspec_save(&display, &state);
    for (int damaged = -1; damaged < 8 * (int)sizeof state; damaged++) {
        inkspec_state copy = state;
        if (damaged >= 0) copy.bytes[damaged / 8] ^= (uint8_t)(1 << damaged % 8);
        sent = 0;
        EXPECT(inkspec_resume(&display, &copy), INKSPEC_OK);
        EXPECT(inkspec_update_area(&display, &mono_partial, &frame, 0, 0, 0, 0), INKSPEC_OK);
        EXPECT(sent > MONO_FRAME_BYTES, damaged >= 0);
    }
}

int main(void) {
    null_pointers();
    short_buffers();
    mismatches();
    nothing_is_drawn_by_a_wrong_ink_or_off_the_panel();
    EXPECT(sent, 0);
    clearing_is_filling();
    a_bitmap_is_shown_without_a_framebuffer();
    only_a_state_of_this_panel_is_trusted();
    EXPECT(strstr(inkspec_status_text(INKSPEC_ERROR_STAYED_BUSY), "stayed busy") != NULL, true);
    puts("done");
    return 0;
}

// A full update through a stub that writes to volatile words. With BASELINE it only writes the
// frame to the stub, so the difference between the two is what the driver takes.

#include "panel.h"

static volatile uint8_t port, pins;
static uint8_t buffer[PANEL_FRAME_BYTES];

static int write_bytes(void *context, bool is_data, const uint8_t *bytes, size_t count) {
    (void)context;
    pins = is_data;
    while (count--) port = *bytes++;
    return pins;
}

#ifdef BASELINE
int main(void) {
    buffer[port] = pins;
    return write_bytes(NULL, true, buffer, sizeof buffer);
}
#else
static void set_reset(void *context, bool high) {
    (void)context;
    pins = high;
}

static bool is_busy_high(void *context) {
    (void)context;
    return pins;
}

static void delay_us(void *context, uint32_t micros) {
    (void)context;
    port = (uint8_t)micros;
}

static const inkspec_hal hal = {
    .write = write_bytes,
    .set_reset = set_reset,
    .is_busy_high = is_busy_high,
    .delay_us = delay_us,
};
static inkspec_display display;
static inkspec_frame frame;

int main(void) {
    inkspec_init(&display, &panel, &hal);
    inkspec_frame_init(&frame, &panel, buffer);
#ifdef PARTIAL
    inkspec_show(&display, &frame);
    inkspec_fill_rect(&frame, port, port, 32, 16, INKSPEC_BLACK);
    return (int)inkspec_update_area(&display, &panel_partial, &frame, port, port, 32, 16);
#else
    return (int)inkspec_show(&display, &frame);
#endif
}
#endif

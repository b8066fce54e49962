// The board that the manual's snippets leave to the reader, and a call of each.

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

enum { CS_PIN, DC_PIN, RESET_PIN, BUSY_PIN };
static size_t sent;

static void gpio_write(int pin, bool high) {
    (void)pin, (void)high;
}

static bool gpio_read(int pin) {
    static bool level;
    (void)pin;
    return level = !level;
}

static int spi_write(const uint8_t *bytes, size_t count) {
    (void)bytes;
    sent += count;
    return 0;
}

static void sleep_us(uint32_t micros) {
    (void)micros;
}

#include "snippets.h"

int main(void) {
    static const uint8_t bits[32 * PANEL_WIDTH];
    if (start() || sent < PANEL_FRAME_BYTES) return 1;
    sent = 0;
    if (tick() || sent == 0 || sent >= PANEL_FRAME_BYTES) return 2;
    if (show_paged() || show_canvas(bits, sizeof bits) || before_sleep() || after_sleep()) return 3;
    puts("done");
    return 0;
}

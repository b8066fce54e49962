// What the driver remembers, as bytes to keep across the MCU's deep sleep.

#include "inkspec_private.h"

enum { VERSION = 1, BODY_BYTES = 11 };

// FNV-1a, started from the panel's own number. Its top three bytes are stored.
static uint32_t check_of(const inkspec_display *display, const uint8_t *bytes) {
    uint32_t hash = display->panel->fingerprint;
    for (unsigned at = 0; at < BODY_BYTES; at++) {
        hash = (uint32_t)((hash ^ bytes[at]) * 0x01000193UL);
    }
    return hash >> 8;
}

static void put_word(uint8_t *bytes, uint16_t word) {
    bytes[0] = (uint8_t)word;
    bytes[1] = (uint8_t)(word >> 8);
}

static uint16_t word_at(const uint8_t *bytes) {
    return (uint16_t)(bytes[0] | (unsigned)bytes[1] << 8);
}

inkspec_status inkspec_save(const inkspec_display *display, inkspec_state *state) {
    if (!display || !display->panel || !state) return INKSPEC_ERROR_NULL;
    const struct inkspec_memory *memory = &display->memory;
    uint8_t *bytes = state->bytes;
    bytes[0] = VERSION;
    bytes[1] = (uint8_t)(memory->is_known | memory->parity << 1);
    bytes[2] = memory->base;
    put_word(bytes + 3, memory->count);
    bytes[5] = memory->colour_left;
    bytes[6] = memory->colour_right;
    put_word(bytes + 7, memory->colour_top);
    put_word(bytes + 9, memory->colour_end);
    const uint32_t check = check_of(display, bytes);
    put_word(bytes + BODY_BYTES, (uint16_t)check);
    bytes[BODY_BYTES + 2] = (uint8_t)(check >> 16);
    return INKSPEC_OK;
}

inkspec_status inkspec_resume(inkspec_display *display, const inkspec_state *state) {
    if (!display || !display->panel || !state) return INKSPEC_ERROR_NULL;
    const uint8_t blank[BODY_BYTES] = {0}, *bytes = state->bytes;
    const uint32_t check = word_at(bytes + BODY_BYTES) | (uint32_t)bytes[BODY_BYTES + 2] << 16;
    if (bytes[0] != VERSION || bytes[1] > 3 || check != check_of(display, bytes)) bytes = blank;
    struct inkspec_memory *memory = &display->memory;
    memory->is_known = bytes[1] & 1;
    memory->parity = bytes[1] & 2;
    memory->base = bytes[2];
    memory->count = word_at(bytes + 3);
    memory->colour_left = bytes[5];
    memory->colour_right = bytes[6];
    memory->colour_top = word_at(bytes + 7);
    memory->colour_end = word_at(bytes + 9);
    return INKSPEC_OK;
}

inkspec_status inkspec_note_power_loss(inkspec_display *display) {
    if (!display || !display->panel) return INKSPEC_ERROR_NULL;
    display->memory.base = 0;
    return INKSPEC_OK;
}

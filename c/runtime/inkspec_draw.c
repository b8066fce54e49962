// Drawing on a frame, in any rotation.

#include "inkspec_private.h"

inkspec_status inkspec_set_rotation(inkspec_frame *frame, int degrees) {
    if (!frame || !frame->format) return INKSPEC_ERROR_NULL;
    for (uint8_t turns = 0; turns < 4; turns++) {
        if (degrees != 90 * turns) continue;
        frame->quarter_turns = turns;
        return INKSPEC_OK;
    }
    return INKSPEC_ERROR_MISMATCH;
}

inkspec_status inkspec_set_mirrored(inkspec_frame *frame, bool is_mirrored) {
    if (!frame || !frame->format) return INKSPEC_ERROR_NULL;
    frame->is_mirrored = is_mirrored;
    return INKSPEC_OK;
}

// Whether x runs down the stored rows.
static bool is_turned(const inkspec_frame *frame) {
    return frame->quarter_turns & 1;
}

static bool flips_columns(const inkspec_frame *frame) {
    const bool by_turn = frame->quarter_turns == 1 || frame->quarter_turns == 2;
    return by_turn ^ (frame->is_mirrored && !is_turned(frame)) ^ frame->format->flip_x;
}

static bool flips_rows(const inkspec_frame *frame) {
    const bool by_turn = frame->quarter_turns >= 2;
    return by_turn ^ (frame->is_mirrored && is_turned(frame)) ^ frame->format->flip_y;
}

int32_t inkspec_width(const inkspec_frame *frame) {
    if (!frame || !frame->format) return 0;
    return is_turned(frame) ? frame->format->height : frame->format->width;
}

int32_t inkspec_height(const inkspec_frame *frame) {
    if (!frame || !frame->format) return 0;
    return is_turned(frame) ? frame->format->width : frame->format->height;
}

// Whether any of a span is on one side of the panel. If so, `ends` are its first and last pixel.
static bool clip(int32_t start, int32_t length, uint16_t side, bool is_flipped, uint16_t ends[2]) {
    if (length <= 0 || start >= (int32_t)side) return false;
    if (start < 0) {
        length += start;
        start = 0;
        if (length <= 0) return false;
    }
    const uint16_t first = (uint16_t)start, room = (uint16_t)(side - first);
    const uint16_t count = length < (int32_t)room ? (uint16_t)length : room;
    ends[0] = is_flipped ? (uint16_t)(room - count) : first;
    ends[1] = (uint16_t)(ends[0] + count - 1);
    return true;
}

// Whether any of a rectangle is on the panel. If so, `area` is its stored pixels.
bool inkspec_area_of(const inkspec_frame *frame, int32_t x, int32_t y, int32_t width,
                     int32_t height, inkspec_area *area) {
    const inkspec_format *format = frame->format;
    const bool turned = is_turned(frame);
    uint16_t columns[2], rows[2];
    if (!clip(turned ? y : x, turned ? height : width, format->width, flips_columns(frame),
              columns) ||
        !clip(turned ? x : y, turned ? width : height, format->height, flips_rows(frame), rows)) {
        return false;
    }
    area->left = (uint16_t)(columns[0] + format->indent);
    area->right = (uint16_t)(columns[1] + format->indent);
    area->top = rows[0];
    area->bottom = rows[1];
    return true;
}

// Leaves out the rows that a page does not hold. The area may then be empty.
static void keep_to_band(const inkspec_frame *frame, inkspec_area *area) {
    const uint16_t last = (uint16_t)(frame->first_row + frame->rows - 1);
    if (area->top < frame->first_row) area->top = frame->first_row;
    if (area->bottom > last) area->bottom = last;
}

static void put(inkspec_frame *frame, unsigned column, unsigned row, uint8_t value) {
    const inkspec_format *format = frame->format;
    const unsigned bit = column * format->bits, shift = 8 - format->bits - bit % 8;
    const unsigned mask = ((1U << format->bits) - 1) << shift;
    for (unsigned plane = 0; plane < format->planes; plane++) {
        const size_t stored_row = (size_t)plane * frame->rows + row - frame->first_row;
        uint8_t *byte = frame->bytes + stored_row * format->row_bytes + bit / 8;
        *byte = (uint8_t)((*byte & ~mask) | ((unsigned)value >> plane << shift & mask));
    }
}

// A paged frame itself has no picture to draw on: its callback is given a page.
static inkspec_status check(const inkspec_frame *frame, inkspec_ink ink) {
    if (!frame || !frame->format) return INKSPEC_ERROR_NULL;
    if (frame->paging) return INKSPEC_ERROR_MISMATCH;
    if (ink < 0 || ink >= INKSPEC_INKS) return INKSPEC_ERROR_INK;
    return frame->format->values[ink] == INKSPEC_LACKING ? INKSPEC_ERROR_INK : INKSPEC_OK;
}

inkspec_status inkspec_fill_rect(inkspec_frame *frame, int32_t x, int32_t y, int32_t width,
                                 int32_t height, inkspec_ink ink) {
    const inkspec_status status = check(frame, ink);
    inkspec_area area;
    if (status || !inkspec_area_of(frame, x, y, width, height, &area)) return status;
    keep_to_band(frame, &area);
    for (unsigned row = area.top; row <= area.bottom; row++) {
        for (unsigned column = area.left; column <= area.right; column++) {
            put(frame, column, row, frame->format->values[ink]);
        }
    }
    return INKSPEC_OK;
}

inkspec_status inkspec_clear(inkspec_frame *frame, inkspec_ink ink) {
    const inkspec_status status = check(frame, ink);
    uint8_t patterns[2];
    if (status) return status;
    const unsigned bits = frame->format->bits, spread = bits == 1 ? 0xFF : bits == 2 ? 0x55 : 0x11;
    for (unsigned plane = 0; plane < 2; plane++) {
        const unsigned value = (unsigned)frame->format->values[ink] >> plane & ((1U << bits) - 1);
        patterns[plane] = (uint8_t)(value * spread);
    }
    inkspec_fill(frame, patterns);
    return INKSPEC_OK;
}

inkspec_status inkspec_set_pixel(inkspec_frame *frame, int32_t x, int32_t y, inkspec_ink ink) {
    return inkspec_fill_rect(frame, x, y, 1, 1, ink);
}

static size_t stride_of(const inkspec_bitmap *bitmap) {
    return bitmap->stride ? bitmap->stride : (size_t)(((uint32_t)bitmap->width + 7) / 8);
}

static inkspec_status check_bitmap(const inkspec_frame *frame, const inkspec_bitmap *bitmap) {
    if (!bitmap || !bitmap->bits) return INKSPEC_ERROR_NULL;
    const uint32_t stride = (uint32_t)stride_of(bitmap);
    if (stride * 8 < bitmap->width || stride * bitmap->height > bitmap->size) {
        return INKSPEC_ERROR_SHORT_BUFFER;
    }
    const inkspec_status status = check(frame, bitmap->one);
    return status ? status : check(frame, bitmap->zero);
}

inkspec_status inkspec_draw_bitmap(inkspec_frame *frame, int32_t x, int32_t y,
                                   const inkspec_bitmap *bitmap) {
    const inkspec_status status = check_bitmap(frame, bitmap);
    inkspec_area area;
    if (status || !inkspec_area_of(frame, x, y, bitmap->width, bitmap->height, &area)) {
        return status;
    }
    keep_to_band(frame, &area);
    // It goes from stored pixels back to the bitmap's, so that a page costs only its own rows.
    const inkspec_format *format = frame->format;
    const bool turned = is_turned(frame), flips_across = flips_columns(frame);
    for (unsigned row = area.top; row <= area.bottom; row++) {
        const int32_t down = (int32_t)(flips_rows(frame) ? format->height - 1U - row : row);
        for (unsigned column = area.left; column <= area.right; column++) {
            const unsigned shown = column - format->indent;
            const int32_t across = (int32_t)(flips_across ? format->width - 1U - shown : shown);
            const size_t bit_x = (size_t)((turned ? down : across) - x);
            const size_t bit_y = (size_t)((turned ? across : down) - y);
            const bool is_one =
                bitmap->bits[bit_y * stride_of(bitmap) + bit_x / 8] << bit_x % 8 & 0x80;
            put(frame, column, row, format->values[is_one ? bitmap->one : bitmap->zero]);
        }
    }
    return INKSPEC_OK;
}

static void draw_whole_bitmap(inkspec_frame *page, void *bitmap) {
    inkspec_draw_bitmap(page, 0, 0, (const inkspec_bitmap *)bitmap);
}

inkspec_status inkspec_frame_init_bitmap(inkspec_frame *frame, const inkspec_mode *mode,
                                         uint8_t *buffer, size_t size,
                                         const inkspec_bitmap *bitmap) {
    // The context is only read, so the cast loses nothing.
    void *context = (void *)(uintptr_t)bitmap;
    inkspec_status status =
        inkspec_frame_init_paged(frame, mode, buffer, size, draw_whole_bitmap, context);
    if (status) return status;
    inkspec_frame page = *frame;
    page.paging = NULL;
    status = check_bitmap(&page, bitmap);
    if (status) frame->format = NULL;
    return status;
}

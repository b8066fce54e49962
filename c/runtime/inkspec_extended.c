// The instructions for windows, branches, reads and converting pixels.

#include "inkspec_private.h"

enum { PIXELS_WINDOWED = 1, PIXELS_OLD = 2, PIXELS_INTERLEAVED = 4, PIXELS_BYTEWISE = 8 };
enum { LEFT, RIGHT, TOP, BOTTOM, WIDTH, HEIGHT, NEGATED = 8 };

static uint8_t take_byte(inkspec_job *job) {
    return INKSPEC_READ(job->code++);
}

static uint16_t take_word(inkspec_job *job) {
    const uint8_t low = take_byte(job);
    return (uint16_t)(low | (unsigned)take_byte(job) << 8);
}

uint8_t inkspec_value(inkspec_picture *picture, uint16_t column, uint16_t row) {
    const inkspec_format *format = picture->frame->format;
    const unsigned bit = (unsigned)column * format->bits, shift = 8 - format->bits - bit % 8;
    unsigned value = 0;
    for (uint8_t plane = 0; plane < format->planes; plane++) {
        const unsigned byte = inkspec_row(picture, plane, row)[bit / 8];
        value |= (byte >> shift & ((1U << format->bits) - 1)) << plane;
    }
    return (uint8_t)value;
}

static uint16_t window_variable(const inkspec_area *window, uint8_t which) {
    switch (which) {
    case LEFT: return window->left;
    case RIGHT: return window->right;
    case TOP: return window->top;
    case BOTTOM: return window->bottom;
    case WIDTH: return (uint16_t)(window->right - window->left + 1);
    default: return (uint16_t)(window->bottom - window->top + 1);
    }
}

// Narrows a window to the columns that follow. It is never left empty, since no chip takes that.
static void clamp(inkspec_job *job, inkspec_area *window) {
    const uint16_t first = take_word(job), last = take_word(job);
    if (window->left < first) window->left = first;
    if (window->left > last) window->left = (uint16_t)(last - 7);
    if (window->right > last) window->right = last;
    if (window->right < first) window->right = (uint16_t)(first + 7);
}

// Sends the bytes that follow. Each patch after them puts a part of the window into some bits.
static inkspec_status send_window_data(inkspec_job *job, uint8_t length, uint8_t patches,
                                       bool is_clamped) {
    uint8_t data[INKSPEC_SCRATCH_BYTES] = {0};
    inkspec_area window = job->window;
    if (is_clamped) clamp(job, &window);
    for (uint8_t at = 0; at < length; at++) data[at] = take_byte(job);
    while (patches--) {
        uint8_t *byte = &data[take_byte(job)];
        const uint8_t mask = take_byte(job), shift = take_byte(job), which = take_byte(job);
        const unsigned value = window_variable(&window, which % NEGATED);
        const unsigned offset = take_word(job);
        const uint16_t sum = (uint16_t)(which & NEGATED ? offset - value : offset + value);
        *byte = (uint8_t)((*byte & ~mask) | ((uint8_t)((uint32_t)sum << 8 >> shift) & mask));
    }
    return inkspec_send(job, true, data, length);
}

// Sends a plane with so many bits a pixel. The columns to send follow, and then a mapping: a nibble
// for each stored value, or two bytes to AND and XOR with each byte of a stored plane.
static inkspec_status send_pixels(inkspec_job *job, uint8_t flags, uint8_t bits, uint8_t plane) {
    inkspec_picture *picture = flags & PIXELS_OLD ? job->old_picture : job->picture;
    const uint16_t first_column = take_word(job), last_column = take_word(job);
    const unsigned per_byte = 8U >> bits / 2;
    uint8_t mapping[8], data[INKSPEC_SCRATCH_BYTES], count = 0;
    inkspec_area area = job->window;

    for (size_t at = 0; at < sizeof mapping; at++) mapping[at] = take_byte(job);
    if (!(flags & PIXELS_WINDOWED)) inkspec_whole(picture->frame->format, &area);
    if (area.left < first_column) area.left = first_column;
    if (area.right > last_column) area.right = last_column;

    for (unsigned sent = 0; area.top + sent <= area.bottom; sent++) {
        const uint16_t row = (uint16_t)(!(flags & PIXELS_INTERLEAVED) ? area.top + sent
                                        : sent % 2 == 0               ? area.top + sent / 2
                                                                      : area.bottom - sent / 2);
        for (unsigned column = area.left; column <= area.right; column += per_byte) {
            unsigned byte = 0;
            if (flags & PIXELS_BYTEWISE) {
                // A constant plane needs no pixels, which spares paged drawing a pass.
                if (mapping[0]) byte = inkspec_row(picture, plane, row)[column * bits / 8];
                byte = (byte & mapping[0]) ^ mapping[1];
            } else {
                for (unsigned next = 0; next < per_byte; next++) {
                    // A row may end within a byte. What is sent past its end is not shown.
                    const unsigned at = column + next > area.right ? area.right : column + next;
                    const uint8_t value = inkspec_value(picture, (uint16_t)at, row);
                    byte = byte << bits | ((unsigned)mapping[value / 2] >> value % 2 * 4 & 0x0F);
                }
            }
            data[count++] = (uint8_t)byte;
            if (count == sizeof data) {
                if (inkspec_send(job, true, data, count)) return INKSPEC_ERROR_BUS;
                count = 0;
            }
        }
    }
    return count ? inkspec_send(job, true, data, count) : INKSPEC_OK;
}

static inkspec_status read_reply(inkspec_job *job, uint8_t opcode, uint32_t pause_ms) {
    const inkspec_hal *hal = &job->display->hal;
    job->has_reading = hal->read != NULL;
    if (hal->read && hal->read(hal->context, opcode, pause_ms * 1000, &job->reading)) {
        return INKSPEC_ERROR_BUS;
    }
    return INKSPEC_OK;
}

void inkspec_set_up(inkspec_job *job, const inkspec_area *area) {
    job->is_set_up = true;
    job->has_reading = false;
    if (!job->display->memory.parity) job->flags |= INKSPEC_EVEN;
    inkspec_whole(job->mode->format, &job->area);
    if (area) job->area = *area;
    job->window = job->area;
}

inkspec_status inkspec_extended(inkspec_job *job, uint8_t first, uint32_t operand) {
    const uint8_t low = (uint8_t)operand, middle = (uint8_t)(operand >> 8);
    const uint8_t high = (uint8_t)(operand >> 16);
    if (!job->is_set_up) inkspec_set_up(job, NULL);
    if (first == INKSPEC_SELECT) {
        job->display->hal.select(job->display->hal.context, low);
        return INKSPEC_OK;
    }
    if (first <= INKSPEC_SKIP) {
        if (first == INKSPEC_SKIP || !(job->flags >> (first & 7) & 1)) job->code += operand;
        return INKSPEC_OK;
    }
    switch (first) {
    case INKSPEC_POLL:
        job->has_poll = true;
        job->poll = low;
        break;
    case INKSPEC_READ_REPLY: return read_reply(job, low, operand >> 8);
    case INKSPEC_CASE:
        job->flags &= (uint8_t)~INKSPEC_MATCHED;
        if (job->has_reading && low <= (job->reading ^ high) && (job->reading ^ high) <= middle) {
            job->flags |= INKSPEC_MATCHED;
        }
        break;
    case INKSPEC_NO_CASE:
        if (!job->has_reading) return INKSPEC_ERROR_NO_READING;
        if (!job->display->failed_wait) {
            job->display->failed_wait = INKSPEC_NO_CASE;
            job->display->failed_byte = job->reading;
        }
        return INKSPEC_ERROR_UNEXPECTED_READING;
    case INKSPEC_WINDOW_DATA: return send_window_data(job, low, middle, high != 0);
    case INKSPEC_FIRST_ROW:
        job->window = job->area;
        if (!low) inkspec_whole(job->picture->frame->format, &job->window);
        job->last_row = job->window.bottom;
        job->window.bottom = job->window.top;
        break;
    case INKSPEC_NEXT_ROW:
        if (job->window.top < job->last_row) {
            job->window.bottom = ++job->window.top;
            job->code -= operand;
        } else {
            job->window = job->area;
        }
        break;
    default: return send_pixels(job, low, middle, high);
    }
    return INKSPEC_OK;
}

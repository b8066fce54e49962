// A display, and the interpreter's core: all that a plain full refresh links.

#include "inkspec_private.h"

#define TICK_US 10000UL
// BUSY may assert 200 us after its command, so the first look comes later than that.
#define FIRST_PAUSE_US 500U
// An RTOS rounds each pause up, so long ones keep a deadline near its time.
#define LONGEST_PAUSE_US 30000U
// Many DMA controllers count in 16 bits.
#define LONGEST_WRITE 32768U

inkspec_status inkspec_init(inkspec_display *display, const inkspec_panel *panel,
                            const inkspec_hal *hal) {
    if (!display) return INKSPEC_ERROR_NULL;
    display->panel = NULL;
    if (!panel || !hal || !hal->write || !hal->delay_us) return INKSPEC_ERROR_NULL;
    if (panel->has_two_selects && !hal->select) return INKSPEC_ERROR_NULL;
    // One loop clears the display and copies the HAL, where two would link memset and memcpy.
    for (size_t at = 0; at < sizeof *display; at++) {
        const size_t in_hal = at - offsetof(inkspec_display, hal);
        ((uint8_t *)display)[at] = in_hal < sizeof *hal ? ((const uint8_t *)hal)[in_hal] : 0;
    }
    display->partials_between_full = panel->partials_between_full;
    display->panel = panel;
    return INKSPEC_OK;
}

// Some HALs take a delay of zero for their timer's whole range.
static void pause_for(const inkspec_display *display, uint32_t micros) {
    if (micros) display->hal.delay_us(display->hal.context, micros);
}

// Sets a line, if the board has it, and pauses.
static void set_line(const inkspec_display *display, void (*set)(void *, bool), bool high,
                     uint32_t micros) {
    if (set) {
        set(display->hal.context, high);
        pause_for(display, micros);
    }
}

inkspec_status inkspec_send(inkspec_job *job, bool is_data, const uint8_t *bytes, size_t count) {
    const inkspec_display *display = job->display;
    while (count) {
        size_t part = display->panel->selects_each_byte ? 1 : LONGEST_WRITE;
        if (part > count) part = count;
        if (display->hal.write(display->hal.context, is_data, bytes, part)) {
            return INKSPEC_ERROR_BUS;
        }
        bytes += part;
        count -= part;
    }
    return INKSPEC_OK;
}

static inkspec_status send_code(inkspec_job *job, bool is_data, unsigned count) {
    const uint8_t *bytes = job->code;
    job->code += count;
#ifdef __AVR__
    for (; count; count--) {
        const uint8_t byte = INKSPEC_READ(bytes++);
        if (inkspec_send(job, is_data, &byte, 1)) return INKSPEC_ERROR_BUS;
    }
    return INKSPEC_OK;
#else
    return inkspec_send(job, is_data, bytes, count);
#endif
}

// Sends a stored plane as it is.
static inkspec_status send_plane(inkspec_job *job, uint8_t plane) {
    const inkspec_frame *frame = job->picture->frame;
    const size_t size = (size_t)frame->rows * frame->format->row_bytes;
    if (frame->paging) return frame->paging->send_plane(job, plane);
    return inkspec_send(job, true, frame->bytes + plane * size, size);
}

// The operand is the last opcode, and then the deadline in ticks. With no BUSY line, it is a pause.
static inkspec_status wait_for_busy(inkspec_job *job, uint8_t flags, uint32_t operand) {
    inkspec_display *display = job->display;
    // The longest deadline, of 65,535 ticks, fits.
    int32_t left = (int32_t)((operand >> 8) * TICK_US);
    uint32_t pause = display->hal.is_busy_high ? FIRST_PAUSE_US : (uint32_t)left;
    do {
        pause_for(display, pause);
        if (!display->hal.is_busy_high) return INKSPEC_OK;
        if (job->has_poll && inkspec_send(job, false, &job->poll, 1)) return INKSPEC_ERROR_BUS;
        if (display->hal.is_busy_high(display->hal.context) == (flags & INKSPEC_FOR_HIGH)) {
            return INKSPEC_OK;
        }
        left -= (int32_t)pause;
        pause *= 2;
        if (pause > LONGEST_PAUSE_US) pause = LONGEST_PAUSE_US;
    } while (left > 0);
    // Only the first error of an update is reported.
    if (!display->failed_wait) {
        display->failed_wait = flags;
        display->failed_byte = (uint8_t)operand;
    }
    return flags & INKSPEC_FIRST_MOVE ? INKSPEC_ERROR_BUSY_NEVER_MOVED : INKSPEC_ERROR_STAYED_BUSY;
}

static inkspec_status run(inkspec_job *job, const uint8_t *program) {
    const inkspec_display *display = job->display;
    inkspec_status status = INKSPEC_OK;
    job->code = program;
    while (!status) {
        const uint8_t first = INKSPEC_READ(job->code++);
        uint32_t operand = 0;
        if (first == INKSPEC_END) return INKSPEC_OK;
        if (first < INKSPEC_RESET_LOW) {
            status = send_code(job, first != 0, first ? first : 1U);
            continue;
        }
        for (unsigned shift = 0; shift < 24; shift += 8) {
            operand |= (uint32_t)INKSPEC_READ(job->code++) << shift;
        }
        if (first < INKSPEC_DELAY) {
            const bool high = first & 1;
            if (!high && display->hal.reset_low_us) operand = display->hal.reset_low_us;
            set_line(display, display->hal.set_reset, high, operand);
        } else if (first == INKSPEC_DELAY) {
            pause_for(display, operand);
        } else if (first == INKSPEC_PLANE) {
            status = send_plane(job, (uint8_t)operand);
        } else if (first >> 4 == INKSPEC_WAIT >> 4) {
            status = wait_for_busy(job, first, operand);
            job->has_poll = false;
        } else if (first >= INKSPEC_GUARD) {
            const unsigned board = !display->hal.is_busy_high + 2U * !display->hal.set_reset;
            if (!(first >> board & 1)) job->code += operand;
        } else {
            status = job->mode->extension(job, first, operand);
        }
    }
    if (display->hal.select) display->hal.select(display->hal.context, 0);
    return status;
}

// Runs the program of `first`, and then that of `last` if it is another. However that ends, the
// supplies go off.
inkspec_status inkspec_carry_out(inkspec_job *job, const inkspec_mode *first,
                                 const inkspec_mode *last) {
    inkspec_display *display = job->display;
    inkspec_status status;

    job->has_poll = false;
    display->failed_wait = 0;
    display->memory.is_known = false;
    display->memory.base = 0;
    set_line(display, display->hal.set_power, true, display->hal.power_rise_us);
    status = run(job, first->program);
    if (!status && last != first) status = run(job, last->program);

    if (!status) {
        display->memory.is_known = first->has_main_frame;
        display->memory.parity ^= display->panel->alternates;
        if (inkspec_keeps_ram(display)) display->memory.base = last->base;
        // A run of them ends at `partials_between_full`, so this cannot wrap.
        display->memory.count = (uint16_t)((display->memory.count + 1U) * first->counts);
    } else if (display->hal.set_reset || display->hal.set_power) {
        set_line(display, display->hal.set_reset, false, 0);
    } else {
        run(job, job->mode->shutdown);
    }
    if (display->hal.set_power) {
        pause_for(display, display->hal.power_cut_us);
        set_line(display, display->hal.set_power, false, 0);
        // A high input would feed the chip through its protection diode.
        set_line(display, display->hal.set_reset, false, 0);
    }
    return status;
}

inkspec_status inkspec_show(inkspec_display *display, const inkspec_frame *frame) {
    inkspec_picture picture;
    inkspec_job job;
    if (!display || !display->panel || !frame || !frame->format) return INKSPEC_ERROR_NULL;
    const inkspec_mode *full = display->panel->full;
    if (frame->format != full->format) return INKSPEC_ERROR_MISMATCH;
    inkspec_open(&picture, frame);
    inkspec_begin(&job, display, full, &picture);
    return inkspec_carry_out(&job, full, full);
}

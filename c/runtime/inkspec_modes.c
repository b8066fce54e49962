// Fast and partial refreshes, and when a full one takes their place.

#include "inkspec_private.h"

static void include_in(inkspec_area *area, bool *has_any, unsigned left, unsigned right,
                       unsigned row) {
    if (!*has_any || left < area->left) area->left = (uint16_t)left;
    if (!*has_any || right > area->right) area->right = (uint16_t)right;
    if (!*has_any) area->top = (uint16_t)row;
    area->bottom = (uint16_t)row;
    *has_any = true;
}

// Whether an area has an ink that the mode lacks. If so, `found` covers all of it.
static bool find_colour(inkspec_picture *picture, const inkspec_mode *mode,
                        const inkspec_area *area, inkspec_area *found) {
    const unsigned first = mode->format->indent, end = first + mode->format->width;
    bool has_any = false;
    for (unsigned row = area->top; mode->lacks && row <= area->bottom; row++) {
        for (unsigned column = area->left; column <= area->right; column++) {
            if (column >= first && column < end &&
                mode->lacks >> inkspec_value(picture, (uint16_t)column, (uint16_t)row) & 1) {
                include_in(found, &has_any, column, column, row);
            }
        }
    }
    return has_any;
}

// Whether two pictures differ. If so, `found` covers the bytes that do.
static bool find_changes(inkspec_picture *one, inkspec_picture *other, inkspec_area *found) {
    const inkspec_format *format = one->frame->format;
    const unsigned per_byte = 8U >> format->bits / 2;
    bool has_any = false;
    for (uint16_t row = 0; row < format->height; row++) {
        for (uint8_t plane = 0; plane < format->planes; plane++) {
            const uint8_t *ones = inkspec_row(one, plane, row);
            const uint8_t *others = inkspec_row(other, plane, row);
            for (unsigned at = 0; at < format->row_bytes; at++) {
                if (ones[at] == others[at]) continue;
                include_in(found, &has_any, at * per_byte, (at + 1) * per_byte - 1, row);
            }
        }
    }
    return has_any;
}

// The memory counts columns in eights. They saturate, which can only make its area larger.
static uint8_t in_eights(uint16_t column) {
    return (uint8_t)(column / 8 > UINT8_MAX ? UINT8_MAX : column / 8);
}

static bool held_colour(const struct inkspec_memory *memory, const inkspec_area *window) {
    return memory->colour_left <= in_eights(window->right) &&
           in_eights(window->left) <= memory->colour_right &&
           memory->colour_top <= window->bottom && window->top < memory->colour_end;
}

static void note_colour(struct inkspec_memory *memory, inkspec_picture *picture,
                        const inkspec_mode *mode) {
    inkspec_area whole, found = {0, 0, 0, 0};
    inkspec_whole(mode->format, &whole);
    memory->colour_end =
        (uint16_t)(find_colour(picture, mode, &whole, &found) ? found.bottom + 1 : 0);
    memory->colour_top = found.top;
    memory->colour_left = in_eights(found.left);
    memory->colour_right = in_eights(found.right);
}

static inkspec_status check(const inkspec_display *display, const inkspec_mode *mode,
                            const inkspec_frame *frame, bool is_partial) {
    if (!display || !display->panel || !mode || !frame || !frame->format) return INKSPEC_ERROR_NULL;
    if (mode->panel != display->panel || mode->is_partial != is_partial) {
        return INKSPEC_ERROR_MISMATCH;
    }
    return frame->format == mode->format ? INKSPEC_OK : INKSPEC_ERROR_MISMATCH;
}

static bool is_full_due(const inkspec_display *display) {
    return display->memory.count >= display->partials_between_full;
}

static bool holds_base(const inkspec_display *display, const inkspec_mode *mode) {
    return mode->base && display->memory.base == mode->base;
}

inkspec_status inkspec_update(inkspec_display *display, const inkspec_mode *mode,
                              const inkspec_frame *frame) {
    const inkspec_status status = check(display, mode, frame, false);
    const inkspec_mode *first = mode;
    inkspec_picture picture;
    inkspec_area whole, found;
    inkspec_job job;
    if (status) return status;
    inkspec_open(&picture, frame);
    inkspec_whole(mode->format, &whole);
    if ((mode->counts && is_full_due(display)) || find_colour(&picture, mode, &whole, &found)) {
        first = display->panel->full;
    }
    inkspec_begin(&job, display, first, &picture);
    return inkspec_carry_out(&job, first, first);
}

// Whether a partial refresh of the job's area would come out right, and none other is due.
static bool allows_partial(inkspec_job *job, bool has_old) {
    const inkspec_mode *mode = job->mode;
    const inkspec_display *display = job->display;
    const bool is_ready = holds_base(display, mode);
    inkspec_area found;
    if (!display->memory.is_known || is_full_due(display)) return false;
    if (mode->base && !is_ready && !has_old) return false;
    if (!mode->lacks) return true;
    if (has_old ? find_colour(job->old_picture, mode, &job->area, &found)
                : !is_ready || held_colour(&display->memory, &job->area)) {
        return false;
    }
    return !find_colour(job->picture, mode, &job->area, &found);
}

// The area is null if no pixel changes. With `has_old`, the job's old picture is the glass's.
static inkspec_status update_partly(inkspec_job *job, inkspec_area *area, bool has_old) {
    inkspec_display *display = job->display;
    const inkspec_mode *mode = job->mode, *first = mode, *last = mode;
    const bool keeps_ram = inkspec_keeps_ram(display), is_ready = holds_base(display, mode);
    inkspec_status status;

    if (!area && display->memory.is_known) return INKSPEC_OK;
    if (area) {
        const uint16_t last_column = (uint16_t)(mode->format->columns - 1);
        area->left &= (uint16_t)~7U;
        area->right |= 7;
        if (area->right > last_column) area->right = last_column;
    }
    inkspec_set_up(job, mode->is_windowed ? area : NULL);

    job->flags |= INKSPEC_WAKE | INKSPEC_SLEEP;
    if (allows_partial(job, has_old)) {
        job->flags |= INKSPEC_UPDATE;
        if (mode->base && !is_ready) job->flags |= INKSPEC_RESTORE;
        if (keeps_ram) job->flags |= INKSPEC_SYNC;
    } else {
        first = display->panel->full;
        // Leave RAM ready, or the next partial refresh would be a full one too.
        if (!keeps_ram || first->base == mode->base) last = first;
        job->flags |= INKSPEC_RESTORE;
        job->old_picture = job->picture;
    }
    status = inkspec_carry_out(job, first, last);
    if (!status && mode->lacks && (first != mode || !is_ready)) {
        note_colour(&display->memory, job->picture, mode);
    }
    return status;
}

inkspec_status inkspec_update_area(inkspec_display *display, const inkspec_mode *mode,
                                   const inkspec_frame *frame, int32_t x, int32_t y, int32_t width,
                                   int32_t height) {
    const inkspec_status status = check(display, mode, frame, true);
    inkspec_picture picture;
    inkspec_area area;
    inkspec_job job;
    if (status) return status;
    inkspec_open(&picture, frame);
    inkspec_begin(&job, display, mode, &picture);
    const bool has_area = inkspec_area_of(frame, x, y, width, height, &area);
    return update_partly(&job, has_area ? &area : NULL, false);
}

inkspec_status inkspec_update_changes(inkspec_display *display, const inkspec_mode *mode,
                                      const inkspec_frame *old_frame,
                                      const inkspec_frame *new_frame) {
    inkspec_status status = check(display, mode, old_frame, true);
    inkspec_picture pictures[2];
    inkspec_area area;
    inkspec_job job;
    if (!status) status = check(display, mode, new_frame, true);
    if (status) return status;
    // One buffer cannot hold two pictures.
    if (old_frame != new_frame && old_frame->bytes == new_frame->bytes) {
        return INKSPEC_ERROR_MISMATCH;
    }
    inkspec_open(&pictures[0], new_frame);
    inkspec_open(&pictures[1], old_frame);
    inkspec_begin(&job, display, mode, &pictures[0]);
    job.old_picture = &pictures[old_frame != new_frame];
    const bool has_area = find_changes(job.picture, job.old_picture, &area);
    return update_partly(&job, has_area ? &area : NULL, true);
}

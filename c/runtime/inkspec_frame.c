// Setting a frame up, whole or paged.

#include "inkspec_private.h"

// Fills each plane with a byte. As one loop, it does not become a call of memset.
void inkspec_fill(const inkspec_frame *frame, const uint8_t *patterns) {
    const size_t plane_bytes = (size_t)frame->rows * frame->format->row_bytes;
    for (size_t at = plane_bytes * frame->format->planes; at-- > 0;) {
        frame->bytes[at] = patterns[at >= plane_bytes];
    }
}

static void hold(inkspec_frame *frame, const inkspec_format *format, uint8_t *buffer,
                 uint16_t rows) {
    frame->format = format;
    frame->bytes = buffer;
    frame->first_row = 0;
    frame->rows = rows;
    frame->quarter_turns = 0;
    frame->is_mirrored = false;
    frame->paging = NULL;
}

inkspec_status inkspec_frame_init_mode(inkspec_frame *frame, const inkspec_mode *mode,
                                       uint8_t *buffer, size_t size) {
    if (!frame) return INKSPEC_ERROR_NULL;
    // A frame that is refused has no format, so that every later call refuses it too.
    frame->format = NULL;
    if (!mode || !buffer) return INKSPEC_ERROR_NULL;
    const inkspec_format *format = mode->format;
    if (size < (uint32_t)format->height * format->row_bytes * format->planes) {
        return INKSPEC_ERROR_SHORT_BUFFER;
    }
    hold(frame, format, buffer, format->height);
    inkspec_fill(frame, format->white);
    return INKSPEC_OK;
}

inkspec_status inkspec_frame_init_sized_(inkspec_frame *frame, const inkspec_panel *panel,
                                         uint8_t *buffer, size_t size) {
    return inkspec_frame_init_mode(frame, panel ? panel->full : NULL, buffer, size);
}

#undef inkspec_frame_init
inkspec_status inkspec_frame_init(inkspec_frame *frame, const inkspec_panel *panel,
                                  uint8_t *buffer) {
    return inkspec_frame_init_sized_(frame, panel, buffer, (size_t)-1);
}

static void load_band(inkspec_picture *picture, uint16_t row) {
    const inkspec_frame *frame = picture->frame;
    if (picture->has_band && row >= picture->first_row && row - picture->first_row < frame->rows) {
        return;
    }
    inkspec_frame page;
    hold(&page, frame->format, frame->bytes, frame->rows);
    page.quarter_turns = frame->quarter_turns;
    page.is_mirrored = frame->is_mirrored;
    page.first_row = picture->first_row = (uint16_t)(row - row % frame->rows);
    picture->has_band = true;
    inkspec_fill(&page, frame->format->white);
    frame->draw(&page, frame->context);
}

static inkspec_status send_bands(inkspec_job *job, uint8_t plane) {
    const inkspec_frame *frame = job->picture->frame;
    const inkspec_format *format = frame->format;
    inkspec_status status = INKSPEC_OK;
    for (unsigned row = 0; row < format->height && !status; row += frame->rows) {
        const unsigned left = format->height - row;
        const size_t rows = left < frame->rows ? left : frame->rows;
        const uint8_t *bytes = inkspec_row(job->picture, plane, (uint16_t)row);
        status = inkspec_send(job, true, bytes, rows * format->row_bytes);
    }
    return status;
}

inkspec_status inkspec_frame_init_paged(inkspec_frame *frame, const inkspec_mode *mode,
                                        uint8_t *buffer, size_t size, inkspec_draw *draw,
                                        void *context) {
    static const struct inkspec_paging paging = {load_band, send_bands};
    if (!frame) return INKSPEC_ERROR_NULL;
    frame->format = NULL;
    if (!mode || !buffer || !draw) return INKSPEC_ERROR_NULL;
    const inkspec_format *format = mode->format;
    const size_t rows = size / ((size_t)format->row_bytes * format->planes);
    if (rows == 0) return INKSPEC_ERROR_SHORT_BUFFER;
    hold(frame, format, buffer, rows < format->height ? (uint16_t)rows : format->height);
    frame->paging = &paging;
    frame->draw = draw;
    frame->context = context;
    return INKSPEC_OK;
}

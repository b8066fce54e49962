// What the runtime's files and a panel's tables share. Programs do not use it.

#ifndef INKSPEC_PRIVATE_H
#define INKSPEC_PRIVATE_H

#include "inkspec.h"

// Changes with the structs below, so that tables from another release do not compile.
#define INKSPEC_TABLES 1

// An AVR copies ordinary constants to its RAM, and needs another instruction to read flash.
#ifdef __AVR__
#include <avr/pgmspace.h>
#define INKSPEC_FLASH PROGMEM
#define INKSPEC_READ(address) pgm_read_byte(address)
#else
#define INKSPEC_FLASH
#define INKSPEC_READ(address) (*(address))
#endif

#ifdef __cplusplus
extern "C" {
#endif

// The instructions, which are the Rust runtime's. A first byte below 0x80 is a write: 0 is followed
// by an opcode, and n by n bytes of data. Any other is followed by an operand of three bytes.
enum {
    INKSPEC_RESET_LOW = 0x80,
    INKSPEC_RESET_HIGH = 0x81,
    INKSPEC_DELAY = 0x82,
    INKSPEC_PLANE = 0x83,
    INKSPEC_WAIT = 0x90,
    // These need `inkspec_extended`.
    INKSPEC_SELECT = 0x85,
    INKSPEC_SECTION = 0xA0,
    INKSPEC_SKIP = 0xB0,
    INKSPEC_POLL = 0xB1,
    INKSPEC_READ_REPLY = 0xB2,
    INKSPEC_CASE = 0xB3,
    INKSPEC_NO_CASE = 0xB4,
    INKSPEC_WINDOW_DATA = 0xB5,
    INKSPEC_FIRST_ROW = 0xB6,
    INKSPEC_NEXT_ROW = 0xB7,
    // These two are C's own. Rust picks a board's program, and knows its length, when it compiles.
    INKSPEC_GUARD = 0xC0,
    INKSPEC_END = 0xFF
};

// Only some boards run the next bytes. A board's bit number is 1 if it has no BUSY line, plus 2 if
// it has no reset line.
#define INKSPEC_ONLY(boards, length) \
    INKSPEC_GUARD + (boards), (length) % 256, (length) / 256 % 256, (length) / 65536

// Flags in the low bits of INKSPEC_WAIT.
enum {
    INKSPEC_FOR_HIGH = 1,
    INKSPEC_FOR_REFRESH = 2,
    INKSPEC_FIRST_MOVE = 4,
    INKSPEC_AFTER_RESET = 8
};

// The flags that INKSPEC_SECTION tests.
enum {
    INKSPEC_WAKE = 1,
    INKSPEC_RESTORE = 2,
    INKSPEC_UPDATE = 4,
    INKSPEC_SYNC = 8,
    INKSPEC_SLEEP = 16,
    INKSPEC_EVEN = 32,
    INKSPEC_MATCHED = 64
};

enum { INKSPEC_INKS = 9, INKSPEC_LACKING = 0xFF, INKSPEC_SCRATCH_BYTES = 32 };

// Plane after plane, and row after row in the order sent,
// with a byte's first pixel in its top bits.
typedef struct inkspec_format {
    uint16_t width, height;
    // Pixels and bytes in a stored row, padding included.
    uint16_t columns, row_bytes;
    // Padding before a row's first pixel.
    uint8_t indent;
    bool flip_x, flip_y;
    // With two planes, each holds one bit of a pixel's value, the low bit first.
    uint8_t planes, bits;
    // A white byte of each plane.
    uint8_t white[2];
    // The stored value of each ink, or INKSPEC_LACKING.
    uint8_t values[INKSPEC_INKS];
} inkspec_format;

// Stored pixels, ends included.
typedef struct inkspec_area {
    uint16_t left, right, top, bottom;
} inkspec_area;

// A frame, and for a paged one the band that its buffer holds now.
typedef struct inkspec_picture {
    const inkspec_frame *frame;
    bool has_band;
    uint16_t first_row;
} inkspec_picture;

typedef struct inkspec_job inkspec_job;
typedef inkspec_status inkspec_extension(inkspec_job *job, uint8_t first, uint32_t operand);

// An update under way.
struct inkspec_job {
    uint8_t flags;
    // Whether `inkspec_set_up` has filled in what only the extended instructions use.
    bool is_set_up;
    bool has_poll;
    uint8_t poll, reading;
    bool has_reading;
    uint16_t last_row;
    inkspec_display *display;
    // The one that was asked for. Its extension serves the full mode's program too.
    const inkspec_mode *mode;
    const uint8_t *code;
    // The new picture, and the one on the glass.
    inkspec_picture *picture, *old_picture;
    // What the update covers, and the same or one row of it.
    inkspec_area area, window;
};

// What only a paged frame links.
struct inkspec_paging {
    // Draws the band that holds a row, unless the buffer has it already.
    void (*load)(inkspec_picture *picture, uint16_t row);
    inkspec_status (*send_plane)(inkspec_job *job, uint8_t plane);
};

struct inkspec_mode {
    bool is_partial;
    // Whether it counts towards the next full refresh.
    bool counts;
    // Whether it shows the full mode's kind of frame.
    bool has_main_frame;
    bool is_windowed;
    // Names the way that RAM holds the picture afterwards, and for a partial mode before.
    // 0 is none.
    uint8_t base;
    // A bit for each stored value whose ink it cannot show.
    uint16_t lacks;
    const inkspec_panel *panel;
    const inkspec_format *format;
    // Null if its programs are plain, so that they link none of the rest.
    inkspec_extension *extension;
    const uint8_t *program;
    // Turns the supplies off on a board with no reset line.
    const uint8_t *shutdown;
};

struct inkspec_panel {
    const inkspec_mode *full;
    // Tells its saved state from another panel's.
    uint32_t fingerprint;
    uint8_t partials_between_full;
    bool keeps_ram, alternates, selects_each_byte, has_two_selects;
};

// inkspec_display.c
inkspec_status inkspec_send(inkspec_job *job, bool is_data, const uint8_t *bytes, size_t count);
inkspec_status inkspec_carry_out(inkspec_job *job, const inkspec_mode *first,
                                 const inkspec_mode *last);

// inkspec_frame.c
void inkspec_fill(const inkspec_frame *frame, const uint8_t *patterns);

// inkspec_extended.c
inkspec_status inkspec_extended(inkspec_job *job, uint8_t first, uint32_t operand);
// With no area, it is the whole panel.
void inkspec_set_up(inkspec_job *job, const inkspec_area *area);
uint8_t inkspec_value(inkspec_picture *picture, uint16_t column, uint16_t row);

// inkspec_draw.c
bool inkspec_area_of(const inkspec_frame *frame, int32_t x, int32_t y, int32_t width,
                     int32_t height, inkspec_area *area);

static inline void inkspec_open(inkspec_picture *picture, const inkspec_frame *frame) {
    picture->frame = frame;
    picture->has_band = false;
    picture->first_row = 0;
}

static inline void inkspec_begin(inkspec_job *job, inkspec_display *display,
                                 const inkspec_mode *mode, inkspec_picture *picture) {
    job->flags = 0;
    job->is_set_up = false;
    job->display = display;
    job->mode = mode;
    job->picture = job->old_picture = picture;
}

// A row's bytes. Rows are counted, not bytes, since a frame can be larger than a 16-bit `size_t`.
static inline const uint8_t *inkspec_row(inkspec_picture *picture, uint8_t plane, uint16_t row) {
    const inkspec_frame *frame = picture->frame;
    if (frame->paging) frame->paging->load(picture, row);
    return frame->bytes +
           ((size_t)plane * frame->rows + row - picture->first_row) * frame->format->row_bytes;
}

static inline void inkspec_whole(const inkspec_format *format, inkspec_area *area) {
    area->left = area->top = 0;
    area->right = (uint16_t)(format->columns - 1);
    area->bottom = (uint16_t)(format->height - 1);
}

static inline bool inkspec_keeps_ram(const inkspec_display *display) {
    return display->panel->keeps_ram && !display->hal.set_power;
}

#ifdef __cplusplus
}
#endif

#endif

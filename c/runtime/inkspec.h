// This is the runtime that all panels share. Licence: MIT OR Apache-2.0.
//
// Include your panel's header, which includes this one. It has no heap and no mutable globals.

#ifndef INKSPEC_H
#define INKSPEC_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

// After any error the high-voltage supplies are off, and the next call starts afresh.
typedef enum inkspec_status {
    INKSPEC_OK = 0,
    // A pointer or a needed callback is null, or the display or the frame is not set up.
    INKSPEC_ERROR_NULL = 1,
    INKSPEC_ERROR_SHORT_BUFFER = 2,
    // The frame has no such ink.
    INKSPEC_ERROR_INK = 3,
    // The frame or the mode is another panel's, or does not suit this call.
    INKSPEC_ERROR_MISMATCH = 4,
    // `write` or `read` failed.
    INKSPEC_ERROR_BUS = 5,
    // A wait ran out, and BUSY was never seen to move: a fault in the wiring, or another
    // controller. If the task stalled for a whole refresh, the picture may be right all the same.
    INKSPEC_ERROR_BUSY_NEVER_MOVED = 6,
    // A wait ran out with the chip still busy: a weak supply, a faulty booster or very cold glass.
    INKSPEC_ERROR_STAYED_BUSY = 7,
    // The panel's sequence reads from the chip, and `read` is null.
    INKSPEC_ERROR_NO_READING = 8,
    // The chip answered with a byte that the panel's description has no case for.
    INKSPEC_ERROR_UNEXPECTED_READING = 9
} inkspec_status;

// An ink. It is a plain number, so that any value is safe to pass, in C++ too.
typedef int inkspec_ink;
enum {
    INKSPEC_BLACK,
    INKSPEC_WHITE,
    INKSPEC_RED,
    INKSPEC_YELLOW,
    INKSPEC_BLUE,
    INKSPEC_GREEN,
    INKSPEC_ORANGE,
    INKSPEC_DARK,
    INKSPEC_LIGHT
};

// What a wait that ran out was for.
enum { INKSPEC_STEP_RESET = 1, INKSPEC_STEP_COMMAND, INKSPEC_STEP_REFRESH };

// Your board. Only `write` and `delay_us` are needed: leave the rest null or 0 if it lacks them.
typedef struct inkspec_hal {
    // Passed to each callback.
    void *context;
    // Sets D/C high for data or low for a command, lowers chip select, sends the bytes in SPI
    // mode 0, and raises chip select. Returns 0 on success. `count` is from 1 to 32768.
    int (*write)(void *context, bool is_data, const uint8_t *bytes, size_t count);
    void (*set_reset)(void *context, bool high);
    bool (*is_busy_high)(void *context);
    // `micros` is never 0.
    void (*delay_us)(void *context, uint32_t micros);

    // For the few panels that read their temperature. Sends the opcode, pauses, and reads one
    // byte under the same chip select. Returns 0 on success.
    int (*read)(void *context, uint8_t opcode, uint32_t pause_us, uint8_t *reply);
    // For a panel with two chip selects: bit 0 lowers the first and bit 1 the second, and 0
    // raises both. `write` must then leave them alone.
    void (*select)(void *context, uint8_t chips);
    // A power-enable pin. Turning it off should lower D/C first, which would feed the chip.
    void (*set_power)(void *context, bool on);
    // How long the supply takes to rise, and how long to wait before it is cut.
    uint32_t power_rise_us, power_cut_us;
    // How long to hold reset low, on a board that cuts the power on a longer pulse.
    uint32_t reset_low_us;
} inkspec_hal;

// A generated file defines these. Their members are not for programs to use.
typedef struct inkspec_panel inkspec_panel;
typedef struct inkspec_mode inkspec_mode;

// Private: what is on the glass and in the chip's RAM.
struct inkspec_memory {
    bool is_known, parity;
    uint8_t base, colour_left, colour_right;
    uint16_t count, colour_top, colour_end;
};

typedef struct inkspec_display {
    // Fast or partial refreshes before the driver does a full one. You may change it.
    uint16_t partials_between_full;

    // The other members are private.
    uint8_t failed_wait, failed_byte;
    struct inkspec_memory memory;
    const inkspec_panel *panel;
    inkspec_hal hal;
} inkspec_display;

typedef struct inkspec_frame inkspec_frame;

// Draws the whole picture on a page, which keeps the rows that it holds and drops the rest.
typedef void inkspec_draw(inkspec_frame *page, void *context);

// A framebuffer. Its members are private.
struct inkspec_frame {
    const struct inkspec_format *format;
    uint8_t *bytes;
    uint16_t first_row, rows;
    uint8_t quarter_turns;
    bool is_mirrored;
    // Null unless it is paged.
    const struct inkspec_paging *paging;
    inkspec_draw *draw;
    void *context;
};

// One bit a pixel, with each byte's first pixel in its top bit, as in Adafruit GFX's GFXcanvas1
// and LVGL's I1 format (after its 8 bytes of palette).
typedef struct inkspec_bitmap {
    const uint8_t *bits;
    // The size of `bits`.
    size_t size;
    uint16_t width, height;
    // Bytes from one row to the next. 0 stands for (width + 7) / 8.
    uint16_t stride;
    // The ink of a bit that is 1, and of one that is 0.
    inkspec_ink one, zero;
} inkspec_bitmap;

// ---- Displays

// Copies `hal`. Nothing is sent until the first update.
inkspec_status inkspec_init(inkspec_display *display, const inkspec_panel *panel,
                            const inkspec_hal *hal);

// Wakes the chip, sends the frame, does a full refresh, turns the supplies off and sleeps.
inkspec_status inkspec_show(inkspec_display *display, const inkspec_frame *frame);

// The same in any mode that is not partial, such as a fast or a greyscale one.
inkspec_status inkspec_update(inkspec_display *display, const inkspec_mode *mode,
                              const inkspec_frame *frame);

// A partial refresh of a rectangle, in the frame's rotation. The frame is the whole new picture.
// Where that would not come out right, or one is due, it does a full refresh instead.
inkspec_status inkspec_update_area(inkspec_display *display, const inkspec_mode *mode,
                                   const inkspec_frame *frame, int32_t x, int32_t y, int32_t width,
                                   int32_t height);

// A partial refresh of what differs. It works on a chip that has lost its RAM in sleep too.
inkspec_status inkspec_update_changes(inkspec_display *display, const inkspec_mode *mode,
                                      const inkspec_frame *old_frame,
                                      const inkspec_frame *new_frame);

// After a wait has run out, what it was for: one of the INKSPEC_STEP_ values. Otherwise 0.
int inkspec_failed_step(const inkspec_display *display);

// For INKSPEC_STEP_COMMAND, its opcode. After INKSPEC_ERROR_UNEXPECTED_READING, the reading.
uint8_t inkspec_failed_byte(const inkspec_display *display);

// A sentence for a status. On an AVR the sentences take RAM, if this is called.
const char *inkspec_status_text(inkspec_status status);

// ---- Across the MCU's deep sleep

// What the driver knows of the glass. The bytes are the same as the Rust driver's.
typedef struct inkspec_state {
    uint8_t bytes[14];
} inkspec_state;

inkspec_status inkspec_save(const inkspec_display *display, inkspec_state *state);

// Any bytes are safe. Those that this panel's driver did not write lead to a full refresh.
inkspec_status inkspec_resume(inkspec_display *display, const inkspec_state *state);

// Tells the driver that the panel has been without power, and so has lost its RAM.
inkspec_status inkspec_note_power_loss(inkspec_display *display);

// ---- Frames

// A white frame in a buffer of NAME_FRAME_BYTES. With gcc or clang, a shorter array is an error.
inkspec_status inkspec_frame_init(inkspec_frame *frame, const inkspec_panel *panel,
                                  uint8_t *buffer);

// The same for any mode, since one with other inks has a frame of its own. It checks the size.
inkspec_status inkspec_frame_init_mode(inkspec_frame *frame, const inkspec_mode *mode,
                                       uint8_t *buffer, size_t size);

// A frame that holds only some rows, in a buffer of NAME_ROW_BYTES or more. An update calls
// `draw` for each band of rows that it needs, so `draw` must give the same picture each time.
inkspec_status inkspec_frame_init_paged(inkspec_frame *frame, const inkspec_mode *mode,
                                        uint8_t *buffer, size_t size, inkspec_draw *draw,
                                        void *context);

// A paged frame that shows a bitmap, with no second framebuffer. It keeps the pointer.
inkspec_status inkspec_frame_init_bitmap(inkspec_frame *frame, const inkspec_mode *mode,
                                         uint8_t *buffer, size_t size,
                                         const inkspec_bitmap *bitmap);

// Turns whatever is drawn afterwards clockwise, by 0, 90, 180 or 270 degrees.
inkspec_status inkspec_set_rotation(inkspec_frame *frame, int degrees);

// Mirrors whatever is drawn afterwards, left to right as the turned picture is seen.
inkspec_status inkspec_set_mirrored(inkspec_frame *frame, bool is_mirrored);

// The size in the frame's rotation, or 0 for a frame that is not set up.
int32_t inkspec_width(const inkspec_frame *frame);
int32_t inkspec_height(const inkspec_frame *frame);

// These drop whatever is off the panel.
inkspec_status inkspec_set_pixel(inkspec_frame *frame, int32_t x, int32_t y, inkspec_ink ink);
inkspec_status inkspec_fill_rect(inkspec_frame *frame, int32_t x, int32_t y, int32_t width,
                                 int32_t height, inkspec_ink ink);
inkspec_status inkspec_clear(inkspec_frame *frame, inkspec_ink ink);
inkspec_status inkspec_draw_bitmap(inkspec_frame *frame, int32_t x, int32_t y,
                                   const inkspec_bitmap *bitmap);

// Private: `inkspec_frame_init`, with the size of the buffer where the compiler knows it.
inkspec_status inkspec_frame_init_sized_(inkspec_frame *frame, const inkspec_panel *panel,
                                         uint8_t *buffer, size_t size);
#ifdef __GNUC__
#define inkspec_frame_init(frame, panel, buffer) \
    inkspec_frame_init_sized_(frame, panel, buffer, __builtin_object_size(buffer, 0))
#endif

#ifdef __cplusplus
}
#endif

#endif

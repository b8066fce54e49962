// What went wrong.

#include "inkspec_private.h"

int inkspec_failed_step(const inkspec_display *display) {
    if (!display || display->failed_wait >> 4 != INKSPEC_WAIT >> 4) return 0;
    if (display->failed_wait & INKSPEC_FOR_REFRESH) return INKSPEC_STEP_REFRESH;
    return display->failed_wait & INKSPEC_AFTER_RESET ? INKSPEC_STEP_RESET : INKSPEC_STEP_COMMAND;
}

uint8_t inkspec_failed_byte(const inkspec_display *display) {
    return display ? display->failed_byte : 0;
}

const char *inkspec_status_text(inkspec_status status) {
    switch (status) {
    case INKSPEC_OK: return "no error";
    case INKSPEC_ERROR_NULL: return "a pointer or a needed callback is null, or set-up has failed";
    case INKSPEC_ERROR_SHORT_BUFFER: return "the buffer is too short";
    case INKSPEC_ERROR_INK: return "the frame has no such ink";
    case INKSPEC_ERROR_MISMATCH:
        return "the frame, the mode or the rotation does not suit this call";
    case INKSPEC_ERROR_BUS: return "the bus failed";
    case INKSPEC_ERROR_BUSY_NEVER_MOVED:
        return "BUSY was never seen to move: check the wiring, and that this is the right "
               "controller. If the task stalled for a whole refresh, the picture may be right";
    case INKSPEC_ERROR_STAYED_BUSY:
        return "the chip stayed busy: check its supply, its booster and the temperature";
    case INKSPEC_ERROR_NO_READING: return "this panel reads from its chip, and `read` is null";
    case INKSPEC_ERROR_UNEXPECTED_READING: return "the chip's answer is not one that is expected";
    }
    return "not a status";
}

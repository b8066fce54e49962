// Lets Adafruit GFX draw on a frame or a page:
//
//   #include <Adafruit_GFX.h>
//   InkspecGfx<Adafruit_GFX> gfx(&frame);
//   gfx.print("Hello");
//
// It is a template, so the library does not depend on Adafruit GFX.

#ifndef INKSPEC_GFX_H
#define INKSPEC_GFX_H

#include "inkspec.h"

// A colour is an ink such as INKSPEC_RED, or the RGB565 value of a pure colour such as 0xF800.
template <class Gfx>
class InkspecGfx : public Gfx {
public:
    explicit InkspecGfx(inkspec_frame *frame)
        : Gfx(static_cast<int16_t>(inkspec_width(frame)),
              static_cast<int16_t>(inkspec_height(frame))),
          frame_(frame) {
        this->setTextColor(INKSPEC_BLACK);
    }

    void drawPixel(int16_t x, int16_t y, uint16_t colour) override { fillRect(x, y, 1, 1, colour); }

    void fillRect(int16_t x, int16_t y, int16_t width, int16_t height, uint16_t colour) override {
        // Each quarter turn of GFX's own rotation, undone in turn.
        int32_t left = x, top = y, across = width, down = height;
        for (uint8_t turns = this->getRotation(); turns > 0; turns--) {
            const int32_t side = turns % 2 ? inkspec_width(frame_) : inkspec_height(frame_);
            const int32_t oldLeft = left, oldAcross = across;
            left = side - top - down;
            top = oldLeft;
            across = down;
            down = oldAcross;
        }
        const inkspec_status result =
            inkspec_fill_rect(frame_, left, top, across, down, ink(colour));
        if (result != INKSPEC_OK) status_ = result;
    }

    // GFX cannot return an error, so this keeps the last, such as an ink that the panel lacks.
    inkspec_status status() const { return status_; }

private:
    static inkspec_ink ink(uint16_t colour) {
        switch (colour) {
        case 0xFFFF: return INKSPEC_WHITE;
        case 0xF800: return INKSPEC_RED;
        case 0xFFE0: return INKSPEC_YELLOW;
        case 0x001F: return INKSPEC_BLUE;
        case 0x07E0: return INKSPEC_GREEN;
        default: return colour <= INKSPEC_LIGHT ? static_cast<inkspec_ink>(colour) : -1;
        }
    }

    inkspec_frame *frame_;
    inkspec_status status_ = INKSPEC_OK;
};

#endif

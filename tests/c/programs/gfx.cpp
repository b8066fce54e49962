// The adapter draws what the frame's own rotation would, and keeps an error.

#include <string.h>

#include "Adafruit_GFX.h"
#include "InkspecGfx.h"
#include "panel.h"

int main() {
    static uint8_t direct[PANEL_FRAME_BYTES], adapted[PANEL_FRAME_BYTES];
    inkspec_frame one, other;
    for (uint8_t turns = 0; turns < 4; turns++) {
        inkspec_frame_init(&one, &panel, direct);
        inkspec_set_rotation(&one, 90 * turns);
        inkspec_fill_rect(&one, -3, 5, 20, 9, INKSPEC_BLACK);
        inkspec_set_pixel(&one, 2, 7, INKSPEC_WHITE);

        inkspec_frame_init(&other, &panel, adapted);
        InkspecGfx<Adafruit_GFX> gfx(&other);
        gfx.setRotation(turns);
        gfx.fillRect(-3, 5, 20, 9, INKSPEC_BLACK);
        gfx.drawPixel(2, 7, 0xFFFF);
        if (gfx.status() != INKSPEC_OK || memcmp(direct, adapted, sizeof direct) != 0) return 1;
        gfx.drawPixel(0, 0, 0xF800);
        if (gfx.status() != INKSPEC_ERROR_INK) return 2;
    }
    return 0;
}

@HEADER@
//
// It shows a border, an F that must read the right way round, and a swatch of each ink.

#include <@name@.h>
#include <InkspecDisplay.h>

@PINS@
InkspecDisplay display(@name@, CS_PIN, DC_PIN, RESET_PIN, BUSY_PIN);

// Paged drawing needs only a few rows. With RAM to spare, see inkspec_frame_init.
static uint8_t rows[@ROWS@ * @NAME@_ROW_BYTES];

// This draws the whole picture each time, and the page keeps the rows that it holds.
static void drawCard(inkspec_frame *page, void *) {
    inkspec_set_rotation(page, @ROTATION@);
    inkspec_set_mirrored(page, @MIRRORED@);
    const int width = inkspec_width(page), height = inkspec_height(page);
    const int black[][4] = {
        {0, 0, width, 2}, {0, height - 2, width, 2}, {0, 0, 2, height}, {width - 2, 0, 2, height},
        {8, 8, 4, 24},    {8, 8, 16, 4},             {8, 18, 12, 4},
    };
    for (const auto &bar : black) {
        inkspec_fill_rect(page, bar[0], bar[1], bar[2], bar[3], INKSPEC_BLACK);
    }
    const uint8_t inks[] = {@INKS@};
    int x = 8;
    for (const uint8_t ink : inks) {
        inkspec_fill_rect(page, x, 40, 12, 12, ink);
        x += 16;
    }
}

void setup() {
@SET_UP@    display.begin(@SPI_HZ@);

    inkspec_frame frame;
    inkspec_frame_init_paged(&frame, &@name@_full, rows, sizeof rows, drawCard, nullptr);
    if (display.show(frame) != INKSPEC_OK) {
        // The supplies are off. With Serial running, print inkspec_status_text of the result here.
    }
}

void loop() {}

// A display on Arduino's `SPI` and pin numbers.

#ifndef INKSPEC_DISPLAY_H
#define INKSPEC_DISPLAY_H

#include <Arduino.h>
#include <SPI.h>

#include "inkspec.h"

// Each method does what the function of that name in inkspec.h does.
class InkspecDisplay {
public:
    // -1 stands for a reset or BUSY line that the board lacks.
    InkspecDisplay(const inkspec_panel &panel, int cs, int dc, int reset, int busy,
                   SPIClass &spi = SPI)
        : panel_(&panel), spi_(&spi), cs_(cs), dc_(dc), reset_(reset), busy_(busy) {}
    // The driver points at this object.
    InkspecDisplay(const InkspecDisplay &) = delete;
    InkspecDisplay &operator=(const InkspecDisplay &) = delete;

    // ---- Call any of these before `begin`.

    // Clocks the bytes out on any two pins, and leaves `SPI` alone.
    void useSoftwareSpi(int clock, int data) {
        clock_ = clock;
        data_ = data;
        hold(clock, LOW);
        hold(data, LOW);
        hal().write = writeBySoftware;
    }

    // For a panel with two chip selects.
    void useSecondSelect(int pin) {
        cs2_ = pin;
        hold(pin, HIGH);
        hal().select = select;
    }

    // The panel then has power only during an update.
    void usePowerPin(int pin, bool onLevel, uint32_t riseMicros, uint32_t cutMicros = 0) {
        power_ = pin;
        onLevel_ = onLevel;
        hold(pin, !onLevel);
        hal().set_power = setPower;
        hal().power_rise_us = riseMicros;
        hal().power_cut_us = cutMicros;
    }

    // For a board that cuts the power on a longer reset pulse.
    void useResetPulse(uint32_t micros) { hal().reset_low_us = micros; }

    void useBusyPullUp() { hasPullUp_ = true; }

    // For a panel whose sequence reads from the chip: the byte to assume, such as 20 for 20 C.
    void useReading(uint8_t reading) {
        reading_ = reading;
        hal().read = read;
    }

    // Makes a pin an output at a level. Some cores keep a level only once the pin is an output.
    static void hold(int pin, bool high) {
        set(pin, high);
        pinMode(pin, OUTPUT);
        set(pin, high);
    }

    // Sets the pins up. Nothing is sent until the first update.
    inkspec_status begin(uint32_t spiHz = 4000000) {
        inkspec_hal board = hal();
        board.context = this;
        board.delay_us = pause;
        // A high input would feed a panel that has no power.
        hold(cs_, !board.set_power);
        hold(dc_, LOW);
        if (reset_ >= 0) {
            hold(reset_, !board.set_power);
            board.set_reset = setReset;
        }
        if (busy_ >= 0) {
            pinMode(busy_, hasPullUp_ ? INPUT_PULLUP : INPUT);
            board.is_busy_high = isBusyHigh;
        }
        if (clock_ < 0) {
            settings_ = SPISettings(spiHz, MSBFIRST, SPI_MODE0);
            spi_->begin();
            board.write = write;
        }
        return inkspec_init(&driver_, panel_, &board);
    }

    // ---- Updates

    inkspec_status show(const inkspec_frame &frame) { return inkspec_show(&driver_, &frame); }

    inkspec_status update(const inkspec_mode &mode, const inkspec_frame &frame) {
        return inkspec_update(&driver_, &mode, &frame);
    }

    inkspec_status updateArea(const inkspec_mode &mode, const inkspec_frame &frame, int32_t x,
                              int32_t y, int32_t width, int32_t height) {
        return inkspec_update_area(&driver_, &mode, &frame, x, y, width, height);
    }

    inkspec_status updateChanges(const inkspec_mode &mode, const inkspec_frame &oldFrame,
                                 const inkspec_frame &newFrame) {
        return inkspec_update_changes(&driver_, &mode, &oldFrame, &newFrame);
    }

    // For the other functions of inkspec.h, such as inkspec_save.
    inkspec_display *driver() { return &driver_; }

private:
    // Until `begin`, the driver's own copy collects the settings.
    inkspec_hal &hal() { return driver_.hal; }

    static InkspecDisplay &self(void *context) { return *static_cast<InkspecDisplay *>(context); }

    static void set(int pin, bool high) { digitalWrite(pin, high ? HIGH : LOW); }

    // With two chip selects, the driver moves them itself.
    void setSelected(bool isSelected) {
        if (cs2_ < 0) set(cs_, !isSelected);
    }

    static int write(void *context, bool isData, const uint8_t *bytes, size_t count) {
        InkspecDisplay &display = self(context);
        display.spi_->beginTransaction(display.settings_);
        set(display.dc_, isData);
        display.setSelected(true);
        while (count--) display.spi_->transfer(*bytes++);
        display.setSelected(false);
        display.spi_->endTransaction();
        yield();
        return 0;
    }

    static int writeBySoftware(void *context, bool isData, const uint8_t *bytes, size_t count) {
        InkspecDisplay &display = self(context);
        set(display.dc_, isData);
        display.setSelected(true);
        while (count--) shiftOut(display.data_, display.clock_, MSBFIRST, *bytes++);
        display.setSelected(false);
        yield();
        return 0;
    }

    static int read(void *context, uint8_t, uint32_t, uint8_t *reply) {
        *reply = self(context).reading_;
        return 0;
    }

    static void select(void *context, uint8_t chips) {
        set(self(context).cs_, !(chips & 1));
        set(self(context).cs2_, !(chips & 2));
    }

    static void setReset(void *context, bool high) { set(self(context).reset_, high); }

    static bool isBusyHigh(void *context) { return digitalRead(self(context).busy_) == HIGH; }

    static void setPower(void *context, bool on) {
        InkspecDisplay &display = self(context);
        set(display.dc_, LOW);
        set(display.power_, on == display.onLevel_);
        set(display.cs_, on);
        if (display.cs2_ >= 0) set(display.cs2_, on);
    }

    // An AVR's delayMicroseconds ends at 16383. Under an RTOS, delay can end a tick early.
    static void pause(void *, uint32_t micros) {
        if (micros < 16000) {
            delayMicroseconds(static_cast<unsigned>(micros));
        } else {
            delay(micros / 1000 + 2);
        }
    }

    inkspec_display driver_ = {};
    const inkspec_panel *panel_;
    SPIClass *spi_;
    SPISettings settings_;
    int cs_, dc_, reset_, busy_, cs2_ = -1, power_ = -1, clock_ = -1, data_ = -1;
    uint8_t reading_ = 0;
    bool onLevel_ = true, hasPullUp_ = false;
};

#endif

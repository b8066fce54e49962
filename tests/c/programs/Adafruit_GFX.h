// A stand-in with the part of Adafruit GFX's interface that the adapter and the manual use.

#include <stdint.h>

class Adafruit_GFX {
public:
    Adafruit_GFX(int16_t, int16_t) {}
    virtual void drawPixel(int16_t x, int16_t y, uint16_t colour) = 0;
    virtual void fillRect(int16_t x, int16_t y, int16_t width, int16_t height, uint16_t colour) = 0;
    void setRotation(uint8_t turns) { rotation = turns; }
    uint8_t getRotation() const { return rotation; }
    void setTextColor(uint16_t) {}
    void setCursor(int16_t, int16_t) {}
    void print(const char *) {}

private:
    uint8_t rotation = 0;
};

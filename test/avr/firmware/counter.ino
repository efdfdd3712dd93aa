/* For the benchmark: a sketch that rewrites the whole display at 400 kHz, with no pause. */
#include <Wire.h>

void setup()
{
    Wire.begin();
    Wire.setClock(400000);
}

void loop()
{
    Wire.beginTransmission(0x38);
    Wire.write(0x02);
    Wire.write(0x01);
    Wire.write(0x00);
    for (int i = 0; i < 20; i++) {
        Wire.write(uint8_t(millis() / 100 + i));
    }
    Wire.endTransmission();
}

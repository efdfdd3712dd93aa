/* This should say HELLO on a PCF85162, and the glass stays blank. `make check` tells why. */
#include <Wire.h>

const uint8_t LCD_ADDRESS = 0x70; /* From the data sheet's figure of the address byte. */
const uint8_t MORE_COMMANDS = 0x80, MODE_SET_MUX4_ON = 0x48, DATA_POINTER_0 = 0x00;

/* One byte a digit: strokes A C B DP F E G D, from the top bit down. */
const uint8_t TEXT[16] = {0x6E, 0x8F, 0x0D, 0x0D, 0xED};

void setup()
{
    Wire.begin();
    Wire.beginTransmission(LCD_ADDRESS);
    Wire.write(MORE_COMMANDS | MODE_SET_MUX4_ON);
    Wire.write(DATA_POINTER_0);
    Wire.write(TEXT, sizeof TEXT);
    Wire.endTransmission();
}

void loop()
{
}

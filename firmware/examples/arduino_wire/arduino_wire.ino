/* An Uno shows a number on four digits, through a PCF8553 on A4 (SDA) and A5 (SCL). */
#include <Wire.h>

const uint8_t LCD_ADDRESS = 0x38;
const uint8_t SOFTWARE_RESET = 0x00, RESET_KEY = 0x2C;
const uint8_t DISPLAY_CTRL_1 = 0x02, MUX4_THIRD_BIAS_ON = 0x01;
const uint8_t COM0_DATA = 0x04, BYTES_PER_COM = 5;
const uint8_t DIGITS = 4, COMS = 4;

/* Bit 0 is stroke A, bit 6 is G, and bit 7 is the point. */
const uint8_t FIGURES[] = {0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F};
const uint8_t POINT = 0x80;

bool writeRegister(uint8_t address, uint8_t value)
{
    Wire.beginTransmission(LCD_ADDRESS);
    Wire.write(address);
    Wire.write(value);
    return Wire.endTransmission() == 0;
}

/* As in glass.csv: a digit has two SEG pins, so each COM carries two of its strokes. */
void showHundredths(unsigned value)
{
    uint8_t rows[COMS] = {0};

    for (int digit = DIGITS - 1; digit >= 0; digit--, value /= 10) {
        uint8_t strokes = FIGURES[value % 10] | (digit == DIGITS - 3 ? POINT : 0);
        for (int com = 0; com < COMS; com++) {
            rows[com] |= (strokes >> 2 * com & 3) << 2 * digit;
        }
    }
    for (int com = 0; com < COMS; com++) {
        writeRegister(COM0_DATA + com * BYTES_PER_COM, rows[com]);
    }
}

void setup()
{
    Serial.begin(9600);
    Wire.begin();
    Wire.setClock(400000);
    bool found = writeRegister(SOFTWARE_RESET, RESET_KEY);
    showHundredths(1234);
    writeRegister(DISPLAY_CTRL_1, MUX4_THIRD_BIAS_ON);
    Serial.println(found ? "PCF8553 found" : "No display");
}

void loop()
{
}

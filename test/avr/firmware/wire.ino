/* What Arduino's Wire returns, at its two speeds, and which pin each Arduino name stands for. */
#include <Wire.h>

#ifdef HAVE_HWSERIAL0
#define TERMINAL Serial
#else
#define TERMINAL Serial1
#endif

void tryWire(uint32_t hz)
{
    Wire.setClock(hz);
    Wire.beginTransmission(0x38);
    Wire.write(0x04);
    Wire.write(0xC5);
    TERMINAL.print(Wire.endTransmission());
    Wire.beginTransmission(0x38);
    Wire.write(0x04);
    TERMINAL.print(Wire.endTransmission(false));
    TERMINAL.print(Wire.requestFrom(0x38, 2));
    TERMINAL.print(Wire.read(), HEX);
    Wire.beginTransmission(0x20);
    TERMINAL.print(Wire.endTransmission());
    TERMINAL.println(Wire.requestFrom(0x20, 1));
}

void printPin(char prefix, int number, int pin)
{
    TERMINAL.print(prefix);
    TERMINAL.print(number);
    TERMINAL.print(" P");
    TERMINAL.write('A' - 1 + digitalPinToPort(pin));
    TERMINAL.println(__builtin_ctz(digitalPinToBitMask(pin)));
}

void setup()
{
    TERMINAL.begin(1000000);
    Wire.begin();
    tryWire(100000);
    tryWire(400000);
    Wire.beginTransmission(0x38);
    Wire.write(0x02);
    Wire.write(0x01);
    Wire.endTransmission();
    for (int i = 0; i < NUM_DIGITAL_PINS; i++) {
        printPin('D', i, i);
    }
    for (int i = 0; i < NUM_ANALOG_INPUTS; i++) {
        printPin('A', i, A0 + i);
    }
    TERMINAL.println(pulseIn(7, HIGH, 100)); /* The part of the core that is in assembler. */
    TERMINAL.flush();
    exit(0);
}

void loop()
{
}

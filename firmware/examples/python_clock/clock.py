#!/usr/bin/python3
"""A wall clock on a PCF8553 at /dev/i2c-1, as it would run on a Raspberry Pi.

It needs smbus2 (Debian: python3-smbus2). With lcdsim in place of the hardware:

    lcdsim exec --panel panel.csv --view -- ./clock.py
    lcdsim exec --panel panel.csv --expect 'text "1234"' -- ./clock.py --once --time 12:34
"""

import argparse
import time
from datetime import datetime

from smbus2 import SMBus

ADDRESS = 0x38

SOFTWARE_RESET = 0x00
DISPLAY_CTRL_1 = 0x02
DISPLAY_DATA = 0x04
RESET_KEY = 0x2C
DISPLAY_ON = 0x01  # With 1:4 multiplex and 1/3 bias, which are zeros.

COMS = 4
BYTES_PER_COM = 5

# panel.csv: a digit has two SEG pins, and these are their strokes from COM0 to COM3.
WIRING = ("ABCD", "FGE")
COLON = (3, 3)
FONT = ("ABCDEF", "BC", "ABDEG", "ABCDG", "BCFG", "ACDFG", "ACDEFG", "ABC", "ABCDEFG", "ABCDFG")


def elements(digits: str) -> set[tuple[int, int]]:
    """The (COM, SEG) crossings that show these digits."""
    return {
        (com, len(WIRING) * place + pin)
        for place, digit in enumerate(digits)
        for pin, strokes in enumerate(WIRING)
        for com, stroke in enumerate(strokes)
        if stroke in FONT[int(digit)]
    }


def show(bus: SMBus, now: datetime) -> None:
    """Rewrites the whole display in one transfer. The colon is lit in even seconds."""
    lit = elements(now.strftime("%H%M"))
    if now.second % 2 == 0:
        lit.add(COLON)
    data = [0] * (COMS * BYTES_PER_COM)
    for com, seg in lit:
        data[com * BYTES_PER_COM + seg // 8] |= 1 << seg % 8
    bus.write_i2c_block_data(ADDRESS, DISPLAY_DATA, data)


def time_of_day(text: str) -> datetime:
    return datetime.strptime(text, "%H:%M")


def main() -> None:
    parser = argparse.ArgumentParser(description="Show the time on a PCF8553.")
    parser.add_argument("--bus", type=int, default=1, help="N of /dev/i2c-N")
    parser.add_argument("--time", type=time_of_day, metavar="HH:MM", help="start from this time")
    parser.add_argument("--once", action="store_true", help="show the time, and exit")
    options = parser.parse_args()

    with SMBus(options.bus) as bus:
        bus.write_byte_data(ADDRESS, SOFTWARE_RESET, RESET_KEY)
        started = datetime.now()
        first = options.time or started
        show(bus, first)
        bus.write_byte_data(ADDRESS, DISPLAY_CTRL_1, DISPLAY_ON)
        now = first
        while not options.once:
            time.sleep(1 - now.microsecond / 1e6)
            now = first + (datetime.now() - started)
            show(bus, now)


if __name__ == "__main__":
    try:
        main()
    except KeyboardInterrupt:
        pass

"""Version 2 of /dev/gpiochip0's requests, against include/uapi/linux/gpio.h of the kernel. The
board is a PCF8553 with RST on line 17 and SDA on line 2. libgpiod's tools try version 1."""

import errno
import fcntl
import os
import select
import struct
import unittest
from typing import Callable

import gpiod
from smbus2 import SMBus

RST, SDA, FREE = 17, 2, 5
USED, ACTIVE_LOW, INPUT, OUTPUT, RISING, FALLING, OPEN_DRAIN, OPEN_SOURCE, PULL_UP, PULL_DOWN = (
    1 << bit for bit in range(10))
FLAGS, VALUES, DEBOUNCE = 1, 2, 3
LINE_INFO, GET_LINE, SET_CONFIG, GET_VALUES, SET_VALUES = 0x05, 0x07, 0x0D, 0x0E, 0x0F
Attribute = tuple[int, int, int]


def control(fd: int, number: int, argument: bytes) -> bytearray:
    data = bytearray(argument)
    fcntl.ioctl(fd, 0xC000B400 | len(data) << 16 | number, data)
    return data


def config(flags: int, *attributes: Attribute) -> bytes:
    packed = b"".join(struct.pack("=I4xQQ", *attribute) for attribute in attributes)
    return struct.pack("=QI20x240s", flags, len(attributes), packed)


def get(fd: int, mask: int = 1) -> int:
    return int(struct.unpack("=QQ", control(fd, GET_VALUES, struct.pack("=QQ", 0, mask)))[0])


def put(fd: int, bits: int, mask: int = 1) -> None:
    control(fd, SET_VALUES, struct.pack("=QQ", bits, mask))


class Case(unittest.TestCase):
    def setUp(self) -> None:
        self.chip = os.open("/dev/gpiochip0", os.O_RDONLY)
        self.addCleanup(os.close, self.chip)

    def claim(self, lines: list[int], flags: int, *attributes: Attribute) -> int:
        request = struct.pack("=256s32s272sI24xi", struct.pack(f"={len(lines)}I", *lines), b"test",
                              config(flags, *attributes), len(lines), -1)
        return int(struct.unpack("=i", control(self.chip, GET_LINE, request)[-4:])[0])

    def hold(self, lines: list[int], flags: int, *attributes: Attribute) -> int:
        fd = self.claim(lines, flags, *attributes)
        self.addCleanup(os.close, fd)
        return fd

    def info(self, line: int) -> tuple[bytes, bytes, int]:
        data = control(self.chip, LINE_INFO, struct.pack("=64xI188x", line))
        name, consumer, flags = struct.unpack_from("=32s32s8xQ", data)
        return name.rstrip(b"\0"), consumer.rstrip(b"\0"), flags

    def fails(self, number: int, call: Callable[..., object], *arguments: object) -> None:
        with self.assertRaises(OSError) as caught:
            call(*arguments)
        self.assertEqual(caught.exception.errno, number)


class Lines(Case):
    def test_a_line_resets_the_chip(self) -> None:
        reset = self.hold([FREE, RST], OUTPUT, (FLAGS, OUTPUT | ACTIVE_LOW, 0b10))
        with SMBus(1) as bus:
            bus.write_byte_data(0x38, 0x04, 0x5A)
            put(reset, 0b11, 0b01)
            self.assertEqual(bus.read_byte_data(0x38, 0x04), 0x5A)
            put(reset, 0b10, 0b10)
            self.assertEqual(get(reset, 0b11), 0b11)
            put(reset, 0b00, 0b10)
            self.assertEqual(bus.read_byte_data(0x38, 0x04), 0x00)

    def test_a_line_is_held_until_its_last_descriptor_is_closed(self) -> None:
        fd = self.claim([FREE], OUTPUT | ACTIVE_LOW)
        copy = os.dup(fd)
        os.close(fd)
        self.assertEqual(self.info(FREE), (b"GPIO5", b"test", USED | OUTPUT | ACTIVE_LOW))
        self.fails(errno.EBUSY, self.claim, [6, FREE], INPUT)
        os.close(copy)
        self.assertEqual(self.info(FREE), (b"GPIO5", b"", OUTPUT))
        self.assertEqual(get(self.hold([6, FREE], 0), 0b10), 0b10)

    def test_values_and_pulls(self) -> None:
        fd = self.hold([FREE, 6, 7], OUTPUT, (VALUES, 0b101, 0b111), (VALUES, 0b010, 0b111))
        self.assertEqual(get(fd, 0b111), 0b101)
        control(fd, SET_CONFIG, config(INPUT | PULL_UP, (FLAGS, INPUT | PULL_DOWN, 0b001)))
        self.assertEqual(get(fd, 0b111), 0b110)
        self.fails(errno.EPERM, put, fd, 1)
        self.fails(errno.EINVAL, get, fd, 0b1000)

    def test_an_open_drain_line_reads_the_wire(self) -> None:
        fd = self.hold([SDA], OUTPUT | OPEN_DRAIN, (VALUES, 1, 1))
        self.assertEqual(get(fd), 1)

    def test_bad_requests(self) -> None:
        for flags in (INPUT | OUTPUT, OUTPUT | RISING, INPUT | OPEN_DRAIN, PULL_UP, USED,
                      OUTPUT | OPEN_DRAIN | OPEN_SOURCE, INPUT | PULL_UP | PULL_DOWN, 1 << 40):
            self.fails(errno.EINVAL, self.claim, [FREE], flags)
        self.fails(errno.EINVAL, self.claim, [FREE], OUTPUT, (DEBOUNCE, 10, 1))
        self.fails(errno.EINVAL, self.claim, [], INPUT)
        self.fails(errno.EINVAL, self.claim, [64], INPUT)
        self.fails(errno.EBUSY, self.claim, [FREE, FREE], INPUT)
        self.fails(errno.EINVAL, self.info, 64)
        self.fails(errno.EINVAL, get, self.chip)


def show(byte: int) -> None:
    with SMBus(1) as bus:
        bus.write_i2c_block_data(0x38, 0x02, [0x01, 0x00, byte])


# Once these show 01h, scenarios.bats makes line 5 fall three times and rise twice, 1 ms apart. They
# show 02h if they saw what they should.
class Edges1(Case):
    def test_rising_edges(self) -> None:
        chip = gpiod.Chip("0")
        line = chip.get_line(FREE)
        line.request("test", gpiod.LINE_REQ_EV_RISING_EDGE)
        show(0x01)
        self.assertEqual([line.event_read().type for _ in range(2)],
                         [gpiod.LineEvent.RISING_EDGE] * 2)
        show(0x02)


class Edges2(Case):
    debounce_us = 0

    def test_both_edges(self) -> None:
        fd = self.hold([FREE], INPUT | RISING | FALLING, (DEBOUNCE, self.debounce_us, 1))
        show(0x01)
        events = [struct.unpack("=8xIIII24x", os.read(fd, 48)) for _ in range(5)]
        self.assertEqual(events, [(1 + n % 2, FREE, n, n) for n in range(1, 6)])
        show(0x02)


class JustLongEnough(Edges2):
    debounce_us = 999


class Debounce(Case):
    def test_only_the_last_edge_counts(self) -> None:
        fd = self.hold([FREE], INPUT | RISING | FALLING, (DEBOUNCE, 20_000, 1))
        show(0x01)
        self.assertEqual(struct.unpack("=8xII32x", os.read(fd, 48)), (2, FREE))
        self.assertEqual(select.select([fd], [], [], 0.05)[0], [])
        show(0x02)


unittest.main()

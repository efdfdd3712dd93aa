"""Version 1 of the HAL library's protocol, as programs that are already built speak it. These
numbers must never change. With an argument, it claims to be that version instead."""

import os
import socket
import struct
import sys

LINK = socket.socket(fileno=int(os.environ["LCDSIM_HAL_FD"]))


def call(op: int, value: int = 0, idle_ps: int = 0) -> tuple[int, ...]:
    """Returns stop, value, took_ps and horizon_ps."""
    LINK.send(struct.pack("=IIQ", op, value, idle_ps))
    return struct.unpack("=IIQQ", LINK.recv(64))


if sys.argv[1:]:
    sys.exit(call(0, int(sys.argv[1]))[0])

assert call(0, 1)[0] == 0
assert call(1, 0, 10**9)[2] == 0
assert [call(3, wire)[1] for wire in (2, 4, 6, 9)] == [0x100, 0x16, 0x101, 0x101]

for level, sensed in (0, 0), (1, 1):
    call(4, 4 * 256 + level, 10**8)
    assert call(5, 4)[1] == sensed

call(6, 100_000, 10**9)
assert call(7, 0x70)[1:3] == (1, 90 * 10**6)
call(7, 0x01)
call(6, 100_000)
call(7, 0x71)
assert call(8, 0)[1] == 0x04
call(9)

call(10, 1_000_000)
call(11, 0)
call(12, 1)
call(13, 0x81)
assert call(14)[1] == 0x04
assert call(15, 0xFF)[1] == 0x00
call(12, 0)

assert call(2, 0)[0] == 1
print("spoke version 1")

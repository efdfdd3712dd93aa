#include "model/bus/i2c_address.h"

enum { NO_DEVICE, NO_DEVICE_SHIFTED, NO_DEVICE_UNSHIFTED, NO_DEVICE_READ, NO_DEVICE_POWER };

void i2c_take_address(struct port *port, uint8_t byte)
{
    port->read = byte & 1;
    for (uint32_t set = port->members; set;) {
        int index = take_lowest(&set);
        struct chip *chip = &port->chips[index];
        if (chip->straps.address != byte >> 1) {
            continue;
        }
        if (!port->read || chip->type->fetch) {
            port_select(port, index);
        } else if (port->named < 0) {
            port->named = index;
        }
    }
    EXPLAIN(port->journal, "%s %02Xh%s%s", port->read ? "read from" : "write to", byte >> 1,
            port->named < 0 ? "" : ", ",
            port->named < 0 ? "" : port->chips[port->named].type->part);
    port_keep_meaning(port);
}

static struct words address_list(const struct port *port)
{
    struct words list = {""};

    for (int address = 0; address <= UINT8_MAX >> 1; address++) {
        for (uint32_t set = port->members; set;) {
            const struct chip *chip = &port->chips[take_lowest(&set)];
            if (chip->straps.address == address) {
                words_add(&list, ", ", "%02Xh (%s)", address, chip->type->part);
                break;
            }
        }
    }
    return list;
}

static void report_silent_chip(const struct port *port)
{
    const struct chip *chip = &port->chips[port->named];

    if (!chip->powered) {
        CHIP_RAISE(chip, port->journal, DIAG_NO_DEVICE, NO_DEVICE_POWER,
                   "address %02Xh was not acknowledged, because VDD is off. Switch it on first",
                   chip->straps.address);
    } else if (port->read && !chip->type->fetch) {
        CHIP_RAISE(chip, port->journal, DIAG_NO_DEVICE, NO_DEVICE_READ,
                   "a read from %02Xh was not acknowledged, because the chip is write-only (%s). "
                   "Keep a copy of the display in the controller",
                   chip->straps.address, chip->type->protocol_source);
    } /* Otherwise in-reset has told why. */
}

static void report_no_device(const struct port *port, uint8_t byte)
{
    int address = byte >> 1;

    for (uint32_t set = port->members; set;) {
        int own = port->chips[take_lowest(&set)].straps.address;
        if (address >> 1 == own) {
            RAISE(port->journal, DIAG_NO_DEVICE, NO_DEVICE_SHIFTED,
                  "nobody acknowledged address %02Xh. That is an 8-bit address byte, given where "
                  "the 7-bit address belongs: use %02Xh. The bus has %s",
                  address, own, address_list(port).text);
            return;
        }
        if (address == own >> 1) {
            RAISE(port->journal, DIAG_NO_DEVICE, NO_DEVICE_UNSHIFTED,
                  "nobody acknowledged address %02Xh. That looks like the 7-bit address %02Xh, "
                  "given where the 8-bit address byte belongs: use %02Xh. The bus has %s",
                  address, own, own << 1, address_list(port).text);
            return;
        }
    }
    RAISE(port->journal, DIAG_NO_DEVICE, NO_DEVICE,
          "nobody acknowledged address %02Xh. The bus has %s: check the address and its pins",
          address, address_list(port).text);
}

void i2c_report_unanswered(const struct port *port, uint8_t byte)
{
    if (port->named >= 0) {
        report_silent_chip(port);
    } else {
        report_no_device(port, byte);
    }
}

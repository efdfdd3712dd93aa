#include "model/bus/i2c_target.h"

enum { NO_DEVICE, NO_DEVICE_SHIFTED, NO_DEVICE_UNSHIFTED, NO_DEVICE_READ, NO_DEVICE_POWER };

void i2c_init(struct i2c_target *i2c)
{
    i2c->due_ps = i2c->second_due_ps = LCDSIM_NEVER;
    i2c->wire[LCDSIM_SCL] = i2c->filtered[LCDSIM_SCL] = true;
    i2c->wire[LCDSIM_SDA] = i2c->filtered[LCDSIM_SDA] = true;
    i2c->outside_sda = true;
    i2c->rose_ps = i2c->fell_ps = i2c->sda_moved_ps = i2c->start_ps = i2c->stop_ps = LONG_AGO;
}

void i2c_queue_second(struct i2c_target *i2c, lcdsim_pin line, lcdsim_time due_ps)
{
    if (i2c->wire[line] != i2c->filtered[line]) {
        i2c->second_due_ps = due_ps;
        return;
    }
    /* The line is back where it was: its edge leaves the queue unseen. */
    if (i2c->due_line == line) {
        i2c->due_ps = i2c->second_due_ps;
        i2c->due_line = line == LCDSIM_SCL ? LCDSIM_SDA : LCDSIM_SCL;
    }
    i2c->second_due_ps = LCDSIM_NEVER;
    i2c->spikes++;
}

static void pull_sda(struct i2c_target *i2c, uint32_t chips)
{
    i2c->pulling = chips;
    i2c_resolve_sda(i2c, i2c->port.journal);
}

void i2c_drop(struct i2c_target *i2c, int chip)
{
    port_drop(&i2c->port, chip);
    pull_sda(i2c, i2c->pulling & ~(1U << chip));
}

void i2c_start_or_stop(struct i2c_target *i2c, lcdsim_time now_ps)
{
    struct port *port = &i2c->port;
    bool stop = i2c->filtered[LCDSIM_SDA];

    if (port->active) {
        timing_check(&port->timing, stop ? T_SU_STO : T_SU_STA, now_ps - i2c->rose_ps);
        /* The clock that is high now carries no bit, and a byte with its ninth clock is whole. */
        port_interrupt(port, i2c->clocks == I2C_ACK_CLOCK ? 0 : i2c->clocks - 1);
    } else if (!stop) {
        timing_check(&port->timing, T_BUF, now_ps - i2c->stop_ps);
    }
    i2c->clocks = 0;
    if (!stop) {
        i2c->start_ps = now_ps;
        port_start(port);
    } else {
        i2c->stop_ps = now_ps;
        if (port->active) {
            port_stop(port);
        }
    }
    pull_sda(i2c, 0);
}

static void take_address(struct port *port, uint8_t byte)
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

/* The eighth or the ninth rising edge. */
void i2c_late_rise(struct i2c_target *i2c)
{
    struct port *port = &i2c->port;
    bool sending = port->read && !port->first;
    bool ack = !i2c->filtered[LCDSIM_SDA];

    if (i2c->clocks == BYTE_BITS) {
        if (sending) {
            port_sent(port);
        }
        return;
    }
    if (port->first) {
        port->timing.foreign = ack && port->named < 0;
    }
    port_end_byte(port, i2c->shift, ack, i2c->pulling != 0);
    if (ack) {
        return;
    }
    if (sending) {
        port->selected = 0;
    } else if (port->first && port->named >= 0) {
        report_silent_chip(port);
    } else if (port->first) {
        report_no_device(port, i2c->shift);
    }
}

static uint32_t chips_sending_zero(const struct i2c_target *i2c)
{
    uint32_t chips = 0;

    for (uint32_t set = i2c->port.selected; set;) {
        int index = take_lowest(&set);
        chips |= (uint32_t) !(i2c->port.chips[index].sending & BYTE_MSB >> i2c->clocks) << index;
    }
    return chips;
}

/* The eighth or the ninth falling edge, or any in a read: here the chips move SDA. */
void i2c_late_fall(struct i2c_target *i2c)
{
    struct port *port = &i2c->port;

    if (i2c->clocks == BYTE_BITS && port->first) {
        take_address(port, i2c->shift);
        pull_sda(i2c, port->selected);
    } else if (i2c->clocks == BYTE_BITS) {
        pull_sda(i2c, port->read ? 0 : port_write(port, i2c->shift));
    } else {
        if (i2c->clocks == I2C_ACK_CLOCK) {
            i2c->clocks = 0;
            port->first = false;
            if (port->read) {
                port_fetch(port);
            }
        }
        pull_sda(i2c, port->read ? chips_sending_zero(i2c) : 0);
    }
}

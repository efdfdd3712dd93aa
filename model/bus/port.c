#include "model/bus/port.h"

#include <string.h>

void port_report_timing(struct port *port)
{
    if (port->timing.broken) {
        timing_report(&port->timing, port->chips, port->count, port->spi, port->journal);
    }
}

void port_start(struct port *port)
{
    bool repeated = port->active;

    port->journal->transfer += !repeated;
    port->active = port->first = port->used = true;
    port->read = false;
    port->named = -1;
    port->listening = port->selected = 0;
    port->timing.too_fast = port->timing.foreign = false;
    for (uint32_t set = port->members; set;) {
        int index = take_lowest(&set);
        port->listening |= (uint32_t)!chip_bus_held(&port->chips[index]) << index;
    }
    EMIT(port->journal, LCDSIM_WATCH_BUS, .kind = LCDSIM_BUS_START, .spi = port->spi, .chip = -1,
         .value = repeated, .transfer = port->journal->transfer);
}

void port_interrupt(struct port *port, int bits)
{
    uint32_t concerned = port->first ? port->listening : port->selected;

    port_report_timing(port);
    if (bits > 0 && concerned) {
        const struct chip *chip = &port->chips[take_lowest(&concerned)];
        CHIP_RAISE(chip, port->journal, DIAG_PARTIAL_BYTE, 0,
                   "a transfer ended after %d of a byte's 8 bits, and that byte is lost (%s). %s",
                   bits, chip->type->protocol_source,
                   port->spi ? "Raise CE only after the last clock, and send 8-bit words"
                             : "Move SDA only while SCL is low, but for START and STOP");
    }
}

void port_stop(struct port *port)
{
    port->active = false;
    port->listening = port->selected = 0;
    port->timing.too_fast = port->timing.foreign = false;
    EMIT(port->journal, LCDSIM_WATCH_BUS, .kind = LCDSIM_BUS_STOP, .spi = port->spi,
         .chip = port->named, .transfer = port->journal->transfer);
}

bool port_select(struct port *port, int index)
{
    struct chip *chip = &port->chips[index];

    chip->addressed = true;
    port->named = port->named < 0 ? index : port->named;
    if (!chip->powered ||
        !chip_answers(chip, port->journal, port->listening >> index & 1, port->scl_pulses)) {
        return false;
    }
    chip->phase = 0;
    port->selected |= 1U << index;
    return true;
}

void port_keep_meaning(struct port *port)
{
    if (journal_watches(port->journal, LCDSIM_WATCH_MEANINGS)) {
        memcpy(port->meaning, port->journal->meaning, sizeof port->meaning);
    }
}

static OUT_OF_LINE void report_unanswered(struct port *port)
{
    uint32_t set = port->selected;
    struct chip *chip = &port->chips[take_lowest(&set)];

    if (chip->type->unanswered) {
        chip->type->unanswered(chip, port->journal);
    }
}

uint32_t port_write(struct port *port, uint8_t byte)
{
    uint32_t acknowledging = 0;

    for (uint32_t set = port->selected; set;) {
        int index = take_lowest(&set);
        struct chip *chip = &port->chips[index];
        bool ack = chip->type->write(chip, port->journal, byte);
        if (!acknowledging) {
            port_keep_meaning(port);
        }
        acknowledging |= (uint32_t)ack << index;
    }
    port->touched |= port->selected;
    if (port->selected && !acknowledging) {
        report_unanswered(port);
    }
    return acknowledging;
}

void port_fetch(struct port *port)
{
    port->answer = UINT8_MAX;
    for (uint32_t set = port->selected; set;) {
        struct chip *chip = &port->chips[take_lowest(&set)];
        chip->sending = chip->type->fetch(chip);
        port->answer &= chip->sending;
    }
}

void port_sent(struct port *port)
{
    for (uint32_t set = port->selected; set;) {
        struct chip *chip = &port->chips[take_lowest(&set)];
        chip->type->sent(chip, port->journal);
        port_keep_meaning(port);
    }
}

void port_end_byte(struct port *port, uint8_t byte, bool ack, bool chip_ack)
{
    EMIT(port->journal, LCDSIM_WATCH_BUS, .kind = LCDSIM_BUS_BYTE, .spi = port->spi,
         .chip = port->named, .value = byte, .transfer = port->journal->transfer,
         .answer = port->read && !port->first ? port->answer : 0, .first = port->first,
         .read = port->read, .ack = ack, .chip_ack = chip_ack, .meaning = port->meaning);
    port->meaning[0] = '\0';
    port_report_timing(port);
}

void port_drop(struct port *port, int index)
{
    port->listening &= ~(1U << index);
    port->selected &= ~(1U << index);
}

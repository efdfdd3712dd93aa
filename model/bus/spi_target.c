#include "model/bus/spi_target.h"

void spi_init(struct spi_target *spi)
{
    spi->outside = spi->wire = LCDSIM_Z;
    spi->rose_ps = spi->fell_ps = spi->sdio_moved_ps = LONG_AGO;
    spi->ce_moved_ps = spi->read_ended_ps = LONG_AGO;
    spi->port.spi = true;
}

lcdsim_level spi_chip_output(const struct spi_target *spi, int chip)
{
    if (!(spi->driving >> chip & 1)) {
        return LCDSIM_Z;
    }
    return spi->port.chips[chip].sending & BYTE_MSB >> spi->out_bit ? LCDSIM_HIGH : LCDSIM_LOW;
}

static void resolve_sdio(struct spi_target *spi)
{
    uint32_t driving = spi->driving;
    bool chip_wins = driving && !level_is_strong(spi->outside);
    lcdsim_level wire =
        chip_wins ? spi_chip_output(spi, take_lowest(&driving)) : level_alone(spi->outside);

    if (wire != spi->wire) {
        spi->wire = wire;
        EMIT(spi->port.journal, LCDSIM_WATCH_WIRES, .kind = LCDSIM_WIRE, .pin = LCDSIM_SDIO,
             .level = wire);
    }
}

void spi_drop(struct spi_target *spi, int chip)
{
    port_drop(&spi->port, chip);
    spi->driving &= ~(1U << chip);
    resolve_sdio(spi);
}

/* Whether the chips have turned the line round, so that the controller's data does not count. */
static bool is_sending(const struct spi_target *spi)
{
    return spi->port.read && !spi->port.first;
}

void spi_drive_sdio(struct spi_target *spi, lcdsim_level level)
{
    struct port *port = &spi->port;
    lcdsim_time now_ps = port->journal->now_ps;
    bool was_high = spi->wire == LCDSIM_HIGH;

    if (level_is_strong(level) && !level_is_strong(spi->outside)) {
        timing_check(&port->timing, T_DIS, now_ps - spi->read_ended_ps);
    }
    spi->outside = level;
    resolve_sdio(spi);
    if (was_high != (spi->wire == LCDSIM_HIGH) && !spi->driving) {
        spi->sdio_moved_ps = now_ps;
        if (port->active) {
            timing_check(&port->timing, T_HD_DAT, now_ps - spi->rose_ps);
        }
    }
}

void spi_ce_moved(struct spi_target *spi, bool high)
{
    struct port *port = &spi->port;
    lcdsim_time now_ps = port->journal->now_ps;

    if (high) {
        timing_check(&port->timing, T_H_CE, now_ps - spi->rose_ps);
        port_interrupt(port, spi->bits);
        spi->read_ended_ps = spi->driving ? now_ps : LONG_AGO;
        spi->driving = 0;
        resolve_sdio(spi);
        port_stop(port);
    } else {
        timing_check(&port->timing, T_REC_CE, now_ps - spi->ce_moved_ps);
        spi->bits = 0;
        spi->rose_ps = spi->fell_ps = LONG_AGO;
        port_start(port);
    }
    spi->ce_moved_ps = now_ps;
}

static void take_address(struct port *port, uint8_t byte)
{
    for (uint32_t set = port->members; set;) {
        int index = take_lowest(&set);
        struct chip *chip = &port->chips[index];
        if (port_select(port, index)) {
            port->read = chip->type->spi_address(chip, port->journal, byte);
            port_keep_meaning(port);
        }
    }
}

static void take_byte(struct spi_target *spi)
{
    struct port *port = &spi->port;

    if (port->first) {
        take_address(port, spi->shift);
    } else if (port->read) {
        port_sent(port);
    } else {
        port_write(port, spi->shift);
    }
    port_end_byte(port, spi->shift, false, false);
    port->first = false;
    spi->bits = 0;
}

static void scl_rose(struct spi_target *spi, lcdsim_time now_ps)
{
    struct timing *timing = &spi->port.timing;

    timing_check(timing, T_PERIOD, now_ps - spi->rose_ps);
    timing_check(timing, T_LOW, now_ps - spi->fell_ps);
    timing_check(timing, T_SU_CE, now_ps - spi->ce_moved_ps);
    if (!is_sending(spi)) {
        timing_check(timing, T_SU_DAT, now_ps - spi->sdio_moved_ps);
    }
    spi->rose_ps = now_ps;
    spi->shift = (uint8_t)(spi->shift << 1 | (spi->wire == LCDSIM_HIGH));
    if (++spi->bits == BYTE_BITS) {
        take_byte(spi);
    }
}

static void scl_fell(struct spi_target *spi, lcdsim_time now_ps)
{
    timing_check(&spi->port.timing, T_HIGH, now_ps - spi->rose_ps);
    spi->fell_ps = now_ps;
    if (is_sending(spi)) {
        if (spi->bits == 0) {
            port_fetch(&spi->port);
        }
        spi->driving = spi->port.selected;
        spi->out_bit = spi->bits;
        resolve_sdio(spi);
    }
}

void spi_scl_moved(struct spi_target *spi, bool high)
{
    lcdsim_time now_ps = spi->port.journal->now_ps;

    if (spi->port.active && high) {
        scl_rose(spi, now_ps);
    } else if (spi->port.active) {
        scl_fell(spi, now_ps);
    }
    spi->port.scl_pulses += high;
}

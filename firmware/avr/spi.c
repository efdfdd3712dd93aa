#include "firmware/avr/spi.h"

#include "firmware/avr/interrupt.h"
#include "firmware/avr/sleep.h"

/* SPCR, and SPSR. */
enum { SPR = 0x03, CPHA = 0x04, CPOL = 0x08, MSTR = 0x10, DORD = 0x20, SPE = 0x40, SPIE = 0x80 };
enum { SPI2X = 0x01, WCOL = 0x40, SPIF = 0x80 };
enum { EDGES_PER_BYTE = 16, TOP_BIT = 0x80 };
enum { IN_MASK = 0xF800, IN = 0xB000, REGISTER = 0x01F0, SBRS_TOP_BIT = 0xFE07 };
enum { RJMP_TO_FIRST = 0xCFFD, POLL_CYCLES = 4 };

static uint8_t *status(const struct spi *spi)
{
    return &spi->pins->cpu->avr->data[spi->io->r_spsr];
}

static bool is_master(const struct spi *spi)
{
    return (spi->control & (SPE | MSTR)) == (SPE | MSTR);
}

static cycles half_period(const struct spi *spi)
{
    static const unsigned dividers[] = {4, 16, 64, 128};
    return dividers[spi->control & SPR] / 2 >> (*status(spi) & SPI2X);
}

static void set_pin(struct spi *spi, int pin, bool high, cycles cycle)
{
    pins_override(spi->pins, pin, OWNER_BUS, high ? OVERRIDE_HIGH : OVERRIDE_LOW, cycle);
}

static inline bool first_bit(uint8_t shifter, uint8_t control)
{
    return shifter & (control & DORD ? 1 : TOP_BIT);
}

static inline uint8_t shifted(uint8_t shifter, uint8_t control, bool high)
{
    return (uint8_t)(control & DORD ? shifter >> 1 | (high ? TOP_BIT : 0) : shifter << 1 | high);
}

static void present_bit(struct spi *spi, cycles cycle)
{
    spi->data_out = first_bit(spi->shifter, spi->control);
    set_pin(spi, spi->mosi, spi->data_out, cycle);
}

/* MISO is sampled just before an edge, and MOSI moves just after one. */
static void make_edge(struct spi *spi, cycles cycle)
{
    bool leading = spi->edges_left % 2 == 0;
    bool samples = leading != ((spi->control & CPHA) != 0);

    spi->edges_left--;
    if (samples) {
        spi->shifter = shifted(spi->shifter, spi->control, pins_read(spi->pins, spi->miso, cycle));
    }
    set_pin(spi, spi->sck, leading != ((spi->control & CPOL) != 0), cycle);
    if (!samples && spi->edges_left > 0) {
        present_bit(spi, cycle);
    }
}

/* In mode 0 and with the usual wiring, whole bits can go straight to the board. */
static bool may_send_bits(const struct spi *spi)
{
    return spi->edges_left % 2 == 0 && !(spi->control & (CPOL | CPHA)) &&
           spi->pins->connection->driven[LCDSIM_SCL] == LCDSIM_LOW &&
           pins_only_drives(spi->pins, spi->sck, LCDSIM_SCL) &&
           pins_only_drives(spi->pins, spi->mosi, SIGNAL_MOSI) &&
           pins_signal(spi->pins, spi->miso) == SIGNAL_MISO;
}

/* The same as two calls of make_edge() for each bit, past the logic of the ports. It sends
 * the bits that have ended by `now`, and returns the cycle of the next edge. */
static cycles send_bits(struct spi *spi, cycles cycle, cycles now)
{
    const struct cpu *cpu = spi->pins->cpu;
    struct connection *connection = spi->pins->connection;
    const cycles half = spi->half_period;

    for (; spi->edges_left > 0 && cycle + half <= now; cycle += 2 * half) {
        lcdsim_time rise_ps = cpu_time(cpu, cycle);
        lcdsim_time fall_ps = cpu_time(cpu, cycle + half);
        bool in = connection_pulse_scl(connection, rise_ps, fall_ps);

        spi->edges_left -= 2;
        spi->shifter = shifted(spi->shifter, spi->control, in);
        if (spi->edges_left > 0 && first_bit(spi->shifter, spi->control) != spi->data_out) {
            spi->data_out = !spi->data_out;
            connection_drive(connection, SIGNAL_MOSI, spi->data_out ? LCDSIM_HIGH : LCDSIM_LOW,
                             fall_ps);
        }
    }
    pins_note_override(spi->pins, spi->mosi, spi->data_out);
    return cycle;
}

static cycles edge(avr_t *avr, cycles cycle, void *param)
{
    struct spi *spi = param;

    if (cycle + spi->half_period <= avr->cycle && may_send_bits(spi)) {
        cycle = send_bits(spi, cycle, avr->cycle);
    } else {
        make_edge(spi, cycle);
        cycle += spi->half_period;
    }
    if (spi->edges_left > 0) {
        return cycle;
    }
    spi->received = spi->shifter;
    interrupt_request(spi->pins->cpu, &spi->io->spi, true);
    return 0;
}

static void clear_seen_flags(struct spi *spi)
{
    if (spi->flags_seen) {
        *status(spi) &= (uint8_t)~spi->flags_seen;
        spi->flags_seen = 0;
        interrupt_request(spi->pins->cpu, &spi->io->spi, *status(spi) & SPIF);
    }
}

static uint8_t read_spdr(avr_t *avr, avr_io_addr_t address, void *param)
{
    struct spi *spi = param;

    (void)avr;
    (void)address;
    clear_seen_flags(spi);
    return spi->received;
}

static void write_spdr(avr_t *avr, avr_io_addr_t address, uint8_t value, void *param)
{
    struct spi *spi = param;
    cycles cycle = cpu_write_cycle(spi->pins->cpu);

    (void)address;
    clear_seen_flags(spi);
    if (!is_master(spi) || avr_regbit_get(avr, spi->io->disabled)) {
        spi->was_refused = true;
    } else if (spi->edges_left > 0) {
        *status(spi) |= WCOL;
    } else {
        spi->was_started = true;
        spi->shifter = value;
        spi->half_period = half_period(spi);
        spi->edges_left = EDGES_PER_BYTE;
        if (!(spi->control & CPHA)) {
            present_bit(spi, cycle);
        }
        cpu_call_at(spi->pins->cpu, cycle + spi->half_period, edge, spi);
    }
}

/* "1: in rN, SPSR; sbrs rN, SPIF; rjmp 1b", with the CPU at its first instruction. */
static bool is_polling(const struct cpu *cpu)
{
    unsigned first = cpu_opcode(cpu, 0);

    return (first & IN_MASK) == IN && cpu_opcode(cpu, 1) == (SBRS_TOP_BIT | (first & REGISTER)) &&
           cpu_opcode(cpu, 2) == RJMP_TO_FIRST;
}

/* Skips the rounds of that loop in which only the SPI's own edges happen. They then follow
 * one another at once, each with its own cycle, and the result is the same. The last edge is among
 * them, unless it asks for an interrupt. */
static void skip_polling(struct spi *spi, avr_t *avr)
{
    cycles own_rest = ((cycles)spi->edges_left - 1) * spi->half_period;
    cycles limit = UINT64_MAX;

    own_rest += spi->control & SPIE ? 0 : POLL_CYCLES;
    for (const avr_cycle_timer_slot_t *slot = avr->cycle_timers.timer; slot; slot = slot->next) {
        cycles when = slot->when + (slot->param == spi ? own_rest : 0);
        limit = when < limit ? when : limit;
    }
    if (limit > avr->cycle) {
        avr->cycle += (limit - 1 - avr->cycle) / POLL_CYCLES * POLL_CYCLES;
        avr_cycle_timer_process(avr);
    }
}

/* An edge on a pin that has a listener may ask for an interrupt. */
static bool is_heard(const struct spi *spi)
{
    return spi->pins->heard_signals ||
           spi->pins->ports[PIN_PORT(spi->sck)].heard & (PIN_MASK(spi->sck) | PIN_MASK(spi->mosi));
}

static uint8_t read_spsr(avr_t *avr, avr_io_addr_t address, void *param)
{
    struct spi *spi = param;

    if (spi->edges_left > 0 && !(avr->data[address] & (SPIF | WCOL)) && !avr->interrupt_state &&
        is_polling(spi->pins->cpu) && !is_heard(spi)) {
        skip_polling(spi, avr);
    }
    spi->flags_seen = avr->data[address] & (SPIF | WCOL);
    return avr->data[address];
}

static void write_spsr(avr_t *avr, avr_io_addr_t address, uint8_t value, void *param)
{
    (void)param;
    avr->data[address] = (avr->data[address] & (SPIF | WCOL)) | (value & SPI2X);
}

static void write_spcr(avr_t *avr, avr_io_addr_t address, uint8_t value, void *param)
{
    struct spi *spi = param;
    struct cpu *cpu = spi->pins->cpu;
    cycles cycle = cpu_write_cycle(cpu);

    avr->data[address] = spi->control = value;
    interrupt_request(cpu, &spi->io->spi, *status(spi) & SPIF);
    if (!is_master(spi)) {
        avr_cycle_timer_cancel(avr, edge, spi);
        spi->edges_left = 0;
        pins_override(spi->pins, spi->sck, OWNER_BUS, OVERRIDE_NONE, cycle);
        pins_override(spi->pins, spi->mosi, OWNER_BUS, OVERRIDE_NONE, cycle);
        pins_override(spi->pins, spi->miso, OWNER_BUS, OVERRIDE_NONE, cycle);
    } else if (spi->edges_left == 0) {
        set_pin(spi, spi->sck, value & CPOL, cycle);
        set_pin(spi, spi->mosi, spi->data_out, cycle);
        pins_override(spi->pins, spi->miso, OWNER_BUS, OVERRIDE_INPUT, cycle);
    }
}

void spi_reset(struct spi *spi)
{
    spi->edges_left = 0;
    spi->control = spi->flags_seen = 0;
    spi->data_out = false;
}

void spi_open(struct spi *spi, struct pins *pins)
{
    struct cpu *cpu = pins->cpu;

    spi->pins = pins;
    spi->sck = cpu->mcu->family->sck;
    spi->mosi = cpu->mcu->family->mosi;
    spi->miso = cpu->mcu->family->miso;
    spi->io = cpu_find(cpu, "spi", NULL);
    if (spi->io) {
        cpu_take(cpu, spi->io->r_spcr, NULL, write_spcr, spi);
        cpu_take(cpu, spi->io->r_spsr, read_spsr, write_spsr, spi);
        cpu_take(cpu, spi->io->r_spdr, read_spdr, write_spdr, spi);
        sleep_add_driver(cpu, spi);
    }
}

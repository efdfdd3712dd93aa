#include "firmware/avr/pins.h"

static const lcdsim_pin heard_wires[] = {LCDSIM_CLK, LCDSIM_SYNC};

bool pins_is_output(const struct pins *pins, int pin)
{
    return pins->ports[PIN_PORT(pin)].outputs & PIN_MASK(pin);
}

static inline lcdsim_level level_of(const struct port *port, unsigned bit)
{
    const uint8_t *overrides = port->overrides[bit];
    enum override override = overrides[OWNER_BUS] ? overrides[OWNER_BUS] : overrides[OWNER_TIMER];
    bool high = port->values >> bit & 1;

    if (override == OVERRIDE_PULL) {
        return LCDSIM_LOW;
    }
    if (override == OVERRIDE_INPUT || !(port->outputs >> bit & 1)) {
        return high ? LCDSIM_WEAK_HIGH : LCDSIM_Z;
    }
    if (override == OVERRIDE_OPEN_DRAIN) {
        return high ? LCDSIM_Z : LCDSIM_LOW;
    }
    return (override ? override == OVERRIDE_HIGH : high) ? LCDSIM_HIGH : LCDSIM_LOW;
}

static lcdsim_level through_resistor(lcdsim_level level)
{
    return level == LCDSIM_LOW ? LCDSIM_WEAK_LOW : level == LCDSIM_HIGH ? LCDSIM_WEAK_HIGH : level;
}

/* MOSI's resistor is taken to be much smaller than a pull-up. */
static lcdsim_level stronger(lcdsim_level a, lcdsim_level b)
{
    static const int strength[] = {[LCDSIM_Z] = 0,
                                   [LCDSIM_WEAK_HIGH] = 1,
                                   [LCDSIM_WEAK_LOW] = 2,
                                   [LCDSIM_HIGH] = 3,
                                   [LCDSIM_LOW] = 4};
    return strength[a] >= strength[b] ? a : b;
}

static lcdsim_level wire_level(const struct pins *pins, lcdsim_pin wire)
{
    lcdsim_level level = pins->levels[wire];

    if (wire == LCDSIM_SDIO) {
        level = stronger(level, pins->levels[SIGNAL_MISO]);
        return stronger(level, through_resistor(pins->levels[SIGNAL_MOSI]));
    }
    /* Beside the board's own pull-up, the MCU's changes nothing. */
    bool is_redundant = level == LCDSIM_WEAK_HIGH && wire != LCDSIM_CLK &&
                        (wire != LCDSIM_SCL || pins->wiring.pins[LCDSIM_SDA] != NO_PIN);
    return is_redundant ? LCDSIM_Z : level;
}

static inline void drive(struct pins *pins, lcdsim_pin wire, cycles cycle)
{
    lcdsim_level level = wire_level(pins, wire);

    if (level == pins->driven[wire]) {
        return;
    }
    pins->driven[wire] = level;
    lcdsim_advance_to(pins->board, cpu_time(pins->cpu, cycle));
    lcdsim_drive(pins->board, wire, level);
    if (wire == LCDSIM_SCL) {
        pins->bus_moved = cycle;
    }
    pins->was_selected |= wire == LCDSIM_CE && level == LCDSIM_LOW;
}

/* ---- CLK and SYNC move by themselves, and may interrupt the CPU ----------------------------- */

static bool is_heard(const struct pins *pins, lcdsim_pin wire)
{
    int pin = pins->wiring.pins[wire];
    return pin != NO_PIN && !pins_is_output(pins, pin);
}

/* Returns the cycle at which to listen again, or 0. */
static cycles listen(avr_t *avr, cycles cycle, void *param)
{
    struct pins *pins = param;
    bool heard = false;

    (void)avr;
    for (size_t i = 0; i < sizeof heard_wires / sizeof heard_wires[0]; i++) {
        if (is_heard(pins, heard_wires[i])) {
            int pin = pins->wiring.pins[heard_wires[i]];
            avr_ioport_t *io = pins->ports[PIN_PORT(pin)].io;
            bool high = pins_read(pins, pin, cycle);
            io->external.pull_mask |= PIN_MASK(pin);
            io->external.pull_value &= (uint8_t)~PIN_MASK(pin);
            io->external.pull_value |= (uint8_t)(high << PIN_BIT(pin));
            avr_raise_irq(io->io.irq + PIN_BIT(pin), high);
            heard = true;
        }
    }
    lcdsim_time next_ps = heard ? lcdsim_next_event(pins->board) : LCDSIM_NEVER;
    if (next_ps == LCDSIM_NEVER) {
        return 0;
    }
    cycles next = cpu_cycle(pins->cpu, next_ps);
    return next > cycle ? next : cycle + 1;
}

/* What the MCU has just done may have started the chip's oscillator. */
static void listen_again(struct pins *pins, cycles cycle)
{
    if (pins->may_hear && (is_heard(pins, LCDSIM_CLK) || is_heard(pins, LCDSIM_SYNC))) {
        cpu_call_at(pins->cpu, cycle + 1, listen, pins);
    }
}

/* ---- From the MCU to the board -------------------------------------------------------------- */

/* Returns the pin's wire. */
static lcdsim_pin refresh(struct port *port, unsigned bit)
{
    port->pins->levels[port->signals[bit]] = level_of(port, bit);
    return signal_wire(port->signals[bit]);
}

/* Pins that one write moves reach the board inside the clock's low phase, so that the chips see a
 * set-up time of 0 and not a START. */
static void drive_wires(struct pins *pins, unsigned wires, cycles cycle)
{
    if (pins->levels[LCDSIM_SCL] == LCDSIM_LOW) {
        drive(pins, LCDSIM_SCL, cycle);
    }
    for (int wire = LCDSIM_SYNC; wire >= LCDSIM_SCL; wire--) {
        if (wires >> wire & 1) {
            drive(pins, (lcdsim_pin)wire, cycle);
        }
    }
    listen_again(pins, cycle);
}

void pins_override(struct pins *pins, int pin, enum pin_owner owner, enum override override,
                   cycles cycle)
{
    struct port *port = &pins->ports[PIN_PORT(pin)];
    unsigned bit = PIN_BIT(pin);

    if (port->overrides[bit][owner] == override) {
        return;
    }
    port->overrides[bit][owner] = (uint8_t) override;
    if (port->signals[bit] >= 0) {
        drive(pins, refresh(port, bit), cycle);
        listen_again(pins, cycle);
    }
}

static void port_changed(struct port *port, cycles cycle)
{
    const uint8_t *data = port->pins->cpu->avr->data;
    unsigned changed =
        (data[port->io->r_port] ^ port->values) | (data[port->io->r_ddr] ^ port->outputs);
    unsigned wires = 0;

    port->values = data[port->io->r_port];
    port->outputs = data[port->io->r_ddr];
    for (; changed; changed &= changed - 1) {
        unsigned bit = (unsigned)__builtin_ctz(changed);
        port->changes[bit]++;
        wires |= port->signals[bit] >= 0 ? 1U << refresh(port, bit) : 0;
    }
    if (wires) {
        drive_wires(port->pins, wires, cycle);
    }
}

static void on_write(void *user, avr_io_addr_t address)
{
    struct port *port = user;
    struct pins *pins = port->pins;
    cycles cycle = cpu_write_cycle(pins->cpu);

    (void)address;
    port_changed(port, cycle);
    if (pins->watcher) {
        pins->watcher(pins->user, cycle);
    }
}

void pins_toggle(struct pins *pins, int pin, cycles cycle)
{
    struct port *port = &pins->ports[PIN_PORT(pin)];

    pins->cpu->avr->data[port->io->r_port] ^= PIN_MASK(pin);
    port_changed(port, cycle);
}

/* ---- From the board to the MCU -------------------------------------------------------------- */

bool pins_read(struct pins *pins, int pin, cycles cycle)
{
    const struct port *port = &pins->ports[PIN_PORT(pin)];
    int signal = port->signals[PIN_BIT(pin)];
    lcdsim_level own = signal < 0 ? level_of(port, PIN_BIT(pin)) : pins->levels[signal];

    if (signal < 0 || (signal == SIGNAL_MOSI && (own == LCDSIM_LOW || own == LCDSIM_HIGH))) {
        return own != LCDSIM_LOW;
    }
    lcdsim_advance_to(pins->board, cpu_time(pins->cpu, cycle));
    return lcdsim_sense(pins->board, signal_wire(signal));
}

static uint8_t read_port(avr_t *avr, avr_io_addr_t address, void *param)
{
    struct port *port = param;
    uint8_t value = port->read(avr, address, port->io) & (uint8_t)~port->wired;

    for (int bit = 0; bit < PORT_BITS; bit++) {
        if ((port->wired >> bit & 1) &&
            pins_read(port->pins, PIN(port->io->name, bit), avr->cycle)) {
            value |= (uint8_t)(1U << bit);
        }
    }
    return value;
}

/* ---- Beginning ------------------------------------------------------------------------------ */

void pins_reset(struct pins *pins)
{
    for (struct port *port = pins->ports; port < pins->ports + PORT_COUNT; port++) {
        for (int bit = 0; bit < PORT_BITS; bit++) {
            port->overrides[bit][OWNER_BUS] = port->overrides[bit][OWNER_TIMER] = OVERRIDE_NONE;
        }
        port->values = port->outputs = 0;
    }
    for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
        pins->levels[signal] = LCDSIM_Z;
    }
    drive_wires(pins, ~0U, pins->cpu->avr->cycle);
}

void pins_open(struct pins *pins, struct cpu *cpu, lcdsim_board *board, const struct wiring *wiring)
{
    pins->cpu = cpu;
    pins->board = board;
    pins->wiring = *wiring;
    for (int wire = LCDSIM_SCL; wire <= LCDSIM_SYNC; wire++) {
        pins->driven[wire] = LCDSIM_Z;
    }
    pins->may_hear = wiring->pins[LCDSIM_CLK] != NO_PIN || wiring->pins[LCDSIM_SYNC] != NO_PIN;
    for (avr_ioport_t *io = NULL; (io = cpu_find(cpu, "port", io));) {
        struct port *port = &pins->ports[io->name - 'A'];
        port->pins = pins;
        port->io = io;
        for (int bit = 0; bit < PORT_BITS; bit++) {
            port->signals[bit] = wiring_signal(wiring, PIN(io->name, bit));
            port->wired |= (uint8_t)((port->signals[bit] >= 0) << bit);
        }
        cpu_watch(cpu, io->r_port, on_write, port);
        cpu_watch(cpu, io->r_ddr, on_write, port);
        cpu_watch(cpu, io->r_pin, on_write, port);
        if (port->wired) {
            port->read = cpu->avr->io[AVR_DATA_TO_IO(io->r_pin)].r.c;
            cpu->avr->io[AVR_DATA_TO_IO(io->r_pin)].r.c = read_port;
            cpu->avr->io[AVR_DATA_TO_IO(io->r_pin)].r.param = port;
        }
    }
}

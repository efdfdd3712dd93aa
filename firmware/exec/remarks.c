#include "firmware/exec/remarks.h"

#include "model/inspect.h"

#include <string.h>
#include <sys/wait.h>

void remarks_on_exit(const struct host *host, enum host_end end)
{
    int status = host->child.status;

    /* A HAL program that was told to exit still runs its own checks, such as a sanitizer's. */
    bool was_dismissed = host->timekeeper == TIME_BY_PROGRAM && !session_interrupted();
    if (WIFEXITED(status) && WEXITSTATUS(status) != 0 &&
        (end == HOST_PROGRAM_ENDED || was_dismissed)) {
        session_fail(host->session, "%s exited with status %d", host->program.name,
                     WEXITSTATUS(status));
    } else if (WIFSIGNALED(status) && end == HOST_PROGRAM_ENDED) {
        session_fail(host->session, "%s was killed by signal %d (%s)", host->program.name,
                     WTERMSIG(status), strsignal(WTERMSIG(status)));
    }
}

static bool is_preloaded(const struct host *host)
{
    return host->interceptor.way == INTERCEPT_PRELOAD;
}

static void explain_fallback(const struct host *host)
{
    if (is_preloaded(host) && host->way == INTERCEPT_AUTO && !host->hal.greeted) {
        session_remark(host->session,
                       "%s, so lcdsim used a preloaded library. That cannot see static or Go "
                       "programs, stdio on a device, or commands under sudo or env -i",
                       host->interceptor.refusal.message);
    }
}

/* The glass may then differ from the real one, so the run must not pass. */
static bool fail_on_lost_data(const struct host *host)
{
    bool lost = false;
    for (enum device_node node = 0; node < DEVICE_COUNT; node++) {
        if (host->devices.files.lost_data[node]) {
            session_fail(host->session, "data for /dev/%s was lost: %s", host->names.of[node],
                         is_preloaded(host)
                             ? "the preloaded library cannot see stdio or a direct system call. "
                               "Use write() or ioctl(), or i2ctransfer or spi-pipe"
                             : "lcdsim cannot see io_uring or send(). Use write() or ioctl()");
            lost = true;
        }
    }
    return lost;
}

static enum device_node node_of_kind(const char *name)
{
    enum device_node node = 0;
    while (!g_str_has_prefix(name, node_kinds[node].prefix)) {
        node++;
    }
    return node;
}

/* Names the nodes of this kind that the program tried in place of ours. False if there is none. */
static bool explain_other_nodes(const struct host *host, enum device_node node)
{
    g_autoptr(GList) tried = interceptor_tried(&host->interceptor);
    bool any = false;

    for (const GList *item = tried; item; item = item->next) {
        const char *name = item->data;
        if (node_of_kind(name) == node && strcmp(name, host->names.of[node]) != 0) {
            session_remark(
                host->session,
                "the program tried /dev/%s, but lcdsim put the board on /dev/%s: add %s %s", name,
                host->names.of[node], node_kinds[node].option,
                name + strlen(node_kinds[node].prefix));
            any = true;
        }
    }
    return any;
}

static bool opened(const struct host *host, enum device_node node)
{
    return g_hash_table_contains(host->interceptor.tried, host->names.of[node]);
}

/* The lines that the program pulled low, and that are on no wire. */
static GString *loose_lines(const struct host *host)
{
    GString *names = g_string_new("");

    for (int offset = 0; offset < GPIO_LINES; offset++) {
        if (host->devices.gpio.lines[offset].was_low &&
            wiring_signal(&host->pins.connection.wiring, FIRST_LINE_PIN + offset) < 0) {
            g_string_append_printf(names, "%sGPIO%d", names->len > 0 ? ", " : "", offset);
        }
    }
    return names;
}

static void explain_unseen_program(const struct host *host, const char *ours)
{
    const struct program *program = &host->program;

    if (!is_preloaded(host)) {
        session_remark(host->session, "the program never opened /dev/%s", ours);
    } else if (program->is_static || program->is_set_id) {
        session_remark(
            host->session, "%s %s, so the preloaded library cannot show it /dev/%s", program->name,
            program->is_static ? "is linked statically" : "changes its user or group", ours);
    } else {
        session_remark(host->session,
                       "the program never opened /dev/%s, as far as the preloaded library saw",
                       ours);
    }
}

static void explain_linux(const struct host *host, bool had_time)
{
    enum device_node ours = lcdsim_has_i2c_chip(host->bus.board) ? DEVICE_I2C : DEVICE_SPI;
    g_autoptr(GString) loose = loose_lines(host);
    bool explained = false;

    for (enum device_node node = DEVICE_I2C; node <= DEVICE_SPI; node++) {
        explained |= explain_other_nodes(host, node);
        if (opened(host, node) && had_time) {
            session_remark(host->session, "the program opened /dev/%s, but made no transfer",
                           host->names.of[node]);
        }
        explained |= opened(host, node);
    }
    if (loose->len > 0) {
        session_remark(host->session,
                       "the program moved %s, which no --wire names; if that is the bus, add them",
                       loose->str);
    } else if (!explained) {
        explain_unseen_program(host, host->names.of[ours]);
    }
}

static void explain_wires(const struct host *host)
{
    if (pins_wire_an_stm32(&host->pins) && !host->hal.greeted) {
        session_remark(host->session,
                       "--wire had no effect: pins such as PA4 are for programs built on "
                       "lcdsim-hal, and Linux has GPIO0 to GPIO%d",
                       GPIO_LINES - 1);
    }
    bool any_unused = false;
    for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
        int line = host->pins.connection.wiring.pins[signal] - FIRST_LINE_PIN;
        if (line >= 0 && !host->devices.gpio.lines[line].was_claimed) {
            session_remark(host->session,
                           "--wire %s=GPIO%d had no effect: the program never asked /dev/%s for "
                           "that line",
                           signal_name(signal), line, host->names.of[DEVICE_GPIO]);
            any_unused = true;
        }
    }
    if (any_unused) {
        explain_other_nodes(host, DEVICE_GPIO);
    }
}

static const char build_again[] = "the program was built with lcdsim 1.0; build it again";

/* For what needs version 2 of the HAL library's protocol. */
static bool is_old_hal(const struct host *host)
{
    return host->hal.greeted && host->hal.version == LINK_FIRST_VERSION;
}

static const char *why_unread(const struct host *host, int pin)
{
    if (host->hal.greeted != (pin < FIRST_LINE_PIN)) {
        return host->hal.greeted ? "HAL code has pins such as PA0"
                                 : "a Linux program has lines such as GPIO5";
    }
    if (is_old_hal(host)) {
        return build_again;
    }
    return host->hal.greeted ? "the program never read it, and no edge raises an interrupt here"
                             : "the program never asked for that line";
}

static void explain_unused_options(const struct host *host)
{
    for (int pin = 0; pin < PIN_COUNT; pin++) {
        if (host->pins.was_given[pin] && !host->pins.was_read[pin]) {
            session_remark(host->session, "the input %s had no effect: %s", pins_name(pin).text,
                           why_unread(host, pin));
        }
    }
    bool is_new_hal = host->hal.greeted && !is_old_hal(host);
    if (host->hal.has_chosen && !is_new_hal) {
        session_remark(host->session, "--bus had no effect: %s",
                       is_old_hal(host) ? build_again
                                        : "it is for HAL code; Linux has --i2c and --spi");
    }
    if (scenario_hears_uart(host->scenario) && !is_new_hal) {
        session_remark(host->session, "`until uart` cannot pass: %s",
                       is_old_hal(host) ? build_again
                                        : "it is for HAL code; a Linux program has no UART here");
    }
    if (host->has_i2c_rate && host->hal.greeted && !opened(host, DEVICE_I2C)) {
        session_remark(host->session, "--i2c-rate had no effect: HAL code sets its own rate");
    }
}

static void explain_high_ce(const struct host *host)
{
    g_autoptr(GString) loose = loose_lines(host);
    GString *advice = g_string_new("check the pin that --wire ce= names");
    bool is_wired = host->pins.connection.wiring.pins[LCDSIM_CE] != NO_PIN;

    if (!is_wired && !host->hal.greeted) {
        g_string_assign(advice, "the program set SPI_CS_HIGH or SPI_NO_CS; if a GPIO line selects "
                                "the chip, name it with --wire ce=");
    } else if (!is_wired) {
        g_string_assign(advice, "name its pin with --wire ce=");
    }
    if (loose->len > 0) {
        g_string_append_printf(advice, " (the program moved %s)", loose->str);
    }
    session_remark(host->session, "CE was high during every SPI byte: %s", advice->str);
    g_string_free(advice, TRUE);
}

static bool reached_board(const struct host *host)
{
    const struct bus *bus = &host->bus;
    return host->hal.moved_a_pin || host->pins.connection.bus_moved_ps > 0 ||
           (lcdsim_has_i2c_chip(bus->board) && bus->i2c.used) || bus->ce_was_low;
}

void remarks_on_silence(const struct host *host, enum host_end end)
{
    const struct bus *bus = &host->bus;

    explain_fallback(host);
    explain_wires(host);
    explain_unused_options(host);
    if (fail_on_lost_data(host) || reached_board(host)) {
        return;
    }
    if ((bus->i2c.used_elsewhere && !bus->i2c.used) ||
        (bus->spi.used_elsewhere && !bus->spi.used)) {
        session_remark(host->session, "the program never used the bus that --bus names");
    } else if (bus->spi.used && bus->spi.connected) {
        explain_high_ce(host);
    } else if (bus->spi.used) {
        session_remark(host->session, "the program used SPI, but the board's chips are on I2C, "
                                      "which is the default: add --chip pcf8553,bus=spi");
    } else if (bus->i2c.used && bus->i2c.connected) {
        session_remark(host->session, "the program used only I2C, and the display is on SPI");
    } else if (bus->i2c.used) {
        session_remark(host->session, "the program used I2C, but the board's chip is on SPI: "
                                      "leave out bus=spi");
    } else if (end == HOST_RUN_ENDED && lcdsim_now(bus->board) >= session_deadline(host->session)) {
        session_remark(host->session, "--for ended the program before its first transfer%s",
                       host->hal.greeted ? "" : "; the time that it takes to start counts too");
        if (!host->hal.greeted) {
            explain_linux(host, false);
        }
    } else if (host->hal.greeted) {
        bool may_bit_bang = host->hal.used_gpio && !host->hal.has_complained;
        session_remark(
            host->session, "the program made no transfer%s",
            may_bit_bang ? ". If it bit-bangs the bus, name its pins: --wire scl=PB6,sda=PB7" : "");
    } else {
        explain_linux(host, true);
    }
}

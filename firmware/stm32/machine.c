#include "firmware/stm32/machine.h"

#include "firmware/stm32/blank.h"
#include "firmware/stm32/core/callers.h"
#include "firmware/stm32/core/cortex.h"
#include "firmware/stm32/families/families.h"
#include "firmware/stm32/flash.h"
#include "firmware/stm32/peripherals/adc.h"
#include "firmware/stm32/peripherals/rcc.h"
#include "firmware/stm32/peripherals/uart.h"
#include "firmware/stm32/soc/pads.h"
#include "firmware/stm32/soc/routing.h"
#include "model/inspect.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

struct stm32_machine {
    struct emulation emulation;
    const struct stm32_settings *settings;
    struct stm32_program program;
    struct soc soc;
    struct cortex cpu;
    uint64_t resets[RESET_WATCHDOG + 1];
};

static int find_pin(const void *user, const char *name, struct error *error)
{
    enum { DECIMAL = 10 };
    const struct stm32_part *part = user;
    const char *rest = name + (toupper((unsigned char)name[0]) == 'P' ? 1 : 0);
    char port[] = {'G', 'P', 'I', 'O', (char)toupper((unsigned char)rest[0]), '\0'};
    char *end = NULL;
    long bit = rest[0] && isdigit((unsigned char)rest[1]) ? strtol(rest + 1, &end, DECIMAL) : 0;

    for (const struct soc_unit *unit = part->family->units; unit->name && end && !*end; unit++) {
        if (strcmp(unit->name, port) == 0 && bit < PINS_PER_PORT) {
            return PIN(port[strlen("GPIO")], (int)bit);
        }
    }
    error_set(error, "the %s has no pin '%s'; write a name such as PA4", part->name, EXCERPT(name));
    return NO_PIN;
}

static void reset(struct stm32_machine *machine, enum reset_cause cause)
{
    machine->resets[cause]++;
    rcc_reset_system(&machine->soc, cause);
    cortex_reset(&machine->cpu);
}

static void connect(void *user)
{
    struct stm32_machine *machine = user;

    routing_open(&machine->soc);
    reset(machine, RESET_POWER);
}

static bool run(void *user, lcdsim_time until_ps)
{
    struct stm32_machine *machine = user;
    struct soc *soc = &machine->soc;

    cortex_run(&machine->cpu, until_ps);
    while (soc->reset_wanted && !soc->fault[0]) {
        reset(machine, soc->reset_wanted);
        cortex_run(&machine->cpu, until_ps);
    }
    return !soc->fault[0];
}

static struct cpu_status status(const void *user)
{
    const struct stm32_machine *machine = user;
    const struct cortex *cpu = &machine->cpu;
    lcdsim_time quiet_until_ps = cortex_quiet_until(cpu);

    return (struct cpu_status){.now_ps = machine->soc.now_ps,
                               .quiet_until_ps = quiet_until_ps,
                               .pc = cortex_pc(cpu),
                               .crash_pc = cpu->fault_pc,
                               .asleep = cpu->mode != CORTEX_RUNNING,
                               .stopped = quiet_until_ps == LCDSIM_NEVER,
                               .crash = machine->soc.fault[0] ? machine->soc.fault : NULL};
}

static void remark_on_resets(const struct stm32_machine *machine, enum reset_cause cause,
                             const char *who)
{
    uint64_t count = machine->resets[cause];

    if (count > 0) {
        session_remark(machine->emulation.session, "%s reset the MCU %" PRIu64 " time%s", who,
                       count, count == 1 ? "" : "s");
    }
}

/* Most families have their RCC at one address. Firmware for the wrong one gets no further. */
static void remark_on_ports(const struct stm32_machine *machine)
{
    const struct soc *soc = &machine->soc;

    for (int i = 0; i < soc->peripheral_count; i++) {
        if (soc->peripherals[i].block->role == ROLE_GPIO && soc->peripherals[i].was_used) {
            return;
        }
    }
    session_remark(machine->emulation.session,
                   "the firmware set up no pin, so it may not be for the %s; check --mcu%s",
                   soc->part->name,
                   machine->program.is_binary ? ", and --address if it has a boot loader" : "");
}

/* A bus's pins are known only once the firmware has set them up, too late to refuse an input. */
static void remark_on_inputs(const struct stm32_machine *machine)
{
    for (int pin = 0; pin < PIN_COUNT; pin++) {
        const struct pad *pad = &machine->soc.pads[pin];
        if (pad->had_input && pad->signal >= 0) {
            session_remark(machine->emulation.session,
                           "%s is wired to the display's %s, so its input was ignored",
                           pin_name(pin).text, signal_name(pad->signal));
        }
    }
}

/* Beside a display on SPI, --bus may choose the I2C bus of the other parts. */
static void remark_on_bus(const struct stm32_machine *machine)
{
    const struct wired_bus *buses = machine->soc.buses;
    const lcdsim_board *board = machine->emulation.connection.board;

    if (buses[ROLE_SPI].wanted && !lcdsim_has_pin(board, LCDSIM_SDIO)) {
        session_remark(machine->emulation.session,
                       "--bus had no effect: the display is on I2C; for SPI, add "
                       "--chip pcf8553,bus=spi");
    } else if (buses[ROLE_I2C].wanted && !lcdsim_has_pin(board, LCDSIM_SDA)) {
        session_remark(machine->emulation.session, "--bus had no effect: the display is on SPI");
    }
}

static void remark(const void *user)
{
    const struct stm32_machine *machine = user;
    const struct soc *soc = &machine->soc;
    struct session *session = machine->emulation.session;

    if (!machine->settings->mcu) {
        session_remark(session, "with no --mcu, the MCU was taken to be an %s", soc->part->name);
    }
    if (!machine->program.names_family) {
        remark_on_ports(machine);
    }
    if (machine->program.vector_table != FLASH_ADDRESS) {
        session_remark(session,
                       "the file has no boot loader, so the CPU started from the vector "
                       "table at %08Xh",
                       machine->program.vector_table);
    }
    if (soc->used_hse && !machine->settings->hse_hz) {
        session_remark(session,
                       "the firmware uses the HSE; with no --hse, it was taken to be %d MHz, and "
                       "the system clock reached %g MHz",
                       USUAL_HSE_HZ / MHZ, (double)soc->fastest_hz / MHZ);
    }
    if (soc->fastest_hz > soc->family->max_hz) {
        session_remark(session,
                       "the system clock reached %g MHz, and the %s allows %u; check --hse",
                       (double)soc->fastest_hz / MHZ, soc->part->name, soc->family->max_hz / MHZ);
    }
    remark_on_inputs(machine);
    remark_on_bus(machine);
    remark_on_resets(machine, RESET_WATCHDOG, "the watchdog");
    remark_on_resets(machine, RESET_SOFTWARE, "the firmware");
}

static bool check_bus(const void *user, struct error *why)
{
    return blank_check_bus(&((const struct stm32_machine *)user)->soc, why);
}

static void report_wait(const void *user, bool went_well)
{
    blank_report_wait(&((const struct stm32_machine *)user)->cpu, went_well);
}

static void add_callers(const void *user, struct call_stack *stack)
{
    cortex_add_callers(&((const struct stm32_machine *)user)->cpu, stack);
}

static bool has_adc(const void *user, int pin)
{
    return adc_has_pin(&((const struct stm32_machine *)user)->soc, pin);
}

static void set_input(void *user, int pin, struct pin_input input)
{
    pad_drive_from_outside(&((struct stm32_machine *)user)->soc, pin, input);
}

static void uart_ready(void *user)
{
    uart_input_arrived(&((struct stm32_machine *)user)->soc);
}

static bool choose_bus(struct soc *soc, const char *name, struct error *error)
{
    struct peripheral *wanted = soc_find(soc, name);

    if (wanted && peripheral_is_bus(wanted)) {
        soc->buses[wanted->block->role].wanted = wanted;
        return true;
    }
    error_at(error, "--bus", 0, "the %s has no bus '%s'; it has", soc->part->name, EXCERPT(name));
    for (int i = 0; i < soc->peripheral_count; i++) {
        if (peripheral_is_bus(&soc->peripherals[i])) {
            error_append(error, " %s", soc->peripherals[i].unit->name);
        }
    }
    return false;
}

static bool build(struct stm32_machine *machine, struct error *error)
{
    const struct stm32_settings *settings = machine->settings;
    struct emulation *emulation = &machine->emulation;
    struct soc *soc = &machine->soc;

    if (!stm32_flash_load(&machine->program, &emulation->image, emulation->path, settings, error)) {
        return false;
    }
    soc->emulation = emulation;
    soc->part = &machine->program.part;
    soc->families = stm32_families;
    soc->hse_hz = settings->hse_hz ? settings->hse_hz : USUAL_HSE_HZ;
    machine->cpu.vector_table = machine->program.vector_table;
    machine->cpu.variables_end = machine->program.variables_end;
    machine->cpu.never_skips = settings->never_skips;
    return soc_open(soc, system_units, error) &&
           (!settings->bus || choose_bus(soc, settings->bus, error)) &&
           cortex_open(&machine->cpu, soc, error);
}

int stm32_emulate(const struct stm32_settings *settings, const struct options *options,
                  struct error *error)
{
    static const struct cpu_kind stm32 = {.connect = connect,
                                          .run = run,
                                          .status = status,
                                          .remark = remark,
                                          .check_bus = check_bus,
                                          .report_wait = report_wait,
                                          .add_callers = add_callers,
                                          .has_adc = has_adc,
                                          .set_input = set_input,
                                          .uart_ready = uart_ready};
    struct stm32_machine *machine = calloc(1, sizeof *machine);

    if (!machine) {
        error_no_memory(error);
        return STATUS_ERROR;
    }
    machine->settings = settings;
    machine->emulation = (struct emulation){
        &stm32, machine, options->operands.words[0],
        .connection.wiring = {settings->wire_lists, find_pin, &machine->program.part}};
    int result =
        build(machine, error) ? emulation_run(&machine->emulation, options, error) : STATUS_ERROR;
    cortex_close(&machine->cpu);
    soc_close(&machine->soc);
    image_free(&machine->emulation.image);
    free(machine);
    return result;
}

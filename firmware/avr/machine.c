#include "firmware/avr/machine.h"

#include <avr_uart.h>
#include <stdlib.h>

struct machine *machine_create(const struct mcu *mcu, uint32_t hz, const struct image *image,
                               struct error *error)
{
    struct machine *machine = calloc(1, sizeof *machine);

    if (!machine) {
        error_no_memory(error);
    } else if (!cpu_open(&machine->cpu, mcu, hz, image, error)) {
        machine_destroy(machine);
        machine = NULL;
    }
    return machine;
}

void machine_destroy(struct machine *machine)
{
    if (machine) {
        cpu_close(&machine->cpu);
        free(machine);
    }
}

static void on_uart(avr_irq_t *irq, uint32_t byte, void *param)
{
    struct machine *machine = param;

    (void)irq;
    session_put_text(machine->session, (uint8_t)byte);
    machine->unflushed = true;
    machine->inside_line = byte != '\n' && (byte != '\r' || machine->inside_line);
}

void machine_end_line(struct machine *machine)
{
    if (machine->inside_line) {
        on_uart(NULL, '\n', machine);
    }
    fflush(session_text_stream(machine->session));
}

static void reset_peripherals(struct machine *machine)
{
    twi_reset(&machine->twi);
    spi_reset(&machine->spi);
    usi_reset(&machine->usi);
    compares_reset(&machine->compares);
    pins_reset(&machine->pins);
}

void machine_connect(struct machine *machine, lcdsim_board *board, const struct wiring *wiring,
                     struct session *session)
{
    machine->session = session;
    for (avr_uart_t *uart = NULL; (uart = cpu_find(&machine->cpu, "uart", uart));) {
        uart->flags = 0; /* Neither simavr's own echo, nor its pauses while firmware polls. */
        avr_irq_register_notify(uart->io.irq + UART_IRQ_OUTPUT, on_uart, machine);
    }
    pins_open(&machine->pins, &machine->cpu, board, wiring);
    twi_open(&machine->twi, &machine->pins);
    spi_open(&machine->spi, &machine->pins);
    usi_open(&machine->usi, &machine->pins);
    compares_open(&machine->compares, &machine->pins);
    reset_peripherals(machine);
}

bool machine_run(struct machine *machine, lcdsim_time until_ps)
{
    cycles until = cpu_cycle(&machine->cpu, until_ps);
    enum cpu_result result;

    while ((result = cpu_run(&machine->cpu, until)) == CPU_RESET) {
        machine->watchdog_resets++;
        reset_peripherals(machine);
    }
    if (machine->unflushed) {
        machine->unflushed = false;
        fflush(session_text_stream(machine->session));
    }
    return result == CPU_ARRIVED;
}

lcdsim_time machine_now(const struct machine *machine)
{
    return cpu_time(&machine->cpu, machine->cpu.avr->cycle);
}

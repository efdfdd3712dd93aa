/* The benchmark's yardstick: simavr with nothing attached, in the loop of its own command.
 *
 *     bare FIRMWARE.elf SECONDS [CYCLES]
 *
 * CYCLES lets it run that many in one call, as `lcdsim avr` does; simavr's default is 1. */
#include <avr_uart.h>
#include <sim_avr.h>
#include <sim_elf.h>
#include <stdlib.h>

enum { HZ = 16 * 1000 * 1000 };

int main(int argc, char **argv)
{
    static elf_firmware_t firmware;
    avr_t *avr = avr_make_mcu_by_name("atmega328p");
    uint32_t no_pauses = 0;

    if (argc < 3 || !avr || elf_read_firmware(argv[1], &firmware) != 0) {
        return EXIT_FAILURE;
    }
    avr_init(avr);
    firmware.frequency = HZ;
    avr_load_firmware(avr, &firmware);
    avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'), &no_pauses);
    if (argc > 3) {
        avr->run_cycle_limit = strtoul(argv[3], NULL, 10);
    }
    for (avr_cycle_count_t end = strtoul(argv[2], NULL, 10) * HZ; avr->cycle < end;) {
        if (avr_run(avr) != cpu_Running) {
            return EXIT_FAILURE;
        }
    }
    return EXIT_SUCCESS;
}

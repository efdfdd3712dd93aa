/* pin_names MCU NAME... prints each name with the port pin that `lcdsim avr` takes it for. */
#include "firmware/avr/mcu.h"

#include <stdio.h>

int main(int argc, char **argv)
{
    for (int i = 2; i < argc; i++) {
        printf("%s %s\n", argv[i], pin_name(mcu_pin(mcu_named(argv[1]), argv[i])).text);
    }
    return 0;
}

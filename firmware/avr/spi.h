/* The ATmegas' SPI, as a master. simavr's never moves a pin.
 *
 * Not modelled: slave mode, which a low level on an SS that is an input would also select. */
#ifndef FIRMWARE_AVR_SPI_H
#define FIRMWARE_AVR_SPI_H

#include "firmware/avr/pins.h"

#include <avr_spi.h>

struct spi {
    struct pins *pins;
    avr_spi_t *io; /* NULL if the MCU has none. */
    int sck, mosi, miso;
    uint8_t control; /* SPCR */
    cycles half_period;
    int edges_left;
    uint8_t shifter, received;
    uint8_t flags_seen; /* SPIF and WCOL, as SPSR was read: the next use of SPDR clears these. */
    bool data_out;

    bool was_started, was_refused;
};

/* `spi` must be zeroed, and must not move. */
void spi_open(struct spi *spi, struct pins *pins);
void spi_reset(struct spi *spi);

#endif

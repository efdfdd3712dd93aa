/* Calls every function that release 1.1.0 added, and uses every field of their structs. */
#include <lcdsim/lcdsim.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define CHECK(condition) ((condition) ? (void)0 : fail(__LINE__))

enum { DISPLAY = 0x38, THERMOMETER = 0x48, LATCH = 0x20 };

struct latch {
    uint8_t value;
    int starts, stops;
};

static void fail(int line)
{
    printf("program.c:%d: failed\n", line);
    exit(EXIT_FAILURE);
}

static bool start(void *user, bool read)
{
    ((struct latch *)user)->starts += read ? 10 : 1;
    return true;
}

static bool take(void *user, uint8_t byte)
{
    ((struct latch *)user)->value = byte;
    return true;
}

static uint8_t give(void *user)
{
    return ((struct latch *)user)->value;
}

static void stop(void *user)
{
    ((struct latch *)user)->stops++;
}

static void check_devices(lcdsim_board *board)
{
    static struct latch latch;
    uint8_t byte = 0xA5;

    CHECK(lcdsim_add_device(board, "regs@48 00=1980", NULL));
    CHECK(lcdsim_set_device_register(board, THERMOMETER, 0, 0x1A));
    CHECK(lcdsim_device_register(board, THERMOMETER, 0) == 0x1A);
    CHECK(lcdsim_device_register(board, THERMOMETER, 1) == 0x80);

    CHECK(lcdsim_add_own_device(board, &(lcdsim_device){LATCH, &latch, start, take, give, stop}));
    CHECK(lcdsim_i2c_write(board, LATCH, &byte, 1));
    byte = 0;
    CHECK(lcdsim_i2c_read(board, LATCH, &byte, 1));
    CHECK(byte == 0xA5 && latch.starts == 11 && latch.stops == 2);
    CHECK(lcdsim_sense(board, LCDSIM_SCL2));
    CHECK(lcdsim_raised(board, LCDSIM_DIAG_NO_DEVICE) == 0);
}

/* PCF8553 rev. 5, Table 17: 0.6 uA from VDD. The glass adds to the 2.5 uA from VLCD. */
static void check_current(lcdsim_board *board)
{
    lcdsim_set_load(board, 1600);
    CHECK(lcdsim_i2c_write(board, DISPLAY, (uint8_t[]){0x02, 0x01, 0x00, 0xFF}, 4));
    lcdsim_settle(board);
    lcdsim_currents currents = lcdsim_current(board, 0);
    CHECK(fabs(currents.idd_ua - 0.6) < 0.01 && currents.idd_lcd_ua > 2.6);
    CHECK(currents.mean_ua > 0.6 && currents.mean_ua < 2 * currents.idd_lcd_ua);
}

int main(void)
{
    lcdsim_board *board = lcdsim_create("pcf8553", NULL);

    check_devices(board);
    check_current(board);
    lcdsim_destroy(board);
    return 0;
}

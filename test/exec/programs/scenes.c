/* Small HAL programs, chosen by name, whose outcome only lcdsim exec can show. */
#include "stm32f4xx_hal.h"

#include <stdbool.h>
#include <stdio.h>
#include <string.h>

enum { CE = GPIO_PIN_4, SCL = GPIO_PIN_5, MISO = GPIO_PIN_6, DATA = GPIO_PIN_7 };

static uint8_t picture[] = {0x02, 0x01, 0x00, 0x81}; /* On, with SEG0 and SEG7 of COM0. */
static I2C_HandleTypeDef i2c = {.Instance = I2C1, .Init.ClockSpeed = 400000};
static SPI_HandleTypeDef spi = {.Instance = SPI1,
                                .Init.BaudRatePrescaler = SPI_BAUDRATEPRESCALER_16};
static volatile bool counts_ticks, waits_in_callback;
static volatile unsigned ticks;

void SysTick_Handler(void)
{
    HAL_IncTick();
    ticks += counts_ticks;
}

void HAL_I2C_MasterTxCpltCallback(I2C_HandleTypeDef *hi2c)
{
    (void)hi2c;
    while (waits_in_callback) {
    }
}

static void set(uint16_t pins, bool high)
{
    HAL_GPIO_WritePin(GPIOA, pins, high ? GPIO_PIN_SET : GPIO_PIN_RESET);
}

static void configure(uint16_t pins, uint32_t mode)
{
    HAL_GPIO_Init(GPIOA, &(GPIO_InitTypeDef){.Pin = pins, .Mode = mode});
}

static void show(void)
{
#ifdef HAL_I2C_MODULE_ENABLED /* As in a driver that serves either bus. */
    HAL_I2C_Init(&i2c);
    HAL_I2C_Master_Transmit(&i2c, 0x70, picture, sizeof picture, HAL_MAX_DELAY);
#endif
}

/* ---- Main loops ----------------------------------------------------------------------------- */

static void count_seconds(void)
{
    show();
    while (1) {
        printf("tick %u\n", (unsigned)HAL_GetTick());
        HAL_Delay(999);
    }
}

static void poll_for_ever(void)
{
    show();
    while (1) {
        HAL_GetTick();
    }
}

static void sleep_for_ever(void)
{
    show();
    while (1) {
        __WFI();
    }
}

static void idle(void)
{
    show();
    while (1) {
    }
}

static void error_handler(void)
{
    show();
    __disable_irq();
    while (1) {
    }
}

static void blinking_error_handler(void)
{
    show();
    __disable_irq();
    while (1) {
        HAL_GPIO_TogglePin(GPIOB, GPIO_PIN_0);
        HAL_Delay(100);
    }
}

static void delay_without_tick(void)
{
    HAL_SuspendTick();
    HAL_Delay(1);
}

static void wait_in_callback(void)
{
    waits_in_callback = true;
    HAL_I2C_Init(&i2c);
    HAL_I2C_Master_Transmit_IT(&i2c, 0x70, picture, sizeof picture);
    while (1) {
    }
}

static void sleep_long(void)
{
    HAL_Delay(3600 * 1000);
    show();
}

/* Waits and calculations by turns: only the first may move simulated time. */
static void wait_and_calculate(void)
{
    HAL_I2C_Init(&i2c);
    counts_ticks = true;
    for (unsigned round = 1; round <= 10; round++) {
        HAL_I2C_Master_Transmit_IT(&i2c, 0x70, picture, sizeof picture);
        while (i2c.State != HAL_I2C_STATE_READY) {
        }
        for (volatile int i = 0; i < 3000000; i++) {
        }
        while (ticks < 5 * round) {
        }
    }
    printf("tick %u\n", (unsigned)HAL_GetTick());
}

/* ---- Mistakes ------------------------------------------------------------------------------- */

static void spi_frame(void)
{
    HAL_SPI_Init(&spi);
    set(CE, false);
    HAL_SPI_Transmit(&spi, picture, sizeof picture, HAL_MAX_DELAY);
    set(CE, true);
}

static void early_ce(void)
{
    HAL_SPI_Init(&spi);
    set(CE, false);
    HAL_SPI_Transmit_DMA(&spi, picture, sizeof picture);
    set(CE, true);
    HAL_Delay(1);
}

static void early_return(void)
{
    HAL_I2C_Init(&i2c);
    HAL_I2C_Master_Transmit_IT(&i2c, 0x70, picture, sizeof picture);
}

static void fast_spi(void)
{
    spi.Init.BaudRatePrescaler = SPI_BAUDRATEPRESCALER_2;
    spi_frame();
}

static void wrong_phase(void)
{
    spi.Init.CLKPhase = SPI_PHASE_2EDGE;
    spi_frame();
}

/* ---- Bit-banged buses ----------------------------------------------------------------------- */

static unsigned clock_bits(unsigned bits, int count, uint16_t input)
{
    unsigned read = 0;
    while (count-- > 0) {
        set(DATA, bits >> count & 1);
        set(SCL, true);
        read = read << 1 | HAL_GPIO_ReadPin(GPIOA, input);
        set(SCL, false);
    }
    return read;
}

static void bang_i2c(void)
{
    set(SCL | DATA, true);
    configure(SCL | DATA, GPIO_MODE_OUTPUT_OD);
    set(DATA, false);
    set(SCL, false);
    for (int i = -1; i < (int)sizeof picture; i++) {
        unsigned byte = i < 0 ? 0x70 : picture[i];
        putchar(clock_bits(byte << 1 | 1, 9, DATA) & 1 ? 'N' : 'A');
    }
    set(DATA, false);
    set(SCL, true);
    set(DATA, true);
    putchar('\n');
}

static void bang_spi(uint16_t input)
{
    set(CE, true);
    configure(CE | SCL | DATA, GPIO_MODE_OUTPUT_PP);
    set(CE, false);
    for (size_t i = 0; i < sizeof picture; i++) {
        clock_bits(picture[i], 8, input);
    }
    set(CE, true);

    /* The chip takes SDIO at the eighth falling edge. */
    set(CE, false);
    clock_bits(0x84 >> 1, 7, input);
    set(DATA, false);
    set(SCL, true);
    if (input == DATA) {
        configure(DATA, GPIO_MODE_INPUT);
    }
    set(SCL, false);
    printf("read %02X\n", clock_bits(0, 8, input));
    set(CE, true);
}

static void bang_3_wire(void)
{
    bang_spi(DATA);
}

static void bang_4_wire(void)
{
    bang_spi(MISO);
}

/* clang-format off */
#define SCENE(name) {#name, name}
static const struct {
    const char *name;
    void (*play)(void);
} scenes[] = {
    SCENE(show), SCENE(count_seconds), SCENE(poll_for_ever), SCENE(sleep_for_ever), SCENE(idle),
    SCENE(error_handler), SCENE(sleep_long), SCENE(wait_and_calculate), SCENE(spi_frame),
    SCENE(early_ce), SCENE(early_return), SCENE(fast_spi), SCENE(wrong_phase), SCENE(bang_i2c),
    SCENE(bang_3_wire), SCENE(bang_4_wire), SCENE(wait_in_callback), SCENE(delay_without_tick),
    SCENE(blinking_error_handler)};
/* clang-format on */

int main(int argc, char **argv)
{
    HAL_Init();
    for (size_t i = 0; argc == 2 && i < sizeof scenes / sizeof scenes[0]; i++) {
        if (strcmp(argv[1], scenes[i].name) == 0) {
            scenes[i].play();
            return 0;
        }
    }
    return 3;
}

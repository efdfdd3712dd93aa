/* A flow meter on an STM32L4, laid out as a CubeMX project is. It counts up to 12.34 litres. */
#include "lcd.h"

enum { UPDATE_MS = 250, FILL_MS = 2000, FILL_HUNDREDTHS = 1234 };

static SPI_HandleTypeDef hspi1;
static DMA_HandleTypeDef hdma_spi1_tx;

static void Error_Handler(void)
{
    __disable_irq();
    while (1) {
    }
}

static void check(HAL_StatusTypeDef status)
{
    if (status != HAL_OK) {
        Error_Handler();
    }
}

/* 16 MHz x 10 / 2 = 80 MHz. */
static void SystemClock_Config(void)
{
    RCC_OscInitTypeDef oscillators = {
        .OscillatorType = RCC_OSCILLATORTYPE_HSI,
        .HSIState = RCC_HSI_ON,
        .HSICalibrationValue = RCC_HSICALIBRATION_DEFAULT,
        .PLL = {.PLLState = RCC_PLL_ON,
                .PLLSource = RCC_PLLSOURCE_HSI,
                .PLLM = 1,
                .PLLN = 10,
                .PLLP = RCC_PLLP_DIV7,
                .PLLQ = RCC_PLLQ_DIV2,
                .PLLR = RCC_PLLR_DIV2},
    };
    RCC_ClkInitTypeDef clocks = {
        .ClockType =
            RCC_CLOCKTYPE_HCLK | RCC_CLOCKTYPE_SYSCLK | RCC_CLOCKTYPE_PCLK1 | RCC_CLOCKTYPE_PCLK2,
        .SYSCLKSource = RCC_SYSCLKSOURCE_PLLCLK,
        .AHBCLKDivider = RCC_SYSCLK_DIV1,
        .APB1CLKDivider = RCC_HCLK_DIV1,
        .APB2CLKDivider = RCC_HCLK_DIV1,
    };

    check(HAL_PWREx_ControlVoltageScaling(PWR_REGULATOR_VOLTAGE_SCALE1));
    check(HAL_RCC_OscConfig(&oscillators));
    check(HAL_RCC_ClockConfig(&clocks, FLASH_LATENCY_4));
}

static void MX_GPIO_Init(void)
{
    GPIO_InitTypeDef pins = {.Pin = LCD_CE_PIN | LCD_RST_PIN, .Mode = GPIO_MODE_OUTPUT_PP};

    __HAL_RCC_GPIOA_CLK_ENABLE();
    HAL_GPIO_WritePin(LCD_PORT, LCD_CE_PIN | LCD_RST_PIN, GPIO_PIN_SET);
    HAL_GPIO_Init(LCD_PORT, &pins);
}

/* PA5 goes to SCL, and PA7 to SDIO. */
void HAL_SPI_MspInit(SPI_HandleTypeDef *hspi)
{
    GPIO_InitTypeDef pins = {.Pin = GPIO_PIN_5 | GPIO_PIN_7,
                             .Mode = GPIO_MODE_AF_PP,
                             .Speed = GPIO_SPEED_FREQ_HIGH,
                             .Alternate = GPIO_AF5_SPI1};

    __HAL_RCC_SPI1_CLK_ENABLE();
    __HAL_RCC_DMA1_CLK_ENABLE();
    HAL_GPIO_Init(GPIOA, &pins);

    hdma_spi1_tx.Instance = DMA1_Channel3;
    hdma_spi1_tx.Init = (DMA_InitTypeDef){.Request = DMA_REQUEST_1,
                                          .Direction = DMA_MEMORY_TO_PERIPH,
                                          .MemInc = DMA_MINC_ENABLE,
                                          .Mode = DMA_NORMAL};
    check(HAL_DMA_Init(&hdma_spi1_tx));
    __HAL_LINKDMA(hspi, hdmatx, hdma_spi1_tx);
    HAL_NVIC_EnableIRQ(DMA1_Channel3_IRQn);
}

/* 80 MHz / 32 = 2.5 MHz. Try a prescaler of 8, and see what lcdsim says. */
static void MX_SPI1_Init(void)
{
    hspi1.Instance = SPI1;
    hspi1.Init.Mode = SPI_MODE_MASTER;
    hspi1.Init.Direction = SPI_DIRECTION_1LINE;
    hspi1.Init.DataSize = SPI_DATASIZE_8BIT;
    hspi1.Init.CLKPolarity = SPI_POLARITY_LOW;
    hspi1.Init.CLKPhase = SPI_PHASE_1EDGE;
    hspi1.Init.NSS = SPI_NSS_SOFT;
    hspi1.Init.BaudRatePrescaler = SPI_BAUDRATEPRESCALER_32;
    hspi1.Init.FirstBit = SPI_FIRSTBIT_MSB;
    check(HAL_SPI_Init(&hspi1));
}

int main(void)
{
    HAL_Init();
    SystemClock_Config();
    MX_GPIO_Init();
    MX_SPI1_Init();
    check(lcd_init(&hspi1));

    while (1) {
        uint32_t now_ms = HAL_GetTick();
        if (now_ms < FILL_MS) {
            check(lcd_show(FILL_HUNDREDTHS * now_ms / FILL_MS, LCD_LITRES | LCD_FLOW));
        } else {
            check(lcd_show(FILL_HUNDREDTHS, LCD_LITRES));
        }
        HAL_Delay(UPDATE_MS);
    }
}

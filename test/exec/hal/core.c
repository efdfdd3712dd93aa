/* Time, the clock tree and unwired pins: any board will do. */
#include "test/exec/hal/support.h"

static volatile uint32_t ticks;
static uint16_t pressed;

void HAL_SYSTICK_Callback(void)
{
    ticks++;
}

void HAL_GPIO_EXTI_Callback(uint16_t GPIO_Pin)
{
    pressed = GPIO_Pin;
}

TEST(a_delay_adds_a_tick)
{
    HAL_Delay(0);
    ck_assert_int_eq(HAL_GetTick(), 1);
    HAL_Delay(1000);
    ck_assert_int_eq(HAL_GetTick(), 1002);
    ck_assert_int_eq(ticks, 1002);
}

TEST(polling_sees_every_tick)
{
    for (uint32_t tick = 0; tick < 100; tick++) {
        uint32_t next;
        while ((next = HAL_GetTick()) == tick) {
        }
        ck_assert_int_eq(next, tick + 1);
    }
}

TEST(a_loop_on_a_variable_sees_every_tick)
{
    while (ticks != 50) {
    }
    ck_assert_int_eq(HAL_GetTick(), 50);
}

TEST(a_calculation_takes_no_time)
{
    HAL_Init();
    for (volatile int i = 0; i < 30000000; i++) {
    }
    ck_assert_int_eq(now_us(), 0);
}

TEST(sleep_ends_at_the_next_tick)
{
    __WFI();
    HAL_PWR_EnterSLEEPMode(PWR_MAINREGULATOR_ON, PWR_SLEEPENTRY_WFI);
    ck_assert(ticks == 2 && now_us() == 2000);
}

TEST(a_suspended_tick_calls_no_handler)
{
    HAL_SuspendTick();
    wait_us(6000);
    HAL_ResumeTick();
    HAL_Delay(1);
    ck_assert_int_eq(ticks, 2);
}

TEST(the_cycle_counters_agree)
{
    CoreDebug->DEMCR |= CoreDebug_DEMCR_TRCENA_Msk;
    DWT->CYCCNT = 0;
    for (int i = 0; i < 1000; i++) {
        __NOP();
    }
    ck_assert_int_eq(now_us(), 250);
    ck_assert_int_eq(SysTick->LOAD, 15999);
    ck_assert_int_eq(SysTick->VAL / 100, 119);
}

TEST(a_clock_that_is_not_running_cannot_be_chosen)
{
    RCC_ClkInitTypeDef clk = {RCC_CLOCKTYPE_SYSCLK, .SYSCLKSource = RCC_SYSCLKSOURCE_PLLCLK};
    RCC_OscInitTypeDef osc = {
        .PLL = {RCC_PLL_ON, RCC_PLLSOURCE_HSE, .PLLM = 8, .PLLN = 100, .PLLP = RCC_PLLP_DIV2}};

    ck_assert_int_eq(HAL_RCC_ClockConfig(&clk, FLASH_LATENCY_3), HAL_ERROR);
    ck_assert_int_eq(HAL_RCC_OscConfig(&osc), HAL_ERROR);
    osc.PLL.PLLSource = RCC_PLLSOURCE_HSI;
    ASSERT_OK(HAL_RCC_OscConfig(&osc));
    ASSERT_OK(HAL_RCC_ClockConfig(&clk, FLASH_LATENCY_3));
    ck_assert_int_eq(SystemCoreClock, 100000000);
    osc.PLL.PLLN = 50;
    ck_assert_int_eq(HAL_RCC_OscConfig(&osc), HAL_ERROR);
}

TEST(an_unwired_pin_reads_its_output_or_its_pull)
{
    HAL_GPIO_Init(GPIOC, &(GPIO_InitTypeDef){GPIO_PIN_13, GPIO_MODE_INPUT, .Pull = GPIO_PULLUP});
    ck_assert_int_eq(HAL_GPIO_ReadPin(GPIOC, GPIO_PIN_13), GPIO_PIN_SET);
    ck_assert_int_eq(HAL_GPIO_ReadPin(GPIOC, GPIO_PIN_12), GPIO_PIN_RESET);
    HAL_GPIO_TogglePin(GPIOC, GPIO_PIN_12);
    ck_assert_int_eq(HAL_GPIO_ReadPin(GPIOC, GPIO_PIN_12), GPIO_PIN_SET);
    HAL_GPIO_DeInit(GPIOC, GPIO_PIN_All);
    ck_assert_int_eq(HAL_GPIO_ReadPin(GPIOC, GPIO_PIN_All), GPIO_PIN_RESET);
    HAL_GPIO_EXTI_IRQHandler(GPIO_PIN_13);
    ck_assert_int_eq(pressed, GPIO_PIN_13);
}

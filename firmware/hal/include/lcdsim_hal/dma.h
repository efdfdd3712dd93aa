/* What CubeMX needs to set a DMA channel up. The _DMA transfers work without it. */
#ifndef LCDSIM_HAL_DMA_H
#define LCDSIM_HAL_DMA_H

typedef struct {
    uint32_t Channel, Request, Direction, PeriphInc, MemInc, PeriphDataAlignment, MemDataAlignment;
    uint32_t Mode, Priority, FIFOMode, FIFOThreshold, MemBurst, PeriphBurst;
} DMA_InitTypeDef;

/* NOLINTBEGIN(bugprone-reserved-identifier, bugprone-macro-parentheses): the HAL's names. */
typedef struct __DMA_HandleTypeDef {
    uint32_t Instance;
    DMA_InitTypeDef Init;
    void *Parent;
} DMA_HandleTypeDef;

#define __HAL_LINKDMA(handle, field, dma)                                                          \
    ((handle)->field = &(dma), (void)((dma).Parent = (handle)))
/* NOLINTEND(bugprone-reserved-identifier, bugprone-macro-parentheses) */

/* None of these changes anything. Circular mode is not simulated, so its name is left out. */
/* clang-format off */
enum {
    DMA1_Channel1, DMA1_Channel2, DMA1_Channel3, DMA1_Channel4, DMA1_Channel5, DMA1_Channel6,
    DMA1_Channel7, DMA1_Channel8, DMA2_Channel1, DMA2_Channel2, DMA2_Channel3, DMA2_Channel4,
    DMA2_Channel5, DMA2_Channel6, DMA2_Channel7, DMA2_Channel8,
    DMA1_Stream0, DMA1_Stream1, DMA1_Stream2, DMA1_Stream3, DMA1_Stream4, DMA1_Stream5,
    DMA1_Stream6, DMA1_Stream7, DMA2_Stream0, DMA2_Stream1, DMA2_Stream2, DMA2_Stream3,
    DMA2_Stream4, DMA2_Stream5, DMA2_Stream6, DMA2_Stream7,
    DMA_CHANNEL_0, DMA_CHANNEL_1, DMA_CHANNEL_2, DMA_CHANNEL_3, DMA_CHANNEL_4, DMA_CHANNEL_5,
    DMA_CHANNEL_6, DMA_CHANNEL_7,
    DMA_REQUEST_0, DMA_REQUEST_1, DMA_REQUEST_2, DMA_REQUEST_3, DMA_REQUEST_4, DMA_REQUEST_5,
    DMA_REQUEST_6, DMA_REQUEST_7, DMA_REQUEST_8, DMA_REQUEST_9, DMA_REQUEST_10, DMA_REQUEST_11,
    DMA_REQUEST_12, DMA_REQUEST_13, DMA_REQUEST_14, DMA_REQUEST_15,
    DMA_REQUEST_I2C1_RX, DMA_REQUEST_I2C1_TX, DMA_REQUEST_I2C2_RX, DMA_REQUEST_I2C2_TX,
    DMA_REQUEST_I2C3_RX, DMA_REQUEST_I2C3_TX, DMA_REQUEST_SPI1_RX, DMA_REQUEST_SPI1_TX,
    DMA_REQUEST_SPI2_RX, DMA_REQUEST_SPI2_TX, DMA_REQUEST_SPI3_RX, DMA_REQUEST_SPI3_TX,
    DMA_PERIPH_TO_MEMORY, DMA_MEMORY_TO_PERIPH, DMA_PINC_DISABLE, DMA_MINC_ENABLE,
    DMA_PDATAALIGN_BYTE, DMA_PDATAALIGN_HALFWORD, DMA_MDATAALIGN_BYTE, DMA_MDATAALIGN_HALFWORD,
    DMA_NORMAL, DMA_PRIORITY_LOW, DMA_PRIORITY_MEDIUM, DMA_PRIORITY_HIGH, DMA_PRIORITY_VERY_HIGH,
    DMA_FIFOMODE_DISABLE, DMA_FIFOMODE_ENABLE, DMA_FIFO_THRESHOLD_1QUARTERFULL,
    DMA_FIFO_THRESHOLD_HALFFULL, DMA_FIFO_THRESHOLD_3QUARTERSFULL, DMA_FIFO_THRESHOLD_FULL,
    DMA_MBURST_SINGLE, DMA_PBURST_SINGLE
};
/* clang-format on */

HAL_StatusTypeDef HAL_DMA_Init(DMA_HandleTypeDef *hdma);
HAL_StatusTypeDef HAL_DMA_DeInit(DMA_HandleTypeDef *hdma);
#define HAL_DMA_IRQHandler(hdma) ((void)(hdma))

#endif

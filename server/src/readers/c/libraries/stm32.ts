// Pins, SPI and waits on an STM32: the HAL, its LL layer, and the older Standard Peripheral
// Library, whose calls GD32, CH32 and others have copied.
import { bytesOf } from '../../bus/events';
import {
  byteDatum,
  datumOf,
  elementsOf,
  emitWait,
  member,
  namesOf,
  numberIn,
  outcomeOf,
  unknown,
} from '../inspect';
import type { Handler, Invocation, Library } from '../machine/machine';
import type { Value } from '../machine/values';
import { bufferAt, driveMask, harmless, idOf, reads, transfer, watches } from './wires';

const header = `
#define __IO volatile
#define __weak
#define __STATIC_INLINE static inline
#define SET_BIT(word, bits) ((word) |= (bits))
#define CLEAR_BIT(word, bits) ((word) &= ~(bits))
#define READ_BIT(word, bits) ((word) & (bits))
#define WRITE_REG(word, value) ((word) = (value))
#define READ_REG(word) (word)
#define MODIFY_REG(word, cleared, set) ((word) = ((word) & ~(cleared)) | (set))
`;

const CONSTANTS = new Map([
  ['HAL_OK', 0],
  ['HAL_ERROR', 1],
  ['GPIO_PIN_RESET', 0],
  ['GPIO_PIN_SET', 1],
  ['Bit_RESET', 0],
  ['Bit_SET', 1],
  ['RESET', 0],
  ['SET', 1],
  ['DISABLE', 0],
  ['ENABLE', 1],
  ['HAL_MAX_DELAY', 0xffffffff],
]);

function constant(name: string): number | undefined {
  const pin = /^(?:LL_)?GPIO_P(?:IN|in)_(\d+)$/.exec(name);
  if (pin) return 2 ** Number(pin[1]);
  const [, half, bit] = /^GPIO_(?:BSRR_B([SR])|BRR_BR|ODR_ODR?)_?(\d+)$/.exec(name) ?? [];
  return bit ? 2 ** (Number(bit) + (half === 'R' ? 16 : 0)) : CONSTANTS.get(name);
}

const driveTo =
  (level: number): Handler =>
  (call) =>
    driveMask(call, idOf(call.args[0]), call.args[1], level);

const writePin: Handler = (call) => driveMask(call, idOf(call.args[0]), call.args[1], call.args[2]);

const writePort: Handler = (call) =>
  call.machine.emit({ kind: 'port', byte: byteDatum(call, call.args[1]), call });

/** With frames of 9 or 16 bits, the count is of half-words. */
function transmit(call: Invocation, count: Value | undefined): void {
  const [handle, buffer] = call.args;
  const bus = idOf(handle);
  const size = namesOf(member(handle, 'Init.DataSize')).join();
  if (!/_(?:9|16)BIT/.test(size)) return transfer(call, bus, bufferAt(call, buffer, count));
  const length = numberIn(count);
  const isWide =
    buffer?.kind === 'pointer' &&
    buffer.cell.type.kind === 'integer' &&
    buffer.cell.type.bits === 16;
  const elements =
    isWide && length !== undefined && length < 150 ? elementsOf(buffer, length) : undefined;
  const words = elements?.map((element) => datumOf(element, call.at)) ?? [{ at: call.at }];
  if (size.includes('_9BIT'))
    return call.machine.emit({ kind: 'bytes', bytes: words, hasNineBits: true, bus, call });
  return transfer(
    call,
    bus,
    words.flatMap((word) => bytesOf(word, 2)),
  );
}

const sendByte: Handler = (call) =>
  transfer(call, idOf(call.args[0]), [byteDatum(call, call.args[1])]);

export const stm32: Library = {
  name: 'the STM32 libraries',
  includes: /^(?:stm32|gd32|ch32|py32)\w+\.h$/i,
  mentions:
    /\b(?:HAL_(?:GPIO|SPI|Delay|LTDC|DSI|Init)\w*|LL_(?:GPIO|SPI)_\w+|GPIO_(?:(?:Set|Reset)Bits|WriteBit|BS?RR_B\w+|P(?:IN|in)_\d+)|gpio_bit_(?:re)?set)\b/,
  systemHeaders:
    /^(?:(?:stm32|gd32|ch32)[a-z]{1,3}\d[\da-z]*(?:_(?:hal|ll)(?!_conf)\w*|_(?:gpio|spi|rcc|dma))?|core_cm\w+|cmsis_gcc)\.h$/,
  header,
  constant,
  calls: {
    HAL_GPIO_WritePin: writePin,
    GPIO_WriteBit: writePin,
    gpio_bit_write: writePin,
    GPIO_SetBits: driveTo(1),
    GPIO_ResetBits: driveTo(0),
    LL_GPIO_SetOutputPin: driveTo(1),
    LL_GPIO_ResetOutputPin: driveTo(0),
    gpio_bit_set: driveTo(1),
    gpio_bit_reset: driveTo(0),
    HAL_GPIO_TogglePin: (call) =>
      driveMask(call, idOf(call.args[0]), call.args[1], unknown('it is toggled')),
    GPIO_Write: writePort,
    LL_GPIO_WriteOutputPort: writePort,
    SPI_I2S_SendData: sendByte,
    SPI_SendData8: sendByte,
    LL_SPI_TransmitData8: sendByte,
    spi_i2s_data_transmit: sendByte,
    HAL_Delay: (call) => emitWait(call, call.args[0], 1000),
    LL_mDelay: (call) => emitWait(call, call.args[0], 1000),
  },
  patterns: [
    [/^(?:HAL_GetTick|HAL_GPIO_ReadPin|GPIO_Read\w+)$/, watches],
    [/^HAL_SPI_Transmit(?:_DMA|_IT)?$/, (call) => transmit(call, call.args[2])],
    [
      /^HAL_SPI_TransmitReceive(?:_DMA|_IT)?$/,
      (call) => {
        transmit(call, call.args[3]);
        outcomeOf({ ...call, args: call.args.slice(2, 3) });
      },
    ],
    [/^HAL_SPI_Receive\w*$/, (call) => void outcomeOf({ ...call, args: call.args.slice(1, 2) })],
    [
      /^(?:HAL_\w+_GetState|__HAL_\w+_GET_FLAG|\w+_GetFlagStatus|SPI_\w*ReceiveData\w*|LL_\w+_(?:Is|Receive)\w+|spi_i2s_(?:flag_get|data_receive))$/,
      reads,
    ],
    [
      /^(?:HAL_Init|(?:__)?HAL_(?:GPIO|SPI|RCC|NVIC|DMA|TIM|PWR|UART|SRAM|SYSTICK)(?:Ex)?_(?!PeriphCLKConfig|OscConfig)\w+|__\w+_CLK_ENABLE|LL_(?:GPIO|SPI|A[HP]B\d|DMA)_\w+)$/,
      harmless,
    ],
    [
      /^(?:MX_(?:GPIO|SPI\d|DMA|TIM\d+|USART\d_UART)_Init|SystemClock_Config|RCC_\w+Cmd|(?:GPIO|SPI|DMA|FSMC|NVIC)_\w*(?:Init|Cmd|Config)|rcu_periph_clock_enable|gpio_(?:mode|output_options|af)_set)$/,
      harmless,
    ],
  ],
};

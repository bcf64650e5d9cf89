// Programs that a plain run does not follow down to a start-up.
import { describe, expect, test } from 'vitest';
import { textAt } from '../../../server/src/model/source';
import { checkFile } from '../harness';
import { displayIn, displaysIn } from '../sdks/harness';
import { startUp } from './harness';

const INIT =
  'void lcd_init(void) { write_cmd(0x11); delay_ms(120); write_cmd(0x3A); write_data(0x55); write_cmd(0x29); }';
const STEPS = '11; wait 120; 3a 55; 29';

describe('a sender whose body leads to no bytes', () => {
  const SENDERS = `
    static void write_cmd(uint8_t c) { gpio_put(LCD_DC, 0); LINK->FIFO = c; }
    static void write_data(uint8_t d) { gpio_put(LCD_DC, 1); LINK->FIFO = d; }`;

  test('is taken by its name', async () => {
    expect((await startUp(SENDERS + INIT)).on).toBe(STEPS);
  });

  test('takes its bytes by the names of its parameters', async () => {
    const { on } = await startUp(`
      void send_cmd(int bus, size_t length, uint8_t cmd, const uint8_t *data) { gpio_put(LCD_CS, 0); }
      void lcd_init(void) { uint8_t mode = 0x55; send_cmd(2, 0, 0x11, 0); delay_ms(120); send_cmd(2, 1, 0x3A, &mode); send_cmd(2, 0, 0x29, 0); }`);
    expect(on).toBe(STEPS);
  });

  test('is taken for a command although that goes out through a sender of data', async () => {
    const { on } = await startUp(`
      static void spi_send_data(uint8_t byte) { acme_queue(&byte); }
      static void write_cmd(uint8_t c) { LINK->NINTH = 0; spi_send_data(c); }
      static void write_data(uint8_t d) { LINK->NINTH = 1; spi_send_data(d); }
      ${INIT}`);
    expect(on).toBe(STEPS);
  });

  test('leaves an unknown step where it may wait', async () => {
    const { on } = await startUp(SENDERS.replace('= c;', '= c; delay_ms(c);') + INIT);
    expect(on).toBe('11; ?; wait 120; 3a 55; ?; 29');
  });
});

describe('a function that puts a byte on scattered data pins', () => {
  const program = (put: string) => `${put}
    static const uint8_t steps[] = { 0x11, 0, 0x3A, 1, 0x55, 0x29, 0 };
    void lcd_init(void) {
      for (int i = 0; i < sizeof steps; ) {
        LCD_RS = 0; lcd_write8(steps[i++]);
        LCD_RS = 1; for (int left = steps[i++]; left > 0; left--) lcd_write8(steps[i++]);
      }
    }`;

  test('is taken by its name, and D/C tells commands from data', async () => {
    const put = `static void lcd_write8(uint8_t byte) {
      GPIOA->ODR = (GPIOA->ODR & 0xF0) | (byte >> 4); GPIOB->ODR |= byte << 8; LCD_WR = 0; LCD_WR = 1; }`;
    expect((await startUp(program(put))).on).toBe('11; 3a 55; 29');
  });

  test('is not guessed where a parameter may choose what is sent', async () => {
    const put =
      'static void lcd_write8(uint8_t mode) { LINK->FIFO = mode; LCD_WR = 0; LCD_WR = 1; }';
    expect(await startUp(program(put))).toBeUndefined();
  });
});

describe('buses', () => {
  test.each([
    'nrf_drv_spi_transfer(&spi, &b, 1, NULL, 0)',
    'rt_spi_transfer(device, &b, RT_NULL, 1)',
    'uint8_t answer; XSpi_Transfer(&spi, &b, &answer, 1)',
    'UCB0TXBUF = b',
    'SPI1BUF = b',
    'SPI0.DATA = b',
  ])('%s sends a byte', async (send) => {
    const { on } = await startUp(`
      static void put(int level, uint8_t b) { gpio_write(LCD_DC, level); ${send}; }
      void lcd_init(void) { put(0, 0x11); delay_ms(120); put(0, 0x3A); put(1, 0x55); put(0, 0x29); }`);
    expect(on).toBe(STEPS);
  });

  test.each([
    [
      'PIO',
      `#include "hardware/pio.h"
      static void put(int level, uint8_t byte) { gpio_put(LCD_DC, level); pio_sm_put_blocking(pio0, 0, byte << 24); while (!pio_sm_is_tx_fifo_empty(pio0, 0)); }`,
    ],
    [
      'nine bits on a line called SPI_DI',
      `static void bit(int level) { SPI_CLK = 0; SPI_DI = level; SPI_CLK = 1; }
      static void put(int level, uint8_t byte) { SPI_CS = 0; bit(level); for (int i = 0; i < 8; i++) bit((byte << i) & 0x80); SPI_CS = 1; }`,
    ],
    [
      'a D/C pin that has no name',
      `static void put(int level, uint8_t byte) { if (level) PORTB |= 1 << 2; else PORTB &= ~(1 << 2); SPDR = byte; }`,
    ],
    [
      'a whole port',
      `#define LCD_DATA PORTD
      static void put(int level, uint8_t byte) { LCD_RS = level; LCD_WR = 0; LCD_DATA = byte; LCD_WR = 1; }`,
    ],
    [
      "an STM32's BSRR",
      `#include "stm32f4xx.h"
      #define LCD_DC_PIN 4
      static void put(int level, uint8_t byte) {
        if (level) SET_BIT(GPIOA->BSRR, LCD_DC_PIN); else SET_BIT(GPIOA->BSRR, LCD_DC_PIN << 16);
        HAL_SPI_Transmit(&hspi1, &byte, 1, 10);
      }`,
    ],
  ])('%s', async (_, put) => {
    const init = INIT.replaceAll('write_cmd(', 'put(0, ').replaceAll('write_data(', 'put(1, ');
    expect((await startUp(`${put}\n${init}`)).on).toBe(STEPS);
  });

  test("QSPI by ESP-IDF's spi_master", async () => {
    const { on, link } = await displayIn(`#include "driver/spi_master.h"
      static spi_device_handle_t device;
      static void put(uint32_t c, uint8_t *bytes, uint32_t count) {
        spi_transaction_t t = { .cmd = 0x02, .addr = c << 8, .tx_buffer = bytes, .length = 8 * count };
        spi_device_polling_transmit(device, &t);
      }
      void lcd_init(void) {
        spi_device_interface_config_t config = { .command_bits = 8, .address_bits = 24, .clock_speed_hz = 75000000 };
        spi_bus_add_device(SPI2_HOST, &config, &device);
        uint8_t mode = 0x55;
        put(0x11, NULL, 0); esp_rom_delay_us(120000); put(0x3A, &mode, 1); put(0x29, NULL, 0);
      }`);
    expect([on, link]).toEqual([STEPS, undefined]);
  });

  test('the pins in a structure that an absent caller fills keep their roles on an STM32', async () => {
    const { on } = await startUp(`#include "stm32f4xx_hal.h"
      typedef struct { uint16_t reset_pin, dc_pin; } lcd_t;
      static void put(lcd_t *lcd, uint8_t c) { HAL_GPIO_WritePin(GPIOA, lcd->dc_pin, 0); HAL_SPI_Transmit(&hspi1, &c, 1, 9); }
      void lcd_init(lcd_t *lcd) {
        HAL_GPIO_WritePin(GPIOA, lcd->reset_pin, 0); HAL_GPIO_WritePin(GPIOA, lcd->reset_pin, 1); put(lcd, 0x11); put(lcd, 0x29);
      }`);
    expect(on).toBe('reset assert; reset release; 11; 29');
  });
});

test('a driver that chooses by the ID of the chip gives a display for each branch', async () => {
  const branch = (wait: number) =>
    `{ write_cmd(0x13); write_cmd(0x11); delay_ms(${wait}); write_cmd(0x21); write_cmd(0x29); }`;
  const displays = await displaysIn({
    'lcd.c': `void lcd_init(void) {
      int id = read_id();
      if (id == 0x9341) ${branch(120)} else if (id == 0x7789) ${branch(1)}
    }`,
  });
  expect(displays.map(({ name, controller, on }) => [name, controller, on])).toEqual([
    ['lcd_init_ILI9341', 'ILI9341', '13; 11; wait 120; 21; 29'],
    ['lcd_init_ST7789', 'ST7789V', '13; 11; wait 1; 21; 29'],
  ]);
  expect(displays[0].gaps.map(({ what }) => what)).toEqual(['whether this branch runs']);
});

test('a delay that watches the tick counter is in milliseconds', async () => {
  const delay =
    'static void io_delay(uint32_t t) { uint32_t from = HAL_GetTick(); while (HAL_GetTick() - from < t); }';
  expect((await startUp(delay + INIT.replace('delay_ms', 'io_delay'))).on).toBe(STEPS);
});

test('a length of 0 beside an element of a table may mean one parameter', async () => {
  const { on } = await startUp(`static const uint8_t values[] = { 0x00, 0x7F };
    void lcd_init(void) { lcd_write_reg(0x11, &values[1], 0); lcd_write_reg(0x51, &values[1], 0); lcd_write_reg(0x29, NULL, 0); }`);
  expect(on).toBe('11; ?; 29');
});

test.each(['enum { SHOW = 0x29 };', 'static const uint8_t SHOW = 0x29;'])(
  'a finding on a command stands where it is sent, and not at %s',
  (definition) => {
    const code = `${definition}\nvoid st7789_init(void) { write_cmd(0x11); write_cmd(SHOW); }`;
    expect(checkFile(code, 'a.c').findings.map(({ at }) => textAt(at))).toEqual([
      'write_cmd(SHOW)',
    ]);
  },
);

describe('an SPI configuration that nothing uses', () => {
  const config = (name: string) =>
    `static const esp_lcd_panel_io_spi_config_t ${name} = { .pclk_hz = 400 * 1000 * 1000 };`;
  const TABLE = `static const ili9341_lcd_init_cmd_t rows[] = { { 0x3A, (uint8_t[]){ 0x55 }, 1, 0 }, { 0x29, NULL, 0, 0 } };`;

  test('gives the clock', async () => {
    const { link, findings } = await displayIn(TABLE + config('io_config'));
    expect([link.spiClock, findings]).toEqual([400e6, ['error out-of-range']]);
  });

  test("does not count if it is a touch controller's", async () => {
    expect((await displayIn(TABLE + config('touch_config'))).link).toBeUndefined();
  });
});

describe('pins', () => {
  const RESET = 'reset assert; wait 10; reset release; wait 120; ';
  const withReset = (low: string, high: string) =>
    INIT.replace('{', `{ ${low}; delay_ms(10); ${high}; delay_ms(120);`);

  test('that nothing has given a number are told apart by their names', async () => {
    const init = withReset('gpio_put(rst, 0)', 'gpio_put(rst, 1); gpio_put(cs, 0)');
    expect((await startUp(`int rst, cs; ${init}`)).on).toBe(RESET + STEPS);
  });

  test('are not driven by a register that sets their direction', async () => {
    const { on } = await startUp(`#define PORT_CRL (*(volatile int *)0x4000)
      #define PORT_ODR (*(volatile int *)0x400C)
      #define RST 6
      static void set_pin(int pin) { PORT_ODR |= 1 << pin; }
      static void clear_pin(int pin) { PORT_ODR &= ~(1 << pin); }
      ${withReset('PORT_CRL &= ~(3 << 4 * RST); PORT_CRL |= 1 << 4 * RST; clear_pin(RST)', 'set_pin(RST)')}`);
    expect(on).toBe(RESET + STEPS);
  });

  test('are named by the function that only drives them', async () => {
    const { on } = await startUp(`static void lcd_set_rst(void) { PORTD |= 1 << PD6; }
      static void lcd_unset_rst(void) { PORTD &= ~(1 << PD6); }
      ${withReset('lcd_unset_rst()', 'lcd_set_rst()')}`);
    expect(on).toBe(RESET + STEPS);
  });

  test('bytes at an unknown level of D/C may be parameters', async () => {
    const { on } = await startUp(`#include "pico/stdlib.h"
      static void put(int level, uint8_t byte) { gpio_put(LCD_DC, level); spi_write_blocking(spi0, &byte, 1); }
      void lcd_init(void) { put(0, 0x11); put(0, 0x3A); put(DATA_LEVEL, 0x55); put(0, 0x29); }`);
    expect(on).toBe('11; ?; ?; 29');
  });
});

test('an absent function may take a length and then a whole command', async () => {
  const { on } = await startUp(`void lcd_init(void) {
    uint8_t wake[] = { 0x11 }, format[] = { 0x3A, 0x55 }, show[] = { 0x29 };
    Pin_DC_Low(); SPI_Transmit(1, wake); delay_ms(120); SPI_Transmit(2, format); SPI_Transmit(1, show);
  }`);
  expect(on).toBe(STEPS);
});

test('parameters at addresses of 16 bits are joined into writes', async () => {
  const { on } = await startUp(`void lcd_init(void) {
    LCD_WriteReg(0xF000, 0x55); LCD_WriteReg(0xF001, 0xAA); LCD_WriteReg(0xB102, 0x01);
    LCD_WR_REG(0x3A00); LCD_WR_DATA(0x55); LCD_WR_REG(0x1100); delay_ms(120); LCD_WR_REG(0x2900);
  }`);
  expect(on).toBe('f0 55 aa; ?; 3a 55; 11; wait 120; 29');
});

test('the reset that a shut-down leaves is no pulse that is too short', () => {
  const code = `void st7789_init(void) {
    LCD_RST = 1; delay_ms(10); LCD_RST = 0; delay_ms(10); LCD_RST = 1; delay_ms(120);
    write_cmd(0x11); delay_ms(120); write_cmd(0x29);
  }
  void st7789_deinit(void) { write_cmd(0x28); write_cmd(0x10); delay_ms(120); LCD_RST = 0; }`;
  expect(checkFile(code, 'a.c').findings).toEqual([]);
});

test('a command that an absent function takes as a word with a high byte of zero stays one', async () => {
  const { on } = await startUp(`
    static void put(uint8_t c) { uint8_t word[] = { 0, c }; Pin_DC_Low(); spi_send(word, 2); }
    void lcd_init(void) { put(0x11); put(0x13); put(0x21); put(0x29); }`);
  expect(on).toBe('11; 13; 21; 29');
});

test('the read strobe that a reset function parks is not the reset pin', async () => {
  const reset = 'static void lcd_reset(void) { gpio_put(LCD_RD, 1); }';
  expect((await startUp(reset + INIT.replace('{', '{ lcd_reset();'))).on).toBe(STEPS);
});

// Ways to drive a panel that only some programs have.
import { describe, expect, test } from 'vitest';
import { checkFile } from '../harness';
import { startUp } from './harness';

const INIT =
  'void lcd_init(void) { put(0, 0x11); delay_ms(120); put(0, 0x3A); put(1, 0x55); put(0, 0x29); }';
const STEPS = '11; wait 120; 3a 55; 29';
const lines = (write) => [0, 1, 2, 3, 4, 5, 6, 7].map(write).join(' ');

test.each([
  [
    'spidev, by ioctl',
    `#include <linux/spi/spidev.h>
    #include <linux/types.h>
    static void put(int level, uint8_t byte) {
      struct spi_ioc_transfer one = { .tx_buf = (unsigned long)&byte, .len = 1 };
      gpiod_line_set_value(lcd_dc, level);
      if (ioctl(fd, SPI_IOC_MESSAGE(1), &one) < 0) exit(1);
    }`,
  ],
  [
    'spidev, by write',
    `#include <gpiod.h>
    static void put(int level, uint8_t byte) {
      gpiod_line_request_set_value(request, LCD_DC, level ? GPIOD_LINE_VALUE_ACTIVE : GPIOD_LINE_VALUE_INACTIVE);
      write(fd, &byte, 1);
    }`,
  ],
  [
    'WiringPi',
    `#include <wiringPiSPI.h>
    static void put(int level, uint8_t byte) { digitalWrite(LCD_DC, level); wiringPiSPIDataRW(0, &byte, 1); }`,
  ],
  [
    'libopencm3',
    `#include <libopencm3/stm32/spi.h>
    static void set_dc(int high) { if (high) gpio_set(GPIOB, GPIO7); else gpio_clear(GPIOB, GPIO7); }
    static void put(int level, uint8_t byte) { set_dc(level); spi_xfer(SPI2, byte); while (SPI_SR(SPI2) & 0x80); }`,
  ],
  [
    'data lines that are stored to',
    `static void put(int level, uint8_t byte) {
      LCD_RS = level; LCD_WR = 0; ${lines((bit) => `LCD_D${bit} = byte & BIT${bit};`)} __NOP(); LCD_WR = 1;
    }`,
  ],
  [
    'a data pin that takes a masked byte',
    `static void put(int level, uint8_t byte) {
      LCD_DC = level;
      for (int bit = 0; bit < 8; bit++) { LCD_SCL = 0; LCD_SDA = (byte << bit) & 0x80; LCD_SCL = 1; }
    }`,
  ],
  [
    "a maker's SPI whose flags are polled",
    `static void put(int level, uint8_t byte) {
      LCD_DC = level; while (QSPI_IS_TX_FULL(PORT)); QSPI_WRITE_TX(PORT, byte); while (QSPI_IS_BUSY(PORT));
    }`,
  ],
  [
    'a whole port that is given the byte',
    `static void put(int level, uint8_t data) { LCD_RS = level; LCD_WR = 0; GPIOB->ODR = data; LCD_WR = 1; }`,
  ],
  [
    "the LL layer's port",
    `static void put(int level, uint8_t byte) { LCD_RS = level; LCD_WR = 0; LL_GPIO_WriteOutputPort(GPIOC, byte); LCD_WR = 1; }`,
  ],
  [
    'pins whose functions take a handle',
    `static struct bus { int id; } bus;
    static void put(int level, uint8_t byte) {
      bus_nss_low(&bus); rt_pin_write(LCD_DC, level ? PIN_HIGH : PIN_LOW); spi_trx_byte(&bus, byte); bus_nss_high(&bus);
    }`,
  ],
  [
    'the register of a port that only its function calls SPI',
    `static void spi_byte(struct bus *bus, uint8_t byte) { bus->port->DR = byte; }
    static void put(int level, uint8_t byte) { LCD_DC = level; spi_byte(first, byte); }`,
  ],
])('%s', async (_, sender) => {
  expect((await startUp(`${sender}\n${INIT}`)).on).toBe(STEPS);
});

test("spidev's clock is that of the transfer, or else of the device", async () => {
  const sender = (speed) => `#include <linux/spi/spidev.h>
    static void put(int level, uint8_t byte) {
      uint32_t most = 8000000;
      struct spi_ioc_transfer one = { .tx_buf = (unsigned long)&byte, .len = 1, .speed_hz = ${speed} };
      ioctl(fd, SPI_IOC_WR_MAX_SPEED_HZ, &most);
      gpiod_line_set_value(lcd_dc, level);
      ioctl(fd, SPI_IOC_MESSAGE(1), &one);
    }${INIT}`;
  expect((await startUp(sender(0))).rate).toBe(8e6);
  expect((await startUp(sender(2000000))).rate).toBe(2e6);
});

test('a kernel module that drives D/C itself', async () => {
  const { on } = await startUp(`#include <linux/spi/spi.h>
    static int put(int level, u8 byte) { gpiod_set_value(lcd->dc_gpio, level); return spi_write(lcd->spi, &byte, 1); }
    ${INIT.replace('delay_ms', 'msleep')}`);
  expect(on).toBe(STEPS);
});

test('a wait has the unit of its parameter', async () => {
  const { on } = await startUp(`
    static void put(int level, uint8_t byte) { LCD_DC = level; SPDR = byte; }
    static void core_delay(uint32_t time_ms) { uint32_t end = ticks + time_ms; while (ticks < end); }
    ${INIT.replace('delay_ms', 'core_delay')}`);
  expect(on).toBe(STEPS);
});

test('a parameter is sent, although its name could be that of a pin', async () => {
  const { on } = await startUp(`#define ILI9488_DATA_16 0x55
    void lcd_init(void) { LCD_IO_WriteCmd(0x11); delay_ms(120); LCD_IO_WriteCmd(0x3A); LCD_IO_WriteData(ILI9488_DATA_16); LCD_IO_WriteCmd(0x29); }`);
  expect(on).toBe(STEPS);
});

describe('a flag before the buffer is never sent', () => {
  const CALLS = `void lcd_init(void) {
    uint8_t mode[] = { 0x55 };
    write_command(0x11, 0, mode, 0); delay_ms(120); write_command(0x3A, 1, mode, 1); write_command(0x29, 0, mode, 0);
  }`;

  test('by a function that is not at hand', async () => {
    expect((await startUp(CALLS)).on).toBe(STEPS);
  });

  test('by one whose body is not followed', async () => {
    const sender = `void write_command(uint8_t cmd, bool has_data, uint8_t *data, int len) { LCD_CS = 0; LINK->FIFO = cmd; }`;
    expect((await startUp(sender + CALLS))?.on ?? '').not.toMatch(/3a 01/);
  });
});

test('a pin that is read is a wait only in a loop', async () => {
  const program = (
    look,
  ) => `static void put(int level, uint8_t byte) { digitalWrite(LCD_DC, level); SPI.transfer(byte); }
    ${INIT.replace('delay_ms(120);', `delay(120); ${look}`)}`;
  expect((await startUp(program('int key = digitalRead(KEY);'), 'lcd.ino')).on).toBe(STEPS);
  expect((await startUp(program('while (digitalRead(KEY));'), 'lcd.ino')).on).toContain('120; ?');
});

describe('a parameter that is not known is never a missing one', () => {
  const PROGRAM = `
    static void write_command(uint8_t c) { LCD_RS = 0; PORT->OUT = c; LCD_WR = 0; LCD_WR = 1; LCD_RS = 1; }
    static void clock_out(uint8_t d) { PORT->OUT = d; LCD_WR = 0; LCD_WR = 1; }
    void lcd_init(void) { write_command(0x11); delay_ms(120); write_command(0x3A); clock_out(0x55); write_command(0x29); }`;

  test('where a strobe takes it from a port that is not known', async () => {
    expect((await startUp(PROGRAM)).on).toMatch(/^11; wait 120; (\?; )+29$/);
  });

  test('where its count is the size of a pointer', async () => {
    const { on } = await startUp(`
      static void put(int level, uint8_t byte) { LCD_DC = level; SPDR = byte; }
      static void put_all(const uint8_t *bytes) { for (int i = 0; i < sizeof(bytes); i++) put(1, bytes[i]); }
      static const uint8_t gamma[15] = { 1, 2, 3 };
      ${INIT.replace('put(0, 0x29);', 'put(0, 0xE0); put_all(gamma); put(0, 0x29);')}`);
    expect(on).toMatch(/^11; wait 120; 3a 55; (\?; )+29$/);
  });
});

describe('a whole project', () => {
  const PUT = 'static void put(int level, uint8_t byte) { LCD_DC = level; SPDR = byte; }';
  const codesIn = (text) =>
    checkFile(text, 'st7789.c').findings.map(({ code, subject }) => `${code} ${subject}`);

  test('a short reset pulse is no fault if a good one follows before any command', () => {
    const pulse = 'LCD_RST = 0; delay_ms(1); LCD_RST = 1; delay_ms(120);';
    const program = (start) => PUT + INIT.replace('{', `{ LCD_RST = 0; LCD_RST = 1; ${start}`);
    expect(codesIn(program(`delay_ms(5); ${pulse}`))).toEqual([]);
    expect(codesIn(program('delay_ms(120);'))).toEqual(['delay-too-short tRW']);
    expect(codesIn(program(`delay_ms(120); put(0, 0x00); ${pulse}`))).toContain(
      'delay-too-short tRW',
    );
  });

  test("another chip's reset, which stays low, is not the panel's", () => {
    const program = (pin) => PUT + INIT.replace('{', `{ ${pin} = 0;`);
    expect(codesIn(program('ACP_RST'))).toEqual([]);
    expect(codesIn(program('LCD_RST')).join()).toContain('sequence-order');
  });

  test('every function is an entry, however much the declarations cost', () => {
    const names = Array.from({ length: 12_000 }, (_, index) => `NAME_${index} = 1 + ${index}`);
    const { findings, analyses } = checkFile(
      `enum { ${names.join()} };${PUT}${INIT.replace('lcd_init', 'go')}`,
      'lcd.c',
    );
    expect([findings, analyses.length]).toEqual([[], 1]);
  });

  test('an array that nothing fills is no table of commands', () => {
    const text =
      'struct sprite { int x; uint8_t kind; uint8_t bits[2]; }; static struct sprite sprites[4];';
    expect(checkFile(text, 'video.c').analyses).toEqual([]);
  });

  test('the start-up of something else does not use up the budget', () => {
    const other =
      'void net_start(void) { for (long i = 0; i < 1L << 40; i++) if (poll_socket(i)) put(1, 0); }';
    const { findings, analyses } = checkFile(PUT + other + INIT, 'main.c');
    expect(findings).toEqual([]);
    expect(analyses.map(({ board }) => board.name)).toEqual(['lcd_init']);
  });

  test('a picture costs nothing until it is drawn', async () => {
    const picture = `static const uint8_t picture[] = { ${'7,'.repeat(60_000)} };`;
    const start = `{ if (picture[59999] != 7 || sizeof picture != 60000) return;`;
    const { on, exceeded } = await startUp(picture + PUT + INIT.replace('{', start));
    expect([on, exceeded]).toEqual([STEPS, undefined]);
  });

  test('a header in angle brackets is found beside its library, and its #error is avoided', () => {
    const header = `#if defined(ARDUINO_TEENSY41)\n${PUT}\n#else\n#error no such board\n#endif`;
    const { analyses } = checkFile(`#include <bus.h>\n${INIT}`, 'lcd.c', {
      files: { 'bus.h': header },
    });
    expect(analyses[0].board.sequences.on.steps).toHaveLength(4);
  });
});

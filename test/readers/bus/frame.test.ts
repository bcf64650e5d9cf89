import { describe, expect, test } from 'vitest';
import { chipIn, roleOfPin } from '../../../server/src/readers/bus/pin-names';
import { guessFromName } from '../../../server/src/readers/bus/name-guesses';
import { textAt } from '../../../server/src/model/source';
import { python, WIRED } from '../python/harness';

const WAKE = 'send(0x11)\nsend(0x3A, 0x55)\nsend(0x29)\n';

describe('names', () => {
  test.each([
    ['LCD_DC_Pin', 'dc', 'panel'],
    ['TFT_RS', 'dc', 'panel'],
    ['LCD_RES_Clr', 'reset', 'panel'],
    ['LCD_CS_RESET', 'select', 'panel'],
    ['PIN_NUM_BK_LIGHT', 'backlight', 'plain'],
    ['_rst', 'reset', 'plain'],
    ['tftLed', 'backlight', 'panel'],
    ['LCD_TOUCH_RST', 'reset', 'other'],
    ['SD_CS', 'select', 'other'],
    ['SIM800_RST', 'reset', 'doubtful'],
  ])('%s is a %s pin, and its owner is "%s"', (name, role, owner) => {
    expect(roleOfPin([name])).toEqual({ role, owner });
  });

  test.each(['LED', 'A0', 'GPIO_Pin_12', 'result', 'cursor'])('%s has no role', (name) => {
    expect(roleOfPin([name])).toBeUndefined();
  });

  test.each([
    ['st7789_init', 'ST7789'],
    ['Adafruit_GC9A01A', 'GC9A01A'],
    ['ILI9341Display', 'ILI9341'],
    ['st7789py', 'ST7789'],
    ['lcd_init', undefined],
  ])('the chip in %s is %s', (name, chip) => {
    expect(chipIn(name)).toBe(chip);
  });

  test.each([
    ['delay_ms', { does: 'wait', perSecond: 1000, stated: 'unit' }],
    ['DEV_Delay_us', { does: 'wait', perSecond: 1e6, stated: 'unit' }],
    ['delay_ticks', undefined],
    ['enter_sleep', undefined],
    ['LCD_WR_REG', { does: 'command', width: 1 }],
    ['ILI9163_WriteData', { does: 'data', width: 1 }],
    ['lcd_write_data16', { does: 'data', width: 2 }],
    ['SPI1_SendByte', { does: 'transfer' }],
    ['i2c_write_cmd', undefined],
  ])('%s is guessed from its name', (name, guess) => {
    expect(guessFromName(name)).toEqual(guess);
  });
});

describe('framing', () => {
  test('D/C tells commands from parameters, and reset is active low', async () => {
    const { on, clock } = await python(`${WIRED}rst(0)\nsleep_ms(5)\nrst(1)\n${WAKE}`);
    expect(on).toBe('reset assert; wait 5; reset release; 11; 3a 55; 29');
    expect(clock?.rate.value).toBe(20e6);
  });

  test('a step stands on the line that states it, and not in the helper that sends it', async () => {
    const { steps } = await python(
      `${WIRED}WAKE = 0x11\ndef pause(ms): sleep_ms(ms)\nsend(WAKE)\npause(120)`,
    );
    expect(steps.map(({ at }) => textAt(at))).toEqual(['send(WAKE)', 'pause(120)']);
  });

  test("the touch controller's reset, bytes and clock are left out", async () => {
    const { on, clock } = await python(`${WIRED}${WAKE}
class Touch:
    def __init__(self, cs, rst):
        rst(0)
        spi.init(baudrate=40_000_000)
        cs(0)
        spi.write(b"\\x90")
        cs(1)
Touch(Pin(2), Pin(3))
sd_cs = Pin(4)
sd_cs(0)
spi.write(b"\\xff")
SPI(1).write(b"\\x01")`);
    expect(on).toBe('11; 3a 55; 29');
    expect(clock?.rate.value).toBe(20e6);
  });

  test("bytes are not the panel's while its chip select is high", async () => {
    const { on } = await python(`${WIRED}cs = Pin(7, value=0)\n${WAKE}cs(1)\nspi.write(b"\\xff")`);
    expect(on).toBe('11; 3a 55; 29');
  });

  test('a D/C pin with no telling name is found by what it does, and that is said', async () => {
    const { on, guesses } = await python((WIRED + WAKE).replaceAll('dc', 'p8'));
    expect(on).toBe('11; 3a 55; 29');
    expect(guesses).toHaveLength(1);
  });

  const bitBanged = (width: number, word: string) => `from machine import Pin
from time import sleep_us
sck, sda, cs = Pin(1, value=1), Pin(2), Pin(3, value=1)
def put(is_data, byte):
    ${word}
    cs(0)
    for bit in range(${width - 1}, -1, -1):
        sck(0)
        sda(word >> bit & 1)
        sleep_us(2)
        sck(1)
    cs(1)
put(0, 0x11)
put(0, 0x3A)
put(1, 0x55)
put(0, 0x29)`;

  test.each([
    [8, 'word = byte; dc = Pin(4); dc(is_data)'],
    [9, 'word = is_data << 8 | byte'],
  ])('SPI by hand, with %i bits a word', async (width, word) => {
    const { on, steps } = await python(bitBanged(width, word));
    expect(on).toBe('11; 3a 55; 29');
    expect(textAt(steps[1].at)).toBe('put(0, 0x3A)');
  });

  test('bits that make no whole words are unknown', async () => {
    expect((await python(bitBanged(16, 'word = byte'))).on).toBe('?');
  });

  test('a flood of pixels is left early, and what follows it is read', async () => {
    const { on, exceeded } = await python(`${WIRED}send(0x11)
send(0x2C)
for y in range(480):
    for x in range(320):
        spi.write(b"\\0\\0")
dc(0)
spi.write(b"\\xe0")
dc(1)
for level in range(20):
    spi.write(bytes([level // 10]))
send(0x29)`);
    expect(exceeded).toBeUndefined();
    expect(on).toBe(`11; 2c; e0${' 00'.repeat(10)}${' 01'.repeat(10)}; 29`);
  });

  test('a program that puts the panel out at its end has that as `off`', async () => {
    const { on, off } = await python(`${WIRED}${WAKE}send(0x28)\nsend(0x10)\nsleep_ms(120)`);
    expect([on, off]).toEqual(['11; 3a 55; 29', '28; 10; wait 120']);
  });

  test('a backlight that start-up leaves low is active low', async () => {
    const { on } = await python(`${WIRED}backlight = Pin(5, value=1)\n${WAKE}backlight(0)`);
    expect(on).toBe('backlight off; 11; 3a 55; 29; backlight on');
  });
});

describe('counted tables', () => {
  const walked = (rows: string) =>
    python(`${WIRED}SETUP = (
    0x11, 0,
    0x3A, 1, 0x55,
    ${rows}
    0xC3, 1, 0x13,
    0xC4, 1, 0x20,
    0xD0, 2, 0xA4, 0xA1,
    0x29, 0,
)
at = 0
while at + 1 < len(SETUP):
    send(SETUP[at], *SETUP[at + 2 : at + 2 + SETUP[at + 1]])
    at += 2 + SETUP[at + 1]`);

  test.each([
    ['is left out, and the value swallows whole rows', '0xBB, 0x06,'],
    ['is left out, and the value swallows one row', '0xBB, 0x03,'],
    ['is left out, and the value swallows all', '0xBB, 0x38,'],
    ['is too large', '0xBB, 2, 0x19,'],
    ['is too small', '0xBB, 1, 0x19, 0x02,'],
  ])('the first bad record is found where a count %s', async (_, row) => {
    const { badRecords, on } = await walked(row);
    expect(badRecords.map(({ at }) => `${textAt(at)},`)).toEqual([row]);
    expect(on).toBe('11; 3a 55; ?');
  });

  test.each([
    ['two records share a line', '0x13, 0, 0x21, 0,'],
    [
      'a record goes on in a line that looks like one',
      '0xE0, 6, 0xD0, 0x04, 0x0D,\n    0x11, 0x01, 0x2B,',
    ],
    ['the parameters stand on a line of their own', '0x2A, 4,\n      0x00, 0x02, 0x00, 0x81,'],
  ])('nothing is found where %s', async (_, row) => {
    expect((await walked(row)).badRecords).toEqual([]);
  });
});

// The many ways in which a program drives its reset pin. None may be lost, or read at the wrong level.
import { expect, test } from 'vitest';
import { startUp } from './harness';

const WAKE = 'write_cmd(0x11); delay_ms(120); write_cmd(0x3A); write_data(0x55); write_cmd(0x29);';
const AWAKE = '11; wait 120; 3a 55; 29';
const NUMBER = '#define LCD_RST 3';
const MASK = '#define LCD_RST (1 << 3)';

async function stepsOf(top, low, high) {
  const text = `${top}\nvoid lcd_init(void) { ${low}; delay_ms(1); ${high}; delay_ms(7); ${WAKE} }`;
  return (await startUp(text, top.includes('DigitalOut') ? 'lcd.cpp' : 'lcd.c')).on;
}

test.each([
  ['sbit LCD_RST = P3^6;', 'LCD_RST = 0', 'LCD_RST = 1'],
  ['DigitalOut lcd_rst(p5);', 'lcd_rst = 0', 'lcd_rst = 1'],
  ['DigitalOut lcd_rst(p5);', 'lcd_rst.write(0)', 'lcd_rst.write(1)'],
  ['#define LCD_RST PAout(3)', 'LCD_RST = 0', 'LCD_RST = 1'],
  [NUMBER, 'GPIOA->BSRR = 1 << (LCD_RST + 16)', 'GPIOA->BSRR = 1 << LCD_RST'],
  ['', 'GPIOA->BSRR = 1 << (LCD_RST + 16)', 'GPIOA->BSRR = 1 << LCD_RST'],
  [
    '#define RESET_LOW GPIOA->BSRR |= GPIO_BSRR_BR8\n#define RESET_HIGH GPIOA->BSRR |= GPIO_BSRR_BS8',
    'RESET_LOW',
    'RESET_HIGH',
  ],
  [MASK, 'LPC_GPIO0->FIOCLR = LCD_RST', 'LPC_GPIO0->FIOSET = LCD_RST'],
  [MASK, 'LPC_GPIO0->FIOCLR |= LCD_RST', 'LPC_GPIO0->FIOSET |= LCD_RST'],
  [MASK, 'PORT->Group[0].OUTCLR.reg = LCD_RST', 'PORT->Group[0].OUTSET.reg = LCD_RST'],
  [MASK, 'PORTA.OUTCLR = LCD_RST', 'PORTA.OUTSET = LCD_RST'],
  [MASK, 'GPIOA->PCOR = LCD_RST', 'GPIOA->PSOR = LCD_RST'],
  [MASK, 'GPIO_BC(GPIOA) = LCD_RST', 'GPIO_BOP(GPIOA) = LCD_RST'],
  [MASK, 'LATBCLR = LCD_RST', 'LATBSET = LCD_RST'],
  [MASK, 'GPIOA->clr = LCD_RST', 'GPIOA->scr = LCD_RST'],
  [NUMBER, 'GPOC = 1 << LCD_RST', 'GPOS = 1 << LCD_RST'],
  ['#define LCD_RST 0', 'sio_hw->gpio_clr = 1 << LCD_RST', 'sio_hw->gpio_set = 1 << LCD_RST'],
  [NUMBER, 'cbi(PORTB, LCD_RST)', 'sbi(PORTB, LCD_RST)'],
  [NUMBER, 'palClearPad(GPIOA, LCD_RST)', 'palSetPad(GPIOA, LCD_RST)'],
  [NUMBER, 'GPIO_PortClear(GPIO1, 1u << LCD_RST)', 'GPIO_PortSet(GPIO1, 1u << LCD_RST)'],
  [
    NUMBER,
    'R_IOPORT_PinWrite(&ports, LCD_RST, BSP_IO_LEVEL_LOW)',
    'R_IOPORT_PinWrite(&ports, LCD_RST, BSP_IO_LEVEL_HIGH)',
  ],
  ['extern volatile uint8_t *rstport, rstmask;', '*rstport &= ~rstmask', '*rstport |= rstmask'],
])('%s %s', async (top, low, high) => {
  expect(await stepsOf(top, low, high)).toBe(
    `reset assert; wait 1; reset release; wait 7; ${AWAKE}`,
  );
});

test.each([
  [NUMBER, 'acme_drop(LCD_RST)', 'acme_lift(LCD_RST)'],
  [
    'static const struct gpio_dt_spec lcd_reset;',
    'gpio_pin_set_dt(&lcd_reset, 1)',
    'gpio_pin_set_dt(&lcd_reset, 0)',
  ],
  [MASK, 'PORTB ^= LCD_RST', 'PORTB ^= LCD_RST'],
  ['', 'lcd_reset_begin()', 'lcd_reset_end()'],
])('what is not understood of it is an unknown step: %s %s', async (top, low, high) => {
  expect(await stepsOf(top, low, high)).toBe(`?; wait 1; ?; wait 7; ${AWAKE}`);
});

test("a pin's direction is not its level", async () => {
  const steps = await stepsOf(MASK, 'LPC_GPIO0->FIODIR |= LCD_RST', 'PORTA.DIRSET = LCD_RST');
  expect(steps).toBe(`wait 1; wait 7; ${AWAKE}`);
});

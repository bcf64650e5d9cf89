// The ways in which a script drives its reset pin. None may be lost, or read at the wrong level.
import { expect, test } from 'vitest';
import { python, WIRED } from './harness';

const AWAKE = '11; wait 120; 3a 55; 29';

async function stepsOf(top, low, high, wait = 'sleep_ms(1)') {
  const wake = 'send(0x11)\nsleep_ms(120)\nsend(0x3A, 0x55)\nsend(0x29)';
  const text = [WIRED, top, low, wait, high, 'sleep_ms(7)', wake].join('\n');
  return (await python(text)).on;
}

test.each([
  ['from machine import Signal\nres = Signal(rst, invert=True)', 'res.on()', 'res.off()'],
  ['from machine import Signal\nres = Signal(rst)', 'res.off()', 'res.on()'],
  ['import gpiozero\nres = gpiozero.OutputDevice(3, active_high=False)', 'res.on()', 'res.off()'],
  [
    'import io_chip\nLCD_RST = 3',
    'io_chip.digital_write(LCD_RST, 0)',
    'io_chip.digital_write(LCD_RST, 1)',
  ],
  ['import lgpio\nRST = 3', 'lgpio.gpio_write(0, RST, 0)', 'lgpio.gpio_write(0, RST, 1)'],
  ['import OPi.GPIO as GPIO\nRST = 3', 'GPIO.output(RST, GPIO.LOW)', 'GPIO.output(RST, GPIO.HIGH)'],
  ['import pins\nRST = 3', 'pins.set_low(RST)', 'pins.set_high(RST)'],
  ['import lines', 'lines.reset.set_value(0)', 'lines.reset.set_value(1)'],
])('%j %s', async (top, low, high) => {
  expect(await stepsOf(top, low, high)).toBe(
    `reset assert; wait 1; reset release; wait 7; ${AWAKE}`,
  );
});

test('a call that may drive it is an unknown step', async () => {
  const steps = await stepsOf('import acme\nRST = 3', 'acme.drop(RST)', 'acme.lift(RST)');
  expect(steps).toBe(`?; wait 1; ?; wait 7; ${AWAKE}`);
});

test.each([
  ['import microcontroller; microcontroller.delay_us(1000)', 'wait 1'],
  ['import acme; acme.delay(0.02)', '?'],
  ['import acme; acme.delay_ms(1, 20)', '?'],
])('the pulse with %s', async (wait, step) => {
  const steps = await stepsOf('', 'rst(0)', 'rst(1)', wait);
  expect(steps).toBe(`reset assert; ${step}; reset release; wait 7; ${AWAKE}`);
});

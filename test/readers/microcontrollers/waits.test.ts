// Waits that are known only by their names. A wrong unit is a false alarm, or hides a fault.
import { expect, test } from 'vitest';
import { startUp } from './harness';

async function waitOf(call, top = '') {
  const { on } = await startUp(
    `${top}
    void lcd_init(void) { write_cmd(0x3A); write_data(0x55); write_cmd(0x11); ${call}; write_cmd(0x29); }`,
    call.includes('::') ? 'lcd.cpp' : 'lcd.c',
  );
  return on.replace('3a 55; 11; ', '').replace('; 29', '');
}

test.each([
  'lcd_delay(120)',
  'msdelay(120)',
  'std::this_thread::sleep_for(std::chrono::milliseconds(120))',
  'ThisThread::sleep_for(120ms)',
  'k_sleep(K_MSEC(120))',
  'k_busy_wait(120000)',
  'delay_xms(120)',
  'Delay_nus(120000)',
  'LL_uDelay(120000)',
  'chThdSleepMilliseconds(120)',
  'Delay120ms()',
  'delay_10ms(12)',
  'Delay100us(1200)',
  'systick_delay_ms(STM0, 120)',
  'delay_ms(120, 0)',
  'timer_delay_ms(1, 120)',
  'cpu_delay_ms(120, 48000000)',
  'SDK_DelayAtLeastUs(120000, SystemCoreClock)',
])('%s takes 120 ms', async (call) => {
  expect(await waitOf(call)).toBe('wait 120');
});

test('so does a loop that counts, if its name says so', async () => {
  const top = 'void Delay120ms(void) { unsigned char i = 40; while (--i); }';
  expect(await waitOf('Delay120ms()', top)).toBe('wait 120');
});

test.each([
  'rt_thread_delay(12)',
  'os_time_delay(12)',
  'SysCtlDelay(3200)',
  'DWT_Delay(5000)',
  'Delay(0xFFFFF)',
  'delay_s(1)',
  'delay_ms()',
  'app_delay(12, 10)',
])('the time of %s is not known', async (call) => {
  expect(await waitOf(call)).toBe('?');
});

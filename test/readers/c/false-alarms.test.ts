// Correct drivers of kinds that are easily taken for wrong ones.
import { expect, test } from 'vitest';
import { checkFile } from '../harness';
import { displayIn, displaysIn } from '../sdks/harness';

const edpDriver = (wait: string) => `#include <drm/drm_panel.h>
struct glass { struct drm_panel base; struct regulator *supply; struct gpio_desc *hpd_gpio; struct drm_dp_aux *aux; };
static int glass_prepare(struct drm_panel *panel) {
  struct glass *glass = container_of(panel, struct glass, base);
  int level;
  regulator_enable(glass->supply);
  ${wait}
  return 0;
}
static const struct drm_panel_funcs glass_funcs = { .prepare = glass_prepare };
static const struct of_device_id ids[] = { { .compatible = "samsung,atna33xc20" }, {} };`;

test.each([
  ['readx_poll_timeout(gpiod_get_value, glass->hpd_gpio, level, level, 1000, 200000);', []],
  ['read_poll_timeout(gpiod_get_value, level, level, 1000, 200000, 0, glass->hpd_gpio);', []],
  ['glass->aux->wait_hpd_asserted(glass->aux, 200000);', []],
  ['msleep(10);', ['warning hpd-not-awaited']],
])('whether %s waits for HPD', async (wait, findings) => {
  expect((await displayIn(edpDriver(wait))).findings).toEqual(findings);
});

test.each([
  ['nt35512', undefined],
  ['nt35521s', 'NT35521'],
  ['glass', 'NT35521'],
])("a relative's signature does not count against the name %s", (name, controller) => {
  const code = `void ${name}_init(struct mipi_dsi_device *dsi) {
    mipi_dsi_dcs_write_seq(dsi, 0xF0, 0x55, 0xAA, 0x52, 0x08, 0x00);
    mipi_dsi_dcs_write_seq(dsi, 0xFF, 0xAA, 0x55, 0xA5, 0x80);
    mipi_dsi_dcs_write_seq(dsi, 0x11); msleep(120); mipi_dsi_dcs_write_seq(dsi, 0x29);
  }`;
  const [{ parts, gaps }] = checkFile(code, 'a.c').program.boards;
  expect(parts.controller?.name).toBe(controller);
  expect(gaps.some(({ why }) => why.includes('says NT35512'))).toBe(!controller);
});

const espProgram = (more: string) => `#include "esp_lcd_panel_ops.h"
void app_main(void) {
  esp_lcd_panel_io_handle_t io;
  esp_lcd_panel_handle_t panel;
  esp_lcd_panel_io_spi_config_t bus = { .pclk_hz = 10000000, .lcd_cmd_bits = 8 };
  esp_lcd_panel_dev_config_t config = { .reset_gpio_num = 4, .bits_per_pixel = 16 };
  esp_lcd_new_panel_io_spi(SPI2_HOST, &bus, &io);
  esp_lcd_new_panel_st7789(io, &config, &panel);
  esp_lcd_panel_reset(panel);
  ${more}
  esp_lcd_panel_init(panel);
  esp_lcd_panel_disp_on_off(panel, true);
}`;

test("a time between two of a library's own steps is not judged", async () => {
  expect((await displayIn(espProgram(''))).findings).toEqual([]);
  expect((await displayIn(espProgram('esp_rom_delay_us(5000);'))).findings).toEqual([]);
  const early = 'esp_lcd_panel_io_tx_param(io, 0x11, NULL, 0); esp_rom_delay_us(120000);';
  expect((await displayIn(espProgram(early))).findings).toEqual(['warning delay-too-short']);
});

test('a parameter may follow its command through the call for colours', async () => {
  const sending = (rest) => espProgram(`esp_lcd_panel_io_tx_param(io, 0x36, NULL, 0); ${rest}`);
  const mode = 'uint8_t mode = 0x08; esp_lcd_panel_io_tx_color(io, -1, &mode, 1);';
  expect((await displayIn(sending(mode))).findings).not.toContain('error command-length');
  expect((await displayIn(sending(''))).findings).toContain('error command-length');
});

test('a driver that is handed its SPI device sets D/C in its own callback', async () => {
  const code = `#include "driver/spi_master.h"
    void lcd_pre_transfer(spi_transaction_t *t) { gpio_set_level(PIN_DC, (int)t->user); }
    static void put(spi_device_handle_t spi, int kind, uint8_t byte) {
      spi_transaction_t t = { .length = 8, .tx_buffer = &byte, .user = (void *)kind };
      spi_device_polling_transmit(spi, &t);
    }
    void lcd_init(spi_device_handle_t spi) { put(spi, 0, 0x11); put(spi, 0, 0x3A); put(spi, 1, 0x55); put(spi, 0, 0x29); }`;
  const [{ sequences }] = checkFile(code, 'lcd.c').program.boards;
  expect(sequences.on.steps).toHaveLength(3);
  expect((await displayIn(code)).findings).toEqual(['warning delay-too-short']);
});

test('the time off that a driver waits out as it starts again is not judged', async () => {
  const code = edpDriver('msleep(200);')
    .replace(
      'int level;',
      'if (ktime_before(ktime_get(), since + 500)) msleep(since + 500 - ktime_get());',
    )
    .replace(
      'static int glass_prepare',
      `static ktime_t since;
      static int glass_stop(struct drm_panel *panel) { regulator_disable(supply); since = ktime_get(); return 0; }
      static int glass_prepare`,
    )
    .replace('.prepare =', '.unprepare = glass_stop, .prepare =');
  const { gaps, findings } = await displayIn(code);
  expect([gaps.map(({ what }) => what), findings]).toEqual([
    ['the time from `off` to the next `on`'],
    [],
  ]);
});

test('the rows of a menu are no table of commands', async () => {
  const text = `struct item { int id; char label[16]; int count; int next[2]; };
    static struct item lcd_menu[] = { { 0, "Main", 2, { 1, 2 } }, { 1, "Set up", 1, { 0 } } };`;
  expect(await displaysIn(text)).toEqual([]);
});

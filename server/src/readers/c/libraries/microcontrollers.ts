// The libraries of microcontroller programs that drive a panel by pins and SPI.
import type { Library } from '../machine/machine';
import { adafruit } from './adafruit';
import { arduino } from './arduino';
import { arduinoGfx } from './arduino-gfx';
import { bareMetal } from './bare-metal';
import { durations } from './durations';
import { espIdf } from './esp-idf';
import { espLcd } from './esp-lcd';
import { displayPanel } from './esp-lcd/display-panel';
import { freertos } from './freertos';
import { libopencm3 } from './libopencm3';
import { linuxUserSpace } from './linux-user-space';
import { lovyanGfx } from './lovyangfx';
import { lvgl } from './lvgl';
import { mcuxpresso } from './mcuxpresso';
import { pico } from './pico';
import { stm32 } from './stm32';
import { stm32Display } from './stm32-display';
import { tftEspi } from './tft-espi';

/**
 * Arduino's core comes before the displays, whose patterns would take `Serial.print` for theirs.
 */
export const MICROCONTROLLER_LIBRARIES: readonly Library[] = [
  arduino,
  adafruit,
  arduinoGfx,
  lovyanGfx,
  tftEspi,
  lvgl,
  freertos,
  durations,
  displayPanel,
  espLcd,
  espIdf,
  pico,
  mcuxpresso,
  stm32Display,
  stm32,
  libopencm3,
  linuxUserSpace,
  bareMetal,
];

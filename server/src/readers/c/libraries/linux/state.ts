// What the kernel, or U-Boot, keeps for a driver between its calls.
import { isSet, member, newObject, setMember } from '../../inspect';
import type { Machine } from '../../machine/machine';
import { newCell } from '../../machine/memory';
import { ANY, type Value } from '../../machine/values';

export type Kept =
  /** The row of the match table that the device was bound by, and the row of its id table. */
  | 'match'
  | 'id'
  | 'driver'
  | 'drvdata'
  | 'panel'
  | 'dsi'
  | 'secondLink'
  /** The time in milliseconds at which the running hook began. */
  | 'clock'
  | 'dbi'
  | 'pipeFuncs'
  | 'backlight'
  | 'isResumed'
  | 'wordLength'
  /** U-Boot's two blocks of data for a device. */
  | 'priv'
  | 'plat';

const NAME = '(kernel)';

/** Forgets the last device. */
export function resetState(machine: Machine): Value {
  const state = newObject(NAME);
  machine.globals.names.set(NAME, newCell(ANY, state));
  return state;
}

function stateOf(machine: Machine): Value {
  const cell = machine.globals.names.get(NAME);
  return typeof cell === 'object' ? cell.value : resetState(machine);
}

export function kept(machine: Machine, name: Kept): Value | undefined {
  const value = member(stateOf(machine), name);
  return isSet(value) ? value : undefined;
}

export function keep(machine: Machine, name: Kept, value: Value | undefined): void {
  if (value) setMember(machine, stateOf(machine), name, value);
}

/** Brings in the libraries that Linux and U-Boot share. Programs in user space include a few headers too. */
export const KERNEL_INCLUDES =
  /^(?:linux\/(?!spi\/spidev|(?:types|ioctl|i2c-dev)\.h)|drm\/|dm\.h$)/;
export const KERNEL_MENTIONS =
  /\b(?:mipi_d(?:si|bi)_(?:dcs|generic|command|[mu]sleep)\w*|drm_panel\w*|drm_display_mode|panel_desc|of_device_id|struct\s+display_timing|regulator_enable|gpiod_set_value\w*|usleep_range|U_BOOT_DRIVER|LCD_OPEN_FUNC|MIPI_DCS_\w+)\b/;

// Which pin a call or a store drives that is not at hand, going by the names in it.
import type { Location } from '../../../model/source';
import { levelInName } from '../../bus/name-guesses';
import { isPanelsReset, roleOfPin } from '../../bus/pin-names';
import type { Machine } from '../machine';
import type { Arguments, Unknown, Value } from '../values';
import { drive, namesOf } from './parts';

function pinNamed(name: string | undefined): { id: string; names: string[] } | undefined {
  return name !== undefined && roleOfPin([name])
    ? { id: name.replace(/^_+/, ''), names: [name] }
    : undefined;
}

const PIN_METHOD = /^(?:value|on|off|high|low|set_value|write_digital)$/;
const PIN_WRITER = /^(?:(?:gpio|digital)_?write|write|output|set_(?:low|high))$/i;

/** `rst(0)`, `rst.value(0)` or `rst.off()`. */
function guessNamedPin(
  machine: Machine,
  path: readonly string[],
  { positional, at }: Arguments,
): boolean {
  const name = path.at(-1) ?? '';
  const isMethod = PIN_METHOD.test(name);
  const pin = pinNamed(isMethod ? path.at(-2) : name);
  const level = positional.length === 0 && isMethod ? levelInName(name) : positional[0];
  if (!pin || level === undefined || positional.length > 1) return false;
  drive(machine, { ...pin, isAbstract: !isMethod }, level, at);
  return true;
}

/** `expander.digital_write(LCD_RST, 0)` or `GPIO.output(RST, GPIO.LOW)`. */
function guessGivenPin(machine: Machine, name: string, { positional, at }: Arguments): boolean {
  const index = positional.findIndex((one) => one.kind === 'number' && roleOfPin(namesOf(one)));
  const given = positional[index + 1];
  const level = levelInName((given?.kind === 'unknown' && given.path.at(-1)) || name) ?? given;
  if (index < 0 || !PIN_WRITER.test(name) || level === undefined) return false;
  drive(machine, positional[index]!, level, at);
  return true;
}

export function guessPin(machine: Machine, { path }: Unknown, args: Arguments): boolean {
  return guessNamedPin(machine, path, args) || guessGivenPin(machine, path.at(-1) ?? '', args);
}

/** Whether the call is named after the panel's reset, or is given its pin. */
export function mayDriveReset({ path }: Unknown, given: Value[]): boolean {
  return [[path.slice(-2).join('_')], ...given.map(namesOf)].some(isPanelsReset);
}

/** CircuitPython's `rst.value = False`, on a pin that is not at hand. */
export function guessStore(
  machine: Machine,
  object: Unknown,
  name: string,
  value: Value,
  at: Location,
): void {
  const pin = name === 'value' ? pinNamed(object.path.at(-1)) : undefined;
  if (pin) drive(machine, pin, value, at);
}

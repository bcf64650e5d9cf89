// Which pin a call drives whose body is not at hand, going by its name or that of an argument.
import { guessFromName, levelInName, senderKindOf } from '../../bus/name-guesses';
import { roleOfPin } from '../../bus/pin-names';
import { namesOf, numberIn } from '../inspect';
import { type Invocation } from '../machine/machine';
import { isScalar } from '../machine/values';
import { drive, driveByName, idOf } from './wires';

export const PIN_WRITER =
  /(?:gpio|pin|digital|io).*(?:write|set|put|out|clear|reset|clr|level|high|low)|(?:write|set|clear).*(?:gpio|pin)/i;
export const PIN_SET_UP = /init|mode|dir|conf|cfg|pull|func|mux|read|get|input/i;

/** `LCD_RES_Clr()` or `reset_gpio_write(0)`: the function's own name says which pin it drives. */
function guessNamedPin(call: Invocation): boolean {
  const { name } = call;
  // A handle, as in `lcd_cs_low(&lcd)`, says nothing of the level.
  const args = call.args.length === 1 && call.args[0]!.kind === 'pointer' ? [] : call.args;
  const level = args.length === 0 ? levelInName(name) : numberIn(args.at(-1));
  const takesLevel = args.length === 0 || /gpio|pin|set|write|level/i.test(name);
  if ((level !== 0 && level !== 1) || !takesLevel || args.length > 2) return false;
  // `lcd_write_data(1)` sends a byte.
  const does = guessFromName(name.replace(/cmd_?data/i, 'dc'))?.does ?? 'send';

  return (
    does === 'send' &&
    driveByName(
      call,
      [name],
      args.at(-1) ?? level,
      !/(?:low|high|clr|set|[01])$/i.test(name.replace(/reset$/i, '')),
    )
  );
}

/** `DEV_Digital_Write(LCD_DC_PIN, 1)` or `nrf_gpio_pin_clear(RST)`: an argument is the pin. */
export function guessGivenPin(call: Invocation): boolean {
  const { name, args } = call;
  const index = args.findIndex(
    (given) =>
      isScalar(given) && roleOfPin(namesOf(given)) && !/port|gpiox/i.test(namesOf(given).join()),
  );
  // `LCD_IO_WriteData(MADCTL_DATA_UP)` sends its only argument, whatever that is called.
  const isSender = args.length === 1 && senderKindOf(name) !== undefined;
  if (index < 0 || isSender || !PIN_WRITER.test(name)) return false;
  const level = args[index + 1] ?? (/reset|clear|clr|low/i.test(name) ? 0 : 1);
  drive(call, args[index], level, args.slice(0, index).map(idOf).join());
  return true;
}

export function guessPin(call: Invocation): boolean {
  if (PIN_SET_UP.test(call.name)) return false;
  const isGeneric = roleOfPin([call.name.replace(/reset/i, '')]) === undefined;
  return isGeneric ? guessGivenPin(call) || guessNamedPin(call) : guessNamedPin(call);
}

// Which pin a call drives whose body is not at hand, going by its name or that of an argument.
import { guessFromName, levelInName, senderKindOf } from '../../bus/name-guesses';
import { isPanelsReset, roleOfPin } from '../../bus/pin-names';
import { namesOf, numberIn, outcomeOf } from '../inspect';
import { type Handler, type Invocation, PASS } from '../machine/machine';
import { nameOfPart } from '../machine/memory';
import { isScalar, type Value } from '../machine/values';
import { drive, driveByName, idOf, namesIn } from './wires';

export const PIN_WRITER =
  /(?:gpio|pin|digital|io).*(?:write|set|put|out|clear|reset|clr|level|high|low)|(?:write|set|clear).*(?:gpio|pin)|^[cs]bi$|^pal(?:Set|Clear|Write)(?:Pad|Line)$/i;
export const PIN_SET_UP = /init|mode|dir|conf|cfg|pull|func|mux|read|get|input/i;

/** The object of `lcd_rst.write(0)` is the pin. */
function fullName({ name, self }: Invocation): string {
  const object = self && /^(?:write|set|set_value|high|low)$/.test(name) ? nameOfPart(self) : '';
  return roleOfPin([object]) ? `${object}_${name}` : name;
}

/** A mask such as `1 << LCD_RST` has lost the pin's name, but its operands have it. */
function argumentNames({ args, expression }: Invocation, given: Value): string[] {
  if (given.kind === 'pointer') return [given.cell.name];
  const written = expression?.kind === 'call' ? expression.args[args.indexOf(given)] : undefined;
  const isMask = written?.kind === 'binary' && written.operator === '<<';
  return isMask ? namesIn(written.right) : namesOf(given);
}

/** `LCD_RES_Clr()` or `reset_gpio_write(0)`: the function's own name says which pin it drives. */
function guessNamedPin(call: Invocation): boolean {
  const name = fullName(call);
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
  const index = args.findIndex((given) => {
    const names = argumentNames(call, given);
    return isScalar(given) && roleOfPin(names) && !/port|gpiox/i.test(names.join());
  });
  // `LCD_IO_WriteData(MADCTL_DATA_UP)` sends its only argument, whatever that is called.
  const isSender = args.length === 1 && senderKindOf(name) !== undefined;
  if (index < 0 || isSender || !PIN_WRITER.test(name)) return false;
  const level = args[index + 1] ?? (/reset|clear|clr|low|^cbi$/i.test(name) ? 0 : 1);
  drive(call, args[index], level, args.slice(0, index).map(idOf).join());
  return true;
}

export function guessPin(call: Invocation): boolean {
  if (PIN_SET_UP.test(call.name)) return false;
  const isGeneric = roleOfPin([fullName(call).replace(/reset/i, '')]) === undefined;
  return isGeneric ? guessGivenPin(call) || guessNamedPin(call) : guessNamedPin(call);
}

/** A call that is not understood, and that is named after the panel's reset or is given its pin. */
export const mayDriveReset: Handler = (call) => {
  const object = call.self ? nameOfPart(call.self) : '';
  const names = [[call.name], [object], ...call.args.map((given) => argumentNames(call, given))];
  if (!names.some(isPanelsReset) || PIN_SET_UP.test(call.name)) return PASS;
  const why = `What \`${call.name}()\` does is not known.`;
  call.machine.emit({ kind: 'unknown', why, mayReset: true, call });
  return outcomeOf(call);
};

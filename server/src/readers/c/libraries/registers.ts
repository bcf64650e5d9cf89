// Pins and bytes that a program drives by a store to a register, or to a name such as `LCD_RST`.
import { dataLineOf, roleOfPin } from '../../bus/pin-names';
import { namesOf, byteDatum, number, numberIn } from '../inspect';
import type { Invocation } from '../machine/machine';
import { nameOfPart } from '../machine/memory';
import { type Cell, type Value } from '../machine/values';
import { macrosOf } from '../syntax/places';
import { storeToMaskRegister } from './mask-registers';
import { busWord, drive, driveByName, pinNames, sendAs, transfer } from './wires';

/** Variables of these types are pins: an 8051's bits, and Mbed's outputs. */
const PIN_TYPE = /^(?:_*sbit|DigitalOut)$/;

/** These set a pin's direction or its kind, and not its level. */
const SETS_UP_PIN =
  /^(?:DDR|TRIS|CR|ANSEL)|(?:^|_)(?:DDR\w?|TRIS\w?|CR[LH]|MODER|OTYPER|OSPEEDR|PUPDR|AFR[LH]?|CFGL?R?)$|^P\d(?:DIR|SEL\d?|REN)$|^(?:F?IO\d?|G)?DIR(?:SET|CLR)?$|^PDDR$/;

const PAYLOAD = /^_?(?:cmd|com|command|dat|data|byte|reg|val|value)$/i;

const isSpiData = (name: string, holder: string): boolean =>
  /^(?:SPDR\d?|S(?:SP|PI)\d?BUF|UC[AB]\dTXBUF|SPDAT)$/.test(name) ||
  (/^(?:DR|TXDR|DATAR?)$/.test(name) && /spi/i.test(holder));

const OUTPUT_PORT = /^(?:PORT[A-L]|LAT[A-L]|P\d(?:OUT)?|ODR)$/;

/** `PORTB &= ~(1 << 2)`. Its use may still show it to be the D/C pin. */
function driveNamelessPin(call: Invocation, port: string, given: Value, level: number): void {
  if (given.kind !== 'number') return;
  const mask = (level ? given.value : ~given.value) & 0xffff;
  if (Number.isInteger(Math.log2(mask))) drive(call, number(mask), level, port);
}

/** A whole port that is the data lines, as in `LCD_DATA_PORT = byte` or `GPIOB->ODR = command`. */
function isDataPort(name: string, macros: string[], value: Value): boolean {
  const isPayload = value.kind === 'number' && !value.from && PAYLOAD.test(value.names?.name ?? '');
  return OUTPUT_PORT.test(name) && (isPayload || macros.some((each) => /data/i.test(each)));
}

/** The macros through which the left side of the assignment is written. */
const storedNames = ({ expression }: Invocation): string[] =>
  expression ? macrosOf(expression.first) : [];

/** In `set_pin(LCD_RST)`, the store knows the pin only as a parameter. */
const givenPinNames = ({ caller }: Invocation): string[] =>
  caller && /pin|gpio/i.test(caller.name) ? caller.args.flatMap(namesOf) : [];

export function onForeignStore(cell: Cell, value: Value, call: Invocation): void {
  const { name, type } = cell;
  if (!cell.isForeign && !(type.kind === 'record' && PIN_TYPE.test(type.name))) return;
  const operator = call.expression?.kind === 'assign' ? call.expression.operator : '';
  // A register that sets or clears pins reads as zero, so `|=` stores just its right side.
  if (operator !== '&' && storeToMaskRegister(cell, value, call)) return;
  if ([name, ...storedNames(call)].some((each) => SETS_UP_PIN.test(each))) return;
  const holder = cell.parent ? nameOfPart(cell.parent) : '';
  const names = [...pinNames(call, undefined), name, holder];
  if (isSpiData(name, `${holder} ${call.caller?.name}`)) {
    transfer(call, holder, [byteDatum(call, value)]);
  } else if (operator === '|' || operator === '&') {
    const level = operator === '|' ? 1 : 0;
    if (!driveByName(call, [...names, ...givenPinNames(call)], level) && OUTPUT_PORT.test(name))
      driveNamelessPin(call, `${holder}${name}`, value, level);
  } else if (operator === '^') {
    driveByName(call, names, undefined);
  } else if (/^LCD_(?:REG|RAM)$/.test(name)) {
    // On an STM32's FSMC, the address says whether a store is a command.
    sendAs(call, name === 'LCD_REG' ? 'command' : 'data', [busWord(call, value)]);
  } else if (operator === '' && isDataPort(name, storedNames(call), value)) {
    call.machine.emit({ kind: 'port', byte: byteDatum(call, value), call });
  } else if (operator === '' && dataLineOf(names) !== undefined) {
    drive(call, undefined, value);
  } else if (operator === '' && roleOfPin(names)?.role === 'data') {
    // A bit of an 8051 takes any number, as in `SDA = byte & 0x80`.
    driveByName(call, names, value);
  } else if (operator === '' && [0, 1].includes(numberIn(value) ?? -1)) {
    driveByName(call, names, value);
  }
}

// The registers of a port that set or clear the pins of a mask, and leave the others as they are.
import { numberIn } from '../inspect';
import type { Invocation } from '../machine/machine';
import { nameOfPart } from '../machine/memory';
import { type Cell, isScalar, type Value } from '../machine/values';
import { driveMask } from './wires';

const LEVELS = new Map([
  ...['BRR', 'BSRRH', 'BCR', 'GPIO_BC', 'out_w1tc', 'GPOC', 'PCOR', 'DR_CLEAR', 'PIO_CODR'].map(
    (name) => [name, 0] as const,
  ),
  ...['BSRRL', 'scr', 'out_w1ts', 'GPOS', 'PSOR', 'DR_SET', 'PIO_SODR'].map(
    (name) => [name, 1] as const,
  ),
]);

/** Such as `OUTCLR`, `FIOSET` and `LATBSET`. The first part may be all that names the port. */
const SET_OR_CLEAR = /^(F?IO\d?|OUT|LAT[A-L]|PORT[A-L]|gpio_|)(set|clr)$/i;

/** The low half sets pins, and the high half clears them. */
const HAS_HALVES = /^(?:BSRR|BSHR|GPIO_BOP)$/;
const HALF = 16;

function storeToHalves(call: Invocation, port: string, bits: Value): void {
  const { operator, left, right } = (isScalar(bits) && bits.from) || {};
  const isShifted = operator === '<<';
  if (isShifted && numberIn(right) === HALF) return driveMask(call, port, left, 0);
  if (bits.kind !== 'number') {
    const isHighHalf =
      isShifted && [right?.from?.left, right?.from?.right].map(numberIn).includes(HALF);
    return driveMask(call, port, bits, isHighHalf ? 0 : 1);
  }
  const [cleared, set] = [bits.value >>> HALF, bits.value & 0xffff];
  const level = cleared === 0 || set === 0 ? Number(cleared === 0) : undefined;
  return driveMask(call, port, { ...bits, value: cleared | set }, level);
}

/** `GPIO_BC(GPIOA)` is a macro for a register of that port. */
function portOf(register: Cell, { expression }: Invocation): string {
  const left = expression?.kind === 'assign' ? expression.left : undefined;
  if (left?.kind === 'call') return left.args[0]?.first.text ?? '';
  return register.parent ? nameOfPart(register.parent) : '';
}

/** False if the cell is no such register. */
export function storeToMaskRegister(cell: Cell, bits: Value, call: Invocation): boolean {
  // Microchip's headers make each register a union, whose `reg` is all of it.
  const register = cell.name === 'reg' ? (cell.parent?.owner ?? cell) : cell;
  const port = portOf(register, call);
  const [, prefix, action] = SET_OR_CLEAR.exec(register.name) ?? [];
  const level = LEVELS.get(register.name);
  if (level !== undefined) driveMask(call, port, bits, level);
  else if (action) driveMask(call, port || prefix!, bits, Number(/set/i.test(action)));
  else if (HAS_HALVES.test(register.name)) storeToHalves(call, port, bits);
  else return false;
  return true;
}

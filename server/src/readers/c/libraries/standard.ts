// The C standard library and the compiler's built-in functions, as far as drivers use them.
import {
  bytesAt,
  elementsOf,
  member,
  newObject,
  number,
  numberIn,
  setMember,
  storeThrough,
  textOf,
  unknown,
} from '../inspect';
import { forget } from '../machine/branches';
import { heldType, readByte, sizeOf, writeByte } from '../machine/layout';
import type { Handler, Invocation, Library } from '../machine/machine';
import { blankValue, elementOf, fill, newArray, newCell, stepFrom } from '../machine/memory';
import { operate } from '../machine/operators';
import { ANY, DOUBLE, isScalar, pointerTo, SIZE, type Cell, type Value } from '../machine/values';

const header = `
#define ARRAY_SIZE(a) (sizeof(a) / sizeof((a)[0]))
#define va_start(list, ...) __va_start(&(list))
#define va_arg(list, type) ((type)__va_arg(list))
#define va_end(list) 0
#define assert(condition) ((void)(condition))
#define container_of(pointer, type, member) ((type *)__container_of(pointer, #member))
#define __containerof container_of
#define container_of_const container_of
`;

const CONSTANTS = new Map([
  ['UINT8_MAX', 0xff],
  ['UINT16_MAX', 0xffff],
  ['UINT32_MAX', 0xffffffff],
  ['INT_MAX', 0x7fffffff],
  ['CHAR_BIT', 8],
]);

/** Memory whose type the first typed pointer to it gives. */
export function allocate(size: Value | undefined, isZeroed: boolean): Value {
  const cell = newCell(ANY, isZeroed ? number(0) : unknown('nothing has set this memory'));
  cell.allocation = { bytes: numberIn(size) };
  return pointerTo(cell);
}

export const product = (a: Value | undefined, b: Value | undefined): Value | undefined =>
  a && b && operate('*', a, b);

/** The whole array that a pointer points into, or else the cell itself. */
const wholeOf = (cell: Cell): Cell => (cell.parent?.kind === 'array' && cell.parent.owner) || cell;

function spoil({ machine, name, at }: Invocation, cell: Cell): void {
  forget(machine, wholeOf(cell), unknown(`what \`${name}()\` writes there is not known`, at));
}

export function copyMemory(
  call: Invocation,
  to: Value | undefined,
  from: Value | undefined,
  size: Value | undefined,
): void {
  const { machine } = call;
  const bytes = numberIn(size);
  if (to?.kind !== 'pointer' || bytes === 0) return;
  if (from?.kind !== 'pointer') return spoil(call, to.cell);
  if (to.cell.allocation)
    machine.store(newCell({ kind: 'pointer', to: from.cell.type }, number(0)), to);
  const isStruct = from.cell.value.kind === 'struct' && to.cell.type.kind === 'record';
  if (isStruct && !(to.cell.parent?.kind === 'array' && from.cell.parent?.kind === 'array'))
    return machine.store(to.cell, from.cell.value);
  if (bytes === undefined || bytes < 0) return spoil(call, to.cell);
  machine.spend(bytes, call.at);
  const unit = sizeOf(heldType(from.cell));
  if (
    unit === sizeOf(heldType(to.cell)) &&
    bytes % unit === 0 &&
    from.cell.value.kind !== 'array'
  ) {
    const values = Array.from(
      { length: bytes / unit },
      (_, index) => stepFrom(from.cell, index)?.value,
    );
    values.forEach((value, index) => {
      const target = stepFrom(to.cell, index);
      if (target)
        machine.store(target, value ?? unknown('it lies past the end of its variable', call.at));
    });
    return;
  }
  const values = Array.from({ length: bytes }, (_, byte) => readByte(from.cell, byte));
  values.forEach((value, byte) =>
    writeByte(to.cell, byte, value, (cell, part) => machine.store(cell, part)),
  );
}

/** More than this is a frame buffer, whose content no check needs. */
const MOST_FILLED = 4096;

const setMemory: Handler = (call) => {
  const [to, value, size] = call.args;
  const { machine } = call;
  const bytes = numberIn(size);
  if (to?.kind !== 'pointer' || !isScalar(value)) return to;
  const whole = wholeOf(to.cell);
  const clears = numberIn(value) === 0;
  if (clears && to.cell.type.kind === 'record' && whole === to.cell) {
    machine.store(whole, blankValue(whole.type, 'zero'));
  } else if (
    clears &&
    !to.cell.index &&
    bytes === sizeOf(heldType(whole)) &&
    to.cell.type.kind === 'record'
  ) {
    machine.spend(bytes, call.at);
    for (const index of elementsOf(to)?.keys() ?? [])
      machine.store(stepFrom(to.cell, index)!, blankValue(to.cell.type, 'zero'));
  } else if (bytes === undefined || bytes > MOST_FILLED) {
    spoil(call, to.cell);
  } else {
    machine.spend(bytes, call.at);
    for (let byte = 0; byte < bytes; byte++)
      writeByte(to.cell, byte, value, (cell, part) => machine.store(cell, part));
  }
  return to;
};

/** The operations for a text whose end was not found. */
const UNENDED_TEXT = 500;

/** Reading a text counts against the budget, or a loop around it would not be stopped in time. */
function scanText({ machine, at }: Invocation, value: Value | undefined): string | undefined {
  const text = textOf(value);
  const isRead = value?.kind === 'pointer' && value.cell.value.kind === 'number';
  machine.spend(text?.length ?? (isRead ? UNENDED_TEXT : 0), at);
  return text;
}

const compareText: Handler = (call) => {
  const {
    args: [a, b, limit],
    at,
  } = call;
  const [left, right] = [a, b].map((each) => scanText(call, each)?.slice(0, numberIn(limit)));
  if (left === undefined || right === undefined) return unknown('the text is not known', at);
  return Number(left > right) - Number(left < right);
};

function extreme(operator: string): Handler {
  return ({ args: [a, b], at }) => {
    const isFirst = a && b && operate(operator, a, b);
    if (isFirst?.kind !== 'number') return isFirst ?? unknown('an operand is missing', at);
    return isFirst.value ? a : b;
  };
}

function real(work: (value: number) => number): Handler {
  return ({ args: [value] }) =>
    value?.kind === 'number'
      ? number(work(value.value), value.type.kind === 'float' ? DOUBLE : value.type)
      : value;
}

/** The place of the lowest bit that is set, counted from `first`. */
function lowestBit(first: number): Handler {
  return ({ args: [value] }) => {
    if (value?.kind !== 'number' || value.value === 0) return value;
    const bits = (value.big ?? BigInt(Math.trunc(value.value))).toString(2);
    return first + bits.length - 1 - bits.lastIndexOf('1');
  };
}

const swapBytes: Handler = ({ args: [value] }) =>
  value?.kind === 'number' ? ((value.value & 0xff) << 8) | ((value.value >> 8) & 0xff) : value;

const containerOf: Handler = ({ args: [pointer, path], at }) => {
  let cell = pointer?.kind === 'pointer' ? pointer.cell : undefined;
  for (const name of (textOf(path) ?? '').split('.').reverse())
    cell = cell?.name === name.trim() ? cell.parent?.owner : undefined;
  return cell
    ? pointerTo(cell)
    : {
        ...unknown('the object is made by code that is not at hand', at),
        target: pointer?.kind === 'unknown' ? pointer.target : {},
      };
};

export const standard: Library = {
  name: 'the C library',
  systemHeaders:
    /^(?:std\w+\.h|string\.h|strings\.h|math\.h|assert\.h|errno\.h|limits\.h|inttypes\.h|unistd\.h|time\.h|ctype\.h|(?:sys|linux)\/.*|[a-z_]+)$/,
  header,
  constant: (name) => CONSTANTS.get(name),
  calls: {
    malloc: ({ args }) => allocate(args[0], false),
    calloc: ({ args }) => allocate(product(args[0], args[1]), true),
    memset: setMemory,
    strlen: (call) => {
      const text = scanText(call, call.args[0]);
      return text === undefined
        ? unknown('the text is not known', call.at)
        : number(text.length, SIZE);
    },
    strcmp: compareText,
    strncmp: compareText,
    memcmp: (call) => {
      const [a, b] = [0, 1].map((index) =>
        bytesAt(call, call.args[index], call.args[2]).map((byte) => byte.value),
      );
      call.machine.spend(a!.length + b!.length, call.at);
      if ([...a!, ...b!].includes(undefined))
        return unknown('the bytes that are compared are not known', call.at);
      const index = a!.findIndex((byte, position) => byte !== b![position]);
      return index < 0 ? 0 : a![index]! - b![index]!;
    },
    min: extreme('<'),
    MIN: extreme('<'),
    max: extreme('>'),
    MAX: extreme('>'),
    abs: real(Math.abs),
    floor: real(Math.floor),
    ceil: real(Math.ceil),
    round: real((value) => Math.sign(value) * Math.round(Math.abs(value))),
    __builtin_bswap16: swapBytes,
    htons: swapBytes,
    __container_of: containerOf,
    __va_start: ({ machine, args }) => {
      const { rest } = machine.frame;
      const values = newArray(ANY, rest.length, 'zero');
      rest.forEach((value, index) => fill(elementOf(values, index), value));
      storeThrough(
        machine,
        args[0],
        newObject('va_list', { next: pointerTo(elementOf(values, 0)) }),
      );
    },
    __va_arg: ({ machine, args: [list], at }) => {
      const next = member(list, 'next');
      if (next?.kind !== 'pointer') return unknown('the list of arguments is not known', at);
      setMember(machine, list, 'next', operate('+', next, number(1)));
      return next.cell.value;
    },
  },
  patterns: [
    [
      /^(?:__builtin_|rt_|os_)?mem(?:cpy|move)(?:_P)?$/,
      (call) => {
        copyMemory(call, call.args[0], call.args[1], call.args[2]);
        return call.args[0];
      },
    ],
    [/^(?:__builtin_)?ffs(?:ll?)?$/, lowestBit(1)],
    [/^(?:__builtin_ctz(?:ll?)?|__ffs|__bf_shf)$/, lowestBit(0)],
    [/^(?:(?:un)?likely|__builtin_expect|move|to_underlying)$/, ({ args }) => args[0]],
    [
      /^(?:free|f?printf|f?puts|putchar|fflush|perror|static_assert|_Static_assert|UNUSED)$/,
      () => 0,
    ],
    [
      /^(?:v?sn?printf|strl?n?cpy|strscpy|strn?cat)$/,
      (call) => {
        if (call.args[0]?.kind === 'pointer') spoil(call, call.args[0].cell);
      },
    ],
  ],
};

// C's arithmetic on known numbers: literals, promotions, widths and wrapping.
import { compare, FLOAT_OPERATIONS, INTEGER_OPERATIONS } from '../../preprocessor/operations';
import type { ExpressionOf } from '../syntax/ast';
import { usedAt } from '../syntax/places';
import { copyNumber, DOUBLE, INT, integer, number, SIZE, unknown } from './values';
import type { IntegerType, NumberValue, Type, Unknown } from './values';

const UNSIGNED = integer(32, false);
const LONG = integer(64, true);
const RANKED: Type[] = [INT, UNSIGNED, LONG, SIZE];
const FLOAT: Type = { kind: 'float', bits: 32 };

const bigOf = ({ big, value }: NumberValue): bigint => big ?? BigInt(Math.trunc(value));

function fromBig(exact: bigint, type: IntegerType): NumberValue {
  const bits = type.width ?? type.bits;
  const big = type.isSigned ? BigInt.asIntN(bits, exact) : BigInt.asUintN(bits, exact);
  const result = number(Number(big), type);
  if (!Number.isSafeInteger(result.value)) result.big = big;
  return result;
}

/** Nearly all numbers of a driver. */
const PLAIN_INT = /^(?:0x[\da-f]{1,7}|[1-9]\d{0,8}|0)$/i;

export function parseNumber(spelt: string): NumberValue | undefined {
  if (PLAIN_INT.test(spelt)) return number(Number(spelt));
  const text = spelt.replaceAll("'", '');
  const [, digits, suffix = ''] =
    /^(0x[\da-f]+|0b[01]+|0[0-7]*|[1-9]\d*)([ul]{0,3})$/i.exec(text) ?? [];
  if (digits === undefined || digits.length > 70) {
    if (!/^(?:\d+\.\d*|\.\d+|\d+(?=e))(?:e[-+]?\d+)?[fl]?$/i.test(text)) return undefined;
    const value = parseFloat(text);
    if (!Number.isFinite(value)) return undefined;
    return /f$/i.test(text) ? number(Math.fround(value), FLOAT) : number(value, DOUBLE);
  }
  const exact = BigInt(/^0\d/.test(digits) ? `0o${digits}` : digits);
  const isUnsigned = /u/i.test(suffix);
  const fits = (type: IntegerType): boolean => {
    if (type.bits < 64 && /l/i.test(suffix)) return false;
    if (type.isSigned ? isUnsigned : !isUnsigned && digits[0] !== '0') return false;
    return exact < 1n << BigInt(type.bits - Number(type.isSigned));
  };
  return fromBig(exact, [INT, UNSIGNED, LONG].find(fits) ?? SIZE);
}

/** A new value for a number in the program's text. */
export function numberWritten(node: ExpressionOf<'number'>): NumberValue | Unknown {
  const value = parseNumber(node.text);
  if (!value) return unknown(`\`${node.text}\` is not a number`, usedAt(node));
  value.written = node;
  return value;
}

/** Every type of 32 bits or more holds it as it is. */
const isSmall = ({ value }: NumberValue): boolean => value >= 0 && (value | 0) === value;

function wrap(value: number, type: IntegerType): number {
  const spare = 32 - (type.width ?? type.bits);
  return type.isSigned ? (value << spare) >> spare : (value << spare) >>> spare;
}

/** The number as that type holds it. It keeps its origin. */
export function convertNumber(given: NumberValue, type: Type): NumberValue {
  if (given.type === type) return given;
  if (type.kind === 'float') {
    const value = type.bits === 32 ? Math.fround(given.value) : given.value;
    return { ...given, value, big: undefined, type };
  }
  if (type.kind !== 'integer')
    return type.kind === 'pointer' ? copyNumber(given, given.value, type) : given;
  if (type.bits === 1) return { ...given, value: Number(given.value !== 0), big: undefined, type };
  if (type.bits <= 32 && given.big === undefined)
    return copyNumber(given, wrap(given.value, type), type);
  if (type.bits === 64 && !type.width && isSmall(given))
    return copyNumber(given, given.value, type);
  const { value, big } = fromBig(bigOf(given), type);
  const result = copyNumber(given, value, type);
  result.big = big;
  return result;
}

function promoted(type: Type): Type {
  if (type.kind !== 'integer') return type.kind === 'float' ? type : UNSIGNED;
  if ((type.width ?? type.bits) < 32) return INT;
  if (type.bits === 32) return type.isSigned ? INT : UNSIGNED;
  return type.isSigned ? LONG : SIZE;
}

/** The type in which C does an operation on the two. */
export function commonType(left: Type, right: Type): Type {
  const a = promoted(left);
  const b = promoted(right);
  if (a === b) return a;
  if (a.kind === 'float' || b.kind === 'float')
    return [a, b].some((type) => type.kind === 'float' && type.bits > 32) ? DOUBLE : FLOAT;
  return RANKED.indexOf(a) > RANKED.indexOf(b) ? a : b;
}

/** For integers of up to 32 bits, whose result is wrapped afterwards. */
const NARROW: Record<string, (a: number, b: number) => number> = {
  ...FLOAT_OPERATIONS,
  '*': Math.imul,
  '%': (a, b) => a % b,
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '<<': (a, b) => a << b,
  '>>': (a, b) => Math.floor(a / 2 ** b),
};

/** A fresh number, or undefined where C defines none: a division by zero, a shift out of range. */
export function calculate(
  operator: string,
  left: NumberValue,
  right: NumberValue,
): NumberValue | undefined {
  const isShift = operator === '<<' || operator === '>>';
  const type = isShift ? promoted(left.type) : commonType(left.type, right.type);
  const isPlain = type === INT;
  const a = isPlain ? left : convertNumber(left, type);
  const b = isPlain || isShift ? right : convertNumber(right, type);
  const truth = compare(operator, a.big ?? a.value, b.big ?? b.value);
  if (truth !== undefined) return number(Number(truth));
  if (b.value === 0 && (operator === '/' || operator === '%')) return undefined;
  if (type.kind !== 'integer') {
    const exact = FLOAT_OPERATIONS[operator]?.(a.value, b.value);
    if (exact === undefined) return undefined;
    const result = convertNumber(number(exact, DOUBLE), type);
    return Number.isFinite(result.value) ? result : undefined;
  }
  if (isShift && (b.value < 0 || b.value >= type.bits)) return undefined;
  if (!(operator in NARROW)) return undefined;
  // The length of an array is a quotient of sizes, and needs no big integers.
  if (operator === '/' && isSmall(a) && isSmall(b)) return number((a.value / b.value) | 0, type);
  if (type.bits === 64) return fromBig(INTEGER_OPERATIONS[operator]!(bigOf(a), bigOf(b)), type);
  return number(wrap(NARROW[operator]!(a.value, b.value), type), type);
}

export function byteOf(word: NumberValue, index: number): number {
  return Number(BigInt.asUintN(8, bigOf(word) >> BigInt(8 * index)));
}

/** Puts bytes together, the low one first. */
export function fromBytes(bytes: number[], type: IntegerType): NumberValue {
  const exact = bytes.reduceRight((sum, byte) => (sum << 8n) | BigInt(byte & 0xff), 0n);
  return fromBig(exact, type);
}

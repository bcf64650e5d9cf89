// Gathers what a program clocks out by hand, a bit or a parallel byte at a time, into bytes.
import { type BusEvent, type Call, type Datum, isFact, type PinEvent } from './events';
import { dataLineOf } from './pin-names';
import { hasRole, type Wiring } from './wiring';

interface Bit {
  value?: number;
  call: Call;
  /** The clock's level was not known before, so this may have been no edge. */
  isDoubtful: boolean;
}

/** A bit has no place of its own, so the byte takes that of the argument that it equals. */
function tracedBack(value: number, call: Call, mask: number): Datum {
  let wider: Datum | undefined;
  for (let outer: Call | undefined = call; outer; outer = outer.caller) {
    for (const number of outer.numbers?.() ?? []) {
      if (number.value === undefined) continue;
      if (number.value === (value & 0xff)) return { ...number, value };
      const halves = [number.value & mask, (number.value >> 8) & 0xff];
      if (halves.includes(value)) wider = { value, at: number.at };
    }
  }
  return wider ?? { value, at: call.at };
}

function wordOf(bits: readonly Bit[]): Datum {
  const { call } = bits.at(-1)!;
  if (bits.some(({ value }) => value === undefined)) return { at: call.at };
  const value = bits.reduce((sum, bit) => sum * 2 + (bit.value ? 1 : 0), 0);
  return tracedBack(value, call, (1 << bits.length) - 1);
}

/** A pause this short paces the clock, and is no step. */
function isPacing(event: BusEvent): boolean {
  return event.kind === 'wait' && (event.time.value ?? 0) / event.perSecond <= 50e-6;
}

class Shifter {
  readonly events: BusEvent[] = [];
  private bits: Bit[] = [];
  /** Waits in the middle of a word. They only slow the clock, if the word goes on. */
  private held: BusEvent[] = [];
  private data: number | undefined;
  private latched: Datum | undefined;
  /** The data lines of a parallel bus, where each is driven on its own. */
  private readonly lines: Bit[] = [];
  private readonly levels = new Map<string, number | undefined>();
  /** The bus is being driven: nothing but its pins has been touched since the last edge. */
  private isBusy = false;
  private readonly width: number;

  constructor(private readonly wiring: Wiring) {
    this.width = hasRole(wiring, 'dc') ? 8 : 9;
  }

  take(event: BusEvent): void {
    if (event.kind === 'pin') return this.takePin(event);
    if (isFact(event)) {
      this.events.push(event);
      return;
    }
    if (event.kind === 'port') {
      this.latched = event.byte;
      return undefined;
    }
    if (this.isBusy && isPacing(event)) return undefined;
    const onlyTakesTime = event.kind === 'wait' || (event.kind === 'unknown' && !event.maySend);
    if (onlyTakesTime && this.bits.length % this.width !== 0) {
      this.held.push(event);
      return;
    }
    this.flush();
    this.isBusy = false;
    this.events.push(event);
    return undefined;
  }

  private takePin(event: PinEvent): void {
    const role = this.wiring.roles.get(event.pin.id);
    const before = this.levels.get(event.pin.id);
    const level = event.level.value;
    this.levels.set(event.pin.id, level);
    const rises = Boolean(level) && !before;
    if (role === 'data') {
      this.data = level;
    } else if (role === 'clock') {
      if (rises)
        this.bits.push({ value: this.data, call: event.call, isDoubtful: before === undefined });
      if (rises) this.held = [];
      this.isBusy = true;
    } else if (role === 'strobe') {
      if (rises && before === 0) this.strobe(event.call);
    } else {
      const line =
        role === undefined && hasRole(this.wiring, 'strobe')
          ? dataLineOf(event.pin.names)
          : undefined;
      if (line !== undefined)
        this.lines[line] = { value: level, call: event.call, isDoubtful: false };
      const frames = role !== undefined || this.wiring.otherSelects.has(event.pin.id);
      if (frames && level !== before) this.flush();
      if (role === 'reset') this.isBusy = false;
      this.events.push(event);
    }
  }

  private strobe(call: Call): void {
    const lines = Array.from({ length: 8 }, (_, index) => this.lines[7 - index]);
    const isByLines = lines.every((line) => line !== undefined);
    const byte = this.latched ?? (isByLines ? wordOf(lines) : { at: call.at });
    this.events.push({ kind: 'bytes', bytes: [byte], call });
  }

  flush(): void {
    this.addWords();
    this.events.push(...this.held.splice(0));
  }

  private addWords(): void {
    let bits = this.bits;
    this.bits = [];
    if (bits[0]?.isDoubtful && bits.length % this.width !== 0) bits = bits.slice(1);
    // Parking the clock at its idle level makes one edge that carries nothing.
    if (bits.length % this.width === 1) bits = bits.slice(0, -1);
    if (bits.length === 0) return;
    const { call } = bits[0]!;
    if (bits.length % this.width !== 0) {
      const why = `${bits.length} bits are clocked out here, which make no whole ${this.width}-bit words.`;
      this.events.push({ kind: 'unknown', why, maySend: true, call });
      return;
    }
    for (let start = 0; start < bits.length; start += this.width) {
      const word = bits.slice(start, start + this.width);
      const hasNineBits = this.width === 9;
      this.events.push({
        kind: 'bytes',
        bytes: [wordOf(word)],
        hasNineBits,
        call: word.at(-1)!.call,
      });
    }
  }
}

/** Replaces the events of the clock, data and strobe pins with the bytes that they carry. */
export function gatherBytes(events: readonly BusEvent[], wiring: Wiring): BusEvent[] {
  const shifter = new Shifter(wiring);
  for (const event of events) shifter.take(event);
  shifter.flush();
  return shifter.events;
}

// Takes the events on a program's pins one by one, and builds the steps that the panel sees. A byte
// that is sent while D/C is low is a command, and those that follow while it is high are its
// parameters.
import { contains } from '../../model/source';
import type {
  BusEvent,
  BytesEvent,
  Call,
  ClockEvent,
  Datum,
  PinEvent,
  UnknownEvent,
  WaitEvent,
} from './events';
import {
  type BadRecord,
  type BusStep,
  type BusUnknown,
  type BusWrite,
  placeOf,
  takesPixels,
} from './steps';
import { isInOtherDriver, type Wiring } from './wiring';

/** More than a register takes. Longer data after a memory write are pixels, and are not kept. */
const MOST_REGISTER_BYTES = 4;

function lowByteOf(word: Datum): Datum {
  const { value } = word;
  return value === undefined || value === (value & 0xff) ? word : { ...word, value: value & 0xff };
}

export class Framer {
  readonly steps: BusStep[] = [];
  /** Commands after which something unknown happened, which may have sent their parameters. */
  readonly interrupted = new Set<BusWrite>();
  readonly badLists: BadRecord[] = [];
  readonly senders: Call[] = [];
  clock: ClockEvent | undefined;
  isSerial = false;
  byteCount = 0;
  private readonly clocks = new Map<string | undefined, ClockEvent>();
  /** The command that takes the next data. */
  private open: BusWrite | undefined;
  /** It was sent with all of its parameters. */
  private isOpenWhole = false;
  /**
   * The first command went out with chip select low, so what goes out with it high is not heard.
   */
  private needsSelect: boolean | undefined;
  private isInPixels = false;
  private awaitsCommand = false;
  private linkBus: string | undefined;
  private dataCommand: number | undefined;
  private select: number | undefined;
  private readonly selectedOthers = new Set<string>();

  constructor(
    private readonly wiring: Wiring,
    private readonly bus: string | undefined,
  ) {}

  take(event: BusEvent): void {
    const { call, library } = event;
    switch (event.kind) {
      case 'pin':
        return this.takePin(event);
      case 'bytes':
        return this.takeBytes(event);
      case 'wait':
        return this.takeWait(event);
      case 'link':
        this.linkBus = event.bus ?? this.linkBus;
        return undefined;
      case 'clock':
        this.clocks.set(event.bus, event);
        return undefined;
      case 'bad-list':
        this.badLists.push({ at: call.at, subject: event.subject, message: event.message });
        return this.addUnknown({
          why: 'What lies past the end of the list is not known.',
          at: call.at,
          maySend: true,
        });
      case 'unknown':
        return this.takeUnknown(event);
      case 'reset':
      case 'backlight':
      case 'video':
      case 'power':
      case 'hpd':
        this.steps.push({ kind: event.kind, on: event.on, rail: event.rail, at: call.at, library });
        return undefined;
      default:
        return undefined;
    }
  }

  /** With no bus named, it is the one that a library was given for the panel. */
  clockOf(bus = this.linkBus): ClockEvent | undefined {
    return this.clocks.get(bus) ?? this.clocks.get(undefined);
  }

  private addUnknown(step: Omit<BusUnknown, 'kind'>): void {
    const { why, at, maySend, mayReset, library, cell } = step;
    const last = this.steps.at(-1);
    if (last?.kind === 'unknown' && last.why === why) return;
    this.steps.push({ kind: 'unknown', why, at, maySend, mayReset, library, cell });
  }

  /** What is called between pulling D/C low and the command may be what sends it. */
  private takeUnknown(event: UnknownEvent): void {
    const maySend = this.awaitsCommand || event.maySend;
    if (event.mayContinue) this.addParameter({ at: event.call.at });
    if (this.open?.bytes.length === 1 && !this.isOpenWhole) this.interrupted.add(this.open);
    if (maySend) this.open = undefined;
    this.addUnknown({ ...event, maySend, at: event.call.at });
  }

  private takeWait({ time, upTo, perSecond, call, library }: WaitEvent): void {
    const at = placeOf(call, time);
    const { value } = time;
    if (value === undefined)
      return this.addUnknown({ why: 'The length of this wait is not known.', at, maySend: false });
    const last = this.steps.at(-1);
    if (value === 0 && last?.kind === 'write' && time.literal && contains(last.at, time.literal.at))
      last.emptyWait = { time, perSecond };
    if (value <= 0) return undefined;
    // A loop of short waits is one wait, which no one number of the program states.
    const isRepeated =
      last?.kind === 'wait' &&
      contains(last.at, at) &&
      last.perSecond === perSecond &&
      !upTo &&
      !library &&
      !last.library;
    if (isRepeated) last.time = { value: last.time.value + value, at: time.at };
    else this.steps.push({ kind: 'wait', time: { ...time, value }, upTo, perSecond, at, library });
    return undefined;
  }

  private takePin({ pin, level, call, library }: PinEvent): void {
    if (this.wiring.otherSelects.has(pin.id)) {
      if (level.value === 0) this.selectedOthers.add(pin.id);
      else this.selectedOthers.delete(pin.id);
    }
    const role = this.wiring.roles.get(pin.id);
    if (role === 'dc') {
      this.awaitsCommand = level.value === 0 && this.dataCommand === 1;
      this.dataCommand = level.value;
    }
    if (role === 'select') this.select = level.value;
    if (role !== 'reset' && role !== 'backlight') return;
    const at = placeOf(call, level);
    if (level.value === undefined) {
      if (role === 'reset')
        this.addUnknown({ why: 'The level of reset is not known.', at, mayReset: true });
      return;
    }
    const isHigh = level.value !== 0;
    const isActiveLow = role === 'reset' && !this.wiring.isResetTurned;
    this.steps.push({ kind: role, on: isHigh !== isActiveLow, at, library });
  }

  private isForAnotherDevice({ bus, as, call }: BytesEvent): boolean {
    if (as) return false;
    if (isInOtherDriver(call.caller)) return true;
    if (bus !== undefined && this.bus !== undefined && bus !== this.bus) return true;
    if (this.select === 1 && this.needsSelect) return true;
    return this.selectedOthers.size > 0 && this.select !== 0;
  }

  private takeBytes(event: BytesEvent): void {
    if (this.isForAnotherDevice(event)) return;
    if (event.bus !== undefined || event.hasNineBits) this.isSerial = true;
    this.byteCount += event.bytes.length;
    this.awaitsCommand = false;
    event.bytes.forEach((word, index) => {
      const isCommand = this.isCommand(event, word, index);
      const byte = lowByteOf(word);
      if (isCommand === undefined) {
        const why = 'It is not known whether these bytes are a command or data.';
        // Bytes before anything has driven D/C are some other device's.
        if (!this.isOpenWhole) this.addParameter({ at: event.call.at });
        if (this.open || this.select === 0)
          this.addUnknown({ why, at: event.call.at, maySend: true });
      } else if (isCommand) {
        this.startWrite(byte, event);
      } else {
        this.addParameter(byte);
      }
    });
  }

  private isCommand(event: BytesEvent, word: Datum, index: number): boolean | undefined {
    if (event.as) return event.as === 'command' || (event.as === 'write' && index === 0);
    if (event.hasNineBits) return word.value !== undefined && word.value < 0x100;
    return this.dataCommand === undefined ? undefined : this.dataCommand === 0;
  }

  private startWrite(command: Datum, event: BytesEvent): void {
    const { call, library, bus, via, dataType } = event;
    const clock = this.clockOf(bus);
    const isFaster = !this.clock || (clock?.rate.value ?? 0) > (this.clock.rate.value ?? 0);
    if (isFaster) this.clock = clock;
    this.needsSelect ??= this.select === 0;
    this.senders.push(call);
    this.open = {
      kind: 'write',
      bytes: [command],
      at: placeOf(call, command),
      library,
      via,
      dataType,
    };
    this.isOpenWhole = event.as === 'write';
    this.isInPixels = false;
    this.steps.push(this.open);
  }

  private addParameter(byte: Datum): void {
    if (!this.open || this.isInPixels) return;
    const { bytes } = this.open;
    bytes.push(byte);
    const isPixel = byte.value === undefined || bytes.length > MOST_REGISTER_BYTES + 1;
    // On DSI, pixels have packets of their own, and 0x2C may be a register of a vendor's page.
    if (takesPixels(bytes[0]!.value) && isPixel && !this.open.via) {
      bytes.length = 1;
      this.isInPixels = true;
    }
  }
}

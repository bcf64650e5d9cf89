// What a microcontroller program does at its pins, in any language. An interpreter's libraries
// append these events as it runs; frame.ts then turns them into the panel's steps.
import type { NumberOrigin, Vacancy } from '../../model/origin';
import type { Location } from '../../model/source';

/** The number that a person would edit: the value is `written * scale + offset`. */
export interface Literal {
  at: Location;
  scale: number;
  offset: number;
}

/** A number that the program worked out, or could not. */
export interface Datum {
  /** Absent if it is unknown. */
  value?: number;
  /** Why it is unknown, as a clause. */
  why?: string;
  /** It is not known as a byte, because it is this wider number. */
  wide?: number;
  /** Where the program uses it: the argument, or the element of a table. */
  at: Location;
  literal?: Literal;
  /** The element of a table that it was read from. The index may lie past the table's end. */
  cell?: { table: Table; index: number };
}

/** A flat list of numbers, as it is written in a file. */
export interface Table {
  name: string;
  at: Location;
  length: number;
  cells: readonly Datum[];
}

/** A call in progress. */
export interface Call {
  at: Location;
  /** The function, and the class if it is a method. They may name the controller. */
  name?: string;
  owner?: string;
  /**
   * The numbers that it was given. A byte that goes out bit by bit is traced back to one of them.
   */
  numbers?: () => readonly Datum[];
  caller?: Call;
}

export interface Pin {
  /** The same for every use of one pin. */
  id: string;
  /** What the program calls it, the most telling name first. */
  names: readonly string[];
  /** It is a function such as `set_reset(1)`, which may take the level or the meaning. */
  isAbstract?: boolean;
}

interface Happening {
  call: Call;
  /** The library that does this of its own accord, so that the user cannot change it. */
  library?: string;
}

export interface PinEvent extends Happening {
  kind: 'pin';
  pin: Pin;
  level: Datum;
}

export interface BytesEvent extends Happening {
  kind: 'bytes';
  bytes: readonly Datum[];
  /** Absent where the D/C pin tells. `write` is a command with all of its parameters. */
  as?: 'command' | 'data' | 'write';
  /** Tells one SPI controller from another. */
  bus?: string;
  /** Each datum has nine bits, of which the first says whether it is data. */
  hasNineBits?: boolean;
  /** On DSI: the family of the packet, and its data type if the program chooses that. */
  via?: 'dcs' | 'generic';
  dataType?: number;
}

/** A byte is laid on the data lines of a parallel bus. It is sent when the write strobe rises. */
export interface PortEvent extends Happening {
  kind: 'port';
  byte: Datum;
}

export interface WaitEvent extends Happening {
  kind: 'wait';
  time: Datum;
  /** The longest that it may take, in the same unit. */
  upTo?: Datum;
  /** How many of the time's units make a second. */
  perSecond: number;
}

/** A library switches something whose role it knows. For `reset`, `on` means asserted. */
export interface SwitchEvent extends Happening {
  kind: 'reset' | 'backlight' | 'video' | 'power' | 'hpd';
  on: boolean;
  rail?: string;
}

export interface UnknownEvent extends Happening {
  kind: 'unknown';
  /** A whole sentence. */
  why: string;
  /** It may send to the panel. Otherwise it can only take time. */
  maySend?: boolean;
  /** It may drive the panel's reset. */
  mayReset?: boolean;
  /** It may send more parameters of the command before it. */
  mayContinue?: boolean;
  /** The element of a table on which it depends. */
  cell?: Datum['cell'];
}

/** A library reads past the end of a list that it was given. */
export interface BadListEvent extends Happening {
  kind: 'bad-list';
  subject: string;
  message: string;
}

/** An SPI controller is set to a rate, in Hz. It counts if the panel turns out to be on it. */
export interface ClockEvent extends Happening {
  kind: 'clock';
  bus?: string;
  rate: Datum;
}

/** A library is told a figure of the display, by its id in the vocabulary: `hactive`, `format`. */
export interface FigureEvent extends Happening {
  kind: 'figure';
  id: string;
  value: Datum | string;
  /** How each word would be written at the event's place. */
  spellings?: Record<string, string>;
  /** Why its value is unknown, as a clause. */
  why?: string;
  /** What the literal does not say of the way back to it. */
  origin?: Pick<NumberOrigin, 'terms' | 'most'>;
  /** Where it can be added, if the program leaves it out. */
  vacancy?: Vacancy;
}

/** A library is told how the panel is connected. */
export interface LinkEvent extends Happening {
  kind: 'link';
  link: 'spi' | 'rgb' | 'dsi' | 'parallel';
  bus?: string;
}

/** The program uses a name that may be that of a part, such as a library's class. */
export interface ClueEvent extends Happening {
  kind: 'clue';
  part: 'controller' | 'host';
  name: string;
  /** What the name is in the file: `class`, `function`, `macro`, `header`. */
  by: string;
}

/** Something was not known, and has been guessed. */
export interface GuessEvent extends Happening {
  kind: 'guess';
  /** A whole sentence. */
  text: string;
}

/** These say what the display is, and take no time. */
export type FactEvent = ClockEvent | FigureEvent | LinkEvent | ClueEvent | GuessEvent;

export type BusEvent =
  | PinEvent
  | BytesEvent
  | PortEvent
  | WaitEvent
  | SwitchEvent
  | UnknownEvent
  | BadListEvent
  | FactEvent;

export const isFact = (event: BusEvent): event is FactEvent =>
  ['clock', 'figure', 'link', 'clue', 'guess'].includes(event.kind);

export const known = (value: number, at: Location): Datum => ({ value, at });

/** The bytes of a wider number, the high one first. */
export function bytesOf(word: Datum, count: number): Datum[] {
  const { value, at } = word;
  return Array.from({ length: count }, (_, index) => {
    if (value === undefined) return { at };
    return { value: Math.floor(value / 256 ** (count - 1 - index)) & 0xff, at };
  });
}

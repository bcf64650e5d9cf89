// What a function whose body is not at hand probably does, going by its name alone.
import { isPanelWord, namesOtherDevice, type PinRole, roleOfPin, wordsOf } from './pin-names';
import { type GuessedWait, guessWait } from './wait-names';

export type Guessed =
  | GuessedWait
  | { does: 'command' | 'data'; width: 1 | 2 }
  | { does: 'transfer' }
  /** It sends something somewhere. Right after D/C has been driven, that is to the panel. */
  | { does: 'send' };

const SENDS =
  /writ|send|transfer|transmit|transaction|xfer|exchange|\b(wr|tx|trx|txrx|put|out|rw)\d*\b/;

/** `spi_is_tx_empty` only asks how the sending stands. */
const ASKS = /\b(is|busy|empty|full|ready|done|status|active|complete)\b/;

function guessSending(name: string, words: readonly string[]): Guessed | undefined {
  const joined = words.join(' ');
  const isPanels = words.some(isPanelWord);
  const isBare = isPanels && words.length <= 3 && /^(cmd|command|data\d*)$/.test(words.at(-1)!);
  const isElsewhere =
    namesOtherDevice(name) || /\b(get|uart|usart|serial|log|file|can)\d*\b/.test(joined);
  const onlyReads = (/read|\brd\b/.test(joined) && !SENDS.test(joined)) || ASKS.test(joined);
  if (isElsewhere || onlyReads || !(SENDS.test(joined) || isBare)) return undefined;
  const width = /16|word|half/.test(joined.replace(/[a-z]{2,3}\d{3,}\w*/g, '')) ? 2 : 1;
  if (
    /cmd|comm(and)?(?![a-z])|index/.test(joined) ||
    (isPanels && /reg(ister)?(?![a-z])/.test(joined))
  )
    return { does: 'command', width };
  if (/spi/.test(joined) && !isPanels && !/^spi (write|send) ?data/.test(joined))
    return { does: 'transfer' };
  if (/(data?|param(eter)?s?)(?![a-z])/.test(joined)) return { does: 'data', width };
  return { does: /spi/.test(joined) ? 'transfer' : 'send' };
}

export function guessFromName(name: string): Guessed | undefined {
  return guessWait(name) ?? guessSending(name, wordsOf(name));
}

const HARMLESS = [
  /\b(print\w*|log[a-z]?|debug|trace|assert)\b/,
  // It lasts only until the bytes are out.
  /\bwait\b.*\b(idle|pending|tx|dma|spi|transfer|transactions?)\b|\b(spi\d*|dma) wait$/,
  /\b(gpio|pins?|spi\d*|dma|pwm)\b.*\b(init|config\w*|setup|cfg( \w+)?)$/,
];

/** Whether a call by this name neither sends to the panel nor waits for it. */
export function seemsHarmless(name: string): boolean {
  const joined = wordsOf(name).join(' ');
  return HARMLESS.some((pattern) => pattern.test(joined));
}

/** Whether it asks how the sending stands, which a program polls only until the bytes are out. */
export function asksBus(name: string): boolean {
  const joined = wordsOf(name).join(' ');
  return ASKS.test(joined) && /\b([a-z]{0,2}spi|ssp|ssi|dma|tx)\d*\b/.test(joined);
}

/** The words for low and for high that only some pins have. */
const LEVEL_WORDS: Partial<Record<PinRole, [RegExp, RegExp]>> = {
  dc: [/^(c|cmd|command|reset)$/, /^(d|data)$/],
  select: [/^(active|select|enable|reset)$/, /^(idle|deselect|unselect|disable)$/],
};

/** The level that `LCD_RES_Clr()` or `rst.high()` leaves its pin at. */
export function levelInName(name: string): 0 | 1 | undefined {
  const last = wordsOf(name).at(-1) ?? '';
  const role = roleOfPin([name])?.role;
  const [low, high] = (role && LEVEL_WORDS[role]) || [];
  if (/^(low|lo|l|clr|clear|0|off)$/.test(last) || low?.test(last)) return 0;
  return /^(high|hi|h|set|1|on)$/.test(last) || high?.test(last) ? 1 : undefined;
}

const SENDS_SEVERAL = /cmds|commands|list|table|seq|init|read|pixel|colou?r/i;

/** What a function sends, if by its name that is one command or its data. */
export function senderKindOf(name: string): 'command' | 'data' | undefined {
  if (/^_?(?:cmd|command)$/i.test(name)) return 'command';
  if (/^_?data$/i.test(name)) return 'data';
  const does = SENDS_SEVERAL.test(name) ? undefined : guessFromName(name)?.does;
  return does === 'command' || does === 'data' ? does : undefined;
}

/** Whether a function by this name may wait for milliseconds. */
export const mayWaitLong = (name: string): boolean =>
  /delay|sleep/i.test(name) && !/us$|micro|udelay/i.test(name);

// How much room a label takes, with no browser to ask.
import { fontOf, type TextStyle } from './styles';

/**
 * Upper bounds on the advance of Arial's characters, in em. Any other character is taken as a full
 * em.
 */
const ADVANCES: readonly [em: number, characters: string][] = [
  [0.23, "ijl'"],
  [0.28, ' !,./:;I[\\]ft|'],
  [0.39, '()-r`{}"*·'],
  [0.5, 'Jcksvxyz^°'],
  [0.56, '0123456789#$?L_abdeghnopqu'],
  [0.62, '+<=>~FTZµ×÷−'],
  [0.73, '&ABCDEHKNPRSUVXYw'],
  [0.84, 'GMOQm'],
  [1.02, '%@W'],
];
const advanceOf = new Map(
  ADVANCES.flatMap(([em, characters]) =>
    [...characters].map((character) => [character, em] as const),
  ),
);
const BOLD_EXTRA = 0.055;
/** A Linux desktop without Arial or its like shows DejaVu Sans, which is this much wider. */
const FALLBACK_FONT = 1.13;

export function widthOf(text: string, style: TextStyle): number {
  const { size, bold } = fontOf(style);
  let ems = 0;
  for (const character of text)
    ems += (advanceOf.get(character) ?? (character.length > 1 ? 1.3 : 1)) + (bold ? BOLD_EXTRA : 0);
  return ems * size * FALLBACK_FONT;
}

/** Names often differ only at their ends, so it is the middle that goes. */
export function shorten(text: string, style: TextStyle, room: number): string {
  // No character is narrower than two pixels, so a huge name need not be measured whole.
  if (text.length < room / 2 && widthOf(text, style) <= room) return text;
  const head = [...text.slice(0, room / 2)];
  const tail = [...text.slice(-room / 2)];
  const keeping = (count: number): string => {
    const atEnd = Math.floor(count / 4);
    return [...head.slice(0, count - atEnd), '…', ...tail.slice(tail.length - atEnd)].join('');
  };
  let count = head.length - 1;
  while (count > 0 && widthOf(keeping(count), style) > room) count--;
  return keeping(Math.max(0, count));
}

/** Breaks at spaces. What does not fit in `mostLines` is shortened. */
export function wrap(text: string, style: TextStyle, room: number, mostLines = 3): string[] {
  const lines = [''];
  for (const word of text.split(' ')) {
    const longer = lines.at(-1) ? `${lines.at(-1)} ${word}` : word;
    if (lines.length < mostLines && lines.at(-1) && widthOf(longer, style) > room) lines.push(word);
    else lines[lines.length - 1] = longer;
  }
  return lines.map((line) => shorten(line, style, room));
}

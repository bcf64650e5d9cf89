// Notes in which C++ namespace each word stands, so that two names that are spelt alike stay apart.
import type { Token } from '../../preprocessor/lexer';

export interface Namespaces {
  /** Its whole path with `::` after it, such as `acme::lcd::`. Empty outside any. */
  own: string;
  /** Those in which a name is looked for, the nearest first. */
  visible: readonly string[];
}

const marks = new WeakMap<Token, Namespaces>();

export const namespacesAt = (token: Token): Namespaces | undefined => marks.get(token);

/** More are looked in by no real program, and each costs time at every name. */
const MOST_VISIBLE = 16;

function entered(outer: Namespaces, parts: string[]): Namespaces {
  let { own, visible } = outer;
  for (const part of parts.slice(0, MOST_VISIBLE)) {
    own += `${part}::`;
    visible = [own, ...visible].slice(0, MOST_VISIBLE);
  }
  return { own, visible };
}

/** `using namespace` may name one from the top, or from the namespace that it stands in. */
function using({ own, visible }: Namespaces, parts: string[]): Namespaces {
  const path = `${parts.join('::')}::`;
  return { own, visible: [...new Set([...visible, own + path, path])].slice(0, MOST_VISIBLE) };
}

function partsFrom(tokens: Token[], start: number): string[] {
  const parts: string[] = [];
  for (let index = start; tokens[index]?.kind === 'word'; index += 2) {
    parts.push(tokens[index]!.text);
    if (tokens[index + 1]?.text !== '::') break;
  }
  return parts;
}

/** Gives the names of the namespaces. */
export function markNamespaces(tokens: Token[]): Set<string> {
  const names = new Set<string>();
  const outers: Namespaces[] = [];
  let current: Namespaces = { own: '', visible: [] };
  let opening: string[] = [];
  for (const [index, token] of tokens.entries()) {
    const { kind, text } = token;
    if (text === 'namespace') {
      const parts = partsFrom(tokens, index + 1);
      for (const part of parts) names.add(part);
      if (tokens[index - 1]?.text === 'using') current = using(current, parts);
      else opening = parts;
    } else if (text === '{') {
      outers.push(current);
      if (opening.length > 0) current = entered(current, opening);
    } else if (text === '}') {
      current = outers.pop() ?? current;
    } else if (kind === 'word' && current.visible.length > 0) {
      marks.set(token, current);
    }
    if (text === '{' || text === ';') opening = [];
  }
  return names;
}

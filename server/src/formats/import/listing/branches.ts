import { spell } from '../c/lexer';
import type { Outline, Range } from './outline';
import type { Scope } from './scope';

const errorCheck = /^\(?!?(?:\w+(?:->|\.))?(?:ret|r|rc|err|error|accum_err)\b|^IS_ERR/;
const pinCheck = /^[\w.>-]*(?:reset|rst|gpio|supply)\w*$/i;

/**
 * Which branch of the `if`, loop or `switch` at `keyword` runs, and where the statement ends.
 * Known are constant conditions, and error handling, which is taken not to run.
 */
export function chooseBranch(keyword: number, limit: number, scope: Scope): { end: number; isKnown: boolean; taken?: Range } {
  const { outline } = scope;
  const condition = outline.inside(keyword + 1);
  const body = statementAt(outline, condition.to + 1, limit);
  const hasElse = outline.text(keyword) === 'if' && outline.text(body.to) === 'else';
  const otherwise = hasElse ? statementAt(outline, body.to + 1, limit) : undefined;
  const end = (otherwise ?? body).to;
  const spelt = spell(outline.tokens(condition));
  // `if (ctx->prepared) return 0;` guards against being called twice.
  const isGuard = errorCheck.test(spelt) || /^!?\w+(?:->|\.)(?:prepared|enabled)$/.test(spelt);
  const isChain = /^!\w+$|== 0$/.test(spelt) && errorCheck.test(spelt);
  let holds = scope.number(condition).value ?? (isGuard ? Number(isChain) : pinCheck.test(spelt) ? 1 : undefined);
  if (outline.text(keyword) !== 'if') holds = outline.text(keyword) === 'while' && holds === 0 ? 0 : undefined;
  return holds === undefined ? { end, isKnown: false } : { end, isKnown: true, taken: holds ? body : otherwise };
}

function statementAt(outline: Outline, from: number, limit: number): Range {
  let index = from;
  for (;;) {
    while (index < limit && outline.text(index) !== ';' && outline.text(index) !== '{')
      index = Math.max(index, outline.partner(index)) + 1;
    index = Math.max(index, outline.partner(index)) + 1;
    if (outline.text(from) !== 'if' || outline.text(index) !== 'else' || index >= limit) return { from, to: Math.min(index, limit) };
  }
}

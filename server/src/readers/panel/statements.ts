// Finds what is written at a place of a file's tree.
import type { Statement, Tree } from '../../../../grammar/tree';
import { canonical } from '../../model/names';
import { locate, type Location } from '../../model/source';

/** The statement that holds an offset, however deep. */
function statementAround(statements: readonly Statement[], offset: number): Statement | undefined {
  const around = statements.findLast(({ start }) => start <= offset);
  const { block } = around ?? {};
  return block && block.start < offset ? statementAround(block.statements, offset) : around;
}

/** The values that follow `keyword` in the statement at `at`. */
export function valuesAfter(keyword: string, at: Location, tree: Tree): Location[] {
  const statement = statementAround(tree.statements, at.start);
  const terms = statement?.terms.filter(({ kind }) => kind !== 'mark') ?? [];
  const values = terms.filter(({ kind }, index) => {
    const before = terms[index - 1];
    return kind === 'value' && before?.kind === 'word' && canonical(before.text) === keyword;
  });
  return values.map((value) => locate(at.source, value));
}

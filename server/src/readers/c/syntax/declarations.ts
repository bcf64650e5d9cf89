// Lowers tree-sitter's declarations, types and function definitions to the interpreter's tree.
import type {
  Declarator,
  Enumerator,
  Expression,
  FunctionDefinition,
  FunctionSyntax,
  QualifiedName,
  Statement,
  StatementForm,
  TypeSyntax,
} from './ast';
import { packingAfter } from './attributes';
import { lowerArguments } from './expressions';
import { firstIndex, inRow, lastIndex, nameOf, spanOf, textOf, tokensOf } from './lowering';
import type { Lowering } from './lowering';
import { child, childOfType, namedChildren, TYPEOF, type Node } from './tree';

const AUTO: TypeSyntax = { kind: 'named', name: 'auto' };
const SPECIFIERS = new Set([
  'storage_class_specifier',
  'type_qualifier',
  'virtual',
  'virtual_specifier',
  'typedef',
]);

/** Keywords are a part of a tree's shape, so all declarations of one shape share their set. */
const specifiersByNode = new WeakMap<Node, ReadonlySet<string>>();

function specifiersOf(lowering: Lowering, node: Node): ReadonlySet<string> {
  if (!specifiersByNode.has(node)) {
    const nodes = [...node.children, ...(child(node, 'declarator')?.children ?? [])];
    const found = nodes.filter((each) => SPECIFIERS.has(each.type));
    specifiersByNode.set(node, new Set(found.map((each) => textOf(lowering, each))));
  }
  return specifiersByNode.get(node)!;
}

/** The attribute stands after `struct`, after the name, or after the closing brace. */
function packingOf(lowering: Lowering, body: Node): number | undefined {
  const open = firstIndex(lowering, body);
  const places = [lastIndex(lowering, body), open - 1, open - 2];
  return places.map((index) => packingAfter(lowering.file.tokens[index])).find(Boolean);
}

function baseType(lowering: Lowering, node: Node | undefined): TypeSyntax {
  if (!node) return AUTO;
  if (TYPEOF.test(textOf(lowering, node)))
    return { kind: 'typeof', operand: lowering.operand(lastIndex(lowering, node) + 1) };
  const name = child(node, 'name');
  switch (node.type) {
    case 'struct_specifier':
    case 'union_specifier':
    case 'class_specifier': {
      const bases = namedChildren(childOfType(node, 'base_class_clause'))
        .filter((base) => base.type !== 'access_specifier')
        .map((base) => nameOf(lowering, base).name);
      const body = child(node, 'body');
      return {
        kind: 'record',
        name: name && nameOf(lowering, name).name,
        isUnion: node.type === 'union_specifier',
        packing: body && packingOf(lowering, body),
        bases,
        members: body && namedChildren(body).map((member) => lowering.statement(member)),
      };
    }
    case 'enum_specifier': {
      const base = child(node, 'base') ?? child(node, 'underlying_type');
      const body = child(node, 'body');
      return {
        kind: 'enum',
        name: name && nameOf(lowering, name).name,
        isScoped: /^(?:class|struct)$/.test(
          lowering.file.tokens[firstIndex(lowering, node) + 1]?.text ?? '',
        ),
        base: base && baseType(lowering, base),
        members:
          body &&
          namedChildren(body).flatMap((member) =>
            inRow(lowering, spanOf(lowering, member), member, enumeratorOf),
          ),
      };
    }
    case 'sized_type_specifier': {
      const words = tokensOf(lowering, node).map((token) => token.text);
      return { kind: 'named', name: words.join(' ') };
    }
    case 'qualified_identifier':
      return baseType(lowering, name);
    case 'template_type': {
      const args = namedChildren(child(node, 'arguments')).map((each) => lowerType(lowering, each));
      return { kind: 'named', name: textOf(lowering, name), args };
    }

    default:
      return { kind: 'named', name: textOf(lowering, node) };
  }
}

function enumeratorOf(lowering: Lowering, node: Node): Enumerator[] {
  const name = lowering.expression(child(node, 'name') ?? node);
  const value = node.isBroken ? node : child(node, 'value');
  return name.kind === 'name' ? [{ name, value: value && lowering.expression(value) }] : [];
}

export function lowerType(lowering: Lowering, node: Node): TypeSyntax {
  return lowerDeclarator(lowering, node).type;
}

/** A node with one type and one declarator, such as a parameter. */
export function lowerDeclarator(lowering: Lowering, node: Node): Declarator {
  const base = baseType(lowering, child(node, 'type'));
  const declarator = unwrap(lowering, child(node, 'declarator'), base, node);
  const value = child(node, 'default_value') ?? child(node, 'value');
  if (value) declarator.value = lowering.expression(value);
  return declarator;
}

/** Applies a declarator to `type`, from the outside in, until it reaches the name. */
function unwrap(
  lowering: Lowering,
  node: Node | undefined,
  type: TypeSyntax,
  whole: Node,
): Declarator {
  if (!node) return declaratorAt(lowering, whole, { name: '' }, type);
  const inner = child(node, 'declarator');
  switch (node.type) {
    case 'pointer_declarator':
    case 'abstract_pointer_declarator':
      return unwrap(lowering, inner, { kind: 'pointer', to: type }, whole);
    case 'reference_declarator':
    case 'abstract_reference_declarator':
      return unwrap(lowering, namedChildren(node)[0], { kind: 'reference', to: type }, whole);
    case 'parenthesized_declarator':
    case 'abstract_parenthesized_declarator':
    case 'attributed_declarator':
      return unwrap(lowering, namedChildren(node)[0], type, whole);
    case 'array_declarator':
    case 'abstract_array_declarator': {
      const size = child(node, 'size');
      const length = size && lowering.expression(size);
      return unwrap(lowering, inner, { kind: 'array', of: type, length }, whole);
    }
    case 'function_declarator':
    case 'abstract_function_declarator':
      return unwrap(lowering, inner, functionType(lowering, node, type), whole);
    case 'init_declarator': {
      const declarator = unwrap(lowering, inner, type, whole);
      const value = child(node, 'value') ?? node;
      if (value.type === 'argument_list') declarator.args = lowerArguments(lowering, value);
      else declarator.value = lowering.expression(node.isBroken ? node : value);
      return declarator;
    }
    default:
      return declaratorAt(lowering, node, nameOf(lowering, node), type);
  }
}

function declaratorAt(
  lowering: Lowering,
  node: Node,
  { name, scope, path }: QualifiedName,
  type: TypeSyntax,
): Declarator {
  const { first, last } = spanOf(lowering, node);
  return { first, last, name, scope, path, type, value: undefined, args: undefined };
}

function functionType(
  lowering: Lowering,
  node: Node | undefined,
  returns: TypeSyntax,
): FunctionSyntax {
  const list = child(node, 'parameters');
  const pack = childOfType(list, 'variadic_parameter_declaration');
  const parameters = namedChildren(list)
    .filter((each) => each.type.endsWith('parameter_declaration') && each !== pack)
    .map((each) => lowerDeclarator(lowering, each))
    .filter(({ type }) => type.kind !== 'named' || type.name !== 'void');
  const isVariadic =
    list?.children.some((each) => each === pack || textOf(lowering, each) === '...') ?? false;
  return {
    kind: 'function',
    returns,
    parameters,
    isVariadic,
    pack: pack && textOf(lowering, pack),
  };
}

/** `Display tft(CS, DC);` has the form of a prototype, but its "types" are values. */
function asConstruction(lowering: Lowering, declarator: Declarator): Declarator {
  const { type } = declarator;
  if (type.kind !== 'function' || type.returns.kind !== 'named') return declarator;
  if (lowering.file.grammar !== 'cpp' || /^(?:void|auto)$/.test(type.returns.name))
    return declarator;
  const args: Expression[] = [];
  for (const { name, type: named, first, last } of type.parameters) {
    if (name !== '' || named.kind !== 'named' || lowering.file.isTypeName(named.name))
      return declarator;
    args.push({ kind: 'name', name: named.name, first, last, row: lowering.row });
  }
  return args.length === 0 ? declarator : { ...declarator, type: type.returns, args };
}

export function lowerDeclaration(lowering: Lowering, node: Node): StatementForm {
  if (node.type === 'alias_declaration') {
    const type = lowerType(lowering, child(node, 'type') ?? node);
    const declarator = {
      ...spanOf(lowering, node),
      name: textOf(lowering, child(node, 'name')),
      type,
    };
    return {
      kind: 'declaration',
      base: AUTO,
      specifiers: new Set(['typedef']),
      declarators: [declarator],
    };
  }
  const base = baseType(lowering, node.type.endsWith('_specifier') ? node : child(node, 'type'));
  const declarators: Declarator[] = [];
  for (const part of node.children) {
    const last = declarators.at(-1);
    if (part.field === 'declarator') {
      const declarator = unwrap(lowering, part, base, node);
      declarators.push(
        node.type === 'declaration' ? asConstruction(lowering, declarator) : declarator,
      );
    } else if (last && (part.field === 'default_value' || part.field === 'value')) {
      last.value = lowering.expression(part);
    } else if (last && part.type === 'bitfield_clause') {
      last.bits = lowering.expression(namedChildren(part)[0] ?? part);
    }
  }
  return { kind: 'declaration', base, specifiers: specifiersOf(lowering, node), declarators };
}

/** Serves for a lambda too, which has no name and may have no parameters. */
export function lowerFunction(lowering: Lowering, node: Node): FunctionDefinition {
  const { name, scope, path, type, first, last } = lowerDeclarator(lowering, node);
  const initialisers = namedChildren(childOfType(node, 'field_initializer_list')).map((each) => {
    const [target = each, args] = namedChildren(each);
    const at = lowering.expression(target);
    return { name: nameOf(lowering, target).name, args: lowerArguments(lowering, args), at };
  });
  const span = spanOf(lowering, node);
  const block = child(node, 'body');
  let body: Statement | undefined = block ? undefined : { ...span, kind: 'block', statements: [] };
  return {
    first,
    last,
    name,
    scope,
    path,
    type: type.kind === 'function' ? type : functionType(lowering, undefined, type),
    specifiers: specifiersOf(lowering, node),
    initialisers,
    body: () => {
      body ??= lowering.body(firstIndex(lowering, block!));
      return body;
    },
    tokens: () => (block ? tokensOf(lowering, block) : []),
  };
}

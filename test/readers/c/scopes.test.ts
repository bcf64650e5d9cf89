// What a name means in C++, and what happens to a variable that the code at hand does not assign.
import { describe, expect, test } from 'vitest';
import { runFiles, sent, spellEvents } from './run';

describe('namespaces', () => {
  const two = (body) =>
    `namespace a { ${body.replaceAll('#', '1')} } namespace b { ${body.replaceAll('#', '2')} }`;

  test.each([
    ['constants', two('constexpr int X = #;'), 'send(a::X, b::X);', '01 02'],
    [
      'enumerators',
      two('enum { X = # }; enum class E { Y = # };'),
      'send(a::X, a::E::Y, b::E::Y);',
      '01 01 02',
    ],
    ['tables', two('static const u8 t[] = { # };'), 'send(a::t[0], b::t[0]);', '01 02'],
    ['functions', two('void f() { send(#); }'), 'b::f(); a::f();', '02; 01'],
    [
      'inner ones',
      two('namespace cmd { const int X = #; }'),
      'send(a::cmd::X, b::cmd::X);',
      '01 02',
    ],
    [
      'a use from inside',
      two('const int X = #; void f() { send(X); }'),
      'a::f(); b::f();',
      '01; 02',
    ],
    [
      'using',
      two('const int X = #;'),
      '{ using namespace a; send(X); } using namespace b; send(X);',
      '01; 02',
    ],
    [
      'a global of that name',
      `const int X = 3; ${two('const int X = #;')}`,
      'send(X, a::X);',
      '03 01',
    ],
    [
      'a local of that name',
      'namespace a { const int X = 1; void f() { int X = 4; send(X); } }',
      'a::f();',
      '04',
    ],
    [
      'an alias',
      'namespace a::b { const int X = 1; } namespace c = a::b;',
      'send(c::X, a::b::X);',
      '01 01',
    ],
  ])('%s', async (_, top, body, expected) => {
    expect(await sent(`${top} void run() { ${body} }`, 'a.cpp')).toBe(expected);
  });

  test('a function is defined in another file, outside its namespace', async () => {
    const { events } = await runFiles({
      'a.cpp': '#include "b.h"\nvoid run() { a::f(); b::f(); }',
      'b.h': two('void f(int x = #);'),
      'b.cpp':
        '#include "b.h"\nvoid a::f(int x) { send(x); } namespace b { void f(int x) { send(x, x); } }',
    });
    expect(spellEvents(events)).toBe('01; 02 02');
  });
});

test.each([
  [
    'a scoped enumerator hides no other',
    'enum E { X = 1 }; enum class F { X = 2 };',
    'send(X, F::X);',
    '01 02',
  ],
  [
    'each class has its own inner types',
    'struct A { enum class E { X = 1 }; struct R { static const int X = 3; }; }; struct B { enum class E { X = 2 }; struct R { static const int X = 4; }; };',
    'send(A::E::X, B::E::X, A::R::X, B::R::X);',
    '01 02 03 04',
  ],
  [
    'an enum chooses the overload',
    'enum class C : u8 { A }; enum D { B }; void f(C) { send(1); } void f(D) { send(2); } void f(u8) { send(3); }',
    'f(0); f(B); C c = C::A; f(c);',
    '03; 02; 01',
  ],
  [
    'operators are methods',
    'struct P { void operator=(int v) { send(v); } P &operator<<(int v) { send(v, v); return *this; } void operator()(int v) { pause(v); } int operator[](int v) { return v + 1; } };',
    'P p, q; p = 1; p << 2 << 3; p(4); p = q; send(p[4]);',
    '01; 02 02; 03 03; wait 4; 05',
  ],
])('%s', async (_, top, body, expected) => {
  expect(await sent(`${top} void run() { ${body} }`, 'a.cpp')).toBe(expected);
});

test.each([
  ['handed on', 'template <class... A> void f(A... a) { send(9, a...); }', '09 01 02'],
  [
    'taken apart',
    'void f() {} template <class F, class... A> void f(F x, A... a) { send(x); f(a...); }',
    '01; 02',
  ],
  [
    'in a list',
    'template <class... A> void f(const A &...a) { u8 t[] = { 9, (u8)(a + 1)... }; send_buffer(t, sizeof...(a) + 1); }',
    '09 02 03',
  ],
  [
    'folded',
    'template <class... A> void f(A &&...a) { (send(a), ...); send((... | a)); }',
    '01; 02; 03',
  ],
])('a parameter pack is %s', async (_, top, expected) => {
  expect(await sent(`${top} void run() { f(1, 2); }`, 'a.cpp')).toBe(expected);
});

describe('destructors', () => {
  const GUARD = 'struct Guard { int n; Guard(int n) : n(n) {} ~Guard() { send(n); } };';

  test.each([
    ['run last first', 'void run() { { Guard a(1), b(2); send(3); } send(4); }', '03; 02; 01; 04'],
    ['run at a return', 'int f() { Guard a(1); return 2; } void run() { send(f()); }', '01; 02'],
    [
      'spare what is returned or static',
      'Guard f() { Guard a(1); return a; } void run() { static Guard b = f(); send(2); }',
      '02',
    ],
    [
      'include those of the bases',
      'struct More : Guard { More() : Guard(1) {} ~More() { send(2); } }; void run() { More m; }',
      '02; 01',
    ],
  ])('%s', async (_, text, expected) => {
    expect(await sent(GUARD + text, 'a.cpp')).toBe(expected);
  });
});

test.each([
  ['SET_BIT(a, b)', '?? 02'],
  ['swap(a, b)', '?? ??'],
  ['set_bit(a, &b)', '01 ??'],
  ['report(a, b)', '01 02'],
])('after %s, which is not at hand', async (call, expected) => {
  expect(await sent(`void run() { int a = 1, b = 2; ${call}; send(a, b); }`)).toBe(
    `unknown; ${expected}`,
  );
});

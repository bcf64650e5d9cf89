import { describe, expect, test } from 'vitest';
import { textAt } from '../../../server/src/model/source';
import type { WaitEvent } from '../../../server/src/readers/bus/events';
import { member, namesOf, numberIn } from '../../../server/src/readers/c/inspect';
import { runFiles, sent, spellEvents } from './run';

const C: [string, string, string][] = [
  [
    'packed structs',
    'struct __attribute__((packed)) p { u8 a; u16 b; } x = { 1, 0x0203 }; struct q { u8 a; u16 b; } __packed; void run(){ send_buffer(&x, sizeof x); send(sizeof(struct q)); }',
    '01 03 02; 03',
  ],
  [
    "a cast of a union's other member",
    'union { u32 word; u16 half[2]; } u = { 0x12345678 }; void run(){ send((u8)(int)u.half[1] % 23); }',
    '06',
  ],
  [
    'a pointer that is cast to and fro in a loop',
    `u16 rows[100] = { [80] = 0x1234 };
     void run(){
       u16 *p = rows;
       for (int i = 0; i < 40; i++) { p = (u16 *)((u8 *)p + 4); p[1] = p[0] + i; }
       send(*(u8 *)p, rows[81] >> 8, rows[81] & 0xff, rows[3], rows[5]);
     }`,
    '34 12 5b 00 01',
  ],
  [
    'a short text in a huge buffer',
    'static char text[1 << 28] = "abc"; void run(){ send(strlen(text), strlen(text + 1), strcmp(text, "abc")); }',
    '03 02 00',
  ],
  [
    'a frame buffer that is a union',
    `union { u16 pixels[76800]; u8 bytes[153600]; } frame;
     void run(){ for (int i = 0; i < 50; i++) { frame.pixels[i] = 1; frame.bytes[i] = 2; } send(frame.bytes[49], frame.pixels[0]); }`,
    '02 ??',
  ],
  [
    'a frame buffer in a union with an array whose length is not known',
    'union { u16 pixels[76800]; u8 bytes[ABSENT]; } frame; void run(){ frame.pixels[0] = 1; send(frame.bytes[0]); }',
    '??',
  ],
  [
    '#pragma pack',
    `#pragma pack(push, 1)
     struct a { u8 x; u32 y; };
     #pragma pack(push, 2)
     typedef struct { u8 x; u32 y; } b;
     #pragma pack(pop)
     struct c { u8 x; u16 y; } c = { 1, 0x0203 };
     #pragma pack(pop)
     struct d { u8 x; u32 y; };
     _Pragma("pack(1)") struct e { u8 x; u32 y; }; _Pragma("pack()") struct f { u8 x; u32 y; };
     void run(){ send(sizeof(struct a), sizeof(b), sizeof(struct d), sizeof(struct e), sizeof(struct f)); send_buffer(&c, sizeof c); }`,
    '05 06 08 05 08; 01 03 02',
  ],
  [
    'the rows of an undeclared type',
    'row t[] = { { 1, 2, 3 }, { 4 } }; void run(){ send(ARRAY_SIZE(t), sizeof(t) / sizeof(row), sizeof(t)); }',
    '02 02 ??',
  ],
  [
    'widths',
    'void run(){ u8 a = 250; a += 10; s8 b = 200; unsigned c = -1; send(a, b < 0, c > 0, c >> 28, -7 / 2, -7 % 2, (u64)1 << 40 >> 38); }',
    '04 01 01 0f fd ff 04',
  ],
  [
    'floats and characters',
    "void run(){ send((int)1.5e+1, (int)(.5 * 8), 'A', '\\x10', (int)(2.f * 3)); }",
    '0f 04 41 10 06',
  ],
  [
    'enums',
    'enum e { A = 3, B, C = B * 2 }; typedef enum { X, Y } k; void run(){ k v = Y; send(A, B, C, v); }',
    '03 04 08 01',
  ],
  [
    'strings',
    'const char s[] = "\\xb0" "a"; void run(){ send_buffer(s, sizeof s); send(strlen(s), "xy"[1]); }',
    'b0 61 00; 02 79',
  ],
  [
    'designators',
    'struct p { u8 a; struct { u8 b, c; } in; u8 d[3]; }; struct p t[] = { { .in.c = 2, { [1 ... 2] = 7 } }, 1, 2, 3, 4 }; void run(){ send_buffer(t, sizeof(t)); }',
    '00 00 02 00 07 07 01 02 03 04 00 00',
  ],
  [
    'compound literals',
    'struct r { const u8 *d; int n; } t[] = { { (u8[]){1, 2}, 2 }, { (const u8 []){3}, 1 }, { } }; void run(){ for (struct r *p = t; p->n; p++) send_buffer(p->d, p->n); }',
    '01 02; 03',
  ],
  [
    'unions',
    'union w { u16 word; u8 b[2]; struct { u8 lo : 4, hi : 4; }; }; void run(){ union w v = { 0x1234 }; send(v.b[0], v.b[1], v.hi); v.lo = 9; send(v.word); }',
    '34 12 03; 39',
  ],
  [
    'memory as bytes',
    'void run(){ u16 w = 0x0102; u8 *p = (u8 *)&w; w++; p[1] = 9; send_buffer(&w, 2); send(*p); }',
    '03 09; 03',
  ],
  [
    'switch and goto',
    'void run(){ int i = 0; again: switch (i) { case 0: send(1); case 1 ... 2: send(2); break; default: goto out; } i += 2; goto again; out: send(9); }',
    '01; 02; 02; 09',
  ],
  [
    'variadic macros',
    '#define S(c, rest...) do { static const u8 d[] = { c, ##rest }; send_buffer(d, ARRAY_SIZE(d)); } while (0)\n#define T(...) send(0 __VA_OPT__(,) __VA_ARGS__)\nvoid run(){ S(1); S(2, 3); T(); T(4); }',
    '01; 02 03; 00; 00 04',
  ],
  [
    'pasting',
    '#define CAT(a, b) a ## b\n#define R1 5\nvoid run(){ send(1, CAT(, 2), CAT(R, 1), CAT(0x, 1f)); }',
    '01 02 05 1f',
  ],
  [
    'a macro that names itself',
    'int v = 1;\n#define v (v + 1)\n#define ID(x) x\nvoid run(){ send(ID(v)); }',
    '02',
  ],
  [
    'conditions among arguments',
    '#define S(...) send(__VA_ARGS__)\nvoid run(){ S(1,\n#if 0\n2\n#else\n3\n#endif\n); }',
    '01 03',
  ],
  [
    'variadic functions',
    'void w(int n, ...){ va_list l; va_start(l, n); while (n--) send(va_arg(l, int)); va_end(l); } void run(){ w(2, 5, 6); }',
    '05; 06',
  ],
  [
    'statement expressions',
    '#define TRY(x) ({ int r = (x); if (r < 0) return; r; })\nvoid run(){ send(TRY(3)); TRY(-1); send(4); }',
    '03',
  ],
  [
    'function pointers',
    'static void a(int x){ send(x); } struct o { void (*f)(int); } ops = { &a }; void run(){ void (*g)(int) = a; ops.f(1); (*g)(2); }',
    '01; 02',
  ],
  [
    'casts of named types',
    'typedef unsigned char b8;\n#define N 3\nvoid run(){ int n = 3; send((b8)-1 > 0, (b8)(257), (n) - 1, (n) * (n), (n) & 2, sizeof(b8), sizeof(n)); }',
    '01 01 02 09 02 01 04',
  ],
  [
    'allocation',
    'struct c { int a; struct { int x; } in; }; void run(){ struct c *p = calloc(1, sizeof(*p)); p->a = 4; send(container_of(&p->in, struct c, in)->a, p->in.x); u8 *b = malloc(3); memset(b, 1, 3); memcpy(b + 1, "\\7", 1); send_buffer(b, 3); }',
    '04 00; 01 07 01',
  ],
  [
    'attributes',
    'DRAM_ATTR static const u8 MY_SECTION t[] MY_ALIGN __attribute__((aligned(4))) = { 7 }; MODULE_THING(x)\nstatic void __init ODD run(void){ send(t[0]); }',
    '07',
  ],
  [
    'static locals',
    'int next(){ static int n = 1; return n++; } void run(){ send(next(), next()); }',
    '01 02',
  ],
  [
    'undeclared structs',
    'static handle_t h; void run(){ config_t c = { .a.b = 2 }; h.Init.x = 3; c.list[1] = 4; send(c.a.b, c.other, h.Init.x, c.list[1]); }',
    '02 00 03 04',
  ],
];

const CPP: [string, string, string][] = [
  [
    'constructors and members',
    'class A { public: A(int p, int q = 2) : x(p), y{q} { z += 1; } void go(int k = 9); int x, y, z = 4; }; void A::go(int k){ send(x, this->y, z, k); } A a(1); void run(){ a.go(); (new A(5, 6))->go(7); }',
    '01 02 05 09; 05 06 05 07',
  ],
  [
    'virtual methods',
    'struct B { virtual int v(){ return 1; } int p(){ return 1; } void go(){ send(v(), p()); } }; struct D : B { int v() override { return B::v() + 1; } int p(){ return 3; } }; void run(){ D d; B *b = &d; b->go(); }',
    '02 01',
  ],
  [
    'overloads and references',
    'void f(int &r){ r++; } void f(const uint8_t *p){ send(*p); } void run(){ int n = 1; f(n); uint8_t t[] = {8}; f(t); send(n); }',
    '08; 02',
  ],
  [
    'enum classes and namespaces',
    'namespace n { enum class R : uint8_t { A = 1, B }; enum class S { B = 7 }; constexpr int k = 3; void f(); } void n::f(){ send(k); } struct T { static constexpr int c = 5; }; void run(){ send(static_cast<uint8_t>(n::R::B), uint8_t(n::S::B), T::c); n::f(); }',
    '02 07 05; 03',
  ],
  [
    'containers, templates and lambdas',
    'void w(std::initializer_list<uint8_t> l){ for (auto b : l) send(b); } template <size_t N> void t(const uint8_t (&a)[N]){ send_buffer(a, N); } void run(){ w({1, 2}); std::vector<uint8_t> v = {3}; v.push_back(4); send_buffer(v.data(), v.size()); const uint8_t a[] = {5, 6}; t(a); int k = 7; auto f = [&](int x){ send(x + k); }; f(1); }',
    '01; 02; 03 04; 05 06; 08',
  ],
  [
    'a declaration as a condition',
    'void run(){ const uint8_t t[] = {1, 2, 0}, *p = t; while (uint8_t c = *p++) send(c); }',
    '01; 02',
  ],
  [
    'a class whose header is absent',
    'void A::put(int v){ send(v + _base); } A::A(int b) : _base(b) {} void run(){ const int B = 2; A a(B); a.put(1); }',
    '03',
  ],
];

describe('the language', () => {
  test.each(C)('C: %s', async (_, text, expected) => expect(await sent(text)).toBe(expected));
  test.each(CPP)('C++: %s', async (_, text, expected) =>
    expect(await sent(text, 'a.cpp')).toBe(expected),
  );

  test('several files are one program, and each keeps its own statics', async () => {
    const { events } = await runFiles({
      'a.c': '#include "b.h"\nstatic int own = 1; void run(){ send(own, shared); other(); }',
      'b.h': 'extern int shared; void other(void);',
      'b.c': '#include "b.h"\nstatic int own = 2; int shared = 3; void other(void){ send(own); }',
    });
    expect(spellEvents(events)).toBe('01 03; 02');
  });
});

describe('what is not known', () => {
  test.each([
    ['a byte', 'send(1, ABSENT + 1);', '01 ??'],
    ['a branch that sends', 'send(1); if (ABSENT) send(2); send(3);', '01; unknown; 03'],
    [
      'a branch that only sets',
      'int a = 1, b = 2; if (ABSENT) { a = 5; b = 2; } send(a, b);',
      '?? 02',
    ],
    [
      'a case inside a block',
      'switch (1) { case 0: { case 1: send(1); } default: send(2); }',
      'unknown',
    ],
    ['a switch', 'switch (ABSENT) { case 1: pause(1); } send(3);', 'unknown; 03'],
    ['a loop', 'int n = 0; while (ABSENT) { if (n++ == 3) send(1); } send(n);', 'unknown; ??'],
    ['an early return', 'send(1); if (ABSENT) return; send(2);', '01; unknown; 02'],
    ['a path that fails', 'send(1); if (ABSENT) { send(9); return -1; } send(2);', '01; 02'],
    ['a status', 'int ret = absent(); if (!ret) send(2);', 'unknown; 02'],
    ['a result of either branch', 'send(pick());', '??'],
    ['what absent code may write', 'u8 id = 0; absent(&id); send(id);', 'unknown; ??'],
    ['an index', 'u8 t[2] = {1, 2}; t[ABSENT] = 0; send(t[0]);', '??'],
    ['the end of a table', 'u8 t[] = {1}; send_buffer(t, 2);', '01 ??'],
    ['a statement that does not parse', 'send(1); send(2 3); send(4);', '01; unknown; 04'],
  ])('%s', async (_, body, expected) => {
    const pick = 'int pick(){ if (ABSENT) return 1; return 2; }';
    expect(await sent(`${pick} int run(){ ${body} }`)).toBe(expected);
  });
});

describe('budgets', () => {
  test.each([
    ['an endless loop', 'void run(){ int go = 1; while (go) send(1); }', /more than [\d,]+ times/],
    ['an endless goto', 'void run(){ again: goto again; }', /more than [\d,]+ operations/],
    ['deep recursion', 'void run(){ run(); }', /calls nest more than 100 deep/],
  ])('%s is stopped with its reason', async (_, text, reason) => {
    const { exceeded, events } = await runFiles({ 'a.c': text });
    expect(exceeded?.message).toMatch(reason);
    expect(events.at(-1)?.kind).toBe('unknown');
  });

  test('a main loop runs once', async () => {
    const { events, haltedAt } = await runFiles({
      'a.c': 'void run(){ for (;;) send(1); send(2); }',
    });
    expect([spellEvents(events), haltedAt !== undefined]).toEqual(['01', true]);
  });

  test('a loop that only counts is left', async () => {
    expect(await sent('void run(){ for (int i = 0; i < 1000000000; i++); send(1); }')).toBe(
      'unknown; 01',
    );
  });
});

describe('origins', () => {
  test.each([
    ['#define WAKE 120\nvoid run(){ pause(WAKE); }', 'WAKE', '120', 1, 0],
    ['#define MS(n) ((n) * 1000)\nvoid run(){ pause(MS(12)); }', 'MS(12)', '12', 1000, 0],
    ['void w(int t){ pause(t); } void run(){ w(800 + 16); }', '800 + 16', '16', 1, 800],
    ['u8 t[] = {0, 24}; void run(){ pause(t[1] * 5); }', '24', '24', 5, 0],
  ])('%s', async (text, used, spelt, scale, offset) => {
    const [{ time }] = (await runFiles({ 'a.c': text })).events as [WaitEvent];
    expect([textAt(time.at), textAt(time.literal!.at)]).toEqual([used, spelt]);
    expect(time.literal).toMatchObject({ scale, offset });
  });
});

test('a library sees constructors, methods, names and stores to registers', async () => {
  const seen: unknown[] = [];
  const text = `#define PIN_DC 4
    class Mine : public Base { public: Mine(int dc) : Base(dc) {} void go(){ begin(); } };
    void run(){ Mine m(PIN_DC); m.go(); SPI.transfer(3); cfg_t c = { .a = { .b = 5 } }; use(&c); PORT->OUT = 6; }`;
  await runFiles({ 'a.cpp': text }, [
    {
      name: 'test',
      calls: {
        'Base::Base': ({ args }) => void seen.push(namesOf(args[0])),
        'Base::begin': ({ self }) => void seen.push(self?.type.name),
        'SPI::transfer': ({ args }) => void seen.push(numberIn(args[0])),
        'use': ({ args }) => void seen.push(numberIn(member(args[0], 'a.b'))),
      },
      onForeignStore: (cell, value) => void seen.push([cell.name, numberIn(value)]),
    },
  ]);
  expect(seen).toEqual([['PIN_DC', 'dc'], 'Mine', 3, 5, ['OUT', 6]]);
});

import { expect, test } from 'vitest';
import { decodeText, encodeText, sourceFromBytes } from '../../server/src/readers/encoding';
import { check } from '../../server/src/rules/check-panel';

const latin1 = (text) => Buffer.from(text, 'latin1');
const GBK_INITIALISE = '\xb3\xf5\xca\xbc\xbb\xaf';

test.each([
  ['utf-8', Buffer.from('wait 5 µs'), 'wait 5 µs'],
  ['utf-8', Buffer.from('\ufeffwait 5 µs'), 'wait 5 µs'],
  ['utf-16le', Buffer.from('\ufeffwait 5 µs', 'utf16le'), 'wait 5 µs'],
  ['utf-16be', Buffer.from('\ufeffwait 5 µs', 'utf16le').swap16(), 'wait 5 µs'],
  ['utf-16le', Buffer.from('wait 5 µs', 'utf16le'), 'wait 5 µs'],
  ['windows-1252', latin1('wait 5 \xb5s'), 'wait 5 µs'],
  [
    'windows-1252',
    latin1('wait 5\xa0\xb5s # \x93Gr\xf6\xdfe\x94 \x96 Gr\xf6\xdfe Gr\xf6\xdfe'),
    'wait 5\u00a0µs # “Größe” – Größe Größe',
  ],
  ['windows-1252', latin1('temperature 60 \xb0C'), 'temperature 60 °C'],
  ['gbk', latin1(`wait 5 \xa6\xccs # ${GBK_INITIALISE}`), 'wait 5 μs # 初始化'],
  [
    'gbk',
    latin1(`# 1 ${GBK_INITIALISE}\r\ntemperature 60 \xa1\xe6`),
    '# 1 初始化\r\ntemperature 60 ℃',
  ],
])('%s is read, and written back byte for byte: %#', (name, bytes, text) => {
  const decoded = decodeText(bytes);
  expect(decoded).toMatchObject({ text, encoding: { name } });
  expect(Buffer.from(encodeText(decoded.text, decoded.encoding))).toEqual(bytes);
});

test('UTF-8 with a stray byte of Windows-1252 keeps its units', () =>
  expect(decodeText(latin1('wait 5 \xc2\xb5s # caf\xe9\nwait 6 \xb5s')).text).toBe(
    'wait 5 µs # café\nwait 6 µs',
  ));

test('a character that the encoding lacks is refused, not replaced', () =>
  expect(encodeText('初', { name: 'windows-1252', byteOrderMark: false })).toBeUndefined());

test.each([
  ['firmware', latin1('MIPI DBI\0\0\0\0\0\0\0\x01\x11\0\0\x01\x78\x29\0')],
  ['zeros', Buffer.alloc(4096)],
  [
    'a table with no zero in it',
    Buffer.from(Array.from({ length: 2000 }, (_, index) => 1 + ((index * 37) % 255))),
  ],
])('%s gets one message', (_, bytes) =>
  expect(check(sourceFromBytes('a.panel', bytes)).findings).toMatchObject([
    { code: 'syntax', message: expect.stringContaining('binary file') },
  ]),
);

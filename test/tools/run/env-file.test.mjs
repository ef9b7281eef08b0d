import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { parseEnv } from 'node:util';
import { readEnvFiles } from '../../../src/tools/run/env-file.mjs';
import { writeTree } from '../../support/files.mjs';

const read = (content) => Object.fromEntries(readEnvFiles([join(writeTree({ '.env': content }), '.env')]));

const TIDY = `# The database
URL=postgres://me@db/shop?ssl=true
export CITY=Zürich # a comment
EMPTY=
SPACED = two words
HASH="a # b"
KEY="first
second\\nthird"
RAW='C:\\new "x"'
BOTH=\`it's "so"\`
app.log-level=1
LAST=2
`;
const VALUES = {
  URL: 'postgres://me@db/shop?ssl=true',
  CITY: 'Zürich',
  EMPTY: '',
  SPACED: 'two words',
  HASH: 'a # b',
  KEY: 'first\nsecond\nthird',
  RAW: 'C:\\new "x"',
  BOTH: `it's "so"`,
  'app.log-level': '1',
  LAST: '2',
};

test('a tidy env file means what it means to Node', () => {
  assert.deepEqual(read(TIDY), VALUES);
  assert.deepEqual({ ...parseEnv(TIDY) }, VALUES);
});

test('an env file reads the same in every encoding, with every line ending and stray white space', () => {
  const wide = (text) => Buffer.from(text, 'utf16le');
  const encodings = [Buffer.from, wide, (text) => wide(text).swap16()];
  const untidy = TIDY.replace('URL', '  \n\t# indented\n\uFEFF\tURL').replace('LAST=2\n', '\u00A0\nLAST\t=\t2  ');
  for (const encode of encodings)
    for (const mark of ['', '\uFEFF'])
      for (const ending of ['\n', '\r\n', '\r'])
        for (const text of [TIDY, untidy, `${TIDY}\x1A`])
          assert.deepEqual(read(encode(mark + text.replaceAll('\n', ending))), VALUES);
  assert.deepEqual(read(''), {});
});

test('what cannot be read is refused by its line, and its value is not shown', () => {
  const refusals = [
    ['A=1\nsecret\nB=2', /line 2 is neither NAME=value nor a # comment/],
    ['A: secret', /line 1 is neither/],
    ['set A=secret', /line 1 is neither/],
    ['=secret', /line 1 is neither/],
    ['A=1\r\nB="secret\r\nC=3', /line 2 opens a quote for B that is never closed/],
    ['A="secret\nB="2"', /line 1 has text after the closing quote of A/],
    ['A="secret \\"x\\""', /line 1 has text after the closing quote of A/],
    [Buffer.from('A=1\nB=secreté', 'latin1'), /not UTF-8 \(line 2\)/],
    [Buffer.concat([Buffer.from('A=1\n'), Buffer.from('B=secret', 'utf16le')]), /mixes encodings \(line 2\)/],
  ];
  for (const [content, expected] of refusals)
    assert.throws(
      () => read(content),
      ({ message }) => expected.test(message) && !message.includes('secret'),
    );
});

test('a # that touches an unquoted value ends it, as in Node, with a warning', (t) => {
  const { mock } = t.mock.method(process.stderr, 'write', () => true);
  assert.deepEqual(read('A=1 #x\nB=pass#word\nC=#fff\nD="1"#x'), { A: '1', B: 'pass', C: '', D: '1' });
  assert.deepEqual(
    mock.calls.map(({ arguments: [text] }) => /line \d: the value of \w/.exec(text)[0]),
    ['line 2: the value of B', 'line 3: the value of C'],
  );
});

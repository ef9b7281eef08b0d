import assert from 'node:assert/strict';
import { test } from 'node:test';
import { runInThisContext } from 'node:vm';
import { parseExpressionAt } from 'acorn';
import fc from 'fast-check';
import { dialect } from 'latelink/v1';
import { failure } from '../support/memory.mjs';

const keysOf = (fn) => Object.keys(dialect.describe(fn, {}).deps);

// Text that looks like structure, for the inside of comments, strings and templates.
const noise = fc
  .array(fc.constantFrom('{', '}', '(', ')', '[', ']', ',', ':', '=>', ' ', 'constructor({Fake$})', 'class', '/'), {
    maxLength: 4,
  })
  .map((parts) => parts.join(''));
const gap = fc.oneof(
  { weight: 3, arbitrary: fc.constant('') },
  fc.constantFrom(' ', '\r\n'),
  noise.map((text) => ` /* ${text} '\` */`),
  noise.map((text) => ` // ${text} "\n`),
);
const pattern = fc.constantFrom('/}/', '/[/},]/g', '/\\/,{1,2}/', "/'/", '/"`/', '/[\\]})]/', '/\\(/', '/=,/');

/** Fills each `…` with the next arbitrary, and each `·` with blanks, comments or, as a minifier would, nothing. */
const shape = (template, ...parts) =>
  fc.tuple(fc.tuple(...parts), fc.array(gap, { minLength: 8, maxLength: 8 })).map(([values, gaps]) => {
    let [value, blank] = [0, 0];
    return template.replace(/[…·]/g, (mark) => (mark === '…' ? values[value++] : gaps[blank++ % gaps.length]));
  });
const listOf = (item, separator) => fc.array(item, { maxLength: 3 }).map((items) => items.join(separator));

const { value, statement } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3, depthIdentifier: 'code' },
    fc.oneof(
      pattern,
      fc.constantFrom('a', '1.', '.5', 'a.return', 'a++', 'of'),
      shape("'…\\'\"'", noise),
      shape('"…\\\\"', noise),
    ),
    shape('`…\\`$${·…·}…`', noise, tie('value'), noise),
    shape(
      '…·/ …·/ 2',
      fc.constantFrom('a', '(a)', 'a[0]', 'a++', 'a.typeof', '1.', '`x`', '{}', '/a/', 'of'),
      fc.constantFrom("'/}'.length", 'f({b})', 'b'),
    ),
    shape('{·k:·…,·constructor({Fake$}){}}', tie('value')),
    shape('[·…,·…]', tie('value'), tie('value')),
    shape('a?.b??a?…:…', tie('value'), tie('value')),
    shape('typeof …', pattern),
    shape('constructor({·k:…})', tie('value')),
    shape('(({Fake$})=>{…})', tie('statement')),
    shape('function constructor({Fake$}){…}', tie('statement')),
    shape('class{constructor({Fake$}){…}}', tie('statement')),
  ),
  statement: fc.oneof(
    { maxDepth: 3, depthIdentifier: 'code' },
    fc.constant(''),
    shape('return (…);', tie('value')),
    shape('return …;', pattern),
    shape('if·(…)·….test(a);', tie('value'), pattern),
    shape('if(a){…}else{…}·….test(a);', tie('statement'), tie('statement'), pattern),
    shape('for(const x of ….exec(a))·….test(x);', pattern, pattern),
    shape('switch(a){case …:{}·….test(a)}', pattern, pattern),
    shape('return !….test(a),--a/2;', pattern),
  ),
}));

const key = fc.constantFrom(
  'App_A$',
  'App_B$$',
  'default',
  'Ünï_C$',
  'App_\\u0044$',
  'App_\\u{45}$',
  "'node:fs/promises'",
  '"App_F.name$(a,b)"',
  "'}\\x2c\\t\\\n'",
  "['App_G$']",
  '[`App_H$`]',
);
const target = fc.constantFrom('@', '{x:@,y:[,@]}', '[@,{z:@}]');
const property = fc.oneof(
  shape('·…·:·…·', key, target),
  shape('·…:…·=·…·', key, target, value),
  fc.constant('App_Short@$'),
  shape('App_Short@$=…', value),
);
const parameters = fc.oneof(
  { weight: 3, arbitrary: shape('·{…}…', listOf(property, ','), fc.constantFrom('', '={}', ',{Fake$}')) },
  { weight: 2, arbitrary: shape('·{…,·…}', property, fc.constantFrom('', '...@', 'App_Last$')) },
  fc.constantFrom('', '@', '@,{Fake$}', '[{Fake$}]', '@={Fake$:1}', '...@'),
);
const member = fc.oneof(
  shape('run({Fake$}){…}', statement),
  shape('static·… constructor({Fake$}){…}', fc.constantFrom('', ' async', ' set', ' *'), statement),
  shape(";['constructor']({Fake$}){}"),
  shape('#p@=…;', value),
  shape('field·=·…;', value),
  fc.constantFrom('field=a.static\n', 'field=a++\n', 'async\n', 'static{}'),
);
const heritage = fc.constantFrom(
  '',
  ' Name',
  ' extends Object',
  ' extends class{constructor(){}}',
  ' N extends function(){}',
  ' extends{a:Object}.a',
  ' extends(({Fake$})=>Object)({})',
);
const constructorName = fc.constantFrom('constructor', '"constructor"');
const callable = fc
  .oneof(
    {
      weight: 4,
      arbitrary: shape(
        'class…·{…·…·(…){…}…}',
        heritage,
        listOf(member, ' '),
        constructorName,
        parameters,
        statement,
        listOf(member, ' '),
      ),
    },
    shape('class{…}', listOf(member, ' ')),
    shape(
      '…·(…){…}',
      fc.constantFrom('function', 'function make', 'async function', 'function*'),
      parameters,
      statement,
    ),
    shape('…(…)=>(…)', fc.constantFrom('', 'async'), parameters, value),
    shape('a=>f({Fake$:…})', value),
    shape('{…(…){…}}.make', fc.constantFrom('make', 'async make', '[(({Fake$})=>"make")({})]'), parameters, statement),
  )
  .map((source) => {
    let count = 0;
    return source.replaceAll('@', () => `v${count++}`);
  });

function keysByAcorn(source) {
  let node = parseExpressionAt(source, 0, { ecmaVersion: 'latest' });
  if (node.type === 'MemberExpression') node = node.object.properties[0].value;
  if (node.type === 'ClassExpression') node = node.body.body.find(({ kind }) => kind === 'constructor')?.value;
  const first = node?.params[0]?.left ?? node?.params[0];
  const properties = first?.type === 'ObjectPattern' ? first.properties.filter(({ type }) => type === 'Property') : [];
  return [...new Set(properties.map((entry) => entry.key.name ?? entry.key.value ?? entry.key.quasis[0].value.cooked))];
}

test('the keys read from generated constructors and factories are those that acorn finds', () => {
  fc.assert(
    fc.property(callable, (source) => {
      assert.deepEqual(keysOf(runInThisContext(`(${source}\n)`)), keysByAcorn(source));
    }),
    { seed: 20261220, numRuns: 2000 },
  );
});

test('a default value is never evaluated', () => {
  let evaluated = false;
  assert.deepEqual(
    keysOf(({ App_A$: a = (evaluated = true) }) => a),
    ['App_A$'],
  );
  assert.equal(evaluated, false);
});

test('a class without a constructor has that of its nearest ancestor', () => {
  class Base {
    constructor({ App_Log$: log }) {
      this.log = log;
    }
  }
  assert.deepEqual(keysOf(class extends class extends Base {} {}), ['App_Log$']);
  assert.deepEqual(
    keysOf(
      class extends Base {
        constructor() {
          super({});
        }
      },
    ),
    [],
  );
  assert.deepEqual(keysOf(class extends Map {}), []);
  assert.deepEqual(keysOf(class extends null {}), []);
});

test('a computed key is refused, since only running it would tell its value', async () => {
  const name = 'A$';
  await failure(
    () =>
      keysOf(function make({ [name]: a }) {
        return a;
      }),
    'E_DESCRIPTOR',
    /'make' destructures a computed key, \[name/,
  );
  await failure(() => keysOf(({ ['App_' + name]: a }) => a), 'E_DESCRIPTOR', /computed key/);
});

test('a pattern after `for await` is no division, which acorn cannot confirm', () => {
  assert.deepEqual(
    keysOf(
      class {
        async scan(lines) {
          for await (const line of lines) /[{'(]/.test(line);
        }
        constructor({ App_Log$: log }) {
          this.log = log;
        }
      },
    ),
    ['App_Log$'],
  );
});

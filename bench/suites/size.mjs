import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { rollup } from 'rollup';
import { portable as config } from '../../rollup.config.mjs';
import { target } from '../harness.mjs';

const fromCheckout = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const kilobytes = (code) => gzipSync(code, { level: 9 }).length / 1000;

/** The bundle's size when the files that match are left out. */
async function sizeWithout(pattern) {
  const external = (id, _, resolved) => resolved && pattern.test(id);
  const bundle = await rollup({
    input: fromCheckout(config.input),
    plugins: config.plugins,
    external,
    treeshake: false,
  });
  return kilobytes((await bundle.generate(config.output[0])).output[0].code);
}

const PARTS = {
  'building, ownership, scopes and disposal': /core.runtime./,
  'the plan': /core.plan./,
  'loading, descriptors and the shapes of modules': /core.modules./,
};

const whole = kilobytes(readFileSync(fromCheckout('dist/esm.js')));
console.log(`\n### Core bundle, minified and gzipped\n\n| | kB |\n|---|---|\n| latelink | ${whole.toFixed(1)} |`);
for (const [part, pattern] of Object.entries(PARTS))
  console.log(`| of which ${part} | ${(whole - (await sizeWithout(pattern))).toFixed(1)} |`);
console.log(
  `| @teqfw/di | ${kilobytes(readFileSync(fromCheckout('node_modules/teqfw-di-2/dist/esm.js'))).toFixed(1)} |\n`,
);
target('kB', whole, '≤', 22);

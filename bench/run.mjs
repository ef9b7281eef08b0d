// node bench/run.mjs [SUITE…]. ROUNDS sets how often each contender runs.
import { readdirSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';

const known = readdirSync(new URL('suites/', import.meta.url)).map((file) => file.replace('.mjs', ''));
const asked = process.argv.slice(2);
const unknown = asked.find((suite) => !known.includes(suite));
if (unknown) {
  console.error(`No suite '${unknown}'. There are: ${known.join(', ')}`);
  process.exit(2);
}

console.log(`Node ${process.version}, ${availableParallelism()} cores, ${cpus()[0].model}`);
for (const suite of asked.length ? asked : known) await import(`./suites/${suite}.mjs`);

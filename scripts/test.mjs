// `npm test`. The files are listed here because neither cmd.exe nor Node 20 expands a pattern.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';

const files = ['test', 'examples']
  .flatMap((folder) => readdirSync(folder, { recursive: true }).map((file) => join(folder, file)))
  .filter((file) => file.endsWith('.test.mjs') && !file.includes('node_modules'))
  .sort();
const args = ['--test', '--test-concurrency=2', ...process.argv.slice(2), ...files];
process.exitCode = spawnSync(process.execPath, args, { stdio: 'inherit' }).status ?? 1;

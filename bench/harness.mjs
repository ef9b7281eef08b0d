import { fileURLToPath } from 'node:url';
import { succeed } from '../test/support/files.mjs';

export const ROUNDS = Number(process.env.ROUNDS ?? 7);

const figure = (value) => (value >= 100 ? Math.round(value).toLocaleString('en') : value.toPrecision(3));

/** Runs a script of `child/` in a process of its own, and gives the JSON that it prints. */
export async function inProcess(script, ...args) {
  return JSON.parse(
    await succeed(process.execPath, [fileURLToPath(new URL(`child/${script}.mjs`, import.meta.url)), ...args]),
  );
}

/** Measures each contender once per round, in turn, so that a noisy moment hits all alike, and reports. A contender gives `{unit: figure}`. */
export async function compare(title, contenders, rounds = ROUNDS) {
  const names = Object.keys(contenders);
  const samples = Object.fromEntries(names.map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (const turn of names.keys()) {
      const name = names[(turn + round) % names.length];
      samples[name].push(await contenders[name]());
    }
  }
  return report(title, samples);
}

/** Prints the medians of each contender's samples with their ranges, and gives them by contender and unit. */
export function report(title, samples) {
  const names = Object.keys(samples);
  const middle = samples[names[0]].length >> 1;
  const units = Object.keys(samples[names[0]][0]);
  console.log(
    `\n### ${title}\n\n| | ${units.map((unit) => `${unit}: median (range)`).join(' | ')} |\n|---|${'---|'.repeat(units.length)}`,
  );
  const medians = {};
  for (const name of names) {
    const columns = units.map((unit) => samples[name].map((sample) => sample[unit]).sort((a, b) => a - b));
    medians[name] = Object.fromEntries(units.map((unit, index) => [unit, columns[index][middle]]));
    console.log(
      `| ${name} | ${columns.map((sorted) => `${figure(sorted[middle])} (${figure(sorted[0])}–${figure(sorted.at(-1))})`).join(' | ')} |`,
    );
  }
  console.log();
  return medians;
}

/** Prints a measured figure beside its target. */
export function target(label, value, relation, goal) {
  const met = relation === '≤' ? value <= goal : value >= goal;
  console.log(`- ${label}: ${figure(value)} (target ${relation} ${goal}${met ? '' : ', **missed**'})`);
}

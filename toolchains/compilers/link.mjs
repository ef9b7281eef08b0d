// Links each code of a project in each folder, and prints the values and the graph behind them.
// Usage: node link.mjs '["App_Main$"]' FOLDER…
import { pathToFileURL } from 'node:url';
import { Container } from '../../src/node/main.mjs';

const [codes, ...folders] = process.argv.slice(2);
const results = [];
for (const folder of folders) {
  const { default: configure } = await import(pathToFileURL(`${folder}/latelink.config.mjs`));
  const container = new Container().use(configure);
  const values = [];
  for (const code of JSON.parse(codes)) values.push(await container.get(code).catch((error) => error.message));
  const graph = Object.fromEntries(container.inspect().nodes.map(({ code, deps }) => [code, deps]));
  results.push({ values, graph });
}
console.log(JSON.stringify(results));

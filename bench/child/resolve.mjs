// Times one operation of one contender: resolve.mjs CONTENDER[:VARIANT] OPERATION GRAPH [SIZE]
import * as graphs from '../graphs.mjs';

const [contender, operation, graphName, size] = process.argv.slice(2);
const [name, variant] = contender.split(':');
const graph = graphs[graphName](Number(size));
const subject = await (await import(`../contenders/${name}.mjs`)).setUp(graph, variant);
const { key, [operation]: act } = subject;

// Results escape into this ring, so that the compiler cannot drop the work.
const results = [];
const loop =
  operation === 'getSync'
    ? (count) => {
        for (let index = 0; index < count; index++) results[index & 1] = act(key);
      }
    : async (count) => {
        for (let index = 0; index < count; index++) results[index & 1] = await act(key);
      };

async function time(count) {
  const start = performance.now();
  await loop(count);
  return performance.now() - start;
}

// Doubling warms the code up, and finds a count that takes long enough to time.
await time(1);
let count = 16;
while ((await time(count)) < 150) count *= 2;
const milliseconds = await time(count);
graphs.verify(graph, ...results);
console.log(JSON.stringify({ ns: (milliseconds * 1e6) / count }));

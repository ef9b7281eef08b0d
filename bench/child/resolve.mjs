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

const ns = await graphs.timePerCall(loop);
graphs.verify(graph, ...results);
console.log(JSON.stringify({ ns }));

// STOPS=100 makes that many stops in all, and SEED=n starts from another seed.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { PGlite } from '@electric-sql/pglite';
import { writeTree } from '../../test/support/files.mjs';
import { stopUnderLoad } from './stop.mjs';

const SCENARIOS = [
  { framework: 'fastify', outlast: false },
  { framework: 'express', outlast: false },
  { framework: 'fastify', outlast: true },
  { framework: 'express', outlast: true },
];
const STOPS = Number(process.env.STOPS ?? 8);
const FIRST_SEED = Number(process.env.SEED ?? 1);
assert.ok(
  STOPS >= SCENARIOS.length && Number.isInteger(FIRST_SEED),
  'STOPS must be 4 or more, and SEED a whole number',
);

// Every stop uses the same folder, so each start also proves that the stop before left it sound.
const dataDir = writeTree({});

async function storedNotes() {
  const database = await PGlite.create(dataDir);
  const { rows } = await database.query(
    'select text, words is not null as indexed, note_id is not null as queued from notes left join jobs on note_id = id',
  );
  await database.close();
  return rows;
}

for (const [place, { framework, outlast }] of SCENARIOS.entries()) {
  const situation = outlast ? 'with a handler that outlasts the grace' : 'under load';
  test(`a service on ${framework} that is stopped ${situation} stores what it acknowledged`, async (t) => {
    const stops = [];
    for (let index = place; index < STOPS; index += SCENARIOS.length) {
      const seed = FIRST_SEED + index;
      const stop = await stopUnderLoad({ framework, outlast, seed, dataDir });
      assert.deepEqual([stop.status, stop.stderr], [0, ''], `seed ${seed}`);
      assert.ok(stop.inFlight > 0, `seed ${seed}: the signal met no request`);
      stops.push(stop);
    }

    const notes = await storedNotes();
    const stored = new Set(notes.map(({ text }) => text));
    const requests = stops.flatMap((stop) => stop.requests);
    const acknowledged = requests.filter(({ outcome }) => outcome === 201);
    const refused = requests.filter(({ outcome }) => [401, 503, 'ECONNREFUSED'].includes(outcome));
    const broken = requests.filter(({ outcome }) => ['ECONNRESET', 'EPIPE'].includes(outcome));
    const isStored = ({ text }) => stored.has(text);
    const durations = stops.map(({ duration }) => Math.round(duration)).sort((a, b) => a - b);
    t.diagnostic(
      `${stops.length} stops met ${stops.reduce((sum, { inFlight }) => sum + inFlight, 0)} requests in flight; ` +
        `${acknowledged.length} acknowledged, ${refused.length} refused, ${broken.length} cut off; ` +
        `signal to exit: median ${durations[durations.length >> 1]} ms, longest ${durations.at(-1)} ms`,
    );

    assert.ok(acknowledged.length && refused.length);
    assert.deepEqual(
      acknowledged.filter((request) => !isStored(request)),
      [],
      'acknowledged, and lost',
    );
    assert.deepEqual([...refused, ...broken].filter(isStored), [], 'stored, and not acknowledged');
    assert.equal(acknowledged.length + refused.length + broken.length, requests.length, 'a request failed');
    assert.deepEqual(
      notes.filter(({ indexed, queued }) => indexed === queued),
      [],
      'a job was lost, or done and kept',
    );
    assert.equal(stored.size, notes.length);
    if (outlast) for (const { stuck } of stops) assert.equal(stuck.outcome, 'ECONNRESET');
    else
      assert.deepEqual(
        broken.filter(({ written }) => written),
        [],
        'begun, and not finished',
      );
  });
}

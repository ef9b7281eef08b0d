import { test } from 'node:test';
import { NODE_FORMS, checkRenames } from './generated.mjs';

test('after any rename a project prints what it printed before, or the place is listed', () =>
  checkRenames({ runtime: process.execPath, ext: '.js', forms: NODE_FORMS, numRuns: 2 }));

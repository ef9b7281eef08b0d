import { expect, test } from 'vitest';
import { now } from '../lib/clock.mjs';

test('what links nothing is left alone', () => expect(now()).toBe('the real time'));

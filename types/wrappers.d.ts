import type { Wrapper } from '../types.js';

export interface Call {
  /** The code that was wrapped, as events spell it. */
  readonly code: string;
  /** `''` when the wrapped value is a function and is itself called. */
  readonly method: string;
  readonly args: any[];
}

/** Runs the method, with the call's arguments unless given others. */
export type Next = (args?: readonly unknown[]) => any;

export interface TimedCall extends Omit<Call, 'args'> {
  /** Milliseconds, until the promise settled if the method gave one. */
  readonly duration: number;
  readonly failed: boolean;
  /** What was thrown, when `failed`. */
  readonly error?: unknown;
}

export interface LoggedCall extends Call, TimedCall {
  /** What was returned or resolved, unless `failed`. */
  readonly result?: unknown;
}

/** A wrapper that runs `around` in place of each method call. */
export function intercept(around: (call: Call, next: Next) => unknown): Wrapper;

/** A wrapper that tells how long each method call took. It passes on no argument and no result. */
export function timed(listener: (call: TimedCall) => unknown): Wrapper;

/** A wrapper that tells of each finished method call, with its arguments and its result. */
export function logged(sink: (call: LoggedCall) => unknown): Wrapper;

// What the runtime exchanges with code outside the core.

/** A value in a box, since a promise cannot deliver a thenable. */
export interface Delivery {
  readonly value: any;
}

/** Work that uses a container from outside, such as a server's requests. */
export interface Workload {
  /** Called as `dispose()` begins, before any `stop` method. */
  closing?(): void;
  /** Whether the caller is one that the disposal may be waiting for, whose repeat of `dispose()` must not wait. */
  isCalling?(): boolean;
  /** Called after the `stop` methods. The container serves until the promise settles. Give none when idle. */
  drain(): Promise<unknown> | undefined;
  /** A reload ends one workload alone: `startGrace` before the `stop` methods, then `drain`, then `finish`. */
  startGrace?(): void;
  finish?(): void;
}

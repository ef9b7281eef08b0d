import type { Code, Container, Linked, Mock } from '../types.js';

export interface Linkage<Subject> extends AsyncDisposable {
  subject: Subject;
  /** The fork that holds the mocks. */
  container: Container;
  dispose(): Promise<void>;
}

/** Links `code` in a fork of `container`, with unfrozen mocks. Rejects when nothing uses one of them. */
export function link<C extends string, Mocked extends string = string>(
  container: Container,
  code: Code<C>,
  mocks?: { readonly [Key in Mocked]?: Mock<Key> },
  /** `freeze: false` leaves the subject and all that is built for it unfrozen, for spies. */
  options?: { freeze?: boolean },
): Promise<Linkage<Linked<C>>>;

/** A preprocess chunk that swaps one module for another, for every export and marker. Chains are followed. */
export default class Replace {
  add(from: string, to: string): void;
  modify<Id extends { readonly moduleName: string }>(depId: Id, originalId?: unknown, stack?: readonly string[]): Id;
}

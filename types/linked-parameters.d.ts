// Compares the dependencies of a class or a factory with the types that its parameters declare. A dependency with no
// parameter, and a parameter with no dependency, are left to `latelink check`.

/** The values of the dependencies, by name or by position. */
export type Passed<Values> = { [Key in KeysOf<Values>]: Writable<Values[Key]> };

/** What `Factory` accepts for each of the dependencies in `Codes`. */
export type Taken<Codes, Factory> = {
  [Key in KeysOf<Codes>]: Declared<
    Codes extends unknown[] ? ByPosition<ParametersOf<Factory>, Key> : ByName<ParametersOf<Factory>, Key>
  >;
};

type KeysOf<List> = List extends unknown[] ? keyof List & `${number}` : keyof List;

/** A collection is a frozen array, and most code that only reads one declares it as `Item[]`. */
type Writable<Value> = Value extends unknown[]
  ? Value
  : Value extends readonly (infer Item)[]
    ? Item[] extends Value
      ? Item[]
      : Value
    : Value;

type ParametersOf<Factory> = [Factory] extends [abstract new (...args: infer Args) => unknown]
  ? Args
  : [Factory] extends [(...args: infer Args) => unknown]
    ? Args
    : [];

type ByName<Args extends unknown[], Key> = Args extends []
  ? unknown
  : Key extends keyof NonNullable<Args[0]>
    ? NonNullable<Args[0]>[Key]
    : unknown;

type ByPosition<Args extends unknown[], Key> = Key extends keyof Args
  ? Args[Key]
  : number extends Args['length']
    ? Args[number]
    : unknown;

/** A default of `null` or `[]` declares nothing, although the compiler infers a type from it that nothing has. */
type Declared<Type> = [Type] extends [never[] | null | undefined] ? unknown : Type;

// Without this, a declaration file exports its helpers too.
export {};

// What a mock may make of a real value.

/** A call may answer with a part too, with nothing, or at once where the real one gives a promise. */
export type Partly<Value> = unknown extends Value
  ? unknown
  : Value extends string | number | bigint | boolean | symbol | null | undefined | void
    ? Widened<Value>
    : Value extends (...args: infer Args) => infer Result
      ? | (IsOverloaded<Value> extends true ? (...args: any[]) => unknown : Method<Args, Result>)
        | NodeSpy
        | (keyof Value extends never ? never : Members<Value>)
      : Value extends abstract new (...args: any) => infer Made
        ? (abstract new (...args: any) => Partly<Made>) | ((...args: any) => unknown) | Members<Value>
        : Value extends Promise<infer Settled>
          ? PromiseLike<Partly<Settled> | void> | Partly<Settled>
          : Value extends readonly (infer Element)[]
            ? readonly Partly<Element>[]
            : Members<Value>;

/** A constant's literal type would refuse every other value. */
type Widened<Value> = Value extends string
  ? string
  : Value extends number
    ? number
    : Value extends boolean
      ? boolean
      : Value;

/** Inference sees only the last signature, and a mock may follow any of them. */
type IsOverloaded<Value> = Value extends { (...args: infer Before): infer First; (...args: infer Last): infer Second }
  ? [Before, First, Last, Second] extends [Last, Second, Before, First]
    ? false
    : [unknown[], unknown] extends [Before, First]
      ? false // TypeScript 5.2 infers nothing for a signature that is not there.
      : true
  : false;

/** As a method, so that a mock may take narrower arguments. */
type Method<Args extends readonly unknown[], Result> = { call(...args: Args): Partly<Result> | void }['call'];

/**
 * The second half matches no object. It lets a mock have more members and write to its `this`, while the first still
 * refuses one that has members, but no real one.
 */
type Members<Value> =
  | Some<Value>
  | (Some<Value> & ThisType<any> & { readonly [key: string]: any; readonly 'one of the real members': true });

type Some<Value> = { readonly [Key in keyof Value]?: Partly<Value[Key]> | undefined };

/** In a mock, `mock.fn()` of `node:test` is inferred with no signature. */
type NodeSpy = Function & { readonly mock: { resetCalls: unknown } };

// Without this, a declaration file exports its helpers too.
export {};

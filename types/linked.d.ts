// The types of codes. `latelink types` writes a file that fills the `Linked…` interfaces; while they are empty, every code gives `any`.
import type { Deferring, ExportName, Parse, Parts, Platform, ProviderKey } from './code-parts.js';
import type { Passed, Taken } from './linked-parameters.js';
import type { Partly } from './partly.js';

/** By module code: its namespace. */
export interface LinkedModules {}

/** By module code: the union of the module codes that it may be aliased to. */
export interface LinkedAliases {}

/**
 * By `Module` or `Module__Export`: the codes that it is built with, by name or by position. A code that a hook replaces
 * is the pair `[written, given]`.
 */
export interface LinkedDeps {}

/** Its keys are the modules that may lie on a cycle of links. */
export interface LinkedCycles {}

/**
 * By `all:` code: the union of its members' codes. A pattern that matches its holder has a second key for that holder,
 * which ends in ` without Holder`.
 */
export interface LinkedCollections {}

/** Its keys are the codes that the configuration provides. */
export interface LinkedProviders {}

/** Its keys are the wrappers that the configuration registers. */
export interface LinkedWrappers {}

/** By framework: what its adapter gives every request's scope, by code. `Provided` overrides it. */
export interface RequestValues {}

/**
 * For you to augment, as with `App_Env$: NodeJS.ProcessEnv`. A code that is declared here has that type, and the module
 * that serves it, if one does, is checked against it.
 */
export interface Provided {}

/** A code that `get` accepts. Once types are generated, one that names no module, export or wrapper is refused. */
export type Code<C extends string> = Untyped extends true
  ? C
  : string extends C
    ? C
    : C extends unknown
      ? IsValid<C> extends true
        ? C
        : OtherThan<C>
      : never;

/** The value that a code links to. */
export type Linked<C extends string> = Untyped extends true
  ? C extends keyof Provided
    ? Provided[C]
    : OfRequest<C>
  : string extends C
    ? any
    : Prefixed<C>;

/**
 * The parameter of a constructor or a factory: `DepsOf<'App_Main'>`, or `DepsOf<'App_User__Factory'>` for a named export.
 * For dependencies by position, it is the tuple of all the parameters.
 */
export type DepsOf<
  Name extends (Untyped extends true ? string : keyof LinkedDeps | keyof LinkedModules | keyof LinkedAliases),
> = Name extends keyof LinkedDeps ? Each<LinkedDeps[Name], ChecksFor<Name>> : any;

/** For the generated file, which holds what an export is `given` to what its parameters say that it `takes`. */
export interface LinkedCall<Name extends keyof LinkedDeps> {
  given: { [Export in Name]: Passed<Each<LinkedDeps[Name], 'parameters'>> };
  takes: {
    [Export in Name]: Taken<LinkedDeps[Name], Member<Namespace<Parse<Name>['module']>, ExportName<Parse<Name>>>>;
  };
}

/** What may stand in for a code in a test: any part of its value, with more members for a spy to record in. */
export type Mock<C extends string> = Untyped extends true
  ? C extends keyof Provided
    ? Partly<Provided[C]> | null | undefined
    : unknown
  : string extends C
    ? unknown
    : IsMockable<C> extends false
      ? `No module has or names the code ${C}`
      : Partly<Linked<C>> | null | undefined;

/** By code in `Provided`: what really serves it. The generated file holds each to its declared type. */
export type Implementations = { [C in keyof Provided]: Implementation<C> };

/** What a code in `Provided` gives when its implementation lacks the declared type, so that no use of it compiles. */
interface NotImplemented<C, Actual> {
  readonly '~latelink': { code: C; actual: Actual };
}

type Untyped = [keyof LinkedModules] extends [never] ? true : false;

type Suggestion =
  | keyof LinkedModules
  | `${(keyof LinkedDeps | keyof LinkedAliases) & string}${'$' | '$$'}`
  | keyof LinkedProviders
  | Exclude<keyof LinkedCollections, `${string} ${string}`>
  | keyof Provided;

/** It waits for `C`. Left as a union, each of its members would take part in the inference of every call. */
type OtherThan<C> = (C extends unknown ? Suggestion : never) extends infer Codes ? Exclude<Codes, C> : never;

type IsAny<Value> = 0 extends 1 & Value ? true : false;

/** A value provided for a whole module stands in for its file. What is unknown is `any`, so that one mistake is one error. */
type Namespace<Module> = Module extends keyof Provided
  ? Provided[Module]
  : Module extends keyof LinkedProviders
    ? any
    : Module extends keyof LinkedModules
      ? LinkedModules[Module]
      : any;

/** The code under each module that an alias may send it to. One that the configuration may leave alone lists itself. */
type Aliased<P extends Parts> = P['module'] extends keyof LinkedAliases ? Moved<P, LinkedAliases[P['module']]> : P;

type Moved<P extends Parts, Module> = Module extends string
  ? { module: Module; name: P['name']; marker: P['marker']; wrappers: P['wrappers'] }
  : never;

/** Where its aliases end. */
type Resolved<P extends Parts, Seen = never> = P extends unknown
  ? P['module'] extends Exclude<keyof LinkedAliases, Seen>
    ? Resolved<Aliased<P>, Seen | P['module']>
    : P
  : never;

/** On a cycle, to look at an implementation would make a module's inferred type depend on itself. */
type ChecksFor<Name> = Parse<Name>['module'] extends keyof LinkedCycles ? false : true;

/** The values of an entry of `LinkedDeps`. A tuple stays one. */
type Each<Mentions, Checks> = { -readonly [Key in keyof Mentions]: Mentioned<Mentions[Key], Checks> };

/** A code in `LinkedDeps` or `LinkedCollections`. */
type Mentioned<Mention, Checks> = Mention extends [infer Written, infer Given]
  ? Prefixed<Written, Checks, Given>
  : Prefixed<Mention, Checks>;

/**
 * `Checks` is `true` where implementations are held to `Provided`, and `'parameters'` where the result is compared with
 * a declared parameter. `Given` is the code, without prefixes, that a hook put in its place.
 */
type Prefixed<C, Checks = true, Given = undefined> = C extends keyof Provided
  ? Checks extends true
    ? Declared<C, Given extends string ? Unprefixed<Given, true> : Implementation<C>>
    : Provided[C]
  : C extends `optional:${infer Prefix extends Deferring}:${infer Rest}`
    ? Prefixed<`${Prefix}:optional:${Rest}`, Checks, Given>
    : C extends `optional:~${infer Rest}`
      ? Prefixed<`~optional:${Rest}`, Checks, Given>
      : C extends `optional:${infer Rest}`
        ? Prefixed<Rest, Checks, Given> | undefined
        : C extends `lazy:${infer Rest}`
          ? () => Promise<Prefixed<Rest, Checks, Given>>
          : C extends `~${infer Rest}`
            ? { readonly resolve: () => Promise<Prefixed<Rest, Checks, Given>> }
            : C extends `inScope:${infer Rest}`
              ? <Result>(
                  values: Values<Checks>,
                  work: (value: Prefixed<Rest, Checks, Given>) => Result,
                ) => Promise<Awaited<Result>>
              : C extends `construct:${infer Rest}`
                ? (overrides?: Values<Checks>) => Promise<Prefixed<Rest, Checks, Given>>
                : C extends `all:${string}`
                  ? readonly (C extends keyof LinkedCollections ? Mentioned<LinkedCollections[C], Checks> : any)[]
                  : Unprefixed<Given extends string ? Given : C, Checks>;

/** A parameter may give the values a type of its own, and an interface would not pass for a record. */
type Values<Checks> = Checks extends 'parameters' ? any : Readonly<Record<string, unknown>>;

type Unprefixed<C, Checks> =
  Parse<C> extends infer P extends Parts
    ? Wrapped<Unwrapped<P, Checks>, Namespace<Resolved<P>['module']>, P['wrappers']>
    : any;

type Declared<C extends keyof Provided, Actual> = [Actual] extends [Provided[C]]
  ? Provided[C]
  : NotImplemented<C, Actual>;

/** A declaration for a package corrects its types, and one with a prefix or a wrapper tells what cannot be inferred. */
type Implementation<C, Seen = never> = C extends
  `${string}:${string}` | `${'~' | 'node_' | 'npm_'}${string}` | `${string}$_${string}`
  ? any
  : Parse<C> extends infer P extends Parts
    ? Served<P, false, Seen>
    : any;

/** The first declaration along the aliases counts. */
type Unwrapped<P extends Parts, Checks, Seen = never> =
  ProviderKey<P> extends infer C extends keyof Provided
    ? Checks extends true
      ? Declared<C, Implementation<C, Seen>>
      : Provided[C]
    : P['module'] extends keyof Provided
      ? FromModule<Provided[P['module']], P>
      : ProviderKey<P> extends RequestCode
        ? OfRequest<ProviderKey<P>>
        : Served<P, Checks, Seen>;

type Frameworks = RequestValues[keyof RequestValues];

type RequestCode = [Frameworks] extends [never] ? never : keyof Frameworks;

/** With both adapters in one program, it is either framework's. */
type OfRequest<C> = C extends RequestCode ? Frameworks[C & keyof Frameworks] : any;

/** What the configuration makes of a code, whatever is declared for that code itself. */
type Served<P extends Parts, Checks, Seen> =
  P['module'] extends Exclude<keyof LinkedAliases, Seen>
    ? ServedBy<Aliased<P>, Checks, Seen | P['module']>
    : [Extract<ProviderKey<P> | P['module'], keyof LinkedProviders>] extends [never]
      ? FromModule<P['module'] extends keyof LinkedModules ? LinkedModules[P['module']] : any, P>
      : any;

type ServedBy<P extends Parts, Checks, Seen> = P extends unknown
  ? P['module'] extends Seen
    ? Served<P, Checks, Seen>
    : Unwrapped<P, Checks, Seen>
  : never;

type FromModule<Module, P extends Parts> =
  IsAny<Module> extends true
    ? any
    : [P['name'], P['marker']] extends ['', '']
      ? Module
      : P['marker'] extends ''
        ? Member<Module, P['name']>
        : [P['module'], P['name']] extends [Platform, '']
          ? InstanceOrSelf<Member<Module, 'default'>>
          : Built<Member<Module, ExportName<P>>>;

/** The types of a CommonJS module or a built-in may leave out the default export, which is the module itself. */
type Member<Module, Name> = Name extends keyof Module ? Module[Name] : Name extends 'default' ? Module : any;

type InstanceOrSelf<Value> =
  IsAny<Value> extends true
    ? any
    : Value extends (...args: any) => any
      ? Value
      : Value extends new (...args: any) => infer Made
        ? Made
        : Value;

/** A `function` that returns nothing gives its `this`. */
type Built<Factory> =
  IsAny<Factory> extends true
    ? any
    : Factory extends new (...args: any) => infer Made
      ? Made
      : Factory extends (...args: any) => infer Made
        ? Made extends Promise<infer Settled>
          ? Settled
          : [Made] extends [void]
            ? Receiver<ThisParameterType<Factory>>
            : Made
        : any;

type Receiver<This> = unknown extends This ? any : This;

type Wrapped<Value, Module, Wrappers> = Wrappers extends `_${infer First}_${infer Rest}`
  ? Wrapped<Wrapped<Value, Module, `_${First}`>, Module, `_${Rest}`>
  : Wrappers extends `_${infer Name extends keyof Module & string}`
    ? Applied<Module[Name], Value>
    : Value;

/** A generic or an untyped wrapper is taken to give what it is given, and so is a registered one. */
type Applied<Wrapper, Value> =
  IsAny<Wrapper> extends true
    ? Value
    : Wrapper extends (...args: any) => infer Result
      ? unknown extends Result
        ? Value
        : [Value, Wrapper] extends [Result, (value: Value, context: any) => Value]
          ? Value
          : Result
      : Value;

type IsValid<C> = C extends keyof Provided | keyof LinkedCollections | `optional:${string}` | `all:${string}`
  ? true
  : C extends `~${infer Rest}`
    ? IsValid<Rest>
    : C extends `${infer _Prefix extends Deferring}:${infer Rest}`
      ? IsValid<Rest>
      : IsValidUnprefixed<C>;

type IsValidUnprefixed<C> =
  Parse<C> extends infer P extends Parts
    ? P['marker'] extends '' | '$' | '$$' | '$$$'
      ? ProviderKey<P> extends keyof Provided
        ? HasWrappers<Namespace<Resolved<P>['module']>, P>
        : P['module'] extends keyof Provided
          ? Links<P>
          : Links<Resolved<P>>
      : false
    : false;

type Links<P extends Parts> = P extends unknown
  ? Exists<P> extends true
    ? HasWrappers<Namespace<P['module']>, P>
    : false
  : never;

type Exists<P extends Parts> =
  ProviderKey<P> extends keyof Provided | keyof LinkedProviders
    ? true
    : P['module'] extends keyof LinkedModules | keyof Provided | keyof LinkedProviders | Platform
      ? HasExport<Namespace<P['module']>, P>
      : false;

type HasExport<Module, P extends Parts> =
  IsAny<Module> extends true
    ? true
    : [P['name'], P['marker']] extends ['', '']
      ? true
      : ExportName<P> extends keyof Module
        ? true
        : [P['module'], ExportName<P>] extends [Platform, 'default']
          ? true
          : false;

type HasWrappers<Module, P extends Parts> =
  WrapperNames<P['wrappers']> extends keyof Module | keyof LinkedWrappers ? true : false;

type WrapperNames<Wrappers> = Wrappers extends `_${infer First}_${infer Rest}`
  ? First | WrapperNames<`_${Rest}`>
  : Wrappers extends `_${infer Name}`
    ? Name
    : never;

/** A mock may also be all that there is of a code, as for an optional one. */
type IsMockable<C> =
  true extends IsValid<C> ? true : Parse<C>['module'] extends Named<LinkedDeps[keyof LinkedDeps]> ? true : false;

type Named<Deps> = Deps extends unknown[] ? ModuleIn<Deps[number]> : ModuleIn<Deps[keyof Deps]>;

type ModuleIn<C> = C extends [infer Written, infer Given]
  ? ModuleIn<Written | Given>
  : C extends `${infer _Prefix extends Deferring | 'optional'}:${infer Rest}`
    ? ModuleIn<Rest>
    : C extends `~${infer Rest}`
      ? ModuleIn<Rest>
      : Parse<C>['module'];

// Without this, a declaration file exports its helpers too.
export {};

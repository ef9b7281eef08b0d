// The types of codes. `latelink types` writes a file that fills the `Linked…` interfaces; while they are empty, every code gives `any`.

/** By module code: its namespace. */
export interface LinkedModules {}

/** By `Module` or `Module__Export`: the codes that it is built with, by name. */
export interface LinkedDeps {}

/** By `all:` code: the union of the codes that are contributed to it. */
export interface LinkedCollections {}

/** Its keys are the codes that the configuration provides. */
export interface LinkedProviders {}

/** Its keys are the wrappers that the configuration registers. */
export interface LinkedWrappers {}

/** For you to augment: the type of a provided code, or of any other that has no module, such as `'App_Env$': NodeJS.ProcessEnv`. */
export interface Provided {}

/** A code that `get` accepts. Once types are generated, one that names no module, export or wrapper is refused. */
export type Code<C extends string> = Untyped extends true
  ? C
  : string extends C
    ? C
    : C extends unknown
      ? IsValid<C> extends true
        ? C
        : Exclude<Suggestion, C>
      : never;

/** The value that a code links to. */
export type Linked<C extends string> = Untyped extends true ? any : string extends C ? any : Prefixed<C>;

/** The parameter of a constructor or a factory: `DepsOf<'App_Main'>`, or `DepsOf<'App_User__Factory'>` for a named export. */
export type DepsOf<Name extends (Untyped extends true ? string : keyof LinkedDeps | keyof LinkedModules)> =
  Name extends keyof LinkedDeps
    ? { -readonly [Key in keyof LinkedDeps[Name]]: Linked<LinkedDeps[Name][Key] & string> }
    : any;

type Untyped = [keyof LinkedModules] extends [never] ? true : false;

type Suggestion =
  | keyof LinkedModules
  | `${keyof LinkedDeps & string}${'$' | '$$'}`
  | keyof LinkedProviders
  | keyof LinkedCollections
  | keyof Provided;

type IsAny<Value> = 0 extends 1 & Value ? true : false;

interface Parts {
  module: string;
  /** Empty when the code names none. */
  name: string;
  marker: string;
  /** Each with its underscore. */
  wrappers: string;
}

type Parse<C> = C extends `${infer Head}$${infer Tail}`
  ? Tail extends `${infer More}_${infer Wrappers}`
    ? Split<Head, `$${More}`, `_${Wrappers}`>
    : Split<Head, `$${Tail}`, ''>
  : Split<C & string, '', ''>;

type Split<
  Head extends string,
  Marker extends string,
  Wrappers extends string,
> = Head extends `${infer Module}__${infer Name}`
  ? { module: Canonical<Module>; name: Name; marker: Marker; wrappers: Wrappers }
  : { module: Canonical<Head>; name: ''; marker: Marker; wrappers: Wrappers };

type Canonical<Module extends string> = Module extends `node_${infer Name}`
  ? `node:${Name}`
  : Module extends `npm_${infer Name}`
    ? `npm:${Name}`
    : Module;

type Platform = `node:${string}` | `npm:${string}`;

type ExportName<P extends Parts> = P['name'] extends '' ? 'default' : P['name'];

/** The code as a provider's key: in its one spelling, without wrappers. */
type ProviderKey<P extends Parts> = `${P['module']}${P['name'] extends ''
  ? ''
  : [P['name'], P['marker']] extends ['default', `$${string}`]
    ? P['module'] extends Platform
      ? '__default'
      : ''
    : `__${P['name']}`}${P['marker']}`;

/** A value provided for a whole module stands in for its file. What is unknown is `any`, so that one mistake is one error. */
type Namespace<Module> = Module extends keyof Provided
  ? Provided[Module]
  : Module extends keyof LinkedProviders
    ? any
    : Module extends keyof LinkedModules
      ? LinkedModules[Module]
      : any;

type Prefixed<C> = C extends keyof Provided
  ? Provided[C]
  : C extends `lazy:${infer Rest}`
    ? () => Promise<Prefixed<Rest>>
    : C extends `optional:lazy:${infer Rest}`
      ? () => Promise<Prefixed<Rest> | undefined>
      : C extends `optional:${infer Rest}`
        ? Prefixed<Rest> | undefined
        : C extends `all:${string}`
          ? readonly (C extends keyof LinkedCollections ? Prefixed<LinkedCollections[C]> : any)[]
          : Parse<C> extends infer P extends Parts
            ? Wrapped<Unwrapped<P>, Namespace<P['module']>, P['wrappers']>
            : any;

type Unwrapped<P extends Parts> =
  ProviderKey<P> extends keyof Provided
    ? Provided[ProviderKey<P>]
    : ProviderKey<P> extends keyof LinkedProviders
      ? any
      : FromModule<Namespace<P['module']>, P>;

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

type Built<Factory> =
  IsAny<Factory> extends true
    ? any
    : Factory extends new (...args: any) => infer Made
      ? Made
      : Factory extends (...args: any) => infer Made
        ? Made extends Promise<infer Settled>
          ? Settled
          : Made
        : any;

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
  : C extends `lazy:${infer Rest}`
    ? IsValid<Rest>
    : Parse<C> extends infer P extends Parts
      ? P['marker'] extends '' | '$' | '$$' | '$$$'
        ? Exists<P> extends true
          ? HasWrappers<Namespace<P['module']>, P>
          : false
        : false
      : false;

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

// Without this, a declaration file exports its helpers too.
export {};

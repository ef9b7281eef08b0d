// The grammar of codes, as types.

export interface Parts {
  module: string;
  /** Empty when the code names none. */
  name: string;
  marker: string;
  /** Each with its underscore. */
  wrappers: string;
}

export type Parse<C> = C extends `${infer Head}$${infer Tail}`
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

export type Deferring = 'lazy' | 'inScope' | 'construct';

export type Platform = `node:${string}` | `npm:${string}`;

export type ExportName<P extends Parts> = P['name'] extends '' ? 'default' : P['name'];

/** The code as a provider's key: in its one spelling, without wrappers. */
export type ProviderKey<P extends Parts> = `${P['module']}${P['name'] extends ''
  ? ''
  : [P['name'], P['marker']] extends ['default', `$${string}`]
    ? P['module'] extends Platform
      ? '__default'
      : ''
    : `__${P['name']}`}${P['marker']}`;

// Without this, a declaration file exports its helpers too.
export {};

// The data that the analysis gives to the commands and the editor server. None of it is public.
import type { Config, Edge, Node, Root } from '../../../core/seam/types.js';

export type { Config };

export interface Project {
  folder: string;
  configFile?: string;
  /** Loads the configuration in place of `import()`. */
  importConfig?(path: string): Promise<{ default?: unknown }>;
  /** A bundler loads the modules, whatever the folder shows. */
  bundled?: boolean;
  /** A path as the user should see it: relative to where the command was typed. */
  show(path: string): string;
}

export interface SourceText {
  path: string;
  /** Without its byte-order mark. */
  text: string;
}

export interface Place {
  file: SourceText;
  start: number;
  end: number;
}

/** Where a property of an object literal is written. */
export interface Written {
  key: Place;
  value: Place;
}

/** What loads the project's files. */
export interface Loader {
  bundles: boolean;
  /** There is a bundler, and nothing shows that the modules go through it. */
  mayBeBypassed: boolean;
  /** The commands in the package's scripts that start Node with no tool. */
  nodeCommands: string[];
  /** By its `engines`, the project is not meant for the Node that runs the analysis. */
  needsNewerNode: boolean;
  /** Whether a tool reads this file before Node does, or in its place. */
  transforms(path: string): boolean;
  /** Whether the tool's settings may give a meaning to a bare specifier that is no package. */
  mayAlias(specifier: string): boolean;
}

/** One `import … from`, `export … from`, or `require` that is sure to run while the module loads. */
export interface Import {
  /** Where only a tool finds `path`: what Node makes of the specifier. */
  onNode?: Partial<Import>;
  specifier: string;
  at: Place;
  /** Each with the first place that needs its value while the module loads, if there is one. */
  names: { name: string; at: Place; neededAt?: Place }[];
  /** It is a top-level `await import()`. */
  awaited?: boolean;
  attributes?: Map<string, string>;
  required?: boolean;
  /** The file that it leads to. */
  path?: string;
  /** Set instead of `path` for a built-in or a remote module. */
  url?: string;
  /** Why it leads nowhere. */
  failure?: string;
  /** The file that it would lead to with the right extension. */
  nearby?: { specifier: string; path: string };
}

export interface Export {
  at?: Place;
  /** Plain data, a stub function or an `Unknown`. */
  value?: unknown;
  /** It is the default of CommonJS that only holds the other exports. */
  implied?: boolean;
  /** It has no value until its module has run. */
  late?: boolean;
  /** The variable that holds it. */
  local?: string;
  /** Set when it is another module's export; the name `*` stands for that module's namespace. */
  via?: { from: Import; name: string };
}

export interface SourceModule extends SourceText {
  realPath: string;
  /** Only its imports and the names of its exports were read. */
  outline: boolean;
  /** For CommonJS, as the linker sees them. */
  exports: Map<string, Export>;
  /** Set for CommonJS, with `module.exports`, and the specifiers of the modules that it may be taken from. */
  commonJs?: { value: unknown; relays?: string[] };
  stars: Import[];
  imports: Import[];
  /** The specifiers of what it uses without loading it at once: types, `import()`, a `require` that may not run. */
  softImports: string[];
  /** Descriptors that are declared without `export`, or in a class without `static`. */
  unexported?: Map<string, { at: Place; statement: Place; lacks: 'export' | 'static' }>;
  /** It may have more exports than can be seen. */
  open?: boolean;
  error?: { message: string; at: Place; hint?: string };
  /** What Node refuses in it, unless a tool transforms it first. */
  refusals: Problem[];
  /** What throws in it, whatever loads it. */
  mistakes: Problem[];
  /** Each `require` that is not sure to run at load and is not caught, with the code that its failure would have. */
  laterRequires: { specifier: string; at: Place; code: string }[];
  /** It has top-level await. An outline does not say. */
  awaits?: boolean;
}

/** What `import` can ask of a module. */
export interface Names {
  /** By name, the file that exports it: the module itself, or one behind `export *`. */
  owners: Map<string, SourceModule>;
  /** The names that two `export *` give, and that are therefore missing. */
  clashes: Map<string, SourceModule[]>;
  open: boolean;
}

/** What a function does with one dependency, also through the field in which a class keeps it. */
export interface Usage {
  /** It asks whether the dependency is there, or may give the variable another value. */
  tested: boolean;
  /** It is sure to throw without the dependency: it calls it or reads from it, under no test and no condition. */
  needed: boolean;
  /** Where a field of the dependency is written. A computed one has no name. */
  writes: { field?: string; at: Place }[];
  /** The calls of the dependency itself. Where `first`, the first argument, is an object literal, its keys are known. */
  calls: { at: Place; first: unknown }[];
  /** The calls of its members. There are none if the function asks which members it has. */
  methods: { name: string; at: Place; unguarded: boolean }[];
}

/** A name that a function reads from its first parameter. */
export interface Taken extends Usage {
  name: string;
  at: Place;
  /** It is destructured with no default. */
  required: boolean;
  /** It is read as a member, and kept or used with no test of whether it is there. */
  assumed?: boolean;
  /** It is read from the field that keeps the whole parameter, as `this.deps.name`. */
  fromField?: boolean;
  /** It stands in the parameter list itself, where a dialect can see it. */
  inSignature: boolean;
  used: boolean;
  /** Its variable is named `_name` and never read, which says that it is there only to be built. */
  forEffect?: boolean;
  /** Where the subclass names its base, if it is a base class that takes it. */
  inheritedAt?: Place;
}

/** A parameter as the dependency itself. Its `name` is its index, like that of its edge. */
export interface Positional extends Taken {
  /** The name of its variable. A pattern has none. */
  label?: string;
}

export interface Parameters {
  declaresParameter: boolean;
  taken: Taken[];
  /** It may read more names than `taken` holds. */
  open: boolean;
  /** It gives its first parameter to other code, which may read it or add to it. */
  escapes?: boolean;
  positional: Positional[];
  /** It may take more arguments than `positional` holds. */
  variadic: boolean;
  /** What the base class takes, and the call of `super` leaves out. */
  withheld?: { at: Place; taken: Taken[] };
  /** It hands its parameter to `super`, with these names added. */
  forwards?: string[];
  /** Where the parameter list cannot be read. */
  unreadable?: Place;
}

export type Descriptor = '__deps__' | '__link__';

/** A function's static descriptors. Those of its base class are inherited, so read them by name. */
export type Statics = { [Name in Descriptor]?: { value: unknown; at: Place } };

/** A call, with or without `new`, from which a function's result comes. One of the first three says what is called. */
export interface Origin {
  specifier?: string;
  global?: string;
  /** The index of a parameter. */
  parameter?: number;
  required?: boolean;
  /** The members that lead from there to the function: `['z', 'object']` for `z.object()` with `z` imported. */
  path: string[];
  isNew: boolean;
  /** The call up to its arguments. */
  at: Place;
}

export interface Signature extends Parameters {
  isClass: boolean;
  statics: Statics;
  /** The names of all the members of the function itself, where that can be told. */
  staticMembers?: string[];
  /** The object that it makes, where that can be told. */
  instance?: Instance;
  origins: Origin[];
  returnsNothing?: boolean;
  /** For a mixin, the class that it puts over its first argument. */
  mixin?: Signature;
}

/** When something runs: with the function that it is written in, after that has returned, or either. */
export type Moment = 'now' | 'later' | 'unsure';

/** A method, or without a name a part of construction, with what it does to its own object. */
export interface Routine {
  name?: string;
  /** A `certain` one happens on every call. */
  writes: { field?: string; at: Place; moment: Moment; certain: boolean }[];
  calls: { name: string; moment: Moment }[];
}

export interface Instance {
  members: Set<string>;
  /** The members that have a setter. */
  accessors: Set<string>;
  routines: Routine[];
  /** It may have more members than are listed. */
  open: boolean;
}

/** What the static host knows of a module that it has served. */
export interface Stub {
  namespace: Record<string, unknown>;
  source?: SourceModule;
  exports: Map<string, Export>;
  /** By descriptor name: the parts of it that could not be read. */
  unread: Record<string, Place[]>;
  /** Why there is no source to read. */
  opaque?: string;
}

export interface ListedModule {
  /** Missing when no code can spell the file's name. */
  name?: string;
  path: string;
  root: Root;
}

/** An edge that was followed, with the nodes at both its ends. */
export interface Link {
  /** An entry has none. */
  holder?: Node;
  edge: Edge;
  node: Node;
  /** The link by which the holder was first reached. */
  parent?: Link;
}

/** A code that the source asks a container for. */
export interface CallSite {
  code: string;
  /** The method, function or option that takes it. */
  via: string;
  at: Place;
  inTest: boolean;
  /** Its failure is handled. */
  guarded: boolean;
  /** Those that `link` is given with it. */
  mocks: { code: string; at: Place }[];
}

export interface Correction {
  code: string;
  /** The part of the code that was changed. */
  name: string;
}

/** Edits that mend a problem. */
export interface Fix {
  title: string;
  edits: { at: Place; text: string }[];
}

/** An `E_` code is an error and a `W_` code a warning. */
export interface Problem {
  code: string;
  message: string;
  hint?: string;
  fix?: Fix;
  at?: Place;
  /** The edges from an entry down to it. */
  path?: readonly Edge[];
  /** It does not hold if some source defines this global. */
  missingGlobal?: string;
  /** What a picture marks. */
  node?: Node;
  edges?: readonly Edge[];
}

// The types of the syntax tree: acorn's own, and the few nodes of TypeScript and JSX that the tools look at, for which
// the parser's plugin has none.
import type * as acorn from 'acorn';

/** A node of a type that is only ever told by its name. */
interface Opaque<Type extends string> extends acorn.Node {
  type: Type;
}

/** `value as Type` and its like, which leave the value as it is. */
interface Cast<Type extends string> extends Opaque<Type> {
  expression: acorn.Expression;
}

interface Named<Type extends string> extends Opaque<Type> {
  id: acorn.Identifier;
}

/** `constructor(private store)`. */
interface TSParameterProperty extends Opaque<'TSParameterProperty'> {
  parameter: acorn.Identifier | acorn.AssignmentPattern;
}

interface TSModuleDeclaration extends Opaque<'TSModuleDeclaration'> {
  id: acorn.Identifier | acorn.Literal;
  body?: TSModuleBlock | TSModuleDeclaration;
}

interface TSModuleBlock extends Opaque<'TSModuleBlock'> {
  body: (acorn.Statement | acorn.ModuleDeclaration)[];
}

/** `import name = require('…')`. */
interface TSImportEqualsDeclaration extends Named<'TSImportEqualsDeclaration'> {
  moduleReference: TSExternalModuleReference | acorn.Identifier;
}

interface TSExternalModuleReference extends Opaque<'TSExternalModuleReference'> {
  expression: acorn.Literal;
}

/** `import('…').Name`, in a type. */
interface TSImportType extends Opaque<'TSImportType'> {
  argument: acorn.Literal;
  qualifier?: acorn.Identifier | TSQualifiedName;
}

interface TSQualifiedName extends Opaque<'TSQualifiedName'> {
  left: acorn.Identifier | TSQualifiedName;
  right: acorn.Identifier;
}

type Casts =
  | Cast<'TSAsExpression'>
  | Cast<'TSSatisfiesExpression'>
  | Cast<'TSNonNullExpression'>
  | Cast<'TSInstantiationExpression'>
  | Cast<'TSTypeAssertion'>;

type TypeDeclarations =
  | Named<'TSEnumDeclaration'>
  | Named<'TSInterfaceDeclaration'>
  | Named<'TSTypeAliasDeclaration'>
  | Named<'TSDeclareFunction'>
  | TSModuleDeclaration
  | TSImportEqualsDeclaration;

type Markup = Opaque<'JSXElement'> | Opaque<'JSXFragment'>;

type Parsed =
  | acorn.AnyNode
  | Casts
  | TypeDeclarations
  | Markup
  | TSParameterProperty
  | TSModuleBlock
  | TSExternalModuleReference
  | TSImportType
  | TSQualifiedName
  | Cast<'TSExportAssignment'>
  | Cast<'Decorator'>
  | Opaque<'TSIndexSignature'>
  | Opaque<'TSEnumMember'>
  | Opaque<'TSTypeAnnotation'>
  | (Opaque<'JSXIdentifier'> & { name: string });

/** What the plugin may put where acorn's types allow only JavaScript. */
type Beside<Child> =
  | ([acorn.Expression] extends [Child] ? Casts | Markup : never)
  | ([acorn.Pattern] extends [Child] ? TSParameterProperty : never)
  | ([acorn.Declaration] extends [Child] ? TypeDeclarations : never)
  | ([acorn.ModuleDeclaration] extends [Child] ? Cast<'TSExportAssignment'> : never)
  | ([acorn.StaticBlock] extends [Child] ? Opaque<'TSIndexSignature'> : never);

/** What the plugin and `Tree` add to nodes of many types. */
interface Additions {
  /** Only in a `Tree`, and there for every node but the program. */
  parent: Parsed;
  declare?: boolean;
  optional?: boolean;
  accessor?: boolean;
  importKind?: 'type' | 'value';
  exportKind?: 'type' | 'value';
  typeAnnotation?: Opaque<'TSTypeAnnotation'>;
  decorators?: Cast<'Decorator'>[];
}

type KeysOf<Node> = Node extends unknown ? keyof Node : never;

/** Says that a node lacks the properties of the other types, so that `node.callee?.name` may be asked of any node. */
type Lacking<Node> = { [Key in Exclude<KeysOf<Parsed>, keyof Node | keyof Additions>]?: undefined };

type Completed<Value> = Value extends acorn.Node
  ? WithChildren<Value & Additions & Lacking<Value>>
  : Value extends (infer Item)[]
    ? Completed<Item | Beside<Item>>[]
    : Value;

type WithChildren<Node> = { [Key in keyof Node]: Completed<Node[Key] | Beside<Node[Key]>> };

/** A node of any type. A test of its `type`, or of a property that only some types have, narrows it. */
export type AnyNode = Completed<Parsed>;

/** The nodes of some types, such as `NodeOf<'CallExpression' | 'NewExpression'>`. */
export type NodeOf<Type extends AnyNode['type']> = Extract<AnyNode, { type: Type }>;

export type Program = NodeOf<'Program'>;
export type Identifier = NodeOf<'Identifier'>;
export type Member = NodeOf<'MemberExpression'>;
export type Call = NodeOf<'CallExpression' | 'NewExpression'>;
export type FunctionNode = NodeOf<'FunctionDeclaration' | 'FunctionExpression' | 'ArrowFunctionExpression'>;
export type ClassNode = NodeOf<'ClassDeclaration' | 'ClassExpression'>;

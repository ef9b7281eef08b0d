// The places in a program that take codes.
import { calleeOf, keyOf, nameOf, unwrap } from '../source/syntax.mjs';

/** @import { AnyNode, Call, NodeOf } from '../source/nodes.js' */
/** @import { Collector, Use } from './collector.mjs' */
/** @import { Role } from './types.js' */

const METHODS = /^(?:get|getSync|load|has|construct|createScope|provide|alias|contribute|register|add)$/;

/** @type {(outline: Collector['outline'], node: AnyNode) => boolean} The chunk by which `@teqfw/di` spells an alias. */
const isReplace = (outline, node) => /replace/i.test(`${node.name} ${outline.resolve(node)?.callee?.name}`);

/** @type {(collector: Collector, call: Call) => void} */
function readMethod(collector, call) {
  const { outline } = collector;
  /** @type {AnyNode} */
  const callee = unwrap(call.callee);
  if (callee.type !== 'MemberExpression') return;
  const via = keyOf(callee) ?? '';
  if (!METHODS.test(via) || (via === 'add' && !isReplace(outline, callee.object))) return;
  const [first, second, third] = call.arguments;
  const [evidence, guarded] = [outline.containerIn(callee.object), outline.isGuarded(call)];
  /** @type {(role: Role, by?: string) => Use} */
  const as = (role, by = via) => ({ role, via: by, evidence, guarded });
  // Whatever the receiver is called, these beside a name of the project are ours.
  const ours = evidence ?? 'named';
  switch (via) {
    case 'load':
      for (const argument of call.arguments) collector.codes(argument, as('request'));
      return;
    case 'has':
      return collector.codes(first, as('query'));
    case 'createScope':
      return collector.keys(first, { ...as('scopeValue'), evidence: ours });
    case 'register':
      return collector.codes(first, as('mock'));
    case 'provide': {
      const isSource = ['value', 'factory', 'fromScope'].some((key) => outline.property(second, key));
      collector.codes(first, { ...as('provide'), evidence: isSource ? ours : evidence });
      return collector.deps(outline.property(second, 'deps'), ours);
    }
    case 'add':
    case 'alias':
      collector.codes(first, { ...as('aliasFrom'), evidence: ours });
      return collector.codes(second, { ...as('aliasTo'), evidence: ours });
    case 'contribute':
      collector.codes(first, { ...as('collection'), evidence: ours });
      collector.codes(second, { ...as('contribution', outline.textOf(first) ?? ''), evidence: ours });
      for (const side of ['before', 'after'])
        collector.codes(outline.property(third, side), { ...as('placement', side), evidence: ours });
      return;
    default:
      return collector.codes(first, as('request'));
  }
}

/** @type {(collector: Collector, call: Call) => void} `link(container, code, mocks)` and `run(container, code)`. */
function readFunction(collector, call) {
  const { outline } = collector;
  const imported = outline.importedAs(call.callee);
  const via = imported ?? call.callee.name ?? keyOf(call.callee);
  const [container, code, mocks] = call.arguments;
  if ((via !== 'link' && via !== 'run') || !code) return;
  const evidence = imported ? 'seen' : outline.containerIn(container) && 'named';
  if (!evidence) return;
  collector.codes(code, { role: 'request', via, evidence, guarded: outline.isGuarded(call) });
  if (via === 'link') collector.keys(mocks, { role: 'mock', via, evidence });
}

/** @type {(collector: Collector, node: Call) => void} */
function readCall(collector, node) {
  const [, name, descriptor] = node.arguments;
  if (name?.value === '__deps__' && calleeOf(node) === 'Object.defineProperty')
    return collector.deps(collector.outline.property(descriptor, 'value'), 'seen');
  readMethod(collector, node);
  readFunction(collector, node);
}

/** @type {(collector: Collector, property: NodeOf<'Property'>) => void} */
function readOption(collector, property) {
  const via = keyOf(property) ?? '';
  if (via === '__deps__') collector.deps(property.value, 'seen');
  else if (/^(?:controllers|preprocessors|postprocessors|hardener)$/.test(via))
    collector.codes(property.value, { role: 'request', via, evidence: 'named' });
}

/** @type {(collector: Collector, declaration: AnyNode) => void} The keys of `interface Provided`. */
function readProvided(collector, { body }) {
  const members = /** @type {{ body: AnyNode[] }} */ (body).body;
  for (const member of members) collector.key(member, { role: 'type', via: 'Provided', evidence: 'named' });
}

/** @type {(collector: Collector, node: AnyNode) => void} */
export function readUses(collector, node) {
  switch (node.type) {
    case 'CallExpression':
      return readCall(collector, node);
    case 'VariableDeclarator':
      if (node.id.name === '__deps__') collector.deps(node.init, 'seen');
      return;
    case 'ExportSpecifier':
      if (nameOf(node.exported) === '__deps__' && node.local.name !== '__deps__') collector.deps(node.local, 'seen');
      return;
    case 'AssignmentExpression':
      if (node.left.property && keyOf(node.left) === '__deps__') collector.deps(node.right, 'seen');
      return;
    case 'PropertyDefinition':
      if (node.static && keyOf(node) === '__deps__') collector.deps(node.value, 'seen');
      return;
    case 'MethodDefinition':
      for (const statement of node.static && keyOf(node) === '__deps__' ? node.value.body.body : [])
        if (statement.type === 'ReturnStatement') collector.deps(statement.argument, 'seen');
      return;
    case 'ObjectExpression':
      for (const property of node.properties) if (property.type === 'Property') readOption(collector, property);
      return;
    case 'TSInterfaceDeclaration':
      if (node.id.name === 'Provided') readProvided(collector, node);
  }
}

/**
 * What is left once every use is read: the keys of 1.x signatures, and whatever else is spelt like a code.
 * @type {(collector: Collector, node: AnyNode, hasDeps: boolean) => void}
 */
export function readRemainder(collector, node, hasDeps) {
  const { outline, taken, vocabulary } = collector;
  /** @param {AnyNode} child */
  const parentOf = (child) => outline.parents.get(child) ?? child;
  const parent = parentOf(node);
  if (node.type === 'Property') {
    // Beside `__deps__`, a key that is spelt like a code is only the name of a dependency.
    if (taken.has(node.key) || (hasDeps && parent.type === 'ObjectPattern')) return void taken.add(node.key);
    const above = parentOf(parent);
    const holder = above.type === 'AssignmentPattern' ? parentOf(above) : above;
    const inSignature = parent.type === 'ObjectPattern' && [parent, above].some((one) => one === holder.params?.[0]);
    collector.key(node, inSignature ? { role: 'signature', via: '', evidence: 'named' } : { role: 'other', via: '' });
  } else if (!taken.has(node) && parent.source !== node) {
    const head = node.type === 'TemplateLiteral' ? node.quasis[0].value.cooked : node.type === 'Literal' && node.value;
    if (typeof head !== 'string') return;
    const isPiece = node.expressions?.length || (parent.operator === '+' && parent.left === node);
    if (!isPiece) collector.codes(node, { role: 'other', via: '' });
    else if (!taken.has(parent) && vocabulary.knows(`${head}x`)) collector.computed(node.quasis ? node : parent);
  }
}

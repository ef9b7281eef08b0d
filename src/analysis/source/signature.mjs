import { keyOf, placeOf, unwrap, walk } from './syntax.mjs';

/** @import { Signature, SourceText } from '../types.js' */
/** @import { Syntax } from './syntax.mjs' */

/**
 * Each mention of each variable in a function, with the node around it. Shadowing is ignored, which only hides a warning.
 * @param {Syntax} fn
 */
function mentionsIn(fn) {
  /** @type {Map<string, Map<number, Syntax>>} By offset, since `{ a }` holds one identifier twice. */
  const mentions = new Map();
  walk(fn, (node, parent) => {
    if (node.type !== 'Identifier') return;
    if (!parent.computed && !parent.shorthand && (parent.key === node || parent.property === node)) return;
    mentions.set(node.name, (mentions.get(node.name) ?? new Map()).set(node.start, parent));
  });
  return mentions;
}

/**
 * What a function takes from its first parameter.
 * @param {SourceText} file
 * @param {Syntax} fn
 * @returns {Signature}
 */
export function functionSignature(file, fn) {
  const declared = fn.params.find((/** @type {Syntax} */ param) => param.name !== 'this');
  const mentions = mentionsIn(fn);
  /** @type {Signature} */
  const signature = {
    isClass: false,
    declaresParameter: Boolean(declared),
    taken: [],
    open: mentions.has('arguments'),
  };
  const first = declared?.type === 'AssignmentPattern' ? declared.left : declared;

  /**
   * @param {Syntax} pattern
   * @param {boolean} inSignature
   */
  const destructure = (pattern, inSignature) => {
    for (const property of pattern.properties) {
      const name = property.key && keyOf(property);
      if (name === undefined) {
        signature.open = true;
        if (property.key && inSignature) signature.unreadable = placeOf(file, property.key);
        continue;
      }
      const required = property.value.type !== 'AssignmentPattern';
      const local = (required ? property.value : property.value.left).name;
      const used = !local || local.startsWith('_') || Number(mentions.get(local)?.size) > 1;
      signature.taken.push({ name, at: placeOf(file, property.key), required, inSignature, used });
    }
  };

  if (first?.type === 'ObjectPattern') destructure(first, true);
  else if (first?.type === 'Identifier') {
    signature.parameter = first.name;
    for (const [start, parent] of mentions.get(first.name) ?? []) {
      if (start === first.start) continue;
      const name = parent.type === 'MemberExpression' && parent.object.start === start ? keyOf(parent) : undefined;
      if (parent.type === 'VariableDeclarator' && parent.id.type === 'ObjectPattern') destructure(parent.id, false);
      else if (name === undefined) signature.open = true;
      else
        signature.taken.push({
          name,
          at: placeOf(file, parent.property),
          required: false,
          inSignature: false,
          used: true,
        });
    }
  } else if (first) signature.open = true;
  return signature;
}

/**
 * Every name that a class declares or mentions on `this`, unless it may get more from elsewhere.
 * @param {Syntax} node
 * @param {Syntax} constructor
 */
function membersOf(node, constructor) {
  /** @type {Set<string>} */
  const members = new Set();
  let open = false;
  for (const member of node.body.body) {
    if (!member.key || member.static || member.key.type === 'PrivateIdentifier') continue;
    const name = keyOf(member);
    if (name !== undefined) members.add(name);
    else open ||= member.key.object?.name !== 'Symbol';
  }
  walk(node.body, (inner, parent) => {
    if (inner.type !== 'ThisExpression' || parent.type === 'ReturnStatement') return;
    const name = parent.type === 'MemberExpression' ? keyOf(parent) : undefined;
    if (name === undefined) open = true;
    else members.add(name);
  });
  const returns = constructor?.body.body.some(
    (/** @type {Syntax} */ statement) => statement.type === 'ReturnStatement' && statement.argument,
  );
  return open || returns ? undefined : members;
}

/**
 * @param {SourceText} file
 * @param {Syntax} node
 * @param {Signature | undefined} parent That of the class it extends, if it could be read.
 * @returns {Signature}
 */
export function classSignature(file, node, parent) {
  const constructor = node.body.body.find(
    (/** @type {Syntax} */ member) => member.kind === 'constructor' && member.value.body,
  )?.value;
  const derived = Boolean(unwrap(node.superClass));
  const own = membersOf(node, constructor);
  const members = derived ? own && parent?.members && new Set([...parent.members, ...own]) : own;
  const taking = constructor
    ? functionSignature(file, constructor)
    : (parent ?? {
        declaresParameter: derived,
        taken: [],
        open: derived,
        unreadable: derived ? placeOf(file, node.superClass) : undefined,
      });
  return { ...taking, isClass: true, members };
}

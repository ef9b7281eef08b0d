// Reads the branches of the configuration, for the aliases, providers and contributions that another machine may get.
import { parseSource } from '../mentions/parse.mjs';
import { isOwn } from '../project/survey.mjs';
import { keyOf, unwrap, walk } from '../source/syntax.mjs';

/** @import { AnyNode, Call } from '../source/nodes.js' */
/** @import { SourceModule, Sources } from '../project/types.js' */
/** @import { Choice } from './types.js' */

const METHOD = /\b(?:alias|provide|contribute|addWrapper)\b/;
const BRANCH = /^(?:IfStatement|ConditionalExpression|LogicalExpression|SwitchCase)$/;
const MOST_VALUES = 64;

/**
 * The strings that an expression may give, as far as its text shows them.
 * @param {AnyNode | null | undefined} expression
 * @param {Map<string, AnyNode | null | undefined>} constants
 * @returns {string[]}
 */
function valuesOf(expression, constants) {
  /** @type {AnyNode | null | undefined} */
  const node = unwrap(expression);
  /** @param {(AnyNode | undefined)[]} parts */
  const anyOf = (parts) => parts.flatMap((part) => valuesOf(part, constants));
  switch (node?.type) {
    case 'Literal':
      return typeof node.value === 'string' ? [node.value] : [];
    case 'ConditionalExpression':
      return anyOf([node.consequent, node.alternate]);
    case 'LogicalExpression':
      return anyOf([node.left, node.right]);
    case 'MemberExpression':
      return keyOf(node) === undefined ? anyOf([node.object]) : [];
    case 'ObjectExpression':
      return anyOf(node.properties.map((property) => property.value));
    case 'Identifier':
      return valuesOf(constants.get(node.name), new Map(constants).set(node.name, undefined));
    case 'TemplateLiteral': {
      let texts = [node.quasis[0].value.cooked ?? ''];
      for (const [index, part] of node.expressions.entries()) {
        const ends = anyOf([part]).map((value) => value + node.quasis[index + 1].value.cooked);
        texts = texts.flatMap((text) => ends.map((end) => text + end)).slice(0, MOST_VALUES);
      }
      return texts;
    }
    default:
      return [];
  }
}

/**
 * @param {SourceModule} source
 * @returns {Choice[]}
 */
function callsIn(source) {
  /** @type {Map<string, AnyNode | null | undefined>} */
  const constants = new Map();
  /** @type {Set<AnyNode | undefined>} */
  const inBranch = new Set();
  /** @type {Call[]} */
  const calls = [];
  walk(parseSource(source), (/** @type {AnyNode} */ node, /** @type {AnyNode | undefined} */ parent) => {
    if (inBranch.has(parent) || BRANCH.test(parent?.type ?? '')) inBranch.add(node);
    // A name that is declared twice could be either.
    if (node.type === 'VariableDeclarator' && node.id.type === 'Identifier')
      constants.set(node.id.name, constants.has(node.id.name) ? undefined : node.init);
    if (node.type === 'CallExpression' && node.callee.type === 'MemberExpression') calls.push(node);
  });
  return calls.flatMap((call) => {
    const method = String(keyOf(call.callee));
    if (!METHOD.test(method)) return [];
    const [names, targets] = [0, 1].map((index) => valuesOf(call.arguments[index], constants));
    return names.map((name) => ({ method, name, targets, conditional: inBranch.has(call) || names.length > 1 }));
  });
}

/**
 * The calls that the configuration may make on another machine: running it shows only one way through its branches.
 * @param {Sources} sources
 */
export function choicesOf({ project, host }) {
  const paths = new Set(project.configFile ? [project.configFile] : []);
  /** @type {Choice[]} */
  const calls = [];
  for (const path of paths) {
    const source = host.reader.read(path);
    for (const { specifier, path: imported } of source.imports)
      if (imported && /^[.#]/.test(specifier) && isOwn(project.folder, imported)) paths.add(imported);
    if (source.error || !METHOD.test(source.text)) continue;
    try {
      calls.push(...callsIn(source));
    } catch {
      // It is data, or a script that is no module.
    }
  }
  // A plain call beside a conditional one is the other way, as after an early return.
  const open = calls.filter(({ conditional, targets }) => conditional || targets.length > 1);
  return calls.filter(({ method, name }) => open.some((call) => call.method === method && call.name === name));
}

// Traces what a factory returns back to the import, the global or the dependency whose code made it.
import { importedName } from './declarations.mjs';
import { parametersOf } from './positional.mjs';
import { calleeOf, isFunctionNode, isInterop, keyOf, nameOf, placeOf, stringOf, unwrap } from './syntax.mjs';
import { enclosing, isArgument, memberOf, writeTo } from './tree.mjs';

/** @import { Origin } from '../base/types.js' */
/** @import { Constants } from './constants.mjs' */
/** @import { AnyNode, FunctionNode, Identifier } from './nodes.js' */

/**
 * @typedef {object} Trail What was passed on the way from a result inwards. For `new lib.Client().use()` it ends as
 *   the call `new lib.Client()` and the path `['Client']`.
 * @property {{ start: number, end: number, isNew: boolean }} [call] The innermost call so far, up to its arguments.
 * @property {string[]} path The members that are read before that call.
 */

/** These give their first argument, or a promise of it. */
const GIVES_ARGUMENT = /^(?:Object\.assign|Promise\.resolve)$/;

/** Follows expressions inwards, through variables and the file's own functions, to what is called first. */
class Tracer {
  /** @type {Origin[]} */
  origins = [];
  /** @type {Set<AnyNode>} The variables and functions that were entered, as they may be defined by one another. */
  #seen = new Set();
  #constants;
  #parameters;

  /**
   * @param {Constants} constants
   * @param {AnyNode[]} parameters Those that the container fills.
   */
  constructor(constants, parameters) {
    this.#constants = constants;
    this.#parameters = parameters;
  }

  /**
   * @param {AnyNode} callee
   * @param {boolean} isNew
   * @param {number} [start] Where the call starts.
   */
  traceCall(callee, isNew, start = callee.start) {
    this.#trace(callee, { call: { start, end: callee.end, isNew }, path: [] });
  }

  /** @param {FunctionNode} fn */
  traceResults(fn) {
    for (const result of this.#constants.tree.resultsOf(fn)) this.#trace(result, { path: [] });
  }

  /**
   * @param {AnyNode | null | undefined} expression
   * @param {Trail} trail
   * @returns {void}
   */
  #trace(expression, trail) {
    const node = unwrap(expression);
    if (isFunctionNode(node)) return trail.call && !trail.path.length ? this.traceResults(node) : undefined;
    switch (node?.type) {
      case 'Identifier':
        return this.#traceVariable(node, trail);
      case 'MemberExpression':
        return this.#trace(node.object, { ...trail, path: [`${keyOf(node)}`, ...trail.path] });
      case 'CallExpression':
      case 'NewExpression':
        if (node.callee.name === 'require') return this.#reachModule(node.arguments[0], trail, true);
        if (GIVES_ARGUMENT.test(calleeOf(node)) || isInterop(node)) return this.#trace(node.arguments[0], trail);
        return this.traceCall(node.callee, node.type === 'NewExpression', node.start);
      case 'ImportExpression':
        return this.#reachModule(node.source, trail);
      case 'AwaitExpression':
        return this.#trace(node.argument, trail);
      case 'SequenceExpression':
        return this.#trace(node.expressions.at(-1), trail);
      case 'AssignmentExpression':
        return this.#trace(node.right, trail);
      case 'LogicalExpression':
        return [node.left, node.right].forEach((side) => this.#trace(side, trail));
      case 'ConditionalExpression':
        return [node.consequent, node.alternate].forEach((branch) => this.#trace(branch, trail));
    }
  }

  /**
   * @param {Identifier} identifier
   * @param {Trail} trail
   */
  #traceVariable(identifier, trail) {
    const { tree } = this.#constants;
    const declaration = tree.declarationOf(identifier);
    if (!declaration) return this.#reach({ global: identifier.name }, trail);
    const { parent } = declaration;
    if (parent.type.startsWith('Import')) {
      const name = importedName(parent);
      return this.#reachModule(parent.parent.source, {
        ...trail,
        path: name === '*' ? trail.path : [name, ...trail.path],
      });
    }
    const uses = tree.usesOf(declaration);
    // What the module exports is handed on, and so it is left as it is.
    const isExported = [parent.parent, ...uses].some((one) => one.parent?.type.startsWith('Export'));
    if (this.#seen.has(declaration) || (isExported && !trail.call)) return;
    this.#seen.add(declaration);
    if (parent.type === 'FunctionDeclaration' && parent.id === declaration) return this.#trace(parent, trail);
    this.#traceBinding(declaration, trail);
    for (const use of uses) if (writeTo(use)?.left === use) this.#trace(writeTo(use)?.right, trail);
  }

  /**
   * Goes up from a variable through the pattern that binds it, to the value or the parameter that is destructured.
   * @param {AnyNode} node
   * @param {Trail} trail
   * @returns {void}
   */
  #traceBinding(node, trail) {
    const { parent } = node;
    if (parent.type === 'VariableDeclarator') return this.#trace(parent.init, trail);
    if (parent.type === 'AssignmentPattern') return this.#traceBinding(parent, trail);
    if (parent.type === 'Property')
      return this.#traceBinding(parent.parent, { ...trail, path: [`${keyOf(parent)}`, ...trail.path] });
    const parameter = this.#parameters.indexOf(node);
    if (parameter >= 0) this.#reach({ parameter }, trail);
  }

  /**
   * @param {AnyNode | null | undefined} source
   * @param {Trail} trail
   * @param {boolean} [required]
   */
  #reachModule(source, trail, required) {
    if (source && stringOf(source)) this.#reach({ specifier: nameOf(source), required }, trail);
  }

  /**
   * What is only read, and not made by a call, is no origin.
   * @param {Partial<Origin>} source
   * @param {Trail} trail
   */
  #reach(source, { call, path }) {
    if (call) this.origins.push({ ...source, path, isNew: call.isNew, at: placeOf(this.#constants.file, call) });
  }
}

/**
 * The calls of other people's code that may make a function's result.
 * @param {Constants} constants
 * @param {FunctionNode} fn
 */
export function originsOfResults(constants, fn) {
  const tracer = new Tracer(constants, parametersOf(fn));
  tracer.traceResults(fn);
  return tracer.origins;
}

/**
 * The imported class whose constructor makes the instances of a subclass.
 * @param {Constants} constants
 * @param {AnyNode} base What stands after `extends`.
 */
export function originsOfBase(constants, base) {
  const tracer = new Tracer(constants, []);
  tracer.traceCall(base, true);
  return tracer.origins.filter(({ specifier }) => specifier);
}

/**
 * Whether a function ends without a result, and shows no sign of being a constructor in the manner of ES5.
 * @param {Constants} constants
 * @param {FunctionNode} fn
 */
export function returnsNothing({ tree }, fn) {
  if (fn.generator || fn.body.type !== 'BlockStatement' || tree.resultsOf(fn).length) return false;
  if (fn.body.body.at(-1)?.type === 'ThrowStatement') return false;
  if (fn.async || fn.type === 'ArrowFunctionExpression') return true;
  const uses = tree.usesOf(fn.parent.type === 'VariableDeclarator' ? fn.parent.id : fn.id);
  const getsMethods = uses.some((use) => keyOf(memberOf(use)) === 'prototype' || isArgument(use));
  const isCompiledClass = !fn.body.body.length || enclosing(fn, isFunctionNode);
  return !getsMethods && !isCompiledClass && !tree.selvesIn(fn).length;
}

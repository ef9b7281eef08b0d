// What the builder works out once for each planned node, so that it need not do so for every object.
import { isClass, makerOf, originOf } from '../modules/functions.mjs';
import { isShared } from '../plan/checker.mjs';
import { registerIfPlain } from './plain-classes.mjs';
import { freezes, stepsFor } from './steps.mjs';

/** @import { Edge, Node } from '../plan/types.js' */
/** @import { Lifecycle } from '../base/types.js' */
/** @import { Shape } from './frozen-writes.mjs' */
/** @import { Instance } from './instance.mjs' */
/** @import { Runtime } from './runtime.mjs' */

/** @typedef {{ edge: Edge, name: string, node: Node, recipe: Recipe, needsScope?: boolean }} Link A planned edge. */

/** @typedef {(deps: any, instance: Instance) => unknown} Supply */

/** @type {Lifecycle} */
const NO_LIFECYCLE = {};

/** How a planned node is built in one container. */
export class Recipe {
  /** @type {Instance | undefined} Once it is built. */
  singleton = undefined;
  built = false;
  /** @type {Shape | undefined} Of the first object that it froze, unless that is its singleton. Only errors use it. */
  shape = undefined;
  /** @type {Link[] | undefined} Those of its links that may lead to a scope's objects. */
  localLinks = undefined;

  /**
   * @param {Runtime} runtime
   * @param {Node} node
   * @param {Supply} [supply] In place of what the node gives.
   */
  constructor(runtime, node, supply = supplyOf(node)) {
    const built = node.kind === 'factory' ? node : undefined;
    this.node = node;
    this.key = node.key;
    this.lifetime = node.lifetime;
    /** It is a singleton or scoped, so a scope keeps it under its key. */
    this.shared = isShared(node);
    this.lifecycle = built?.lifecycle ?? NO_LIFECYCLE;
    /** @type {any} */
    this.factory = built?.factory;
    this.isClass = isClass(this.factory);
    /** Where its factory's result comes from. It matters for a class only if the constructor returns another object. */
    this.origin = built && !this.isClass ? originOf(built.factory) : 'unknown';
    this.positional = Boolean(built?.positional);
    const needsOnlyNew = this.isClass && !this.positional && Object.getPrototypeOf(this.factory) === Function.prototype;
    /** @type {((deps: object) => unknown) | undefined} Calls the factory, where there is more to that than `new`. */
    this.make = built && !needsOnlyNew ? makerOf(built.factory, this.positional) : undefined;
    /** What its own instances have as their constructor. */
    this.type = built?.factory.prototype && !(built.factory.prototype instanceof Promise) ? built.factory : undefined;
    /** Gives the value where there is no factory. */
    this.supply = supply;
    /** @type {Link[]} One for each edge of its node. */
    this.links = [];
    /** @type {object | undefined} Copied if a dependency is named `__proto__`, to make that an own property. */
    this.blank = node.edges.some(({ name }) => name === '__proto__') ? { ['__proto__']: undefined } : undefined;
    this.freezes = freezes(node, runtime.config);
    this.steps = stepsFor(node, runtime.config);
    /** @type {boolean} */
    this.isPlain = registerIfPlain(this, runtime.config);
  }
}

/**
 * @param {Node} node
 * @returns {Supply | undefined}
 */
function supplyOf(node) {
  switch (node.kind) {
    case 'factory':
      return undefined;
    case 'collection':
      return (members) => Object.freeze(Object.values(members));
    case 'scopeValue':
      return (_, instance) => instance.scope.valueFor(node.provided, instance);
    case 'bound':
      return (_, { scope }) => node.bind(scope.runtime.faces.container);
    default:
      return () => ('value' in node ? node.value : undefined);
  }
}

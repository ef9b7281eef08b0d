// What a container and all its scopes share: the plan, and the recipes made from it.
import { Loader } from '../modules/loader.mjs';
import { Graph } from '../plan/graph.mjs';
import { Linker } from '../plan/linker.mjs';
import { createNode, isLazy } from '../plan/nodes.mjs';
import { defer } from './deferred.mjs';
import { Recipe } from './recipe.mjs';
import { get } from './requests.mjs';
import { ScopeState } from './scope-state.mjs';
import { Callers } from './stalls.mjs';

/** @import { Container, Scope } from '../../../types.js' */
/** @import { Emitter } from '../base/events.mjs' */
/** @import { Config } from '../base/types.js' */
/** @import { Edge, Node } from '../plan/types.js' */
/** @import { Link } from './recipe.mjs' */

/**
 * @typedef {object} Request A code given to `get`. A built singleton is answered from here alone.
 * @property {Edge} edge
 * @property {Link | undefined} link Once it is planned.
 * @property {unknown} value
 * @property {Promise<unknown> | undefined} promise
 */

/** @typedef {{ container: Container, scopeFor(state: ScopeState): Scope }} Faces The public objects that user code gets. */

export class Runtime {
  /** @type {Map<string, Request>} */
  requests = new Map();
  /** @type {WeakMap<Node, Recipe>} */
  recipes = new WeakMap();
  /** @type {((edge: Edge) => Edge) | undefined} Set by a reload, to give a lazy call its edge in the newest plan. */
  relink;
  /** @type {object[]} Exports and provided values whose members have not been looked at yet. */
  given = [];
  /** @type {Set<Edge>} The `inScope:` and `construct:` edges that were injected since the last `start()`. */
  jobEdges = new Set();
  /** A singleton that is built now has missed `start()`. */
  hasStarted = false;
  /** How many of the application's own scopes are open and hold something to dispose. */
  holdingScopes = 0;
  warnedOfScopes = false;
  /** Goes up when a scope closes that has opened others, which then look whether they are inside it. */
  closings = 0;
  /** @type {WeakMap<Edge, Link>} */
  #links = new WeakMap();
  /** @type {Promise<void> | undefined} */
  #settingUp;
  /** @type {Recipe[]} */
  #unlinked = [];
  #wholeConfig;

  /**
   * @param {Config} config
   * @param {Emitter} events
   * @param {Faces} [faces]
   */
  constructor(config, events, faces) {
    this.#wholeConfig = config;
    this.events = events;
    this.callers = new Callers(config.host);
    this.faces = /** @type {Faces} */ (faces);
    /** Whether requests may be planned: not before `config.setUp` has linked the hooks. */
    this.ready = !config.setUp;
    this.config = this.ready ? config : { ...config, preprocessors: [], postprocessors: [], hardener: undefined };
    this.linker = new Linker(this.config, new Graph(this.config, new Loader(config, events)));
    this.root = new ScopeState(this);
  }

  /** Runs `config.setUp` once. What it builds stays in the container, but is planned anew under the hooks. */
  setUp() {
    const config = this.#wholeConfig;
    return (this.#settingUp ??= Promise.resolve()
      .then(() => config.setUp?.((code) => get(this.root, code, true)))
      .then(
        () => {
          this.config = config;
          this.linker = new Linker(config, new Graph(config, this.linker.loader));
          this.requests.clear();
          this.ready = true;
        },
        (error) => {
          this.#settingUp = undefined;
          throw error;
        },
      ));
  }

  /** @param {string} code */
  requestFor(code) {
    let request = this.requests.get(code);
    if (!request) {
      const { graph } = this.linker;
      request = { edge: graph.connect(code), link: undefined, value: undefined, promise: undefined };
      if (this.ready && graph.described(request.edge.target)?.kind !== 'broken') this.requests.set(code, request);
    }
    return request;
  }

  /**
   * Loads and checks what some edges need before they can be injected.
   * @param {Edge[]} edges
   */
  prepare(edges) {
    return this.linker.prepare(edges.filter((edge) => !isLazy(edge)));
  }

  /**
   * The link to what an edge injects: its target, or the function that gets the target later.
   * @param {Edge} edge A prepared one.
   * @returns {Link}
   */
  injectionOf(edge) {
    if (edge.kind === 'eager') return this.linkTo(edge);
    const node = createNode('value', edge.target, { lifetime: 'transient' });
    return { edge, name: edge.name, node, recipe: new Recipe(this, node, (_, instance) => defer(edge, instance)) };
  }

  /**
   * The link to an edge's target.
   * @param {Edge} edge A planned one.
   * @returns {Link}
   */
  linkTo(edge) {
    let link = this.#links.get(edge);
    if (!link) {
      const node = /** @type {Node} */ (this.linker.graph.nodeAt(edge));
      this.#links.set(edge, (link = { edge, name: edge.name, node, recipe: this.#recipeOf(node) }));
    }
    return link;
  }

  /**
   * Makes the recipes below it too. It uses a queue, because a chain can be longer than the stack allows.
   * @param {Node} node
   */
  #recipeOf(node) {
    let recipe = this.recipes.get(node);
    if (recipe) return recipe;
    this.recipes.set(node, (recipe = new Recipe(this, node)));
    if (this.#unlinked.push(recipe) === 1) {
      for (const next of this.#unlinked) next.links = next.node.edges.map((edge) => this.injectionOf(edge));
      this.#unlinked.length = 0;
    }
    return recipe;
  }

  /**
   * The link to a deferred edge's target, if that has been planned by now.
   * @param {Edge} edge
   */
  plannedLinkTo(edge) {
    return this.linker.checker.isPlanned(edge) ? this.linkTo(edge) : undefined;
  }
}

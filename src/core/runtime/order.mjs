// Gives the order in which a scope's objects start, and so, backwards, stop and are disposed. They are listed as they
// are finished, which puts dependencies first. Only a deferred link or a value that is handed on can change that.
import { Instance, LISTED } from './instance.mjs';

/** @import { Link, Recipe } from './recipe.mjs' */
/** @import { ScopeState } from './scope-state.mjs' */

/**
 * @typedef {object} Vertex A listed instance, or a stand-in for every unlisted instance of a recipe.
 * @property {Instance} [instance]
 * @property {Vertex[]} needs What it was given, eagerly or by a call.
 * @property {Vertex[]} mayNeed What its deferred links lead to. A disposer may yet call one.
 */

/** @type {WeakMap<Instance, Set<Link | Instance>>} What an instance got by a call, or hands on. */
const uses = new WeakMap();

/**
 * Notes that an instance must be disposed before `used`, and so must everything that it is a part of.
 * @param {Instance | undefined} user
 * @param {Link | Instance} used
 */
export function noteUse(user, used) {
  for (; user; user = user.link.recipe.shared ? undefined : user.holder) {
    // The object that began a job must not keep that job's objects alive.
    if (used instanceof Instance && used.scope !== user.scope) return;
    uses.set(user, (uses.get(user) ?? new Set()).add(used));
    user.scope.reordered = true;
  }
}

/**
 * Dependencies first.
 * @param {ScopeState} scope
 */
export function orderedInstances(scope) {
  return scope.reordered ? orderedVertices(scope).flatMap(({ instance }) => instance ?? []) : scope.owned;
}

/** @param {ScopeState} scope */
export function orderedVertices(scope) {
  const byUse = dependenciesFirst(verticesOf(scope), ({ needs }) => needs);
  // In a cycle, a link that was never called gives way to those that were.
  return dependenciesFirst(byUse, ({ needs, mayNeed }) => [...needs, ...mayNeed]);
}

/**
 * The graph of a scope's objects, each vertex after its eager dependencies.
 * @param {ScopeState} scope
 */
function verticesOf({ owned, instances, runtime, parent }) {
  /** @param {Recipe} recipe An inner scope skips the links to singletons, of which a collection may have thousands. */
  const linksOf = (recipe) =>
    parent ? (recipe.localLinks ??= recipe.links.filter((link) => link.recipe.lifetime !== 'singleton')) : recipe.links;
  /** @type {Map<Instance | Recipe, Vertex>} */
  const vertices = new Map();
  /**
   * @param {Link | Instance | undefined} to
   * @returns {Vertex[]} One vertex, or none if this scope does not list the target.
   */
  const vertexAt = (to) => {
    if (!to) return [];
    if (to instanceof Instance) return [vertices.get(to) ?? []].flat();
    const { recipe } = to;
    const shared = recipe.shared ? instances.get(recipe.key) : undefined;
    // What is not built here still leads on: a job's scoped object, say, may need the singletons of this scope.
    return shared || (parent && recipe.lifetime === 'singleton')
      ? vertexAt(shared)
      : [vertices.get(recipe) ?? add(recipe, recipe)];
  };
  /** @type {(key: Instance | Recipe, recipe: Recipe, instance?: Instance) => Vertex} */
  const add = (key, recipe, instance) => {
    /** @type {Vertex[]} */
    const needs = [];
    for (const link of linksOf(recipe)) if (link.edge.kind === 'eager') needs.push(...vertexAt(link));
    const vertex = { instance, needs, mayNeed: [] };
    vertices.set(key, vertex);
    return vertex;
  };

  for (const instance of owned) add(instance, instance.link.recipe, instance);
  for (const [key, vertex] of vertices) {
    const { instance, needs, mayNeed } = vertex;
    for (const { edge } of linksOf(instance?.link.recipe ?? /** @type {Recipe} */ (key))) {
      if (edge.kind !== 'eager') mayNeed.push(...vertexAt(runtime.plannedLinkTo(edge)));
    }
    if (!instance) continue;
    for (const used of uses.get(instance) ?? []) needs.push(...vertexAt(used));
    let { holder } = instance;
    while (holder && !(holder.flags & LISTED)) holder = holder.holder;
    if (holder) vertices.get(holder)?.needs.push(vertex);
  }
  return [...vertices.values()];
}

/**
 * Moves dependencies before their dependants. Members of a cycle keep the order that they have, and so do unrelated
 * ones. This is the path-based search for strongly connected components, with a stack of its own: chains can be long.
 * @param {Vertex[]} vertices
 * @param {(vertex: Vertex) => Vertex[]} needsOf
 */
function dependenciesFirst(vertices, needsOf) {
  /** @typedef {{ vertex: Vertex, rank: number, dependants: Entry[], place?: number }} Entry */
  /** @type {Map<Vertex, Entry>} */
  const entries = new Map(vertices.map((vertex, rank) => [vertex, { vertex, rank, dependants: [] }]));
  for (const entry of entries.values()) {
    for (const need of needsOf(entry.vertex)) entries.get(need)?.dependants.push(entry);
  }

  const order = [];
  /** @type {Entry[]} */
  const path = [];
  /** @type {number[]} Where in `path` each component that is still open begins. */
  const starts = [];
  /** @type {(Entry | number)[]} An entry to visit, or the place of one to leave. */
  const work = [...entries.values()];
  for (let next; (next = work.pop()) !== undefined;) {
    if (typeof next === 'number') {
      if (starts.at(-1) !== next) continue;
      for (const entry of path.splice(Number(starts.pop())).sort((a, b) => b.rank - a.rank)) {
        entry.place = Infinity;
        order.push(entry.vertex);
      }
    } else if (next.place === undefined) {
      next.place = path.push(next) - 1;
      starts.push(next.place);
      work.push(next.place);
      for (const dependant of next.dependants) work.push(dependant);
    } else while (Number(starts.at(-1)) > next.place) starts.pop();
  }
  return order.reverse();
}

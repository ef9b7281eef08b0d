// Replaces the objects of changed modules in a running container, for `run --watch`. No portable entry imports this
// folder. Throughout it, a key is the text that identifies a node of the plan and its objects, such as `App_Db$`.
//
// A reload has these steps:
//
// 1. Find the outdated nodes: those of the changed modules and patterns, and of all that depend on them.
// 2. Make a new plan, a generation, which inherits every other node (generation.mjs). Load and check what it lacks.
//    The old objects still serve, so a fault up to here has touched nothing.
// 3. Find the affected objects. These are the objects of the outdated nodes, and of all that got one of them through a
//    lazy link or by asking the container (usage.mjs). If it is not known who asked, only a restart is safe.
// 4. Stop and dispose them, with whatever is no longer needed (objects.mjs). The application runs on meanwhile and may
//    build more of them, so repeat this until none is left. Then switch to the new generation.
// 5. Build and start what is missing of the application.
// 6. If that fails, take steps 4 and 5 again with the old generation.
import { stateOf } from '../container/scope.mjs';
import { isLazy } from '../plan/nodes.mjs';
import { disposeNow } from '../runtime/disposal.mjs';
import { STARTED } from '../runtime/instance.mjs';
import { disposerOf } from '../runtime/ownership.mjs';
import { Generation } from './generation.mjs';
import { holdsAny, rebuild, retire } from './objects.mjs';
import { Usage } from './usage.mjs';

/** @import { Container } from '../../../types.js' */
/** @import { Edge } from '../plan/types.js' */
/** @import { Change, IsStale } from './generation.mjs' */

/**
 * @typedef {object} Outcome With neither a fault nor an obstacle, the new code runs.
 * @property {unknown} [fault] Why the new code does not run. The old code still does, or does again.
 * @property {string} [obstacle] Why only a new process can go on.
 * @property {boolean} touched Whether anything was stopped or built.
 * @property {Set<string>} released The codes of the objects that were disposed.
 * @property {Set<string>} unstoppable The released codes that have a `start`, but no `stop` or disposer.
 * @property {any[]} errors The failures of `stop` methods and disposers.
 */

/**
 * @param {import('../runtime/instance.mjs').Instance} instance
 * @param {Outcome} outcome
 */
function noteReleased(instance, { released, unstoppable }) {
  const { node, recipe } = instance.link;
  released.add(node.code);
  if (instance.flags & STARTED && !recipe.lifecycle.stop && !disposerOf(instance)) unstoppable.add(node.code);
}

export class Reloader {
  #root;
  #usage;
  #code;
  #entry;
  /** The plan that the container runs on. */
  #generation;
  /** @type {Generation | undefined} The plan of the latest reload, whether or not that succeeded. */
  #tried;

  /**
   * This locks the container's configuration, and must happen before `code` is asked for.
   * @param {Container} container
   * @param {string} code What the application is built from.
   */
  constructor(container, code) {
    // A scope is the way to the container's inner state.
    const scope = stateOf(container.createScope());
    disposeNow(scope);
    const { root, runtime } = scope;
    this.#root = root;
    this.#code = code;
    this.config = runtime.config;
    this.#usage = new Usage(root);
    this.#generation = this.#newGeneration();
    this.#generation.inherit(runtime.linker, new Set(), () => false);
    runtime.linker = this.#generation;
    // An object that lives on has lazy links from an earlier generation, which must lead to the current code.
    runtime.relink = (edge) => {
      this.#usage.noteCall(edge);
      return this.#generation.translate(edge);
    };
    for (const { edge } of runtime.requests.values()) this.#usage.noteRequest(edge);
    this.#entry = runtime.requestFor(code).edge;
  }

  #newGeneration() {
    return new Generation(this.#root.runtime, (edge) => {
      if (edge.code !== this.#code) this.#usage.noteRequest(edge);
    });
  }

  /** Does now the indexing that the next reload would begin with, so that a save need not wait for it. */
  warmUp() {
    this.#generation.dependantsByKey();
  }

  /** The modules of the running plan, and of the last one that was tried. */
  get records() {
    return [this.#generation, this.#tried].flatMap((generation) => [...(generation?.loader.records.values() ?? [])]);
  }

  /** The codes that the application is known to need: its entry, and what it has asked for. */
  get codes() {
    const asked = [...this.#usage.requests.values()].filter(({ askers }) => askers.size);
    return [this.#code, ...asked.map(({ edge }) => edge.code)];
  }

  /**
   * Takes the steps at the top of this file. Calls must not overlap.
   * @param {IsStale} isStale Whether a module has changed. An import of it must already give the new version.
   * @param {() => void} revert Makes imports give the old modules again.
   * @returns {Promise<Outcome>}
   */
  async reload(isStale, revert) {
    const root = this.#root;
    /** @type {Outcome} */
    const outcome = { touched: false, released: new Set(), unstoppable: new Set(), errors: [] };
    if (root.state !== 'active' || root.disposal) return { ...outcome, obstacle: 'the container no longer serves' };
    // `getSync` plans nothing, so the generation has not heard of its requests.
    for (const [code, { edge }] of root.runtime.requests) {
      if (code !== this.#code && !this.#usage.requests.has(edge.target.key)) this.#usage.noteRequest(edge);
    }
    const change = { isStale, patterns: this.#generation.changedPatterns() };
    const outdated = this.#generation.outdatedBy(change);
    const next = (this.#tried = this.#newGeneration());
    try {
      next.inherit(this.#generation, outdated, isStale);
      await this.#plan(next, outdated);
    } catch (fault) {
      revert();
      return { ...outcome, fault };
    }
    outcome.obstacle = this.#usage.obstacleTo(this.#affectedBy(outdated));
    if (outcome.obstacle || root.disposal) return outcome;

    const replacing = this.#replace(next, change, revert, outcome);
    // A disposal that begins now waits, so that no object is released by both or by neither.
    root.track(replacing);
    await replacing;
    return outcome;
  }

  /**
   * Step 2. It plans the entry, then what was asked of the container, and then what is behind lazy links, as far as
   * the running generation had planned each.
   * @param {Generation} next
   * @param {Set<string>} outdated
   */
  async #plan(next, outdated) {
    const entry = next.translate(this.#entry);
    await next.plan(isLazy(entry) ? [] : [entry]);
    const needed = [entry];
    for (const [key, { edge: asked, askers }] of this.#usage.requests) {
      if (!this.#generation.hasPlanned(key)) continue;
      const edge = next.translate(asked);
      try {
        await next.plan([edge]);
        needed.push(edge);
      } catch (fault) {
        // The fault does not count if a changed asker may no longer want the deleted module. Nor does it under
        // `construct`, whose caller may supply the missing dependency.
        const mayBeUnwanted = edge.target.record?.absent && [...askers].some((asker) => outdated.has(asker));
        if (askers.size && !mayBeUnwanted && !edge.target.forCaller) throw fault;
      }
    }
    /** @param {Edge} edge */
    const awaitsPlanning = (edge) =>
      isLazy(edge) && this.#generation.hasPlanned(edge.target.key) && !next.checker.isPlanned(edge);
    for (;;) {
      const lazyEdges = next.reach(needed).filter(awaitsPlanning);
      if (!lazyEdges.length) return;
      await next.plan(lazyEdges);
    }
  }

  /**
   * Step 3: the keys whose objects may hold an object of an outdated node.
   * @param {Set<string>} outdated
   */
  #affectedBy(outdated) {
    const usage = this.#usage;
    return this.#generation.withDependants(
      new Set(outdated),
      (edge) => usage.wasCalled(edge),
      (key) => usage.askersOf(key),
    );
  }

  /**
   * Steps 4 to 6.
   * @param {Generation} next
   * @param {Change} change
   * @param {() => void} revert
   * @param {Outcome} outcome
   */
  async #replace(next, change, revert, outcome) {
    const root = this.#root;
    const former = this.#generation;
    if (!(await this.#switchTo(next, change, outcome))) return;
    try {
      outcome.touched = true;
      await rebuild(root, this.#entry);
    } catch (fault) {
      if (root.disposal) return;
      outcome.fault = fault;
      revert();
      await this.#switchTo(former, change, outcome);
      await rebuild(root, this.#entry).catch(() => (outcome.obstacle = 'the old code does not start again either'));
    }
  }

  /**
   * Step 4: disposes what a generation has no place for, and then makes it the running one.
   * @param {Generation} next
   * @param {Change} change
   * @param {Outcome} outcome
   * @returns {Promise<boolean>} Whether the entry must be built again.
   */
  async #switchTo(next, change, outcome) {
    const root = this.#root;
    const current = this.#generation;
    let entryGone = false;
    /** How much the application had planned and asked for when `outdated` and `needed` were worked out. */
    let knownSize;
    let [outdated, needed] = [new Set(), new Set()];
    for (;;) {
      for (let planning; (planning = current.planning.settled());) await planning;
      if (knownSize !== current.size + this.#usage.requests.size) {
        outdated = current.outdatedBy(change);
        next.inherit(current, outdated, change.isStale);
        const requested = [this.#entry, ...[...this.#usage.requests.values()].map(({ edge }) => edge)];
        needed = new Set(next.reach(requested).map(({ target }) => target.key));
        knownSize = current.size + this.#usage.requests.size;
      }
      const keys = this.#affectedBy(outdated);
      entryGone ||= keys.has(current.translate(this.#entry).target.key);
      for (const [key, { link }] of root.instances) if (!needed.has(key) && link.node.kind !== 'absent') keys.add(key);
      const workloads = this.#usage.workloadsOf(keys);
      if (!workloads.length && !holdsAny(root, keys)) {
        this.#usage.forget(keys);
        root.runtime.linker = this.#generation = next;
        root.runtime.requests.clear();
        return entryGone;
      }
      outcome.touched = true;
      for (const instance of await retire(root, keys, workloads, outcome.errors)) noteReleased(instance, outcome);
      for (const workload of workloads) root.workloads?.delete(workload);
    }
  }
}

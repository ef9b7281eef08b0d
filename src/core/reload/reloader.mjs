// Replaces some modules' objects in a running container. No portable entry imports this, nor the files beside it.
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
 * @property {unknown} [fault] Why the old code runs still, or again.
 * @property {string} [obstacle] Why only a new process can go on.
 * @property {boolean} touched Whether anything was stopped or built.
 * @property {Set<string>} released The codes of the objects that went.
 * @property {Set<string>} unstoppable Those of them that were started, and have no way to be stopped.
 * @property {any[]} errors The failures of their `stop` methods and disposers.
 */

export class Reloader {
  #root;
  #usage;
  #code;
  #entry;
  #generation;
  /** @type {Generation | undefined} */
  #tried;

  /**
   * Locks the configuration. It must come before `code` is asked for.
   * @param {Container} container
   * @param {string} code What the application is built from.
   */
  constructor(container, code) {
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
    runtime.relink = (edge) => (this.#usage.noteCall(edge), this.#generation.translate(edge));
    for (const { edge } of runtime.requests.values()) this.#usage.noteRequest(edge);
    this.#entry = runtime.requestFor(code).edge;
  }

  #newGeneration() {
    return new Generation(this.#root.runtime, (edge) => edge.code === this.#code || this.#usage.noteRequest(edge));
  }

  /** Does ahead what the next reload would begin with. */
  warmUp() {
    this.#generation.index();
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
   * Links the stale modules anew, and only if that passes replaces their objects and those of their dependants.
   * If the new ones cannot be built or started, the old code is built again. Calls must not overlap.
   * @param {IsStale} isStale
   * @param {() => void} revert Makes imports give the old modules again.
   * @returns {Promise<Outcome>}
   */
  async reload(isStale, revert) {
    const root = this.#root;
    /** @type {Outcome} */
    const outcome = { touched: false, released: new Set(), unstoppable: new Set(), errors: [] };
    if (root.state !== 'active' || root.disposal) return { ...outcome, obstacle: 'the container no longer serves' };
    // `getSync` takes what is planned already, and so is not heard of.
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
   * Loads and checks all that the running generation has planned, as far as it is still needed.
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
        // An asker that has changed may no longer ask, and one that constructs may bring the missing part itself.
        const dropped = edge.target.record?.absent && [...askers].some((asker) => outdated.has(asker));
        if (askers.size && !dropped && !edge.target.forCaller) throw fault;
      }
    }
    /** @param {Edge} edge */
    const isBehind = (edge) =>
      isLazy(edge) && this.#generation.hasPlanned(edge.target.key) && !next.checker.isPlanned(edge);
    for (let edges; (edges = next.reach(needed).filter(isBehind)).length;) await next.plan(edges);
  }

  /**
   * The keys whose objects may hold something of an outdated node.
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
   * Retires what a generation has no place for, and then makes it the running one.
   * @param {Generation} next
   * @param {Change} change
   * @param {Outcome} outcome
   * @returns {Promise<boolean>} Whether the entry must be built again.
   */
  async #switchTo(next, change, outcome) {
    const root = this.#root;
    const current = this.#generation;
    let entryGone = false;
    let size;
    let [outdated, needed] = [new Set(), new Set()];
    // The application runs on meanwhile, so this ends only in a turn that finds nothing left.
    for (;;) {
      for (let planning; (planning = current.planning.settled());) await planning;
      if (size !== current.size + this.#usage.requests.size) {
        outdated = current.outdatedBy(change);
        next.inherit(current, outdated, change.isStale);
        const requested = [this.#entry, ...[...this.#usage.requests.values()].map(({ edge }) => edge)];
        needed = new Set(next.reach(requested).map(({ target }) => target.key));
        size = current.size + this.#usage.requests.size;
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
      for (const instance of await retire(root, keys, workloads, outcome.errors)) {
        const { node, recipe } = instance.link;
        outcome.released.add(node.code);
        if (instance.flags & STARTED && !recipe.lifecycle.stop && !disposerOf(instance))
          outcome.unstoppable.add(node.code);
      }
      for (const workload of workloads) root.workloads?.delete(workload);
    }
  }
}

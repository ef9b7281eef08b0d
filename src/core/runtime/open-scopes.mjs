// A scope lists a child only while its own disposal would have something to do there, so that any other scope can be
// dropped and collected. The list is linked by hand, because a Set that keeps emptying is slow.

/** @import { Instance } from './instance.mjs' */
/** @import { ScopeState } from './scope-state.mjs' */

/** So many open scopes that hold something to dispose are taken for a leak. */
const MANY_SCOPES = 1000;

/**
 * Makes sure that an instance is stopped and disposed, at the latest with the container.
 * @param {Instance} instance
 */
export function hold({ scope, link: { node, recipe } }) {
  if (recipe.lifecycle.stop) scope.stoppable = true;
  if (scope.isHolding || !scope.parent) return;
  scope.isHolding = true;
  join(scope);
  const { runtime } = scope;
  if (scope.isManaged || ++runtime.holdingScopes < MANY_SCOPES || runtime.warnedOfScopes) return;
  runtime.warnedOfScopes = true;
  const problem = `${MANY_SCOPES} scopes are open, and hold something to dispose, such as '${node.code}'`;
  runtime.events.warn(node.code, `${problem}. Dispose each scope when its work is done`, 'scopes');
}

/**
 * Puts a scope into its parent's list, and so on upwards.
 * @param {ScopeState} scope
 */
export function join(scope) {
  for (; scope.parent && !scope.isListed && !scope.isForgotten; scope = scope.parent) {
    scope.isListed = true;
    if ((scope.older = scope.parent.youngest)) scope.older.younger = scope;
    scope.parent.youngest = scope;
  }
}

/**
 * A reload sets `relink`. It has to find every scope that holds old code, so then all are listed.
 * @param {ScopeState} scope
 */
const isBusy = ({ isHolding, youngest, work, runtime }) =>
  isHolding || youngest || work?.isIdle === false || runtime.relink;

/**
 * Takes a scope out of its parent's list if that has no reason to keep it, and so on upwards.
 * @param {ScopeState} scope
 */
export function leaveIfIdle(scope) {
  for (; scope.parent && scope.isListed && (scope.isForgotten || !isBusy(scope)); scope = scope.parent) {
    const { older, younger } = scope;
    if (older) older.younger = younger;
    if (younger) younger.older = older;
    else scope.parent.youngest = older;
    scope.older = scope.younger = undefined;
    scope.isListed = false;
  }
}

/** @param {ScopeState} scope Its disposal has ended. */
export function leave(scope) {
  if (scope.isHolding && !scope.isManaged) scope.runtime.holdingScopes--;
  leaveIfIdle(scope);
}

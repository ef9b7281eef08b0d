// Finds the settings that can never take effect because of another setting, so that none is dropped in silence.
import { format, moduleCodeOf } from '../codes/format.mjs';
import { applyAliases } from '../codes/hooks.mjs';
import { rootFor } from '../modules/roots.mjs';
import { memberIdentity } from './collections.mjs';
import { groupBy } from './placement.mjs';

/** @import { Warning } from '../../../types.js' */
/** @import { Config } from '../base/types.js' */

/**
 * One warning for each such setting. It runs no hook, and never throws.
 * @param {Config} config
 * @returns {Warning[]}
 */
export const overruledSettings = (config) =>
  [providersBehindAliases, repeatedRoots, mergedMocks, missedPlacements].flatMap((find) => [...find(config)]);

/** @param {Config} config */
function* providersBehindAliases({ providers, aliases }) {
  for (const [code, { moduleCode = '', overrides }] of providers) {
    const alias = aliases.get(moduleCode);
    if (!alias || alias === overrides) continue;
    const cause = `a later alias sends '${moduleCode}' to '${moduleCodeOf(alias)}'`;
    yield { code, message: `The provider of '${code}' is never used: ${cause}. Remove one, or call alias() first` };
  }
}

/** @param {Config} config */
function* repeatedRoots({ roots }) {
  for (const { prefix, base, ext } of roots) {
    const first = rootFor(roots, prefix);
    if (!first || (first.base === base && first.ext === ext)) continue;
    const cause = `an earlier root has the same prefix, for ${first.base}*${first.ext}`;
    yield { code: prefix, message: `The root '${prefix}' for ${base}*${ext} is never used: ${cause}` };
  }
}

/**
 * A mock follows aliases, so two that are written differently may replace the same code.
 * @param {Config} config
 */
function* mergedMocks(config) {
  for (const [target, mocks] of groupBy(config.mocks, ({ id }) => format(applyAliases(config, id)))) {
    const last = mocks[mocks.length - 1];
    for (const { id, value } of mocks) {
      const [code, winner] = [format(id), format(last.id)];
      if (code === winner || value === last.value) continue;
      const cause = `an alias makes it and the later mock of '${winner}' both stand for '${target}'`;
      yield { code, message: `The mock of '${code}' is never used: ${cause}` };
    }
  }
}

/**
 * A `before` or `after` that names no member is ignored, since a plugin may be absent. But where the module is a
 * member under another marker, that member was meant.
 * @param {Config} config
 */
function* missedPlacements(config) {
  /** @param {string} code */
  const identify = (code) => {
    try {
      return memberIdentity(config, code);
    } catch {
      // The collection reports a malformed code when it is asked for.
      return code;
    }
  };
  /** @param {string} identity */
  const unmarked = (identity) => identity.replace(/(?:__default)?\$*$/, '');

  for (const [name, members] of groupBy(config.contributions, ({ collection }) => collection)) {
    const named = members.flatMap(({ before = [], after = [] }) => [before, after].flat());
    if (!named.length) continue;
    const identities = new Set(members.map(({ code }) => identify(code)));
    const byUnmarked = new Map([...identities].map((identity) => [unmarked(identity), identity]));
    for (const code of named) {
      const identity = identify(code);
      const meant = !identities.has(identity) && byUnmarked.get(unmarked(identity));
      if (!meant) continue;
      const message = `In 'all:${name}', a before or after names '${code}', which is no member. Did you mean '${meant}'?`;
      yield { code: `all:${name}`, message };
    }
  }
}

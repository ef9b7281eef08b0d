// The hover on a code: its file, its lifetime, whether it is frozen, its doc comment, and what it needs.
import { relative, sep } from 'node:path';
import { freezes } from '../../../core/seam/linker.mjs';
import { splitPrefixes } from '../../../core/seam/shared.mjs';
import { codeAt, declarationOf, linkOf, targetOf } from './subjects.mjs';

/** @import { Hover, MarkupKind } from 'vscode-languageserver' */
/** @import { Config, Node } from '../../../core/seam/types.js' */
/** @import { Place } from '../../analysis/project/types.js' */
/** @import { At } from '../shared/types.js' */
/** @import { Session } from './session.mjs' */

const LIFETIMES = {
  singleton: 'Singleton: built once for the container.',
  scoped: 'Scoped: built once for each scope.',
  transient: 'Transient: built for each injection, and disposed with its holder.',
  unowned: 'Unowned: built for each injection, and never kept or disposed.',
};

/** @type {Record<string, string>} */
export const DEFERRED = {
  lazy: 'a function that loads and gets it at the first call',
  resolver: 'an object whose resolve() loads and gets it',
  inScope: 'a function that opens a scope, gets it there, and runs some work',
  construct: 'a function that builds it with overrides, for the caller to own',
};

const NEVER_DISPOSED = {
  singleton: `${LIFETIMES.singleton} It is never disposed.`,
  scoped: `${LIFETIMES.scoped} It is never disposed.`,
  transient: 'Transient: built for each injection, and never disposed.',
  unowned: LIFETIMES.unowned,
};

const NEEDS_SHOWN = 30;

/** @typedef {(text: string) => string} Literal It marks a code or a path, so that users' text stays text. */

/** @type {Literal} */
const inBackticks = (text) => `\`${text.replace(/[`\r\n]/g, ' ')}\``;

/** @type {(node: Node, config: Config, literal: Literal) => string | undefined} Only where a setting changes the usual rule. */
function freezingOf(node, config, literal) {
  if (node.kind !== 'factory' || !node.ours) return undefined;
  const { freeze, dispose } = node.lifecycle;
  if (freezes(node, config))
    return freeze ? `Frozen by ${literal('freeze: true')}, unless it is only handed on.` : undefined;
  const cause = freeze === false ? 'freeze: false' : dispose === false ? 'dispose: false' : 'disableFreezing()';
  return `Not frozen, because of ${literal(cause)}.`;
}

/** @type {(node: Node, literal: Literal) => string} */
function natureOf(node, literal) {
  switch (node.kind) {
    case 'factory':
      return (node.lifecycle.dispose === false ? NEVER_DISPOSED : LIFETIMES)[node.lifetime];
    case 'collection':
      return `A collection of ${node.edges.length}, as a frozen array.`;
    case 'scopeValue':
      return 'Scoped: the value that is given to createScope().';
    case 'absent':
      return 'Absent, so it gives undefined.';
    case 'broken':
      return `It does not link: ${literal(node.fault.message.split('\n')[0])}`;
    default:
      if (!node.record) return 'A value that is given as it is.';
      return node.id.exportName || node.id.composition === 'F'
        ? 'The export as it is: nothing is built.'
        : "The module's namespace.";
  }
}

/** @type {(text: string, offset: number) => string | undefined} The JSDoc above the statement that holds an offset. */
function commentAbove(text, offset) {
  const before = text
    .slice(0, offset)
    .replace(/[\w$.*\t ]*(?<![*/])$/, '')
    .trimEnd();
  const start = before.endsWith('*/') ? before.lastIndexOf('/**') : -1;
  if (start < 0 || before.indexOf('*/', start) < before.length - 2) return undefined;
  const lines = before.slice(start + 3, -2).split(/\r\n|\r|\n/);
  const prose = lines.map((line) => line.replace(/^\s*\*? ?/, '')).join('\n');
  // The tags are for the type checker.
  return prose.split(/^\s*@(?!deprecated)/m)[0].trim();
}

/** @param {Place} place Of an export, which may only name what is declared further up. */
export function docCommentOf({ file: { text }, start, end }) {
  const [line] = text.slice(start).split(/[\r\n]/, 1);
  const local =
    /^(?:export default|module\.exports =) ([\w$]+);?\s*$/.exec(line)?.[1] ??
    /([\w$]+)\s+as\s+$/.exec(text.slice(Math.max(0, start - 200), start))?.[1] ??
    text.slice(start, end);
  const declared = new RegExp(
    `\\b(?:class|function\\*?|const|let|var)\\s+${local.replace(/\W/g, '\\$&')}(?![\\w$])`,
  ).exec(text);
  return (end && (commentAbove(text, start) || (declared && commentAbove(text, declared.index)))) || undefined;
}

/** @type {(session: Session, at: At & { format?: MarkupKind }) => Promise<Hover | undefined>} */
export async function hover(session, at) {
  const found = codeAt(session, at);
  if (!found) return undefined;
  const { file, reading } = found;
  const literal = at.format === 'plaintext' ? String : inBackticks;
  const { mention } = reading;
  const code = mention.role === 'collection' ? `all:${mention.code}` : mention.code;
  const { id, path, provided } = reading.collection ? {} : await targetOf(session, file, reading);
  // Only a module's name stands there, which says nothing of a lifetime.
  const isName = /^(?:alias|type)/.test(mention.role) && reading.id.composition === 'A';
  const node = isName ? undefined : (await linkOf(session, file, code))?.node;
  const { kind, optional } = splitPrefixes(code);

  const where = path
    ? literal(relative(session.model.project.folder, path).replaceAll(sep, '/'))
    : provided && 'provided';
  const sent = id && id.moduleName !== reading.id.moduleName ? ` → ${literal(id.moduleName)}` : '';
  const exported = id?.exportName ?? (isName ? 'default' : undefined);
  const needs = (node?.edges ?? []).map(({ name, code }) =>
    node?.kind === 'collection' || name === code ? `- ${literal(code)}` : `- ${literal(name)}: ${literal(code)}`,
  );
  if (needs.length > NEEDS_SHOWN) needs.splice(NEEDS_SHOWN, Infinity, `- and ${needs.length - NEEDS_SHOWN} more`);
  const paragraphs = [
    `${literal(code)}${sent}${where ? ` · ${where}` : ''}`,
    [
      node && natureOf(node, literal),
      node && freezingOf(node, session.model.config, literal),
      DEFERRED[kind] && `Injected as ${DEFERRED[kind]}.`,
      optional && node?.kind !== 'absent' && 'It is undefined where it is absent.',
    ]
      .filter(Boolean)
      .join(' '),
    path && exported && docCommentOf(declarationOf(session, path, exported)),
    needs.length && `${node?.kind === 'collection' ? 'Members' : 'Needs'}:\n${needs.join('\n')}`,
  ];
  return {
    contents: { kind: at.format ?? 'plaintext', value: paragraphs.filter(Boolean).join('\n\n') },
    range: session.positions.rangeOf(file, mention),
  };
}

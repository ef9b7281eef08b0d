// Completion: of a code, and of the keys and methods in `__link__`.
import { codeChoices } from './code-choices.mjs';
import { signatureOf } from '../../analysis/source/facts.mjs';
import { typingAt } from './typing.mjs';

/** @import { CompletionItemKind, CompletionList } from 'vscode-languageserver' */
/** @import { SourceText } from '../../analysis/project/types.js' */
/** @import { At } from '../shared/types.js' */
/** @import { Session } from './session.mjs' */

/**
 * @typedef {object} Choice
 * @property {string} label
 * @property {keyof typeof KINDS} kind
 * @property {string} [detail]
 * @property {boolean} [continues] More must follow it.
 */

const KINDS = /** @type {const} */ ({
  method: 2,
  export: 6,
  module: 9,
  option: 10,
  value: 12,
  prefix: 14,
  folder: 19,
  marker: 24,
});

const LINK_OPTIONS = {
  init: 'a method that is awaited right after construction',
  start: 'a method that container.start() runs',
  stop: 'a method that ends its work, before anything is disposed',
  dispose: 'a method that runs at disposal, or false: the object is not its own',
  scoped: 'true: one for each scope',
  freeze: 'false: the object is not frozen; true: it is, even after disableFreezing()',
};

const EXPORTED = /\bexport\s+(?:(default)\b|(?:async\s+)?(?:class|function\*?|const|let)\s+(?!__)([\w$]+))/g;
const METHOD =
  /^[\t ]*(?:async\s+)?(?!(?:constructor|if|for|while|switch|catch|function)\b)([\w$]+)\s*\([^()]*\)\s*(?::[^{\n]+)?\{/gm;

/** @type {(session: Session, path: string) => string[]} By a scan, where the file does not parse. */
function exportNames({ model: { reader } }, path) {
  const source = reader.read(path);
  const names = source.error
    ? [...source.text.matchAll(EXPORTED)].map(([, keyword, name]) => keyword ?? name)
    : [...reader.namesOf(source).owners.keys()];
  return names.filter((name) => !name.startsWith('__'));
}

/** @type {(session: Session, file: SourceText, exported: string) => string[]} */
function methodNames({ model: { reader } }, { path, text }, exported) {
  const members = signatureOf(reader.read(path).exports.get(exported)?.value)?.instance?.members;
  return [...(members ?? [...text.matchAll(METHOD)].map(([, name]) => name))].filter((name) => name !== 'constructor');
}

/** @type {(session: Session, request: At & { suggestCommand?: string }) => CompletionList | undefined} */
export function completion(session, request) {
  const { file, offset } = session.locate(request);
  const typing = typingAt(file.text.slice(0, offset), session.codes.vocabulary);
  if (!typing) return undefined;

  let replaced = typing.typed;
  /** @type {Choice[]} */
  let choices;
  if (typing.kind === 'code')
    ({ replaced, choices } = codeChoices(session, typing, (path) => exportNames(session, path)));
  else if (typing.kind === 'method')
    choices = methodNames(session, file, typing.exported).map((label) => ({ label, kind: 'method' }));
  else {
    choices =
      typing.kind === 'option'
        ? Object.entries(LINK_OPTIONS).map(([label, detail]) => ({ label, detail, kind: 'option' }))
        : exportNames(session, file.path).map((label) => ({ label, kind: 'export' }));
    choices = choices.filter(({ label }) => !typing.taken.includes(label));
  }

  const range = session.positions.rangeOf(file, { start: offset - replaced.length, end: offset });
  const command = request.suggestCommand && { title: 'Go on', command: request.suggestCommand };
  const distinct = [...new Map(choices.map((choice) => [choice.label, choice])).values()];
  return {
    // What may follow depends on each letter.
    isIncomplete: true,
    items: distinct.map(({ label, kind, detail, continues }, index) => ({
      label,
      kind: /** @type {CompletionItemKind} */ (KINDS[kind]),
      detail,
      sortText: String(index).padStart(5, '0'),
      textEdit: { range, newText: label },
      ...(continues && command && { command }),
    })),
  };
}

// What is being typed. A half-typed file does not parse, so this reads only the text before the cursor.

/** @import { Vocabulary } from '../../analysis/mentions/vocabulary.mjs' */

const DESCRIPTOR = /(\bstatic\s+(?:\w+\s+)*)?\b__(deps|link)__\b\s*(?::[^=;{]*(?:\{[^=]*)?)?[=:](?!=)/g;
const CLASS = /\b(default\s+)?(?:abstract\s+)?class\b\s*([\w$]*)/g;
const TOKEN = /\/\/.*|\/\*[^]*?(?:\*\/|$)|'(?:\\.|[^'\\\n])*'?|"(?:\\.|[^"\\\n])*"?|`[^`]*`?|[\w$]+|\S/g;
const CALL =
  /(?:(?:container|scope|\bdi|\))\s*\??\.(?:get|load|has|register)|\.(?:getSync|construct|provide|alias|contribute))\(\s*(?:'[^'\n]*',\s*|"[^"\n]*",\s*)*$|\b(?:link|run)\(\s*\w*container\w*,\s*$|\b(?:DepsOf|Linked)<$|\b(?:controllers|before|after):\s*$|\b(?:controllers|before|after|deps):\s*\[\s*(?:['"][^'"\n]*['"],\s*)*$/i;

/**
 * The descriptor whose brackets are open at the end of a text, with the key under which the innermost stands.
 * @param {string} before
 */
function openDescriptor(before) {
  const last = [...before.matchAll(DESCRIPTOR)].at(-1);
  if (!last) return undefined;
  /** @type {{ under: string, keys: string[], key?: string, isArray?: boolean }[]} */
  const open = [];
  let previous = '';
  for (const [token] of before.slice(last.index + last[0].length).matchAll(TOKEN)) {
    if (/^\/[/*]/.test(token)) continue;
    const inner = open.at(-1);
    if (token === '{') open.push({ under: inner?.key ?? '', keys: [] });
    else if (token === '[') open.push({ under: '', keys: [], key: '', isArray: true });
    else if (token === '}' || token === ']') open.pop();
    else if (inner && token === ',' && !inner.isArray) inner.key = undefined;
    else if (inner && token === ':') inner.keys.push((inner.key = previous.replace(/['"]/g, '')));
    if ((/^[}\]]$/.test(token) && !open.length) || token === ';' || token === 'export') return undefined;
    previous = token;
  }
  const inner = open.at(-1);
  if (!last[1]) return inner && { name: last[2], depth: open.length, ...inner };
  // A static descriptor stands where the module's would have the name of the class's export.
  const [, isDefault, named = ''] = [...before.matchAll(CLASS)].at(-1) ?? [];
  return inner && { name: last[2], depth: 2, ...inner, under: isDefault ? 'default' : named };
}

/**
 * @typedef {{ kind: 'code', typed: string, namesOnly: boolean, isKey: boolean }
 *   | { kind: 'export' | 'option', typed: string, taken: string[] }
 *   | { kind: 'method', typed: string, exported: string }} Typing
 */

/** @type {(before: string, vocabulary: Vocabulary) => Typing | undefined} */
export function typingAt(before, vocabulary) {
  const line = before.slice(Math.max(before.lastIndexOf('\n') + 1, before.length - 2000));
  const typed = line.slice(
    line.length -
      ([...line]
        .reverse()
        .join('')
        .match(/^[\w:~.#@/$(*-]*/)?.[0].length ?? 0),
  );
  const lead = before.slice(0, before.length - typed.length);
  // A quote that closes a string opens none.
  const quoted =
    /['"`]$/.test(lead) && line.slice(0, line.length - typed.length).split(lead.slice(-1)).length % 2 === 0;
  const descriptor = openDescriptor(before);
  const [word] = /** @type {RegExpExecArray} */ (/[\w$]*$/.exec(typed));

  if (descriptor && descriptor.key === undefined) {
    const { name, depth, keys } = descriptor;
    if (depth === 1) return { kind: 'export', typed: word, taken: keys };
    return name === 'link' ? { kind: 'option', typed: word, taken: keys } : undefined;
  }
  if (descriptor?.name === 'link')
    return quoted && descriptor.depth === 2 ? { kind: 'method', typed, exported: descriptor.under } : undefined;

  const call = quoted ? CALL.exec(lead.slice(-300, -1))?.[0] : undefined;
  const isOurs = new RegExp(`^(?:~|(?:lazy|optional|all|inScope|construct):|${vocabulary.pattern})`).test(typed);
  if (quoted && (descriptor || call || isOurs))
    return { kind: 'code', typed, namesOnly: /^\.alias|^DepsOf/.test(call ?? ''), isKey: false };
  // A key, as in a 1.x signature or in mocks.
  const isKey =
    /[{,]\s*$/.test(before.slice(-word.length - 200, -word.length)) && new RegExp(`^${vocabulary.pattern}`).test(word);
  return isKey ? { kind: 'code', typed: word, namesOnly: false, isKey } : undefined;
}

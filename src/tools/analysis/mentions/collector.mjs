import { keyOf } from '../source/syntax.mjs';

/** @import { Syntax } from '../source/syntax.mjs' */
/** @import { Outline } from './outline.mjs' */
/** @import { Findings, Mention, Role } from './types.js' */
/** @import { Vocabulary } from './vocabulary.mjs' */

/**
 * @typedef {object} Use A place that takes codes.
 * @property {Role} role
 * @property {string} via
 * @property {'seen' | 'named'} [evidence] That it belongs to the library. With none, only the code can tell.
 * @property {boolean} [guarded]
 */

/** Other libraries have containers too, but their keys name no platform, and end in no marker. */
const TELLING = /^(?:~|\w+:)*(?:(?:npm|node):|\w*[a-z\d]_[\w.-]+\$)/i;

/** Gathers the codes that expressions give. */
export class Collector {
  /** @type {Findings} */
  findings = { mentions: [], computed: [] };
  /** @type {Set<Syntax>} The nodes that are accounted for. */
  taken = new Set();
  /** @type {Map<string, Mention>} */
  #byPlace = new Map();
  #text;

  /**
   * @param {string} text
   * @param {Outline} outline
   * @param {Vocabulary} vocabulary
   */
  constructor(text, outline, vocabulary) {
    this.#text = text;
    this.outline = outline;
    this.vocabulary = vocabulary;
  }

  /** @type {(node: Syntax, code: string, use: Use, form?: Mention['form']) => void} */
  #add(node, code, { role, via, evidence, guarded = false }, form) {
    const known = this.vocabulary.knows(code);
    const likely = evidence === 'named' && (known || TELLING.test(code));
    const sure = evidence === 'seen' || likely || this.vocabulary.vouchesFor(code);
    if (!sure && !known) return;
    this.taken.add(node);
    const quote = form || node.type === 'BinaryExpression' ? 0 : 1;
    const [start, end] = [node.start + quote, node.end - quote];
    const place = `${start} ${role} ${via}`;
    const earlier = this.#byPlace.get(place);
    if (earlier)
      return void Object.assign(earlier, { sure: sure || earlier.sure, guarded: guarded && earlier.guarded });
    const written = this.#text.slice(start, end) === code ? (form ?? 'string') : 'pieces';
    const mention = { code, start, end, role, via, sure, guarded, form: written };
    this.#byPlace.set(place, mention);
    this.findings.mentions.push(mention);
  }

  /** @type {(expression: Syntax, use: Use, seen?: Set<Syntax>) => void} One code, a list of them, or a choice. */
  codes(expression, use, seen = new Set()) {
    const node = this.outline.resolve(expression);
    if (!node || seen.has(node)) return;
    seen.add(node);
    const code = this.outline.textOf(node);
    if (code !== undefined) return this.#add(node, code, use);
    const parts = partsOf(node);
    for (const part of parts ?? []) this.codes(part, use, seen);
    if (!parts && node.type !== 'Literal' && use.evidence === 'seen') this.computed(expression);
  }

  /** @param {Syntax} node */
  computed({ start, end }) {
    if (!this.findings.computed.some((span) => span.start === start)) this.findings.computed.push({ start, end });
  }

  /** @type {(property: Syntax, use: Use) => void} */
  key(property, use) {
    const { key, computed, shorthand } = property;
    if (computed || key.type !== 'Identifier') this.codes(key, use);
    else this.#add(key, key.name, use, shorthand ? 'shorthand' : 'key');
  }

  /** @type {(object: Syntax, use: Use) => void} */
  keys(object, use) {
    for (const property of this.#properties(object, use)) this.key(property, use);
  }

  /** @type {(object: Syntax, evidence: Use['evidence'], nested?: boolean) => void} Flat, or keyed by export. */
  deps(object, evidence, nested = false) {
    for (const property of this.#properties(object, { role: 'deps', via: '', evidence })) {
      this.taken.add(property.key);
      const isTable = !nested && this.outline.resolve(property.value).type === 'ObjectExpression';
      if (isTable) this.deps(property.value, evidence, true);
      else this.codes(property.value, { role: 'deps', via: keyOf(property) ?? '', evidence });
    }
  }

  /** @type {(object: Syntax, use: Use, seen?: Set<Syntax>) => Syntax[]} With those that are spread into it. */
  #properties(object, use, seen = new Set()) {
    const node = this.outline.resolve(object);
    if (!node || seen.has(node)) return [];
    seen.add(node);
    if (node.key) return [node];
    const parts = node.type === 'ObjectExpression' ? node.properties : partsOf(node);
    if (!parts && use.role === 'deps' && use.evidence === 'seen' && !/Literal|Unary/.test(node.type))
      this.computed(object);
    return (parts ?? []).flatMap((/** @type {Syntax} */ part) => this.#properties(part, use, seen));
  }
}

/** @type {(node: Syntax) => Syntax[] | undefined} The expressions of which it gives one, or all. */
function partsOf(node) {
  if (node.type === 'ArrayExpression') return node.elements;
  if (node.type === 'SpreadElement') return [node.argument];
  if (node.type === 'ConditionalExpression') return [node.consequent, node.alternate];
  if (node.type === 'LogicalExpression') return node.operator === '&&' ? [node.right] : [node.left, node.right];
}

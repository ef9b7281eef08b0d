// Gathers the codes that the expressions of one file give, and judges how sure it is that each is a code.
import { keyOf } from '../source/syntax.mjs';

/** @import { AnyNode, NodeOf } from '../source/nodes.js' */
/** @import { Expression, Outline } from './outline.mjs' */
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
const ONLY_A_CODE = /^(?:~|\w+:)*(?:(?:npm|node):|\w*[a-z\d]_[\w.-]+\$)/i;

export class Collector {
  /** @type {Findings} */
  findings = { mentions: [], computed: [] };
  /** @type {Set<AnyNode>} The nodes that are accounted for. */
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

  /** @type {(node: AnyNode, code: string, use: Use, form?: Mention['form']) => void} */
  #add(node, code, { role, via, evidence, guarded = false }, form) {
    const known = this.vocabulary.knows(code);
    const likely = evidence === 'named' && (known || ONLY_A_CODE.test(code));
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

  /** @type {(expression: Expression, use: Use, seen?: Set<AnyNode>) => void} One code, a list of them, or a choice. */
  codes(expression, use, seen = new Set()) {
    const node = this.outline.resolve(expression);
    if (!expression || !node || seen.has(node)) return;
    seen.add(node);
    const code = this.outline.textOf(node);
    if (code !== undefined) return this.#add(node, code, use);
    const parts = partsOf(node);
    for (const part of parts ?? []) this.codes(part, use, seen);
    if (!parts && node.type !== 'Literal' && use.evidence === 'seen') this.computed(expression);
  }

  /** @param {AnyNode} node */
  computed({ start, end }) {
    if (!this.findings.computed.some((span) => span.start === start)) this.findings.computed.push({ start, end });
  }

  /** @type {(property: AnyNode, use: Use) => void} */
  key(property, use) {
    const { key, computed, shorthand } = property;
    if (computed || key?.type !== 'Identifier') this.codes(key, use);
    else this.#add(key, key.name, use, shorthand ? 'shorthand' : 'key');
  }

  /** @type {(object: Expression, use: Use) => void} */
  keys(object, use) {
    for (const entry of this.#entries(object, use)) if (entry.key) this.key(entry, use);
  }

  /**
   * A `__deps__` in any of its forms: an object or an array of codes, or one of those for each export.
   * @type {(descriptor: Expression, evidence: Use['evidence'], nested?: boolean) => void}
   */
  deps(descriptor, evidence, nested = false) {
    /** @type {(via: string) => Use} */
    const use = (via) => ({ role: 'deps', via, evidence });
    for (const entry of this.#entries(descriptor, use(''))) {
      if (entry.type === 'ArrayExpression') {
        entry.elements.forEach((element, index) => this.codes(element, use(String(index))));
        continue;
      }
      this.taken.add(entry.key);
      const isOfExport = !nested && /^(?:Object|Array)Expression$/.test(this.outline.resolve(entry.value)?.type ?? '');
      if (isOfExport) this.deps(entry.value, evidence, true);
      else this.codes(entry.value, use(keyOf(entry) ?? ''));
    }
  }

  /**
   * The properties of an object, with those that are spread into it. An array is given whole.
   * @type {(object: Expression, use: Use, seen?: Set<AnyNode>) => NodeOf<'Property' | 'ArrayExpression'>[]}
   */
  #entries(object, use, seen = new Set()) {
    const node = this.outline.resolve(object);
    if (!object || !node || seen.has(node)) return [];
    seen.add(node);
    if (node.type === 'Property' || node.type === 'ArrayExpression') return [node];
    const parts = node.type === 'ObjectExpression' ? node.properties : partsOf(node);
    if (!parts && use.role === 'deps' && use.evidence === 'seen' && !/Literal|Unary/.test(node.type))
      this.computed(object);
    return (parts ?? []).flatMap((part) => this.#entries(part, use, seen));
  }
}

/** @type {(node: AnyNode) => Expression[] | undefined} The expressions of which it gives one, or all. */
function partsOf(node) {
  if (node.type === 'ArrayExpression') return node.elements;
  if (node.type === 'SpreadElement') return [node.argument];
  if (node.type === 'ConditionalExpression') return [node.consequent, node.alternate];
  if (node.type === 'LogicalExpression') return node.operator === '&&' ? [node.right] : [node.left, node.right];
}

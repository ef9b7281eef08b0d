// Turns offsets into the protocol's positions, and back. Both count UTF-16 units.
import { TextDocument } from 'vscode-languageserver-textdocument';

/** @import { Position, Range } from 'vscode-languageserver' */
/** @import { Span } from '../../analysis/mentions/types.js' */
/** @import { SourceText } from '../../analysis/project/types.js' */

export class Positions {
  /** @type {Set<string>} The documents whose byte-order mark the editor counts. The analysis never does. */
  marked = new Set();
  /** @type {WeakMap<SourceText, TextDocument>} */
  #documents = new WeakMap();

  /** @param {SourceText} file */
  #documentOf(file) {
    const document = this.#documents.get(file) ?? TextDocument.create('', '', 0, file.text);
    this.#documents.set(file, document);
    return document;
  }

  /** @type {(file: SourceText, line: number) => number} */
  #shift(file, line) {
    return Number(line === 0 && this.marked.has(file.path));
  }

  /** @type {(file: SourceText, position: Position) => number} */
  offsetAt(file, { line, character }) {
    return this.#documentOf(file).offsetAt({ line, character: character - this.#shift(file, line) });
  }

  /** @type {(file: SourceText, span: Span) => Range} */
  rangeOf(file, span) {
    const [start, end] = [span.start, span.end].map((offset) => {
      const { line, character } = this.#documentOf(file).positionAt(offset);
      return { line, character: character + this.#shift(file, line) };
    });
    return { start, end };
  }
}

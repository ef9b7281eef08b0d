// Parses JavaScript, TypeScript and JSX with acorn. The plugin for the last two is loaded only when a file needs it.
import nodeModule from 'node:module';
import { Parser } from 'acorn';
import { NODE_MAJOR, quietly } from './platform.mjs';

/** @import { SourceText } from '../base/types.js' */
/** @import { Program } from './nodes.js' */

/** @type {Map<boolean, typeof Parser>} By whether it reads JSX. */
const typedParsers = new Map();

/** @param {string} path */
export const isTypeScript = (path) => /\.(?:[cm]?ts|tsx)$/.test(path);

/** @param {boolean} jsx */
function typedParser(jsx) {
  if (!typedParsers.has(jsx)) {
    const { tsPlugin } = nodeModule.createRequire(import.meta.url)('@sveltejs/acorn-typescript');
    typedParsers.set(jsx, Parser.extend(tsPlugin({ jsx })));
  }
  return /** @type {typeof Parser} */ (typedParsers.get(jsx));
}

/**
 * @param {SourceText} file
 * @param {'module' | 'script'} sourceType
 * @param {boolean} bundled Whether a bundler reads it, which may allow JSX in any JavaScript file.
 * @returns {Program}
 */
export function parseSource({ path, text }, sourceType, bundled) {
  const script = sourceType === 'script';
  /** @type {(parser: typeof Parser, source?: string) => Program} */
  const parse = (parser, source = text) =>
    /** @type {Program} */ (
      /** @type {unknown} */ (
        parser.parse(source, {
          ecmaVersion: 'latest',
          sourceType,
          allowReturnOutsideFunction: script,
          locations: parser !== Parser,
        })
      )
    );
  const jsx = path.endsWith('x');
  const typed = isTypeScript(path);
  const parser = typed || jsx ? typedParser(jsx) : Parser;
  try {
    return parse(parser);
  } catch (error) {
    /** @type {((source: string) => string) | undefined} */
    const strip = Reflect.get(nodeModule, 'stripTypeScriptTypes');
    // Node or a bundler may accept what the first parser refused. Each of these ways keeps every offset.
    const otherWays = [
      NODE_MAJOR < 22 &&
        /['"]\s*assert\s*\{/.test(text) &&
        (() => parse(parser, text.replace(/(?<=['"]\s*)assert(?=\s*\{)/g, 'with  '))),
      typed &&
        strip &&
        (() =>
          parse(
            Parser,
            quietly(() => strip(text)),
          )),
      !typed && bundled && (() => parse(typedParser(true))),
    ];
    for (const otherWay of otherWays) {
      try {
        if (otherWay) return otherWay();
      } catch {
        // The first error is the one to show.
      }
    }
    throw error;
  }
}

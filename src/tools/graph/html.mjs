// Joins the graph's data, and the scripts and styles in page/, into one HTML file.
import { createHash } from 'node:crypto';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { readText } from '../analysis/source/files.mjs';

/** @import { Picture } from './types.js' */

/** Dependencies first. They become one script, so no two may share a top-level name. */
const SCRIPTS =
  `dom names hierarchy ordering level model routes flow cards layers columns labels arrange shapes surroundings
  code-scene folder-scene viewport panel toolbars page`.split(/\s+/);

/** A browser hashes a script after it has made its line ends alike. */
const asset = (/** @type {string} */ path) => readText(path).replaceAll('\r\n', '\n');

/** @param {string} name */
const pageFile = (name) => asset(fileURLToPath(new URL(`page/${name}`, import.meta.url)));

/** The page lays the graph out itself, since it does so again for whatever part is chosen. */
function dagreScript() {
  const dist = dirname(createRequire(import.meta.url).resolve('@dagrejs/dagre'));
  const licence = asset(join(dist, '../LICENSE'));
  return `/* dagre and graphlib\n\n${licence}*/\n${asset(join(dist, 'dagre.min.js')).replace(/^\/\/# sourceMappingURL.*/m, '')}`;
}

/** @param {string} text */
const allowed = (text) => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;

/**
 * One page that needs no network. Users' text reaches it only as JSON, and the page shows that only as text.
 * @param {Picture} picture
 * @param {string} title
 */
export function asHtml(picture, title) {
  const style = pageFile('page.css') + pageFile('folders.css');
  const library = dagreScript();
  const script = SCRIPTS.map((name) => pageFile(`${name}.mjs`).replace(/^import [^;]*;\n|^export /gm, '')).join('\n');
  /** @type {Record<string, string>} */
  const parts = {
    head:
      `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src ${allowed(style)}; ` +
      `script-src ${allowed(library)} ${allowed(script)}">\n<style>${style}</style>`,
    scripts:
      `<script type="application/json" id="data">${JSON.stringify({ title, ...picture }).replaceAll('<', '\\u003c')}</script>\n` +
      `<script>${library}</script>\n<script type="module">${script}</script>`,
  };
  return pageFile('page.html').replace(/<!-- (head|scripts) -->/g, (_, name) => parts[name]);
}

// Finds out why an import failed in a browser. A browser has one message for a missing file, a refused one and a
// missing import inside it, so the server is asked for the file once more.
import { messageOf } from '../../core/seam/shared.mjs';
import { addressOf } from './addresses.mjs';
import { isJson } from './native.mjs';

/** @typedef {{ absent?: boolean, hint?: string }} Diagnosis */

/**
 * Whether a file did not arrive, in the words of the three engines, of webpack and of Vite. No module has then run.
 * @param {unknown} error
 */
export const isFetchFailure = (error) =>
  /dynamically imported module|module script|MIME type|origin script|Loading (CSS )?chunk|preload CSS/.test(
    messageOf(error),
  );

/** @type {WeakMap<object, { url: string, answer: Promise<Diagnosis> }>} By error, so that the server is asked once. */
const asked = new WeakMap();

/**
 * @param {string} url
 * @param {any} error
 * @returns {Promise<Diagnosis>}
 */
export async function diagnose(url, error) {
  const message = messageOf(error);
  // As in "Cannot find package 'kit'", for `kit/part`.
  const isNamed = message.split(/["'“”]/).some((quoted) => `${url}/`.startsWith(`${quoted}/`));
  try {
    const address = addressOf(url);
    if (`${address}`.startsWith('node:')) {
      return { absent: true, hint: 'Only Node has its built-ins. provide() a stand-in, or add one to the import map' };
    }
    if (error?.code === 'ERR_MODULE_NOT_FOUND') return { absent: error.url === url || isNamed };
    if (!(error instanceof TypeError)) return {};
    if (!address)
      return isNamed && /specifier|Module name/.test(message) ? { absent: true, hint: 'No import map has it' } : {};
    let question = asked.get(error);
    if (question?.url !== url) asked.set(error, (question = { url, answer: askServer(address, error) }));
    return await question.answer;
  } catch {
    return {};
  }
}

/**
 * @param {string} address
 * @param {TypeError} error
 * @returns {Promise<Diagnosis>}
 */
async function askServer(address, error) {
  // A page may always send this second kind of request, and learns from it only that the server answers.
  const { ok, status, headers, type } = await fetch(address).catch(() => fetch(address, { mode: 'no-cors' }));
  if (type === 'opaque')
    return { hint: 'The server sends no CORS header (Access-Control-Allow-Origin) that allows this page' };
  // Object stores answer 403 for a file that they do not have.
  if (!ok) return { absent: [403, 404, 410].includes(status), hint: `The server answers ${status}` };
  const contentType = headers.get('content-type') ?? 'none';
  if (/html/i.test(contentType)) {
    return {
      absent: true,
      hint: 'The server answers with an HTML page, which is often its fallback for a missing file',
    };
  }
  const [needed, pattern] = isJson(address) ? ['application/json', /json/i] : ['text/javascript', /script/i];
  if (!pattern.test(contentType))
    return { hint: `The server sends the content type '${contentType}'. Send '${needed}'` };
  if (!isFetchFailure(error)) return {};
  return { hint: "The server has the file now. Check the files that it imports, and the page's security policy" };
}

import Container from 'latelink/v1';
import { writeTree } from '../support/files.mjs';

/** A 1.x container with `App_` rooted at a new folder of these files. */
export function v1App(files) {
  const folder = writeTree({ 'package.json': { type: 'module' }, ...files });
  const container = new Container();
  container.getResolver().addNamespaceRoot('App_', folder);
  return Object.assign(container, { folder });
}

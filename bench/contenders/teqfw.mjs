import Container from 'teqfw-di-2';
import { writeTree } from '../../test/support/files.mjs';
import { codeOf, linkedFiles, rootOf } from '../graphs.mjs';

export function setUp(graph) {
  const container = new Container();
  container.addNamespaceRoot('App_', writeTree(linkedFiles(graph)), '.mjs');
  return { key: codeOf(graph, rootOf(graph)), get: (key) => container.get(key) };
}

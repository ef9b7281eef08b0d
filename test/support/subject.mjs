// Tests that import this run against the source, or against what LATELINK_SUBJECT names: 'bundle' or 'require'.
const subject = process.env.LATELINK_SUBJECT;
const library = await import(subject === 'bundle' ? '../../dist/esm.js' : 'latelink');
const importer = subject === 'require' && (await import('latelink/node')).requireImporter;

export const { LinkError, parse } = library;

export class Container extends library.Container {
  constructor() {
    super();
    if (importer) this.setImporter(importer);
  }
}

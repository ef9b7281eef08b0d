// The core's tests run against the source, or with LATELINK_SUBJECT=bundle against the minified bundle.
export const { Container, LinkError, parse } = await import(
  process.env.LATELINK_SUBJECT === 'bundle' ? '../../dist/esm.js' : 'latelink'
);

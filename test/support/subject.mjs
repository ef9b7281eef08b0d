// The core's tests run against the source by default, and against each other way of shipping it.
const { LATELINK_SUBJECT = 'source' } = process.env;

export const { Container, LinkError, parse } = await import(LATELINK_SUBJECT === 'bundle' ? '../../dist/esm.js' : 'latelink');

// A reporter for Node's test runner, which gives each result as a line of JSON.
import { inspect } from 'node:util';

export default async function* report(events) {
  for await (const { type, data } of events) {
    if (type !== 'test:pass' && type !== 'test:fail') continue;
    const cause = data.details.error?.cause ?? data.details.error;
    const skip = data.skip || (cause?.code === 'ENOTSUP' && cause.syscall === 'symlink' && 'Wine can make no links');
    yield `RESULT ${JSON.stringify({ name: data.name, skip, failure: type === 'test:fail' && inspect(cause) })}\n`;
  }
}

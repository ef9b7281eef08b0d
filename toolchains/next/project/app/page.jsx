import { container } from '../container.mjs';
import { report } from '../report.mjs';

export const dynamic = 'force-dynamic';

export default async function ServerPage() {
  return <pre>{JSON.stringify(await report(container))}</pre>;
}

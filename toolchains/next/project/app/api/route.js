import { container } from '../../container.mjs';
import { report } from '../../report.mjs';

export const GET = async () => Response.json(await report(container));

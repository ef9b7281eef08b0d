'use client';

import { useEffect, useState } from 'react';
import { container } from '../../container.mjs';
import { report } from '../../report.mjs';

export default function ClientPage() {
  const [result, setResult] = useState();
  useEffect(() => void report(container).then(setResult, (error) => setResult(error.message)), []);
  return result && <pre>{JSON.stringify(result)}</pre>;
}

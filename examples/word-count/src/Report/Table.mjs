const BAR = 24;

export function format({ total, top }) {
  const width = Math.max(...top.map(([word]) => word.length));
  const rows = top.map(
    ([word, count]) => `${word.padEnd(width)}  ${'█'.repeat(Math.ceil((BAR * count) / top[0][1]))} ${count}`,
  );
  return [`${total} words`, ...rows].join('\n');
}

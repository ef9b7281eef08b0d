// A closed-loop HTTP client. Load generators reconnect for each run and take as much CPU as the server,
// so on a small machine they cannot take the short turns that make two servers comparable.
import { once } from 'node:events';
import { connect } from 'node:net';

/** Opens the connections, and gives `burst(ms)`, which keeps one GET on each and resolves to `{requests, ms}`. */
export async function openLoad(url, { connections, headers, expectBody }) {
  const { host, hostname, port, pathname } = new URL(url);
  const lines = Object.entries({ host, ...headers }).map(([name, value]) => `${name}: ${value}\r\n`);
  const request = Buffer.from(`GET ${pathname} HTTP/1.1\r\n${lines.join('')}\r\n`);
  const ending = `\r\n\r\n${expectBody}`;
  let turn;

  // A response this small arrives in one piece on loopback; if not, the check fails.
  const answered = (socket, response) => {
    if (!response.startsWith('HTTP/1.1 200 ') || !response.endsWith(ending))
      return turn.reject(new Error(`Unexpected response: ${response}`));
    turn.requests++;
    const ms = performance.now() - turn.since;
    if (ms < turn.limit) socket.write(request);
    else if (--turn.busy === 0) turn.resolve({ requests: turn.requests, ms });
  };
  const buffer = Buffer.alloc(4096);
  const sockets = Array.from({ length: connections }, () => {
    const onread = { buffer, callback: (length) => void answered(socket, buffer.toString('latin1', 0, length)) };
    const socket = connect({ host: hostname, port, noDelay: true, onread }).on('end', () =>
      turn?.reject(new Error(`${url} hung up`)),
    );
    return socket;
  });
  await Promise.all(sockets.map((socket) => once(socket, 'connect')));

  return {
    burst: (limit) =>
      new Promise((resolve, reject) => {
        turn = { limit, resolve, reject, requests: 0, busy: connections, since: performance.now() };
        for (const socket of sockets) socket.write(request);
      }),
    close: () => sockets.forEach((socket) => socket.destroy()),
  };
}

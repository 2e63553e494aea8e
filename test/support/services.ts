// The programs that system tests need beside Node. `.ci/run` installs them.
import { existsSync } from 'node:fs';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { onTestFinished } from 'vitest';
import { folderWith } from './files.js';
import { outputOf, start, until } from './processes.js';

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

export const PASSWORD = 'not-for-logs';

/** A Redis of the test's own, on loopback, with a password. Later flags override these. */
export async function startRedis(chosenPort, moreFlags = []) {
  const port = chosenPort ?? (await freePort());
  const flags = `--port ${port} --bind 127.0.0.1 --requirepass ${PASSWORD} --save`.split(' ');
  const redis = start('redis-server', [...flags, '', ...moreFlags], { cwd: folderWith() });
  await Promise.race([redis.ended, until(() => redis.out.includes('Ready to accept'))]);
  return { ...redis, port, url: `redis://:${PASSWORD}@127.0.0.1:${port}` };
}

/** A Redis that speaks only TLS, as `localhost`, and the certificate that it signed for itself. */
export async function startTlsRedis() {
  const [folder, port] = [folderWith(), await freePort()];
  const request =
    'req -x509 -newkey rsa:2048 -nodes -days 1 -keyout key.pem -out cert.pem -subj /CN=localhost -addext subjectAltName=DNS:localhost';
  await outputOf(start('openssl', request.split(' '), { cwd: folder }).ended);
  const [key, certificate] = [join(folder, 'key.pem'), join(folder, 'cert.pem')];
  const flags = `--port 0 --tls-port ${port} --tls-auth-clients no`.split(' ');
  await startRedis(port, [...flags, '--tls-key-file', key, '--tls-cert-file', certificate]);
  return { port, certificate };
}

/** A way to `port` that carries about `bytesASecond` each way, and records what clients send. */
export async function startProxy(port, bytesASecond = Infinity) {
  const proxy = { sent: [] };
  const server = createServer((client) => {
    const upstream = connect(port, '127.0.0.1');
    client.on('data', (bytes) => proxy.sent.push(bytes));
    for (const [from, to] of [
      [client, upstream],
      [upstream, client],
    ]) {
      from.on('error', () => {}).on('close', () => to.destroy());
      from.on('data', (bytes) => {
        to.write(bytes);
        from.pause();
        setTimeout(() => from.resume(), (1000 * bytes.length) / bytesASecond);
      });
    }
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close());
  return Object.assign(proxy, { port: server.address().port });
}

export function launchChromium() {
  const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, 'chromium'));
  const executablePath = process.env.CHROMIUM ?? onPath.find(existsSync);
  if (!executablePath) throw new Error('Install chromium, or set CHROMIUM to its path.');
  const quiet = ['gpu', 'quic', 'background-networking', 'component-update', 'sync'];
  return chromium.launch({
    executablePath,
    args: ['--no-first-run', ...quiet.map((part) => `--disable-${part}`)],
  });
}

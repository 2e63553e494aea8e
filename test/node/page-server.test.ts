import { get } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { serveFolder } from '../../src/node/page-server.js';
import { folderWith } from '../support/files.js';

test('the server listens on loopback, and gives out nothing outside its folder', async () => {
  const folder = folderWith({
    'web/index.html': 'page',
    'secret.txt': 'secret',
    'web-old/secret.txt': 'secret',
  });
  const server = await serveFolder(join(folder, 'web'), 0);
  onTestFinished(() => void server.close());
  const { address, port } = server.address();
  // Not fetch, which would tidy the paths before it sent them.
  const answerTo = (path) =>
    new Promise((resolve) =>
      get({ host: address, port, path }, async (response) =>
        resolve([response.statusCode, await text(response)]),
      ),
    );

  expect([address, await answerTo('/')]).toEqual(['127.0.0.1', [200, 'page']]);
  for (const path of [
    '/../secret.txt',
    '/%2e%2e/secret.txt',
    '/..%2fsecret.txt',
    '/..%5csecret.txt',
    '/../web-old/secret.txt',
    `/${folder}/secret.txt`,
    '/%',
    '/%00',
    '/__proto__',
    '/constructor',
  ]) {
    expect(await answerTo(path), path).toEqual([404, '']);
  }
  await expect(serveFolder(join(folder, 'web'), port)).rejects.toThrow(/is taken/);
});

test('a range, even a backward one, gets the whole file', async () => {
  const page = 'a page of more than ten bytes';
  const server = await serveFolder(folderWith({ 'index.html': page }), 0);
  onTestFinished(() => void server.close());
  for (const range of ['bytes=10-5', 'bytes=-5', 'bytes=0-0', 'bytes=1--2', 'bytes=99-', 'x']) {
    const response = await fetch(`http://127.0.0.1:${server.address().port}/`, {
      headers: { range },
    });
    expect([response.status, await response.text()], range).toEqual([200, page]);
  }
});

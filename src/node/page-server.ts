import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer, type Server } from 'node:http';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import sirv from 'sirv';
import { refuse } from '../model/checks.js';
import { codeOf } from './files/file-error.js';

export const PAGE_FOLDER: string = fileURLToPath(new URL('../web', import.meta.url));

/** Serves a folder to this machine alone. Port 0 is any free one. */
export async function serveFolder(folder: string, port: number): Promise<Server> {
  if (!existsSync(join(folder, 'index.html'))) {
    throw new Error('the page is not built. Run: npm run build');
  }
  // sirv lists the files once, and looks each request up in that list: no path reaches the disk.
  const serve = sirv(folder, { etag: true, maxAge: 0 });
  const server = createServer((request, response) => {
    // sirv throws on a backward range and misreads others. HTTP lets a server send the whole file.
    delete request.headers.range;
    serve(request, response);
  }).listen(port, '127.0.0.1');
  try {
    await once(server, 'listening');
  } catch (error) {
    if (!['EADDRINUSE', 'EACCES'].includes(codeOf(error) ?? '')) throw error;
    refuse('port', `${port} is taken, or reserved. Give another, or 0 for any free one.`);
  }
  return server;
}

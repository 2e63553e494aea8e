import { readFileSync } from 'node:fs';
import { resolve, sep } from 'node:path';
import { createJiti } from 'jiti';
import * as rxjs from 'rxjs';
import * as operators from 'rxjs/operators';
import * as tacit from '../index.js';
import { messageOf } from '../model/errors.js';
import { FileError } from './files/file-error.js';

// ts-node loads only files inside a "type": "module" package, and policies lie anywhere.
const OPTIONS = {
  fsCache: false,
  interopDefault: false,
  sourceMaps: false,
  virtualModules: { rxjs, 'rxjs/operators': operators, 'tacit-routing': tacit },
};
const cached = createJiti(import.meta.url, OPTIONS);
const uncached = createJiti(import.meta.url, {
  ...OPTIONS,
  moduleCache: false,
  // What is required has no `default`, unless the compiled code adds one.
  transform: (options) => ({
    code: cached.transform({ ...options, interopDefault: !options.async }),
  }),
});

/**
 * Runs a module, and the user's files that it imports, as they are now. Node never forgets what
 * `import()` has loaded, so they are required instead wherever they can be.
 */
async function runAfresh(filename: string): Promise<unknown> {
  const source = readFileSync(filename, 'utf8');
  const known = new Set(Object.keys(cached.cache));
  try {
    return uncached.evalModule(source, { filename, forceTranspile: true });
  } catch (error) {
    // Only a top-level await, or a package for `import` alone, calls for the other way.
    const needsImport = error instanceof SyntaxError || /"exports"|find module/.test(String(error));
    if (!needsImport) throw error;
    return await uncached.evalModule(source, { filename, forceTranspile: true, async: true });
  } finally {
    for (const file of Object.keys(cached.cache)) {
      if (!known.has(file) && !file.includes(`${sep}node_modules${sep}`)) delete cached.cache[file];
    }
  }
}

async function runOnce(filename: string): Promise<unknown> {
  const source = readFileSync(filename, 'utf8');
  // Node's own `require` does not find the packages that are lent to a module, and would say so
  // only when a function that asks for them is called.
  const forceTranspile = /\brequire\(\s*['"](tacit-routing|rxjs)/.test(source) || undefined;
  return cached.evalModule(source, { filename, forceTranspile, async: true });
}

function defaultOf(module: unknown): unknown {
  const exports = Object(module) as Record<string, unknown>;
  const isModule =
    exports.__esModule || Object.prototype.toString.call(module) === '[object Module]';
  return 'default' in exports || isModule ? exports.default : module;
}

/** Places what a module threw at its line. */
export function thrownIn(path: string, what: string, error: unknown): FileError {
  const trace = `${messageOf(error)}\n${error instanceof Error ? error.stack : ''}`;
  const line = parseInt(trace.split(`${resolve(path)}:`)[1] ?? '');
  const reason = messageOf(error).split('\n')[0].trim().replace(/\.$/, '');
  return new FileError(path, line || null, `${what}: ${reason}. Correct it and try again.`);
}

/**
 * Runs a `.ts` or `.js` module, and gives its default export.
 *
 * @param afresh Whether the module may have been edited since this thread last ran it.
 */
export async function importDefault(path: string, afresh: boolean): Promise<unknown> {
  const file = resolve(path);
  let exported: unknown;
  try {
    exported = defaultOf(await (afresh ? runAfresh : runOnce)(file));
  } catch (error) {
    throw thrownIn(path, 'the module did not load', error);
  }
  if (exported === undefined) {
    throw new FileError(
      path,
      null,
      'it has no default export. End it with a line such as: export default myPolicy;',
    );
  }
  return exported;
}

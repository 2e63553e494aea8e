// Prints the pins of a built release: node test/pins/record.js FOLDER > test/pins/released.json
// Use it to add a pin. A pin that fails is a break, and is not to be recorded again.
import { resolve } from 'node:path';
import { argv } from 'node:process';
import { pathToFileURL } from 'node:url';
import { RUNS } from './runs.js';
import { digestOfSweep, SWEEPS } from './sweeps.js';

const dist = resolve(argv[2], 'dist');
const tacit = await import(pathToFileURL(resolve(dist, 'index.js')));
const pins = { runs: {}, sweeps: {} };
for (const [name, run] of Object.entries(RUNS)) pins.runs[name] = await run(tacit);
for (const [name, flags] of Object.entries(SWEEPS)) {
  pins.sweeps[name] = await digestOfSweep(resolve(dist, 'cli/main.js'), flags);
}
console.log(JSON.stringify(pins));

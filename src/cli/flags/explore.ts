import type { Usage } from '../options.js';

export const explore: Usage = {
  summary: 'Serve the interactive page on this machine.',
  example: '--port 0',
  addFlags: (command) =>
    command.option('--port <n>', 'a port, or 0 for any free one (default: 4750 if it is free)'),
};

import { byId, element, setText } from '../dom.js';
import { figure } from './cost-text.js';
import type { Frame } from './frame.js';

/** Shows the solved policy, where there is one, and marks the node that the run is at. */
export function drawGraph({ solved, history }: Frame): void {
  byId('graph').hidden = !solved;
  if (!solved) return;
  const { graph, status, searchBound } = solved;
  const verdict = status === 'proved' ? 'It is proved best.' : 'It is not proved best.';
  const bound = Number.isFinite(searchBound)
    ? ` Without messages, no policy costs less than ${figure(searchBound, 4, 'floor')}.`
    : '';
  setText(
    'graph-verdict',
    `This is the best small graph that a short search found. ${verdict}${bound}`,
  );
  const rows = graph.map(({ thresholds, next }, node) =>
    element(
      'tr',
      { ariaCurrent: String(node === history.slot.node) },
      element('th', { scope: 'row' }, String(node)),
      ...[...thresholds, ...next].map((cell) => element('td', {}, String(cell ?? 'never'))),
    ),
  );
  byId('nodes').replaceChildren(...rows);
}

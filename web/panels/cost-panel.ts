import { byId, setText } from '../dom.js';
import { chartIn, DASHED, line } from './chart.js';
import { figure, figureTexts } from './cost-text.js';
import type { Frame } from './frame.js';

/** Makes the chart of costs, and gives the function that draws it and its table. */
export function costPanel(): (frame: Frame) => void {
  const chart = chartIn('costs-chart', false, {
    scales: {
      x: { time: false, range: (_, first, last) => [first, Math.max(last, 10)] },
      y: { range: (_, __, high) => [0, 1.08 * (high || 1)] },
    },
    series: [
      {},
      line('policy', { width: 3 }),
      line('rival'),
      line('policy', DASHED),
      line('rival', DASHED),
      line('text', { width: 1, dash: [2, 4] }),
    ],
  });
  return ({ setup, history: { slot, costs: points }, costs, view }) => {
    byId('costs-hidden').hidden = view === null;
    byId('costs-shown').hidden = byId('save-costs').hidden = view !== null;
    // A costly start would flatten the rest of a long run, so the first tenth leaves the chart.
    const shown = points.slice(points.length > 200 ? Math.floor(points.length / 10) : 0);
    const slots = shown.map(({ t }) => t);
    if (slot.t < 10) slots.push(10); // the levels cross the whole chart from the start
    const levels = [costs.longRun[0], costs.longRun[1], costs.bound];
    chart.setData([
      slots,
      ...[0, 1].map((which) => slots.map((_, at) => shown[at]?.averages[which] ?? null)),
      ...levels.map((level) => slots.map(() => (typeof level === 'number' ? level : null))),
    ]);
    for (const [which, id] of ['policy', 'rival'].entries()) {
      const name = setup.policies[which];
      const label = /^(centralized|probe)/.test(name) ? `${name} (uses messages)` : name;
      setText(`${id}-name`, label);
      setText(`${id}-key`, label);
      const { cost, transfers, losses } = slot.averages[which];
      setText(`${id}-average`, figure(cost, 4));
      setText(`${id}-transfers`, transfers.toFixed(2));
      setText(`${id}-losses`, losses.toFixed(2));
      const expected = costs.firstSlots[which]?.[slot.t];
      setText(`${id}-expected`, expected === undefined ? '–' : figure(expected, 6));
    }
    for (const [which, id] of ['policy', 'rival', 'bound'].entries()) {
      const [value, method] = figureTexts(levels[which]);
      setText(`${id}-long-run`, value);
      setText(`${id}-method`, method);
    }
  };
}

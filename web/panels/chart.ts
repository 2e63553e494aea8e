// What the two charts share: colours from the style sheet, axes, and following the page's size.
import uPlot from 'uplot';
import 'uplot/dist/uPlot.min.css';
import { byId, element } from '../dom.js';

/** A colour that is looked up at each drawing, so that it follows light and dark. */
export function colour(name: string): () => string {
  return () => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
}

export function line(name: string, more: uPlot.Series = {}): uPlot.Series {
  return { stroke: colour(name), width: 2, points: { show: false }, ...more };
}

export const DASHED: uPlot.Series = { width: 1.25, dash: [6, 5] };

const WHOLE_STEPS = Array.from({ length: 14 }, (_, power) =>
  [1, 2, 5].map((step) => step * 10 ** power),
).flat();
const compact = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 4 });

function axis(more: uPlot.Axis): uPlot.Axis {
  return {
    stroke: colour('muted'),
    grid: { stroke: colour('rule'), width: 1 },
    ticks: { show: false },
    font: '12px system-ui',
    ...more,
  };
}

const charts = new Map<string, uPlot>();

/** A copy of the chart in the element `id`, drawn at another size. */
export function chartAt(id: string, size: { width: number; height: number }): HTMLCanvasElement {
  const chart = charts.get(id) as uPlot;
  const {
    width,
    height,
    ctx: { canvas },
  } = chart;
  chart.batch(() => chart.setSize(size));
  const copy = element('canvas', { width: canvas.width, height: canvas.height });
  copy.getContext('2d')?.drawImage(canvas, 0, 0);
  chart.batch(() => chart.setSize({ width, height }));
  return copy;
}

export function chartIn(
  id: string,
  wholeValues: boolean,
  options: Omit<uPlot.Options, 'width' | 'height'>,
): uPlot {
  const box = byId(id);
  const size = (): { width: number; height: number } => ({
    width: box.clientWidth || 300,
    height: box.clientHeight || 200,
  });
  const axes = [
    axis({
      incrs: WHOLE_STEPS,
      size: 24,
      space: 70,
      label: 'slot',
      labelSize: 16,
      labelFont: '12px system-ui',
    }),
    axis({
      ...(wholeValues && { incrs: WHOLE_STEPS }),
      size: 46,
      values: (_, ticks) => ticks.map((tick) => (tick === null ? '' : compact.format(tick))),
    }),
  ];
  const chart = new uPlot(
    { ...size(), axes, legend: { show: false }, cursor: { show: false }, ...options },
    [],
    box,
  );
  const resizes = new ResizeObserver(() => box.clientWidth > 0 && chart.setSize(size()));
  resizes.observe(box);
  const schemes = ['(prefers-color-scheme: dark)', '(forced-colors: active)'].map((query) =>
    matchMedia(query),
  );
  for (const scheme of schemes) scheme.onchange = () => chart.redraw(false);
  (chart.hooks.destroy ??= []).push(() => {
    resizes.disconnect();
    for (const scheme of schemes) scheme.onchange = null;
  });
  charts.set(id, chart);
  return chart;
}

// A run's lengths over time, inside their common ranges, with the transfers.
import { count } from '../../model/errors.js';
import { chartOf, type Frame, type Panel } from './chart.js';
import type { RunSummary, Span } from './run-summary.js';
import { COLOURS, marker, stroke, type Style } from './series.js';
import { areaKey, lineKey, type LegendEntry, type Sheet } from './sheet.js';
import { band, INK, type Point } from './svg.js';

const LENGTH: Style = { colour: '#005a8d' };
const RANGE_FILL = '#e2e2e2';
/** Keeps a range of one length in sight around the line. */
const RANGE_PAD = 3;
const SPREAD_FILL = '#8dbfe0';

type Event = 'sent' | 'received' | 'lost';

/** Each event's marker, and how far above the line it stands. */
const EVENTS: readonly { event: Event; name: string; style: Style; above: number }[] = [
  { event: 'sent', name: 'sends a job', style: { colour: COLOURS[1], marker: 'up' }, above: 6 },
  {
    event: 'received',
    name: 'gets a job',
    style: { colour: COLOURS[2], marker: 'down' },
    above: -5,
  },
  { event: 'lost', name: 'loses jobs', style: { colour: INK, marker: 'cross' }, above: 0 },
];
const RATES: readonly { event: Event; name: string; style: Style }[] = [
  { event: 'sent', name: 'jobs sent', style: { colour: COLOURS[1] } },
  { event: 'lost', name: 'jobs lost', style: { colour: INK, dash: '2 2.5' } },
];

const occurs = (spans: readonly Span[], event: Event): boolean =>
  spans.some((span) => span[event] > 0);

/** The top of the scale. A range that grows for ever must not flatten the lengths. */
function topOf(spans: readonly Span[], ranged: readonly Span[]): { top: number; cut: boolean } {
  const longest = Math.max(1, ...spans.map((span) => span.longest));
  const highest = Math.max(longest, ...ranged.map((span) => span.highest));
  const cut = highest > 2 * longest + 2;
  return { top: cut ? longest + 1 : highest, cut };
}

export function runSheet(run: RunSummary, policy: string, scenario: string): Sheet {
  const { spanSlots, slots, stations, shown, all, followed } = run;
  const bySlot = spanSlots === 1;
  const many = shown.length < stations;
  const rangedSpans = followed === slots ? all.length : Math.floor(followed / spanSlots);
  const ranged = shown.map((spans) => spans.slice(0, rangedSpans));
  const { top, cut } = topOf(many ? all : shown.flat(), ranged.flat());
  const events = bySlot ? EVENTS.filter(({ event }) => occurs(shown.flat(), event)) : [];
  const rates = RATES.filter(({ event }) => event === 'sent' || occurs(all, event));
  const hasRates = many || !bySlot;

  const endOf = (at: number): number => Math.min(slots, at * spanSlots);
  /** A level for each slot, or a point at the middle of each longer span. */
  const outline = (spans: readonly Span[], frame: Frame, y: (span: Span) => number): Point[] =>
    spans.flatMap((span, at) => {
      const [from, to] = [endOf(at), endOf(at + 1)];
      return (bySlot ? [from, to] : [(from + to) / 2]).map((t): Point => [frame.x(t), y(span)]);
    });
  const range = (spans: readonly Span[], frame: Frame): string =>
    band(
      outline(spans, frame, (span) => frame.y(span.lowest) + RANGE_PAD),
      outline(spans, frame, ({ highest }) =>
        frame.y(highest - 1) === frame.y(Infinity) ? 0.5 : frame.y(highest) - RANGE_PAD,
      ),
      { fill: RANGE_FILL },
    );
  const spread = (spans: readonly Span[], frame: Frame): string =>
    band(
      outline(spans, frame, (span) => frame.y(span.shortest)),
      outline(spans, frame, (span) => frame.y(span.longest)),
      { fill: SPREAD_FILL },
    );
  const lengths = (spans: readonly Span[], frame: Frame): string[] => [
    spans.some((span) => span.count > 1) ? spread(spans, frame) : '',
    stroke(LENGTH, [outline(spans, frame, (span) => frame.y(span.total / span.count))]),
  ];

  const stationPanel = (spans: readonly Span[], station: number): Panel => ({
    title: `station ${station}`,
    draw(frame) {
      const size = Math.max(0.6, Math.min(1, frame.width / slots / 6));
      const marks = events.flatMap(({ event, style, above }) =>
        spans.flatMap((span, t) =>
          span[event] > 0
            ? marker(
                style,
                [frame.x(t + 0.5), frame.y(span.total) - size * above],
                event === 'lost' ? 1.2 : size,
              )
            : [],
        ),
      );
      return [
        rangedSpans > 0 ? range(ranged[station], frame) : '',
        ...lengths(spans, frame),
        ...marks,
      ];
    },
  });
  const rateOf = (span: Span, event: Event): number => (stations * span[event]) / span.count;
  const ratePanel: Panel = {
    title: rates.length > 1 ? 'transfers and losses of all stations' : 'transfers of all stations',
    y: {
      title: 'jobs a slot',
      values: [0, ...rates.flatMap(({ event }) => all.map((span) => rateOf(span, event)))],
      whole: bySlot,
    },
    draw: (frame) =>
      rates.map(({ event, style }) =>
        stroke(style, [outline(all, frame, (span) => frame.y(rateOf(span, event)))]),
      ),
  };
  const panels: Panel[] = [
    ...shown.map(stationPanel),
    ...(many
      ? [{ title: `all ${count(stations)} stations`, draw: (frame: Frame) => lengths(all, frame) }]
      : []),
    ...(hasRates ? [ratePanel] : []),
  ];

  const legend: (LegendEntry | false)[] = [
    { name: bySlot ? 'length' : 'mean length', key: lineKey(LENGTH) },
    hasRates && { name: 'shortest to longest', key: areaKey(SPREAD_FILL) },
    rangedSpans > 0 && { name: 'common range', key: areaKey(RANGE_FILL) },
    ...events.map(({ name, style }) => ({ name, key: marker(style, [8, 0], 1.2) })),
    ...rates.map(({ name, style }) => hasRates && { name, key: lineKey(style) }),
  ];
  return {
    title: `a run of ${policy}`,
    drawing: chartOf({
      x: { title: 'slot', values: [0, slots], whole: true, tight: true },
      y: { title: 'length when the slot opens', values: [0, top], whole: true },
      panels,
      columns: 1,
      width: 736,
      panelHeight: panels.length > 3 ? 95 : 140,
    }),
    legend: legend.filter((entry) => entry !== false),
    caption: [
      scenario,
      !bySlot && `Each point sums up ${count(spanSlots)} slots.`,
      many && bySlot && 'The line of all stations is their mean.',
      followed === 0
        ? 'A yardstick, a private rule or an operator has no common range.'
        : 'The common range holds the lengths that the model and the transfers so far leave possible.',
      cut && 'It goes on above the scale.',
      followed > 0 && followed < slots && `It could be followed for ${count(followed)} slots.`,
      !occurs(all, 'sent') && 'No job was sent.',
    ],
  };
}

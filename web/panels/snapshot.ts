// Saves a panel as a file that stands alone: with its title, its legend and the set-up.
import { byId, element, shape } from '../dom.js';
import { saveFile } from '../save.js';
import { chartAt, colour } from './chart.js';
import { figureTexts } from './cost-text.js';
import type { Frame } from './frame.js';

const MARGIN = 16;
const LINE = 18;

/** A saved chart has this size, however small it is on the page. */
const CHART = { width: 928, height: 420 };

const FONT = '12px system-ui, sans-serif';

const PICTURE_KEY =
  'Boxes are ready jobs: + arrived, ✓ served, × lost, dashed sent here. Bars give the common belief about each length in %, grey the possible lengths, and a dashed line the threshold.';

/** All that the style sheet says of a shape. */
const STYLES = [
  'fill',
  'fill-opacity',
  'stroke',
  'stroke-width',
  'stroke-dasharray',
  'stroke-linecap',
  'font-family',
  'font-size',
  'font-weight',
  'text-anchor',
  'paint-order',
];

function captionOf({ texts, setup, history, view }: Frame): string {
  const parts = [
    `${texts.stations} stations`,
    `arrival ${texts.arrival}`,
    `service ${texts.service}`,
    `start ${texts.start}`,
    texts.capacity && `buffer ${texts.capacity}`,
    texts.events === 'exclusive' && 'exclusive events',
    `${texts.cost} cost`,
    setup.scenario.transferCost && `${texts.transferCost} a transfer`,
    setup.scenario.lossCost && `${texts.lossCost} a lost job`,
    `seed ${setup.seed}`,
    `slot ${history.slot.t.toLocaleString('en')}`,
    view !== null && `as station ${view} knows it`,
  ];
  return [setup.policies[0], ...parts].filter(Boolean).join(' · ');
}

function pen(): CanvasRenderingContext2D {
  return Object.assign(element('canvas').getContext('2d') as CanvasRenderingContext2D, {
    font: FONT,
  });
}

function wrapped(text: string, width: number): string[] {
  const ruler = pen();
  const lines = [''];
  for (const word of text.match(/\S{1,30}\s*/g) ?? []) {
    if (ruler.measureText(lines[lines.length - 1] + word).width > width) lines.push('');
    lines[lines.length - 1] += word;
  }
  return lines;
}

export function savePicture(frame: Frame): void {
  const live = byId('picture').firstElementChild as SVGSVGElement;
  const copy = live.cloneNode(true) as SVGSVGElement;
  const copies = copy.querySelectorAll('*');
  live.querySelectorAll('*').forEach((part, at) => {
    const style = getComputedStyle(part);
    for (const name of STYLES) copies[at].setAttribute(name, style.getPropertyValue(name));
  });
  const [inner, top] = [live.width.baseVal.value, live.height.baseVal.value + 2 * MARGIN];
  const lines = [PICTURE_KEY, captionOf(frame)].flatMap((note) => wrapped(note, inner));
  const [width, height] = [inner + 2 * MARGIN, top + LINE * lines.length + MARGIN];
  for (const axis of ['x', 'y']) copy.setAttribute(axis, String(MARGIN));
  const text = {
    x: MARGIN,
    fill: colour('muted')(),
    'font-size': 12,
    'font-family': 'system-ui, sans-serif',
  };
  const sheet = shape(
    'svg',
    { width, height, viewBox: `0 0 ${width} ${height}` },
    shape('rect', { width, height, fill: colour('card')() }),
    copy,
    // XML has no way to write a control character.
    ...lines.map((line, at) =>
      shape('text', { ...text, y: top + LINE * (at + 0.5) }, line.replace(/\p{C}/gu, '�')),
    ),
  );
  const file = new Blob([new XMLSerializer().serializeToString(sheet)], { type: 'image/svg+xml' });
  saveFile(`tacit-slot-${frame.history.slot.t}.svg`, file);
}

/** Draws an item of a legend where it lies on the page. Its key is a border or a background. */
function drawKey(context: CanvasRenderingContext2D, item: Element, origin: DOMRect): void {
  const key = item.firstElementChild as HTMLElement;
  const { left, top, width, height } = key.getBoundingClientRect();
  const [x, y] = [left - origin.left, top - origin.top];
  const style = getComputedStyle(key);
  context.beginPath();
  if (key.classList.contains('line')) {
    context.setLineDash({ dashed: [6, 5], dotted: [2, 4] }[style.borderTopStyle] ?? []);
    Object.assign(context, { strokeStyle: style.borderTopColor, lineWidth: height });
    context.moveTo(x, y + height / 2);
    context.lineTo(x + width, y + height / 2);
    context.stroke();
  } else {
    context.fillStyle = style.backgroundColor;
    context.roundRect(x, y, width, height, key.classList.contains('dot') ? width : 0);
    context.fill();
  }
  context.fillStyle = colour('text')();
  context.fillText((item.textContent ?? '').trim(), x + width + 5, y + height / 2);
}

export function saveChart(name: 'queues' | 'costs', frame: Frame): void {
  const chart = chartAt(`${name}-chart`, CHART);
  const legend = byId(`${name}-legend`);
  const keys = legend.getBoundingClientRect();
  const longRuns = frame.setup.policies.map((policy, which) => {
    const [value, method] = figureTexts(frame.costs.longRun[which]);
    return `${policy} ${value}${method && ` (${method})`}`;
  });
  const notes = [
    captionOf(frame),
    ...(name === 'costs' ? [`Long run: ${longRuns.join(', ')}`] : []),
  ];
  const lines = notes.flatMap((note) => wrapped(note, CHART.width));

  const context = pen();
  const scale = chart.width / CHART.width;
  const top = 26 + keys.height;
  context.canvas.width = scale * (CHART.width + 2 * MARGIN);
  context.canvas.height = scale * (top + CHART.height + LINE * (lines.length + 0.5) + 2 * MARGIN);
  context.fillStyle = colour('card')();
  context.fillRect(0, 0, context.canvas.width, context.canvas.height);
  context.setTransform(scale, 0, 0, scale, scale * MARGIN, scale * MARGIN);
  Object.assign(context, {
    fillStyle: colour('text')(),
    font: `bold ${FONT.replace('12', '15')}`,
    textBaseline: 'middle',
  });
  context.fillText(byId(`${name}-title`).textContent ?? '', 0, 8, CHART.width);
  context.font = FONT;
  const origin = new DOMRect(keys.left, keys.top - 26);
  for (const item of legend.children) if (item.clientWidth > 0) drawKey(context, item, origin);
  context.drawImage(chart, 0, top, CHART.width, CHART.height);
  context.fillStyle = colour('muted')();
  lines.forEach((line, at) => context.fillText(line, 0, top + CHART.height + LINE * (at + 1)));
  context.canvas.toBlob((file) => file && saveFile(`tacit-${name}.png`, file));
}

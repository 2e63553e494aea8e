import { byId, element, setText } from '../dom.js';
import { inkOf, sees, type Frame } from './frame.js';
import { chancesText, ruleText, stationText } from './story.js';

export function drawWhy({ setup, history: { slot }, view, pace }: Frame): void {
  const [name] = setup.policies;
  const count = slot.stations.length;
  // A screen reader is told of each step, but not of a play, nor of many stations one by one.
  byId('story').ariaLive = pace > 0 ? 'off' : 'polite';
  byId('reasons').ariaLive = pace > 0 || count > 2 ? 'off' : 'polite';
  setText('story', `Slot ${slot.t.toLocaleString('en')}. ${ruleText(name, slot)}`);
  const items = slot.stations.map(({ known }, at) =>
    element(
      'li',
      { className: inkOf(at, count, view) },
      element(
        'p',
        {},
        element('b', {}, `Station ${at}`),
        ' ',
        stationText(name, slot, at, sees(view, at)),
      ),
      element('p', { className: 'hint' }, known ? chancesText(known) : ''),
    ),
  );
  const told = items.map((item) => item.textContent).join('');
  if (byId('reasons').textContent !== told) byId('reasons').replaceChildren(...items);
}

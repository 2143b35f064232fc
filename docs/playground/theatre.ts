import type { ResolvedCase } from 'meniscus/mcl-surfactant';
import { Charts } from './charts.js';
import { isSlow, speedAdvice } from './cost.js';
import { extrasOf, shown, solutesOnWall, timeText } from './display.js';
import { byId, download, element, setText } from './dom.js';
import { showLegend } from './legend.js';
import { Player } from './player.js';
import type { Frame, ResultNews, ResultFile } from './protocol.js';
import type { Recording } from './recording.js';
import { Stage } from './stage.js';

/** A run that is still going after this many milliseconds is called slow, whatever was expected of it. */
const SLOW_AFTER = 8000;

/** The right side of the page: the stage, its transport, the charts and the results. */
export class Theatre {
  readonly #player = new Player(this);
  readonly #stage = new Stage(byId('stage'), () => this.#player.refresh());
  readonly #charts = new Charts(byId('charts'));
  readonly #slider = byId<HTMLInputElement>('time');
  readonly #shading = byId<HTMLSelectElement>('shading');
  readonly #files = document.querySelectorAll<HTMLButtonElement>('[data-file]');
  #slowTimer: number | undefined;
  /** The fields of physics parts that the list of shadings offers, as JSON. */
  #offered = '[]';

  constructor() {
    const player = this.#player;
    const slider = this.#slider;
    byId('play').onclick = () => (player.isAtEnd ? player.replay() : player.pause(!player.isPaused));
    byId('replay').onclick = () => player.replay();
    slider.oninput = () => player.seek(slider.valueAsNumber / Number(slider.max));
    for (const button of this.#files) button.onclick = () => player.request(button.dataset.file as ResultFile);
    byId('view').onchange = () => player.refresh();
  }

  start(text: string, resolved: ResolvedCase): void {
    const warn = (opening: string): void => setText(byId('slow'), `${opening} ${speedAdvice(resolved)}`);
    clearTimeout(this.#slowTimer);
    for (const id of ['slow', 'partial']) setText(byId(id), '');
    if (isSlow(resolved)) warn('This case is slow: it may take from ten seconds to a few minutes.');
    else this.#slowTimer = window.setTimeout(() => warn('This run is slow.'), SLOW_AFTER);
    this.#player.start(text);
  }

  draw(recording: Recording, frame: Frame): boolean {
    const stage = this.#stage;
    stage.shading = this.#shading.value;
    stage.showsFlow = byId<HTMLInputElement>('shows-flow').checked;
    stage.showsMesh = byId<HTMLInputElement>('shows-mesh').checked;
    const { keys, isZooming } = stage.draw(recording, frame);
    showLegend(byId('legend'), keys);
    const { summary, end } = recording.setting;
    const time = timeText(summary, Number(frame.t.toPrecision(3)));
    setText(byId('clock'), `t = ${time}`);
    this.#slider.value = String((Number(this.#slider.max) * this.#player.cue) / (recording.lastCue || 1));
    this.#slider.ariaValueText = time;
    const { rows } = recording;
    const progress = `Step ${rows.length - 1}: t = ${timeText(summary, rows.at(-1)!.t)} of ${timeText(summary, end)}`;
    setText(byId('progress'), this.#player.state === 'running' ? progress : '');
    return this.#charts.draw(recording, frame) || isZooming;
  }

  changed(): void {
    const { state, message, isPaused, isAtEnd, recording } = this.#player;
    const summary = recording?.summary;
    const status = byId('status');
    status.dataset.state = byId('theatre').dataset.state = state;
    if (state === 'finished' && summary) {
      setText(
        status,
        `Solved in ${shown(summary.seconds, 2)} s: ${summary.steps} steps, ${summary.unknowns} unknowns.`,
      );
    } else setText(status, state === 'running' ? (isPaused ? 'Paused.' : 'Solving…') : message);
    if (state !== 'running' || isPaused) clearTimeout(this.#slowTimer);
    if (state !== 'running') setText(byId('slow'), '');
    if (state !== 'running' || !recording) setText(byId('progress'), '');
    byId('theatre').classList.toggle('stale', !recording);
    byId('so-far').hidden = state === 'finished';
    setText(byId('play'), isPaused || isAtEnd ? 'Play' : 'Pause');
    if (recording) this.#offerShadings(recording);
    for (const button of this.#files) button.disabled = !recording;
    const warnings = (summary ?? recording?.setting.summary)?.warnings ?? [];
    byId('warnings').replaceChildren(...warnings.map((warning) => element('li', {}, warning)));
  }

  /** Saves a file. One of a run that has not reached its end says so in its name, which goes wherever it does. */
  receive({ name, text, time, isPartial }: ResultNews): void {
    const { summary, end } = this.#player.recording!.setting;
    const saved = isPartial ? name.replace('.', '.partial.') : name;
    const reached = `ends at t = ${timeText(summary, time)} of ${timeText(summary, end)}`;
    setText(byId('partial'), isPartial ? `${saved} is partial: it ${reached}.` : '');
    download(saved, text);
  }

  #offerShadings({ setting: { summary, dissolves } }: Recording): void {
    const list = this.#shading;
    setText(list.options[0], dissolves.includes(true) ? 'Φ' : 'plain');
    const extras = extrasOf(summary, 'fluids');
    if (JSON.stringify(extras) === this.#offered) return;
    this.#offered = JSON.stringify(extras);
    list.querySelectorAll('.extra').forEach((option) => option.remove());
    list.append(...extras.map(({ name, label }) => element('option', { value: name, class: 'extra' }, label)));
    const [solute] = solutesOnWall(summary);
    if (solute && !dissolves.includes(true)) list.value = solute;
  }
}

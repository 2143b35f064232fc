import { curveStyle, lineChart, type Axis, type Series } from 'meniscus/plot';
import { arcLengths, capitalised, cell, extrasOf, interfaceRange } from './display.js';
import {
  amountOverWall,
  extraHistories,
  LEAST_LOSS,
  lossesOf,
  rangeOf,
  solutesOnWall,
  profileAxis,
  sizeOf,
  timeAxis,
  unitOf,
} from './display.js';
import { element, setText } from './dom.js';
import { lossText } from './losses.js';
import type { Frame } from './protocol.js';
import type { Recording } from './recording.js';

/** A line's column and its name. */
type Line = readonly [string, string];

interface Subject {
  readonly title: string;
  /** The heading shows the present value of the first, or the sum of the losses. */
  readonly lines: readonly Line[];
  /** A history unless it says otherwise. A profile is a quantity along the present interface, and a deposit one along the wall. */
  readonly kind?: 'losses' | 'profile' | 'deposit';
}

const STANDARD: readonly Subject[] = [
  { title: 'Contact radius', lines: Object.entries({ contactRadius: 'radius', height: 'height' }) },
  {
    title: 'Contact angle',
    lines: Object.entries({ angleRight: 'right', angleLeft: 'left', apparentAngle: 'apparent' }),
  },
  { title: 'Energy', lines: [['energy', 'total']] },
];
const HEIGHT = 200;
/** Angles that differ by less than this many degrees are drawn as one. */
const SAME_ANGLE = 0.5;

/** The standard charts, and one for each output of the run's physics parts. */
function subjectsOf({ setting: { summary } }: Recording): Subject[] {
  return [
    ...solutesOnWall(summary).map((name): Subject => ({
      title: `${capitalised(name)} over the wall`,
      lines: [[name, '']],
      kind: 'deposit',
    })),
    ...STANDARD,
    { title: 'Losses', lines: Object.entries(lossesOf(summary)), kind: 'losses' },
    ...extraHistories(summary).map(({ label, columns }) => ({
      title: capitalised(label),
      lines: Object.entries(columns),
    })),
    ...extrasOf(summary, 'interface').map(({ name, label }): Subject => ({
      title: capitalised(label),
      lines: [[name, '']],
      kind: 'profile',
    })),
  ];
}

/** One chart with its heading and its key. */
class Panel {
  readonly figure: HTMLElement;
  readonly #subject: Subject;
  readonly #value = element('span');
  readonly #plot: HTMLElement;
  readonly #key = element('ul', { class: 'lines' });

  constructor(subject: Subject) {
    const against =
      subject.kind === 'profile' ? 'along the interface' : subject.kind === 'deposit' ? 'by place' : 'against time';
    this.#subject = subject;
    this.#plot = element('div', { class: 'plot', role: 'img', 'aria-label': `${subject.title} ${against}` });
    const caption = element('figcaption', {}, subject.title, this.#value);
    this.figure = element('figure', { class: 'panel' }, caption, this.#plot, this.#key);
  }

  draw(recording: Recording, frame: Frame): void {
    const { kind } = this.#subject;
    const chart =
      kind === 'profile'
        ? this.#profile(recording, frame)
        : kind === 'deposit'
          ? this.#deposit(recording, frame)
          : this.#history(recording, frame.step);
    this.#plot.innerHTML = lineChart({ ...chart, width: Math.max(200, this.#plot.clientWidth), height: HEIGHT });
  }

  #deposit({ setting: { summary } }: Recording, frame: Frame): { series: Series[]; x: Axis; y: Axis } {
    const [[name]] = this.#subject.lines;
    const { x, amounts } = amountOverWall({ ...frame, values: frame.outputs![name] }, frame.profile);
    const [, most] = rangeOf([amounts]);
    const [length, unit] = [unitOf(summary, 'x', x.at(-1)), unitOf(summary, 'surface', most)];
    setText(this.#value, `up to ${unit.text(most, 3)}`);
    const series = [{ x: length.scaled(x), y: unit.scaled(amounts) }];
    return { series, x: { label: length.label('place') }, y: { label: unit.symbol } };
  }

  #profile({ setting }: Recording, { profile }: Frame): { series: Series[]; x: Axis; y: Axis } {
    const [[column]] = this.#subject.lines;
    const values = profile.outputs?.[column] ?? profile.x.map(() => NaN);
    const [low, high] = interfaceRange(profile, values);
    const unit = unitOf(setting.summary, column, Math.max(0, -low, high));
    const arc = arcLengths(profile);
    const { range, beyond } = profileAxis([{ profile, values }], unit);
    setText(this.#value, 'along the interface');
    return {
      series: [{ x: arc.map((length) => length / arc[arc.length - 1]), y: unit.scaled(values) }],
      x: { label: 'fraction of the arc length', range: [0, 1] },
      y: { label: (unit.symbol + beyond).replace(/^, /, ''), range },
    };
  }

  #history({ rows, setting }: Recording, step: number): { series: Series[]; x: Axis; y: Axis } {
    const { summary, end } = setting;
    const isLosses = this.#subject.kind === 'losses';
    const all = this.#subject.lines;
    const [[first]] = all;
    const size = sizeOf(
      rows,
      all.map(([column]) => column),
    );
    // The labels of a log axis are powers of ten, so its unit takes no prefix.
    const unit = unitOf(summary, first, isLosses ? 1 : size);
    const time = timeAxis(summary, [[...rows, { ...rows.at(-1)!, t: end }]]);
    const times = time.unit.column(rows, 't');
    const isSymmetric = rows.every((row) => !(Math.abs(row.angleLeft - row.angleRight) >= SAME_ANGLE));
    const lines = all
      .map(([column, label], index) => ({
        column,
        label: isSymmetric && column === 'angleRight' ? 'at the wall' : label,
        look: curveStyle(index, all.length),
      }))
      .filter(({ column }) => all.length === 1 || sizeOf(rows, [column]) > 0)
      .filter(({ column }) => !(isSymmetric && column === 'angleLeft'));
    const curves = lines.map(({ column, look }): Series => ({ x: times, y: unit.column(rows, column), ...look }));
    const dots = curves.map(({ y, color }): Series => ({ x: [times[step]], y: [y[step]], style: 'points', color }));
    setText(this.#value, isLosses ? lossText(summary, rows[step], size) : unit.text(cell(rows[step], first)));
    const items = lines.map(({ label, look }) => {
      const sample = element('i', { class: look.dash });
      sample.style.color = look.color;
      return element('li', {}, sample, label);
    });
    this.#key.replaceChildren(...(all[0][1] ? items : []));
    const top = 2 * size * unit.factor || 1;
    return {
      series: [...dots, ...curves],
      x: { range: [0, end * time.unit.factor], ...time.axis },
      y: {
        label: unit.symbol === '°' ? 'degrees, in the drop' : unit.symbol || undefined,
        ...(isLosses && { scale: 'log', range: [top * LEAST_LOSS, top] }),
      },
    };
  }
}

/** The charts of a run, each with a dot at the step on the stage. */
export class Charts {
  readonly #holder: HTMLElement;
  #panels: Panel[] = [];
  #subjects = '';
  #drawn: unknown[] = [];
  #nextTime = 0;

  constructor(holder: HTMLElement) {
    this.#holder = holder;
    this.#arrange(STANDARD);
  }

  /** Draws a few times a second at most, and says whether it has put a drawing off. */
  draw(recording: Recording, frame: Frame): boolean {
    const state = [recording, recording.rows.length, frame.step, this.#holder.clientWidth];
    if (state.every((part, index) => part === this.#drawn[index])) return false;
    const start = performance.now();
    if (start < this.#nextTime) return true;
    this.#drawn = state;
    this.#arrange(subjectsOf(recording));
    for (const panel of this.#panels) panel.draw(recording, frame);
    this.#nextTime = start + Math.max(120, 8 * (performance.now() - start));
    return false;
  }

  #arrange(subjects: readonly Subject[]): void {
    if (JSON.stringify(subjects) === this.#subjects) return;
    this.#subjects = JSON.stringify(subjects);
    this.#panels = subjects.map((subject) => new Panel(subject));
    this.#holder.replaceChildren(...this.#panels.map(({ figure }) => figure));
  }
}

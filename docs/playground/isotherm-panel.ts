import { InputError } from 'meniscus/core';
import { isothermModels } from 'meniscus/isotherms';
import { PRESETS, readCaseData } from 'meniscus/mcl-surfactant';
import { copiedFrom, withChanges, type Changes } from './case-text.js';
import { capitalised } from './display.js';
import { byId, element, setProblem, setText, whenTyped } from './dom.js';
import { messageOf, type Draft, type Origin } from './draft.js';
import { COMPANIONS, constantsOf, formulasOf, ISOTHERM_KEY, numeric, saturateAlike } from './formulas.js';
import { tensionChart, verdictOf } from './verdict.js';
import type { Formulas, Work } from './work.js';

const FIELDS = ['energy', ...COMPANIONS, 'parameters'] as const;
type FieldName = (typeof FIELDS)[number];
/** The keys that a clean drop cannot have. */
const SURFACTANT_KEYS = ['surfactant', 'wall.solutionAngle', 'wall.adsorption', 'wall.carryOver'];
const TITLES: Readonly<Record<string, string>> = { vanDerWaals: 'van der Waals' };
const NOUNS = { vacancy: 'vacancy', rate: 'rate', max: 'maximum' };
/** The constants that a built-in isotherm has when it is first chosen. */
const USUAL = { interaction: 2, exponent: 0.7 };

const fieldOf = (name: FieldName): HTMLInputElement => byId(name);
const textOf = (name: FieldName): string => fieldOf(name).value.trim().replace(/\s+/g, ' ');

/** Takes the unaccepted texts of the isotherm's fields out of some work. */
function takeTyping({ unaccepted }: Work): Record<string, string> {
  const typed = FIELDS.filter((name) => name in unaccepted).map((name) => [name, unaccepted[name]]);
  for (const name of FIELDS) delete unaccepted[name];
  return Object.fromEntries(typed);
}

/** The choice of isotherm, the typed-in free energy, and the checker's verdict on it. */
export class IsothermPanel {
  readonly #choice = byId<HTMLSelectElement>('isotherm');
  readonly #draft: Draft;
  /** The isotherm that the fields show, as JSON. */
  #shown: string | undefined;

  constructor(draft: Draft) {
    this.#draft = draft;
    const options = isothermModels.map((model) =>
      element('option', { value: model }, TITLES[model] ?? capitalised(model)),
    );
    this.#choice.prepend(...options);
    this.#choice.addEventListener('change', () => this.#choose());
    for (const name of FIELDS) {
      fieldOf(name).addEventListener('input', () => draft.noteTyping(name, fieldOf(name).value));
      whenTyped(fieldOf(name), () => this.#submit());
    }
  }

  show(origin: Origin): void {
    const { work, resolved } = this.#draft;
    const isotherm = this.#isotherm();
    // An isotherm given in the case file brings its own vacancy and maximum.
    if (origin === 'edited' && JSON.stringify(isotherm) !== this.#shown) delete work.inherited;
    this.#shown = JSON.stringify(isotherm);
    this.#choice.value = this.#chosen();
    setProblem(this.#choice);
    // A mixture has no single isotherm, and is edited in the case file.
    this.#choice.closest('details')!.hidden = resolved.model.mixture !== undefined;
    byId('formula').hidden = byId('formula-details').hidden = !isotherm;
    if (!isotherm) return;
    const formulas = formulasOf(isotherm);
    const constants = Object.entries(formulas.parameters ?? {}).map(([name, value]) => `${name} = ${value}`);
    const texts = { ...formulas, parameters: constants.join(', ') };
    for (const name of FIELDS) {
      const field = fieldOf(name);
      if (field !== document.activeElement || origin === 'loaded') {
        field.value = work.unaccepted[name] ?? String(texts[name] ?? '');
      }
      setProblem(field);
    }
    const dropped = COMPANIONS.filter((name) => work.inherited?.[name] !== undefined && formulas[name] === undefined);
    const named = dropped.map((name) => `${NOUNS[name]} (${work.inherited![name]})`).join(' and ');
    const note =
      named &&
      `The previous energy’s ${named} would not suit this one, and ${dropped.length > 1 ? 'are' : 'is'} left out.`;
    setText(byId('verdict'), [...verdictOf(resolved, formulas), note].join(' ').trim());
    byId('tension').innerHTML = tensionChart(resolved);
    queueMicrotask(() => this.#submit());
  }

  #isotherm(): Formulas | undefined {
    return this.#draft.value(ISOTHERM_KEY) as Formulas | undefined;
  }

  /** The case's isotherm, by its name in the list. */
  #chosen(): string {
    const isotherm = this.#isotherm();
    return isotherm ? (isotherm.model ?? 'typed') : 'none';
  }

  /** Changes the isotherm. What it was is kept for when it is chosen again, and Back returns to it. */
  #choose(): void {
    const draft = this.#draft;
    const from = this.#chosen();
    const to = this.#choice.value;
    const present = this.#isotherm();
    const before = draft.text;
    try {
      let text = before;
      if (to === 'none') text = withChanges(text, Object.fromEntries(SURFACTANT_KEYS.map((key) => [key, undefined])));
      else {
        if (!present) text = withChanges(text, this.#lastSurfactant());
        text = withChanges(text, { [ISOTHERM_KEY]: draft.work.isotherms[to] ?? this.#firstValues(to) });
      }
      const update = (work: Work): void => {
        const typing = takeTyping(work);
        if (present) work.isotherms[from] = present;
        if (from === 'typed' || Object.keys(typing).length > 0) work.typedFields = typing;
        if (to === 'typed') Object.assign(work.unaccepted, work.typedFields);
        if (to === 'none') work.withSurfactant = before;
      };
      draft.edit(text, { isNewPage: true, update });
    } catch (error) {
      this.#choice.value = from;
      setProblem(this.#choice, messageOf(error));
    }
  }

  /** An isotherm of the list, as it is when it has not been chosen before. */
  #firstValues(model: string): Formulas {
    const present = this.#isotherm();
    if (model === 'typed') return formulasOf(present ?? { model: 'langmuir' });
    if (model === 'freundlich') return { model, exponent: USUAL.exponent };
    const interacts = model === 'frumkin' || model === 'vanDerWaals';
    return interacts ? { model, interaction: present?.interaction ?? USUAL.interaction } : { model };
  }

  /** The surfactant that was taken out of this case, or else that of the first preset in the same units. */
  #lastSurfactant(): Changes {
    const { work, resolved } = this.#draft;
    const suits = (text: string): boolean => {
      const { surfactant, units = resolved.units } = readCaseData(text);
      return Boolean(surfactant) && units === resolved.units;
    };
    if (work.withSurfactant && suits(work.withSurfactant)) return copiedFrom(work.withSurfactant, SURFACTANT_KEYS);
    const { text } = PRESETS.find((preset) => suits(preset.text))!;
    return copiedFrom(text, this.#draft.value('temperature') ? ['surfactant'] : ['surfactant', 'temperature']);
  }

  /**
   * Offers the fields to the case, if any has been typed in. A vacancy, rate or maximum that came with an earlier energy,
   * and that the user has not typed, is kept only while it suits the energy.
   */
  #submit(): void {
    const draft = this.#draft;
    const { unaccepted } = draft.work;
    const present = this.#isotherm();
    if (!present || !FIELDS.some((name) => name in unaccepted)) return;
    const typedOver = COMPANIONS.filter((name) => name in unaccepted).map((name) => [name, undefined]);
    const inherited: Formulas = { ...(draft.work.inherited ?? formulasOf(present)), ...Object.fromEntries(typedOver) };
    const update = (work: Work): void => {
      if (present.model) work.isotherms[present.model] = present;
      work.inherited = inherited;
      this.#shown = JSON.stringify(this.#isotherm());
    };
    // The first change to an isotherm replaces it, and may drop some of its formulas: Back undoes that.
    const isNewPage = draft.work.inherited === undefined;
    const offer = (isotherm: Formulas): void =>
      draft.change({ [ISOTHERM_KEY]: isotherm }, { accepts: FIELDS, isNewPage, update });
    try {
      const own = (name: FieldName): string | undefined => (inherited[name] === undefined && textOf(name)) || undefined;
      const max = own('max');
      const typed: Formulas = {
        energy: textOf('energy'),
        vacancy: own('vacancy'),
        rate: own('rate'),
        max: max && numeric(max),
        parameters: constantsOf(textOf('parameters')),
      };
      const kinetics = typed.vacancy || typed.rate ? {} : { vacancy: inherited.vacancy, rate: inherited.rate };
      if (!saturateAlike(inherited, typed)) return offer(typed);
      try {
        offer({ ...typed, ...kinetics, max: typed.max ?? inherited.max });
      } catch (error) {
        if (kinetics.rate === undefined) throw error;
        offer({ ...typed, max: typed.max ?? inherited.max });
      }
    } catch (error) {
      this.#refuse(error);
    }
  }

  #refuse(error: unknown): void {
    const key = error instanceof InputError ? error.key?.split('.')[2] : undefined;
    const field = fieldOf(FIELDS.find((name) => name === key) ?? 'energy');
    const message = messageOf(error).replace(/^(Line \d+: )?surfactant\.isotherm[.\w]*: | \(line \d+\)/g, '');
    field.closest('details')!.open = true;
    setText(byId('verdict'), '');
    for (const name of FIELDS) setProblem(fieldOf(name), fieldOf(name) === field ? `Refused: ${message}` : '');
  }
}

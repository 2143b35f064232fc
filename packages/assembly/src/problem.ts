import { checkKeys, InputError, NumericalError } from '@meniscus/core';
import { nodesOf } from '@meniscus/expression';
import { SingularMatrixError } from '@meniscus/sparse';
import type { SparseMatrix } from '@meniscus/sparse';
import { Field } from '@meniscus/spaces';
import type { AnyField, Constraint, Domain, FieldRank, Integral, PointValue } from '@meniscus/spaces';
import { Assembler } from './assembler.js';
import { blameGuess, describeUnknown, explainSingular } from './solve/diagnosis.js';
import { DirectSolver } from './solve/direct.js';
import { forEachShare, withBlocks } from './solve/solver.js';
import type { FieldBlock, LinearSolver } from './solve/solver.js';
import { linearised } from './equations.js';
import type { LinearSystem, SolveReport } from './equations.js';
import { Form } from './form.js';
import { flatten } from './functional.js';
import type { Terms } from './functional.js';
import { solveLinear } from './solve/linear.js';
import { checkSolveOptions } from './solve/newton.js';
import { solveNonlinear } from './solve/nonlinear.js';
import type { SolveOptions } from './solve/newton.js';
import { Reduction } from './reduction.js';

/** A weak problem: find the unknowns for which the terms sum to zero for every test function. */
export interface ProblemDefinition {
  /** The unknown fields, by the names that messages use. Every other field in the terms is data. */
  readonly unknowns: Readonly<Record<string, AnyField>>;
  /** The residual. Each term is linear in the test functions, and may depend on the unknowns in any way. */
  readonly terms: Terms;
  /** Conditions on the unknowns. Where two contradict each other, the later one holds. */
  readonly constraints?: readonly Constraint[];
  /** The solver of the linear systems. By default they are factored, again only when the matrix has changed. */
  readonly solver?: LinearSolver;
}

const solveKeys = ['tolerance', 'maxIterations', 'lineSearch', 'monitor'];

/** What eigenproblems, continuation and adjoints need of a problem. */
export interface ProblemParts {
  readonly definition: ProblemDefinition;
  /** The name of each of the reduction's fields. */
  readonly names: readonly string[];
  /** The terms, with those of the constraints. */
  readonly terms: readonly Integral[];
  readonly reduction: Reduction;
  readonly solver: LinearSolver;
}

/**
 * A compiled weak problem. It reads fields, parameters and the mesh's position whenever it assembles, and keeps its
 * pattern and factors, so one problem serves a whole time loop. Vectors and matrices are over the free unknowns.
 */
export class Problem {
  /** @internal */
  readonly parts: ProblemParts;
  readonly #names: string[];
  readonly #form: Form;
  readonly #reduction: Reduction;
  readonly #solver: LinearSolver;
  #residual?: Assembler;
  #jacobian?: Assembler;
  #isPiecewise?: boolean;

  /** Use {@link problem}. */
  constructor(definition: ProblemDefinition);
  /** @internal The equations of `whole` for the definition's unknowns, and its own terms. One in `only` keeps just those on that domain. */
  constructor(definition: ProblemDefinition, whole: Problem, only: ReadonlyMap<Field, Domain>);
  constructor(definition: ProblemDefinition, whole?: Problem, only: ReadonlyMap<Field, Domain> = new Map()) {
    checkKeys('problem', definition, ['unknowns', 'terms', 'constraints', 'solver'], {
      aliases: {
        bcs: 'constraints',
        boundaryConditions: 'constraints',
        ...Object.fromEntries(solveKeys.map((key) => [key, 'give it to solve()'])),
      },
    });
    const { unknowns, constraints = [], solver = new DirectSolver() } = definition;
    if (typeof solver?.solve !== 'function') {
      throw new InputError('"solver" must be an object with a method solve, such as iterative() makes.', {
        key: 'solver',
      });
    }
    const multipliers = constraints.flatMap((constraint) => constraint?.multipliers ?? []);
    const fields = [...Object.values(unknowns), ...multipliers] as Field[];
    this.#names = [...Object.keys(unknowns), ...multipliers.map((multiplier) => multiplier.name)];
    const bad = fields.findIndex((field, index) => !(field instanceof Field) || fields.indexOf(field) !== index);
    if (bad >= 0)
      throw new InputError(`The unknown "${this.#names[bad]}" must be a field, listed once.`, { key: 'unknowns' });
    if (fields.length === 0) throw new InputError('A problem needs at least one unknown.', { key: 'unknowns' });
    const odd = constraints.findIndex((constraint) => !Array.isArray(constraint?.relations));
    if (odd >= 0)
      throw new InputError(`Item ${odd} of the constraints is not a constraint, such as fixed() makes.`, {
        key: 'constraints',
      });
    const terms = flatten([definition.terms, constraints.map((constraint) => constraint.terms ?? [])]);
    this.#form = whole ? whole.#form.restrictedTo(fields, terms, only) : Form.of(terms, fields);
    this.#reduction = new Reduction(fields, constraints);
    this.#solver = withBlocks(solver, () => fields.map((field, index) => this.#blockOf(field, this.#names[index])));
    this.parts = { definition, names: this.#names, terms, reduction: this.#reduction, solver: this.#solver };
  }

  #blockOf(field: Field, name: string): FieldBlock {
    const [start, end] = this.rangeOf(field);
    const offset = this.#offsetOf(field);
    const { free, trial } = this.#reduction;
    const indices = free.subarray(start, end).map((value) => value - offset);
    return { name, field, start, indices, expand: (index, visit) => forEachShare(trial, offset + index, visit) };
  }

  /** The number of unknowns that the constraints leave free. */
  get size(): number {
    return this.#reduction.free.length;
  }

  /** Whether the residual is linear in the unknowns. */
  get isLinear(): boolean {
    return this.#form.isLinear;
  }

  /** The free unknowns of one field are those from `start` up to `end`. */
  rangeOf(field: AnyField): [start: number, end: number] {
    const { free } = this.#reduction;
    const below = (value: number): number => {
      let [low, high] = [0, free.length];
      while (low < high) {
        const middle = (low + high) >> 1;
        if (free[middle] < value) low = middle + 1;
        else high = middle;
      }
      return low;
    };
    const offset = this.#offsetOf(field);
    return [below(offset), below(offset + field.values.length)];
  }

  #offsetOf(field: AnyField): number {
    if (!this.#reduction.fields.includes(field as Field))
      throw new InputError(`Field ${field.name} is not an unknown of this problem.`);
    return this.#reduction.offsetOf(field as Field);
  }

  /** The free unknowns, from the fields. */
  read(out: Float64Array = new Float64Array(this.size)): Float64Array {
    this.#reduction.map.read(this.#checked(out));
    return out;
  }

  /** Sets the fields from the free unknowns, so that they meet the constraints. */
  write(unknowns: Float64Array): void {
    this.#reduction.map.write(this.#checked(unknowns));
  }

  #checked(vector: Float64Array): Float64Array {
    if (vector.length === this.size) return vector;
    throw new InputError(`The problem has ${this.size} free unknowns, but was given ${vector.length}.`);
  }

  /** Reads the constraints' values again, and makes the fields meet them. */
  constrain(): void {
    this.#reduction.readTargets();
    this.#reduction.map.complete();
  }

  #assembleResidual(): Assembler {
    (this.#residual ??= new Assembler(this.#form.residual, this.#reduction, false)).assemble();
    return this.#residual;
  }

  #checkedVector(assembler: Assembler, out: Float64Array): Float64Array {
    this.#reduction.map.restrict(assembler.vector, out);
    const bad = assembler.isVectorFinite() ? -1 : out.findIndex((value) => !Number.isFinite(value));
    if (bad >= 0) throw this.#notFinite('residual', bad);
    return out;
  }

  /** The residual at the fields' present values. Throws a `NumericalError` that names the place if it is not finite. */
  residual(out: Float64Array = new Float64Array(this.size)): Float64Array {
    return this.#checkedVector(this.#assembleResidual(), this.#checked(out));
  }

  /** The exact derivative of the residual; for a linear problem, its matrix. Each call overwrites the same matrix. */
  jacobian(): SparseMatrix {
    return this.#checkedMatrix(this.#assembleJacobian());
  }

  #assembleJacobian(): Assembler {
    (this.#jacobian ??= new Assembler(this.#form.jacobian, this.#reduction, true)).assemble();
    return this.#jacobian;
  }

  #checkedMatrix(assembler: Assembler): SparseMatrix {
    const bad = assembler.brokenRow();
    if (bad >= 0) throw this.#notFinite('Jacobian', bad);
    return assembler.matrix;
  }

  /** A linear problem whose constraints fix nothing but zeros takes one pass over the cells. */
  #system(): LinearSystem {
    if (!this.isLinear || !this.#reduction.isHomogeneous) return linearised(this);
    const assembler = this.#assembleJacobian();
    const rhs = this.#checkedVector(assembler, new Float64Array(this.size));
    return { matrix: this.#checkedMatrix(assembler), rhs };
  }

  #notFinite(what: string, unknown: number): NumericalError {
    const where = describeUnknown(this.#reduction, this.#names, unknown);
    return new NumericalError(
      `The ${what} is not finite for field ${where}: a coefficient is undefined there, or a cell has no size.`,
    );
  }

  /**
   * The residual for each of a field's values before the constraints, laid out like them. After a solve it is what the
   * constraints supply: the force on a fixed boundary, or the heat that enters through it, to the order of the energy.
   */
  reactions(field: AnyField): Float64Array {
    const offset = this.#offsetOf(field);
    return this.#assembleResidual().vector.slice(offset, offset + field.values.length);
  }

  /**
   * The sum of the {@link Problem.reactions} on a boundary: the heat that enters through it, or the force that it exerts.
   * A node where two fixed boundaries meet counts for both.
   */
  reaction<Rank extends FieldRank>(field: Field<Rank>, where: Domain): PointValue<Rank> {
    if (field.space.shapes.mapped?.isVector) {
      throw new InputError(
        `The unknowns of field ${field.name} are moments, whose sum has no meaning: use reactions(), or integrate the flux.`,
      );
    }
    const [all, nodes, { components }] = [this.reactions(field), field.nodesOn(where), field];
    const sums = Array.from({ length: components }, (_, part) =>
      nodes.reduce((total, node) => total + all[node * components + part], 0),
    );
    return field.arrangement.point(sums) as PointValue<Rank>;
  }

  /** A linear problem as `matrix * unknowns = rhs`, for a solver of your own. Pass its answer to {@link Problem.write}. */
  linearSystem(): LinearSystem {
    this.constrain();
    return this.#system();
  }

  /**
   * Solves in place, from the fields' present values: in one step if linear, else by Newton's method with a line search.
   * The first step carries a change of the constraints' values into the interior. If it throws, the fields are as they were.
   */
  solve(options: SolveOptions = {}): SolveReport {
    checkKeys('solve', options, solveKeys, { aliases: { solver: 'give it to problem()' } });
    checkSolveOptions(options);
    const { fields } = this.#reduction;
    const before = fields.map(({ values }) => values.slice());
    this.constrain();
    if (this.size === 0) return { iterations: 0, residual: 0 };
    try {
      const report = this.isLinear ? this.#solveLinear(options) : this.#solveNonlinear(before, options);
      this.#form.warnIfFolded();
      return report;
    } catch (error) {
      fields.forEach(({ values }, index) => values.set(before[index]));
      throw error;
    }
  }

  #solveLinear({ monitor }: SolveOptions): SolveReport {
    try {
      const report = solveLinear(this, () => this.#system(), this.#solver);
      monitor?.({ iteration: 1, residual: report.residual, change: 1, stepLength: 1 });
      return report;
    } catch (error) {
      throw error instanceof SingularMatrixError ? this.#explain(error) : error;
    }
  }

  #solveNonlinear(before: readonly Float64Array[], options: SolveOptions): SolveReport {
    const { fields } = this.#reduction;
    this.#isPiecewise ??= nodesOf(this.parts.terms.map((term) => term.integrand)).some(
      ({ operation }) => operation === 'select' || operation === 'abs',
    );
    const ranges = fields.map((field) => this.rangeOf(field));
    const system = { equations: this, ranges, solver: this.#solver, isPiecewise: this.#isPiecewise };
    return solveNonlinear(system, fields, before, options, (error, isGuessAtFault) =>
      isGuessAtFault ? blameGuess(error, this.#reduction, this.#names) : this.#explain(error),
    );
  }

  #explain(error: SingularMatrixError): SingularMatrixError {
    if (!this.#jacobian) return error;
    return explainSingular(error, this.#jacobian.matrix, this.#reduction, this.#names, this.isLinear);
  }
}

/**
 * Compiles a weak problem from its residual.
 * @example
 * ```ts
 * const mesh = rectangle({ cells: 16 });
 * const u = field(cells(mesh), P2);
 * problem({
 *   unknowns: { u },
 *   terms: [cells(mesh).integral(math`dot(${grad(u)}, ${grad(u.test)}) - ${u.test}`)],
 *   constraints: [fixed(u, boundary(mesh), 0)],
 * }).solve();
 * ```
 */
export function problem(definition: ProblemDefinition): Problem {
  return new Problem(definition);
}

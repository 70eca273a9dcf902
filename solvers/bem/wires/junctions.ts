// Shares the distinct junctions out: a small one goes to one thread, and a large one to all of them together.
import { Crew } from '../../runtime/crew.js';
import { Interrupted } from '../../runtime/interrupted.js';
import type { Structure } from '../../structure/structure.js';
import { type ConductionOptions, kindFor, type ModelSettings } from '../conduction/choose.js';
import type { ElementKind } from '../conduction/model.js';
import { Team } from '../team.js';
import { geometryOf, JunctionSolver, type JunctionTask, type SolvedJunction } from './junction.js';

/** A junction with more solids than this has work enough for several threads. */
const LARGE = 16;
/** Workers are started once this many seconds of small junctions are ahead. */
const HIRING = 0.1;

export class Junctions {
  readonly kind: ElementKind;
  readonly isSteady: boolean;
  private readonly crew: Crew<JunctionTask, SolvedJunction>;
  private readonly together: JunctionSolver;
  private readonly isLarge: readonly boolean[];

  constructor(
    private readonly shapes: readonly Structure[],
    private readonly team: Team,
    { accuracy, elements, threads, signal }: ConductionOptions,
  ) {
    const settings: ModelSettings = { accuracy, elements };
    const solo = new Team(1);
    solo.signal = signal;
    const alone = new JunctionSolver(solo, settings);
    const isSlanted = shapes.map(({ regions, conductors }) =>
      [...regions, ...conductors].some(({ prisms }) => prisms.length > 0),
    );
    const kinds = shapes.map((shape, i) =>
      isSlanted[i] ? kindFor(geometryOf(shape), settings) : (elements ?? 'galerkin'),
    );
    this.kind = kinds.includes('collocation') ? 'collocation' : 'galerkin';
    this.isSteady = this.kind === 'galerkin' && !isSlanted.includes(true);
    this.crew = new Crew({
      threads,
      worker: 'bem-wires-worker.js',
      workerData: settings,
      work: (task) => alone.solve(task),
    });
    this.together = new JunctionSolver(team, settings);
    this.isLarge = shapes.map(({ regions, conductors }) => regions.length + conductors.length > LARGE);
  }

  /** By shape. */
  async solve(rung: number): Promise<SolvedJunction[]> {
    const tasks = this.shapes.map((shape, number): JunctionTask => ({ number, shape, rung }));
    const solved: SolvedJunction[] = [];
    const small = tasks.filter(({ number }) => !this.isLarge[number]);
    const start = performance.now();
    let taken = 0;
    await this.crew.run(
      () => (this.team.signal?.aborted ? undefined : small.at(taken++)),
      (junction, { number }) => {
        solved[number] = junction;
        if (taken > 4 && ((performance.now() - start) / 1000 / taken) * (small.length - taken) > HIRING)
          this.crew.hire();
        this.team.onTask?.();
      },
    );
    if (this.team.signal?.aborted) throw new Interrupted();
    for (const task of tasks) solved[task.number] ??= await this.together.solve(task);
    return solved;
  }

  dismiss(): void {
    this.crew.dismiss();
  }
}

// Shares the distinct junctions out: a small one goes to one thread, and a large one to all of them together.
import { Crew } from '../../runtime/crew.js';
import type { Structure } from '../../structure/structure.js';
import type { ConductionOptions, ModelSettings } from '../conduction/choose.js';
import type { ElementKind } from '../conduction/equations.js';
import { Interrupted, Team } from '../team.js';
import { JunctionSolver, type JunctionTask, type SolvedJunction } from './junction.js';

/** A junction with more solids than this has work enough for several threads. */
const LARGE = 16;
/** Workers are started once this many seconds of small junctions are ahead. */
const HIRING = 0.1;

function hasSlants({ regions, conductors }: Structure): boolean {
  return [...regions, ...conductors].some(({ prisms }) => prisms.length > 0);
}

export class Junctions {
  readonly kind: ElementKind;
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
    this.kind = elements ?? (shapes.some(hasSlants) ? 'collocation' : 'galerkin');
    this.crew = new Crew({
      threads,
      worker: 'bem-wires-worker.js',
      workerData: settings,
      work: (task) => alone.solve(task),
    });
    this.together = new JunctionSolver(team, settings);
    this.isLarge = shapes.map(
      (shape) =>
        shape.regions.length + shape.conductors.length > LARGE ||
        hasSlants(shape) ||
        elements === 'collocation',
    );
  }

  /** By shape. */
  async solve(rung: number, tick: () => void): Promise<SolvedJunction[]> {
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
        tick();
      },
    );
    if (this.team.signal?.aborted) throw new Interrupted();
    this.team.onTask = tick;
    for (const task of tasks) solved[task.number] ??= await this.together.solve(task);
    return solved;
  }

  dismiss(): void {
    this.crew.dismiss();
  }
}

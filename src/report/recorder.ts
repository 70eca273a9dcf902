// Keeps what a solver tells of a run, for its page.
import type { Probe, Surface } from '../../solvers/structure/probe.js';
import type { Card } from './figures.js';

type Measure = Parameters<Probe['onPass']>[0];

const NAMES = { unknowns: 'Boundary elements', walks: 'Random walks' };

export class Recorder implements Probe {
  /** Each adds a solve, and a value on every cell of the page. */
  readonly mostDriven = 8;
  surface?: Surface;
  /** One for each solver, and in a sweep for each band. */
  private readonly runs: { measure: Measure; x: number[]; y: number[] }[] = [];

  onPass(measure: Measure, count: number, error: number): void {
    if (!(error > 0 && error < Infinity)) return;
    const last = this.runs.at(-1);
    if (last?.measure !== measure || count < last.x[last.x.length - 1])
      this.runs.push({ measure, x: [], y: [] });
    const { x, y } = this.runs[this.runs.length - 1];
    x.push(count);
    y.push(error);
  }

  onSurface(surface: Surface): void {
    this.surface = surface;
  }

  convergence(accuracy: number): Card[] {
    return [...new Set(this.runs.map(({ measure }) => measure))].map((measure) => ({
      title: 'Convergence',
      note: `${NAMES[measure]}: the worst row of each ${measure === 'walks' ? 'round' : 'mesh'}. The goal is dashed.`,
      figures: [
        {
          kind: 'chart',
          style: 'lines',
          x: { label: measure, unit: '', isLog: true },
          y: { label: measure === 'walks' ? 'one sigma' : 'estimated error', unit: '%', isLog: true },
          series: this.runs
            .filter((run) => run.measure === measure)
            .map(({ x, y }, i, all) => ({ name: all.length > 1 ? `band ${i + 1}` : 'error', x, y })),
          rules: { y: [accuracy] },
        },
      ],
    }));
  }
}

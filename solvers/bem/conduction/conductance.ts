// The conductances between a structure's terminals (Yu and Wang, chapters 5 and 6).
import { checkStructure } from '../../structure/check.js';
import { GeometryError } from '../../structure/errors.js';
import type { Structure } from '../../structure/structure.js';
import type { Team } from '../team.js';
import { Junctions } from '../wires/junctions.js';
import { solveNetwork } from '../wires/network.js';
import { type Network, splitWires } from '../wires/split.js';
import { type ConductionOptions, kindFor, modelFor, SHARES } from './choose.js';
import type { Pinch } from './model.js';
import { type ConductionProblem, describeConduction, DIRECT_CURRENT } from './problem.js';
import { type Refined, refine, withTeam } from './refine.js';

interface ConductanceSettings extends ConductionOptions {
  /** Whether straight runs are taken by formula. */
  readonly splits: boolean;
  /** Whether a port may touch nothing that conducts. */
  readonly mayFloat?: boolean;
}

type PortCheck = (touched: ReadonlySet<number>) => void;

function portCheck({ conductors }: Structure, { endings }: ConductionProblem): PortCheck {
  return (touched) => {
    const index = conductors.findIndex(({ floating }, i) => !floating && !touched.has(endings[i]));
    if (index < 0) return;
    throw new GeometryError(
      `port "${conductors[index].name}" touches no metal or other medium with a resistivity; it must lie on or in one, over some area`,
      { list: 'conductors', index },
    );
  };
}

async function inPieces(
  team: Team,
  problem: ConductionProblem,
  network: Network,
  options: ConductionOptions,
  check: PortCheck,
): Promise<Refined> {
  const junctions = new Junctions(network.shapes, team, options);
  let pinch: Pinch | undefined;
  const refined = await refine(team, problem, options, SHARES.green + SHARES.cuts, {
    kind: junctions.kind,
    isSteady: junctions.isSteady,
    get pinch() {
      return pinch;
    },
    async solve(_, rung) {
      const solved = await junctions.solve(rung);
      check(
        new Set(
          network.junctions.flatMap(({ shape, nodes }) => solved[shape].touched.map((port) => nodes[port])),
        ),
      );
      solved.forEach(({ pinch: own }, shape) => {
        if (own && own.shareLeft > (pinch?.shareLeft ?? 0))
          pinch = { ...own, box: own.box.map((x, k) => x + network.origins[shape][k % 3]) };
      });
      const matrix = await solveNetwork(
        team,
        network,
        solved.map(({ part }) => part.matrix),
      );
      // No resistor in doubt by some share can change the network by more.
      const doubt = solved.reduce((most, { part }) => Math.max(most, ...(part.doubts ?? [])), 0);
      const total = (key: 'unknowns' | 'blocks'): number =>
        solved.reduce((sum, junction) => sum + junction[key], 0);
      return {
        parts: [{ matrix, doubts: matrix.map(() => doubt) }],
        unknowns: total('unknowns'),
        blocks: total('blocks'),
      };
    },
  }).finally(() => junctions.dismiss());
  const counts = {
    runs: network.runs.length,
    junctions: network.junctions.length,
    distinctJunctions: network.shapes.length,
  };
  return { ...refined, stats: { ...refined.stats, ...counts } };
}

export function solveConductance(structure: Structure, options: ConductanceSettings): Promise<Refined> {
  const { accuracy, splits, cut } = options;
  const problem = describeConduction(
    structure,
    checkStructure(structure),
    DIRECT_CURRENT,
    SHARES.closing * accuracy,
  );
  const check = options.mayFloat ? (): void => undefined : portCheck(structure, problem);
  const hasLinearRuns = kindFor(problem.geometry, options) === 'collocation' && !cut;
  const network = splits || hasLinearRuns ? splitWires(problem, SHARES.cuts * accuracy) : undefined;
  return withTeam(options, (team) => {
    if (network && splits) return inPieces(team, problem, network, options, check);
    const model = modelFor(
      problem,
      options,
      network?.runs.flatMap(({ straight }) => straight ?? []),
    );
    check(model.touched);
    return refine(team, problem, options, SHARES.green + (network ? SHARES.cuts : SHARES.closing), model);
  });
}

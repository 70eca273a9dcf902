// `preroute`.
import { extname } from 'node:path';
import manifest from '../../package.json' with { type: 'json' };
import { InputError } from '../../solvers/structure/errors.js';
import { faultAt } from '../formats/input/source.js';
import { readSource } from '../formats/input/text.js';
import { readLumped } from '../formats/parasitics/read.js';
import { quote } from '../formats/plain-text.js';
import { type Liberty, readLiberty } from '../formats/preroute/liberty.js';
import {
  calibrationNote,
  toCongestion,
  toDelays,
  toEstimateJson,
  toSummary,
} from '../formats/preroute/reports.js';
import { readSdc } from '../formats/preroute/sdc.js';
import { toEstimatedSpef } from '../formats/preroute/spef.js';
import { readLibrary } from '../formats/read-library.js';
import { readPlaced } from '../formats/read-placed.js';
import type { Design } from '../layout/design.js';
import { unescaped } from '../layout/layout.js';
import { PER_MICROMETRE } from '../layout/shapes.js';
import { calibrate, type Calibration } from '../preroute/calibration.js';
import type { Factors } from '../preroute/model.js';
import { type Estimate, estimateParasitics, MODELS } from '../preroute/preroute.js';
import { isClock, type Timing } from '../preroute/terminals.js';
import type { Arguments, Range } from './arguments.js';
import { EXIT, type ExitCode } from './command.js';
import { openDestination } from './destination.js';
import { say, warn } from './messages.js';
import { choosePatterns, chooseRenames } from './nets/choose.js';
import { openPage } from './page.js';
import { chooseLayers } from './process.js';

const SHARE: Range = { holds: (x) => x > 0 && x <= 1, wanted: 'a share above 0, up to 1' };
const TILE: Range = { holds: (x) => x >= 0.1 && x <= 10_000, wanted: 'micrometres, from 0.1 to 10000' };
/** Global routers are usually told to leave half the tracks to the detailed router. */
const USUAL_UTILISATION = 0.5;
const MOST_NAMED = 20;

const WRITERS = {
  table: toSummary,
  spef: (estimate: Estimate): Iterable<string> => toEstimatedSpef(estimate, manifest.version),
  json: toEstimateJson,
  csv: toDelays,
};
const FORMATS = ['table', 'spef', 'json', 'csv'] as const;

async function readTiming(args: Arguments, design: Design): Promise<Timing> {
  const libraries: Liberty[] = [];
  for (const file of args.all('liberty')) libraries.push(readLiberty(await readSource(file, warn)));
  const cells =
    libraries.length > 0 ? new Map(libraries.toReversed().flatMap((each) => [...each.cells])) : undefined;
  const sdc = args.text('sdc');
  if (sdc === undefined) return { cells, loads: new Map(), clockPorts: new Set() };
  return { cells, ...readSdc(await readSource(sdc, warn), design.ports, libraries.at(0)?.unit) };
}

/** `estimator` gives the way to estimate the DEF named, or without one the design in hand. */
async function chooseCalibration(
  args: Arguments,
  estimator: (file?: string) => Promise<(factors: Factors) => Estimate>,
): Promise<Calibration | undefined> {
  const file = args.text('calibrate');
  if (file === undefined) return undefined;
  const routed = await readLumped(file, 'typ', warn);
  const estimateWith = await estimator(args.text('calibrate-design'));
  const calibration = calibrate(estimateWith, routed, (cause) => faultAt(file, undefined, cause));
  say(calibrationNote(calibration));
  return calibration;
}

export async function preroute(args: Arguments): Promise<ExitCode> {
  const [file, output, lefs, libraryFile] = [
    args.file('design'),
    args.text('output'),
    args.all('lef'),
    args.text('library'),
  ];
  if (lefs.length === 0) throw new InputError("give the design's technology and cells, each file with --lef");
  if (libraryFile === undefined) throw new InputError('give --library a file from `greenwalk library build`');
  const format =
    args.choice('format', FORMATS) ??
    FORMATS.find((each) => extname(output ?? '').toLowerCase() === `.${each}`) ??
    'table';
  const [model = 'tracks', utilisation = USUAL_UTILISATION, tile] = [
    args.choice('model', MODELS),
    args.number('utilisation', SHARE),
    args.number('tile', TILE),
  ];
  const paths = [output, args.text('delays'), args.text('congestion')];
  const twice = paths.find((path, k) => path !== undefined && paths.indexOf(path) < k);
  if (twice !== undefined) throw new InputError(`two outputs would go to ${quote(twice)}`);
  const outputs = [WRITERS[format], toDelays, toCongestion].flatMap((write, k) =>
    k === 0 || paths[k] !== undefined ? [{ write, deliver: openDestination(paths[k], file) }] : [],
  );
  const writePage = openPage(args);

  if (args.text('calibrate-design') !== undefined && args.text('calibrate') === undefined)
    throw new InputError(
      "--calibrate-design would have no effect; give that design's parasitics with --calibrate",
    );

  const library = await readLibrary(libraryFile);
  const files = { lefs, renamed: chooseRenames(args, library.process), onWarning: warn };
  const { design, technology } = await readPlaced(file, library.process, files);
  const timing = await readTiming(args, design);
  const patterns = await choosePatterns(args, 'ideal');
  const [hasPatterns, idealClocks] = [patterns.given.length > 0, args.flag('ideal-clocks')];
  const settings = {
    model,
    utilisation,
    tile: tile && tile * PER_MICROMETRE,
    layers: chooseLayers(args, library.process)?.map(({ name }) => name),
  };
  const calibration = await chooseCalibration(args, async (other) => {
    const routed =
      other === undefined ? { design, technology } : await readPlaced(other, library.process, files);
    // Once routed, every net takes up room. What concerns this estimate is warned of below.
    const options = { ...settings, isIdeal: (): boolean => false, onWarning: (): void => undefined };
    return (factors) =>
      estimateParasitics(routed.design, routed.technology, library, timing, { ...options, factors });
  });
  const estimate = {
    ...estimateParasitics(design, technology, library, timing, {
      ...settings,
      factors: calibration,
      isIdeal: (net) => (hasPatterns && patterns.matches(net.name)) || (idealClocks && isClock(net, timing)),
      onWarning: warn,
    }),
    calibration,
  };
  if (hasPatterns)
    patterns.requireAll('ideal', {
      nets: design.nets.map(({ name }) => name),
      supplies: design.nets.filter(({ isSupply }) => isSupply).map(({ name }) => name),
    });
  if (!timing.cells && (format !== 'spef' || paths[1] !== undefined))
    warn("there is no --liberty, so the delays leave out the capacitance of cells' pins");
  const { ideal } = estimate;
  if (ideal.length > 0 && !args.flag('quiet'))
    say(
      `left out as ideal: ${ideal.slice(0, MOST_NAMED).map(unescaped).join(', ')}${ideal.length > MOST_NAMED ? `, and ${ideal.length - MOST_NAMED} more that --format json lists` : ''}`,
    );
  for (const { write, deliver } of outputs) await deliver(() => write(estimate));
  await writePage?.((await import('../report/of-preroute.js')).preroutePage(estimate));
  return EXIT.done;
}

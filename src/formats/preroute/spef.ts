// Estimated parasitics as SPEF, net by net.
import { toDigits } from '../../../solvers/structure/numbers.js';
import type { Instance } from '../../layout/design.js';
import type { Estimate } from '../../preroute/preroute.js';
import { identifier, rounded, spefHeader } from '../parasitics/spef-words.js';
import { calibrationNote } from './reports.js';

export function* toEstimatedSpef(
  { design, terminals: pins, routes, trees, calibration }: Estimate,
  version: string,
): Generator<string> {
  const { naming } = design;
  const { nets, terminals, directions } = pins;
  const known = new Map<string, string>();
  const spelt = (name: string): string =>
    known.get(name) ?? (known.set(name, identifier(name, naming)), spelt(name));
  const indices = new Map<Instance, number>();
  const nodeOf = (at: number): string => {
    const { instance, pin } = terminals[at];
    return instance ? `*${indices.get(instance)}:${spelt(pin.name)}` : spelt(pin.name);
  };

  yield* spefHeader(design.name, calibration ? 'preroute --calibrate' : 'preroute', version, naming);
  if (calibration) yield `// ${calibrationNote(calibration)}\n`;
  yield '\n*NAME_MAP\n';
  for (const [k, { name }] of nets.entries()) yield `*${k + 1} ${identifier(name, naming)}\n`;
  const ports: string[] = [];
  for (const [at, { instance }] of terminals.entries()) {
    if (!instance) ports.push(`${nodeOf(at)} ${String.fromCharCode(directions[at])}\n`);
    else if (!indices.has(instance))
      yield `*${nets.length + indices.set(instance, nets.length + indices.size + 1).size} ${identifier(instance.name, naming)}\n`;
  }
  if (ports.length > 0) yield `\n*PORTS\n${ports.join('')}`;

  for (let net = 0; net < nets.length; net++) {
    const junction = (k: number): string => `*${net + 1}:${k - routes.start[net] + 1}`;
    let [connections, capacitors, resistors, count, total] = ['', '', '', 0, 0];
    for (let at = pins.start[net]; at < pins.start[net + 1]; at++) {
      const [{ instance }, node, direction] = [
        terminals[at],
        nodeOf(at),
        String.fromCharCode(directions[at]),
      ];
      connections += instance
        ? `*I ${node} ${direction} *D ${spelt(instance.macro.name)}\n`
        : `*P ${node} ${direction}\n`;
      resistors += `${++count} ${node} ${junction(routes.junctionOf[at])} ${rounded(trees.pinOhms[at])}\n`;
    }
    for (let k = routes.start[net]; k < routes.start[net + 1]; k++) {
      const value = rounded(1e12 * trees.farads[k]);
      total += value;
      capacitors += `${k - routes.start[net] + 1} ${junction(k)} ${value}\n`;
      if (routes.parent[k] !== k)
        resistors += `${++count} ${junction(routes.parent[k])} ${junction(k)} ${rounded(trees.ohms[k])}\n`;
    }
    yield `\n*D_NET *${net + 1} ${toDigits(total, 10)}\n${connections && `*CONN\n${connections}*CAP\n${capacitors}*RES\n${resistors}`}*END\n`;
  }
}

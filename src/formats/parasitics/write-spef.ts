// Parasitics as SPEF (IEEE 1481), in picofarads and ohms. A coupling is listed under both its nets, with one value.
import { toDigits } from '../../../solvers/structure/numbers.js';
import type { NetParasitics, Parasitics } from '../../analysis/nets/parasitics.js';
import { identifier, rounded, spefHeader } from './spef-words.js';

export function* toSpef({ design, version, naming, options, nets }: Parasitics): Generator<string> {
  const indices = new Map<string, string>();
  const indexOf = (name: string): string =>
    indices.get(name) ?? (indices.set(name, `*${indices.size + 1}`), indexOf(name));
  const byName = new Map(nets.map((net) => [indexOf(net.name), net]));
  for (const { connections, couplings } of nets) {
    for (const { instance } of connections) if (instance !== undefined) indexOf(instance);
    for (const { net } of couplings) indexOf(net);
  }
  const nodeOf = (net: string, node: number): string => {
    const { instance, pin } = byName.get(indexOf(net))?.connections.at(node) ?? {};
    if (pin === undefined) return `${indexOf(net)}:${node + 1}`;
    return instance === undefined
      ? identifier(pin, naming)
      : `${indexOf(instance)}:${identifier(pin, naming)}`;
  };

  function* entryOf({
    name,
    connections,
    resistors,
    total,
    grounded,
    couplings,
  }: NetParasitics): Generator<string> {
    const capacitors = [
      ...grounded.map((farads, node) => ({ nodes: nodeOf(name, node), farads })),
      ...couplings.flatMap(({ net, lines }) =>
        lines.map(([own, other, farads]) => ({
          nodes: `${nodeOf(name, own)} ${nodeOf(net, other)}`,
          farads,
        })),
      ),
    ].map(({ nodes, farads }) => ({ nodes, value: rounded(1e12 * farads) }));
    const sigmas = [{ net: name, ...total }, ...couplings].map(
      ({ net, sigma }) => `${indexOf(net)} ${toDigits(1e12 * sigma, 3)}`,
    );
    yield `\n*D_NET ${indexOf(name)} ${toDigits(
      capacitors.reduce((sum, { value }) => sum + value, 0),
      10,
    )}\n// sigmas ${sigmas.join(' ')}\n`;
    if (connections.length > 0) yield '*CONN\n';
    for (const [node, { cell, direction }] of connections.entries())
      yield cell === undefined
        ? `*P ${nodeOf(name, node)} ${direction}\n`
        : `*I ${nodeOf(name, node)} ${direction} *D ${identifier(cell, naming)}\n`;
    if (capacitors.length > 0)
      yield `*CAP\n${capacitors.map(({ nodes, value }, i) => `${i + 1} ${nodes} ${value}\n`).join('')}`;
    if (resistors.length > 0)
      yield `*RES\n${resistors.map(([a, b, ohms], i) => `${i + 1} ${nodeOf(name, a)} ${nodeOf(name, b)} ${rounded(ohms)}\n`).join('')}`;
    yield '*END\n';
  }

  yield* spefHeader(design, 'nets', version, naming);
  if (options.cellMetal === 'include')
    yield "// The metal of cells' pins is counted, which a timer's pin capacitances also hold.\n";
  yield '\n*NAME_MAP\n';
  for (const [name, index] of indices) yield `${index} ${identifier(name, naming)}\n`;
  const ports = nets.flatMap(({ connections }) =>
    connections.filter(({ instance }) => instance === undefined),
  );
  if (ports.length > 0)
    yield `\n*PORTS\n${ports.map(({ pin, direction }) => `${identifier(pin, naming)} ${direction}\n`).join('')}`;
  for (const net of nets) yield* entryOf(net);
}

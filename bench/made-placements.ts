// Placed designs of any size, with one kind of cell.
import { closeSync, openSync, writeSync } from 'node:fs';
import seedrandom from 'seedrandom';

/** The least and most pins, and the percentage of nets, in the ISPD98 circuits as Chu counts them. */
const DEGREES = [
  [2, 2, 54.92],
  [3, 3, 14.4],
  [4, 4, 7.68],
  [5, 5, 5.61],
  [6, 6, 3.2],
  [7, 7, 2.28],
  [8, 8, 1.98],
  [9, 9, 1.81],
  [10, 17, 6.98],
  [18, 29, 1.07],
  [30, 134, 0.07],
];
const INPUTS = 6;
/** A cell's width and height in nanometres. */
const [WIDTH, HEIGHT] = [7000, 3400];
export const METALS = [
  ['met1', 0.14, 0.34],
  ['met2', 0.14, 0.46],
  ['met3', 0.3, 0.68],
  ['met4', 0.3, 0.92],
] as const;

export function lef(): string {
  const pin = (name: string, k: number): string =>
    `PIN ${name} DIRECTION ${k < INPUTS ? 'INPUT' : 'OUTPUT'} ; PORT LAYER met1 ; RECT ${k + 0.3} 1 ${k + 0.6} 1.6 ; END END ${name}\n`;
  const layers = METALS.map(
    ([name, width, pitch], k) =>
      `LAYER ${name} TYPE ROUTING ; DIRECTION ${k % 2 ? 'VERTICAL' : 'HORIZONTAL'} ; WIDTH ${width} ; PITCH ${pitch} ; END ${name}\n`,
  );
  return `${layers.join('')}MACRO GATE SIZE ${WIDTH / 1000} BY ${HEIGHT / 1000} ;\n${[...'ABCDEFY'].map(pin).join('')}END GATE\n`;
}

/** Each cell drives a net, whose sinks are free inputs of cells nearby. */
export function writePlacement(file: string, nets: number): void {
  const [random, columns, taken] = [
    seedrandom('placement'),
    Math.ceil(Math.sqrt(nets / 2)),
    new Uint8Array(nets),
  ];
  const descriptor = openSync(file, 'w');
  const lines: string[] = [];
  const write = (line: string): unknown =>
    lines.push(line) === 10_000 && writeSync(descriptor, lines.splice(0).join(''));
  write(`DESIGN made ;\nUNITS DISTANCE MICRONS 1000 ;\nCOMPONENTS ${nets} ;\n`);
  for (let k = 0; k < nets; k++)
    write(
      `- u${k} GATE + PLACED ( ${WIDTH * (k % columns)} ${HEIGHT * Math.floor(k / columns)} ) ${k % 3 ? 'N' : 'FS'} ;\n`,
    );
  write(`END COMPONENTS\nNETS ${nets} ;\n`);
  for (let k = 0; k < nets; k++) {
    let left = 100 * random();
    const [least, most] = DEGREES.find(([, , share]) => (left -= share) < 0) ?? DEGREES[0];
    const degree = least + Math.floor((most - least + 1) * random() ** 2);
    const sinks: string[] = [];
    for (
      let reach = Math.sqrt(degree) / Math.sqrt(random() + 0.002);
      sinks.length + 1 < degree;
      reach += 0.05
    ) {
      const sink =
        k + Math.round(reach * (2 * random() - 1)) + columns * Math.round(2 * reach * (2 * random() - 1));
      if (taken[sink] < INPUTS) sinks.push(`( u${sink} ${'ABCDEF'[taken[sink]++]} )`);
    }
    write(`- n${k} ( u${k} Y ) ${sinks.join(' ')} ;\n`);
  }
  writeSync(descriptor, `${lines.join('')}END NETS\nEND DESIGN\n`);
  closeSync(descriptor);
}

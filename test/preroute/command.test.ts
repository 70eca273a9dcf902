// `preroute` as a user runs it, against the library's own values, golden ones, ngspice and OpenSTA.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { lookUp, readLibrary } from '../../src/index.js';
import { edit, save, scratch } from '../formats/fixtures.js';
import { def, extract, layoutOf, LEF } from '../support/layouts.js';
import { json, lacks, run, succeed, TWO_METALS } from '../support/process.js';

const pin = (name, direction, x) =>
  `PIN ${name} DIRECTION ${direction} ; PORT LAYER M1 ; RECT ${x} 0 ${x + 0.2} 0.2 ; END END ${name}`;
const CELLS = `MACRO BUF SIZE 2 BY 1 ; ${pin('A', 'INPUT', 0)} ${pin('Y', 'OUTPUT', 1.8)} END BUF\n`;
const LIBERTY = `library (cells) { delay_model : table_lookup; time_unit : "1ns"; capacitive_load_unit (1, pf);
  ${['input_threshold_pct', 'output_threshold_pct', 'slew_lower_threshold_pct', 'slew_upper_threshold_pct'].flatMap((key, k) => ['rise', 'fall'].map((edge) => `${key}_${edge} : ${[50, 50, 20, 80][k]};`)).join(' ')}
  cell (BUF) { pin (A) { direction : input; capacitance : 0.004; } pin (Y) { direction : output; } } }`;
const cell = (name, x, y) => `${name} BUF + PLACED ( ${1000 * x} ${1000 * y} ) N`;
const textOf = (file) => readFileSync(join(scratch, file), 'utf8');
const words = (sections, ...more) => [
  'preroute',
  save('placed.def', def(sections)),
  '--lef',
  'cells.lef',
  '--library',
  'library.json',
  '--liberty',
  'cells.lib',
  ...more,
];
const netsOf = (...args) => Object.fromEntries(json(...words(...args)).nets.map((net) => [net.name, net]));

/** So many straight wires of 100 um, side by side on the tracks of 0.5 um. */
const bus = (count) => ({
  COMPONENTS: Array.from({ length: count }, (_, k) => [
    cell(`d${k}`, -1.8, k / 2),
    cell(`s${k}`, 100, k / 2),
  ]).flat(),
  NETS: Array.from({ length: count }, (_, k) => `n${k} ( s${k} A ) ( d${k} Y )`),
});
const FAN = {
  COMPONENTS: [
    cell('d', 0, 0),
    ...[
      [90, 5],
      [40, 60],
      [70, -50],
      [20, 30],
      [130, 80],
    ].map(([x, y], k) => cell(`s${k}`, x, y)),
  ],
  PINS: ['out + NET out + DIRECTION OUTPUT + LAYER M2 ( -200 -200 ) ( 200 200 ) + PLACED ( 0 99000 ) N'],
  NETS: ['out ( s0 A ) ( s1 A ) ( d Y ) ( s2 A ) ( s3 A ) ( s4 A ) ( PIN out )'],
};
let library;

beforeAll(async () => {
  save('cells.lef', edit(LEF, 'WIDTH 0.2 ;', 'WIDTH 0.2 ; DIRECTION HORIZONTAL ; PITCH 0.5 ;') + CELLS);
  save('cells.lib', LIBERTY);
  save('loads.sdc', 'set_load 0.02 [all_outputs]');
  succeed('library', 'build', save('two.itf', TWO_METALS), '--accuracy', '0.01', '--output', 'library.json');
  library = await readLibrary(join(scratch, 'library.json'));
});

describe('capacitance', () => {
  const onM1 = (spacing, context) =>
    1e-4 * lookUp(library, { layer: 'M1', width: 0.2e-6, spacing, ...context }).total;

  it("of a lone wire, and of one in a full bus, is the library's", () => {
    const lone = netsOf(bus(1)).n0;
    expect(lone.length).toBe(1e-4);
    expect(lone.total / onM1(Infinity)).toBeCloseTo(1, 1);
    expect(netsOf(bus(96), '--utilisation', '1').n36.total / onM1(0.3e-6)).toBeCloseTo(1, 1);
    expect(onM1(0.3e-6) / onM1(Infinity)).toBeGreaterThan(1.5);
  });

  it('in the plain model has the spacing of equation 5, under a plane', () => {
    // Tiles of 10 um hold 20 wires on one layer.
    const { total } = netsOf(bus(60), '--model', 'plain', '--tile', '10').n30;
    expect(total / onM1(0.3e-6, { above: 'M2', interpolation: 'bilinear' })).toBeCloseTo(1, 4);
  });

  it('of a bend with its vias is near the golden value, and the routing in the file is ignored', async () => {
    const routed = {
      COMPONENTS: [cell('d', -1.9, -0.1), cell('s', 5.9, 4.9)],
      NETS: ['n ( d Y ) ( s A ) + ROUTED M1 ( 0 0 ) ( 6000 * ) V12 ( * 5000 ) V12'],
    };
    const { n } = await extract(await layoutOf(def(routed), { lef: CELLS }), { accuracy: 0.01 });
    const { total } = netsOf(routed).n;
    expect(Math.abs(total / n.total.value - 1)).toBeLessThan(0.15);
    expect(netsOf({ ...routed, NETS: ['n ( d Y ) ( s A ) + ROUTED M9 ( 0 0 ) NO_VIA'] }).n.total).toBe(total);
  });
});

describe('--calibrate', () => {
  /** Bends of many lengths, so that wires and vias can be told apart. */
  const bends = (count, longest) => ({
    COMPONENTS: Array.from({ length: count }, (_, k) => [
      cell(`d${k}`, 0, 4 * k),
      cell(`s${k}`, 2 + Math.round(longest * (k / count) ** 3), 4 * k + 1),
    ]).flat(),
    NETS: Array.from({ length: count }, (_, k) => `n${k} ( s${k} A ) ( d${k} Y )`),
  });
  const spefOf = (nets, totalOf) =>
    save(
      'routed.spef',
      `*SPEF "IEEE 1481-1999"\n*C_UNIT 1 FF\n${Object.values(nets)
        .map((net) => `*D_NET ${net.name} ${1e15 * totalOf(net)}\n*END\n`)
        .join('')}`,
    );

  it('finds the factors of one design, and scales another by them', () => {
    const routed = spefOf(netsOf(bends(20, 60)), ({ total }) => 1.25 * total);
    const more = ['--calibrate', routed, '--calibrate-design', save('routed.def', def(bends(20, 60)))];
    const { calibration, nets } = json(...words(FAN, ...more));
    expect(calibration).toMatchObject({
      nets: 20,
      wires: expect.closeTo(1.25, 4),
      vias: expect.closeTo(1.25, 3),
      before: expect.closeTo(0.2, 4),
      after: expect.closeTo(0, 4),
    });
    expect(nets[0].total / netsOf(FAN).out.total).toBeCloseTo(1.25, 4);
  });

  it('gives to the vias what does not grow with length, and keeps the sum', () => {
    const plain = netsOf(bends(20, 60));
    const routed = spefOf(plain, ({ total }) => total + 1e-16);
    const { calibration, nets } = json(...words(bends(20, 60), '--calibrate', routed));
    expect(calibration.wires).toBeCloseTo(1, 1);
    expect(calibration.vias).toBeGreaterThan(1.3);
    expect(calibration.after).toBeLessThan(calibration.before / 10);
    const sum = (all) => Object.values(all).reduce((farads, { total }) => farads + total, 0);
    expect(sum(nets) / (sum(plain) + 20e-16)).toBeCloseTo(1, 4);
  });

  it.each(['table', 'spef', 'csv'])(
    'takes one factor where nets are alike, and says so beside %s',
    (format) => {
      const routed = spefOf(netsOf(bus(12)), ({ total }) => 2 * total);
      const { stdout, stderr } = succeed(
        ...words(bus(12), '--calibrate', routed, '--format', format, '--quiet'),
      );
      for (const text of format === 'csv' ? [stderr] : [stderr, stdout])
        expect(text).toMatch(/calibrated on 12 routed nets .* wires times 2.000 and of vias times 2.000/);
    },
  );

  it("refuses another design's parasitics", () => {
    const routed = spefOf(netsOf(FAN), ({ total }) => total);
    expect(run(...words(bus(12), '--calibrate', routed))).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("routed.spef: only 0 of the design's 12 nets"),
    });
  });
});

it('the map holds the wire, and loses the tracks that are blocked', () => {
  succeed(
    ...words(
      {
        ...bus(10),
        BLOCKAGES: [
          'LAYER M1 RECT ( 20100 100 ) ( 30100 4100 )',
          'LAYER M1 + FILLS RECT ( 0 0 ) ( 9000 9000 )',
          'PLACEMENT RECT ( 0 0 ) ( 9 9 )',
        ],
      },
      '--tile',
      '10',
      '--congestion',
      'map.csv',
    ),
  );
  const rows = textOf('map.csv')
    .split('\n')
    .filter((line) => line.startsWith('"M1"'))
    .map((line) => line.split(',').slice(1).map(Number));
  expect(rows.slice(1, 4).map((row) => row.slice(4))).toEqual([
    [20, 10],
    [11, 10],
    [20, 10],
  ]);
});

it('warns of a wire that has no way through', () => {
  const { stderr } = succeed(
    ...words({ ...bus(1), BLOCKAGES: ['LAYER M1 RECT ( 20000 -50000 ) ( 60000 50000 )'] }, '--tile', '10'),
  );
  expect(stderr).toMatch(/no room in [34] tiles/);
});

it('names what is ideal, unplaced or not driven once, and extracts the rest', () => {
  const { stdout, stderr } = succeed(
    ...words(
      {
        COMPONENTS: [...'abcdef'].map((name, k) => cell(name, 10 * k, 0)).concat('lost BUF'),
        SPECIALNETS: ['VDD + USE POWER'],
        NETS: [
          'two ( a Y ) ( b Y ) ( c A )',
          'none ( a A ) ( b A )',
          'part ( c Y ) ( lost A ) ( d A )',
          'ck ( d Y ) ( e A ) + USE CLOCK',
          'scan ( e Y ) ( f A )',
        ],
      },
      ...['--ideal-clocks', '--ideal', 'sc*', '--format', 'json'],
    ),
  );
  const { ideal, nets } = JSON.parse(stdout);
  expect(ideal).toEqual(['VDD', 'ck', 'scan']);
  expect(nets.map(({ name, total, sinks }) => [name, total > 0, sinks?.map(({ pin }) => pin)])).toEqual([
    ['two', true, undefined],
    ['none', true, undefined],
    ['part', true, ['d/A']],
  ]);
  expect(stderr).toMatch(
    /def:10: the cell "lost" is not placed[^]*"two" has 2 drivers[^]*"none" has no driver[^]*ideal: VDD, ck, scan/,
  );
});

it.each([
  [['--layers', 'M1'], 'there is no vertical layer'],
  [['--calibrate-design', 'placed.def'], 'would have no effect'],
  [['--ideal', 'nothing'], 'no net matches "nothing"'],
  [['--output', 'a.csv', '--delays', 'a.csv'], 'two outputs would go to'],
])('refuses %j', (more, message) => {
  expect(run(...words(bus(1), ...more))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});

it.skipIf(lacks('ngspice'))('each delay is the first moment that ngspice finds in the SPEF', () => {
  const { sinks } = netsOf(FAN, '--sdc', 'loads.sdc').out;
  const spef = succeed(...words(FAN, '--format', 'spef')).stdout;
  const names = new Map([...spef.matchAll(/^(\*\d+) (\w+)$/gm)].map(([, index, name]) => [index, name]));
  const node = (word) => word.replace(/^\*\d+/, (index) => names.get(index)).replace(/\W/g, '_');
  const [, capacitors, resistors] = spef.split(/^\*(?:CAP|RES|END)\n/m).map((part) =>
    part
      .trim()
      .split('\n')
      .map((line) => line.split(' ')),
  );
  const deck = [
    'moments\nV0 d_Y 0 DC 0 AC 1',
    ...capacitors.map(([k, at, value]) => `C${k} ${node(at)} 0 ${value}p`),
    ...resistors.map(([k, a, b, ohms]) => `R${k} ${node(a)} ${node(b)} ${ohms}`),
    ...sinks.map(({ pin, load }, k) => `CL${k} ${node(pin)} 0 ${load}`),
    // Far below the poles, the response is 1 - j omega m1.
    `.control\nset numdgt=9\nac lin 1 1meg 1meg\n${sinks.map(({ pin }) => `print imag(v(${node(pin)}))`).join('\n')}\n.endc\n.end\n`,
  ];
  const { stdout } = spawnSync('ngspice', ['-b', save('moments.cir', deck.join('\n'))], { encoding: 'utf8' });
  const moments = [...stdout.matchAll(/^imag.* = (\S+)/gm)].map(
    ([, value]) => -Number(value) / (2e6 * Math.PI),
  );
  expect(sinks.map(({ load }) => load).sort()).toEqual([2e-14, ...Array(5).fill(4e-15)]);
  expect(moments.map((moment, k) => moment / sinks[k].delay)).toEqual(sinks.map(() => expect.closeTo(1, 4)));
});

it.skipIf(lacks('sta'))('OpenSTA reads the SPEF without a warning, and finds the total', () => {
  succeed(...words(FAN, '--output', 'fan.spef'));
  save(
    'top.v',
    `module top (out); output out; BUF d (.Y(out)); ${[0, 1, 2, 3, 4].map((k) => `BUF s${k} (.A(out));`).join(' ')} endmodule\n`,
  );
  save(
    'sta.tcl',
    'read_liberty cells.lib\nread_verilog top.v\nlink_design top\nputs reading\nread_spef fan.spef\nputs read\nreport_net -connections -verbose -digits 8 out\n',
  );
  const { stdout } = spawnSync('sh', ['-c', 'sta -no_splash -no_init -exit sta.tcl 2>&1'], {
    cwd: scratch,
    encoding: 'utf8',
  });
  expect(stdout).toContain('reading\nread\n');
  expect(
    (1e-12 * Number(/Wire capacitance: +(?:r )?([\d.]+)/.exec(stdout)[1])) / netsOf(FAN).out.total,
  ).toBeCloseTo(1, 3);
});

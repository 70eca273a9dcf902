// `nets` as a user runs it, and its files in the programs that read them.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { beforeAll, describe, expect, it, vi } from 'vitest';
import { readLumped } from '../../src/formats/parasitics/read.js';
import { edit, save, scratch, SHARED, withoutShared } from '../formats/fixtures.js';
import { box, gds, label } from '../support/gds.js';
import { json, lacks, run, start, succeed } from '../support/process.js';

const [DEF, LEF] = ['def', 'lef'].map((extension) => resolve(`structures/chain.${extension}`));
const chain = (...more) => ['nets', DEF, '--lef', LEF, '--tech', 'sky130', '--accuracy', '0.02', ...more];
const textOf = (file) => readFileSync(resolve(scratch, file), 'utf8');
const sum = (values) => values.reduce((total, value) => total + value, 0);
let spef, result;

beforeAll(() => {
  succeed(...chain('--output', 'chain.spef', '--threads', '2'));
  spef = textOf('chain.spef');
  result = json(...chain('--threads', '1'));
});

describe('SPEF', () => {
  it('has the pins, and escapes all but the bits of a bus', () => {
    expect(spef).toContain('*2 stage\\.mid\\[1\\]\n*3 out[0]\n');
    expect(spef).toContain('*CONN\n*I *4:Y O *D INV\n*I *5:A I *D INV\n');
    expect(spef).toContain('*PORTS\nin I\nout[0] O\n');
  });

  it('has totals equal to their capacitors, and each coupling the same under both nets', () => {
    const entries = spef.split('*D_NET ').slice(1);
    const capacitors = entries.map((entry) =>
      entry
        .split(/\*CAP\n|\n\*RES/)[1]
        .split('\n')
        .map((line) => line.split(' ').slice(1)),
    );
    entries.forEach((entry, i) =>
      expect(
        sum(capacitors[i].map((words) => Number(words.at(-1)))) / parseFloat(entry.split(' ')[1]),
      ).toBeCloseTo(1, 9),
    );
    const couplings = capacitors.flat().filter((words) => words.length === 3);
    expect(couplings.length).toBeGreaterThan(4);
    expect(couplings.map(([a, b, value]) => `${b} ${a} ${value}`).sort()).toEqual(
      couplings.map((words) => words.join(' ')).sort(),
    );
  });

  it('reads back as the JSON from another number of threads, sigmas too', async () => {
    const nets = await readLumped(join(scratch, 'chain.spef'), 'typ', expect.unreachable);
    for (const { name, total, sigma, couplings } of result.nets) {
      expect([nets.get(name).value / total, nets.get(name).sigma / sigma]).toEqual([
        expect.closeTo(1, 5),
        expect.closeTo(1, 2),
      ]);
      for (const { net, value, sigma } of couplings) {
        const read = nets.get(name).couplings.get(net);
        expect([read.value / value, read.sigma / sigma]).toEqual([
          expect.closeTo(1, 5),
          expect.closeTo(1, 2),
        ]);
      }
    }
  });
});

describe.skipIf(lacks('sta'))('OpenSTA', () => {
  /** From our own SPEF it could learn nothing, so the netlist comes from the DEF file. */
  function verilogOf(text) {
    const section = (key) =>
      text
        .split(new RegExp(`^(?:END )?${key}\\b.*`, 'm'))[1]
        .split(';')
        .map((entry) => entry.trim().split(/\s+/))
        .filter(([dash]) => dash === '-');
    const word = (name) =>
      name.includes('\\') || name.includes('.') ? `\\${name.replaceAll('\\', '')} ` : name;
    const pins = new Map(section('COMPONENTS').map(([, name]) => [name, []]));
    const ports = new Map();
    for (const entry of section('PINS').filter((words) => !words.includes('SPECIAL'))) {
      const [, name, bit] = /^(.*?)(?:\[(\d+)\])?$/.exec(entry[1]);
      const bits = bit && Math.max(Number(bit), ports.get(name)?.bits ?? 0);
      ports.set(name, { bits, direction: entry[entry.indexOf('DIRECTION') + 1].toLowerCase() });
    }
    const nets = section('NETS');
    for (const entry of nets)
      for (let at = 2; entry[at] === '('; at += 4)
        pins.get(entry[at + 1])?.push(`.${entry[at + 2]}(${word(entry[1])})`);
    return [
      `module top (${[...ports.keys()].join()});`,
      ...[...ports].map(
        ([name, { bits, direction }]) => `${direction} ${bits === undefined ? '' : `[${bits}:0]`} ${name};`,
      ),
      ...section('COMPONENTS')
        .filter(([, name]) => pins.get(name).length > 0)
        .map(([, name, cell]) => `${cell} ${word(name)} (${pins.get(name).join()});`),
      'endmodule\n',
    ].join('\n');
  }

  /** Each net's wire capacitance in pF, sorted. */
  function annotated(liberty, design, file) {
    const script = `read_liberty ${save('cells.lib', liberty)}\nread_verilog ${save('top.v', verilogOf(readFileSync(design, 'utf8')))}\nlink_design top
      puts reading\nread_spef ${join(scratch, file)}\nputs read\nforeach net [get_nets *] { report_net -connections -verbose -digits 8 [get_full_name $net] }\n`;
    const { stdout } = spawnSync(
      'sh',
      ['-c', 'sta -no_splash -no_init -exit "$0" 2>&1', save('sta.tcl', script)],
      { cwd: scratch, encoding: 'utf8', maxBuffer: 2 ** 26 },
    );
    expect(stdout).toContain('reading\nread\n');
    return [...stdout.matchAll(/Wire capacitance: +(?:r )?([\d.]+)/g)]
      .map(([, value]) => Number(value))
      .sort((a, b) => a - b);
  }

  const totalsIn = (file) =>
    [...textOf(file).matchAll(/^\*D_NET \S+ (\S+)/gm)]
      .map(([, value]) => Number(value))
      .sort((a, b) => a - b);

  it('reads it without a warning, and annotates every net', () => {
    const liberty = `library (cells) { delay_model : table_lookup; time_unit : "1ns"; capacitive_load_unit (1, pf);
      ${['input_threshold', 'output_threshold', 'slew_lower_threshold', 'slew_upper_threshold'].flatMap((key, i) => ['rise', 'fall'].map((edge) => `${key}_pct_${edge} : ${[50, 50, 20, 80][i]};`)).join(' ')}
      cell (INV) { pin (A) { direction : input; capacitance : 0; } pin (Y) { direction : output; function : "!A"; } } }\n`;
    expect(annotated(liberty, DEF, 'chain.spef')).toEqual(
      totalsIn('chain.spef').map((total) => expect.closeTo(total, 7)),
    );
  });

  it.skipIf(withoutShared)('does so for a block of 371 nets', () => {
    const file = (name) => resolve(SHARED, 'public/designs/sky130hd', name);
    const lefs = ['.tlef', '_merged.lef'].flatMap((end) => ['--lef', file(`sky130_fd_sc_hd${end}`)]);
    // With the coats gone, it is several times quicker.
    const tech = save(
      'plain.itf',
      readFileSync('structures/sky130.itf', 'utf8').replace(/.*IS_CONFORMAL.*/g, ''),
    );
    succeed(
      'nets',
      file('digital_pll.routed.def'),
      ...lefs,
      '--tech',
      tech,
      '--accuracy',
      '0.2',
      '--output',
      'pll.spef',
    );
    const liberty = gunzipSync(readFileSync(file('sky130hd_tt.lib.gz')));
    expect(totalsIn('pll.spef')).toHaveLength(371);
    expect(annotated(liberty, file('digital_pll.routed.def'), 'pll.spef')).toEqual(
      totalsIn('pll.spef').map((total) => expect.closeTo(total, 6)),
    );
  });
});

it.skipIf(lacks('ngspice'))("ngspice finds a net's total in the subcircuit", () => {
  const circuit = succeed(...chain('--format', 'spice')).stdout;
  const ports = circuit.match(/^\.subckt chain (.*)/m)[1].split(' ');
  const nodes = ports.map((port) => (port === 'first_Y' ? 1 : port === 'second_A' ? 2 : 0));
  const deck = `test\n${circuit}X1 ${nodes.join(' ')} chain\nV1 1 0 0 AC 1\n.control\nac lin 1 1e6 1e6\nprint imag(-i(V1))\n.endc\n.end\n`;
  const { stdout } = spawnSync('ngspice', ['-b', save('deck.cir', deck)], { encoding: 'utf8' });
  expect(Number(/^imag.* = (\S+)/m.exec(stdout)[1]) / (2e6 * Math.PI * result.nets[1].total)).toBeCloseTo(
    1,
    4,
  );
});

describe('--nets', () => {
  it.each([
    [['out[0]'], ['out[0]']],
    [['stage*,i?'], ['in', 'stage.mid[1]']],
    [[`@${save('nets.txt', '# critical\r\nstage.mid\\[1\\]\r\n')}`], ['stage.mid[1]']],
  ])('takes %j', (values, names) => {
    const { nets } = json(...chain('--nets', ...values));
    expect(nets.map(({ name }) => name)).toEqual(names);
    expect(nets.at(-1).couplings[0].net).toMatch(/^(out\[0\]|stage.mid\[1\])$/);
  });

  it.each([
    [['--nets', 'out'], /no net matches "out"/],
    [['--nets', 'VDD'], /"VDD" is a supply/],
    [['--supplies', 'vcc'], /--supplies: no net matches "vcc"/],
    [['--cell', 'top'], /are for GDSII/],
    [['--shard', '1/2'], /--output must name/],
  ])('or another option is refused: %j', (words, message) => {
    expect(run(...chain(...words))).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  });
});

it('warns of an open net, and marks it', () => {
  const broken = save('open.def', edit(readFileSync(DEF, 'utf8'), '( 2500 * ) LI_M1', '( 2500 * )'));
  const { stdout, stderr } = succeed(...chain('--nets', 'in', '--format', 'json').with(1, broken));
  expect(stderr).toMatch(
    /net "in" is open: it is in 2 parts: pin A of first at \(2.5, 1.5\) um is not joined to port in/,
  );
  expect(JSON.parse(stdout).nets[0].open).toMatch(/2 parts/);
});

it.each([
  ['sky130', 68, 20, 5],
  ['sg13g2', 8, 0, 25],
])('finds the layer map for %s, and writes SPICE for GDSII', (tech, layer, drawing, text) => {
  const top = [0, 1].flatMap((i) => [
    box([layer, drawing], 0, 500 * i, 3000, 500 * i + 250),
    label([layer, text], `=a${i}`, 0, 500 * i),
  ]);
  succeed(
    'nets',
    save('pair.gds', gds({ top })),
    '--tech',
    tech,
    '--accuracy',
    '0.05',
    '--output',
    'pair.out',
  );
  expect(textOf('pair.out')).toMatch(
    /Port n_a0 is conductor "=a0"[^]*\.subckt top n_a0 n_a1 ground_1\n[^]*C2 n_a0 n_a1 [1-9]\.\d+e-16/,
  );
});

describe('a long run gives the same file', () => {
  it('after kill -9', async () => {
    const { child, ended } = start(chain('--output', 'killed.spef', '--threads', '1'));
    const journal = join(scratch, 'killed.spef.journal');
    await vi.waitUntil(() => existsSync(journal) && textOf(journal).split('\n').length > 2, {
      timeout: 60_000,
      interval: 2,
    });
    child.kill('SIGKILL');
    await ended;
    save('other.spef.journal', textOf(journal));
    expect(succeed(...chain('--output', 'killed.spef')).stderr).toMatch(/resuming, with [12] of 3/);
    expect(textOf('killed.spef')).toBe(spef);
    const wider = save('wider.lef', edit(readFileSync(LEF, 'utf8'), 'WIDTH 0.14', 'WIDTH 0.15'));
    expect(succeed(...chain('--output', 'other.spef').with(3, wider)).stderr).toMatch(/starts afresh/);
  });

  it('in shards', () => {
    for (const i of [1, 2]) succeed(...chain('--shard', `${i}/2`, '--output', `${i}.json`));
    expect(succeed('nets', 'merge', '2.json', '1.json', '--format', 'spef').stdout).toBe(spef);
    expect(run('library', 'merge', '1.json', '2.json', '--output', 'no.json').stderr).toMatch(
      /not a shard as `greenwalk library build/,
    );
  });

  it.skipIf(!process.env.TEST_SLURM_BIN && process.env.CI !== 'true')('on Slurm', async () => {
    expect(process.env.TEST_SLURM_BIN, 'run the tests through .ci/slurm').toBeDefined();
    const PATH = process.env.TEST_SLURM_BIN + delimiter + process.env.PATH;
    expect(await start(chain('--slurm', '--output', 'slurm.spef'), { PATH }).ended).toMatchObject({
      status: 0,
    });
    expect(textOf('slurm.spef')).toBe(spef);
  });
});

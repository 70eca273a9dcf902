import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { compareNets } from '../../src/compare/compare.js';
import { readLumped } from '../../src/formats/parasitics/read.js';
import { edit, save, SHARED, withoutShared } from '../formats/fixtures.js';
import { run } from '../support/process.js';

const SPEF = `*SPEF "IEEE 1481-1999"
*DIVIDER /
*DELIMITER :
*BUS_DELIMITER [ ]
*C_UNIT 1 FF
*NAME_MAP
*1 top/a\\.x[0]
*2 u1

*D_NET *1 10
*CONN
*I *2:Y O *C 1 2 *D INV
*CAP
1 *1:1 7 // to ground
2 *2:Y *2:A 1
3 b:4 *1:1 2
*RES
1 *2:Y *1:1 5
*END

*D_NET b 5
*CONN
*I *2:A I
*CAP
1 b:4 2
2 *2:A *2:Y 1
3 b:4 *1:1 2
*END
`;

const DSPF = `*|DSPF 1.3
*|DIVIDER |
*|DELIMITER #
.SUBCKT top b
*|GROUND_NET VSS
*|NET top|a.x[0] 0.01PF
*|I (u1#Y u1 Y O 0 1 2)
*|S (n7 0 0)
C1 n7 VSS 7f
C2 u1#Y u1#A
+ 1e-15
c3 b#4 n7 2FF
R1 u1#Y n7 5
*|NET b 5e-15F
*|I (u1#A u1 A I 0 1 2)
C4 b#4 0 0.002p
C5 u1#A u1#Y 1e-15
C6 b#4 n7 2e-15
.ENDS
`;

const read = async (content, corner = 'typ', onWarning = expect.unreachable) => {
  const nets = await readLumped(save('in.spef', content), corner, onWarning);
  const femtofarads = ({ value }) => Number((1e15 * value).toPrecision(9));
  return [...nets].map(([name, net]) => [
    name,
    femtofarads(net),
    ...[...net.couplings].flatMap(([other, each]) => [other, femtofarads(each)]),
  ]);
};
const RIGHT = [
  ['top/a.x[0]', 10, 'b', 3],
  ['b', 5, 'top/a.x[0]', 3],
];

describe('reading', () => {
  it.each([
    ['SPEF', SPEF],
    ['gzip', gzipSync(SPEF)],
    [
      'other signs',
      SPEF.replaceAll('/a', '|a').replace('R /', 'R |').replace(/\[/g, '<').replace(/\]/g, '>'),
    ],
    ['other units', edit(SPEF, '1 FF', '0.001 pf')],
    ['lines broken anywhere', SPEF.replace(/(?<=\d) (?=[*b\d])/g, '\r\n/* a\ncomment */ ')],
    ['sensitivities', edit(SPEF, '*1:1 7', '*1:1 7 *SC 1:0.5 2:0.1')],
    ['DSPF', DSPF],
    ['DSPF whose nodes change case', edit(edit(DSPF, 'C1 n7 VSS', 'C1 N7 vss'), 'C6 b#4 n7', 'C6 B#4 N7')],
  ])('takes %s', async (_, content) => {
    expect(await read(content)).toEqual(RIGHT);
  });

  it('picks one of a triplet', async () => {
    const text = edit(SPEF, 'b 5', 'b 5:6:7');
    expect([(await read(text))[1][1], (await read(text, 'max'))[1][1]]).toEqual([6, 7]);
  });

  it('takes the result of `capacitance`', async () => {
    const matrix = [
      [10e-15, -3e-15, -7e-15],
      [-3e-15, 5e-15, -2e-15],
    ];
    const masters = ['top/a.x[0]', 'b'];
    expect(
      await read(
        JSON.stringify({
          format: 1,
          kind: 'capacitance',
          unit: 'F',
          conductors: [...masters, 'ground'],
          masters,
          matrix,
        }),
      ),
    ).toEqual(RIGHT);
  });

  it('warns of totals that hold pins, or fall short of their capacitors', async () => {
    const warnings = [];
    await read(
      edit(edit(SPEF, 'b 5', 'b 2'), '*DIVIDER', '*DESIGN_FLOW "PIN_CAP INPUT_ONLY"\n*DIVIDER'),
      'typ',
      (message) => warnings.push(message),
    );
    expect(warnings).toEqual([
      expect.stringMatching(/:2: its totals hold/),
      expect.stringMatching(/:22: the capacitors of "b" add up to more/),
    ]);
  });

  it.each([
    [SPEF.slice(0, -6), /ends inside the net "b"/],
    [edit(DSPF, '0.01PF', '0.01'), /:6: .* has 0.01 F; give the value its unit/],
    [DSPF.slice(0, -6), /ends before .ENDS/],
    [edit(SPEF, '*C_UNIT 1 FF', ''), /:10: there is no \*C_UNIT/],
    [edit(SPEF, '*1:1 7', '*9:1 7'), /:14: \*9 is not in the name map/],
    [edit(SPEF, 'b 5', 'b 5,0'), /:21: expected a capacitance/],
    [edit(SPEF, '*D_NET b', '*D_NET *1'), /:21: the net .* is listed twice/],
    ['{ "format": 1, "kind": "library" }', /not a result of `nets`/],
    ['hello', /not SPEF, DSPF/],
  ])('refuses the wrong (%#)', async (text, message) => {
    await expect(read(text)).rejects.toThrow(message);
  });

  it.skipIf(withoutShared).each([
    ['gcd_sky130hs/gcd.spef', 411],
    ['sky130hd/digital_pll.nom.spef', 371],
  ])("finds both nets of every coupling in OpenRCX's %s", async (name, count) => {
    const nets = await readLumped(`${SHARED}/public/designs/${name}`, 'typ', expect.unreachable);
    expect(nets.size).toBe(count);
    for (const [net, { couplings }] of nets)
      for (const [other, { value }] of couplings)
        expect(1e18 * nets.get(other).couplings.get(net).value).toBeCloseTo(1e18 * value, 6);
  });
});

describe('statistics', () => {
  const nets = (values, sigma = 0, couplings = {}) =>
    new Map(
      Object.entries(values).map(([name, value]) => [
        name,
        {
          value,
          sigma: sigma * value,
          couplings: new Map(
            Object.entries(couplings[name] ?? {}).map(([other, value]) => [other, { value, sigma: 0 }]),
          ),
        },
      ]),
    );
  const GOLDEN = { a: 1, b: 2, c: 20 };
  const FAST = nets({ a: 0.9, b: 2, c: 22 });

  it('give the mean, the percentiles, the sizes, and the spread that noise does not explain', () => {
    const { totals, bySize, passed } = compareNets(FAST, nets(GOLDEN, 0.05), {});
    const near = (value) => expect.closeTo(value, 9);
    expect(totals.statistics).toEqual({
      count: 3,
      mean: near(0),
      spread: near(Math.sqrt(0.02 / 3 - 0.0025)),
      noise: near(0.05),
      summed: near(1.9 / 23),
      percentiles: [-0.1, -0.09, -0.05, 0, 0.05, 0.09, 0.1].map(near),
    });
    expect(bySize).toMatchObject([
      { from: 1, count: 2, mean: near(-0.05) },
      { from: 10, count: 1 },
    ]);
    expect(passed).toBeUndefined();
  });

  it.each([
    [0, 0.05, false],
    [0.01, 0.05, false],
    [0.02, 0.05, true],
    [0, 0.11, true],
  ])('with a sigma of %f and a tolerance of %f, pass is %s', (sigma, total, passed) => {
    expect(compareNets(FAST, nets(GOLDEN, sigma), { total }).passed).toBe(passed);
  });

  it('fail on a net that the fast file lacks, but not on one that the golden file lacks', () => {
    expect(compareNets(nets({ a: 1 }), nets(GOLDEN), { total: 0 })).toMatchObject({
      passed: false,
      onlyInGolden: ['b', 'c'],
    });
    expect(compareNets(nets(GOLDEN), nets({ a: 1 }), { total: 0 })).toMatchObject({
      passed: true,
      onlyInFast: ['b', 'c'],
    });
  });

  it('take each main coupling once, whichever side lists it', () => {
    const golden = nets(GOLDEN, 0, { a: { b: 0.5, c: 0.01 }, b: { a: 0.5 } });
    const { couplings, passed } = compareNets(nets(GOLDEN, 0, { b: { a: 0.4 }, c: { b: 0.3 } }), golden, {
      coupling: 0.5,
    });
    expect(couplings.differences).toMatchObject([
      { net: 'b', other: 'c', golden: 0 },
      { net: 'a', other: 'b', error: expect.closeTo(-0.2, 9) },
    ]);
    expect([couplings.off, passed]).toEqual([1, false]);
  });
});

it('exits with the verdict, and names the worst net', () => {
  const [golden, fast] = [save('golden.dspf', DSPF), save('fast.spef', edit(SPEF, 'b 5', 'b 6'))];
  expect(run('compare', fast, golden, '--tolerance', '0.25')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/Passed: 0 of 2 totals/),
  });
  expect(run('compare', fast, golden, '--tolerance', '0.1')).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/6.000 fF +5.000 fF +\+20.0 +0.0 +b\n[^]*Failed: 1 of 2/),
  });
  expect(run('compare', fast, save('other.dspf', DSPF.replaceAll('NET ', 'NET x'))).stderr).toMatch(
    /no net in common/,
  );
});

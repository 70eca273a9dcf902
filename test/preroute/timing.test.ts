// The readers of Liberty and SDC.
import { describe, expect, it, vi } from 'vitest';
import { readSource } from '../../src/formats/input/text.js';
import { readLiberty } from '../../src/formats/preroute/liberty.js';
import { readSdc } from '../../src/formats/preroute/sdc.js';
import { SHARED, withoutShared } from '../formats/fixtures.js';

const source = (text, onWarning = expect.unreachable) => ({ file: 'in', text, onWarning });
const femto = (farads) => Number((1e15 * farads).toPrecision(9));

describe('Liberty', () => {
  const pinsIn = (text) =>
    Object.fromEntries(
      [...readLiberty(source(text)).cells.get('RAM')].map(([name, { direction, farads, isClock }]) => [
        name,
        [direction, femto(farads), isClock],
      ]),
    );

  it('gives pins, buses and defaults, whatever the quotes, comments and semicolons', () => {
    const text = `/* a { comment */ library ("x") { capacitive_load_unit (10, "ff"); default_input_pin_cap : 0.7
      type (two) { bit_from : 1; bit_to : 0; }
      cell ("RAM") { // why
        pin (CK) { direction : "input"; clock : true; capacitance : 0.2 ; timing () { values ("1, 2", \\\n "3, 4"); capacitance : 9; } }
        pin (A, B) { direction : input }
        pin (Y) { direction : output; function : "A & B"; area : 2 * 3; }
        bus (D) { bus_type : two; direction : inout; rise_capacitance : 0.3; fall_capacitance_range (0.1, 0.4); pin (D[1:1]) { capacitance : 0.5; } }
      } }`;
    expect(pinsIn(text)).toEqual({
      CK: ['I', 2, true],
      A: ['I', 7, false],
      B: ['I', 7, false],
      Y: ['O', 0, false],
      'D[0]': ['B', 4, false],
      'D[1]': ['B', 5, false],
    });
  });

  it.each([
    ['library (x) {\n cell (a) {', 'in:2: the file ends here'],
    ['library (x) { }', 'in:1: the library needs a capacitive_load_unit'],
    [
      'library (x) { capacitive_load_unit (1, pf);\n cell (a) { pin (A) { capacitance : 0.1pF; } } }',
      'in:2: capacitance must be a number',
    ],
    [
      'library (x) { capacitive_load_unit (1, pf); cell (a) { pin (A) { capacitance : 2 * 3; } } }',
      'must be a number',
    ],
    ['VERSION 5.8 ;', 'expected library'],
  ])('refuses %j', (text, message) => {
    expect(() => readLiberty(source(text))).toThrow(message);
  });

  it.skipIf(withoutShared)("reads sky130's", async () => {
    const { cells } = readLiberty(
      await readSource(`${SHARED}/public/designs/sky130hd/sky130hd_tt.lib.gz`, expect.unreachable),
    );
    expect(cells.get('sky130_fd_sc_hd__dfxtp_1').get('CLK')).toMatchObject({ direction: 'I', isClock: true });
    expect(femto(cells.get('sky130_fd_sc_hd__inv_1').get('A').farads)).toBeCloseTo(2.3, 1);
  });
});

describe('SDC', () => {
  const ports = [
    ['clk', 'I'],
    ['out\\[0\\]', 'O'],
    ['out[1]', 'O'],
    ['done', 'O'],
  ].map(([name, direction]) => ({ name, direction }));
  const loadsIn = (text, onWarning) => {
    const { loads } = readSdc(source(text, onWarning), ports, 1e-12);
    return ports.map((port) => femto(loads.get(port) ?? 0));
  };

  it.each([
    ['set_load 0.005 [all_outputs]\nset_load -pin_load 0.002 [get_ports {out[0]}]', [0, 2, 5, 5]],
    [
      'set c 3; set_units -time ns -capacitance fF\n# set_load 9 done\nset_load $c \\\n [get_ports out]',
      [0, 3, 3, 0],
    ],
    [
      'set_load 0.001 [get_ports {d* out[1]}]\nset_load -wire_load 0.002 done\nset_load -min 0.009 done',
      [0, 0, 1, 3],
    ],
    ['set_input_delay [expr 2 * $x] [all_inputs]\nset_load 0.001 [get_ports out[*]]', [0, 1, 1, 0]],
    ['set_load_unit -femtofarads 2\nset_load -rise 5 done\nset_load -fall 1 done', [0, 0, 0, 10]],
  ])('reads %j', (text, loads) => {
    expect(loadsIn(text)).toEqual(loads);
  });

  it('finds the clocks', () => {
    expect([
      ...readSdc(
        source('create_clock -name done -period 10 [get_ports clk]\ncreate_clock -name v -period 1'),
        ports,
      ).clockPorts,
    ]).toEqual([ports[0]]);
  });

  it('says what it could not use', () => {
    const onWarning = vi.fn();
    loadsIn('set_load 1 [get_ports no]\nset_load 1 [get_nets a]\nforeach p {a} { set_load 1 $p }', onWarning);
    expect(onWarning.mock.calls.flat()).toEqual(
      ['in:1: no port', 'in:2: only ports', 'in:3: "foreach" is not run'].map((start) =>
        expect.stringContaining(start),
      ),
    );
    expect(() => loadsIn('\nset_load [expr 1 / 2] done')).toThrow('in:2: set_load takes a number');
    expect(() => loadsIn('set_load 1 [get_ports -filter x *]')).toThrow('get_ports -filter is not read');
    expect(() => loadsIn('set_load 1 [get_ports {a]')).toThrow('never closed');
    expect(() => readSdc(source('set_load 1 done'), ports)).toThrow('the unit of this load is not known');
  });
});

// The writers of conductances and admittances.
import type { AdmittanceResult, ConductanceResult } from '../../../../solvers/structure/result.js';
import type { OutputFormat, Writer } from '../index.js';
import { toJson } from '../json.js';
import { admittanceCsv, conductanceCsv } from './csv.js';
import { admittanceSpice, conductanceSpice } from './spice.js';
import { admittanceTable, conductanceTable } from './table.js';
import { toTouchstone } from './touchstone.js';

export const CONDUCTANCE_WRITERS: Readonly<Record<OutputFormat, Writer<ConductanceResult>>> = {
  table: conductanceTable,
  json: toJson,
  csv: conductanceCsv,
  spice: conductanceSpice,
};

export const ADMITTANCE_WRITERS: Readonly<Record<OutputFormat | 'touchstone', Writer<AdmittanceResult>>> = {
  table: admittanceTable,
  json: toJson,
  csv: admittanceCsv,
  spice: admittanceSpice,
  touchstone: toTouchstone,
};

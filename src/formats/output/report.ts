/** The same facts for a program, in SI units, and for reading. */
export interface Report {
  readonly json: object;
  readonly table: string;
}

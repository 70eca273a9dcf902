/** In farads. Layers are numbered from the bottom up, and lengths are in angstroms. */
export interface CapacitanceModel {
  /** The part of an edge that runs along one axis. */
  leg(layer: number, axis: number, x0: number, y0: number, x1: number, y1: number): number;
  /** Vias from one layer up to another. `wires` has a bit for each layer on which a wire meets them, and `pins` for each with a pin. */
  stack(x: number, y: number, low: number, high: number, wires: number, pins: number): number;
}

/** What the capacitances of legs and of stacks are multiplied by. */
export interface Factors {
  readonly wires: number;
  readonly vias: number;
}

export function scaledModel(model: CapacitanceModel, { wires, vias }: Factors): CapacitanceModel {
  return {
    leg: (...leg) => wires * model.leg(...leg),
    stack: (...stack) => vias * model.stack(...stack),
  };
}

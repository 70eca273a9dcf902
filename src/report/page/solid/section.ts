// The control that cuts the 3-D view at a plane.
import type { Scene } from '../../figures.js';
import { multipleFor, rounded } from '../../quantities.js';
import { fill, make, menu, tick } from '../dom.js';

const STEPS = 1000;

export class Section {
  readonly controls: HTMLElement;
  /** Or -1, for no cut. */
  private axis = -1;
  private isFlipped = false;
  private readonly slider = Object.assign(make('input'), {
    type: 'range',
    max: `${STEPS}`,
    ariaLabel: 'Place of the cut',
  });
  private readonly readout = make('output');
  private readonly details: HTMLElement;

  constructor(
    private readonly scene: Scene,
    onChange: () => void,
  ) {
    this.slider.valueAsNumber = STEPS / 2;
    this.slider.oninput = onChange;
    const flip = tick('Flip', false, (isOn) => {
      this.isFlipped = isOn;
      onChange();
    });
    this.details = make('span', 'controls', this.slider, flip, this.readout);
    const axes = menu('Cut', ['none', 'x', 'y', 'z'], (index) => {
      this.axis = index - 1;
      onChange();
    });
    this.controls = make('span', 'controls', axes, this.details);
  }

  /** What is left of a box. Unless it is flipped, the cut faces the first view. */
  cut(box: readonly number[]): readonly number[] {
    const { axis, scene } = this;
    this.details.hidden = axis < 0;
    if (axis < 0) return box;
    const level = box[axis] + ((box[axis + 3] - box[axis]) * this.slider.valueAsNumber) / STEPS;
    const { factor, name } = multipleFor(scene.unit / 2, 'm');
    const place = Number(((scene.origin[axis] + level * scene.unit) / factor).toFixed(3));
    fill(this.readout, `${'xyz'[axis]} = ${rounded(place, 7)} ${name}`);
    return box.with((axis === 1) === this.isFlipped ? axis + 3 : axis, level);
  }
}

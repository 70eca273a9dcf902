// Which GDSII layer is which of a process: lines of a name, a purpose, a layer and a datatype, as layout editors keep them.
import type { Stratum } from '../../layout/layout.js';
import type { Strata } from '../../layout/strata.js';
import { faultAt, type Source } from '../input/source.js';
import { quote } from '../plain-text.js';

interface Role {
  readonly name: string;
  /** Absent if the process has no such layer. */
  readonly stratum?: Stratum;
  /** What its shapes are. Those of a pin or a label only mark a place. */
  readonly shapes: 'metal' | 'fill' | 'marks' | 'other';
  readonly hasLabels: boolean;
}

/** By `layer/datatype`. */
export type LayerMap = ReadonlyMap<string, Role>;

const PURPOSES: readonly [Role['shapes'], RegExp][] = [
  ['metal', /^(drawing\d*|drw|net|spnet|via|all)$/i],
  ['fill', /^(fill|filler|fillopc|viafill|dummy)$/i],
  ['marks', /^(pin|lefpin|label|text|lbl)$/i],
];

export function readLayerMap({ file, text }: Source, strata: Strata): LayerMap {
  const roles = new Map<string, Role>();
  text.split('\n').forEach((line, i) => {
    const words = line
      .replace(/(#|;|\/\/).*/, '')
      .trim()
      .split(/\s+/);
    if (words[0] === '') return;
    if (words.length < 4 || !words.slice(2, 4).every((word) => /^\d+$/.test(word)))
      throw faultAt(
        file,
        i + 1,
        `a line needs a name, a purpose, a layer and a datatype, as in "met1 drawing 68 20"; not ${quote(line.trim())}`,
      );
    // Routers list their labels as NAME met1/PIN.
    const [name, purposes] =
      words[0] === 'NAME' ? [words[1].split('/')[0], ['label']] : [words[0], words[1].split(',')];
    const shapes =
      PURPOSES.find(([, pattern]) => purposes.some((purpose) => pattern.test(purpose)))?.[0] ?? 'other';
    const role = {
      name: `${name} ${purposes[0]}`,
      stratum: strata.metal(name) ?? strata.via(name),
      shapes,
      hasLabels: shapes === 'metal' || shapes === 'marks',
    };
    const key = words.slice(2, 4).map(Number).join('/');
    const old = roles.get(key);
    if (old?.stratum && role.stratum && old.stratum !== role.stratum)
      throw faultAt(file, i + 1, `${key} is already ${quote(old.name)}`);
    if (!old?.stratum || (role.stratum && old.shapes !== 'metal' && shapes !== 'other')) roles.set(key, role);
  });
  return roles;
}

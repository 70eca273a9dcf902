// SPICE ignores letter case, splits at punctuation, reads `007` as `7`, and ties some names to node 0.

const GLOBAL_GROUND = ['gnd', 'ground'];
const LONGEST = 200;

function legal(name: string): string {
  const word = name.slice(0, LONGEST).replace(/\W/gu, '_');
  return /^[a-z]/i.test(word) ? word : `n${word}`;
}

/** A distinct, legal node for each name. A name that is legal as it stands has first claim to itself. */
export function spiceNames(names: readonly string[]): string[] {
  const taken = new Set(GLOBAL_GROUND);
  const claim = (node: string): boolean => taken.size < taken.add(node.toLowerCase()).size;
  const kept = names.map((name) => legal(name) === name && claim(name));
  const lastSuffix = new Map<string, number>();
  return names.map((name, i) => {
    if (kept[i]) return name;
    const stem = legal(name);
    let node = stem;
    let suffix = lastSuffix.get(stem) ?? 0;
    while (!claim(node)) node = `${stem}_${++suffix}`;
    lastSuffix.set(stem, suffix);
    return node;
  });
}

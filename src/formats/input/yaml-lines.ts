// Finds the line of a value by reading the file again, keeping only the nodes that a path could lead through.
import type { Source } from './source.js';
import type { Path } from './tree.js';
import { loadYaml } from './yaml.js';

interface Node {
  line: number;
  children?: Map<string | number, Node>;
}

/** A node that the parser is still inside. */
interface Frame extends Node {
  /** Children seen so far. */
  count: number;
  /** The key whose value comes next. */
  key?: { readonly name: string; readonly line: number };
  /** The latest child, and its value. */
  last?: Node;
  lastValue?: unknown;
}

const COLON_FOLLOWS = /[ \t]*:/y;

export function lineOfPath(source: Source, path: Path): number {
  const top: Frame = { line: 1, count: 0 };
  const frames = [top];
  let root: Node = top;
  loadYaml(source, {
    open(state) {
      frames.push({ line: state.line + 1, count: 0 });
    },
    close(state) {
      const frame = frames.pop() ?? top;
      const parent = frames[frames.length - 1];
      const value: unknown = state.result;
      // In case it is a key, the parser reads a value as a child first, then hands that child up as it is.
      const handedUp = frame.count === 1 && frame.lastValue === value ? frame.last : undefined;
      const node: Node = handedUp ?? { line: frame.line, children: frame.children };
      COLON_FOLLOWS.lastIndex = state.position;
      if (parent === top) {
        if (value !== null) root = node;
      } else if (!parent.key && typeof value === 'string' && COLON_FOLLOWS.test(state.input)) {
        parent.key = { name: value, line: node.line };
      } else {
        const step = parent.key?.name ?? parent.count;
        if (path.includes(step)) {
          (parent.children ??= new Map()).set(step, { ...node, line: parent.key?.line ?? node.line });
        }
        parent.key = undefined;
      }
      parent.count++;
      parent.last = node;
      parent.lastValue = value;
    },
  });
  for (const step of path) {
    const child = root.children?.get(step);
    if (!child) break;
    root = child;
  }
  return root.line;
}

// JSON that Greenwalk wrote itself.
import { faultAt, lineAt, type Source } from './source.js';

export function parseStored({ file, text }: Source, what: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const [, offset] = /position (\d+)/.exec(String(error)) ?? [];
    throw faultAt(
      file,
      offset === undefined ? undefined : lineAt(text, Number(offset)),
      `not ${what}: it is not JSON, or has been cut short`,
    );
  }
}

// The program's own table of commands, caught as main.ts hands it to `completion`.
import { vi } from 'vitest';

vi.doMock('../../src/cli/program.js');
vi.doMock('../../src/cli/completion.js', { spy: true });
const { completion } = await import('../../src/cli/completion.js');
await import('../../src/cli/main.js');

export const COMMANDS = completion.mock.calls[0][0]();

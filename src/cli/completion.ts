import { InputError } from '../../solvers/structure/errors.js';
import { type Command, EXIT } from './command.js';
import { openDestination } from './destination.js';

const SHELLS = ['bash', 'zsh', 'fish'] as const;

/** `commands` gives the whole table, of which this command is a part. */
export function completion(commands: () => readonly Command[]): Command {
  return {
    name: 'completion',
    summary: "Print a script with which a shell completes Greenwalk's commands",
    positionals: { shell: 'bash, zsh or fish' },
    options: {},
    examples: [
      ['eval "$($0 completion bash)"', 'In ~/.bashrc'],
      ['eval "$($0 completion zsh)"', 'In ~/.zshrc, after compinit'],
      ['$0 completion fish | source', 'In config.fish'],
    ],
    async run(args) {
      const shell = SHELLS.find((name) => name === args.text('shell')?.toLowerCase());
      if (!shell) throw new InputError(`completion has scripts for ${SHELLS.join(', ')}; name one of those`);
      const { completionScript } = await import('./shells/index.js');
      await openDestination(undefined, '')(() => [completionScript(shell, commands())]);
      return EXIT.done;
    },
  };
}

import { type Command, EXIT } from './command.js';
import { openDestination } from './destination.js';
import { RUN_OPTIONS } from './options.js';

export const schema: Command = {
  name: 'schema',
  summary: 'Print the JSON Schema of structure files, for an editor',
  positionals: {},
  options: { output: RUN_OPTIONS.output },
  examples: [['$0 schema --output structure.schema.json', 'For completion and checks as you type']],
  async run(args) {
    const deliver = openDestination(args.text('output'), '');
    const { structureJsonSchema } = await import('../formats/structure/json-schema.js');
    await deliver(() => [`${JSON.stringify(structureJsonSchema(), null, 2)}\n`]);
    return EXIT.done;
  },
};

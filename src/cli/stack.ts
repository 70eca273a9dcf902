import { type Command, EXIT } from './command.js';
import { PAGE_OPTION } from './options.js';
import { openPage } from './page.js';
import { openProcess, openReport, PROCESS_OPTIONS, REPORT_OPTIONS, TECH } from './process.js';

export const stack: Command = {
  name: 'stack',
  summary: "Show a process file's heights, area capacitances and resistances",
  positionals: { tech: TECH },
  options: { ...PROCESS_OPTIONS, ...REPORT_OPTIONS, ...PAGE_OPTION },
  examples: [['$0 stack tech.itf', 'The layers as Greenwalk reads them']],
  async run(args) {
    const file = args.file('tech');
    const report = openReport(args, args.text('output'), file);
    const writePage = openPage(args);
    const { process, warnings } = await openProcess(args, file);
    await report((await import('../formats/library/reports.js')).stackReport(process, warnings));
    await writePage?.((await import('../report/of-process.js')).stackPage(process));
    return EXIT.done;
  },
};

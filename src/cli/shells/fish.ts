import { type Place, quoted, type Values } from './offers.js';

function offer({ words, files }: Values): string {
  return `${files ? '-F' : '-f'}${words.length > 0 ? ` -a ${quoted(words.join(' '))}` : ''}`;
}

function rules({ path, commands, flags, values }: Place): string[] {
  const where = (test: string): string => `complete -c greenwalk -n ${quoted(`${test} "${path}"`)}`;
  const [within, rightAfter] = [where('__greenwalk_in'), where('__greenwalk_after')];
  return [
    `${within} ${offer(values)}`,
    ...commands.map(({ name, help }) => `${rightAfter} -a ${name} -d ${quoted(help)}`),
    ...flags.map(
      ({ name, help, values }) =>
        `${within} -l ${name}${values ? ` -r ${offer(values)}` : ''} -d ${quoted(help)}`,
    ),
  ];
}

export function fishScript(places: readonly Place[]): string {
  return `function __greenwalk_in
  set -l words (commandline -opc)
  set -l place ''
  for next in "$words[2]" "$words[2] $words[3]"
    contains -- $next ${places.map(({ path }) => quoted(path)).join(' ')}; and set place $next
  end
  test "$place" = "$argv[1]"
end
function __greenwalk_after
  set -l words (commandline -opc)
  set -e words[1]
  test "$words" = "$argv[1]"
end
${places.flatMap(rules).join('\n')}
`;
}

import { type Flag, type Place, quoted, type Values } from './offers.js';

/** An action of `_arguments`. A blank offers nothing. */
function action({ words, files }: Values): string {
  if (words.length === 0) return files ? '_files' : ' ';
  return files ? `{compadd ${words.join(' ')}; _files}` : `(${words.join(' ')})`;
}

function flagSpec({ name, help, values }: Flag): string {
  const about = `[${help.replace(/[[\]:]/g, '\\$&')}]`;
  // A star, since some options may be repeated.
  return values ? `*--${name}=${about}:${name}:${action(values)}` : `--${name}${about}`;
}

function branch({ path, commands, flags, values }: Place): string {
  const listed = commands.map(({ name, help }) => quoted(`${name}:${help}`));
  const specs = [...flags.map(flagSpec), `*:argument:${action(values)}`].map(quoted);
  return `  ${quoted(path)})
    inner=(${listed.join('\n      ')})
    specs=(${specs.join('\n      ')}) ;;`;
}

/** It may be sourced, or saved as `_greenwalk` in a folder of `fpath`. */
export function zshScript(places: readonly Place[]): string {
  const paths = places.filter(({ path }) => path).map(({ path }) => quoted(path));
  return `#compdef greenwalk
_greenwalk() {
  local place='' next failed=1
  local -a inner specs
  while ((CURRENT > 2)); do
    next=\${place:+$place }$words[2]
    case $next in
      ${paths.join('|')}) place=$next; shift words; ((CURRENT--)) ;;
      *) break ;;
    esac
  done
  case $place in
${places.map(branch).join('\n')}
  esac
  if ((CURRENT == 2 && $#inner)) && [[ $PREFIX != -* ]]; then _describe command inner && failed=0; fi
  _arguments : $specs && failed=0
  return failed
}
if [[ $funcstack[1] == _greenwalk ]]; then _greenwalk "$@"; else compdef _greenwalk greenwalk; fi
`;
}

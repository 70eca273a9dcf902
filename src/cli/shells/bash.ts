import { type Place, quoted, type Values } from './offers.js';

function offer({ words, files }: Values): string {
  return `words=${quoted(words.join(' '))} files=${files ? 1 : ''}`;
}

function branch({ path, commands, flags, values }: Place): string {
  const valued = flags.flatMap(({ name, values }) =>
    values ? [`      --${name}) ${offer(values)} ;;\n`] : [],
  );
  return `  ${quoted(path)})
    commands=${quoted(commands.map(({ name }) => name).join(' '))}
    flags=${quoted(flags.map(({ name }) => `--${name}`).join(' '))}
    case $option in
${valued.join('')}      *) option='' ${offer(values)} ;;
    esac ;;`;
}

export function bashScript(places: readonly Place[]): string {
  const paths = places.filter(({ path }) => path).map(({ path }) => quoted(path));
  return `_greenwalk() {
  local typed=$2 option=\${COMP_WORDS[COMP_CWORD-1]} place='' depth=1 next commands flags words files file
  # bash splits --name=value into three words.
  if [[ \${COMP_WORDS[COMP_CWORD]} != = && $option == = ]]; then option=\${COMP_WORDS[COMP_CWORD-2]}; fi
  while ((depth < COMP_CWORD)); do
    next=\${place:+$place }\${COMP_WORDS[depth]}
    case $next in
      ${paths.join('|')}) place=$next depth=$((depth + 1)) ;;
      *) break ;;
    esac
  done
  case $place in
${places.map(branch).join('\n')}
  esac
  if [[ -z $option && $typed == -* ]]; then words=$flags files=''
  elif ((depth == COMP_CWORD)); then words="$commands $words"
  fi
  COMPREPLY=($(compgen -W "$words" -- "$typed"))
  if [[ -n $files ]]; then
    compopt -o filenames 2>/dev/null
    while IFS= read -r file; do COMPREPLY+=("$file"); done < <(compgen -f -- "$typed")
  fi
  return 0
}
complete -F _greenwalk greenwalk
`;
}

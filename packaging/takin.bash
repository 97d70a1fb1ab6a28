# shellcheck shell=bash
# Completion of takin, takin-bison and takin-yacc for bash.

_takin_flags() {
  local shared='--help --lr-type --start --effort -D --define -W --warnings'
  case $1 in
    check) echo "$shared --json --fix --validate --show" ;;
    parse) echo "$shared --tokens --sentential-form --scan --max-steps --all --limit --format" ;;
    generate) echo "$shared -o --output -d --header --depfile --scan --lang --max-steps --top-down -k" ;;
    transform) echo "$shared --to -k --keep-conflicts -o --output --format --unsimplified" ;;
    classify) echo "$shared -k --json" ;;
    sample) echo "$shared -n --seed --size" ;;
    report) echo "$shared -o --output -k --scan --no-graphviz" ;;
    bison)
      echo -d --output --header --file-prefix --yacc --no-lines --file-prefix-map --define \
        --force-define --language --skeleton --name-prefix --debug --token-table --locations \
        --verbose --report --report-file --graph --xml --warnings --feature --color --help --version
      ;;
  esac
}

# Prints the values of a command's flag, if they can be listed. Fails if a file may come next.
_takin_values() {
  local warnings='all none error conflicts-sr conflicts-rr counterexamples dangling-alias
    deprecated empty-rule midrule-values precedence yacc other'
  case $1:$2 in
    # Bison's optional values are joined to their flags.
    bison:-[Wfk] | bison:--warnings | bison:--feature | bison:--color) return 1 ;;
  esac
  case $1:${2%=} in
    bison:-L | bison:--language | generate:--lang) echo c c++ ;;
    bison:-S | bison:--skeleton) echo yacc.c lalr1.cc ;;
    bison:-r | bison:--report) echo states itemsets lookaheads solved counterexamples all none ;;
    bison:--feature) echo caret no-caret syntax-only ;;
    bison:--color) echo always never auto ;;
    bison:--warnings) echo "$warnings" ;;
    bison:-[Fp] | bison:--force-define | bison:--name-prefix) ;;
    check:--show) echo items lookahead-grammar lookahead-strings lookaheads table ;;
    parse:--format) echo tree json rules trace dot none ;;
    transform:--format) echo y bnf json dot ;;
    transform:--to) echo slr lalr ll colored unrestricted lr0 partition d-graph ;;
    *:-W | *:--warnings) echo "$warnings lexer-feedback" ;;
    *:--lr-type) echo lr0 slr lalr ielr canonical-lr auto ;;
    *:--scan) echo forward reverse ;;
    *:--effort) echo {0..9} ;;
    *:-[Dkn] | *:--define | *:--limit | *:--max-steps | *:--seed | *:--size | *:--start) ;;
    *) return 1 ;;
  esac
}

_takin() {
  local command=${COMP_WORDS[1]} word=${COMP_WORDS[COMP_CWORD]} flag=${COMP_WORDS[COMP_CWORD - 1]}
  local choices joined=
  COMPREPLY=()
  [[ $1 != *bison && $1 != *yacc ]] || command=bison

  # bash splits --flag=value into three words.
  if [[ $word == = ]]; then
    flag+='=' word=
  elif [[ $flag == = ]]; then
    flag=${COMP_WORDS[COMP_CWORD - 2]}=
  elif [[ $word == -W* ]]; then
    flag=--warnings= joined=-W
  fi

  if [[ $COMP_CWORD == 1 && $1 != *bison && $1 != *yacc ]]; then
    choices='check parse generate bison transform classify sample report'
    [[ $word != -* ]] || choices='--help --version'
  elif ! choices=$(_takin_values "$command" "$flag"); then
    [[ $word == -* ]] || return 0
    choices=$(_takin_flags "$command")
  fi
  compopt +o default 2> /dev/null
  local choice
  for choice in $choices; do
    [[ $joined$choice != "$word"* ]] || COMPREPLY+=("$joined$choice")
  done
}

complete -o default -F _takin takin takin-bison takin-yacc

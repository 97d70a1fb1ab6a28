#compdef takin takin-bison takin-yacc
# Completion of takin, takin-bison and takin-yacc for zsh.

local curcontext=$curcontext command ret=1
local -a commands flags shared scan steps
local warnings='all none error conflicts-sr conflicts-rr counterexamples dangling-alias'
warnings+=' deprecated empty-rule midrule-values precedence yacc other'

if [[ $service != takin ]]; then
  command=bison
elif ((CURRENT > 2)); then
  command=$words[2]
  shift words
  ((CURRENT--))
  curcontext=${curcontext%:*:*}:takin-$command:
else
  commands=(
    'check:give the verdict on a grammar, and explain every conflict'
    'parse:parse input at once, with no compile step'
    'generate:write a parser'
    "bison:write a parser from Bison's command line"
    'transform:rewrite a grammar'
    'classify:tell which classes a grammar belongs to'
    'sample:print random sentences, one a line'
    'report:write one HTML page to explore a grammar'
  )
  _describe command commands && ret=0
  _arguments '(- *)'{-h,--help}'[list the commands]' '(- *)'{-V,--version}'[show the version]' &&
    ret=0
  return ret
fi

shared=(
  '--lr-type=[the automaton]:type:(lr0 slr lalr ielr canonical-lr auto)'
  '--start=[the rule to start from]:rule: '
  '--effort=[how much work to allow]:effort:(0 1 2 3 4 5 6 7 8 9)'
  '*'{-D+,--define=}'[as %define, overriding the grammar]:name=value: '
  '*'{-W+,--warnings=}"[warnings to show]:category:_sequence compadd - $warnings lexer-feedback"
)
scan=('--scan=[read ahead at each conflict, or label the input from its end]:scan:(forward reverse)')
steps=('--max-steps=[the most reductions between two tokens]:reductions: ')

case $command in
  check) flags=(
    $shared
    '(--show)--json[print the findings as JSON]'
    '--validate[check the finished tables against the grammar]'
    "--fix[apply the fixes that keep the parser's behaviour]"
    '(--json)*--show=[for an unrestricted grammar, also print these]:thing:_sequence compadd - items lookahead-grammar lookahead-strings lookaheads table'
  ) ;;
  parse) flags=(
    $shared $scan $steps
    '--tokens[the input is names of tokens]'
    '--sentential-form[the input is names of tokens and of nonterminals]'
    '--all[print every parse that precedence allows]'
    '--limit=[the most parses to print]:parses: '
    '--format=[what to print]:format:(tree json rules trace dot none)'
    '*:input:_files'
  ) ;;
  generate) flags=(
    $shared $scan $steps
    '(-o --output)'{-o+,--output=}'[the file to write]:file:_files'
    '-d[also write a header]'
    '--header=[also write a header to this file]:file:_files'
    '--depfile=[also write a rule for Make that names the imported files]:file:_files'
    '--lang=[the language of the parser]:language:(c c++)'
    '--top-down[write a recursive-descent parser]'
    '-k+[its tokens of lookahead]:tokens: '
  ) ;;
  transform) flags=(
    $shared
    '--to=[the form to write]:form:(slr lalr ll colored unrestricted lr0 partition d-graph)'
    '-k+[the tokens of lookahead]:tokens: '
    '--keep-conflicts[leave the conflicts that copying cannot mend]'
    '(-o --output)'{-o+,--output=}'[the file to write]:file:_files'
    '--format=[the notation to write]:format:(y bnf json dot)'
    '--unsimplified[write an LL cover before it is merged and inlined]'
  ) ;;
  classify) flags=(
    $shared
    '-k+[the most tokens of lookahead]:tokens: '
    '--json[print the classes as JSON]'
  ) ;;
  sample) flags=(
    $shared
    '-n+[how many sentences]:count: '
    '--seed=[the same seed gives the same sentences]:seed: '
    '--size=[how many tokens longer than the shortest they may be]:tokens: '
  ) ;;
  report) flags=(
    $shared $scan
    '(-o --output)'{-o+,--output=}'[the file to write]:file:_files'
    '-k+[the most tokens of lookahead in the classes]:tokens: '
    '--no-graphviz[show tables in place of graphs]'
  ) ;;
  bison) flags=(
    '(-o --output)'{-o+,--output=}'[write the parser to this file]:file:_files'
    '-d[also write a header]'
    '(-H --header)'{-H-,--header=-}'[also write a header]::file:_files'
    '(-b --file-prefix)'{-b+,--file-prefix=}'[write PREFIX.tab.c]:prefix:_files'
    '(-y --yacc)'{-y,--yacc}'[write y.tab.c, and #define the tokens]'
    '(-l --no-lines)'{-l,--no-lines}'[write no #line directives]'
    '*'{-M+,--file-prefix-map=}'[rewrite the paths that outputs mention]:old=new:_files'
    '*'{-D+,--define=}'[as %define]:name=value: '
    '*'{-F+,--force-define=}'[as %define, overriding the grammar]:name=value: '
    '(-L --language)'{-L+,--language=}'[as %language]:language:(c c++)'
    '(-S --skeleton)'{-S+,--skeleton=}'[as %skeleton]:skeleton:(yacc.c lalr1.cc)'
    '(-p --name-prefix)'{-p+,--name-prefix=}'[replace yy in external names]:prefix: '
    '(-t --debug)'{-t,--debug}'[as %define parse.trace]'
    '(-k --token-table)'{-k,--token-table}'[as %token-table]'
    '--locations[as %locations]'
    '(-v --verbose)'{-v,--verbose}'[describe the states in PREFIX.output]'
    '*'{-r+,--report=}'[describe the states, with more detail]:thing:_sequence compadd - states itemsets lookaheads solved counterexamples all none'
    '--report-file=[write the report to this file]:file:_files'
    '(-g --graph)'{-g-,--graph=-}'[draw the states for Graphviz]::file:_files'
    '(-x --xml)'{-x-,--xml=-}'[describe the states in XML]::file:_files'
    '*'{-W-,--warnings=-}"[warnings to show]::category:_sequence compadd - $warnings"
    '*'{-f-,--feature=-}'[turn features on or off]::feature:_sequence compadd - caret no-caret syntax-only'
    '--color=-[when to colour messages]::when:(always never auto)'
    '(- 1)'{-V,--version}'[show the version of Bison that takin stands in for]'
  ) ;;
  *) return 1 ;;
esac

_arguments -s -S '(- 1 2)'{-h,--help}'[list the flags]' \
  '1:grammar:_files -g "*.(y|yy|ypp|yacc|bnf)(-.)"' $flags

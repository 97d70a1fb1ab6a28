# Completion of takin for fish. takin-bison and takin-yacc wrap `takin bison`.

# Whether the first argument on the command line is one of these.
function __takin_runs
    set -l words (commandline -opc)
    set -q words[2]; and contains -- $words[2] $argv
end

set -l warnings all none error conflicts-sr conflicts-rr counterexamples dangling-alias \
    deprecated empty-rule midrule-values precedence yacc other

complete -c takin -s h -l help -d 'List the flags'

set -l when -c takin -n __fish_use_subcommand -f
complete $when -s V -l version -d 'Show the version'
complete $when -a check -d 'Give the verdict on a grammar, and explain every conflict'
complete $when -a parse -d 'Parse input at once, with no compile step'
complete $when -a generate -d 'Write a parser'
complete $when -a bison -d "Write a parser from Bison's command line"
complete $when -a transform -d 'Rewrite a grammar'
complete $when -a classify -d 'Tell which classes a grammar belongs to'
complete $when -a sample -d 'Print random sentences, one a line'
complete $when -a report -d 'Write one HTML page to explore a grammar'

set when -c takin -n '__takin_runs check parse generate transform classify sample report'
complete $when -l lr-type -xa 'lr0 slr lalr ielr canonical-lr auto' -d 'The automaton'
complete $when -l start -x -d 'The rule to start from'
complete $when -l effort -xa '0 1 2 3 4 5 6 7 8 9' -d 'How much work to allow'
complete $when -s D -l define -x -d 'As %define, overriding the grammar'
complete $when -s W -l warnings -xa "$warnings lexer-feedback" -d 'Warnings to show'

set when -c takin -n '__takin_runs check'
complete $when -l json -d 'Print the findings as JSON'
complete $when -l validate -d 'Check the finished tables against the grammar'
complete $when -l fix -d "Apply the fixes that keep the parser's behaviour"
complete $when -l show -xa 'items lookahead-grammar lookahead-strings lookaheads table' -d 'For an unrestricted grammar, also print these'

set when -c takin -n '__takin_runs parse generate'
complete $when -l scan -xa 'forward reverse' -d 'Read ahead, or label the input from its end'
complete $when -l max-steps -x -d 'The most reductions between two tokens'

set when -c takin -n '__takin_runs parse'
complete $when -l tokens -d 'The input is names of tokens'
complete $when -l sentential-form -d 'The input is names of tokens and of nonterminals'
complete $when -l all -d 'Print every parse that precedence allows'
complete $when -l limit -x -d 'The most parses to print'
complete $when -l format -xa 'tree json rules trace dot none' -d 'What to print'

set when -c takin -n '__takin_runs generate'
complete $when -s o -l output -r -d 'The file to write'
complete $when -s d -d 'Also write a header'
complete $when -l header -r -d 'Also write a header to this file'
complete $when -l depfile -r -d 'Also write a rule for Make that names the imported files'
complete $when -l lang -xa 'c c++' -d 'The language of the parser'
complete $when -l top-down -d 'Write a recursive-descent parser'
complete $when -s k -x -d 'Its tokens of lookahead'

set when -c takin -n '__takin_runs transform'
complete $when -l to -xa 'slr lalr ll colored unrestricted lr0 partition d-graph' -d 'The form to write'
complete $when -s k -x -d 'The tokens of lookahead'
complete $when -l keep-conflicts -d 'Leave the conflicts that copying cannot mend'
complete $when -s o -l output -r -d 'The file to write'
complete $when -l format -xa 'y bnf json dot' -d 'The notation to write'
complete $when -l unsimplified -d 'Write an LL cover before it is merged and inlined'

set when -c takin -n '__takin_runs classify'
complete $when -s k -x -d 'The most tokens of lookahead'
complete $when -l json -d 'Print the classes as JSON'

set when -c takin -n '__takin_runs sample'
complete $when -s n -x -d 'How many sentences'
complete $when -l seed -x -d 'The same seed gives the same sentences'
complete $when -l size -x -d 'How many tokens longer than the shortest they may be'

set when -c takin -n '__takin_runs report'
complete $when -s o -l output -r -d 'The file to write'
complete $when -s k -x -d 'The most tokens of lookahead in the classes'
complete $when -l scan -xa 'forward reverse' -d 'Read ahead, or label the input from its end'
complete $when -l no-graphviz -d 'Show tables in place of graphs'

set when -c takin -n '__takin_runs bison'
complete $when -s o -l output -r -d 'Write the parser to this file'
complete $when -s d -d 'Also write a header'
complete $when -s H -l header -d 'Also write a header'
complete $when -s b -l file-prefix -r -d 'Write PREFIX.tab.c'
complete $when -s y -l yacc -d 'Write y.tab.c, and #define the tokens'
complete $when -s l -l no-lines -d 'Write no #line directives'
complete $when -s M -l file-prefix-map -r -d 'Rewrite the paths that outputs mention'
complete $when -s D -l define -x -d 'As %define'
complete $when -s F -l force-define -x -d 'As %define, overriding the grammar'
complete $when -s L -l language -xa 'c c++' -d 'As %language'
complete $when -s S -l skeleton -xa 'yacc.c lalr1.cc' -d 'As %skeleton'
complete $when -s p -l name-prefix -x -d 'Replace yy in external names'
complete $when -s t -l debug -d 'As %define parse.trace'
complete $when -s k -l token-table -d 'As %token-table'
complete $when -l locations -d 'As %locations'
complete $when -s v -l verbose -d 'Describe the states in PREFIX.output'
complete $when -s r -l report -d 'Describe the states, with more detail' \
    -xa 'states itemsets lookaheads solved counterexamples all none'
complete $when -l report-file -r -d 'Write the report to this file'
complete $when -s g -l graph -d 'Draw the states for Graphviz'
complete $when -s x -l xml -d 'Describe the states in XML'
complete $when -s W -l warnings -fa "$warnings" -d 'Warnings to show'
complete $when -s f -l feature -fa 'caret no-caret syntax-only' -d 'Turn features on or off'
complete $when -l color -fa 'always never auto' -d 'When to colour messages'
complete $when -s V -l version -d 'Show the version of Bison that takin stands in for'

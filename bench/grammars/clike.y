/* A language with the shape of C: a nonterminal for each level of precedence, and declarators.
   The commoner alternatives come first, since the skewed workload favours them. */
%token NAME TYPE_NAME INTEGER REAL CHARACTER STRING
%token ARROW INCREMENT DECREMENT SHIFT_LEFT SHIFT_RIGHT AT_MOST AT_LEAST EQUAL UNEQUAL AND OR
%token ADD_TO SUBTRACT_FROM MULTIPLY_BY DIVIDE_BY MODULO_BY SHIFT_LEFT_BY SHIFT_RIGHT_BY
%token AND_WITH XOR_WITH OR_WITH ELLIPSIS
%token TYPEDEF EXTERN STATIC REGISTER INLINE CONST VOLATILE RESTRICT
%token VOID CHAR SHORT INT LONG FLOAT DOUBLE SIGNED UNSIGNED BOOL STRUCT UNION ENUM
%token CASE DEFAULT IF SWITCH WHILE DO FOR GOTO CONTINUE BREAK RETURN SIZEOF
%nonassoc WITHOUT_ELSE
%nonassoc ELSE
%%
unit: unit definition | definition ;
definition: specifiers declarator block | declaration ;

block: '{' block_items '}' | '{' '}' ;
block_items: block_items block_item | block_item ;
block_item: statement | declaration ;
statement: expression ';' | selection | jump | block | iteration | labelled | ';' ;
selection
  : IF '(' expression ')' statement %prec WITHOUT_ELSE
  | IF '(' expression ')' statement ELSE statement
  | SWITCH '(' expression ')' statement
  ;
iteration
  : FOR '(' optional_expression ';' optional_expression ';' optional_expression ')' statement
  | WHILE '(' expression ')' statement
  | FOR '(' declaration optional_expression ';' optional_expression ')' statement
  | DO statement WHILE '(' expression ')' ';'
  ;
jump: RETURN expression ';' | BREAK ';' | RETURN ';' | CONTINUE ';' | GOTO NAME ';' ;
labelled: CASE constant ':' statement | DEFAULT ':' statement | NAME ':' statement ;

declaration: specifiers initialized_list ';' | specifiers ';' ;
specifiers
  : type_specifier | qualifier specifiers | storage specifiers | type_specifier specifiers
  | qualifier | storage
  ;
storage: STATIC | EXTERN | TYPEDEF | INLINE | REGISTER ;
qualifier: CONST | VOLATILE | RESTRICT ;
qualifiers: qualifier | qualifiers qualifier ;
type_specifier
  : INT | TYPE_NAME | CHAR | VOID | record | UNSIGNED | LONG | DOUBLE | enumeration | BOOL
  | FLOAT | SHORT | SIGNED
  ;
record: record_kind NAME | record_kind NAME '{' fields '}' | record_kind '{' fields '}' ;
record_kind: STRUCT | UNION ;
fields: fields field | field ;
field: field_specifiers field_declarators ';' ;
field_specifiers
  : type_specifier | qualifier field_specifiers | type_specifier field_specifiers | qualifier ;
field_declarators: field_declarator | field_declarators ',' field_declarator ;
field_declarator: declarator | declarator ':' constant | ':' constant ;
enumeration
  : ENUM NAME | ENUM '{' enumerators '}' | ENUM NAME '{' enumerators '}'
  | ENUM '{' enumerators ',' '}' | ENUM NAME '{' enumerators ',' '}'
  ;
enumerators: enumerators ',' enumerator | enumerator ;
enumerator: NAME | NAME '=' constant ;

initialized_list: initialized | initialized_list ',' initialized ;
initialized: declarator '=' initializer | declarator ;
initializer: assignment | '{' initializers '}' | '{' initializers ',' '}' ;
initializers
  : initializer | initializers ',' initializer
  | designators '=' initializer | initializers ',' designators '=' initializer
  ;
designators: designator | designators designator ;
designator: '.' NAME | '[' constant ']' ;

declarator: direct_declarator | pointer direct_declarator ;
direct_declarator
  : NAME
  | direct_declarator '(' signature ')'
  | direct_declarator '[' assignment ']'
  | direct_declarator '(' ')'
  | direct_declarator '[' ']'
  | '(' declarator ')'
  ;
pointer: '*' | '*' pointer | '*' qualifiers | '*' qualifiers pointer ;
signature: parameters | parameters ',' ELLIPSIS ;
parameters: parameter | parameters ',' parameter ;
parameter: specifiers declarator | specifiers | specifiers abstract_declarator ;
type: field_specifiers | field_specifiers abstract_declarator ;
abstract_declarator: pointer | direct_abstract | pointer direct_abstract ;
direct_abstract
  : '[' ']' | '[' assignment ']' | '(' abstract_declarator ')' | '(' ')' | '(' signature ')'
  | direct_abstract '[' ']' | direct_abstract '[' assignment ']'
  | direct_abstract '(' ')' | direct_abstract '(' signature ')'
  ;

optional_expression: expression | %empty ;
expression: assignment | expression ',' assignment ;
assignment: conditional | unary assignment_operator assignment ;
assignment_operator
  : '=' | ADD_TO | SUBTRACT_FROM | OR_WITH | AND_WITH | MULTIPLY_BY | DIVIDE_BY
  | SHIFT_LEFT_BY | SHIFT_RIGHT_BY | XOR_WITH | MODULO_BY
  ;
constant: conditional ;
conditional: disjunction | disjunction '?' expression ':' conditional ;
disjunction: conjunction | disjunction OR conjunction ;
conjunction: bit_or | conjunction AND bit_or ;
bit_or: bit_xor | bit_or '|' bit_xor ;
bit_xor: bit_and | bit_xor '^' bit_and ;
bit_and: equality | bit_and '&' equality ;
equality: comparison | equality EQUAL comparison | equality UNEQUAL comparison ;
comparison
  : shift | comparison '<' shift | comparison '>' shift
  | comparison AT_MOST shift | comparison AT_LEAST shift
  ;
shift: sum | shift SHIFT_LEFT sum | shift SHIFT_RIGHT sum ;
sum: product | sum '+' product | sum '-' product ;
product: cast | product '*' cast | product '/' cast | product '%' cast ;
cast: unary | '(' type ')' cast ;
unary
  : postfix | unary_operator cast | INCREMENT unary | DECREMENT unary
  | SIZEOF unary | SIZEOF '(' type ')'
  ;
unary_operator: '*' | '&' | '!' | '-' | '~' | '+' ;
postfix
  : primary | postfix '(' arguments ')' | postfix ARROW NAME | postfix '[' expression ']'
  | postfix '.' NAME | postfix '(' ')' | postfix INCREMENT | postfix DECREMENT
  | '(' type ')' '{' initializers '}'
  ;
arguments: assignment | arguments ',' assignment ;
primary: NAME | INTEGER | '(' expression ')' | strings | CHARACTER | REAL ;
strings: STRING | strings STRING ;

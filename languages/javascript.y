/* JavaScript, with the names of annex A of ECMAScript 2022. It reads scripts and modules:

     takin parse languages/javascript.y FILE.js
     takin parse languages/javascript.y --start Module FILE.mjs

   What it needs from takin:
   - lex.contextual, since only the parser knows whether `/` divides or opens a regular expression,
     and whether `}` closes a block or goes on with a template.
   - %insert and %same-line, for automatic semicolon insertion and [no LineTerminator here].
   - Restrictions, for each [lookahead ∉ …].
   - A parameter, for [In].
   - %soft, since words such as `of` and `get` are also names.
   - Deciders, since only a later "=>" tells a parameter from an expression.
   There is no fork.

   Left to later checks: the specification's early errors. So any left-hand side can be assigned to,
   any parenthesised expression can be an arrow's parameters, `{a = 1}` is an object, and nothing
   checks strict mode, labels, repeated names or the inside of a regular expression.

   The parameters [Yield], [Await] and [Return] are left to those checks too. `yield` and `await` are
   operators wherever they can be, and otherwise names, so `await /a/ 2` has a regular expression.
   Only LF and CRLF end a line, and <!-- starts no comment.  */

%define lex.contextual
%start Script Module

%token Name "name" /([\p{ID_Start}$_]|\\u([\da-fA-F]{4}|\{[\da-fA-F]+\}))([\p{ID_Continue}$\u200c\u200d]|\\u([\da-fA-F]{4}|\{[\da-fA-F]+\}))*/
%token PrivateIdentifier "private name" /#([\p{ID_Start}$_]|\\u([\da-fA-F]{4}|\{[\da-fA-F]+\}))([\p{ID_Continue}$\u200c\u200d]|\\u([\da-fA-F]{4}|\{[\da-fA-F]+\}))*/
%soft "as" "async" "from" "get" "let" "meta" "of" "set" "static" "target"

%token NumericLiteral "number" /((0\d*|[1-9](_?\d)*)(\.(\d(_?\d)*)?)?|\.\d(_?\d)*)(e[+-]?\d(_?\d)*)?(?![\w$])/i
%token NumericLiteral /(0|[1-9](_?\d)*)n(?![\w$])/
%token NumericLiteral /0([xX][\da-fA-F](_?[\da-fA-F])*|[oO][0-7](_?[0-7])*|[bB][01](_?[01])*)n?(?![\w$])/

%token StringLiteral "string" /"([^"\\\n]|\\([^xu\n]|\n|x[\da-fA-F]{2}|u([\da-fA-F]{4}|\{[\da-fA-F]+\})))*"/
%token StringLiteral /'([^'\\\n]|\\([^xu\n]|\n|x[\da-fA-F]{2}|u([\da-fA-F]{4}|\{[\da-fA-F]+\})))*'/

%token RegularExpressionLiteral "regular expression" /\/(?!\*)([^\\\/\[\n]|\\.|\[([^\\\]\n]|\\.)*\])+\/\w*/

%token NoSubstitutionTemplate "template"  /`([^`\\$]|\\(.|\n)|\$(?!\{))*`/
%token TemplateHead "start of template"   /`([^`\\$]|\\(.|\n)|\$(?!\{))*\$\{/
%token TemplateMiddle "rest of template" /\}([^`\\$]|\\(.|\n)|\$(?!\{))*\$\{/
%token TemplateTail "end of template"    /\}([^`\\$]|\\(.|\n)|\$(?!\{))*`/

%token HashbangComment "#! line" /#!.*/

// `a ?.5 : b` has no "?.". And where "++" does not fit, it is not two signs.
%token OptionalDot "'?.'" /\?\.(?!\d)/
%token '+' /\+(?!\+)/
%token '-' /-(?!-)/

%skip /[\s\p{Zs}\ufeff\u2028\u2029]+/ /\/\/.*/
%skip /\/\*/ %until "*/"

%insert LineEnd %before '}'

// These have no nodes in the tree.
%inline End In NoIn ReservedWord

%%

// The end of a statement. A semicolon that is spelt out in a rule is never inserted.
End: ';' | LineEnd ;

// The two arguments for the parameter [In] are the relational operators, with and without "in".
In: NoIn | "in" ;
NoIn: '<' | '>' | "<=" | ">=" | "instanceof" ;

// Scripts and modules

Script: HashbangComment? StatementListItem*[body] ;

Module: HashbangComment? (ImportDeclaration | ExportDeclaration | StatementListItem)*[body] ;

ImportDeclaration: "import" (ImportClause[clause] "from")? StringLiteral[source] End ;

ImportClause
  : BindingIdentifier[default] (',' (NameSpaceImport | NamedImports)[others])?
  | (NameSpaceImport | NamedImports)[others]
  ;

NameSpaceImport: '*' "as" BindingIdentifier[local] ;

NamedImports: '{' (ImportSpecifier[specifiers] ++ ',' ','?)? '}' ;

ImportSpecifier: (ModuleExportName[imported] "as")? BindingIdentifier[local] ;

ExportDeclaration
  : "export" '*' ("as" ModuleExportName[exported])? "from" StringLiteral[source] End
  | "export" NamedExports[clause] ("from" StringLiteral[source])? End
  | "export" (VariableStatement | Declaration)[declaration]
  | "export" "default" DefaultDeclaration[declaration]
  | "export" "default" !("function" | "async" %same-line "function" | "class")
    AssignmentExpression<In>[value] End
  ;

// Only here can a declaration have no name.
DefaultDeclaration: FunctionExpression | ClassExpression ;

NamedExports: '{' (ExportSpecifier[specifiers] ++ ',' ','?)? '}' ;

ExportSpecifier: ModuleExportName[local] ("as" ModuleExportName[exported])? ;

ModuleExportName: IdentifierName | StringLiteral ;

// Names

IdentifierReference
  : Name
  | "await" !(%same-line | '(' | '[' | '+' | '-' | NoSubstitutionTemplate | TemplateHead | "of")
  | "yield" !(%same-line | '(' | '[' | '+' | '-' | '*' | '/' | NoSubstitutionTemplate | TemplateHead
              | ')' | ']' | '}' | ',' | ':' | ';' | LineEnd | "in" | TemplateMiddle | TemplateTail)
  ;

BindingIdentifier: Name | "await" | "yield" ;

LabelIdentifier: Name | "await" | "yield" ;

IdentifierName: Name | ReservedWord ;

ReservedWord
  : "await" | "break" | "case" | "catch" | "class" | "const" | "continue" | "debugger" | "default"
  | "delete" | "do" | "else" | "enum" | "export" | "extends" | "false" | "finally" | "for"
  | "function" | "if" | "import" | "in" | "instanceof" | "new" | "null" | "return" | "super"
  | "switch" | "this" | "throw" | "true" | "try" | "typeof" | "var" | "void" | "while" | "with"
  | "yield"
  ;

// Expressions

PrimaryExpression
  : "this"
  | IdentifierReference
  | Literal
  | ArrayLiteral
  | ObjectLiteral
  | FunctionExpression
  | ClassExpression
  | RegularExpressionLiteral
  | TemplateLiteral
  | ParenthesizedExpression
  ;

ParenthesizedExpression: '(' Expression<In>[inner] ')' ;

Literal: "null" | "true" | "false" | NumericLiteral | StringLiteral ;

ArrayLiteral: '[' (Element[elements]? ',')* Element[elements]? ']' ;

Element: AssignmentExpression<In> | SpreadElement ;

SpreadElement: "..." AssignmentExpression<In>[argument] ;

ObjectLiteral: '{' (PropertyDefinition[properties] ++ ',' ','?)? '}' ;

PropertyDefinition
  : IdentifierReference[value] Initializer<In>?[default]
  | PropertyName[key] ':' AssignmentExpression<In>[value]
  | MethodDefinition
  | SpreadElement
  ;

PropertyName: IdentifierName | StringLiteral | NumericLiteral | ComputedPropertyName ;

ComputedPropertyName: '[' AssignmentExpression<In>[key] ']' ;

Initializer<in>: '=' AssignmentExpression<in>[value] ;

TemplateLiteral
  : NoSubstitutionTemplate
  | TemplateHead Expression<In>[substitutions] ++ TemplateMiddle TemplateTail
  ;

MemberExpression
  : PrimaryExpression
  | MemberExpression[object] '[' Expression<In>[property] ']'
  | MemberExpression[object] '.' (IdentifierName | PrivateIdentifier)[property]
  | MemberExpression[tag] TemplateLiteral[template]
  | SuperProperty
  | MetaProperty
  | "new" MemberExpression[callee] Arguments[arguments]
  ;

SuperProperty: "super" '[' Expression<In>[property] ']' | "super" '.' IdentifierName[property] ;

MetaProperty: "new" '.' "target" | "import" '.' "meta" ;

NewExpression: MemberExpression | "new" NewExpression[callee] ;

CallExpression
  : (MemberExpression | CallExpression | "super")[callee] Arguments[arguments]
  | ImportCall
  | CallExpression[object] '[' Expression<In>[property] ']'
  | CallExpression[object] '.' (IdentifierName | PrivateIdentifier)[property]
  | CallExpression[tag] TemplateLiteral[template]
  ;

ImportCall: "import" '(' AssignmentExpression<In>[source] ')' ;

Arguments: '(' (Element[elements] ++ ',' ','?)? ')' ;

OptionalExpression
  : (MemberExpression | CallExpression | OptionalExpression)[object] OptionalChain[chain]
  ;

OptionalChain
  : (OptionalDot | OptionalChain[chain]) Arguments[arguments]
  | (OptionalDot | OptionalChain[chain]) '[' Expression<In>[property] ']'
  | (OptionalDot | OptionalChain[chain] '.') (IdentifierName | PrivateIdentifier)[property]
  | (OptionalDot | OptionalChain[chain]) TemplateLiteral[template]
  ;

LeftHandSideExpression: NewExpression | CallExpression | OptionalExpression ;

UpdateExpression
  : LeftHandSideExpression
  | LeftHandSideExpression[operand] %same-line ("++" | "--")[operator]
  | ("++" | "--")[operator] UnaryExpression[operand]
  ;

UnaryExpression
  : UpdateExpression
  | ("delete" | "void" | "typeof" | '+' | '-' | '~' | '!')[operator] UnaryExpression[operand]
  | AwaitExpression
  ;

AwaitExpression: "await" UnaryExpression[operand] ;

ExponentiationExpression
  : UnaryExpression
  | UpdateExpression[left] "**"[operator] ExponentiationExpression[right]
  ;

MultiplicativeExpression
  : ExponentiationExpression
  | MultiplicativeExpression[left] ('*' | '/' | '%')[operator] ExponentiationExpression[right]
  ;

AdditiveExpression
  : MultiplicativeExpression
  | AdditiveExpression[left] ('+' | '-')[operator] MultiplicativeExpression[right]
  ;

ShiftExpression
  : AdditiveExpression
  | ShiftExpression[left] ("<<" | ">>" | ">>>")[operator] AdditiveExpression[right]
  ;

RelationalExpression<in>
  : ShiftExpression
  | RelationalExpression<in>[left] in[operator] ShiftExpression[right]
  | PrivateIdentifier[left] "in"[operator] ShiftExpression[right]
  ;

EqualityExpression<in>
  : RelationalExpression<in>
  | EqualityExpression<in>[left] ("==" | "!=" | "===" | "!==")[operator]
    RelationalExpression<in>[right]
  ;

BitwiseANDExpression<in>
  : EqualityExpression<in>
  | BitwiseANDExpression<in>[left] '&'[operator] EqualityExpression<in>[right]
  ;

BitwiseXORExpression<in>
  : BitwiseANDExpression<in>
  | BitwiseXORExpression<in>[left] '^'[operator] BitwiseANDExpression<in>[right]
  ;

BitwiseORExpression<in>
  : BitwiseXORExpression<in>
  | BitwiseORExpression<in>[left] '|'[operator] BitwiseXORExpression<in>[right]
  ;

LogicalANDExpression<in>
  : BitwiseORExpression<in>
  | LogicalANDExpression<in>[left] "&&"[operator] BitwiseORExpression<in>[right]
  ;

LogicalORExpression<in>
  : LogicalANDExpression<in>
  | LogicalORExpression<in>[left] "||"[operator] LogicalANDExpression<in>[right]
  ;

CoalesceExpression<in>
  : (CoalesceExpression<in> | BitwiseORExpression<in>)[left] "??"[operator]
    BitwiseORExpression<in>[right]
  ;

ShortCircuitExpression<in>: LogicalORExpression<in> | CoalesceExpression<in> ;

ConditionalExpression<in>
  : ShortCircuitExpression<in>
  | ShortCircuitExpression<in>[condition] '?' AssignmentExpression<In>[then]
    ':' AssignmentExpression<in>[else]
  ;

AssignmentExpression<in>
  : ConditionalExpression<in>
  | YieldExpression<in>
  | ArrowFunction<in>
  | LeftHandSideExpression[left] AssignmentOperator[operator] AssignmentExpression<in>[right]
  ;

AssignmentOperator
  : '=' | "*=" | "/=" | "%=" | "+=" | "-=" | "<<=" | ">>=" | ">>>=" | "&=" | "^=" | "|=" | "**="
  | "&&=" | "||=" | "??="
  ;

YieldExpression<in>: "yield" (%same-line '*'?[delegates] AssignmentExpression<in>[argument])? ;

Expression<in>
  : AssignmentExpression<in>
  | Expression<in>[left] ',' AssignmentExpression<in>[right]
  ;

// Statements

StatementListItem: Statement | Declaration ;

Statement
  : Block
  | VariableStatement
  | EmptyStatement
  | ExpressionStatement
  | IfStatement
  | DoWhileStatement
  | WhileStatement
  | ForStatement
  | ForInOfStatement
  | SwitchStatement
  | ContinueStatement
  | BreakStatement
  | ReturnStatement
  | WithStatement
  | LabelledStatement
  | ThrowStatement
  | TryStatement
  | DebuggerStatement
  ;

Declaration: FunctionDeclaration | ClassDeclaration | LexicalDeclaration ;

Block: '{' StatementListItem*[body] '}' ;

LexicalDeclaration: ("let" | "const")[kind] VariableDeclaration<In>[bindings] ++ ',' End ;

VariableStatement: "var"[kind] VariableDeclaration<In>[bindings] ++ ',' End ;

VariableDeclaration<in>
  : BindingIdentifier[target] Initializer<in>?[value]
  | BindingPattern[target] Initializer<in>[value]
  ;

BindingPattern: ObjectBindingPattern | ArrayBindingPattern ;

ObjectBindingPattern
  : '{' (BindingProperty[properties] ',')* (BindingProperty[properties] | BindingRestProperty[rest])? '}'
  ;

ArrayBindingPattern
  : '[' (BindingElement[elements]? ',')* (BindingElement[elements] | BindingRestElement[rest])? ']'
  ;

BindingProperty
  : BindingIdentifier[target] Initializer<In>?[default]
  | PropertyName[key] ':' BindingElement[value]
  ;

BindingElement: (BindingIdentifier | BindingPattern)[target] Initializer<In>?[default] ;

BindingRestProperty: "..." BindingIdentifier[target] ;

BindingRestElement: "..." (BindingIdentifier | BindingPattern)[target] ;

EmptyStatement: ';' ;

ExpressionStatement
  : !('{' | "function" | "async" %same-line "function" | "class" | "let" '[')
    Expression<In>[expression] End
  ;

IfStatement
  : "if" '(' Expression<In>[condition] ')' Branch[then] "else" Branch[else]
  | "if" '(' Expression<In>[condition] ')' Branch[then] !"else"
  ;

// Annex B allows the function.
Branch: Statement | !("async" | "function" '*') FunctionDeclaration ;

// Its semicolon can be left out even within a line.
DoWhileStatement: "do" Statement[body] "while" '(' Expression<In>[condition] ')' (';' | !';') ;

WhileStatement: "while" '(' Expression<In>[condition] ')' Statement[body] ;

ForStatement
  : "for" '(' ForInitializer?[init] ';' Expression<In>?[condition] ';' Expression<In>?[update] ')'
    Statement[body]
  ;

ForInitializer
  : !("let" '[') Expression<NoIn>
  | ("var" | "let" | "const")[kind] VariableDeclaration<NoIn>[bindings] ++ ','
  ;

ForInOfStatement
  : "for" '(' (!("let" '[') LeftHandSideExpression | ForDeclaration)[left]
    "in" Expression<In>[right] ')' Statement[body]
  | "for" "await"?[await] '(' (!("let" | "async" "of") LeftHandSideExpression | ForDeclaration)[left]
    "of" AssignmentExpression<In>[right] ')' Statement[body]
  ;

ForDeclaration: ("var" | "let" | "const")[kind] (BindingIdentifier | BindingPattern)[target] ;

ContinueStatement: "continue" (%same-line LabelIdentifier[label])? End ;

BreakStatement: "break" (%same-line LabelIdentifier[label])? End ;

ReturnStatement: "return" (%same-line Expression<In>[argument])? End ;

WithStatement: "with" '(' Expression<In>[object] ')' Statement[body] ;

SwitchStatement
  : "switch" '(' Expression<In>[discriminant] ')'
    '{' CaseClause*[clauses] (DefaultClause[clauses] CaseClause*[clauses])? '}'
  ;

CaseClause: "case" Expression<In>[test] ':' StatementListItem*[body] ;

DefaultClause: "default" ':' StatementListItem*[body] ;

LabelledStatement: LabelIdentifier[label] ':' Branch[body] ;

ThrowStatement: "throw" %same-line Expression<In>[argument] End ;

TryStatement: "try" Block[body] (Catch[handler] Finally?[finalizer] | Finally[finalizer]) ;

Catch: "catch" ('(' (BindingIdentifier | BindingPattern)[parameter] ')')? Block[body] ;

Finally: "finally" Block[body] ;

DebuggerStatement: "debugger" End ;

// Functions and classes. One rule serves for plain, generator and async functions.

FunctionDeclaration
  : ("async"[async] %same-line)? "function" '*'?[generator] BindingIdentifier[name]
    FormalParameters[parameters] FunctionBody[body]
  ;

FunctionExpression
  : ("async"[async] %same-line)? "function" '*'?[generator] BindingIdentifier?[name]
    FormalParameters[parameters] FunctionBody[body]
  ;

FormalParameters
  : '(' (BindingElement[elements] ',')* (BindingElement[elements] | BindingRestElement[rest])? ')'
  ;

FunctionBody: '{' StatementListItem*[body] '}' ;

ArrowFunction<in>
  : ArrowParameters[parameters] %same-line "=>" ConciseBody<in>[body]
  | "async"[async] (%same-line BindingIdentifier | Arguments)[parameters]
    %same-line "=>" ConciseBody<in>[body]
  ;

ArrowParameters
  : BindingIdentifier
  | '(' (Expression<In>[elements] ','?)? ')'
  | '(' (Expression<In>[elements] ',')? BindingRestElement[rest] ')'
  ;

ConciseBody<in>: !'{' AssignmentExpression<in> | FunctionBody ;

MethodDefinition
  : ("async"[async] %same-line)? '*'?[generator] ClassElementName[key]
    FormalParameters[parameters] FunctionBody[body]
  | "get"[kind] ClassElementName[key] '(' ')' FunctionBody[body]
  | "set"[kind] ClassElementName[key] '(' BindingElement[parameter] ','? ')' FunctionBody[body]
  ;

ClassDeclaration: "class" BindingIdentifier[name] ClassHeritage?[heritage] ClassBody[body] ;

ClassExpression: "class" BindingIdentifier?[name] ClassHeritage?[heritage] ClassBody[body] ;

ClassHeritage: "extends" LeftHandSideExpression[superclass] ;

ClassBody: '{' (ClassElement[elements] | ';')* '}' ;

ClassElement
  : "static"?[static] MethodDefinition[definition]
  | "static"?[static] FieldDefinition[definition] End
  | ClassStaticBlock
  ;

FieldDefinition: ClassElementName[key] Initializer<In>?[value] ;

ClassElementName: PropertyName | PrivateIdentifier ;

ClassStaticBlock: "static" FunctionBody[body] ;

/* Java 17, with the names of chapter 19 of the Java Language Specification.

     takin parse languages/java.y FILE.java

   What it needs from takin:
   - %soft, for the contextual keywords, and restrictions where they cannot be names:
     `record R() {}` is no method, and `yield (x);` no call.
   - lex.contextual, since `non-sealed` is a subtraction where no modifier can stand.
   - Lookahead in patterns, to tell `a >> b` from `a > > b`, though each `>` is a token.
   - %inline, for the precedence of operators, and for a tree with one level to each expression.
   - Parameters, since a constant expression has the operators of any other.
   - Deciders, to tell a cast from a parenthesis and from a lambda's parameters.
   - Counting, at a `<` after a name in an expression. In `f(a < b, c < d > ::e)` the first `<`
     compares, and in `f(a < b, c < d >> ::e)` it opens type arguments.

   Left to later checks: that a constructor has the name of its class, so a method that lacks its
   result type can pass for one; which modifiers and members suit a declaration; where `var` and a
   primitive type can stand; that an assignment or a lambda which is an operand has parentheses;
   that `++` and `--` apply to variables; the range of numbers; and all that depends on types.

   A Unicode escape, such as \u0041, counts only as a character of an identifier or a literal.  */

%define lex.contextual

%token Identifier "identifier" /([\p{L}\p{Nl}\p{Sc}\p{Pc}]|\\u+[\da-fA-F]{4})([\p{L}\p{Nl}\p{Sc}\p{Pc}\p{Nd}\p{Mc}\p{Mn}\p{Cf}]|\\u+[\da-fA-F]{4})*/
%soft "permits" "record" "sealed" "yield"
%soft "exports" "module" "open" "opens" "provides" "requires" "to" "transitive" "uses" "with"
%token CONST "const" GOTO "goto" UNDERSCORE "_"  // Reserved, though no rule has them.
%token NON_SEALED "non-sealed" /non-sealed(?![\w$])/

%token IntegerLiteral "integer" /([1-9](_*\d)*|0(_*[0-7])*|0x[\da-f](_*[\da-f])*|0b[01](_*[01])*)l?/i
%token FloatingPointLiteral "floating-point number" /(\d(_*\d)*\.(\d(_*\d)*)?|\.\d(_*\d)*)(e[+-]?\d(_*\d)*)?[fd]?/i
%token FloatingPointLiteral /\d(_*\d)*(e[+-]?\d(_*\d)*[fd]?|[fd])/i
%token FloatingPointLiteral /0x([\da-f](_*[\da-f])*\.?|([\da-f](_*[\da-f])*)?\.[\da-f](_*[\da-f])*)p[+-]?\d(_*\d)*[fd]?/i

%token CharacterLiteral "character" /'([^'\\\n]|\\([bstnfr"'\\]|[0-3]?[0-7]{1,2}|u+[\da-fA-F]{4}))'/
%token StringLiteral "string" /"([^"\\\n]|\\([bstnfr"'\\0-7]|u+[\da-fA-F]{4}))*"/
%token TextBlock "text block" /"""[ \t\f]*\n("?"?([^"\\]|\\([bstnfr"'\\0-7\n]|u+[\da-fA-F]{4})))*"""/

// `>>` may close two lists of type arguments, so it is two tokens. The first knows of the second.
%token JOINED_GT "first > of >>" />(?=>)/
%token GT ">" />/

%skip /[ \t\f\r\n]+/ /\/\/.*/ /\x1a(?!.|\n)/
%skip /\/\*/ %until "*/"

// A rule with %prec LONGEST takes all that it can: an `else`, a dimension, an operator.
%precedence LONGEST
%precedence "else" '['
%right '?' ':'
%left "||"
%left "&&"
%left '|'
%left '^'
%left '&'
%left "==" "!="
%left '<' GT "<=" ">=" "instanceof"
%left "<<" JOINED_GT
%left '+' '-'
%left '*' '/' '%'
%precedence UNARY

// These have no nodes in the tree.
%inline Literal QualifiedName TypeIdentifier ClassType VariableModifiers ReferenceType CloseAngle
%inline AccessModifier TypeDeclaration ClassMemberDeclaration ClassBodyDeclaration ModuleDirective
%inline BlockStatement Statement StatementExpression VariableInitializer ElementValue
%inline PrimaryNoNewArray Sign Complement BinaryOperator Arguments

%%

// Packages and modules

CompilationUnit
  : PackageDeclaration[package]? (ImportDeclaration[imports] | ';')*
    (TypeDeclaration[types] (TypeDeclaration[types] | ';')*)?
  | (ImportDeclaration[imports] | ';')* ModuleDeclaration[module]
  ;

PackageDeclaration: Modifier[modifiers]* "package" Name[name] ';' ;
ImportDeclaration: "import" "static"[static]? Name[qualifier] '.' (Identifier | '*')[name] ';' ;

ModuleDeclaration
  : Modifier[modifiers]* "open"[open]? "module" Name[name] '{' ModuleDirective[directives]* '}' ;
ModuleDirective
  : RequiresDirective | ExportsDirective | OpensDirective | UsesDirective | ProvidesDirective ;
RequiresDirective: "requires" ("transitive" | "static")[modifiers]* Name[module] ';' ;
ExportsDirective: "exports" Name[package] ("to" Name[modules] ++ ',')? ';' ;
OpensDirective: "opens" Name[package] ("to" Name[modules] ++ ',')? ';' ;
UsesDirective: "uses" Name[service] ';' ;
ProvidesDirective: "provides" Name[service] "with" Name[providers] ++ ',' ';' ;

// Names and types

Name: Identifier[name] | QualifiedName ;
QualifiedName: Name[qualifier] '.' Identifier[name] ;
TypeIdentifier: !("permits" | "record" | "sealed" | "yield") Identifier ;

Type: Annotation[annotations]* (PrimitiveType | ReferenceType) ;
UnannType
  : PrimitiveType | TypeName | ParameterizedType | MemberType | ArrayType ;
TypeName: TypeIdentifier[name] | QualifiedName ;
PrimitiveType: "byte" | "short" | "int" | "long" | "char" | "float" | "double" | "boolean" ;
ReferenceType: ClassType | ArrayType ;

ClassType: Name | ParameterizedType | MemberType ;
ParameterizedType: (Name | MemberType)[type] TypeArguments[arguments] ;
MemberType
  : Name[outer] '.' Annotation[annotations]+ Identifier[name]
  | (ParameterizedType | MemberType)[outer] '.' Annotation[annotations]* Identifier[name]
  ;

ArrayType: (PrimitiveType | ClassType)[element] Dim[dims]+ ;
Dim: Annotation[annotations]* '[' ']' ;

TypeArguments: '<' (Type | Wildcard)[arguments] ++ ',' CloseAngle ;
Wildcard: Annotation[annotations]* '?' ("extends" Type[upper] | "super" Type[lower])? ;
CloseAngle: GT | JOINED_GT ;

TypeParameters: '<' TypeParameter[parameters] ++ ',' CloseAngle ;
TypeParameter: Annotation[annotations]* TypeIdentifier[name] ("extends" Type[bounds] ++ '&')? ;

// Classes and interfaces

TypeDeclaration
  : NormalClassDeclaration | EnumDeclaration | RecordDeclaration
  | NormalInterfaceDeclaration | AnnotationInterfaceDeclaration
  ;

Modifier
  : Annotation | AccessModifier | "abstract" | "default" | "static" | "final"
  | "sealed" !'<' | NON_SEALED | "strictfp" | "synchronized" | "native" | "transient" | "volatile"
  ;
AccessModifier: "public" | "protected" | "private" ;

NormalClassDeclaration
  : Modifier[modifiers]* "class" TypeIdentifier[name] TypeParameters[type_parameters]?
    ClassExtends[extends]? ClassImplements[implements]? ClassPermits[permits]? ClassBody[body]
  ;
ClassExtends: "extends" Type[type] ;
ClassImplements: "implements" Type[types] ++ ',' ;
ClassPermits: "permits" Name[types] ++ ',' ;

ClassBody: '{' (ClassBodyDeclaration[members] | ';')* '}' ;
AnonymousClassBody: '{' ((ClassMemberDeclaration | Initializer)[members] | ';')* '}' ;
ClassBodyDeclaration: ClassMemberDeclaration | Initializer | ConstructorDeclaration ;
ClassMemberDeclaration: FieldDeclaration | MethodDeclaration | TypeDeclaration ;
Initializer: "static"[static]? Block[body] ;

FieldDeclaration: Modifier[modifiers]* UnannType[type] VariableDeclarator[variables] ++ ',' ';' ;
VariableDeclarator: Identifier[name] Dim[dims]* ('=' VariableInitializer[value])? ;
VariableInitializer: Expression | ArrayInitializer ;
ArrayInitializer: '{' VariableInitializer[elements] ** ',' ','? '}' ;

MethodDeclaration
  : Modifier[modifiers]* MethodHeader[header] DefaultValue[default]? (Block[body] | ';') ;
MethodHeader
  : (TypeParameters[type_parameters] Annotation[annotations]*)? (UnannType | "void")[result]
    MethodDeclarator[declarator] Throws[throws]?
  ;
MethodDeclarator: Identifier[name] FormalParameters[parameters] Dim[dims]* ;
Throws: "throws" Type[types] ++ ',' ;
DefaultValue: "default" ElementValue[value] ;

FormalParameters
  : '('
    ( (ReceiverParameter[receiver] | FormalParameter[parameters]) (',' FormalParameter[parameters])*
      (',' VariableArityParameter[parameters])?
    | VariableArityParameter[parameters]
    )?
    ')'
  ;
ReceiverParameter: VariableModifiers UnannType[type] (Identifier[outer] '.')? "this" ;
FormalParameter: VariableModifiers UnannType[type] Identifier[name] Dim[dims]* ;
VariableArityParameter
  : VariableModifiers VariableArityType[type] Identifier[name] ;
VariableArityType: (PrimitiveType | ClassType)[element] Dim[dims]* Annotation[annotations]* "..." ;
VariableModifiers: Annotation[modifiers]* ("final"[modifiers] Annotation[modifiers]*)? ;

ConstructorDeclaration
  : !(AccessModifier? ("abstract" | "static" | "final" | "synchronized"))
    Modifier[modifiers]* TypeParameters[type_parameters]? TypeIdentifier[name]
    FormalParameters[parameters] Throws[throws]? ConstructorBody[body]
  ;
ConstructorBody: '{' ExplicitConstructorInvocation[invocation]? BlockStatement[statements]* '}' ;
ExplicitConstructorInvocation
  : TypeArguments[type_arguments]? ("this" | "super")[constructor] Arguments ';'
  | (Name | Primary)[outer] '.' TypeArguments[type_arguments]? "super"[constructor] Arguments ';'
  ;

EnumDeclaration
  : Modifier[modifiers]* "enum" TypeIdentifier[name] ClassImplements[implements]? EnumBody[body] ;
EnumBody
  : '{' EnumConstant[constants] ** ',' ','? (';' (ClassBodyDeclaration[members] | ';')*)? '}' ;
EnumConstant: Annotation[annotations]* Identifier[name] Arguments? AnonymousClassBody[body]? ;

RecordDeclaration
  : Modifier[modifiers]* "record" TypeIdentifier[name] TypeParameters[type_parameters]?
    FormalParameters[components] ClassImplements[implements]? RecordBody[body]
  ;
RecordBody: '{' ((ClassBodyDeclaration | CompactConstructorDeclaration)[members] | ';')* '}' ;
CompactConstructorDeclaration: Modifier[modifiers]* TypeIdentifier[name] Block[body] ;

NormalInterfaceDeclaration
  : Modifier[modifiers]* "interface" TypeIdentifier[name] TypeParameters[type_parameters]?
    InterfaceExtends[extends]? ClassPermits[permits]? InterfaceBody[body]
  ;
InterfaceExtends: "extends" Type[types] ++ ',' ;
InterfaceBody: '{' (ClassMemberDeclaration[members] | ';')* '}' ;

AnnotationInterfaceDeclaration
  : Modifier[modifiers]* '@' "interface" TypeIdentifier[name] InterfaceBody[body] ;

Annotation
  : '@' Name[type] ('(' (ElementValuePair[pairs] ** ',' | ElementValue[value]) ')')? ;
ElementValuePair: Identifier[name] '=' ElementValue[value] ;
ElementValue: ConstantExpression | ClassLiteral | ElementValueArrayInitializer | Annotation ;
ElementValueArrayInitializer: '{' ElementValue[elements] ** ',' ','? '}' ;

// Blocks and statements

Block: '{' BlockStatement[statements]* '}' ;
BlockStatement
  : !(AccessModifier | "default" | "static" | "synchronized" | "native" | "transient"
      | "volatile" | NON_SEALED)
    ( LocalVariableDeclarationStatement | NormalClassDeclaration | EnumDeclaration
    | RecordDeclaration | NormalInterfaceDeclaration
    )
  | Statement
  ;

LocalVariableDeclarationStatement
  : Modifier[modifiers]* UnannType[type] VariableDeclarator[variables] ++ ',' ';' ;
LocalVariableDeclaration
  : VariableModifiers UnannType[type] VariableDeclarator[variables] ++ ',' ;

Statement
  : Block | EmptyStatement | LabeledStatement | ExpressionStatement | IfStatement | AssertStatement
  | SwitchStatement | WhileStatement | DoStatement | BasicForStatement | EnhancedForStatement
  | BreakStatement | YieldStatement | ContinueStatement | ReturnStatement | ThrowStatement
  | SynchronizedStatement | TryStatement
  ;
Substatement: Statement ;

EmptyStatement: ';' ;
LabeledStatement: Identifier[label] ':' Substatement[body] ;

ExpressionStatement: StatementExpression[expression] ';' ;
StatementExpression
  : Assignment | PrefixExpression | PostfixExpression | MethodInvocation
  | ClassInstanceCreationExpression
  ;

IfStatement
  : "if" '(' Expression[condition] ')' Substatement[then] ("else" Substatement[else])?
    %prec LONGEST
  ;
AssertStatement: "assert" Expression[condition] (':' Expression[detail])? ';' ;

SwitchStatement: "switch" '(' Expression[selector] ')' SwitchBlock[body] ;
SwitchBlock: '{' (SwitchRule[rules]+ | SwitchBlockStatementGroup[groups]*) '}' ;
SwitchRule: SwitchLabel[label] "->" (Expression[body] ';' | (Block | ThrowStatement)[body]) ;
SwitchBlockStatementGroup: SwitchLabel[label] ':' BlockStatement[statements]* ;
SwitchLabel: "case" ConstantExpression[constants] ++ ',' | "default" ;

WhileStatement: "while" '(' Expression[condition] ')' Substatement[body] ;
DoStatement: "do" Substatement[body] "while" '(' Expression[condition] ')' ';' ;
BasicForStatement
  : "for" '(' (LocalVariableDeclaration[init] | StatementExpression[init] ** ',') ';'
    Expression[condition]? ';' StatementExpression[update] ** ',' ')' Substatement[body]
  ;
EnhancedForStatement
  : "for" '(' FormalParameter[variable] ':' Expression[iterable] ')' Substatement[body] ;

BreakStatement: "break" Identifier[label]? ';' ;
YieldStatement: "yield" Expression[value] ';' ;
ContinueStatement: "continue" Identifier[label]? ';' ;
ReturnStatement: "return" Expression[value]? ';' ;
ThrowStatement: "throw" Expression[value] ';' ;
SynchronizedStatement: "synchronized" '(' Expression[lock] ')' Block[body] ;

TryStatement
  : "try" Block[body] (CatchClause[catches]+ Finally[finally]? | Finally[finally])
  | "try" '(' Resource[resources] ++ ';' ';'? ')' Block[body]
    CatchClause[catches]* Finally[finally]?
  ;
CatchClause
  : "catch" '(' VariableModifiers UnannType[type] ('|' Type[type])* Identifier[name] ')'
    Block[body]
  ;
Finally: "finally" Block[body] ;
Resource
  : VariableModifiers UnannType[type] Identifier[name] '=' Expression[value]
  | (Name | FieldAccess | "this")[value]
  ;

// Expressions

Expression
  : Name | PrimaryNoNewArray | ArrayCreationExpression
  | PostfixExpression | PrefixExpression | UnaryExpression<Sign, Expression>
  | UnaryExpression<Complement, Expression> | CastExpression | SwitchExpression
  | BinaryExpression<Expression> | InstanceofExpression | ConditionalExpression<Expression>
  | Assignment | LambdaExpression
  ;

Primary: PrimaryNoNewArray | ArrayCreationExpression ;
PrimaryNoNewArray
  : Literal | ClassLiteral | "this" | QualifiedThis | ParenthesizedExpression<Expression>
  | ClassInstanceCreationExpression | FieldAccess | ArrayAccess | MethodInvocation | MethodReference
  ;

Literal
  : IntegerLiteral | FloatingPointLiteral | CharacterLiteral | StringLiteral | TextBlock
  | "true" | "false" | "null"
  ;
ClassLiteral: ((Name | PrimitiveType)[type] Dim[dims]* | "void"[type]) '.' "class" ;
QualifiedThis: Name[type] '.' "this" ;
Super: (Name[type] '.')? "super" ;
ParenthesizedExpression<e>: '(' e[value] ')' ;

ClassInstanceCreationExpression
  : ((Name | Primary)[outer] '.')? "new" TypeArguments[type_arguments]?
    ClassOrInterfaceTypeToInstantiate[type] Arguments AnonymousClassBody[body]?
  ;
ClassOrInterfaceTypeToInstantiate
  : Annotation[annotations]* (ClassType[type] | (Name | MemberType)[type] '<'[diamond] GT) ;
Arguments: '(' Expression[arguments] ** ',' ')' ;

ArrayCreationExpression
  : "new" Annotation[annotations]* (PrimitiveType | ClassType)[element]
    (DimExpr[sizes]+ Dim[dims]* | Dim[dims]+ ArrayInitializer[initializer]) %prec LONGEST
  ;
DimExpr: Annotation[annotations]* '[' Expression[size] ']' ;

FieldAccess: (Primary | Super)[object] '.' Identifier[name] ;
ArrayAccess: (Name | Primary)[array] '[' Expression[index] ']' ;

MethodInvocation
  : !"yield" Identifier[name] Arguments
  | (Name | Primary | Super)[object] '.' TypeArguments[type_arguments]? Identifier[name] Arguments
  ;
MethodReference
  : (ReferenceType | Primary | Super)[object]
    "::" TypeArguments[type_arguments]? (Identifier | "new")[name]
  ;

PostfixExpression: (Name | Primary | PostfixExpression)[operand] ("++" | "--")[operator] ;
PrefixExpression: ("++" | "--")[operator] Expression[operand] %prec UNARY ;
UnaryExpression<op, e>: op[operator] e[operand] %prec UNARY ;
Sign: '+' | '-' ;
Complement: '~' | '!' ;

CastExpression
  : '(' Annotation[annotations]* PrimitiveType[type] ')' Expression[operand] %prec UNARY
  | '(' Annotation[annotations]* ReferenceType[type] ('&' Type[bounds])* ')'
    UnaryExpressionNotPlusMinus[operand]
  ;
UnaryExpressionNotPlusMinus
  : Name | PrimaryNoNewArray | ArrayCreationExpression | PostfixExpression
  | UnaryExpression<Complement, Expression> | CastExpression | SwitchExpression | LambdaExpression
  ;
SwitchExpression: "switch" '(' Expression[selector] ')' SwitchBlock[body] ;

BinaryExpression<e>
  : e[left] BinaryOperator[operator] e[right]
  | e[left] RightShift[operator] e[right] %prec "<<"
  ;
BinaryOperator
  : "||" | "&&" | '|' | '^' | '&' | "==" | "!=" | '<' | GT | "<=" | ">=" | "<<"
  | '+' | '-' | '*' | '/' | '%'
  ;
RightShift: JOINED_GT JOINED_GT? GT ;

InstanceofExpression
  : Expression[value] "instanceof"
    (Annotation[annotations]* ReferenceType[type] | TypePattern[pattern]) %prec LONGEST
  ;
TypePattern: VariableModifiers UnannType[type] Identifier[name] ;

ConditionalExpression<e>: e[condition] '?' e[then] ':' e[else] ;

Assignment
  : (Name | FieldAccess | ArrayAccess | ParenthesizedExpression<Expression>)[target]
    AssignmentOperator[operator] Expression[value] %prec LONGEST
  ;
AssignmentOperator
  : '=' | "*=" | "/=" | "%=" | "+=" | "-=" | "<<=" | ">>=" | ">>>=" | "&=" | "^=" | "|=" ;

LambdaExpression: LambdaParameters[parameters] "->" (Expression | Block)[body] %prec LONGEST ;
LambdaParameters: Identifier[names] | '(' Identifier[names] ++ ',' ')' | FormalParameters[formal] ;

// It has no lambda, so the arrow in `case a -> b` is the rule's.
ConstantExpression
  : Literal | Name | ParenthesizedExpression<ConstantExpression>
  | UnaryExpression<(Sign | Complement), ConstantExpression> | ConstantCast
  | BinaryExpression<ConstantExpression> | ConditionalExpression<ConstantExpression>
  ;
ConstantCast
  : '(' PrimitiveType[type] ')' ConstantExpression[operand] %prec UNARY
  | '(' Name[type] ')'
    (Literal | Name | ParenthesizedExpression<ConstantExpression> | ConstantCast)[operand]
  ;

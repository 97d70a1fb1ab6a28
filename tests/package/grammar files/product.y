/* Multiplies digits, with the interface of C++. */

%code provides {
int yylex(int *value, const char *&text);
}

%define api.value.type {int}
%param {const char *&text}
%parse-param {int &result}
%token DIGIT

%%

line: product                      { result = $1; };
product: DIGIT | product '*' DIGIT { $$ = $1 * $3; };

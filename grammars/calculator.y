%token NUMBER
%left '+' '-'
%left '*' '/'
%precedence NEGATIVE
%right '^'

%%

lines : %empty
      | lines line
      ;

line  : expr ';'
      | error ';'
      ;

expr  : NUMBER
      | expr '+' expr
      | expr '-' expr
      | expr '*' expr
      | expr '/' expr
      | expr '^' expr
      | '-' expr %prec NEGATIVE
      | '(' expr ')'
      | '(' error ')' { yyerrok; }
      ;

%%

%title A yacc calculator, with precedence and an error rule
%example "1 + 2 * 3 - 4;"         precedence settles each shift against a reduction
%example "1 + * 2; 3;"            7 pops states, shifts error and discards
%example "1 + ; * 2; 3;"          with 7, the second error is kept quiet
%example "(1 2) + * 3; 4;"        with 7, yyerrok has the second error reported

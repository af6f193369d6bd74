%code {
int yylex(void);
void yyerror(const char *);
}
%token CONST VAR PROCEDURE CALL OPEN CLOSE IF THEN WHILE DO ODD BECOMES ORDER IDENT NUMBER
%%
program: block '.';
block: constants variables procedures statement;
constants: %empty | CONST values ';';
values: IDENT '=' NUMBER | values ',' IDENT '=' NUMBER;
variables: %empty | VAR names ';';
names: IDENT | names ',' IDENT;
procedures: %empty | procedures PROCEDURE IDENT ';' block ';';
statement: %empty | IDENT BECOMES sum | CALL IDENT | '?' IDENT | '!' sum | OPEN statements CLOSE
         | IF condition THEN statement | WHILE condition DO statement;
statements: statement | statements ';' statement;
condition: ODD sum | sum '=' sum | sum ORDER sum;
sum: term | '+' term | '-' term | sum '+' term | sum '-' term;
term: factor | term '*' factor | term '/' factor;
factor: IDENT | NUMBER | '(' sum ')';

%code {
int yylex(void);
void yyerror(const char *);
}
%token NAME NUMBER
%%
program: program statement | statement;
statement: NAME '=' sum ';' | sum ';';
sum: sum '+' product | sum '-' product | product;
product: product '*' factor | product '/' factor | factor;
factor: NAME | NUMBER | '-' factor | '(' sum ')' | NAME '(' arguments ')';
arguments: arguments ',' sum | sum;

%code {
#define YYMAXDEPTH 10000000
int yylex(void);
void yyerror(const char *);
}
%token STRING NUMBER WORD
%%
value: STRING | NUMBER | WORD | '{' '}' | '{' members '}' | '[' ']' | '[' elements ']';
members: STRING ':' value | members ',' STRING ':' value;
elements: value | elements ',' value;

%option noyywrap nounput noinput never-interactive
%{
#include "sums.h"
%}
%%
[ \n]+
[a-z]+  return NAME;
[0-9]+  return NUMBER;
.       return (unsigned char)*yytext;

%option noyywrap nounput noinput never-interactive
%{
#include "json.h"
%}
%%
[ \t\n\r]+
\"([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9A-Fa-f]{4})*\"  return STRING;
-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?          return NUMBER;
true|false|null                                         return WORD;
.                                                       return (unsigned char)*yytext;

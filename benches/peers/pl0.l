%option noyywrap nounput noinput never-interactive case-insensitive
%{
#include "pl0.h"
%}
%%
[ \t\n\r]+
const           return CONST;
var             return VAR;
procedure       return PROCEDURE;
call            return CALL;
begin           return OPEN;
end             return CLOSE;
if              return IF;
then            return THEN;
while           return WHILE;
do              return DO;
odd             return ODD;
":="            return BECOMES;
"#"|[<>]"="?    return ORDER;
[a-z][a-z0-9]*  return IDENT;
[0-9]+          return NUMBER;
.               return (unsigned char)*yytext;

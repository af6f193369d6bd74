// PL/0 as one writes it for ANTLR, with its operators ranked by their order.
grammar Pl0;

program    : block '.' EOF ;
block      : constants? variables? procedure* statement ;
constants  : 'const' IDENT '=' NUMBER (',' IDENT '=' NUMBER)* ';' ;
variables  : 'var' IDENT (',' IDENT)* ';' ;
procedure  : 'procedure' IDENT ';' block ';' ;
statement  : IDENT ':=' expression
           | 'call' IDENT
           | '?' IDENT
           | '!' expression
           | 'begin' statement (';' statement)* 'end'
           | 'if' condition 'then' statement
           | 'while' condition 'do' statement
           |
           ;
condition  : 'odd' expression
           | expression ('=' | '#' | '<' | '<=' | '>' | '>=') expression
           ;
expression : expression ('*' | '/') expression
           | ('+' | '-') expression
           | expression ('+' | '-') expression
           | '(' expression ')'
           | IDENT
           | NUMBER
           ;

IDENT  : [a-zA-Z_] [a-zA-Z_0-9]* ;
NUMBER : [0-9]+ ;
SPACE  : [ \t\r\n]+ -> skip ;

// Build tasks, with what each needs and does.
grammar Tasks;

file    : (setting | task)* EOF ;
setting : 'let' NAME '=' value ';' ;
task    : 'task' NAME ('needs' NAME (',' NAME)*)? '{' step* '}' ;
step    : NAME '(' (value (',' value)*)? ')' ';'
        | NAME '=' value ';'
        ;
value   : value '/' value
        | value '+' value
        | NAME
        | STRING
        ;

NAME    : [a-z_]+ ;
STRING  : '"' ~["\n]* '"' ;
SPACE   : [ \t\r\n]+ -> skip ;

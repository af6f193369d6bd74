/* Exits with 0 if the file named is a sentence of the grammar that this is linked with. */
#include <stdio.h>

extern FILE *yyin;
int yyparse(void);

void yyerror(const char *message) { fprintf(stderr, "%s\n", message); }

int main(int count, char **arguments) {
    return count == 2 && (yyin = fopen(arguments[1], "rb")) ? yyparse() : 2;
}

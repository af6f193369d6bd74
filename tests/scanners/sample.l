/* A scanner with each thing that parsestep follows. It prints the tokens of the files that it is given. */
%option noyywrap nounput stack noyy_top_state
%{
#include <stdio.h>
#include <string.h>
enum { LABEL = 258, CALL, NAME, NUM, DOTS, LET, IF, WORD, LAST, TEXT, OPEN, TAG, HEX };
static int depth, caller;
static const struct { const char *text; int token; } words[] = { {"if", IF} };
static int keyword(const char *text) { return strcmp(text, words[0].text) ? 0 : words[0].token; }
static int same(int character) { return character; }
%}
%x NOTE STRING LINE
%s TAGS
KEY   let
TAIL  [\x80-\xbf]
%%
^[a-z]+":"                return LABEL;
(?i:{KEY})                return LET;
[a-z]+/" "*"("            return CALL;
[a-z]+$                   return LAST;
<TAGS>[a-z]+              return TAG;
[a-z]+                    { int token = keyword(yytext); if (token) return token; return NAME; }
([\xc2-\xdf]{TAIL})+      return WORD;
[0-9]+".."                { yyless(yyleng - 2); return NUM; }
"0x"[0-9]+"h"             { yyless(2); return HEX; }
[0-9]+\.?                 return NUM;
  ".."                    return DOTS;
"<"                       yy_push_state(TAGS);
<TAGS>">"                 yy_pop_state();
"{"                       { caller = YY_START; BEGIN(LINE); }
<LINE>"}"                 BEGIN(caller);
<LINE>.|\n                ;
<INITIAL>"(*"             { depth = 1; BEGIN(NOTE); }
<NOTE>"(*"                depth++;
<NOTE>"*)"                { if (--depth == 0) BEGIN(INITIAL); }
<NOTE>.|\n                ;
<NOTE><<EOF>>             { BEGIN(INITIAL); return OPEN; }
<INITIAL>\"               { yymore(); BEGIN(STRING); }
<STRING>[^"]+             yymore();
<STRING>\"                { BEGIN(INITIAL); return TEXT; }
"//"                      { int next; while ((next = input()) > 0 && next != '\n') {} }
[-+]" "*                  return yytext[0];
[()]                      return same(yytext[0]);
"!"                       yyterminate();
[ \n]                     ;
%%
int main(int count, char **files) {
  static const char *names[] = { "LABEL", "CALL", "NAME", "NUM", "DOTS", "LET", "IF", "WORD", "LAST", "TEXT", "OPEN", "TAG", "HEX" };
  for (int at = 1; at < count; at++) {
    yyin = fopen(files[at], "r");
    for (int token; (token = yylex()) != 0;) {
      if (token < LABEL) printf("%c", token); else printf("%s", names[token - LABEL]);
      printf("\1%s\2", token == OPEN ? "" : yytext);
    }
    printf("\3");
    fclose(yyin);
    yylex_destroy();
  }
}

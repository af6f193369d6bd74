// A scanner with each thing that parsestep follows. It prints the tokens of the files that it is given.
%%
%class Sample
%type String
%unicode
%caseless
%xstate NOTE
%state TAGS
%{
  private static final String LABEL = "LABEL", LET = "LET", CALL = "CALL", LAST = "LAST", NAME = "NAME", NUM = "NUM",
      DOTS = "DOTS", TEXT = "TEXT", TAG = "TAG", SIGN = "SIGN", OPEN = "OPEN", HEX = "HEX";
  private int depth;

  private String token(String kind) { return kind; }

  public static void main(String[] files) throws java.io.IOException {
    java.io.PrintStream out = new java.io.PrintStream(System.out, true, "UTF-8");
    for (String file : files) {
      Sample scanner = new Sample(java.nio.file.Files.newBufferedReader(java.nio.file.Path.of(file)));
      for (String kind = scanner.yylex(); kind != null; kind = scanner.yylex()) {
        out.print(kind + "\1" + scanner.yytext() + "\2");
      }
      out.print("\3");
    }
  }
%}
Word  = [:letter:]+
Blank = [ ]
      | \R
Sign  = [[!-/]--[\"(*/.]]
%%
<TAGS> {
  {Word}              { return token(TAG); }
  ">"                 { yybegin(YYINITIAL); }
}
^ {Word} ":"          { return LABEL; }
let                   { return LET; }
{Word} / " "* "("     { return token(CALL); }
{Word} $              { return LAST; }
{Word}                { return NAME; }
\d+ ".."              { yypushback(2); return NUM; }
"0x" [0-9]{1, 3}      { return HEX; }
\d+ \.?               { return NUM; }
".."                  { return DOTS; }
\" ~\"                { return TEXT; }
"{" ~"}" |
"//" .*               { }
"<"                   { yybegin(TAGS); }
<YYINITIAL> "(*"      { depth = 1; yybegin(NOTE); }
<NOTE> "(*"           { depth++; }
<NOTE> "*)"           { if (--depth == 0) yybegin(YYINITIAL); }
<NOTE> [^]            { }
<NOTE> <<EOF>>        { yybegin(YYINITIAL); return OPEN; }
{Sign}                { return SIGN; }
{Blank}+              { }
[^]                   { }

(* A lexer with each thing that parsestep follows. It prints the tokens of the files that it is given. *)
{
  type token = IF | LET | NAME | NUM | DOTS | TEXT | NOTE | SIGN | WORD | EOF
  let keywords = [ "if", IF; "let", LET ]
}
let digit = ['0'-'9']
let letter = ['a'-'z' 'A'-'Z'] # 'x'

rule token = parse
  | [' ' '\n']+               { token lexbuf }
  | "(*"                      { comment lexbuf; token lexbuf }
  | '{'                       { braces 0 lexbuf }
  | "//" [^ '\n']*            { token lexbuf }
  | '"'                       { text lexbuf }
  | '<'                       { ignore (tag lexbuf); NOTE }
  | letter+ as word           { try List.assoc word keywords with Not_found -> NAME }
  | (['\194'-'\223'] ['\128'-'\191'])+ { WORD }
  | digit+ '.'? | "0x" digit  { NUM }
  | ".."                      { DOTS }
  | ['(' ')' '+' '-']         { SIGN }
  | '!' [' ' '2']* eof | ' '* eof { EOF }
  | _                         { token lexbuf }
and comment = parse
  | "*)" | eof                { () }
  | "(*"                      { comment lexbuf; comment lexbuf }
  | _                         { comment lexbuf }
and braces depth = parse
  | '{'                       { braces (depth + 1) lexbuf }
  | '}'                       { if depth = 0 then token lexbuf else braces (depth - 1) lexbuf }
  | eof                       { EOF }
  | _                         { braces depth lexbuf }
and text = parse
  | '"' | eof                 { TEXT }
  | _                         { text lexbuf }
and tag = parse
  | '>' | eof                 { 0 }
  | _                         { 1 + tag lexbuf }

{
  let name = function
    | IF -> "IF" | LET -> "LET" | NAME -> "NAME" | NUM -> "NUM" | DOTS -> "DOTS" | TEXT -> "TEXT"
    | NOTE -> "NOTE" | SIGN -> "SIGN" | WORD -> "WORD" | EOF -> "EOF"

  let rec print lexbuf = match token lexbuf with
    | EOF -> print_string "\003"
    | (TEXT | NOTE) as kind -> Printf.printf "%s\001\002" (name kind); print lexbuf
    | kind -> Printf.printf "%s\001%s\002" (name kind) (Lexing.lexeme lexbuf); print lexbuf

  let () = List.iter (fun file -> print (Lexing.from_channel (open_in file))) (List.tl (Array.to_list Sys.argv))
}

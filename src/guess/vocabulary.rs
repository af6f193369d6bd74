//! What people call their tokens, and how programs spell them. All such knowledge is in this table.

/// A kind of token whose text varies. Where two match the same text, the earlier wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    Truth,
    Character,
    Text,
    Fraction,
    Integer,
    Number,
    Literal,
    Digit,
    Letter,
    /// An identifier that starts in a way of its own.
    Marked,
    Identifier,
    /// Running text, up to the next sign of the grammar.
    Prose,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Meaning {
    /// The row names this kind of token. Its texts are patterns, the plainest first.
    Is(Kind),
    /// The name of a type: a keyword in most grammars, and a literal of that type in some.
    Type(Kind),
    /// The row names a sign, which is one of its texts.
    Sign,
    /// The row names all the signs in its first text, and perhaps those in the others.
    Class,
    /// A kind of bracket, with the pairs that it may be. With a side, it names a sign.
    Bracket,
    Opening,
    Closing,
    LineEnd,
    /// The row names the end of input. Its texts are what people type after an input.
    End,
    Keyword,
    /// A part of a name that only says that it is a token.
    Affix,
    /// A part of a name that makes a type's name that of its literals.
    Constant,
    /// A part of a name that makes it a rule's, though the rule is missing.
    Phrase,
    /// The row's texts open and close a comment. A comment with no closing text runs to the line's end.
    Comment,
    /// A comment whose opening text could as well be a slip in the program.
    DoubtfulComment,
    /// A comment whose opening text is more often a sign of the language.
    RareComment,
}

impl Meaning {
    pub fn is_comment(self) -> bool {
        matches!(self, Comment | DoubtfulComment | RareComment)
    }
}

pub(super) struct Row {
    pub meaning: Meaning,
    pub texts: &'static [&'static str],
    /// The names, with spaces between them. They are in small letters, and have no `_` or `-`.
    pub names: &'static str,
}

macro_rules! table {
    ($($meaning:expr, [$($text:literal)*] $names:literal;)*) => {
        &[$(Row { meaning: $meaning, texts: &[$($text),*], names: $names }),*]
    };
}

use Kind::*;
use Meaning::*;

pub(super) static TABLE: &[Row] = table! {
    Is(Identifier), ["[A-Za-z_][A-Za-z0-9_]*" r"[\p{L}_][\p{L}\p{M}0-9_]*"]
        "id ident identifier identifiers identificador identificateur identificator identif iden \
         identifikator identyfikator bezeichner идентификатор 标识符 idn idf idfr idt name varname variablename word symbol atom i";
    Is(Marked), ["[A-Z][A-Za-z0-9_]*" "_[A-Za-z0-9_]+" "#[A-Za-z][A-Za-z0-9_]*" r"\$[A-Za-z_][A-Za-z0-9_]*"
        "@[A-Za-z_][A-Za-z0-9_]*"] "";
    Type(Identifier), [] "var variable v";
    Is(Number), [r"[0-9]+(\.[0-9]+)?" r"[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?"
                 r"0[xX][0-9A-Fa-f]+|[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?"]
        "num numero nombre numeral numeric numb nr nb cte число 数字 常数 数值型常量";
    Type(Number), [] "number const constant constante n";
    Is(Integer), ["[0-9]+" "0[xX][0-9A-Fa-f]+|[0-9]+"] "inum intc icon ic digits nat natural ent enteros entier 整数 无符号整数 整型常量";
    Type(Integer), [] "int integer entero inteiro long";
    Is(Fraction), [r"[0-9]+\.[0-9]+" r"[0-9]+\.[0-9]*([eE][+-]?[0-9]+)?|[0-9]+[eE][+-]?[0-9]+"]
        "rnum fnum floatc realc fcon fc reales decimales 实数 浮点数";
    Type(Fraction), [] "float real double decimal flotante";
    Is(Text), [r#""([^"\\\n]|\\.)*""# r"'([^'\\\n]|\\.)*'" r#""([^"\\\n]|\\.)*"|'([^'\\\n]|\\.)*'"#
               "`[^`]*`"]
        "quotedstring cad scon strc 字符串";
    Type(Text), [] "string str cadena text texto";
    Type(Prose), [] "text texto content plaintext chardata pcdata";
    Is(Character), [r"'([^'\\\n]|\\.)'"] "charc ccon ch 字符 字符常量 字符型常量";
    Type(Character), [] "char character caracter";
    Is(Truth), ["true|false" "(?i)true|false"] "truefalse";
    Type(Truth), [] "bool boolean";
    Is(Literal), [r"[0-9]+(\.[0-9]+)?" r#"[0-9]+(\.[0-9]+)?|"([^"\\\n]|\\.)*"|'([^'\\\n]|\\.)*'"#
                  r#"[0-9]+(\.[0-9]+)?|"([^"\\\n]|\\.)*"|'([^'\\\n]|\\.)*'|true|false|null"#]
        "literal lit";
    Is(Digit), ["[0-9]" "[0-9]+" r"0[xX][0-9A-Fa-f]+|[0-9]+(\.[0-9]+)?"] "digit dig digito cifra";
    Is(Letter), ["[A-Za-z]" "[A-Za-z]+"] "letter letra alpha";
    Constant, [] "const constant constante literal lit value val number num numero cte con";

    Sign, ["+"] "plus add addition sum suma mas mais soma";
    Sign, ["-"] "minus sub subtract subtraction substraction resta menos dash hyphen − –";
    Sign, ["*"] "mul mult product times star multiply multiplication multi asterisk por ∗ ×";
    Sign, ["/"] "div divide division slash over dividir ÷";
    Sign, ["%"] "mod modulo modulus percent rem remainder";
    Sign, ["^" "**"] "pow power exp caret pot xor";
    Sign, ["++"] "inc increase incr increment plusplus";
    Sign, ["--"] "dec decrease decr decrement minusminus";
    Sign, [":=" "=" "<-" "<--" "<---"]
        "assign assignment assgn asgn becomes gets asig asignacion atrib atribuicao ← ≔";
    Sign, ["+="] "plusassign addassign pluseq plusequal plusequals";
    Sign, ["-="] "minusassign subassign minuseq minusequal minusequals";
    Sign, ["*="] "mulassign timesassign muleq timeseq";
    Sign, ["/="] "divassign diveq";
    Sign, ["==" "=" ":="] "eq equal equals eql equ igual isequal";
    Sign, ["=="] "eqeq equalequal equalsequals doubleequal equality deq";
    Sign, ["!=" "<>" "/=" "~=" "=/=" "#"]
        "ne neq noteq notequal notequals nequal unequal bangequal diff different diferente distinto ≠";
    Sign, ["<"] "lt less lss lesser smaller menor langle";
    Sign, [">"] "gt greater gtr bigger mayor maior rangle";
    Sign, ["<=" "=<"] "le leq lte lteq lesseq lessequal lessequals lequal menorigual ≤";
    Sign, [">="] "ge geq gte gteq greatereq greaterequal greaterequals gequal mayorigual maiorigual ≥";
    Sign, ["&&" "&" "&&&"] "and andand land logicaland ∧";
    Sign, ["||" "|" "@@@"] "or oror lor logicalor ∨";
    Sign, ["!" "~"] "not bang lnot logicalnot negation exclamation ¬";
    Sign, ["<<"] "shl lshift leftshift shiftleft";
    Sign, [">>"] "shr rshift rightshift shiftright";
    Sign, ["&"] "amp ampersand bitand";
    Sign, ["|"] "pipe bar vbar bitor";
    Sign, ["~"] "tilde";
    Sign, ["@"] "at";
    Sign, ["?"] "question questionmark qmark";
    Sign, ["->" "=>"] "arrow rarrow rightarrow →";
    Sign, [";"] "semi sem endline semicon semicol semicolon scolon puntoycoma puntocoma pyc pontovirgula ptv";
    Sign, [","] "comma coma virgula virg";
    Sign, [":"] "colon dospuntos doispontos";
    Sign, ["::"] "doublecolon coloncolon scope";
    Sign, ["."] "dot period point punto ponto fullstop";
    Sign, [".." "..."] "dotdot twodot doubledot range ellipsis";
    Bracket, ["()"] "p par paran paren parens parenthesis parentheses parentesis parenteses parent round \
                     roundbracket rb";
    Bracket, ["{}" "()"] "brace braces curly curl curlybrace curlybracket cb llave chave chav block";
    Bracket, ["[]"] "square squarebracket sq sqb sqbracket sb corchete colchete";
    Bracket, ["[]" "()" "{}"] "bracket brackets brack brac brk bra br b";
    Opening, [] "l left o open opening begin start abre abrir a izq esq i op";
    Closing, [] "r right c close closing closed end cierra cerrar fecha f der dir d cl";

    Class, ["< <= > >= == != <>" "="] "relop relational relation oprel rel comparison compop cmpop \
                                       compare comparator relacional comp cmp comparador oprelacional relativeop";
    Class, ["+ -" "or" "||"] "addop additive addingop opadd sumop plusminus opsuma opsum opad";
    Class, ["* /" "%" "div mod" "and" "&&"] "mulop multop multiplicative multiplyingop opmul opmult";
    Class, ["&& ||" "and or"] "logop logicop logicalop boolop oplog logical";
    Class, ["+ - * /" "%" "^" "< <= > >= == !=" "&& ||"] "op binop operator operador arithop binaryop";
    Sign, ["("] "op";
    Sign, [")"] "cl";
    Class, ["- !" "+" "~" "not"] "unop unaryop";
    Class, ["++ --"] "incop incdec";
    Class, ["= += -= *= /=" ":=" "%="] "assignop assignmentop";
    Class, ["int float char double bool" "void" "string" "boolean"] "type vtype datatype basic tipo";

    LineEnd, [] "nl newline eol endl endline endofline linebreak lf cr crlf \\n \n";
    End, ["$" "#" "⊣" "EOF"] "eof eoi endoffile endofinput endmarker dollar $ # ⊣ $$";
    Affix, [] "tk tok token terminal t kw kwd key keyword k sym sy rw pr res reserved sign op operator type tag than \
               or to y";
    Phrase, [] "stmt statement expr expression decl declaration list";
    Keyword, [] "abstract and array as begin bool boolean break by call case catch char class const \
        continue declare def default define delete div do double downto each elif else elseif elsif end \
        endfor endif endwhile enum exit extends false fi final float fn for foreach from fun func \
        function get go goto if implements import in input int integer interface is let list loop main \
        mod module new nil none not null od of or out output package print printf println private proc \
        procedure prog program public put read real record repeat return returns scan scanf select set \
        show skip start static step stop string struct switch then this throw to true try type until \
        use var void when where while with write writeln";

    Comment, ["/*" "*/"] "";
    Comment, ["(*" "*)"] "";
    Comment, ["//"] "";
    Comment, ["<!--" "-->"] "";
    Comment, ["{-" "-}"] "";
    RareComment, ["**" "**"] "";
    RareComment, ["{" "}"] "";
    DoubtfulComment, ["#"] "";
    DoubtfulComment, ["--"] "";
    DoubtfulComment, [";;"] "";
    RareComment, ["%"] "";
    RareComment, [";"] "";
    RareComment, ["!"] "";
};

/// The rows that have `name`.
pub(super) fn rows(name: &str) -> impl Iterator<Item = &'static Row> + use<> {
    type Index = rustc_hash::FxHashMap<&'static str, Vec<&'static Row>>;
    static INDEX: std::sync::LazyLock<Index> = std::sync::LazyLock::new(|| {
        let mut index = Index::default();
        for row in TABLE {
            let names = row.names.split(' ').filter(|name| !name.is_empty());
            names.for_each(|name| index.entry(name).or_default().push(row));
        }
        index
    });
    INDEX.get(name).into_iter().flatten().copied()
}

pub(super) fn means(name: &str, meaning: Meaning) -> bool {
    rows(name).any(|row| row.meaning == meaning)
}

pub(super) fn texts(meaning: Meaning) -> &'static [&'static str] {
    TABLE.iter().find(|row| row.meaning == meaning).map_or(&[], |row| row.texts)
}

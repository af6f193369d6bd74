//! Tells a file's format by its extension and its content.

use super::cursor::{Cursor, is_wordy};
use super::scanners;
use crate::grammar::Notation;
use crate::source::{Diagnostic, Span};

type Words = &'static [&'static str];

/// The tools whose files are not read: each with its extensions, and the starts of lines that
/// together give one of its files away.
const OTHERS: [(&str, Words, &[Words]); 13] = [
    ("Lark", &["lark"], &[&["%import "], &["%ignore ", "start"], &["?start:"]]),
    ("pest", &["pest"], &[&["WHITESPACE = _{"]]),
    ("PEG", &["peg", "pegjs", "peggy", "leg"], &[]),
    ("PEG.js", &[], &[&["_ \"whitespace\""]]),
    ("Coco/R", &["atg"], &[&["COMPILER ", "PRODUCTIONS"]]),
    ("JavaCC", &["jj", "jjt"], &[&["PARSER_BEGIN"]]),
    ("lelwel", &["llw"], &[&["token ", "start ", "skip "]]),
    ("TatSu", &["tatsu"], &[&["@@grammar"], &["@@whitespace"]]),
    ("ML-Yacc", &[], &[&["%term", "%nonterm"]]),
    ("BNFC", &[], &[&["coercions "], &["entrypoints "], &["separator nonempty "]]),
    ("LALRPOP", &["lalrpop"], &[]),
    (
        "Lemon",
        &["lemon"],
        &[&["%token_type"], &["%token_prefix"], &["%syntax_error"], &["%extra_argument"]],
    ),
    ("tree-sitter", &[], &[&["module.exports = grammar("], &["export default grammar("]]),
];

/// The directives that say how to read a plain grammar, and the line that GOLD's files have.
const PLAIN: [&str; 9] = [
    "\"Start Symbol\"",
    "%arrow",
    "%terminator",
    "%ebnf ",
    "%unspaced",
    "%epsilon",
    "%lines ",
    "%mode ",
    "%comment",
];

/// The format, and whether that is certain. A file that only looks so is plain if it is not.
pub(super) fn tell(name: &str, text: &str) -> Result<(Notation, bool), Diagnostic> {
    let extension = name.rsplit_once('.').map(|name| name.1.to_lowercase()).unwrap_or_default();
    let has_line = |start: &str| text.lines().any(|line| line.trim_start().starts_with(start));
    if super::strict::is_asked(text) {
        return Ok((Notation::Strict, true));
    } else if extension == "mly" {
        return Ok((Notation::Menhir, true));
    } else if is_scanner(&extension, text) {
        return Ok((Notation::Scanner, true));
    } else if (PLAIN.iter().any(|start| has_line(start)) && !has_line("%lex")) || has_line("def p_")
    {
        return Ok((Notation::Plain, true));
    }
    let has_mark = |mark: &str| {
        let goes_on = |rest: &str| mark.ends_with(is_wordy) && rest.starts_with(is_wordy);
        text.lines()
            .filter_map(|line| line.trim_start().strip_prefix(mark))
            .any(|rest| !goes_on(rest))
    };
    let is_theirs = |(_, extensions, marks): &&(_, &[&str], &[&[&str]])| {
        extensions.contains(&extension.as_str())
            || marks.iter().any(|lines| lines.iter().all(|line| has_mark(line)))
    };
    let is_antlr = extension == "g4" || starts_as_antlr(text);
    if let Some((tool, ..)) = OTHERS.iter().find(is_theirs).filter(|_| !is_antlr) {
        return Err(refusal(tool));
    }
    let has_divider = text
        .lines()
        .filter_map(|line| line.trim().strip_prefix("%%"))
        .any(|rest| rest.is_empty() || rest.trim_start().starts_with('/'));
    let code = outside_quotes(text);
    let has = |mark: &str| code.contains(mark);
    let before_digit = |mark: &str| {
        code.match_indices(mark)
            .any(|(at, _)| code[at + mark.len()..].starts_with(|c: char| c.is_ascii_hexdigit()))
    };
    Ok(match extension.as_str() {
        _ if is_antlr => (Notation::Antlr, true),
        "abnf" => (Notation::Abnf, true),
        "cup" => (Notation::Cup, true),
        _ if has_mark("terminal") && (has_mark("non terminal") || has_mark("nonterminal")) => {
            (Notation::Cup, text.contains("{:"))
        }
        _ if has_divider => (
            Notation::Yacc,
            is_yacc(&extension) && !text.contains("->") || has_line("%{") || has_line("%lex"),
        ),
        _ if !has("::=") && has_lexer_rules(&code) => (Notation::Antlr, false),
        _ if has("::=") && (before_digit("#x") || has("@terminals") || has("<?TOKENS?>")) => {
            (Notation::W3c, !has("> ::="))
        }
        _ if has("::=") && (has("] - ") || has(" - [") || (excepts_text(&code) && has("\" |"))) => {
            (Notation::W3c, false)
        }
        _ if !has("::=")
            && (before_digit("%x") || before_digit("%d") || has(" =/ ") || has(" 1*")) =>
        {
            (Notation::Abnf, false)
        }
        _ if !has("::=")
            && has(",")
            && (has("= ?")
                || has(", ?")
                || has("| ?")
                || has(" - ")
                || has("}-")
                || has_count(&code)) =>
        {
            (Notation::Iso, false)
        }
        _ if has("return ")
            && code.lines().filter(|line| line.trim_start().starts_with("/ ")).count() > 1
            && !has_line("|") =>
        {
            return Err(refusal("PEG.js"));
        }
        _ if has("@+:") && has(";") && !has("::=") => return Err(refusal("TatSu")),
        _ if text.lines().filter(|line| has_left_arrow(line)).count() > 1
            && has(" / ")
            && !has("|") =>
        {
            return Err(refusal("PEG"));
        }
        _ if !has("|")
            && !has("::=")
            && !has("->")
            && !has_line("%")
            && code.lines().any(|line| {
                line.contains(" = ") && line.contains(" / ") && has_peg_class(line)
            }) =>
        {
            return Err(refusal("PEG"));
        }
        _ => (Notation::Plain, true),
    })
}

/// Some of a scanner's extensions are also given to grammars, which then have no `%%`.
fn is_scanner(extension: &str, text: &str) -> bool {
    match extension {
        "py" => scanners::has_ply_rules(text) && !text.contains("def p_"),
        "mll" => true,
        _ => {
            scanners::EXTENSIONS.contains(&extension)
                && text.lines().any(|line| line.starts_with("%%"))
                && !text.contains("\n%token")
        }
    }
}

/// Whether `code` has a class of characters with a `+` or `*` after it, as a PEG has.
fn has_peg_class(code: &str) -> bool {
    let is_class = |inside: &str| inside.contains('-') && !inside.contains(' ');
    code.split('[').skip(1).any(|rest| {
        rest.split_once(']')
            .is_some_and(|(inside, after)| is_class(inside) && after.starts_with(['+', '*']))
    })
}

pub(super) fn is_yacc(extension: &str) -> bool {
    ["y", "yy", "ypp", "yxx", "y++", "yacc", "bison", "jison"].contains(&extension)
}

fn refusal(tool: &str) -> Diagnostic {
    Diagnostic::new(
        Span::default(),
        format!("this is a grammar for {tool}, which parsestep can't read"),
    )
    .help("--notation plain reads its rules as free-form BNF, which may not be what they mean")
}

fn starts_as_antlr(text: &str) -> bool {
    let mut cursor = Cursor::new(text, Span::new(0, text.len()));
    let mut word = || cursor.skip_c_space().map_or("", |()| cursor.take_while(is_wordy));
    let first = word();
    let is_header = (first == "grammar"
        || (matches!(first, "lexer" | "parser") && word() == "grammar"))
        && !word().is_empty();
    is_header && cursor.rest().trim_start().starts_with(';')
}

/// Whether a rule has a colon, and a word that only ANTLR's lexer rules have.
fn has_lexer_rules(code: &str) -> bool {
    let is_command = |rest: &str| {
        let rest = rest.trim_start();
        rest.starts_with("channel(")
            || rest.strip_prefix("skip").is_some_and(|end| end.trim_start().starts_with(';'))
    };
    let is_fragment = |line: &str| {
        let rest = line.strip_prefix("fragment ").unwrap_or_default().trim_start();
        rest.starts_with(char::is_uppercase)
            && rest.trim_start_matches(is_wordy).trim_start().starts_with(':')
    };
    code.split("->").skip(1).any(is_command) || code.lines().any(is_fragment)
}

/// `text` with what is in quotes left out, and each quote as `"`.
fn outside_quotes(text: &str) -> String {
    let mut code = String::new();
    for mut rest in text.lines() {
        while let Some(open) = rest.find(['"', '\'']) {
            // A quote in a class such as `[^<"]` opens nothing.
            let class = rest[..open].rfind("[^").filter(|&at| !rest[at..open].contains([']', ' ']));
            if let Some(end) = class.and_then(|_| rest[open..].find(']')) {
                code.push_str(&rest[..open]);
                rest = &rest[open + end..];
                continue;
            }
            code.extend([&rest[..open], "\""]);
            let inside = &rest[open + 1..];
            rest = inside.find(&rest[open..=open]).map_or("", |close| &inside[close + 1..]);
        }
        code.extend([rest, "\n"]);
    }
    code
}

/// Whether `code` has an exception such as `Char - "x"`. Between two texts, the sign makes a range.
fn excepts_text(code: &str) -> bool {
    code.match_indices(" - \"").any(|(at, _)| !code[..at].ends_with('"'))
}

/// Whether `<-` comes after the name that starts `line`. Further on, it is a language's assignment.
fn has_left_arrow(line: &str) -> bool {
    line.split_once(" <- ")
        .is_some_and(|(name, _)| name.trim().chars().all(|c| is_wordy(c) || c == '-'))
}

/// Whether `code` has a repetition such as `3 * digit`.
fn has_count(code: &str) -> bool {
    code.match_indices('*').any(|(at, _)| {
        let number = code[..at].trim_end_matches(' ');
        let before = number.trim_end_matches(|c: char| c.is_ascii_digit());
        before.len() < number.len() && before.trim_end_matches(' ').ends_with([',', '=', '|'])
    })
}

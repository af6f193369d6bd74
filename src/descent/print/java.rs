//! Java 11 or later, in ASCII so that it compiles under any locale.

use std::path::Path;

use super::dialect::{AfterArgument, Blocks, Brackets, ByMutability, Dialect, Spread};
use super::{COLUMNS, Printer, Tables};
use crate::descent::names::camel;

pub(super) static DIALECT: Dialect = Dialect {
    template: include_str!("java.in"),
    comment: "//",
    ascii: true,
    string,
    kind: str::to_uppercase,
    function: |name| {
        name.split_once('_').map_or(name.into(), |(first, rest)| first.to_string() + &camel(rest))
    },
    path: ".",
    spread: Spread { members: "%", named: "%" },
    list: |kinds| format!("kinds({})", kinds.join(", ")),
    named_set: Brackets { open: "private static final Kind[] % = {", close: "};" },
    after: AfterArgument {
        set: "new After(%, null)",
        set_and_callers: "new After(%, after)",
        callers: "after",
    },
    node_parameter: ByMutability::both(", Node node"),
    after_parameter: ", After after",
    head: "private Node %(%) {",
    tail: "return node;",
    call: "%(%)",
    fallible: "%(%)",
    end: ";",
    declare: ByMutability::both("Node "),
    open: "new Node(%)",
    add_token: "node.add(%)",
    add_node: "node.add(%)",
    mark: "int % = mark()",
    fail: "throw error()",
    and: " && ",
    or: " || ",
    blocks: Blocks {
        if_: "if (%) {",
        else_if: "} else if (%) {",
        else_: "} else {",
        while_: "while (%) {",
        forever: "while (true) {",
    },
    close: Some("}"),
    empty: None,
    brackets_long: false,
    data,
};

/// One method can fill only about 8,000 elements of arrays, so tables are strings, of at most 65,535 bytes.
const NUMBERS_A_STRING: usize = 8_000;

#[rustfmt::skip]
const KEYWORDS: &str = "abstract assert boolean break byte case catch char class const continue default do double else enum \
    extends false final finally float for goto if implements import instanceof int interface java long native new null package \
    permits private protected public record return sealed short static strictfp super switch synchronized this throw throws \
    transient true try var void volatile while yield _";

/// The class that the file at `path` has to hold, or else why there can be none.
pub(crate) fn class_name(path: Option<&Path>) -> Result<String, String> {
    let named = path
        .filter(|path| path.extension().is_some_and(|ending| ending == "java"))
        .and_then(Path::file_stem);
    let name = named.map_or("Parser".into(), |stem| stem.to_string_lossy().into_owned());
    let is_word = |character: char| character.is_ascii_alphanumeric() || character == '_';
    let code = DIALECT
        .template
        .lines()
        .filter(|line| !line.trim_start().starts_with(['/', '*']))
        .flat_map(|line| line.split(|c| !is_word(c)));
    let mut taken =
        code.filter(|word| word.starts_with(char::is_uppercase)).chain(KEYWORDS.split_whitespace());
    match name.chars().all(is_word)
        && !name.starts_with(|c: char| c.is_ascii_digit())
        && !taken.any(|reserved| reserved == name)
    {
        true => Ok(name),
        false => Err(format!(
            "the class takes its name from the file, and can't be called {name}; try -o Parser.java"
        )),
    }
}

fn string(text: &str) -> String {
    // An escape by `\u` is read before the string is, so it would not do for a line end.
    let escape = |unit: u16| match u8::try_from(unit) {
        Ok(byte @ (b'"' | b'\\')) => format!("\\{}", char::from(byte)),
        Ok(byte @ b' '..=b'~') => char::from(byte).into(),
        Ok(byte) => format!("\\{byte:03o}"),
        Err(_) => format!("\\u{unit:04x}"),
    };
    format!("\"{}\"", text.encode_utf16().map(escape).collect::<String>())
}

/// The arguments of the template's `numbers`.
fn numbers(name: &str, items: &[String]) -> Vec<String> {
    let mut lines = vec![format!("private static final int[] {name} = numbers(")];
    for part in items.chunks(NUMBERS_A_STRING) {
        let rows = crate::source::visible::wrapped(&part.join(" "), COLUMNS - 14);
        lines.extend(rows.iter().enumerate().map(|(at, row)| {
            format!(
                "    {}\"{row} \"{}",
                if at > 0 { "+ " } else { "" },
                if at + 1 == rows.len() { "," } else { "" }
            )
        }));
    }
    lines.last_mut().into_iter().for_each(|last| last.replace_range(last.len() - 1.., ");"));
    lines
}

fn data(_: &Printer, tables: &Tables, hole: &str) -> Vec<String> {
    let index = |name: &String| {
        tables.kinds.iter().position(|(kind_name, _)| kind_name == name).unwrap_or(0).to_string()
    };
    let kinds = |names: &[String]| names.iter().map(index).collect::<Vec<_>>();
    match hole {
        "kinds" => tables
            .kinds
            .iter()
            .enumerate()
            .map(|(at, (kind_name, wording))| {
                format!(
                    "{}({}){}",
                    kind_name.to_uppercase(),
                    string(wording),
                    if at + 1 == tables.kinds.len() { ";" } else { "," }
                )
            })
            .collect(),
        "classes" => {
            [numbers("STARTS", &tables.starts), numbers("CLASSES", &tables.classes)].concat()
        }
        "width" => vec![tables.next[0].len().to_string()],
        "next" => numbers("NEXT", &tables.next.concat()),
        "accepts" => numbers("ACCEPTS", &kinds(&tables.accepts)),
        "endings" => numbers("ENDINGS", &kinds(&tables.endings)),
        "switches" => tables
            .switches
            .iter()
            .map(|(state, switches)| {
                format!("case {state}: return new int[] {{{}}};", switches.join(", "))
            })
            .collect(),
        _ => Vec::new(),
    }
}

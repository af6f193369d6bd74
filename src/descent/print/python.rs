//! Python 3.9 or later, with types.

use super::dialect::{AfterArgument, Blocks, Brackets, ByMutability, Dialect, Spread};
use super::{Printer, Tables, listing};
use crate::source::visible;

pub(super) static DIALECT: Dialect = Dialect {
    template: include_str!("python.in"),
    comment: "#",
    ascii: false,
    string,
    kind: str::to_uppercase,
    function: str::to_string,
    path: ".",
    spread: Spread { members: "%", named: "*%" },
    list: |kinds| format!("({}{})", kinds.join(", "), if kinds.len() == 1 { "," } else { "" }),
    named_set: Brackets { open: "% = (", close: ")" },
    after: AfterArgument {
        set: "After(%, None)",
        set_and_callers: "After(%, after)",
        callers: "after",
    },
    node_parameter: ByMutability::both(", node: Node"),
    after_parameter: ", after: After",
    head: "def %(self%) -> Node:",
    tail: "return node",
    call: "self.%(%)",
    fallible: "self.%(%)",
    end: "",
    declare: ByMutability::both(""),
    open: "Node(%)",
    add_token: "node.add(%)",
    add_node: "node.add(%)",
    mark: "% = self.mark()",
    fail: "raise self.error()",
    and: " and ",
    or: " or ",
    blocks: Blocks {
        if_: "if %:",
        else_if: "elif %:",
        else_: "else:",
        while_: "while %:",
        forever: "while True:",
    },
    close: None,
    empty: Some("pass"),
    brackets_long: true,
    data,
};

fn string(text: &str) -> String {
    let quote = if text.contains('"') && !text.contains('\'') { '\'' } else { '"' };
    let escape = |character: char| match character {
        _ if character == '\\' || character == quote => format!("\\{character}"),
        _ if visible::is_unsafe(character) => format!("\\u{:04x}", u32::from(character)),
        _ => character.into(),
    };
    format!("{quote}{}{quote}", text.chars().map(escape).collect::<String>())
}

fn data(printer: &Printer, tables: &Tables, hole: &str) -> Vec<String> {
    let kinds = |names: &[String]| names.iter().map(|name| printer.kind(name)).collect::<Vec<_>>();
    match hole {
        "kinds" => tables
            .kinds
            .iter()
            .enumerate()
            .map(|(at, (kind_name, wording))| {
                format!("{} = {at}, {}", kind_name.to_uppercase(), string(wording))
            })
            .collect(),
        "classes" => [
            listing("STARTS = (", &tables.starts, ")"),
            listing("CLASSES = (", &tables.classes, ")"),
        ]
        .concat(),
        "next" => tables.next.iter().flat_map(|row| listing("(", row, "),")).collect(),
        "accepts" => listing("ACCEPTS = (", &kinds(&tables.accepts), ")"),
        "endings" => listing("ENDINGS = (", &kinds(&tables.endings), ")"),
        "switches" => tables
            .switches
            .iter()
            .map(|(state, switches)| format!("{state}: [{}],", switches.join(", ")))
            .collect(),
        _ => Vec::new(),
    }
}

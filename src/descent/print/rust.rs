//! Rust, of any edition from 2018 on.

use super::dialect::{AfterArgument, Blocks, Brackets, ByMutability, Dialect, Spread};
use super::{Printer, Tables, listing};
use crate::descent::names::camel;

pub(super) static DIALECT: Dialect = Dialect {
    template: include_str!("rust.in"),
    comment: "//",
    ascii: false,
    string,
    kind: camel,
    function: str::to_string,
    path: "::",
    spread: Spread { members: "&[%]", named: "%" },
    list: |kinds| format!("&[{}]", kinds.join(", ")),
    named_set: Brackets { open: "const %: &[Kind] = &[", close: "];" },
    after: AfterArgument {
        set: "&After(%, None)",
        set_and_callers: "&After(%, Some(after))",
        callers: "after",
    },
    node_parameter: ByMutability { mutable: ", mut node: T", constant: ", node: T" },
    after_parameter: ", after: &After",
    head: "fn %(&mut self%) -> Parsed<T> {",
    tail: "Ok(node)",
    call: "self.%(%)",
    fallible: "self.%(%)?",
    end: ";",
    declare: ByMutability { mutable: "let mut ", constant: "let " },
    open: "T::new(%)",
    add_token: "node.add_token(%)",
    add_node: "node.add(%)",
    mark: "let % = self.mark()",
    fail: "return Err(Stop::Unexpected)",
    and: " && ",
    or: " || ",
    blocks: Blocks {
        if_: "if % {",
        else_if: "} else if % {",
        else_: "} else {",
        while_: "while % {",
        forever: "loop {",
    },
    close: Some("}"),
    empty: None,
    brackets_long: false,
    data,
};

fn string(text: &str) -> String {
    format!("{text:?}")
}

fn data(printer: &Printer, tables: &Tables, hole: &str) -> Vec<String> {
    let kinds = |names: &[String]| names.iter().map(|name| printer.kind(name)).collect::<Vec<_>>();
    let array = |name: &str, kind: &str, items: &[String]| {
        listing(&format!("static {name}: [{kind}; {}] = [", items.len()), items, "];")
    };
    match hole {
        "kinds" => tables.kinds.iter().map(|(kind_name, _)| camel(kind_name) + ",").collect(),
        "words" => tables
            .kinds
            .iter()
            .map(|(kind_name, wording)| {
                format!("{} => {},", printer.kind(kind_name), string(wording))
            })
            .collect(),
        "classes" => {
            [array("STARTS", "u32", &tables.starts), array("CLASSES", "u16", &tables.classes)]
                .concat()
        }
        "shape" => vec![format!("[[i32; {}]; {}]", tables.next[0].len(), tables.next.len())],
        "next" => tables.next.iter().flat_map(|row| listing("[", row, "],")).collect(),
        "accepts" => array("ACCEPTS", "Kind", &kinds(&tables.accepts)),
        "endings" => array("ENDINGS", "Kind", &kinds(&tables.endings)),
        "switches" => tables
            .switches
            .iter()
            .map(|(state, switches)| format!("{state} => &[{}],", switches.join(", ")))
            .collect(),
        _ => Vec::new(),
    }
}

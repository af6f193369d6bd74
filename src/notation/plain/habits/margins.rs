//! What stands around the rules or before each line: banners, boxes, marks and numbers.

use rustc_hash::FxHashSet;

use super::habit::once;
use super::habit::{Cleaning, Habit, Message, SILENT, Stage, example};
use crate::grammar::Role;
use crate::notation::plain::model::heads;
use crate::source::Span;

const MARKS: [&str; 11] = ["#", ">", "*", "-", "+", "^", "•", "%", "//", "@", "$"];

pub(super) const BANNERS: Habit = Habit {
    stage: Stage::Markup(strip_banners),
    message: SILENT,
    example: example("S -> a T\n|---------|\n| Helpers |\n|---------|\nT -> b", "S -> a T\nT -> b"),
};

/// A line drawn with signs that starts with a bar opens a box, whose lines are no alternatives.
fn strip_banners(Cleaning { sheet, .. }: Cleaning) {
    let mut is_open = false;
    for line in sheet.lines() {
        let text = sheet.get(line);
        let is_drawn = text.len() > 8 && text.chars().all(|c| "|*-=+_".contains(c));
        let is_boxed = text.len() > 2 && text.starts_with('|') && text.ends_with('|');
        is_open = (is_open && (is_boxed || is_drawn)) || (is_drawn && is_boxed);
        if is_open {
            sheet.blank(line, Role::Comment);
        }
    }
}

pub(super) const BOX: Habit = Habit {
    stage: Stage::Markup(strip_box),
    message: SILENT,
    example: example("############\n# S -> a T #\n# T -> b   #\n############", "S -> a T\nT -> b"),
};

/// Blanks both sides of a box that is drawn around the whole file, and its top and bottom.
fn strip_box(Cleaning { sheet, .. }: Cleaning) {
    let lines = sheet.lines();
    let is_side = |&mark: &char| {
        let is_boxed = |line_text: &str| {
            line_text.starts_with(mark) && line_text.ends_with(mark) && line_text.len() > 1
        };
        lines.len() > 3 && lines.iter().all(|&line| is_boxed(sheet.get(line)))
    };
    if !['#', '*', '|'].iter().any(is_side) {
        return;
    }
    for line in lines {
        if !sheet.get(line).contains(char::is_alphanumeric) {
            sheet.blank(line, Role::Ignored);
        }
        [line.start, line.end - 1]
            .into_iter()
            .for_each(|at| sheet.blank(Span::new(at, at + 1), Role::Ignored));
    }
}

pub(super) const SET_OF_RULES: Habit = Habit {
    stage: Stage::Markup(open_set),
    message: SILENT,
    example: example("P = { S -> a T\nT -> b }", "S -> a T\nT -> b"),
};

/// The first rule may be on the line that opens the set of them, as in `P = { S -> a`.
fn open_set(Cleaning { sheet, .. }: Cleaning) {
    let opening = |line: Span| {
        let text = sheet.get(line);
        let label = heads::head(text, None).filter(|head| !heads::is_strong(&head.arrow))?;
        let rule = text[label.body..].trim_start().strip_prefix('{')?.trim_start();
        heads::starts_strong(rule).then(|| Span::new(line.start, line.end - rule.len()))
    };
    let (lines, last) = (sheet.lines(), sheet.text.trim_end().len());
    if let Some(label) = lines
        .into_iter()
        .take_while(|&line| !heads::starts_strong(sheet.get(line)))
        .find_map(opening)
        && sheet.text[..last].ends_with('}')
    {
        sheet.blank(label, Role::Ignored);
        sheet.blank(Span::new(last - 1, last), Role::Ignored);
    }
}

pub(super) const MARKED_RULES: Habit = Habit {
    stage: Stage::Markup(strip_marks),
    message: Message {
        phrase: Some("{} in front of each rule"),
        ..once(
            "passed over, here and below: the code between the rules",
            "if it is a rule, mark it as the others",
        )
    },
    example: example("> S -> a T\n> T -> b", "S -> a T\nT -> b"),
};

/// There may be a mark before each rule, as in a quoted post. If some rules have none, the marked ones
/// count only where they are more, and are other rules than those.
fn strip_marks(Cleaning { sheet, stated, found }: Cleaning) {
    if stated.comment.is_some() {
        return;
    }
    let (lines, name) = (sheet.lines(), |text: &str| {
        heads::head(text, None)
            .filter(|head| !text[head.body..].starts_with("--"))
            .map(|head| head.name)
    });
    let plain: FxHashSet<_> = lines.iter().filter_map(|&line| name(sheet.get(line))).collect();
    let strong = lines.iter().filter(|&&line| heads::starts_strong(sheet.get(line))).count();
    for mark in MARKS {
        let after = |line: Span| {
            Some(sheet.get(line).strip_prefix(mark)?.trim_start_matches(mark).trim_start())
        };
        let is_marked = |text: &str| name(text).is_some() || text.starts_with('|');
        // A box or a comment around the whole grammar has it before the other lines too.
        let has_mark = lines.iter().filter(|&&line| after(line).is_some()).count();
        let is_marked = |text: &str| {
            is_marked(text)
                || (mark == "*" && 10 * has_mark > 9 * lines.len())
                || (mark == "$" && 2 * has_mark > lines.len())
        };
        let marked: Vec<_> = lines
            .iter()
            .filter_map(|&line| {
                Some(Span::new(
                    line.start,
                    line.end - after(line).filter(|text| is_marked(text))?.len(),
                ))
            })
            .collect();
        let names: FxHashSet<_> = lines.iter().filter_map(|&line| name(after(line)?)).collect();
        let is_strong = |&line: &Span| after(line).is_some_and(heads::starts_strong);
        // A mark that starts no comment or list may also set rules off from the code between them.
        let others = if ["@", "$"].contains(&mark) { strong } else { plain.len() };
        // Rules with no arrow may have a comment among them that looks like a rule with an arrow.
        let is_needed = (plain.is_empty() && 10 * marked.len() > lines.len() - has_mark)
            || (lines.iter().filter(|line| is_strong(line)).count() > 2 * others
                && plain.is_disjoint(&names));
        if !names.is_empty() && is_needed && (marked.len() > 1 || marked.len() == lines.len()) {
            let has_code = ["@", "$"].contains(&mark) && lines.iter().any(is_strong);
            let is_code = |line: &&Span| {
                has_code
                    && heads::head(sheet.get(**line), None).is_some_and(|head| head.arrow == "=")
            };
            let code: Vec<Span> = lines.iter().filter(is_code).copied().collect();
            for &line in &code {
                found.at(line);
            }
            marked.into_iter().for_each(|mark| sheet.blank(mark, Role::Ignored));
            code.into_iter().for_each(|line| sheet.blank(line, Role::Code));
            return found.throughout(mark);
        }
    }
}

pub(super) const CONTINUATIONS: Habit = Habit {
    stage: Stage::Margins(strip_continuations),
    message: SILENT,
    example: example("S -> a \\\n  b | c", "S -> a b | c"),
};

/// A backslash at the end of a line only says that the rule goes on, indented, in the next.
fn strip_continuations(Cleaning { sheet, .. }: Cleaning) {
    for two in sheet.lines().windows(2) {
        let (text, next) = (sheet.get(two[0]), sheet.get(two[1]));
        let before = text.strip_suffix('\\').filter(|start| start.ends_with([' ', '\t']));
        let is_symbol = |start: &str| {
            (start.ends_with('|') || heads::arrows().any(|arrow| start.ends_with(arrow)))
                && next.starts_with('|')
        };
        if before.is_some_and(|start| !is_symbol(start.trim_end()))
            && sheet.indent(two[1]) > 0
            && heads::head(next, None).is_none()
        {
            sheet.blank(Span::new(two[0].end - 1, two[0].end), Role::Ignored);
        }
    }
}

pub(super) const NUMBERED_ALTERNATIVES: Habit = Habit {
    stage: Stage::Margins(strip_numbers),
    message: SILENT,
    example: example(
        "1. S -> a T\n2. | d\n3. T -> b U\n4. U -> c",
        "S -> a T | d\nT -> b U\nU -> c",
    ),
};

/// Blanks the numbers before further alternatives, in a file whose rules have numbers.
fn strip_numbers(Cleaning { sheet, .. }: Cleaning) {
    let lines = sheet.lines();
    let has_number =
        |line: &&Span| heads::head(sheet.get(**line), None).is_some_and(|head| head.start > 0);
    if lines.iter().filter(has_number).count() < 3 {
        return;
    }
    for line in lines {
        if let Some((label, rest)) = sheet.get(line).split_once([' ', '\t'])
            && let is_marked = label.ends_with(['.', ':', ')'])
            && (heads::is_number(label) || label.parse::<u16>().is_ok())
            && (rest.trim_start().starts_with('|')
                || (is_marked && heads::strong_arrow(rest.trim_start()).is_some()))
        {
            sheet.blank(Span::new(line.start, line.start + label.len()), Role::Ignored);
        }
    }
}

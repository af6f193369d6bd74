//! Blanks what is no part of a rule under any reading: a mark before every line, banners, block
//! comments, and lines that start with a comment's marker.

use rustc_hash::FxHashSet;

use super::heads;
use super::literal::{self, Budget};
use super::reading::Stated;
use super::sheet::Sheet;
use crate::notation::syntax::Findings;
use crate::source::Span;

const BLOCKS: [(&str, &str); 3] = [("/*", "*/"), ("(*", "*)"), ("{-", "-}")];
const LEADING: [&str; 5] = ["#", "//", "--", "%", ";"];
const MARKS: [&str; 11] = ["#", ">", "*", "-", "+", "^", "•", "%", "//", "@", "$"];

/// Blanks the block comment that starts at `at`, if it is closed, and gives its end. `ends` has the
/// place of the last closing mark of each kind.
fn strip_block(sheet: &mut Sheet, at: usize, ends: &[Option<usize>; 3]) -> Option<usize> {
    let kind = BLOCKS.iter().position(|block| sheet.text[at..].starts_with(block.0))?;
    ends[kind].filter(|&end| end > at + 1 && !sheet.text[at..].starts_with("(*)"))?;
    // In EBNF, `{- term}` is a repetition.
    let is_haskell = |inner: &str| {
        let stop = inner.find(['{', '}']).filter(|&stop| inner[stop..].starts_with('}'));
        stop.and_then(|stop| inner[..stop].strip_suffix('-'))
            .is_some_and(|own| own.ends_with(char::is_whitespace))
    };
    (BLOCKS[kind].0 != "{-" || is_haskell(&sheet.text[at + 2..])).then_some(())?;
    let mut end = at + closings(&sheet.text[at + 2..], BLOCKS[kind].1).next()? + 4;
    // One within it has ended there, if the next mark closes too.
    let opens = |part: &str| part.contains(BLOCKS[kind].0);
    if opens(&sheet.text[at + 2..end - 2])
        && ends[kind] >= Some(end)
        && let Some(length) = closings(&sheet.text[end..], BLOCKS[kind].1).next()
        && !opens(&sheet.text[end..end + length])
        && sheet.text[..end + length]
            .ends_with(|own: char| !own.is_alphanumeric() && !"\"'>".contains(own))
    {
        end += length + 2;
    }
    sheet.blank(Span::new(at, end));
    Some(end)
}

/// The places of `mark`. A `(*)` neither opens nor closes.
fn closings<'a>(text: &'a str, mark: &'a str) -> impl Iterator<Item = usize> {
    let places = text.match_indices(mark).map(|own| own.0);
    places.filter(move |&at| mark != "*)" || !text[..at].ends_with('('))
}

fn last_ends(sheet: &Sheet) -> [Option<usize>; 3] {
    BLOCKS.map(|block| closings(&sheet.text, block.1).last())
}

/// Block comments that start a line may hold directives, so they go before those are read.
pub(super) fn strip_leading_blocks(sheet: &mut Sheet) {
    // A comment that is the whole file only keeps the grammar from a compiler.
    let all = sheet.trim(Span::new(0, sheet.text.len()));
    let is_all = |(open, close): (&str, &str)| {
        sheet
            .get(all)
            .strip_prefix(open)
            .is_some_and(|rest| rest.find(close).is_some_and(|at| at + 2 == rest.len()))
    };
    if BLOCKS.into_iter().any(is_all) {
        [all.start, all.end - 2].into_iter().for_each(|at| sheet.blank(Span::new(at, at + 2)));
    }
    let ends = last_ends(sheet);
    sheet.lines().into_iter().for_each(|line| _ = strip_block(sheet, line.start, &ends));
}

/// Gives the markers that start a line as comments.
pub(super) fn strip(sheet: &mut Sheet, stated: &Stated, findings: &mut Findings) -> Vec<String> {
    keep_fenced(sheet, findings);
    strip_banners(sheet);
    strip_box(sheet);
    open_set(sheet);
    strip_check_boxes(sheet, findings);
    if stated.comment.is_none() {
        strip_marks(sheet, findings);
    }
    let leading: Vec<&str> =
        stated.comment.as_ref().map_or(LEADING.into(), |own| own.as_deref().into_iter().collect());
    let mut seen = Vec::new();
    let mut goes_on = false;
    let operators = listed_operators(sheet);
    for line in sheet.lines() {
        let text = sheet.get(line);
        let follows_bar =
            std::mem::replace(&mut goes_on, text.ends_with('|')) && text.starts_with(';');
        // A lone `;` ends a rule, as does one with only a comment after it.
        let ends_rule = text.strip_prefix(';').map(str::trim_start).is_some_and(|rest| {
            rest.is_empty()
                || rest.starts_with(['/', '#', '('])
                || stated.terminator == Some(Some(';'))
        });
        let is_symbol = ends_rule
            || follows_bar
            || operators.contains(&line.start)
            || text.starts_with("%empty")
            || text.starts_with("-->");
        if let Some(marker) = leading.iter().find(|m| text.starts_with(*m)).filter(|_| !is_symbol) {
            seen.extend((!seen.iter().any(|own| own == marker)).then(|| marker.to_string()));
            sheet.blank(line);
            goes_on = false;
        }
    }
    if stated.comment != Some(None) {
        strip_inner_blocks(sheet);
    }
    strip_continuations(sheet);
    strip_numbers(sheet);
    seen
}

/// Where most left sides have a `[ ]` or `[x]` before them, so may the alternatives.
fn strip_check_boxes(sheet: &mut Sheet, findings: &mut Findings) {
    let is_box = |text: &str| ["[ ] ", "[x] ", "[X] "].iter().any(|own| text.starts_with(own));
    let lines = sheet.lines();
    let has_head = |text: &str| heads::head(text.trim_start(), None).is_some();
    let texts = || lines.iter().map(|&line| sheet.get(line));
    let boxed = texts().filter(|text| is_box(text) && has_head(&text[3..])).count();
    if boxed < 3 || boxed < texts().filter(|text| has_head(text)).count() {
        return;
    }
    let mut boxes = Vec::new();
    for &line in &lines {
        let text = sheet.get(line);
        let rule = if is_box(text) { text[3..].trim_start() } else { text };
        let body = match heads::head(rule, None) {
            Some(head) => &rule[head.body..],
            None => rule.trim_start_matches(['|', ':', '=', '-', '>']),
        };
        let places = [text, body.trim_start()].into_iter().filter(|own| is_box(own));
        boxes.extend(places.map(|own| line.end - own.len()).map(|at| Span::new(at, at + 3)));
    }
    findings.warn_once(boxes[0], "passed over, here and below: a check box", literal::QUOTE_THEM);
    boxes.into_iter().for_each(|own| sheet.blank(own));
}

/// Where rules have numbers, so may the lines of their further alternatives.
fn strip_numbers(sheet: &mut Sheet) {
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
            sheet.blank(Span::new(line.start, line.start + label.len()));
        }
    }
}

/// Where the lines start that list an operator such as `--` or `%=`: the line above is the same with
/// another one.
fn listed_operators(sheet: &Sheet) -> FxHashSet<usize> {
    let is_twin = |above: &str, own: &str| {
        [("++", "--"), ("/=", "%="), ("/", "%")].iter().any(|(first, second)| {
            above.strip_prefix(first).is_some_and(|rest| {
                own.strip_prefix(second) == Some(rest) && !rest.starts_with(['+', '/'])
            })
        })
    };
    let lines = sheet.lines();
    let pairs = lines.windows(2).filter(|two| is_twin(sheet.get(two[0]), sheet.get(two[1])));
    pairs.map(|two| two[1].start).collect()
}

fn strip_inner_blocks(sheet: &mut Sheet) {
    let (ends, mut is_for_comments) = (last_ends(sheet), false);
    for line in sheet.lines() {
        // The language's own comments have a rule, as in `<comment> ::= /* <text> */`.
        let (text, head) = (sheet.get(line), heads::head(sheet.get(line), None));
        is_for_comments = head.map_or(is_for_comments && text.starts_with('|'), |own| {
            own.angled && heads::names_comment(&own.name)
        });
        if is_for_comments && ["/* <", "/*<", "(* <", "(*<"].iter().any(|own| text.contains(own)) {
            continue;
        }
        let (mut at, mut previous, mut budget) = (line.start, ' ', Budget::default());
        let (mut is_remark, last_end) =
            (false, sheet.get(line).rfind("*/").map(|close| line.start + close));
        let last_close = sheet.get(line).rfind("*)").map(|close| line.start + close);
        while let Some(character) = sheet.text[at.min(line.end)..line.end].chars().next() {
            let rest = budget.window(&sheet.text[at..line.end]);
            let is_prime = heads::is_prime(character) && heads::is_word_character(previous);
            let quoted = literal::quoted(rest).filter(|_| !is_prime).map(|quoted| quoted.1);
            let kept = quoted.or_else(|| super::ranges::pattern(rest).map(|pattern| pattern.1));
            // `(*p)` declares a pointer.
            let may_open = rest.starts_with("/*")
                || rest.chars().nth(2).is_none_or(char::is_whitespace)
                || (last_close > Some(at) && !rest.starts_with('{'));
            // Within a line comment, one only counts if it ends there.
            is_remark |= rest.starts_with("// ") && previous.is_whitespace();
            // The signs of `+=/*=` are operators.
            let is_operator = rest.starts_with("/*=") && !previous.is_whitespace();
            let may_open = may_open && (!(is_remark || is_operator) || last_end > Some(at));
            let end = may_open.then(|| strip_block(sheet, at, &ends)).flatten();
            at = end.unwrap_or(at + kept.unwrap_or(character.len_utf8()));
            previous = if is_prime { previous } else { character };
        }
    }
}

/// There may be a mark before each rule, as in a quoted post. If some rules have none, the marked ones
/// count only where they are more, and are other rules than those.
fn strip_marks(sheet: &mut Sheet, findings: &mut Findings) {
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
        // Rules with no arrow may have a comment among them that looks like one with.
        let is_needed = (plain.is_empty() && 10 * marked.len() > lines.len() - has_mark)
            || (lines.iter().filter(|line| is_strong(line)).count() > 2 * others
                && plain.is_disjoint(&names));
        if !names.is_empty() && is_needed && (marked.len() > 1 || marked.len() == lines.len()) {
            let has_code = ["@", "$"].contains(&mark) && lines.iter().any(is_strong);
            let is_code = |line: &&Span| {
                has_code && heads::head(sheet.get(**line), None).is_some_and(|own| own.arrow == "=")
            };
            let code: Vec<Span> = lines.iter().filter(is_code).copied().collect();
            for &line in &code {
                let message = "passed over, here and below: the code between the rules";
                findings.warn_once(line, message, "if it is a rule, mark it as the others");
            }
            marked.into_iter().chain(code).for_each(|own| sheet.blank(own));
            return findings.read_as(format!("{mark} in front of each rule"));
        }
    }
}

/// Blanks both sides of a box that is drawn around the whole file, and its top and bottom.
fn strip_box(sheet: &mut Sheet) {
    let lines = sheet.lines();
    let is_side = |&mark: &char| {
        let is_boxed = |own: &str| own.starts_with(mark) && own.ends_with(mark) && own.len() > 1;
        lines.len() > 3 && lines.iter().all(|&line| is_boxed(sheet.get(line)))
    };
    if !['#', '*', '|'].iter().any(is_side) {
        return;
    }
    for line in lines {
        if !sheet.get(line).contains(char::is_alphanumeric) {
            sheet.blank(line);
        }
        [line.start, line.end - 1].into_iter().for_each(|at| sheet.blank(Span::new(at, at + 1)));
    }
}

/// A line drawn with signs that starts with a bar opens a box, whose lines are no alternatives.
fn strip_banners(sheet: &mut Sheet) {
    let mut is_open = false;
    for line in sheet.lines() {
        let text = sheet.get(line);
        let is_drawn = text.len() > 8 && text.chars().all(|c| "|*-=+_".contains(c));
        let is_boxed = text.len() > 2 && text.starts_with('|') && text.ends_with('|');
        is_open = (is_open && (is_boxed || is_drawn)) || (is_drawn && is_boxed);
        if is_open {
            sheet.blank(line);
        }
    }
}

/// The first rule may be on the line that opens the set of them, as in `P = { S -> a`.
fn open_set(sheet: &mut Sheet) {
    let opening = |line: Span| {
        let text = sheet.get(line);
        let label = heads::head(text, None).filter(|own| !heads::is_strong(&own.arrow))?;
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
        sheet.blank(label);
        sheet.blank(Span::new(last - 1, last));
    }
}

/// In Markdown, the rules are in the blocks of code that have most of them.
fn keep_fenced(sheet: &mut Sheet, findings: &mut Findings) {
    let (mut is_inside, mut outside, mut rules) = (false, Vec::new(), [0, 0]);
    for line in sheet.lines() {
        let is_fence = sheet.get(line).starts_with("```");
        let has_head =
            heads::head(sheet.get(line), None).is_some_and(|own| !own.name.contains(' '));
        rules[usize::from(is_inside)] += usize::from(has_head);
        outside.extend((is_fence || !is_inside).then_some(line));
        is_inside ^= is_fence;
    }
    if rules[1] > rules[0] {
        let message = "passed over, here and below: what is outside the blocks of code";
        findings.warn_once(outside[0], message, "if it has rules, take the ``` lines out");
        outside.into_iter().for_each(|line| sheet.blank(line));
    }
}

/// A backslash at the end of a line only says that the rule goes on, indented, in the next.
fn strip_continuations(sheet: &mut Sheet) {
    for two in sheet.lines().windows(2) {
        let (text, next) = (sheet.get(two[0]), sheet.get(two[1]));
        let before = text.strip_suffix('\\').filter(|own| own.ends_with([' ', '\t']));
        let is_symbol = |own: &str| {
            (own.ends_with('|') || heads::arrows().any(|arrow| own.ends_with(arrow)))
                && next.starts_with('|')
        };
        if before.is_some_and(|own| !is_symbol(own.trim_end()))
            && sheet.indent(two[1]) > 0
            && heads::head(next, None).is_none()
        {
            sheet.blank(Span::new(two[0].end - 1, two[0].end));
        }
    }
}

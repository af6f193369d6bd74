//! Comments between `/* */`, `(* *)` and `{- -}`.

use crate::grammar::Role;
use crate::notation::plain::model::literal::{self, Budget};
use crate::notation::plain::model::sheet::Sheet;
use crate::notation::plain::model::{classes, heads};
use crate::source::Span;

const BLOCKS: [(&str, &str); 3] = [("/*", "*/"), ("(*", "*)"), ("{-", "-}")];
/// Blanks the block comment that starts at `at`, if it is closed, and gives its end. `ends` has the
/// place of the last closing mark of each kind.
fn strip_block(sheet: &mut Sheet, at: usize, ends: &[Option<usize>; 3]) -> Option<usize> {
    let kind = BLOCKS.iter().position(|block| sheet.text[at..].starts_with(block.0))?;
    ends[kind].filter(|&end| end > at + 1 && !sheet.text[at..].starts_with("(*)"))?;
    // In EBNF, `{- term}` is a repetition.
    let is_haskell = |inner: &str| {
        let stop = inner.find(['{', '}']).filter(|&stop| inner[stop..].starts_with('}'));
        stop.and_then(|stop| inner[..stop].strip_suffix('-'))
            .is_some_and(|before| before.ends_with(char::is_whitespace))
    };
    (BLOCKS[kind].0 != "{-" || is_haskell(&sheet.text[at + 2..])).then_some(())?;
    let mut end = at + closings(&sheet.text[at + 2..], BLOCKS[kind].1).next()? + 4;
    // A comment within this comment has ended at that mark, if the next mark closes too.
    let opens = |part: &str| part.contains(BLOCKS[kind].0);
    if opens(&sheet.text[at + 2..end - 2])
        && ends[kind] >= Some(end)
        && let Some(length) = closings(&sheet.text[end..], BLOCKS[kind].1).next()
        && !opens(&sheet.text[end..end + length])
        && sheet.text[..end + length]
            .ends_with(|c: char| !c.is_alphanumeric() && !"\"'>".contains(c))
    {
        end += length + 2;
    }
    sheet.blank(Span::new(at, end), Role::Comment);
    Some(end)
}

/// The places of `mark`. A `(*)` neither opens nor closes.
fn closings<'a>(text: &'a str, mark: &'a str) -> impl Iterator<Item = usize> {
    let places = text.match_indices(mark).map(|(offset, _)| offset);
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
        [all.start, all.end - 2]
            .into_iter()
            .for_each(|at| sheet.blank(Span::new(at, at + 2), Role::Ignored));
    }
    let ends = last_ends(sheet);
    sheet.lines().into_iter().for_each(|line| _ = strip_block(sheet, line.start, &ends));
}

pub(crate) fn strip_inner_blocks(sheet: &mut Sheet) {
    let (ends, mut is_for_comments) = (last_ends(sheet), false);
    for line in sheet.lines() {
        // The language's own comments have a rule, as in `<comment> ::= /* <text> */`.
        let (text, head) = (sheet.get(line), heads::head(sheet.get(line), None));
        is_for_comments = head.map_or(is_for_comments && text.starts_with('|'), |head| {
            head.angled && heads::names_comment(&head.name)
        });
        if is_for_comments
            && ["/* <", "/*<", "(* <", "(*<"].iter().any(|opening| text.contains(opening))
        {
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
            let kept = quoted.or_else(|| classes::pattern(rest).map(|pattern| pattern.1));
            // `(*p)` declares a pointer.
            let may_open = rest.starts_with("/*")
                || rest.chars().nth(2).is_none_or(char::is_whitespace)
                || (last_close > Some(at) && !rest.starts_with('{'));
            // Within a line comment, a block comment only counts if it ends on that line.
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

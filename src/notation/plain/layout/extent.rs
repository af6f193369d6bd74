//! Where the rules start and end, in a file that has a legend, notes or a program around them.
//!
//! A colon or an equals sign is as much at home in those as in a rule. What tells the rules is that
//! they name each other.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::lines::Line;
use crate::notation::plain::model::heads;
use crate::notation::plain::model::page::Page;
use crate::notation::plain::model::pieces::{Kind, Piece};
use crate::source::Span;

/// The fewest rules that can be told from the text around them.
const FEWEST: usize = 4;

/// Takes the heads off the lines that only look like rules, and gives the lines that the others are on.
pub(super) fn trim(page: &Page, lines: &mut [Line]) -> Range<usize> {
    let is_fence = |line: &Line| {
        line.head.is_none()
            && page.sheet.indent(line.span) == 0
            && page.pieces(line.span).len() > 1
            && !page.starts_with_bar(line.span)
    };
    let Some(main) = largest_group(page, lines) else { return 0..lines.len() };
    let start = lines[..main.start].iter().rposition(is_fence).unwrap_or(0);
    let end =
        lines[main.end..].iter().position(is_fence).map_or(lines.len(), |at| main.end + at + 1);
    let main_heads = || lines[main.clone()].iter().flat_map(|line| &line.head);
    let arrows: FxHashSet<String> = main_heads().map(|head| head.arrow.clone()).collect();
    let are_angled = main_heads().all(|head| head.angled);
    let heads = lines[main.clone()].iter().filter(|line| line.head.is_some());
    let margin = heads.map(|line| page.sheet.indent(line.span)).max().unwrap_or(0);
    let mut outside: Vec<_> = (0..start).chain(end..lines.len()).collect();
    outside.extend((start..main.start).filter(|&at| page.sheet.indent(lines[at].span) > margin));
    for at in outside {
        let line = lines[at].span;
        let is_text = |head: &mut heads::Head| {
            let body = page.pieces(Span::new(line.start + head.body, line.end));
            let is_mark =
                |piece: &Piece| matches!(piece.kind, Kind::Quoted(_) | Kind::Regex(_) | Kind::Bar);
            let is_foreign =
                !heads::is_strong(&head.arrow) || (are_angled && !arrows.contains(&head.arrow));
            !head.angled && is_foreign && !body.iter().any(is_mark)
        };
        lines[at].head.take_if(is_text);
    }
    start..end
}

/// The lines from the first head to the last of the most rules that hang together.
fn largest_group(page: &Page, lines: &[Line]) -> Option<Range<usize>> {
    let mut ids = FxHashMap::<&str, usize>::default();
    for head in lines.iter().flat_map(|line| &line.head) {
        let next = ids.len();
        ids.entry(&head.name).or_insert(next);
    }
    let (mut neighbours, mut owner) = (vec![Vec::new(); ids.len()], None);
    let mut above = Span::default();
    for line in lines {
        let is_listed = page.glues_colons
            && !page.sheet.has_gap(std::mem::replace(&mut above, line.span), line.span);
        let goes_on =
            is_listed || page.sheet.indent(line.span) > 0 || page.starts_with_bar(line.span);
        owner =
            line.head.as_ref().map(|head| ids[head.name.as_str()]).or(owner.filter(|_| goes_on));
        let used = page.pieces(line.span).iter().filter_map(|piece| ids.get(piece.name()?));
        for (&used, owner) in used.zip(owner.into_iter().cycle()) {
            neighbours[owner].push(used);
            neighbours[used].push(owner);
        }
    }
    let (mut groups, mut sizes) = (vec![None; ids.len()], vec![0; ids.len()]);
    for (first, size) in sizes.iter_mut().enumerate() {
        let mut pending = vec![first];
        while let Some(rule) = pending.pop() {
            if groups[rule].is_none() {
                (groups[rule], *size) = (Some(first), *size + 1);
                pending.append(&mut neighbours[rule]);
            }
        }
    }
    let largest = (0..ids.len()).max_by_key(|&group| sizes[group]);
    let is_in = |line: &Line| {
        line.head.as_ref().is_some_and(|head| groups[ids[head.name.as_str()]] == largest)
    };
    largest.filter(|&group| sizes[group] >= FEWEST && 3 * sizes[group] > ids.len())?;
    Some(lines.iter().position(is_in)?..lines.iter().rposition(is_in)? + 1)
}

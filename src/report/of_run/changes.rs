//! What recovery has changed in an input, told without the rest of it.

use crate::source::visible;

/// The most changed lines that are shown.
const LINES: usize = 20;
const LEAD: usize = 24;

/// The lines of `after` that `before` lacks, each with its number and the line that it stands for.
fn lines<'a>(before: &'a str, after: &'a str) -> Vec<(usize, &'a str, &'a str)> {
    let [before, after]: [Vec<_>; 2] = [before, after].map(|text| text.split('\n').collect());
    let same = |pair: &(&&str, &&str)| pair.0 == pair.1;
    let tail =
        before.iter().rev().zip(after.iter().rev()).take_while(same).count().min(after.len() - 1);
    let numbered = after[..after.len() - tail].iter().enumerate();
    let paired =
        numbered.map(|(at, &line)| (at + 1, before.get(at).copied().unwrap_or_default(), line));
    paired.filter(|&(_, old, new)| old != new).collect()
}

/// `after` from a little before the first place where it differs from `before`.
fn from_the_change(before: &str, after: &str) -> String {
    let same = before.chars().zip(after.chars()).take_while(|pair| pair.0 == pair.1).count();
    match after.char_indices().nth(same.saturating_sub(LEAD / 2)).filter(|_| same > LEAD) {
        Some((at, _)) => format!("...{}", &after[at..]),
        None => after.into(),
    }
}

/// For the end of a sentence: the whole text if it is one line, and else the changed lines below it.
pub(crate) fn listing(before: &str, after: &str) -> String {
    if !before.contains('\n') {
        return format!(", as: {}", visible::escaped(after));
    }
    let changed = lines(before, after);
    let digits = changed.iter().take(LINES).next_back().map_or(0, |last| last.0.to_string().len());
    let shown = changed.iter().take(LINES).map(|&(number, _, new)| {
        format!("\n  {:>digits$} | {}", number, visible::escaped(&new.replace('\t', "    ")))
    });
    let more = changed
        .len()
        .checked_sub(LINES)
        .filter(|&more| more > 0)
        .map(|more| format!("\n  and {more} more; --json has the whole text"));
    format!(", with these lines changed:{}", shown.chain(more).collect::<String>())
}

/// The changes in a few words, for a cell of a table.
pub(crate) fn gist(before: &str, after: &str) -> String {
    if !before.contains('\n') {
        return from_the_change(before, after);
    }
    let changed = lines(before, after).into_iter().take(LINES);
    changed
        .map(|(number, old, new)| {
            format!("{}: {}", number, from_the_change(old.trim(), new.trim()))
        })
        .collect::<Vec<_>>()
        .join("  ")
}

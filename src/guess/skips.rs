//! What a program has that makes no token: comments, white space, and a marker of its end.

use super::search::{Search, Trial};
use super::tokenization::{Tokenization, escaped};
use super::vocabulary::{self, Meaning, Row, TABLE};

/// Adds whichever of these make the tokenization better.
pub(super) fn improve(search: &mut Search, best: &mut Trial) -> bool {
    let (grammar, text, before) = (search.grammar, search.sample.text, best.tokenization.clone());
    let is_free = |text: &str| grammar.terminal_named(text).is_none();
    for &marker in vocabulary::texts(Meaning::End) {
        if text.trim_end().ends_with(marker) && is_free_or_end(search, marker) {
            search.offer(best, Tokenization { marker: Some(marker), ..best.tokenization.clone() });
        }
    }
    let skipping = |tokenization: &Tokenization, skip: String| {
        let mut tokenization = tokenization.clone();
        tokenization.skips.extend((!tokenization.skips.contains(&skip)).then_some(skip));
        tokenization
    };
    if !grammar.lexicon.skips_white_space {
        // The grammar's author has said what to skip, but may not know that white space is then no longer
        // skipped.
        if grammar.lexicon.definitions.iter().any(|definition| definition.terminal.is_none()) {
            search.offer(best, skipping(&best.tokenization, r"[^\S\n]+|\n".into()));
        }
        return best.tokenization != before;
    }
    let is_like_pascal =
        grammar.terminals.iter().any(|terminal| terminal.name.eq_ignore_ascii_case("begin"));
    for Row { meaning, texts, .. } in TABLE.iter().filter(|row| row.meaning.is_comment()) {
        // Rules that spell out a block comment allow it in fewer places than programs have it.
        let is_block = *meaning == Meaning::Comment && texts.len() > 1;
        if text.contains(texts[0]) && (is_block || is_free(texts[0])) && !search.is_spent() {
            let trial = search.trial(skipping(&best.tokenization, comment(texts)));
            let is_better = trial.beats(best, search.judge);
            let mut is_comment = || match meaning {
                Meaning::Comment => true,
                Meaning::DoubtfulComment => mends_more_than_its_marks(search, best, &trial, texts),
                _ if texts[0] == "{" && is_like_pascal => true,
                _ => heads_remarks(text, texts) || holds_prose(search, best, &trial),
            };
            if is_better && is_comment() {
                *best = trial;
            }
        }
    }
    if text.starts_with("#!") {
        search.offer(best, skipping(&best.tokenization, comment(&["#!"])));
    }
    best.tokenization != before
}

fn is_free_or_end(search: &Search, marker: &str) -> bool {
    search.grammar.terminal_named(marker).is_none_or(|terminal| terminal == search.grammar.end())
}

/// Whether skipping comments mends more than the places where their `marks` stand. If not, what
/// they hold is code, and the marks are slips.
fn mends_more_than_its_marks(
    search: &Search,
    without: &Trial,
    with: &Trial,
    marks: &[&str],
) -> bool {
    let (text, lexemes) = (search.sample.text, &without.lexemes);
    let mut is_marked = vec![false; text.len() + 1];
    for (at, mark) in marks.iter().flat_map(|mark| text.match_indices(mark)) {
        is_marked[at..at + mark.len()].fill(true);
    }
    let touches = |index: &usize| {
        (index.saturating_sub(1)..=*index).any(|at| is_marked[lexemes[at].span.start])
    };
    let elsewhere = (0..lexemes.len()).filter(|index| !touches(index));
    with.cost < elsewhere.map(|index| search.judge.cost_at(lexemes, index)).sum()
}

/// Whether the mark only stands before several words that end their line, with no sign among them.
fn heads_remarks(text: &str, marks: &[&str]) -> bool {
    let is_remark = |(_, rest): (&str, &str)| {
        let is_plain = |c: char| c.is_alphanumeric() || c.is_whitespace() || marks[0].contains(c);
        rest.split_whitespace().count() > 2 && rest.trim_end_matches('.').chars().all(is_plain)
    };
    marks.len() == 1 && text.lines().filter_map(|line| line.split_once(marks[0])).all(is_remark)
}

/// Whether much of what comments would skip is words in a row that make no sense as code.
fn holds_prose(search: &mut Search, without: &Trial, with: &Trial) -> bool {
    let lexemes = &search.trial(search.filled(without.tokenization.clone())).lexemes;
    let is_kept =
        |at: usize| with.lexemes.binary_search_by_key(&at, |kept| kept.span.start).is_ok();
    let skipped: Vec<usize> =
        (0..lexemes.len()).filter(|&index| !is_kept(lexemes[index].span.start)).collect();
    let is_word = |index: usize| {
        search.sample.text[lexemes[index].span.range()].starts_with(char::is_alphabetic)
    };
    let is_prose = |&&index: &&usize| {
        index > 0
            && is_word(index - 1)
            && is_word(index)
            && search.judge.cost_at(lexemes, index) > 0
    };
    5 * skipped.iter().filter(is_prose).count()
        > 2 * skipped.iter().filter(|&&index| is_word(index)).count()
}

/// The pattern of a comment with these marks. It ends at the first closing one.
fn comment(marks: &[&str]) -> String {
    let open = escaped(marks[0]);
    let Some(close) = marks.get(1) else { return format!(r"{open}[^\n]*") };
    let (first, last) = (&close[..1], &close[close.len() - 1..]);
    let (run, end) = (escaped(first), escaped(last));
    match close.len() {
        1 => format!("{open}[^{last}]*{end}"),
        _ if first == last => format!("{open}([^{first}]|{run}[^{first}])*{run}{run}"),
        2 => format!("{open}([^{first}]|{run}+[^{first}{last}])*{run}+{end}"),
        _ => format!(
            "{open}([^{first}]|{run}[^{first}]|{run}{run}+[^{first}{last}])*{run}{run}+{end}"
        ),
    }
}

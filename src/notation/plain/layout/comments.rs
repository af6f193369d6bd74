//! Comments after a rule's symbols: whether a marker such as `#` starts one there, or is a terminal.

use crate::notation::plain::model::page::Page;
use crate::notation::plain::model::pieces::{Kind, Piece};
use crate::notation::plain::model::reading::Reading;
use crate::notation::plain::model::{empty, heads, literal, usage};
use crate::source::Span;

/// Where the comment in `line` starts.
pub(crate) fn comment(page: &Page, line: Span, reading: &Reading) -> Option<usize> {
    let found = reading.comments.iter().filter_map(|marker| find(page, line, marker).pop());
    found.filter(|marked| marked.is_prose || !marked.is_symbol).map(|marked| marked.at).min()
}

/// `line` without its comment and its label.
pub(crate) fn uncommented(page: &Page, line: Span, reading: &Reading) -> Span {
    let end = comment(page, line, reading);
    // A `;` that ends the rule may start a comment as well.
    let is_end = |at: usize| {
        reading.terminator == Some(';')
            && page.sheet.text[at..].starts_with(';')
            && !page.sheet.text[..at].trim_end().ends_with(';')
    };
    let line = Span::new(line.start, end.map_or(line.end, |at| at + usize::from(is_end(at))));
    let end = reading.has_labels.then(|| label(page.pieces(line))).flatten();
    page.sheet.trim(Span::new(line.start, end.unwrap_or(line.end)))
}

/// Where a final `-> word` starts.
pub(crate) fn label(pieces: &[Piece]) -> Option<usize> {
    // After one name alone, `-> word` is a rule or a member of that name, and no label.
    let [_, .., before, dash, tip, Piece { kind: Kind::Word(_), .. }] = pieces else { return None };
    let is_longer = before.sign() == Some('-') && before.touches(dash);
    ((dash.sign(), tip.sign()) == (Some('-'), Some('>')) && dash.touches(tip) && !is_longer)
        .then_some(dash.span.start)
}

pub(crate) const USUAL: [&str; 5] = ["#", "//", "--", ";", "%"];
/// How many pieces and characters after a marker are looked at.
const NEAR_PIECES: usize = 30;
const NEAR_CHARACTERS: usize = 120;

pub(crate) struct Marked {
    pub at: usize,
    /// What follows reads like a remark, or the marker can't be a terminal.
    pub is_prose: bool,
    /// Words follow that the rules have nowhere else.
    pub has_fresh_words: bool,
    /// The marker starts an alternative, as a terminal or ε would.
    pub is_symbol: bool,
    /// The marker is glued to a word, and rules or alternatives follow, as they follow an action symbol.
    pub is_among_symbols: bool,
}

/// The places of `marker` in `line`, up to the first that is no symbol.
pub(crate) fn find(page: &Page, line: Span, marker: &str) -> Vec<Marked> {
    if !page.sheet.get(line).contains(marker) {
        return Vec::new();
    }
    let (text, pieces, mut found) = (&page.sheet.text, page.pieces(line), Vec::new());
    if spells_comment(page, line, marker) {
        return found;
    }
    let leads_lines = page.markers.iter().any(|known| known == marker);
    let body = std::cell::LazyCell::new(|| {
        heads::head(page.sheet.get(line), None).map(|head| line.start + head.body)
    });
    let last_bar = pieces.iter().rposition(|piece| piece.kind == Kind::Bar);
    for (index, piece) in pieces.iter().enumerate().skip(1).filter(|&(_, piece)| !piece.is_symbol())
    {
        let (at, before) = (piece.span.start, &pieces[index - 1]);
        let Some(after) = text[at..line.end].strip_prefix(marker) else { continue };
        let head = text[line.start..at].trim_end();
        let is_after_arrow = before.sign().is_some()
            && heads::arrows().any(|arrow| head.ends_with(arrow))
            && body.is_none_or(|start| start >= before.span.end);
        let place = Place {
            page,
            marker,
            before,
            piece,
            near: literal::first(after, NEAR_CHARACTERS),
            tail: &pieces[index + 1..pieces.len().min(index + NEAR_PIECES)],
            is_symbol: before.kind == Kind::Bar || is_after_arrow,
            is_last: last_bar < Some(index),
            leads_lines,
        };
        let Some(is_prose) = place.is_prose() else { continue };
        if !before.touches(piece) || before.sign() == Some(';') || (is_prose && marker != "#") {
            let Place { near, is_symbol, is_last, .. } = place;
            let is_among_symbols = marker == "#"
                && place.is_glued()
                && (!is_last || page.names.is_any_in(near) || !near.contains(' '));
            let has_fresh_words = place.fresh_words() > 0;
            found.push(Marked { at, is_prose, has_fresh_words, is_symbol, is_among_symbols });
            if is_prose || !is_symbol {
                break;
            }
        }
    }
    found
}

/// Whether `line` is the rule for the language's own comments, as `comment -> # text` is.
fn spells_comment(page: &Page, line: Span, marker: &str) -> bool {
    let text = page.sheet.get(line);
    heads::head(text, None).filter(|head| heads::names_comment(&head.name)).is_some_and(|head| {
        let rest = text[head.body..].trim_start().strip_prefix(marker);
        rest.is_some_and(|rest| page.names.is_any_in(rest) && rest.split_whitespace().count() < 4)
    })
}

/// What stands around a marker.
struct Place<'a> {
    page: &'a Page<'a>,
    marker: &'a str,
    before: &'a Piece,
    /// The marker's first piece.
    piece: &'a Piece,
    /// The text after the marker, and the pieces after its first.
    near: &'a str,
    tail: &'a [Piece],
    is_symbol: bool,
    /// No bar comes after the marker.
    is_last: bool,
    /// Other lines start with this marker as comments.
    leads_lines: bool,
}

impl Place<'_> {
    /// `None` if it is surely no comment.
    fn is_prose(&self) -> Option<bool> {
        match self.marker {
            "#" => self.hash(),
            "//" => Some(self.slashes()),
            "--" => self.dashes(),
            ";" => self.semicolon(),
            // A `%` is seldom anything but an operator, so it must be set off to start a comment.
            "%" if !(self.has_gap() && self.near.starts_with(' ')) => None,
            _ => Some(self.is_wordy(0) || self.is_set_off() || self.follows_text()),
        }
    }

    /// `#word` may as well be a terminal or an action, and `# include <` is C's.
    fn hash(&self) -> Option<bool> {
        let Self { page, near, .. } = self;
        let file = near.strip_prefix(" include").map(str::trim_start);
        let is_unquoted = page.quoting.has_signs()
            && self.leads_lines
            && !near.starts_with(heads::is_word_character);
        let is_prose = match self.is_glued() {
            true => {
                self.is_wordy(1)
                    || (self.is_set_off() && self.fresh_words() > 1 && !near.contains('#'))
            }
            false => self.is_wordy(0) || self.is_set_off() || self.follows_text(),
        };
        file.is_none_or(|name| !name.starts_with(['<', '"'])).then_some(is_prose || is_unquoted)
    }

    fn slashes(&self) -> bool {
        let Self { page, before, piece, is_symbol, leads_lines, .. } = *self;
        // Where signs have quotes, a bare marker is no terminal.
        let is_unquoted = (page.quoting.has_signs() && (leads_lines || !is_symbol))
            || (is_symbol && self.is_last && empty::hints_at_it(self.near));
        let is_apart = !is_symbol && self.is_last && piece.span.start > before.span.end + 1;
        let is_within_words =
            leads_lines && self.is_glued() && before.name().is_some() && before.touches(piece);
        is_unquoted
            || is_apart
            || is_within_words
            || self.is_wordy(0)
            || self.is_set_off()
            || self.has_only_words()
            || self.follows_text()
    }

    /// Two dashes are an operator of many languages, so it takes more to make them a comment.
    fn dashes(&self) -> Option<bool> {
        let has_quotes = self.page.quoting.has_signs();
        let is_terminal = self.before.touches(self.piece)
            || !self.near.starts_with(' ')
            || (self.is_symbol && !(has_quotes && self.leads_lines));
        let is_terse = self.plain_words() < 2 - usize::from(has_quotes);
        (!is_terminal && (!is_terse || self.is_set_off() || self.has_only_words()))
            .then(|| (!is_terse && self.is_wordy(0)) || self.is_set_off() || self.follows_text())
    }

    fn semicolon(&self) -> Option<bool> {
        let (near, rest) = (self.near, self.near.trim_start());
        // Among quoted signs, a bare `;` that no rule follows can only start a comment.
        let is_odd = (self.page.quoting.has_signs()
            || (self.is_last && self.has_unspaced_words() && !near.contains(';')))
            && rest.starts_with(char::is_alphabetic)
            && self.plain_words() > 0
            && heads::head(rest, None).is_none();
        let is_set_off = self.is_set_off()
            && !self.is_glued()
            && self.tail.first().is_some_and(|first| first.name().is_some())
            && !near.contains([';', '}', ')']);
        let is_sure = is_odd || is_set_off;
        (is_sure || (self.leads_lines && self.plain_words() > 1))
            .then(|| is_sure || self.is_wordy(0) || self.follows_text())
    }

    fn is_glued(&self) -> bool {
        self.near.starts_with(|c: char| !c.is_whitespace())
    }

    fn has_gap(&self) -> bool {
        usage::is_set_off(self.page.sheet, self.before, self.piece)
    }

    /// Whether the marker has a gap before it, as the file's symbols do not, and fresh words after it.
    fn is_set_off(&self) -> bool {
        self.page.usage.is_tight && self.has_gap() && self.fresh_words() > 0
    }

    fn follows_text(&self) -> bool {
        matches!(self.before.kind, Kind::Quoted(_) | Kind::Sign(';'))
    }

    /// More than `few` plain words follow.
    fn is_wordy(&self, few: usize) -> bool {
        let may_be_symbols = || {
            self.is_glued()
                || !(self.near.contains(char::is_lowercase) || self.has_unspaced_words())
        };
        self.is_last && self.plain_words() > few && !(self.is_symbol && may_be_symbols())
    }

    /// How many of the words after the marker look like prose, and name no rule.
    fn plain_words(&self) -> usize {
        let is_plain = |word: &str| {
            word.chars().count() > 2
                && word.chars().all(char::is_alphabetic)
                && !word.chars().skip(1).any(char::is_uppercase)
        };
        let is_new = |word: &str| {
            word.len() > 1 && word.chars().all(char::is_alphabetic) && !self.page.is_used(word)
        };
        let words = self.near.split_whitespace().map(|word| word.trim_end_matches([',', '.']));
        let words = words.filter(|word| is_plain(word) || (self.marker != ";" && is_new(word)));
        words.filter(|word| !self.page.names.rules.contains(*word)).count()
            + 2 * usize::from(self.has_unspaced_words())
    }

    /// Whether words follow in a script such as Chinese, which has no spaces between them.
    fn has_unspaced_words(&self) -> bool {
        self.near.split(|c: char| !c.is_alphabetic()).any(|run| {
            run.contains(|c| c > '\u{2E80}' && c != '丨') && !self.page.names.rules.contains(run)
        })
    }

    /// How many words follow that the rules have nowhere else, if it could start a comment at all.
    fn fresh_words(&self) -> usize {
        let words = self.tail.iter().filter(|_| self.is_last && !self.is_symbol);
        words.filter(|piece| self.page.usage.is_fresh(piece)).count()
    }

    /// Whether only fresh words follow the marker, and none is a letter or the name of a token.
    fn has_only_words(&self) -> bool {
        let rest = self.tail.get(self.marker.len() - 1..).unwrap_or_default();
        let is_word = |piece: &Piece| {
            piece.name().is_some_and(|word| word.len() > 1 && word.contains(char::is_lowercase))
        };
        !rest.is_empty() && self.fresh_words() == rest.len() && rest.iter().all(is_word)
    }
}

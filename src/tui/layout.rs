//! Where the panes go. It depends on the run and the terminal, never on the step, so that nothing
//! jumps while stepping.

use ratatui::layout::Constraint::{Fill, Length, Percentage};
use ratatui::layout::{Layout, Rect};

use crate::session::{Pane, Session};

/// From these sizes on there is a column of further panes, and a pane below the five.
const WIDE: u16 = 120;
const TALL: u16 = 34;
/// Below these, only the focused pane is shown.
const NARROW: u16 = 56;
const SHORT: u16 = 13;

/// The panes with their areas, in the order that Tab visits them. Those that Tab can reach but that
/// are not on screen have no area.
pub(super) fn panes(session: &Session, area: Rect) -> Vec<(Pane, Rect)> {
    let view = &session.state().view;
    let is_further = !matches!(
        view.focus,
        Pane::Tokens | Pane::Lexer | Pane::Stack | Pane::Table | Pane::Recovery
    );
    let asked = if is_further && view.shown.is_none_or(|shown| !beside(shown, view.focus, area)) {
        Some(view.focus)
    } else {
        view.shown
    };
    let mut panes = arrange(session, area, asked);
    if view.zoomed
        || area.width < NARROW
        || area.height < SHORT
        || panes.iter().all(|&(pane, _)| pane != view.focus)
    {
        panes.iter_mut().for_each(|(_, place)| *place = Rect::ZERO);
        match panes.iter_mut().find(|(pane, _)| *pane == view.focus) {
            Some((_, place)) => *place = area,
            None => panes.push((view.focus, area)),
        }
    }
    panes
}

/// The places for further panes. Each has one that it shows until another is asked for.
#[derive(Clone, Copy, PartialEq)]
enum Slot {
    Upper,
    Lower,
    Below,
    /// In the place of some of the five.
    Instead,
}

fn slot(pane: Pane, area: Rect) -> Slot {
    match pane {
        Pane::Trace | Pane::Compare | Pane::Derivation | Pane::Decisions if area.height >= TALL => {
            Slot::Below
        }
        Pane::Trace | Pane::Compare | Pane::Derivation | Pane::Decisions => Slot::Instead,
        _ if area.width < WIDE => Slot::Instead,
        Pane::Tree => Slot::Upper,
        _ => Slot::Lower,
    }
}

/// Whether `other` is on screen anyway while `shown` is.
fn beside(shown: Pane, other: Pane, area: Rect) -> bool {
    let is_usual = matches!(other, Pane::Tree | Pane::Grammar | Pane::Trace);
    shown == other || (is_usual && ![slot(shown, area), Slot::Instead].contains(&slot(other, area)))
}

fn arrange(session: &Session, area: Rect, asked: Option<Pane>) -> Vec<(Pane, Rect)> {
    let filling = |wanted| asked.filter(|&pane| slot(pane, area) == wanted);
    let side = if area.width >= WIDE { (area.width * 2 / 7).max(38) } else { 0 };
    let side = if filling(Slot::Lower).is_some() {
        side.max(area.width - 106).min(area.width / 2)
    } else {
        side
    };
    let [main, side] = Layout::horizontal([Fill(1), Length(side)]).areas(area);
    let below = match filling(Slot::Below) {
        _ if area.height < TALL => 0,
        Some(_) => (area.height * 2 / 5).max(14),
        None => area.height * 2 / 7,
    };
    let [main, below] = Layout::vertical([Fill(1), Length(below)]).areas(main);

    let mut panes = five(session, main, filling(Slot::Instead));
    if !below.is_empty() {
        panes.push((filling(Slot::Below).unwrap_or(Pane::Trace), below));
    }
    if !side.is_empty() {
        let [upper, lower] = Layout::vertical([Percentage(55), Fill(1)]).areas(side);
        panes.extend([(Pane::Tree, upper), (filling(Slot::Lower).unwrap_or(Pane::Grammar), lower)]);
    }
    panes
}

fn five(session: &Session, area: Rect, instead: Option<Pane>) -> Vec<(Pane, Rect)> {
    let (input, language) = (&session.setup().input, &session.setup().language);
    let recovery = match session.timeline().frontier().counts().errors {
        0 => 3,
        _ => (area.height * 7 / 20).min(10),
    };
    let lines =
        input.text.bytes().take(2_000).filter(|&byte| byte == b'\n').take(20).count() as u16;
    let tokens = (lines + 5)
        .min((area.height - recovery.min(area.height)) / 3)
        .max(if lines > 0 && area.height >= 20 { 6 } else { 4 });
    let [tokens, middle, recovery] =
        Layout::vertical([Length(tokens), Fill(1), Length(recovery)]).areas(area);

    let stack = (language.words.rule_columns().clamp(8, 100) as u16 + 6).min(area.width / 4);
    let mut panes = vec![(Pane::Tokens, tokens)];
    match instead {
        Some(pane @ (Pane::Trace | Pane::Compare | Pane::Derivation | Pane::Decisions)) => {
            panes.push((pane, middle.union(recovery)))
        }
        Some(pane) => {
            let [stack, further] =
                Layout::horizontal([Length(stack), Fill(1)]).areas(middle.union(recovery));
            panes.extend([(Pane::Stack, stack), (pane, further)]);
        }
        None => {
            let lexer =
                Length(area.width.saturating_sub(56).min(28).max(area.width * 3 / 10).min(34));
            let [lexer, stack, table] =
                Layout::horizontal([lexer, Length(stack), Fill(1)]).areas(middle);
            panes.extend([
                (Pane::Lexer, lexer),
                (Pane::Stack, stack),
                (Pane::Table, table),
                (Pane::Recovery, recovery),
            ]);
        }
    }
    panes
}

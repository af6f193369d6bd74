mod cancelling;
mod learning;
mod own_text;
mod programs;

use std::time::Duration;

use crossterm::event::{
    Event, KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};
use proptest::prelude::*;
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::components::prompt::VERBS;
use super::keys::{BINDINGS, Group};
use super::{Debugger, Files, Start};
use crate::machine::Settings;
use crate::recording;
use crate::session::tests::{any_command, session};
use crate::session::{Change, Command, Move, Pane, Session, ViewCommand};
use crate::source::visible;
use crate::testing::{any_setup, seeded};

const SMALL: (u16, u16) = (80, 24);
const LARGE: (u16, u16) = (160, 48);

fn drawn<T>((columns, rows): (u16, u16), draw: impl FnOnce(&mut Buffer) -> T) -> Buffer {
    let mut buffer = Buffer::empty(Rect::new(0, 0, columns, rows));
    draw(&mut buffer);
    buffer
}

fn text(buffer: &Buffer) -> String {
    let rows = buffer.content.chunks(buffer.area.width.max(1).into());
    let line =
        |row: &[ratatui::buffer::Cell]| row.iter().map(|cell| cell.symbol()).collect::<String>();
    rows.map(|row| line(row).trim_end().to_string() + "\n").collect()
}

fn key(character: char) -> Event {
    Event::Key(KeyEvent::from(match character {
        '\r' => KeyCode::Enter,
        '\t' => KeyCode::Tab,
        '\x1b' => KeyCode::Esc,
        '↑' => KeyCode::Up,
        other => KeyCode::Char(other),
    }))
}

fn mouse(kind: MouseEventKind, (column, row): (u16, u16)) -> Event {
    Event::Mouse(MouseEvent { kind, column, row, modifiers: KeyModifiers::NONE })
}

/// A debugger on a screen that is drawn after every event, as the event loop does.
struct Desk {
    debugger: Debugger,
    size: (u16, u16),
    screen: String,
}

impl Desk {
    fn new(grammar: &str, input: &str, size: (u16, u16)) -> Self {
        Self::of(Debugger::new(session(grammar, input), Files::default(), None), size)
    }

    fn of(debugger: Debugger, size: (u16, u16)) -> Self {
        let mut desk = Self { debugger, size, screen: String::new() };
        desk.send(Event::FocusGained);
        desk
    }

    fn send(&mut self, event: Event) -> &str {
        self.debugger.handle(&event);
        self.debugger.work(Duration::ZERO);
        while self.debugger.has_work() {
            self.debugger.work(Duration::from_secs(1));
        }
        self.screen = text(&drawn(self.size, |buffer| self.debugger.draw(buffer)));
        &self.screen
    }

    fn press(&mut self, keys: &str) -> &str {
        keys.chars().for_each(|character| _ = self.send(key(character)));
        &self.screen
    }

    /// Clicks where `label` first shows.
    fn click_twice(&mut self, label: &str) {
        let found = (0..)
            .zip(self.screen.lines())
            .find_map(|(row, line)| Some((line[..line.find(label)?].chars().count() as u16, row)));
        (0..2).for_each(|_| {
            _ = self.send(mouse(MouseEventKind::Down(MouseButton::Left), found.unwrap()))
        });
    }

    fn event(&mut self) -> String {
        self.debugger.session().given([])
    }
}

#[test]
fn screens_look_as_they_were_reviewed() {
    let url = "http://w.c?s/a+b";
    let program = "var n;\nbegin\n  n := (3 + 4);\n  ! n\nend.";
    for (name, grammar, input, size, keys) in [
        ("error", "url", url, SMALL, "e"),
        ("panic-large", "url", url, LARGE, "G3"),
        ("lexer-insert", "url", "ftp/x", SMALL, "2el"),
        ("fall-back", "S -> \"ab\" | a c | \"abcd\"", "abc", SMALL, "n"),
        ("repair", "json", r#"["a": 1, "b": 2}"#, SMALL, "6ell"),
        ("sync", "expr", "a + ) b", SMALL, "5el"),
        ("conflict", "dangling-else", "if a then go else go", SMALL, ":b conflict\rc"),
        ("lookahead", "assignment", "f(x);", SMALL, ":k 2\rsll"),
        ("tree", "json", "[1 2, 3 4]", SMALL, "6Gt"),
        ("descent", "pl0", program, LARGE, ":goto 3:13\rsllf"),
        ("derivation", "expr", "a * b", SMALL, "Gd"),
        ("compare", "url", "ftp:/ann@files.fr", SMALL, "m"),
        ("handle", "sums", "a * b + c", SMALL, ":parser slr\r:b reduce 3\rch"),
        ("yacc-error", "calculator", "1 + * 2; 3;", LARGE, "Ue7lll"),
        ("item-sets", "sums", "a", SMALL, "UPlll"),
        ("help", "expr", "a", SMALL, "?"),
        ("tiny", "expr", "a + b", (36, 9), "nl"),
    ] {
        insta::assert_snapshot!(name, Desk::new(grammar, input, size).press(keys));
    }
    insta::assert_snapshot!(
        "start",
        text(&drawn(SMALL, |buffer| Start::new(Settings::default(), false).draw(buffer)))
    );
}

#[derive(Clone, Debug)]
enum Happening {
    Command(Command),
    Event(Event),
    Resize(u16, u16),
    Wait,
}

fn any_happening() -> impl Strategy<Value = Happening> {
    use MouseEventKind::{Down, Drag, ScrollDown, ScrollRight, ScrollUp};
    let keys: Vec<char> =
        "llllhnNeeEgGcCoups+-01234567UUaxFmtrTdfA!L/RyPQV\t\t\tzjjjk[]\r\r\rv\x1b\x1bbBi?↑字"
            .chars()
            .collect();
    let kinds =
        vec![Down(MouseButton::Left), Drag(MouseButton::Left), ScrollDown, ScrollUp, ScrollRight];
    let size = prop_oneof![(0..12_u16, 0..8_u16), (0..170_u16, 0..50_u16)];
    prop_oneof![
        6 => any_command().prop_map(Happening::Command),
        10 => prop::sample::select(keys).prop_map(|character| Happening::Event(key(character))),
        2 => (prop::sample::select(kinds), (0..100_u16, 0..30_u16)).prop_map(|(kind, at)| Happening::Event(mouse(kind, at))),
        1 => Just(Happening::Event(Event::Paste("e\u{301}\x1b[1m字\r\n\u{200d}".into()))),
        2 => size.prop_map(|(columns, rows)| Happening::Resize(columns, rows)),
        1 => Just(Happening::Wait),
    ]
}

proptest! {
    #![proptest_config(seeded(80))]

    #[test]
    fn whatever_happens_at_any_size_the_screen_is_safe_text_and_the_session_replays(
        setup in any_setup(),
        happenings in prop::collection::vec(any_happening(), 0..50),
    ) {
        let mut desk = Desk::of(Debugger::new(Session::new(setup), Files::default(), None), SMALL);
        for (second, happening) in (1..).zip(happenings) {
            match happening {
                Happening::Command(command) => _ = desk.debugger.command(command),
                Happening::Event(ref event) => desk.debugger.handle(event),
                Happening::Resize(columns, rows) => desk.size = (columns, rows),
                Happening::Wait => desk.debugger.set_time(Duration::from_secs(second)),
            }
            let screen = desk.send(Event::FocusGained);
            prop_assert!(!screen.lines().any(|line| line.contains(visible::is_unsafe)), "{screen}");
        }
        let mut bytes = Vec::new();
        recording::write(desk.debugger.session(), 0, &mut bytes).unwrap();
        let replayed = recording::verify(recording::read(&bytes, false).unwrap()).unwrap();
        prop_assert!(replayed.machine() == desk.debugger.session().machine());
    }
}

#[test]
fn the_five_panes_show_from_80_by_24_up() {
    for size in [SMALL, (81, 25), (119, 33), (120, 34), LARGE, (250, 70)] {
        let mut desk = Desk::new("pl0", "var x;\nbegin x = 1 end.", size);
        for keys in ["", "e", "6G"] {
            let screen = desk.press(keys);
            for title in ["Tokens", "Lexer", "Stack", "Table", "Recovery"] {
                assert!(screen.contains(&format!(" {title} ")), "{title} in\n{screen}");
            }
        }
    }
}

#[test]
fn bottom_up_the_items_show_beside_the_five_panes_from_80_by_24_up() {
    for size in [SMALL, (81, 25), (119, 33), (120, 34), LARGE] {
        let mut desk = Desk::new("pl0", "var x;\nbegin x = 1 end.", size);
        for keys in ["U", "e", "6G"] {
            let screen = desk.press(keys);
            for title in ["Tokens", "Lexer", "Stack", "Table", "Recovery", "Items", "•"] {
                assert!(screen.contains(&format!(" {title}")), "{title} in\n{screen}");
            }
        }
    }
}

#[test]
fn a_click_selects_and_a_second_goes_to_the_step_that_made_it() {
    let mut desk = Desk::new("expr", "first + second", LARGE);
    desk.press("G");
    desk.click_twice("second$");
    assert_eq!(
        (desk.event().as_str(), desk.debugger.session().machine().counts().matched),
        ("token IDENT", 2)
    );
    desk.press("G");
    desk.click_twice("IDENT \"first\"");
    assert_eq!(
        (desk.event().as_str(), desk.debugger.session().machine().counts().matched),
        ("match", 1)
    );
    desk.click_twice("▸   Term'");
    assert_eq!(
        (desk.event().as_str(), desk.debugger.session().state().view.focus),
        ("expand 4", Pane::Stack)
    );
    desk.send(mouse(MouseEventKind::Down(MouseButton::Left), (LARGE.0 - 2, 1)));
    assert_eq!(desk.event(), "accepted");
}

#[test]
fn the_command_line_completes_and_recalls() {
    let mut desk = Desk::new("expr", "a", SMALL);
    assert!(desk.press(":br\tru\tFa\t\r").contains("Breakpoint set: rule Factor"));
    assert!(desk.press(":↑").contains(":break rule Factor"));
    assert!(desk.press("\x1b:braek\r").contains("did you mean break?"));
}

#[test]
fn a_rejection_still_shows_the_empty_cell() {
    assert!(Desk::new("expr", "a + )", SMALL).press("G").contains("no production for Term on )"));
}

#[test]
fn a_pasted_input_is_run() {
    let mut desk = Desk::new("json", "[1, ", SMALL);
    desk.press("i");
    desk.send(Event::Paste("\r\n2]\r\n".into()));
    desk.press("\rG");
    assert_eq!(
        (desk.event().as_str(), desk.debugger.session().setup().input.text.as_str()),
        ("accepted", "[1, \n2]")
    );
}

#[test]
fn a_long_list_keeps_its_items_at_one_depth_and_folds_away() {
    let mut desk = Desk::new("json", &format!("[{}7]", "7, ".repeat(300)), SMALL);
    let items = |screen: &str| {
        screen
            .lines()
            .filter_map(|line| Some(line[..line.find("number \"7\"")?].chars().count()))
            .collect::<Vec<_>>()
    };
    let columns = items(desk.press("Gt"));
    assert!(
        columns.len() > 1 && columns.iter().all(|&column| column == columns[0] && column < 40),
        "{}",
        desk.screen
    );
    desk.debugger.command(Command::View(ViewCommand::Select {
        selection: Some(crate::session::Selection { row: 4, column: 0 }),
    }));
    assert!(
        desk.press("v").contains("array [+]") && items(&desk.screen).is_empty(),
        "{}",
        desk.screen
    );
}

#[test]
fn the_caret_stays_under_its_character_after_wide_combining_and_control_characters() {
    let mut desk = Desk::new("%token w /[^!]/\nS -> w S | ε", "字e\u{301}\x1b\t😀!", LARGE);
    let column = |screen: &str, sign| {
        screen
            .lines()
            .skip(3)
            .find_map(|line| Some(line[..line.find(sign)?].replace('\u{301}', "").chars().count()))
    };
    desk.press("e");
    assert!(desk.screen.contains(r"\u{1b}"));
    assert_eq!(column(&desk.screen, '^').unwrap(), column(&desk.screen, '!').unwrap());
}

#[test]
fn a_replay_winds_both_ways_and_can_be_taken_over() {
    let mut session = session("expr", "a + b");
    session.given([
        Command::Move(Move::NextToken),
        Command::Change(Change::Note { text: "look here".into() }),
        Command::Move(Move::End),
    ]);
    let mut bytes = Vec::new();
    recording::write(&session, 0, &mut bytes).unwrap();
    let mut desk = Desk::of(Debugger::replaying(recording::read(&bytes, false).unwrap()), SMALL);
    assert!(desk.press("G").contains("replay 3/3 ended") && desk.screen.contains("look here"));
    assert!(desk.press("hh").contains("replay 1/3 paused") && !desk.screen.contains("look here"));
    assert!(!desk.press("\rl").contains("replay"));
    assert_eq!(desk.event(), "expand 1");
}

#[test]
fn the_key_reference_is_the_key_table() {
    let mut tables = String::new();
    for group in Group::ALL {
        tables += &format!("## {}\n\n| key | does |\n|---|---|\n", group.title());
        for binding in BINDINGS.iter().filter(|binding| binding.group == group) {
            tables +=
                &format!("| `{}` | {} |\n", binding.label().replace(' ', "` `"), binding.help);
        }
        tables += "\n";
    }
    tables += "## The `:` line\n\n| command | does |\n|---|---|\n";
    for verb in VERBS {
        tables += &format!(
            "| `:{}` | {} |\n",
            format!("{} {}", verb.name, verb.arguments).trim_end(),
            verb.help
        );
    }
    let reference = include_str!("../../docs/keys.md").replace("\r\n", "\n");
    assert!(reference.contains(&(tables.clone() + "\n")), "docs/keys.md should hold:\n{tables}");
}

//! The way that the DFA has taken through the token being read, or else through the last one.

use crate::lexer::StateId;
use crate::machine::{Event, LexerEvent};
use crate::session::Session;
use crate::source::Span;
use crate::timeline::Interest;

/// The way through a longer text is not retraced.
const RETRACED: usize = 1 << 16;
/// How many steps are looked through for the last token.
const LOOK_BACK: usize = 500;

/// One transition, or several in a row that stay in a state.
#[derive(Clone, Copy)]
pub(super) struct Leg {
    pub from: StateId,
    pub to: StateId,
    pub text: Span,
}

pub(super) struct Walk {
    pub text: Span,
    /// The state that the DFA has come to, or in which it finished the token.
    pub state: StateId,
    /// The parser has the token, and the lexer nothing to do.
    pub is_idle: bool,
}

impl Walk {
    pub fn of(session: &Session) -> Self {
        let (machine, scanner) = (session.machine(), session.machine().scanner());
        let finished = |event| match event {
            Event::Lexer(LexerEvent::Token { token, state, .. }) => Some((token.span, state)),
            Event::Lexer(LexerEvent::Skip { span, state, .. }) => Some((span, state)),
            _ => None,
        };
        let is_idle =
            session.event().is_some_and(|event| !event.is_lexical()) && !machine.ahead().is_empty();
        let earlier = || {
            session
                .timeline()
                .up_to(session.cursor(), Interest::Any)
                .take(LOOK_BACK)
                .find_map(|record| finished(record.event))
        };
        let last = if is_idle { earlier() } else { session.event().and_then(finished) };
        let (text, state) =
            last.unwrap_or((Span::new(scanner.start, scanner.position), scanner.state));
        Self { text, state, is_idle: is_idle && last.is_some() }
    }

    /// The transitions of the current token. There are none where recovery has changed the text, since the
    /// text then leads elsewhere.
    pub fn legs(&self, session: &Session) -> Vec<Leg> {
        let (lexer, text) =
            (&session.setup().language.lexer, session.setup().input.slice(self.text));
        let (mut from, mut legs) = (lexer.start_of(self.state), Vec::<Leg>::new());
        for (at, character) in text.char_indices().take_while(|_| text.len() <= RETRACED) {
            let Some(to) = lexer.next(from, character) else { continue };
            let text = Span::new(self.text.start + at, self.text.start + at + character.len_utf8());
            match legs.last_mut() {
                Some(last) if from == to && last.from == to => last.text.end = text.end,
                _ => legs.push(Leg { from, to, text }),
            }
            from = to;
        }
        if from == self.state { legs } else { Vec::new() }
    }
}

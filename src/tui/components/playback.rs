//! What happens by the clock: stepping by itself, and playing a recording.

use std::time::Duration;

use crate::recording::{Difference, Player};
use crate::session::{Change, Command, Move, Session, State};

/// Steps a second when playing. A replay at `USUAL` runs as it was recorded.
const RATES: [u32; 7] = [1, 2, 4, 8, 16, 32, 64];
const USUAL: usize = 2;
/// The longest that a replay waits, and how much longer for each character of a note.
const LONGEST_PAUSE_MS: u64 = 900;
const READING_MS: u64 = 50;

pub(crate) struct Playback {
    speed: usize,
    /// When the next step or command is due. `None` while paused.
    due: Option<Duration>,
    replay: Option<Replay>,
    /// A replay that the user has taken over from, with the state and the journal's length then.
    left: Option<(Replay, State, usize)>,
    /// What to add to the clock after taking over, so that a journal's times go on rising.
    offset_ms: u64,
}

struct Replay {
    player: Player,
    /// How many commands should have been played. The replay goes there as fast as it can.
    wound_to: usize,
    /// Whether the run was once found not to be as recorded. That is said once.
    has_differed: bool,
}

impl Default for Playback {
    fn default() -> Self {
        Self { speed: USUAL, due: None, replay: None, left: None, offset_ms: 0 }
    }
}

impl Playback {
    pub fn of(player: Player) -> Self {
        let due = player
            .upcoming()
            .map(|first| Duration::from_millis(first.ms.min(LONGEST_PAUSE_MS / 3)));
        Self {
            due,
            replay: Some(Replay { player, wound_to: 0, has_differed: false }),
            ..Self::default()
        }
    }

    pub fn is_replay(&self) -> bool {
        self.replay.is_some()
    }

    pub fn is_playing(&self) -> bool {
        self.due.is_some()
    }

    pub fn pause(&mut self) {
        self.due = None;
    }

    pub fn due(&self) -> Option<Duration> {
        self.due
    }

    pub fn stamp(&self, now: Duration) -> u64 {
        match &self.replay {
            Some(replay) => replay.player.last().map_or(0, |last| last.ms),
            None => self.offset_ms.saturating_add(now.as_millis() as u64),
        }
    }

    /// Whether commands are waiting to be played without delay.
    pub fn is_winding(&self) -> bool {
        self.replay.as_ref().is_some_and(|replay| replay.wound_to > replay.player.position().0)
    }

    /// What the playback is doing, for the hint bar.
    pub fn status(&self) -> Option<String> {
        let Some(Replay { player, .. }) = &self.replay else {
            return self.due.map(|_| format!("playing {}/s", RATES[self.speed]));
        };
        let (played, all) = player.position();
        let state = match self.due {
            _ if played == all => " ended".into(),
            None => " paused".into(),
            Some(_) if self.speed == USUAL => String::new(),
            Some(_) => format!(" {}", self.factor()),
        };
        Some(format!("replay {played}/{all}{state}"))
    }

    fn factor(&self) -> String {
        format!("{}x", f64::from(RATES[self.speed]) / f64::from(RATES[USUAL]))
    }

    /// How long to wait before the next step or command. `None` if there is none.
    pub fn wait(&self) -> Option<Duration> {
        let Some(Replay { player, .. }) = &self.replay else {
            return Some(Duration::from_secs(1) / RATES[self.speed]);
        };
        let (last_ms, reading) = match player.last().map(|last| (last.ms, &last.command)) {
            Some((ms, Command::Change(Change::Note { text }))) => {
                (ms, READING_MS * text.chars().take(160).count() as u64)
            }
            Some((ms, _)) => (ms, 0),
            None => (0, 0),
        };
        let pause = player.upcoming()?.ms.saturating_sub(last_ms).min(LONGEST_PAUSE_MS + reading);
        Some(Duration::from_millis(pause) * RATES[USUAL] / RATES[self.speed])
    }

    pub fn play_or_pause(&mut self, now: Duration) {
        self.due = if self.is_playing() { None } else { Some(now) };
    }

    /// Gives the new speed in words, unless it can be seen.
    pub fn change_speed(&mut self, by: isize, now: Duration) -> Option<String> {
        self.speed = self.speed.saturating_add_signed(by).min(RATES.len() - 1);
        self.due = self.due.and_then(|due| Some(due.min(now + self.wait()?)));
        let speed = if self.is_replay() {
            self.factor()
        } else {
            format!("{} steps a second", RATES[self.speed])
        };
        (!self.is_playing()).then(|| format!("Speed: {speed}. p plays."))
    }

    /// Moves a replay by `by` commands, and pauses it.
    pub fn wind(&mut self, by: isize, session: &mut Session) {
        self.pause();
        let Some(Replay { player, wound_to, .. }) = &mut self.replay else { return };
        let (played, all) = player.position();
        *wound_to =
            if by < 0 { played } else { played.max(*wound_to) }.saturating_add_signed(by).min(all);
        player.back_to(*wound_to, session);
    }

    /// False if no replay was on.
    pub fn take_over(&mut self, now: Duration, session: &Session) -> bool {
        let Some(replay) = self.replay.take() else { return false };
        let offset_ms =
            replay.player.last().map_or(0, |last| last.ms).saturating_sub(now.as_millis() as u64);
        let left = Some((replay, session.state().clone(), session.journal().1.len()));
        *self = Self { offset_ms, left, ..Self::default() };
        true
    }

    pub fn can_hand_back(&self) -> bool {
        self.left.is_some()
    }

    /// Goes back to the replay where it was left, paused.
    pub fn hand_back(&mut self, session: &mut Session) {
        if let Some((replay, state, entries)) = self.left.take() {
            *self = Self { replay: Some(Replay { wound_to: 0, ..replay }), ..Self::default() };
            session.rewind(state, entries);
        }
    }

    /// Takes the step or plays the command that is due, if the last has arrived. `None` if it did not.
    pub fn tick(&mut self, now: Duration, session: &mut Session) -> Option<Result<(), Difference>> {
        let is_due = self.due.is_some_and(|due| due <= now);
        if session.progress().is_some() || !(is_due || self.is_winding()) {
            return None;
        }
        let stamp = self.stamp(now);
        let (goes_on, difference) = match &mut self.replay {
            Some(Replay { player, has_differed, .. }) => {
                let played = player.check(session).and(player.forward(session));
                let arrived =
                    || if session.progress().is_none() { player.check(session) } else { Ok(()) };
                let difference = played
                    .and_then(|()| arrived())
                    .err()
                    .filter(|_| !std::mem::replace(has_differed, true));
                (difference.is_none(), difference)
            }
            None => {
                let goes_on = session.machine().verdict().is_none()
                    && session.apply(Command::Move(Move::Step), stamp).is_ok()
                    && session.breakpoint_hit().is_none()
                    && session.machine().verdict().is_none();
                (goes_on, None)
            }
        };
        self.due = self.due.filter(|_| goes_on).and_then(|_| Some(now + self.wait()?));
        Some(difference.map_or(Ok(()), Err))
    }

    /// Stops playing and winding.
    pub fn halt(&mut self) {
        self.pause();
        self.replay.iter_mut().for_each(|replay| replay.wound_to = 0);
    }
}

//! The commands that change the run, or how the session stops in it.

use super::{Change, Refusal, Session};
use crate::timeline::breakpoint::Breakpoint;
use crate::timeline::travel::Travel;

impl Session {
    /// Returns the way to the cursor's new place if `change` made another run, and `None` if the run
    /// is as it was.
    pub(super) fn change(&mut self, change: &Change) -> Result<Option<Travel>, Refusal> {
        match change {
            Change::Modes { lex, syn } => return self.set_modes(*lex, *syn).map(Some),
            Change::Pick { production } => return self.pick(*production).map(Some),
            Change::OtherTree => return self.other_tree().map(Some),
            Change::Recover { mode } => return self.recover(*mode).map(Some),
            Change::Repair { edits } => return self.repair(edits).map(Some),
            Change::ClearChoices => return Ok(Some(self.clear_choices())),
            Change::Lookahead { k } => return self.set_lookahead(*k).map(Some),
            Change::Parser { parser } => return self.set_parser(*parser).map(Some),
            Change::Guess { on } => return self.set_guessing(*on).map(Some),
            Change::Edit { input } => return self.edit(input).map(Some),
            Change::ReloadInput { input } => return self.reload_input(input).map(Some),
            Change::ReloadGrammar { grammar } => {
                return self.reload_grammar(grammar, false).map(Some);
            }
            Change::Fix { grammar } => return self.reload_grammar(grammar, true).map(Some),
            Change::Break { at } => self.set_breakpoint(at)?,
            Change::Unbreak { at } => self.remove_breakpoint(at)?,
            Change::UnbreakAll => self.state.breakpoints.clear(),
            Change::LexerSteps { shown } => self.state.lexer_steps = *shown,
            Change::Note { text } => self.state.note.clone_from(text),
        }
        Ok(None)
    }

    fn set_breakpoint(&mut self, at: &str) -> Result<(), Refusal> {
        let (breakpoints, setup) = (&mut self.state.breakpoints, &self.state.setup);
        let breakpoint = Breakpoint::parse(at, setup).map_err(Refusal::Argument)?;
        if !breakpoints.contains(&breakpoint) {
            breakpoints.push(breakpoint);
        }
        self.remark = Some(format!("Breakpoint set: {}. c runs to it.", breakpoint.text(setup)));
        Ok(())
    }

    fn remove_breakpoint(&mut self, at: &str) -> Result<(), Refusal> {
        let (breakpoints, setup) = (&mut self.state.breakpoints, &self.state.setup);
        let breakpoint = Breakpoint::parse(at, setup).map_err(Refusal::Argument)?;
        let index = breakpoints.iter().position(|&set| set == breakpoint);
        breakpoints.remove(index.ok_or(Refusal::NotSet)?);
        self.remark = Some(format!("Breakpoint removed: {}.", breakpoint.text(setup)));
        Ok(())
    }
}

//! What the frame around the panes tells of: the state of the debugger's components.

use crate::tui::components::notice::Notice;
use crate::tui::components::playback::Playback;
use crate::tui::components::prompt::Prompt;
use crate::tui::scene::Scene;

pub(crate) struct Status<'a> {
    pub scene: Scene<'a>,
    pub playback: &'a Playback,
    pub note: &'a str,
    pub notice: Option<&'a Notice>,
    /// The `:` line, while it is open.
    pub prompt: Option<&'a Prompt>,
    /// The hints of the component that has the keys, if one does.
    pub hints: Option<&'static [(&'static str, &'static str)]>,
    /// The failures that last, such as a recording that can't be written.
    pub failures: Vec<String>,
    pub is_recording: bool,
}

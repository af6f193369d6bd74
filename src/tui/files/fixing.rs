//! The fixed grammar, while it stands in for the one that was read, and writing it out.

use std::path::Path;
use std::sync::Arc;

use super::archive::typed_path;
use crate::grammar::Grammar;
use crate::rewrite::{self, Fixed};
use crate::session::{Change, Command, Text};
use crate::source::save;

const MARK: &str = " (fixed)";

pub(crate) struct Fixing {
    original: Arc<Grammar>,
    fixed: Fixed,
}

pub(crate) fn is_fixed(grammar: &Grammar) -> bool {
    grammar.source.name.ends_with(MARK)
}

impl Fixing {
    /// `None` if no rewrite applies.
    pub fn new(original: &Arc<Grammar>) -> Option<Self> {
        let fixed = rewrite::fix(original);
        (!fixed.steps.is_empty()).then(|| Self { original: original.clone(), fixed })
    }

    pub fn command(&self) -> Command {
        let name = format!("{}{MARK}", self.original.source.name.trim_end_matches(MARK));
        Command::Change(Change::Fix { grammar: Text::new(name, self.fixed.text(false)) })
    }

    pub fn steps(&self) -> String {
        self.fixed.steps.join("; ")
    }

    /// To a new file `name`, or else over the grammar's `own`. Says what was done, or why not.
    pub fn write(&self, name: Option<&str>, own_file: Option<&Path>) -> Result<String, String> {
        let path = match (name.map(typed_path), own_file) {
            (Some(path), _) if path.symlink_metadata().is_ok() => {
                return Err(format!(
                    "{} exists; name a new file, or none for the grammar's own",
                    path.display()
                ));
            }
            (Some(path), _) => path,
            (None, Some(path)) => path.into(),
            (None, None) => return Err("this grammar has no file; write :write FILE".into()),
        };
        let saved = self.fixed.saved_as(&path, Some(&self.original), false);
        let text = saved.map_err(|error| error.to_string())?.text;
        let failure = |error| format!("can't write {}: {error}", path.display());
        let original =
            name.is_none().then(|| save::keep_original(&path)).transpose().map_err(failure)?;
        save::write(&path, |out| out.write_all(text.as_bytes())).map_err(failure)?;
        let aside = original.map(|original| format!("; the original is in {}", original.display()));
        Ok(format!("Wrote the fixed grammar to {}{}.", path.display(), aside.unwrap_or_default()))
    }
}

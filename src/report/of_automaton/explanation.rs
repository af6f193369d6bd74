//! All that there is to say of the conflicts of a bottom-up table: their causes, sentences, costs and cures.

use std::sync::Arc;

use super::Automaton;
use crate::diagnosis::lr::{self, Cause, Example, Finding, Root};
use crate::diagnosis::{Run, Witness};
use crate::lr::Table;
use crate::machine::{Language, Settings};
use crate::report::of_grammar::witness;
use crate::sentences::Writer;
use crate::source::{Source, listed, plural, visible};

/// This much of a sentence is shown on each side of its conflict.
const SIDE_COLUMNS: usize = 160;

pub(crate) struct Explanation {
    language: Arc<Language>,
    table: Arc<Table>,
    /// A conflict's number is one more than its index here.
    pub findings: Vec<Finding>,
    pub roots: Vec<Root>,
}

impl Explanation {
    /// `None` if `language` is run top-down.
    pub fn of(language: &Arc<Language>) -> Option<Self> {
        let (table, findings) = (language.lr.clone()?, lr::findings(language));
        let roots = lr::roots(&table, &findings);
        Some(Self { language: language.clone(), table, findings, roots })
    }

    pub fn automaton(&self) -> Automaton<'_> {
        Automaton { language: &self.language, table: &self.table }
    }

    /// The sentence as a text that the lexer reads so, if there is one.
    pub fn text(&self, example: &Example) -> Option<String> {
        Writer::new(&self.language).spell(&example.tokens, &mut fastrand::Rng::with_seed(0))
    }

    /// The sentence on one line, cut at its conflict. It is the names of its tokens if no text reads as those.
    fn halves(&self, example: &Example) -> [String; 2] {
        let of_text = self.text(example).and_then(|text| {
            let machine = self.language.machine(Source::new("", &text), Settings::default());
            let at = machine.tokens().nth(example.place)?.span.start;
            Some(
                [&text[..at], &text[at..]]
                    .map(|half| visible::escaped(half.trim_matches(' ')).into_owned()),
            )
        });
        let (before, after) = example.tokens.split_at(example.place);
        of_text.unwrap_or_else(|| {
            [before, after].map(|half| self.language.words.terminals(half.iter().copied()))
        })
    }

    /// The sentence with a dot at its conflict.
    pub fn marked(&self, example: &Example) -> String {
        let [before, after] = self.halves(example);
        let cut = before
            .char_indices()
            .rev()
            .nth(SIDE_COLUMNS)
            .map(|(at, _)| format!("…{}", &before[at..]));
        format!(
            "{} {} {}",
            cut.unwrap_or(before),
            self.automaton().dot(),
            visible::clipped(&after, SIDE_COLUMNS)
        )
        .trim()
        .into()
    }

    /// The short form, with nonterminals.
    pub fn form(&self, example: &Example) -> String {
        let [before, after] = example
            .form
            .each_ref()
            .map(|symbols| symbols.iter().map(|&symbol| self.language.words.symbol(symbol)));
        before.chain([self.automaton().dot()]).chain(after).collect::<Vec<_>>().join(" ")
    }

    pub fn cause(&self, finding: &Finding) -> String {
        let (grammar, token) =
            (&self.language.grammar, self.language.words.spoken(finding.dispute.terminal));
        let why = match finding.cause {
            Cause::Ambiguous => "a sentence has two trees, which part here".into(),
            Cause::Follow => format!("{token} can't follow in this state, but {} reduces on it all the same", self.table.parser.title()),
            Cause::Merging => "no input needs both actions, but the table has merged states that LR(1) keeps apart".into(),
            Cause::Action(helper) => {
                let place = grammar.source.place(grammar.nonterminals[helper].span.start);
                format!("to run the mid-rule action at {place}, the parser has to know which rule it is in, and {token} does not tell")
            }
            Cause::Lookahead(tokens) => format!("{tokens} tokens would tell the actions apart, and the parser sees only one"),
            Cause::Unknown => "no sentence with two trees was found, and it was not shown that a few more tokens of lookahead settle it".into(),
        };
        format!("{}: {why}", <&str>::from(finding.cause))
    }

    /// What the action that is taken costs, as far as the examples show.
    pub fn cost(&self, finding: &Finding) -> String {
        let quoted = |example| {
            Some(self.halves(example).join(" ").trim().to_string()).filter(|text| !text.is_empty())
        };
        match (finding.lost(), &finding.trees) {
            (Some(lost), _) => {
                let text = quoted(lost).map_or("the empty input".into(), |text| {
                    format!("`{}`", visible::clipped(&text, SIDE_COLUMNS))
                });
                format!("{text} is a sentence, and this parser rejects it")
            }
            (None, Some(trees)) if trees[0].is_accepted => {
                "only the grouping changes: this parser accepts the sentence".into()
            }
            _ if finding.examples.is_empty()
                || finding.shown().iter().any(|example| !example.is_accepted) =>
            {
                "not known, since the examples need an action that is not taken at another cell"
                    .into()
            }
            _ => "no harm was found: this parser accepts each of these sentences".into(),
        }
    }

    pub fn cure(&self, root: &Root) -> String {
        self.automaton().cure(root.cure.as_ref(), &self.findings[root.members[0]])
    }

    /// The two trees of an ambiguous sentence side by side, each under its action.
    pub fn trees(&self, finding: &Finding) -> Vec<String> {
        let Some(trees) = &finding.trees else { return Vec::new() };
        let found = Witness {
            tokens: trees[0].tokens.clone(),
            derivations: trees.each_ref().map(|tree| tree.derivation.clone()),
        };
        witness::side_by_side(
            &self.language,
            &found,
            Some(trees.each_ref().map(|tree| self.automaton().deed(tree.action) + ":")),
        )
    }

    /// `36 conflicts where expr may end (line 12)`.
    pub fn root_title(&self, root: &Root) -> String {
        let (grammar, words) = (&self.language.grammar, &self.language.words);
        let name = |&rule: &_| {
            if grammar.is_action_rule(rule) { "a mid-rule action" } else { words.rule(rule) }
        };
        let rules = listed(root.rules.iter().take(4).map(name), "or");
        let line = self.automaton().conflict_line(&self.findings[root.members[0]].dispute);
        format!("{} where {rules} may end (line {line})", plural(root.count, "conflict"))
    }

    /// The run that shows the conflict with this index. It is on a sentence that the other action wins, if there is one.
    pub fn opening(&self, index: usize) -> Option<Run> {
        let finding = self.findings.get(index)?;
        let preferred = finding.trees.iter().flatten().chain(finding.lost());
        preferred
            .chain(finding.examples.iter().rev())
            .find_map(|example| example.run(&self.language, self.text(example)?))
    }
}

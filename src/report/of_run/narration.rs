//! One plain sentence on what a step did, and why.

use super::faults;
use super::faults::{Fault, found_text, spoken};
use super::{advice, bottom_up, decisions};
use crate::diagnosis;
use crate::diagnosis::looks::{Fate, Look};
use crate::grammar::{Predicate, ProductionId, Symbol, TerminalId};
use crate::lexer::{StateId, Yield};
use crate::machine::{
    Basis, EditEvent, Event, Language, LexerEvent, LexerRecovery, Machine, Mode, Origin,
    ParserRecovery, Token, TopDownEvent, Verdict, mended,
};
use crate::report::of_grammar::dfa;
use crate::source::{Span, listed, plural, visible};

/// Why `production` is in its rule's cell for `terminal`.
pub(crate) fn reason(
    language: &Language,
    production: ProductionId,
    terminal: TerminalId,
) -> String {
    let Language { grammar, analysis, words, .. } = language;
    let (rhs, name) = (grammar.rhs(production), words.terminal(terminal));
    match analysis.sets.starts_with(rhs, terminal) {
        true => format!("{name} is in FIRST({})", words.sequence(rhs)),
        false => format!("{name} is in FOLLOW({})", words.rule(grammar.lhs(production))),
    }
}

/// `machine` has just taken the step. `event` is `None` before the first.
pub(crate) fn narrate(machine: &Machine, event: Option<&Event>) -> String {
    let Language { grammar, .. } = &*machine.setup().language;
    let predicates = event
        .and_then(Event::production)
        .into_iter()
        .flat_map(|production| grammar.predicates_of(production));
    let taken = |predicate: &Predicate| {
        let text = grammar.source.slice(Span::new(predicate.at.0, predicate.at.1));
        format!("{} being {}", visible::clipped(text, 40), predicate.holds)
    };
    match predicates.map(taken).take(3).collect::<Vec<_>>() {
        none if none.is_empty() => sentence(machine, event),
        taken => format!("{} This rests on {}.", sentence(machine, event), listed(taken, "and")),
    }
}

/// The sentence on a token that the lexer has finished, if that was no plain match of the DFA.
fn unusual_token(machine: &Machine, token: Token, state: StateId) -> Option<String> {
    let setup = machine.setup();
    let (Language { lexer, words, .. }, name) = (&*setup.language, faults::labelled(setup, token));
    let accept = lexer.accept(state);
    Some(if let Some((list, count)) = setup.input.tokens.as_ref().zip(machine.listed()) {
        format!(
            "Token {name}: your lexer's, from line {} of {}.",
            list.tokens.get(count.checked_sub(1)?)?.line,
            visible::escaped(&list.file)
        )
    } else if token.kinds.is_some() {
        let kinds = listed(token.all_kinds(lexer).map(|kind| words.terminal(kind)), "or");
        format!(
            "Token {name}: the scanner's code can make this {kinds}, and the parser takes the first that it can use here."
        )
    } else if accept.is_some_and(|accept| accept.yields == Yield::Nested) {
        format!("Token {name}: it nests, which no DFA can follow, so a stack matched the rest.")
    } else if accept.is_none()
        && token.span.is_empty()
        && Some(token.terminal) != setup.language.grammar.lexicon.newline
    {
        format!("Token {name}: the input has run out, and the scanner has a rule for that.")
    } else if setup.language.grammar.lexicon.takes_first && !setup.language.options.token_names {
        format!("Token {name}: the first rule that matches.")
    } else {
        return None;
    })
}

fn sentence(machine: &Machine, event: Option<&Event>) -> String {
    if let Some(sentence) = bottom_up::narrate(machine, event) {
        return sentence;
    }
    let setup = machine.setup();
    let Language { grammar, words, lexer, analysis, .. } = &*setup.language;
    let Some(&event) = event else {
        return format!(
            "Ready: the stack holds the start symbol {}, and nothing has been read.",
            words.rule(grammar.start)
        );
    };
    let fall_back = |span: Span, reached| match reached > span.end {
        true => format!(
            ", falling back over {}",
            visible::cited(setup.input.slice(Span::new(span.end, reached)))
        ),
        false => String::new(),
    };
    let switch = |state| {
        let switches =
            lexer.accept(state).and_then(|accept| dfa::switches(&setup.language, accept));
        switches.map(|switches| format!("; the lexer goes to {switches}")).unwrap_or_default()
    };
    match event {
        Event::Lexer(LexerEvent::Read { character, from, to }) => {
            let character = visible::cited(character.encode_utf8(&mut [0; 4]));
            let accepting = if lexer.accept(to).is_some() { ", where a token can end" } else { "" };
            match from == to {
                true => {
                    format!("Read {character}: the DFA stays in {}{accepting}.", lexer.name(to))
                }
                false => format!(
                    "Read {character}: the DFA goes from {} to {}{accepting}.",
                    lexer.name(from),
                    lexer.name(to)
                ),
            }
        }
        Event::Lexer(LexerEvent::Token { token, .. }) if token.terminal == grammar.end() => {
            "The input has run out, so the token is $.".into()
        }
        Event::Lexer(LexerEvent::Token { token, state, reached }) => {
            unusual_token(machine, token, state).unwrap_or_else(|| format!(
                "Token {}: the longest match{}{}.",
                faults::labelled(setup, token),
                fall_back(token.span, reached),
                switch(state)
            ))
        }
        Event::Lexer(LexerEvent::Skip { span, state, .. }) if lexer.accept(state).is_some_and(|accept| accept.yields == Yield::Prefix) => {
            format!("Keep {} as the start of the next token{}.", found_text(setup, span), switch(state))
        }
        Event::Lexer(LexerEvent::Skip { span, state, reached }) => {
            format!(
                "Skip {}{}: it makes no token{}.",
                found_text(setup, span),
                fall_back(span, reached),
                switch(state)
            )
        }
        Event::TopDown(TopDownEvent::Expand { production, token, basis }) => {
            let rivals = analysis.table.numbers(grammar.lhs(production), token.terminal);
            let others =
                listed(rivals.into_iter().filter(|&number| number != production.number()), "and");
            let seen = |count: u8| {
                words.terminals(
                    machine.ahead().iter().take(count.into()).map(|token| token.terminal),
                )
            };
            let why = match basis {
                Basis::Table => reason(&setup.language, production, token.terminal),
                Basis::Lookahead(count) => {
                    format!("the lookahead {} rules out {others}", seen(count))
                }
                Basis::Furthest(count) => {
                    format!("no production fits {}, and this gets furthest", seen(count))
                }
                Basis::Far | Basis::Tie => Look::at(machine, &event).map_or_else(String::new, |look| {
                    let lead = match look.fate() {
                        _ if basis == Basis::Tie => "the input is ambiguous here, as ".into(),
                        Fate::Dies(..) => format!("looking at {}, ", decisions::length(&look)),
                        _ => String::new(),
                    };
                    format!("{lead}production {}", decisions::rivals(setup, &look))
                }),
                Basis::Default => format!(
                    "a conflict on {} with {others}, and this is the default",
                    words.spoken(token.terminal)
                ),
                Basis::Chosen => format!("your pick at a conflict with {others}"),
            };
            let link =
                if matches!(basis, Basis::Default | Basis::Chosen | Basis::Far | Basis::Tie) { ":" } else { ", since" };
            format!("Expand {}{link} {why}.", words.production(production))
        }
        Event::TopDown(TopDownEvent::Match { token }) => {
            let made_up = if matches!(token.origin, Origin::Inserted | Origin::Replaced) {
                ", which recovery supplied"
            } else {
                ""
            };
            format!(
                "Match {}{made_up}: it is what the top of the stack wants.",
                spoken(setup, token)
            )
        }
        Event::Lexer(LexerEvent::Error { .. }) | Event::TopDown(TopDownEvent::Error { .. }) | Event::BottomUp(_) => {
            let fault = Fault::new(machine, event);
            let stage = if event.is_lexical() { "Lexical" } else { "Syntax" };
            let aside = advice::scanner_rule(machine, &fault).or_else(|| advice::lost_contest(setup, &fault))
                .or_else(|| advice::first_phrase(setup, &fault))
                .or_else(|| advice::past_the_guess(setup, fault.span))
                .map(|aside| format!("; {aside}"));
            format!("{stage} error: {}{}.", fault.summary(setup), aside.unwrap_or_default())
        }
        Event::TopDown(TopDownEvent::LeftRecursion { .. }) => {
            format!("Stop at {}.", Fault::new(machine, event).summary(setup))
        }
        Event::OverLimit { .. } => format!("Stop: {}.", Fault::new(machine, event).summary(setup)),
        Event::TopDown(TopDownEvent::Rebuild { .. }) => {
            "Rebuild the stack: it suited the input up to the error, and now suits what follows too.".into()
        }
        Event::Lexer(LexerEvent::DropText { span, state }) => {
            format!(
                "Drop {} and stay in {}: there is no transition for it.",
                found_text(setup, span),
                lexer.name(state)
            )
        }
        Event::Lexer(LexerEvent::InsertText { at, to, .. }) => {
            let text = mended::change(setup, &event)
                .map(|change| visible::cited(&change.text))
                .unwrap_or_default();
            match setup.input.text[at..].chars().next().and_then(|next| lexer.next(to, next)) {
                Some(_) => format!(
                    "Insert {text}: the shortest text after which {} can be read.",
                    found_text(setup, setup.input.character(at))
                ),
                None => format!("Insert {text}: the shortest text that completes the token."),
            }
        }
        Event::Edit(EditEvent::Discard { mode: ParserRecovery::Repair, .. })
        | Event::Edit(EditEvent::Insert { mode: ParserRecovery::Repair, .. })
        | Event::Edit(EditEvent::Replace { .. }) => {
            format!("Repair: {}.", faults::decision(setup, &event).unwrap_or_default().1)
        }
        Event::Edit(EditEvent::Discard { token, top, mode }) => {
            let why = match top {
                Symbol::Terminal(end) if end == grammar.end() => {
                    "only $ is left on the stack".into()
                }
                Symbol::Terminal(wanted) => {
                    format!("the top of the stack wants {}", words.spoken(wanted))
                }
                Symbol::Nonterminal(rule) if mode == ParserRecovery::Sync => {
                    format!(
                        "{0} has no rule for it, and it is not in FOLLOW({0})",
                        words.rule(rule)
                    )
                }
                Symbol::Nonterminal(rule) => format!("{} has no rule for it", words.rule(rule)),
            };
            format!("Discard {}: {why}.", spoken(setup, token))
        }
        Event::Edit(EditEvent::Insert { token, before, .. }) => {
            format!(
                "Insert {} before {}: it is on top of the stack, and its text is fixed.",
                spoken(setup, token),
                spoken(setup, before)
            )
        }
        Event::TopDown(TopDownEvent::Pop { symbol, token, .. }) => {
            let why = match symbol {
                Symbol::Terminal(_) => {
                    format!("it does not match {}, so it is taken as missing", spoken(setup, token))
                }
                Symbol::Nonterminal(rule)
                    if analysis.sets.follow[rule].contains(token.terminal) =>
                {
                    format!("{} is in FOLLOW({})", words.terminal(token.terminal), words.rule(rule))
                }
                Symbol::Nonterminal(_) => "the input has run out".into(),
            };
            let is_all = faults::gives_up_the_start(machine, &event);
            let aside = if is_all { " It is the start symbol, so nothing is left to parse, and all the rest of the input is dropped." } else { "" };
            format!("Pop {}: {why}.{aside}", words.symbol(symbol))
        }
        Event::Edit(EditEvent::Repair { tokens, cost, chosen, .. }) => {
            let which =
                if chosen { "your repair" } else { "the cheapest repair that gets furthest" };
            match tokens {
                0 => format!(
                    "Go back to the last {}: {which} takes {} from here.", if setup.language.lr.is_some() { "shift" } else { "match" },
                    plural(cost.into(), "edit")
                ),
                _ => format!(
                    "Back up {}: {which} takes {} from there.",
                    plural(tokens.into(), "token"),
                    plural(cost.into(), "edit")
                ),
            }
        }
        Event::Edit(EditEvent::NoRepair) => "No repair was found within the budget, so sync takes over.".into(),
        Event::Verdict(Verdict::Accepted) if machine.is_ambiguous() == Some(true) => {
            "The input is accepted, and has more than one tree.".into()
        }
        Event::Verdict(Verdict::Accepted) => {
            "The input is accepted: it and the stack are both down to $.".into()
        }
        Event::Verdict(Verdict::Recovered) => {
            format!(
                "The parse has recovered: it was completed after {}.",
                plural(machine.counts().errors as usize, "error")
            )
        }
        Event::Verdict(_) => {
            let blame = (setup.input.text.len() <= bottom_up::BLAMED_BYTES).then(|| diagnosis::blame(setup));
            let warning = advice::pick_warning(machine, blame.flatten()).map(|warning| format!("; {warning}"));
            format!(
                "The input is rejected: {}{}.",
                why_it_stands(machine),
                warning.unwrap_or_default()
            )
        }
    }
}

/// Why a rejected run's last error could not be recovered from.
pub(crate) fn why_it_stands(machine: &Machine) -> String {
    let words = &machine.setup().language.words;
    let top = words.symbol(machine.top().symbol);
    let is_bottom_up = machine.setup().language.lr.is_some();
    match machine.failed_mode() {
        None if is_bottom_up && machine.limit().is_none() => {
            "the table goes round without using a token".into()
        }
        None if is_bottom_up => "it is over a limit".into(),
        Some(Mode::Parser(mode)) if is_bottom_up => bottom_up::why_it_stands(machine, mode),
        None if machine.setup().language.looks_far() => "it is over the limit of work".into(),
        None => "the rule is left-recursive".into(),
        Some(Mode::Lexer(mode)) => match mode {
            LexerRecovery::Skip => "the input ends inside a token, so skip has nothing to drop",
            LexerRecovery::Insert => "insert only works inside a token",
            _ => "lexer recovery is off",
        }
        .into(),
        Some(Mode::Parser(mode)) => match mode {
            ParserRecovery::Panic if machine.height() == 1 => {
                "only $ is on the stack, so panic can't resume".into()
            }
            ParserRecovery::Panic => format!("panic found no token that {top} can use"),
            ParserRecovery::Phrase => {
                format!("phrase only puts in a missing keyword or sign; {}", beyond_phrase(machine))
            }
            ParserRecovery::Yacc => "the mode yacc needs a bottom-up parser".into(),
            _ => "parser recovery is off".into(),
        },
    }
}

/// What is wrong at an error that `phrase` could not mend.
pub(crate) fn beyond_phrase(machine: &Machine) -> String {
    let (words, top) = (&machine.setup().language.words, machine.top().symbol);
    match top.nonterminal() {
        _ if machine.setup().language.lr.is_some() => bottom_up::beyond_phrase(machine),
        _ if machine.is_going_round() => "here each insertion only calls for another".into(),
        _ if machine.height() == 1 => "here there is text too much".into(),
        Some(rule) => format!("it can't choose how {} goes on", words.rule(rule)),
        None => format!("it can't tell which {} is missing", words.symbol(top)),
    }
}

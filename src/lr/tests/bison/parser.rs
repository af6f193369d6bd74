//! Has bison build a parser, and compares runs under mode 7 with that parser's.
//!
//! The file's own code is never compiled. The parser is built from the rules and the precedences in bison's
//! report, with an action for each rule that prints its number.

use std::fmt::Write;
use std::path::Path;
use std::process::Command;
use std::sync::Arc;

use roxmltree::Document;

use super::report::{Pairing, Report, all};
use crate::analysis::shortest::Shortest;
use crate::grammar::{Algorithm, DefaultReductions, Grammar, Parser, Symbol, TerminalId};
use crate::machine::{
    Event, Language, LexerRecovery, Machine, Options, ParserRecovery, Settings, Verdict,
};
use crate::testing::setup;

const INPUTS: usize = 200;

/// It reads one input a line, and gives a run up as endless after 20,000 reductions and errors.
const DRIVER: &str = r#"
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
static jmp_buf give_up;
static char line[1 << 16], *rest;
static int said;
static void say(const char *word) { if (++said > 20000) longjmp(give_up, 1); printf("%s ", word); }
static int yylex(void) { return (int) strtol(rest, &rest, 10); }
static void yyerror(const char *message) { if (*message == 'm') longjmp(give_up, 1); say("error"); }
int yyparse(void);
int main(void) {
  while ((rest = fgets(line, sizeof line, stdin))) {
    said = 0;
    if (setjmp(give_up)) puts("endless"); else puts(yyparse() ? "rejected" : "completed");
  }
}
"#;

/// The grammar under its own parser. An input is the names `t0`, `t1` and so on, between spaces.
pub(super) fn with_numbered_tokens(mut grammar: Grammar) -> Result<Arc<Language>, String> {
    for terminal in grammar.terminal_ids() {
        if terminal != grammar.end() && Some(terminal) != grammar.error_token() {
            grammar.terminals[terminal].name = format!("t{}", terminal.index());
        }
    }
    let parser = grammar.own_parser().unwrap_or(Parser::Lalr);
    Language::new(grammar, Options { parser, token_names: true, ..Options::default() })
        .map_err(|(_, error)| error.to_string())
}

fn yacc_file(grammar: &Grammar, report: &Report, pairing: &Pairing) -> String {
    let generator = grammar.generator.as_ref().unwrap();
    let mut file = format!("%{{{DRIVER}%}}\n%no-default-prec\n");
    if generator.wishes.algorithm == Algorithm::Canonical {
        file += "%define lr.type canonical-lr\n";
    }
    file += match generator.wishes.default_reductions {
        Some(DefaultReductions::Consistent) => "%define lr.default-reduction consistent\n",
        Some(DefaultReductions::Accepting) => "%define lr.default-reduction accepting\n",
        Some(DefaultReductions::Most) => "%define lr.default-reduction most\n",
        None => "",
    };
    let document = Document::parse(&report.grammar).unwrap();
    let symbols = all(document.root(), "terminal").chain(all(document.root(), "nonterminal"));
    let symbols: Vec<_> = symbols.collect();
    let name = |name: &str| match symbols.iter().position(|s| s.attribute("name") == Some(name)) {
        _ if name == "error" => "error".into(),
        place => format!("s{}", place.unwrap()),
    };
    let mut levels = std::collections::BTreeMap::<usize, String>::new();
    for terminal in all(document.root(), "terminal") {
        let spelling = terminal.attribute("name").unwrap();
        let ours = pairing
            .names
            .iter()
            .find_map(|(ours, theirs)| ours.terminal().filter(|_| theirs == spelling));
        match ours {
            _ if spelling == "error" => {}
            Some(ours) => {
                writeln!(file, "%token {} {}", name(spelling), code(grammar, ours)).unwrap()
            }
            None => writeln!(file, "%token {}", name(spelling)).unwrap(),
        }
        if let Some(level) = terminal.attribute("prec") {
            let keyword = format!("%{}", terminal.attribute("assoc").unwrap());
            *levels.entry(level.parse().unwrap()).or_insert(keyword) +=
                &format!(" {}", name(spelling));
        }
    }
    levels.values().for_each(|line| writeln!(file, "{line}").unwrap());
    writeln!(file, "%start {}\n%%", name(&report.rules[0].rhs[0])).unwrap();
    let has_default = !grammar.source.text.contains("%no-default-prec");
    for ((number, rule), node) in
        report.rules.iter().enumerate().zip(all(document.root(), "rule")).skip(1)
    {
        let rhs: Vec<_> = rule.rhs.iter().map(|symbol| name(symbol)).collect();
        let is_terminal = |symbol: &&String| {
            symbols
                .iter()
                .any(|s| s.has_tag_name("terminal") && s.attribute("name") == Some(symbol))
        };
        let last = rule.rhs.iter().rfind(is_terminal).filter(|_| has_default).map(String::as_str);
        let prec =
            node.attribute("percent_prec").or(last).map(|token| format!("%prec {}", name(token)));
        let own = generator
            .actions
            .iter()
            .filter(|code| code.production == pairing.productions[number].index());
        let macros = own.flat_map(|code| [(code.errok, "yyerrok;"), (code.clearin, "yyclearin;")]);
        let macros: String =
            macros.filter_map(|(is_there, text)| is_there.then_some(text)).collect();
        let (lhs, rhs, prec) = (name(&rule.lhs), rhs.join(" "), prec.unwrap_or_default());
        writeln!(
            file,
            "{lhs}: {rhs} {prec} {{ say(\"r{number}\"); if (yynerrs) {{ {macros} }} }};"
        )
        .unwrap();
    }
    file
}

/// The number that `yylex` returns for `terminal`.
fn code(grammar: &Grammar, terminal: TerminalId) -> usize {
    if terminal == grammar.end() { 0 } else { 1000 + terminal.index() }
}

/// A random sentence, with up to three tokens then added, taken out or replaced.
fn input(
    grammar: &Grammar,
    shortest: &Shortest,
    tokens: &[TerminalId],
    random: &mut fastrand::Rng,
) -> Vec<TerminalId> {
    let (mut pending, mut sentence) = (vec![Symbol::Nonterminal(grammar.start)], Vec::new());
    let mut free = random.usize(..150);
    while let Some(symbol) = pending.pop() {
        let Symbol::Nonterminal(rule) = symbol else {
            sentence.extend(symbol.terminal().filter(|terminal| tokens.contains(terminal)));
            continue;
        };
        free = free.saturating_sub(1);
        let any = random.choice(&grammar.nonterminals[rule].productions).copied();
        let any = any.filter(|&any| free > 0 && shortest.length(grammar.rhs(any)).is_some());
        pending.extend(grammar.rhs(any.or(shortest.production(rule)).unwrap()).iter().rev());
    }
    for _ in 0..random.usize(..4) {
        let at = random.usize(..=sentence.len());
        let end = sentence.len().min(at + random.usize(..2));
        sentence.splice(at..end, random.choice(tokens).copied().filter(|_| random.bool()));
    }
    sentence
}

/// Our run, in the words that the driver prints.
fn our_run(language: &Arc<Language>, pairing: &Pairing, input: &[TerminalId]) -> String {
    let text: String = input.iter().map(|token| format!("t{} ", token.index())).collect();
    let settings = Settings::new(LexerRecovery::Off, ParserRecovery::Yacc);
    let (mut machine, mut words) = (Machine::new(setup(language, &text, settings)), String::new());
    while let Some(event) = machine.step() {
        match event {
            _ if event.is_fatal() || machine.is_going_round() => return words + "endless",
            _ if event.is_error() => words += "error ",
            Event::Verdict(Verdict::Rejected) => words += "rejected",
            Event::Verdict(_) => words += "completed",
            _ => words.extend(event.production().map(|p| format!("r{} ", pairing.number(p)))),
        }
    }
    words
}

/// The first input on which the verdicts, the reductions or the reported errors differ.
pub(super) fn compare(
    language: &Arc<Language>,
    report: &Report,
    pairing: &Pairing,
    folder: &Path,
) -> Result<(), String> {
    let grammar = &language.grammar;
    let is_input =
        |&token: &TerminalId| token != grammar.end() && Some(token) != grammar.error_token();
    let tokens: Vec<_> =
        pairing.names.keys().filter_map(|symbol| symbol.terminal()).filter(is_input).collect();
    let (shortest, mut random) = (Shortest::new(grammar), fastrand::Rng::with_seed(1));
    let inputs: Vec<_> =
        (0..INPUTS).map(|_| input(grammar, &shortest, &tokens, &mut random)).collect();
    let lines = inputs.iter().map(|input| {
        input.iter().map(|&token| format!("{} ", code(grammar, token))).collect::<String>() + "\n"
    });
    std::fs::write(folder.join("inputs"), lines.collect::<String>()).unwrap();
    std::fs::write(folder.join("bare.y"), yacc_file(grammar, report, pairing)).unwrap();
    let script = "bison -Wnone -o bare.c bare.y && cc -w -o bare bare.c && ./bare <inputs";
    let output = Command::new("sh").args(["-c", script]).current_dir(folder).output().unwrap();
    let printed = String::from_utf8(output.stdout).unwrap();
    if printed.lines().count() != INPUTS {
        return Err(format!("no parser was built: {}", String::from_utf8_lossy(&output.stderr)));
    }
    for (input, theirs) in inputs.iter().zip(printed.lines()) {
        let ours = our_run(language, pairing, input);
        // The two sides give an endless run up at different places.
        let start = ours.strip_suffix("endless").filter(|_| theirs.ends_with("endless"));
        if ours != theirs && !start.is_some_and(|start| theirs.starts_with(start)) {
            let names: Vec<_> =
                input.iter().map(|&t| &*pairing.names[&Symbol::Terminal(t)]).collect();
            return Err(format!(
                "on {} we give\n{ours:.2000}\nand bison\n{theirs:.2000}",
                names.join(" ")
            ));
        }
    }
    Ok(())
}

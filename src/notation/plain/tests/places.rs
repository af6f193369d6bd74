//! What the reader keeps of where things stand in the file.

use super::grammar;
use crate::grammar::Role;

/// The texts that were taken for `role`, in the order of the file.
fn taken_for(text: &str, role: Role) -> Vec<&str> {
    let mut places = grammar(text).taken_for;
    places.sort_by_key(|(span, _)| span.start);
    places
        .iter()
        .filter(|(_, taken)| *taken == role)
        .map(|(span, _)| text[span.range()].trim())
        .collect()
}

#[test]
fn what_is_blanked_or_passed_over_has_its_role() {
    let text = "%title Sums\nTerminals: a, b, c\n# the start\nS ---> a T {: f(); :} /* first */\nT -> b S [0.5] | eps [0.5] // the tail of it\nstray words here";
    assert_eq!(taken_for(text, Role::Directive), ["%title Sums"]);
    assert_eq!(taken_for(text, Role::Comment), ["# the start", "/* first */", "// the tail of it"]);
    assert_eq!(taken_for(text, Role::Operator), ["--->"]);
    assert_eq!(taken_for(text, Role::Code), ["{: f(); :}"]);
    assert_eq!(taken_for(text, Role::Empty), ["eps"]);
    assert_eq!(
        taken_for(text, Role::Ignored),
        ["Terminals: a, b, c", "[0.5]", "[0.5]", "stray words here"]
    );
}

#[test]
fn each_symbol_keeps_its_place_through_lowering() {
    let text = "<list> ::= '(' <item> { ',' <item> } ')'\n<item> ::= 'x'+";
    let places = grammar(text).productions.into_iter().map(|production| production.places);
    let written: Vec<Vec<_>> =
        places.map(|places| places.iter().map(|span| &text[span.range()]).collect()).collect();
    let expected: [&[&str]; 6] = [
        &["'('", "<item>", "{ ',' <item> }", "')'"],
        &["'x'", "'x'+"],
        &["','", "<item>", "{ ',' <item> }"],
        &[],
        &["'x'", "'x'+"],
        &[],
    ];
    assert_eq!(written, expected);
}

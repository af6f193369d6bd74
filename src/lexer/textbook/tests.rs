use proptest::prelude::*;
use regex_automata::nfa::thompson::pikevm::PikeVM;

use super::{Construction, Spelling};
use crate::grammar::ModeId;
use crate::testing::{language, seeded, words};

fn built(pattern: &str) -> Construction {
    Construction::new(pattern, Spelling::Textbook).unwrap()
}

#[test]
fn the_books_example_has_the_books_numbers() {
    let built = built("(a|b)*abb");
    let mut edges = Vec::from_iter(
        built.nfa.edges.iter().map(|edge| (edge.from.index(), edge.to.index(), built.label(edge))),
    );
    edges.sort();
    let edges = Vec::from_iter(edges.iter().map(|(from, to, label)| format!("{from}{label}{to}")));
    assert_eq!(edges.join(" "), "0ε1 0ε7 1ε2 1ε4 2a3 3ε6 4b5 5ε6 6ε1 6ε7 7a8 8b9 9b10");
    let subsets = Vec::from_iter(
        built
            .subsets
            .iter()
            .map(|subset| Vec::from_iter(subset.states.iter().map(|state| state.index()))),
    );
    assert_eq!(
        subsets,
        [
            &[0, 1, 2, 4, 7][..],
            &[1, 2, 3, 4, 6, 7, 8],
            &[1, 2, 4, 5, 6, 7],
            &[1, 2, 4, 5, 6, 7, 9],
            &[1, 2, 4, 5, 6, 7, 10]
        ]
    );
    let groups = |groups: &[Vec<_>]| {
        Vec::from_iter(
            groups.iter().map(|group| String::from_iter(group.iter().map(ToString::to_string))),
        )
        .join(" ")
    };
    assert_eq!(
        Vec::from_iter(built.partitions.iter().map(|partition| groups(&partition.groups))),
        ["ABCD E", "ABC D E", "AC B D E"]
    );
}

#[test]
fn white_space_counts_and_the_empty_string_may_match() {
    assert!(
        built("a b").accepts("a b") && !built("ab").accepts("a b") && !built("a").accepts("a\n")
    );
    assert!(built("a*").accepts("") && built("ε").accepts("") && built("(ε|a)b").accepts("b"));
    assert!(
        built("[ε]").accepts("ε") && Construction::new("ε", Spelling::Token).unwrap().accepts("ε")
    );
    assert!(built("^(?i)a(?-i:b)c$").accepts("AbC") && !built("(?i)a(?-i:b)c").accepts("ABC"));
}

#[test]
fn what_has_no_small_automaton_is_refused_with_the_reason() {
    for (pattern, why) in [
        ("a{4000000000}", "NFA states"),
        ("(a|b)*a(a|b){12}", "subsets"),
        (r"a\bc", "look around"),
        (r"(?<p>\((?&p)*\))", "calls itself"),
        ("(a", "unclosed group"),
    ] {
        let message = Construction::new(pattern, Spelling::Textbook).err().unwrap().message;
        assert!(message.contains(why), "{message}");
    }
}

fn patterns() -> impl Strategy<Value = String> {
    prop::sample::select(&["a", "b", "c", "[ab]", "[^a]", "()"][..])
        .prop_map(String::from)
        .prop_recursive(4, 12, 3, |part| {
            let repeats = prop::sample::select(&["*", "+", "?", "{2}", "{0,2}", "{2,}", "{0}"][..]);
            prop_oneof![
                prop::collection::vec(part.clone(), 2..4).prop_map(|parts| parts.concat()),
                prop::collection::vec(part.clone(), 2..4)
                    .prop_map(|parts| format!("({})", parts.join("|"))),
                (part, repeats).prop_map(|(part, repeat)| format!("({part}){repeat}")),
            ]
        })
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn the_nfa_the_subsets_and_the_minimal_dfa_accept_the_same_texts(pattern in patterns()) {
        let (built, peer) = (built(&pattern), PikeVM::new(&format!("^(?:{pattern})$")).unwrap());
        let mut cache = peer.create_cache();
        for word in words(4) {
            let end = built.run(&word).last().unwrap();
            let first_member = end.group.map(|group| built.minimal().groups[group][0]);
            let by_dfas = [end.subset, first_member].map(|state| state.is_some_and(|state| built.subsets[state].accepts));
            let expected = peer.is_match(&mut cache, &word);
            prop_assert_eq!((built.accepts(&word), by_dfas), (expected, [expected; 2]), "on {:?}", word);
        }
    }

    #[test]
    fn the_minimal_dfa_is_as_small_as_the_lexers(pattern in patterns()) {
        // A token can't be empty, so the pattern gets a first letter.
        let pattern = format!("d{pattern}");
        let lexer = &language(&format!("%notation strict\n%token t /{pattern}/\nS -> t ;")).lexer;
        prop_assert_eq!(built(&pattern).minimal().groups.len(), lexer.states(ModeId::new(0)).count());
    }
}

//! Rules that stand in a program.

use super::*;

const SUMS: &str = "E -> T R\nR -> + E | ε\nT -> id | ( E )";

#[test]
fn a_table_is_read_in_each_of_its_forms() {
    for text in [
        "rules = {\n'E': [['T', 'R']],  # sums\n'R': [['+', 'E'], []],\n'T': [['id'], ['(', 'E', ')']],\n}\nrun(rules)",
        r#"{"E": [["T", "R"]], "R": [["+", "E"], [""]], "T": [["id"], ["(", "E", ")"]]}"#,
        r#"{"start": "E", "rules": {"E": ["T R"], "R": ["+ E", "ε"], "T": ["id", "( E )"]}}"#,
        "{\n  'E': [\n    ['T', 'R']\n  ],\n  'R': [['+', 'E'], ['eps']],\n  'T': ['id', '( E )']\n}",
    ] {
        reads_like(text, SUMS);
    }
}

#[test]
fn the_longest_table_is_read_and_the_others_are_told_of() {
    let short = "one = {'K': ['p M'], 'M': ['q']}\n";
    let long = "two = {'E': ['T R'], 'R': ['+ E', ''], 'T': ['id', '( E )']}\n";
    is_mended(&format!("{short}{long}"), long, "another table");
}

#[test]
fn a_table_of_sets_is_no_grammar() {
    let clean = "K = 'p' M\nM = 'q' M | 'r'";
    reads_like(&format!("{clean}\n\nfirst sets {{'K': ['p'], 'M': ['q', 'r']}}"), clean);
}

const PLY: &str = r#"import ply.yacc as yacc
start = 'sum'
precedence = (
    ('left', '+'),  # (loosest)
    ('right', 'UMINUS'),
)

def p_atom(p):
    'atom : NUMBER'
    p[0] = {'value': ['a', p[1]]}

def helper(x):
    """note : this is no rule"""

def p_sum(p):
    # Both operators.
    '''
    sum : sum '+' sum
        | '-' sum %prec UMINUS
        | atom
        |
    '''

def p_error(p):
    "Tells of an error: and goes on"
"#;

#[test]
fn a_program_for_ply_gives_its_rules_start_and_precedences() {
    let clean = "%start sum\n%left '+'\n%right UMINUS\natom -> NUMBER\n\
        sum -> sum '+' sum | '-' sum %prec UMINUS | atom | ε";
    reads_like(PLY, clean);
    let facts = |grammar: Grammar| {
        (
            grammar.start,
            grammar.productions.iter().map(|production| production.precedence).collect::<Vec<_>>(),
        )
    };
    assert_eq!(facts(grammar(PLY)), facts(grammar(clean)));
    assert!(grammar(PLY).productions[2].precedence.is_some());
}

#[test]
fn docstrings_need_no_program_around_them() {
    reads_as(PLAIN, &["\"\"\"K : p M\"\"\"\n\"\"\"M : q M\n   | \"\"\""]);
}

#[test]
fn antlr_needs_no_header_where_a_lexer_rule_gives_it_away() {
    for lexer in ["N : [0-9]+ ;\nWS : ' ' -> skip ;", "N : D+ ;\nfragment D : [0-9] ;"] {
        let rules = format!("sum returns [int n] : N ('+' N)* ;\n{lexer}");
        reads_like(&rules, &format!("grammar Sum;\n{rules}"));
    }
}

#[test]
fn a_language_with_a_skip_statement_is_not_antlr() {
    reads_as("stmt: 'skip' ';'; stmt: 'do' stmt", &["stmt -> skip ;\nstmt -> do stmt"]);
}

use super::*;

#[test]
fn quotes_with_spaces_around_a_token_are_terminals() {
    let clean = "S -> id S | \"'\" id \"'\"";
    is_mended("S -> id S | ' id '", clean, "the quotes around a token");
    reads_as("S: 'a' ' and ' S; S: 'b'", &["S -> a ' and ' S | b"]);
}

#[test]
fn typeset_quotes_around_a_rule_are_terminals() {
    let clean = "<s> ::= '\"' <t> '\"' | <t>\n<t> ::= x";
    for quoted in ["“<t>”", "”<t>”"] {
        is_mended(&format!("<s> ::= {quoted} | <t>\n<t> ::= x"), clean, "the quotes around a rule");
    }
}

#[test]
fn a_description_in_quotes_matches_any_string() {
    for words in ["{printable characters}", "｛编码为32-126的ASCII字符｝"] {
        let text = format!("<s> ::= say <t>\n<t> ::= \"{words}\"");
        is_mended(&text, "<s> ::= say <t>\n<t> ::= /\"[^\"\\n]*\"/", "a description");
        assert_eq!(grammar(&text).warnings.len(), 1);
    }
    reads_as("s: '{good day}'", &["<s> ::= \"{good day}\""]);
}

#[test]
fn a_pattern_from_a_string_has_each_backslash_twice() {
    let clean = r"Real ::= /[0-9]+\.[0-9]+/";
    is_mended(r"Real ::= [0-9]+\\.[0-9]+", clean, "two backslashes");
    reads_as(r"Real: '[0-9]+\\.[0-9]+'", &[r"Real ::= /[0-9]+\\.[0-9]+/"]);
}

#[test]
fn a_comment_may_follow_a_bare_pattern() {
    let clean = "S ::= N + S | N\nN ::= [0-9]+(\\.[0-9]+)?";
    reads_like(&format!("{clean}   // kept in a double"), clean);
}

#[test]
fn the_word_keyword_may_be_cut_short() {
    let texts = ["s : KWRD:if ID KWRD:then s | ID", "s : KW:if ID KW:then s | ID"];
    reads_as("s: 'if' 'ID' 'then' s; s: 'ID'", &texts);
}

#[test]
fn a_rule_before_a_quoted_parenthesis_is_no_keyword() {
    reads_as("CallExpr: CallExpr '(' ')'", &["CallExpr -> CallExpr '(' ')'"]);
}

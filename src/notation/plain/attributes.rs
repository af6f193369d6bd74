//! The equations of an attribute grammar, such as `E.val = E1.val + T.val`.

use super::heads;
use super::pieces::Names;

/// Whether `text` starts with an attribute of a rule and a sign that sets it.
pub(super) fn starts_equation(text: &str, names: &Names) -> bool {
    let length = heads::word_length(text);
    let rest = text[length..].trim_start_matches(heads::is_prime);
    let name = heads::tidy(&text[..text.len() - rest.len()]);
    let index = rest.strip_prefix('[').map(|own| own.trim_start_matches(char::is_numeric));
    let rest = index
        .and_then(|own| own.strip_prefix(']'))
        .unwrap_or(rest.trim_start_matches(char::is_numeric));
    // A field in capitals could be the symbol after a dot.
    let is_field = |own: &&str| {
        own.starts_with(char::is_lowercase)
            || (own.starts_with(char::is_uppercase)
                && names.rules.contains(&name)
                && names.is_unknown(&own[..heads::word_length(own)])
                && !own.starts_with("ID"))
    };
    let Some(field) = rest.strip_prefix('.').filter(is_field) else { return false };
    let sign = field[heads::word_length(field)..].trim_start_matches([' ', '\t']);
    let stem = name.trim_end_matches(|own: char| own.is_numeric() || own == '_');
    let is_rule = names.rules.contains(&name)
        || names.rules.contains(stem)
        || stem.parse().is_ok_and(char::is_uppercase);
    is_rule && [":=", "= "].iter().any(|own| sign.starts_with(own))
}

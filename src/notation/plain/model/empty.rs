//! Every spelling of the empty string that the reader knows, from `ε` to `empty string`.
//!
//! The lists go from the surest to the most doubtful. `right_sides/epsilon.rs` decides which a file uses.

/// Signs that are ε wherever they stand bare.
pub(crate) const SIGNS: &[&str] = &["ε", "ϵ", "ɛ", "Ɛ", "𝜀", "𝜖", "∊", "𝛆", "𝜺", "𝝐"];
/// Symbols that are ε if they only ever make a whole alternative.
pub(crate) const SURE: &[&str] = &[
    "eps",
    "epsilon",
    "λ",
    "ƛ",
    "𝜆",
    "𝛌",
    "𝝀",
    "𝝺",
    "𝞴",
    "_empty_",
    "__empty__",
    "є",
    "Є",
    "\\epsilon",
    "\\varepsilon",
    "\\e",
    "\\l",
    "epsilón",
    "épsilon",
    "epsylon",
    "epslon",
    "vazio",
    "vacio",
    "vacío",
    "空",
    "_empty_string_",
    "_epsilon_",
    "∈",
    "î",
    // The bytes of ε in UTF-8, as three legacy code pages show them.
    "Îµ",
    "Œµ",
    "蔚",
];
/// These spellings and the signs are ε even in quotes, unless the file has a bare spelling of ε.
pub(crate) const QUOTED: &[&str] = &["λ", "𝜆", "𝛌", "є", "\\l", "\\epsilon", "epsilon", "eps"];
/// Names that are ε wherever they stand in angle brackets, if they have no rule.
pub(crate) const ANGLED: &[&str] = &["<ε>", "<空>", "<empty>", "<epsilon>", "<vazio>"];
/// Words that are ε if they only ever make a whole alternative and the file has no surer spelling. They
/// also make good terminals.
pub(crate) const WORDS: &[&str] = &["lambda", "empty", "rien", "nada", "ep", "epsi", "emp"];
pub(crate) const DOUBTFUL: &[&str] = &[
    "e", "E", "~", "@", "#", "$", "!", "_", "?", "&", "^", "€", "`", "\"", "£", "∅", "Ø", "§", "φ",
    "ϕ", "ɸ", "Φ",
];
/// Words that are more often constants of the language.
pub(crate) const CONSTANTS: &[&str] = &["none", "null", "nil", "nothing", "nulo", "vide", "leer"];
/// Letters that may stand for λ, but are more often terminals.
pub(crate) const LETTERS: &[&str] = &["l", "L"];

/// Names of two words, which are ε if they are all of an alternative and the file has no other spelling.
pub(crate) const PHRASES: [&str; 6] =
    ["empty string", "cadena vacía", "cadena vacia", "cadeia vazia", "palavra vazia", "mot vide"];
/// Words that are ε between two signs, as in `*empty*`.
pub(crate) const ORNAMENTED: [&str; 3] = ["empty", "epsilon", "nothing"];

pub(crate) fn is_word(symbol: &str) -> bool {
    symbol.chars().count() > 1
}

pub(crate) fn is_among(list: &[&str], symbol: &str) -> bool {
    let name = symbol.strip_prefix('<').and_then(|name| name.strip_suffix('>')).unwrap_or(symbol);
    let name = ["T_", "TK_", "TOK_", "TOKEN_", "PROD_"]
        .iter()
        .find_map(|prefix| name.strip_prefix(prefix))
        .filter(|rest| is_word(rest))
        .unwrap_or(name);
    list.contains(&name)
        || (name.chars().count() > 1
            && list.iter().any(|known| known.len() == name.len() && *known == name.to_lowercase()))
        || (name == "Λ" && list.contains(&"λ"))
}

pub(crate) fn is_candidate(word: &str) -> bool {
    [SIGNS, SURE, WORDS].iter().any(|list| is_among(list, word))
}

/// Whether a word of `text` is one for the empty string.
pub(crate) fn is_spoken_of(text: &str) -> bool {
    text.split_whitespace().any(|word| is_candidate(word) || is_among(CONSTANTS, word))
}

/// Like [`is_spoken_of`], for a name whose words are run together by signs.
pub(crate) fn hints_at_it(name: &str) -> bool {
    is_spoken_of(&name.replace(|c: char| !c.is_alphabetic(), " "))
}

/// Whether `name` is such as `EMPTY_STRING` or `__eps__`.
pub(crate) fn is_spelled_out(name: &str) -> bool {
    let letters = name.to_lowercase().replace(|c: char| !c.is_alphabetic(), "");
    let stem = ["string", "word", "token"].iter().find_map(|end| letters.strip_suffix(end));
    letters != name && ["empty", "eps", "epsilon"].contains(&stem.unwrap_or(&letters))
}

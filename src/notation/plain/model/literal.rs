//! Quoted texts and `/patterns/`, as both rules and directives write them.

/// Keeps a line with very many opening marks from being searched to its end for each.
#[derive(Default)]
pub(crate) struct Budget(usize);

impl Budget {
    const SEARCHES: usize = 64;
    const BYTES: usize = 256;

    /// As much of `rest` as may be searched for a closing mark.
    pub fn window<'a>(&mut self, rest: &'a str) -> &'a str {
        let is_unclosed = || match rest.chars().next() {
            Some('/') => slashed(rest).is_none(),
            first => first.and_then(closers).is_some() && quoted(rest).is_none(),
        };
        if self.0 < Self::SEARCHES {
            self.0 += usize::from(is_unclosed());
            return rest;
        }
        first(rest, Self::BYTES)
    }
}

/// At most `count` characters of `text`.
pub(crate) fn first(text: &str, count: usize) -> &str {
    &text[..text.char_indices().nth(count).map_or(text.len(), |end| end.0)]
}

/// What is between the `open` that starts `rest` and a `close` among the next `most` bytes.
pub(crate) fn bracketed(rest: &str, open: char, close: u8, most: usize) -> Option<&str> {
    let inner = rest.strip_prefix(open)?;
    Some(&inner[..inner.bytes().take(most).position(|byte| byte == close)?])
}

/// The quotes that may close a text opened by `open`. Word processors mix them freely.
fn closers(open: char) -> Option<&'static [char]> {
    match open {
        '"' => Some(&['"']),
        '\'' => Some(&['\'']),
        '“' | '”' | '„' => Some(&['”', '“', '"']),
        '‘' | '’' => Some(&['’', '‘', '\'', '´']),
        '`' => Some(&['´']),
        '«' => Some(&['»']),
        '´' => Some(&['´', '’']),
        _ => None,
    }
}

pub(super) fn opens(quote: char) -> bool {
    closers(quote).is_some()
}

/// The text quoted at the start of `line`, with its escapes worked out, and the bytes it takes.
pub(crate) fn quoted(line: &str) -> Option<(String, usize)> {
    let mut rest = line.chars();
    let closers = closers(rest.next()?)?;
    // `"""` is a quote, and `'\'` a backslash unless another quote follows at once.
    let mut ahead = rest.clone();
    if let (Some(only), Some(close)) = (ahead.next(), ahead.next())
        && (closers.contains(&only) || only == '\\')
        && closers.contains(&close)
        && ahead.clone().next().is_none_or(|c| {
            c.is_whitespace()
                || "|)]},;[<".contains(c)
                || (only == '\'' && is_name(ahead.as_str()))
                || (only == '"' && is_between_triples(ahead.as_str()))
        })
        && (only != '\\' || !holds_escaped_quote(ahead.as_str(), close))
    {
        return Some((only.into(), line.len() - ahead.as_str().len()));
    }
    let mut text = String::new();
    loop {
        match rest.next()? {
            '\n' => return None,
            close if closers.contains(&close) => {
                return Some((text, line.len() - rest.as_str().len()));
            }
            '\\' => match escape(rest.as_str()) {
                Some((character, length)) => {
                    text.push(character);
                    rest = rest.as_str()[length..].chars();
                }
                None => text.push('\\'),
            },
            character => text.push(character),
        }
    }
}

/// Whether `rest` starts with a word that no quote is glued to.
fn is_name(rest: &str) -> bool {
    let near = first(rest, 40);
    let after = near.trim_start_matches(char::is_alphanumeric);
    after.len() < near.len() && (after.is_empty() || after.starts_with(" |"))
}

/// Whether `rest` is a repeated name and three more quotes, as in `"""letter*"""`.
fn is_between_triples(rest: &str) -> bool {
    let after = first(rest, 40).trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
    after.strip_prefix(['*', '+']).is_some_and(|rest| rest.starts_with("\"\"\""))
}

/// Whether the quotes in `rest` only pair up if the one just before it was escaped.
fn holds_escaped_quote(rest: &str, quote: char) -> bool {
    let mut count = 0;
    let mut rest = rest.chars().take_while(|&c| c != '\n').take(4 * Budget::BYTES);
    while let Some(character) = rest.next() {
        match character {
            '\\' => _ = rest.next(),
            _ => count += usize::from(character == quote),
        }
    }
    count % 2 == 1
}

/// The character that has these hexadecimal digits as its code.
pub(crate) fn code(digits: &str) -> Option<char> {
    char::from_u32(u32::from_str_radix(digits, 16).ok()?)
}

/// The character that the text after a backslash stands for, and that text's length.
fn escape(rest: &str) -> Option<(char, usize)> {
    match rest.chars().next()? {
        'n' => Some(('\n', 1)),
        't' => Some(('\t', 1)),
        'r' => Some(('\r', 1)),
        itself @ ('\\' | '"' | '\'') => Some((itself, 1)),
        'U' => Some((code(rest.get(1..9)?)?, 9)),
        'x' => Some((code(rest.get(1..3)?)?, 3)),
        'u' if rest.starts_with("u{") => {
            let close = rest.bytes().take(10).position(|byte| byte == b'}')?;
            Some((code(&rest[2..close])?, close + 1))
        }
        'u' => Some((code(rest.get(1..5)?)?, 5)),
        _ => None,
    }
}

/// The pattern between slashes at the start of `line`, and the bytes it takes with them.
pub(crate) fn slashed(line: &str) -> Option<(&str, usize)> {
    let inner = line.strip_prefix('/')?;
    let regex = &inner[..closing_slash(inner, false)?];
    // If that slash cuts a class short, the class has other classes in it or starts with a bracket.
    let is_cut = ["[[", "[:", "[]", "[^]"].iter().any(|opening| regex.contains(opening))
        && regex_syntax::parse(regex).is_err();
    let length = is_cut.then(|| closing_slash(inner, true)).flatten().unwrap_or(regex.len());
    Some((&inner[..length], length + 2))
}

fn closing_slash(inner: &str, classes_nest: bool) -> Option<usize> {
    let (mut depth, mut rest) = (0_usize, inner.char_indices());
    while let Some((at, character)) = rest.next() {
        match character {
            '\\' => _ = rest.next(),
            '[' if classes_nest => {
                let first = ["[]", "[^]"].iter().find(|opening| inner[at..].starts_with(*opening));
                rest.by_ref().take(first.map_or(0, |opening| opening.len() - 1)).count();
                depth += 1;
            }
            '[' => depth = 1,
            ']' => depth = depth.saturating_sub(1),
            '/' if depth == 0 => return Some(at),
            '\n' => break,
            _ => {}
        }
    }
    None
}

/// `regex` under the flags that start `after`, and their length. `None` if other letters do.
pub(crate) fn flagged(regex: &str, after: &str) -> Option<(String, usize)> {
    let flags = &after[..after.len() - after.trim_start_matches(char::is_alphanumeric).len()];
    // The others make no difference to a token.
    let effective: String = "isx".chars().filter(|&flag| flags.contains(flag)).collect();
    let regex = if effective.is_empty() { regex.into() } else { format!("(?{effective}){regex}") };
    flags.chars().all(|flag| "isxgmu".contains(flag)).then_some((regex, flags.len()))
}

/// Whether all of `text` is between two slashes.
pub(crate) fn is_slashed(text: &str) -> bool {
    slashed(text).is_some_and(|(_, length)| length == text.len())
}

pub(crate) fn is_quote(character: char) -> bool {
    matches!(character, '"' | '\'' | '“' | '”' | '‘')
}

//! Stand-ins for the signs that parsestep draws with, one column for one.

/// `sign` itself if it is not one of ours.
pub(crate) fn stand_in(sign: char) -> char {
    match sign {
        '─' => '-',
        '━' => '=',
        '│' | '┃' => '|',
        '╭' | '╮' | '╰' | '╯' | '┏' | '┓' | '┗' | '┛' | '├' => '+',
        '└' | '↳' => '\\',
        '▸' | '→' | '⇒' | '›' => '>',
        '←' | '‹' | '⇐' => '<',
        '↑' => '^',
        '↓' => 'v',
        '·' | '•' => '.',
        '…' => '~',
        '✗' | '×' => 'x',
        '✓' | '◆' => '*',
        '●' => 'O',
        '↵' => '$',
        '␣' => '_',
        other => other,
    }
}

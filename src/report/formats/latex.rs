//! Tables, trees and handouts as whole LaTeX documents, which need only the packages of a basic installation.

use std::io::{self, Write};

use crate::source::visible;

/// `\uni` prints a character if the engine and the font have it, and else its code.
const PREAMBLE: &str = r##"\documentclass{article}
\usepackage[margin=2cm]{geometry}
\usepackage{array,graphicx,longtable}
\pagestyle{empty}
\begin{document}
% What follows can be pasted into a document that has those packages.
\providecommand\uni[2]{\ifdefined\Umathchar\iffontchar\font"#1 #2\else[U+#1]\fi\else[U+#1]\fi}
{\small\ttfamily\frenchspacing
\newcolumntype{L}[1]{>{\raggedright\arraybackslash}p{#1}}"##;

/// How many characters fit across the page, and how many the space between two columns takes.
const PAGE: usize = 96;
const GAP: usize = 4;
/// The width of a character.
const POINTS: f32 = 4.8;
/// The room on the page in points, and the space between two columns that are set close.
const PAGE_POINTS: f32 = 492.0;
const PAGE_HEIGHT: usize = 660;
const CLOSE_GAP: f32 = 6.4;
/// The sizes of type that a wide table is tried in, each with the width of its characters.
const SIZES: [(&str, f32); 3] = [("small", POINTS), ("footnotesize", 4.3), ("scriptsize", 3.8)];
/// A table of up to this many columns is never dealt out in blocks.
const WHOLE_COLUMNS: usize = 12;
/// A tree that is wider or deeper than this is set as a list.
const TREE_COLUMNS: usize = 240;
const TREE_LEVELS: usize = 22;
const LIST_LEVELS: usize = 60;

/// Letters that pdfTeX can put together in any font.
const ACCENTED: &str =
    "ÀÁÂÄÇÈÉÊËÌÍÎÏÒÓÔÖÙÚÛÜÝÃÑÕÅÆØßàáâäçèéêëìíîïòóôöùúûüýÿãñõåæøĆćČčĎďĚěŃńŇňŘřŚśŠšŤťŮůŹźŽž";
const MATHEMATICS: &[(char, &str)] = &[
    ('ε', "varepsilon"),
    ('ϵ', "epsilon"),
    ('λ', "lambda"),
    ('α', "alpha"),
    ('β', "beta"),
    ('γ', "gamma"),
    ('δ', "delta"),
    ('→', "rightarrow"),
    ('⇒', "Rightarrow"),
    ('←', "leftarrow"),
    ('…', "ldots"),
    ('·', "cdot"),
    ('•', "bullet"),
    ('×', "times"),
    ('‹', "langle"),
    ('›', "rangle"),
    ('≤', "leq"),
    ('≥', "geq"),
    ('≠', "neq"),
    ('¬', "neg"),
    ('∧', "wedge"),
    ('∨', "vee"),
    ('∀', "forall"),
    ('∃', "exists"),
    ('∪', "cup"),
    ('∩', "cap"),
    ('∈', "in"),
];

pub(super) fn escaped(text: &str) -> String {
    let escape = |character: char| match character {
        '\\' | '{' | '}' | '_' | '^' | '~' | '#' | '$' | '%' | '&' | '"' => {
            format!("\\symbol{{{}}}", u32::from(character))
        }
        // These characters could join the next one, or be taken for an option of the command before them.
        '[' | '*' | '`' | '-' | '<' | '>' | ',' | '\'' => format!("{{{character}}}"),
        _ if character.is_ascii() || ACCENTED.contains(character) => character.into(),
        _ => match MATHEMATICS.iter().find(|&&(sign, _)| sign == character) {
            Some((_, name)) => format!("$\\{name}$"),
            None => format!("\\uni{{{:04X}}}{{{character}}}", u32::from(character)),
        },
    };
    visible::escaped(text).chars().map(escape).collect()
}

/// A character that may come out as its code takes the room of that.
fn columns(text: &str) -> usize {
    visible::width(text) + "[U+0000".len() * escaped(text).matches("\\uni{").count()
}

pub(super) fn document(
    out: &mut dyn Write,
    body: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    writeln!(out, "{PREAMBLE}")?;
    body(out)?;
    writeln!(out, "\\par}}\n\\end{{document}}")
}

/// How a table is set so that it fits across the page.
struct Fit {
    /// The commands for a smaller type and narrower gaps, or none.
    style: String,
    /// The width of a character in that type.
    points: f32,
    /// The characters across each column.
    widths: Vec<usize>,
    /// The columns of each table that it is dealt out in.
    blocks: Vec<Vec<usize>>,
}

impl Fit {
    /// Up to three columns share the page, and wrap. More are set closer and smaller first, and then wrap. What is
    /// still too wide is dealt out in blocks, each of which repeats the first column.
    fn of(rows: &[Vec<String>]) -> Self {
        let count = rows.first().map_or(0, Vec::len);
        let widest = |measure: fn(&str) -> usize| {
            Vec::from_iter((0..count).map(|at| {
                rows.iter()
                    .filter_map(|row| row.get(at))
                    .map(|cell| measure(cell))
                    .max()
                    .unwrap_or(0)
            }))
        };
        let (natural, words) =
            (widest(columns), widest(|cell| cell.split(' ').map(columns).max().unwrap_or(0)));
        let capped = |most: usize| Vec::from_iter(natural.iter().map(|&width| width.min(most)));
        let usual = |widths: Vec<usize>, blocks| Self {
            style: String::new(),
            points: POINTS,
            widths,
            blocks,
        };
        let (whole, fits) = (vec![Vec::from_iter(0..count)], |widths: &Vec<usize>| {
            widths.iter().map(|width| width + GAP).sum::<usize>() <= PAGE
        });
        if let Some(widths) = if count <= 3 {
            (1..PAGE).rev().map(capped).find(fits)
        } else {
            Some(natural.clone()).filter(fits)
        } {
            return usual(widths, whole);
        }
        let close = |(size, points): (&str, f32), widths: Vec<usize>| {
            let total: f32 =
                widths.iter().map(|&width| (width + 1) as f32 * points + CLOSE_GAP).sum();
            (total <= PAGE_POINTS).then(|| Self {
                style: format!("\\{size}\\setlength\\tabcolsep{{3pt}}"),
                points,
                widths,
                blocks: whole.clone(),
            })
        };
        let at_spaces = |most: usize| {
            capped(most).iter().zip(&words).map(|(width, word)| *width.max(word)).collect()
        };
        let (smallest, narrowest) =
            (SIZES[SIZES.len() - 1], if count <= WHOLE_COLUMNS { 1 } else { 8 });
        let unwrapped = SIZES.into_iter().find_map(|size| close(size, natural.clone()));
        let wrapped = || (narrowest..PAGE).rev().find_map(|most| close(smallest, at_spaces(most)));
        let broken = || {
            (1..PAGE)
                .rev()
                .filter(|_| count <= WHOLE_COLUMNS)
                .find_map(|most| close(smallest, capped(most)))
        };
        unwrapped.or_else(wrapped).or_else(broken).unwrap_or_else(|| {
            let (widths, mut blocks) = (capped(PAGE / 3), vec![vec![0]]);
            for column in 1..count {
                match blocks.last_mut() {
                    Some(block)
                        if fits(&block.iter().chain([&column]).map(|&at| widths[at]).collect()) =>
                    {
                        block.push(column)
                    }
                    _ => blocks.push(vec![0, column]),
                }
            }
            usual(widths, blocks)
        })
    }
}

/// `text` for a column of this `width`. A word that is wider may break anywhere.
fn cell(text: &str, width: usize) -> String {
    let word = |word: &str| match columns(word) > width {
        true => Vec::from_iter(word.chars().map(|character| escaped(&character.to_string())))
            .join("\\allowbreak{}"),
        false => escaped(word),
    };
    Vec::from_iter(text.split(' ').map(word)).join(" ")
}

/// The lines between the rows of a table.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Ruling {
    None,
    Lines,
    /// The rows are also tall enough to write in.
    ForWriting,
}

/// The first row is the header.
pub(crate) fn table(rows: &[Vec<String>], out: &mut dyn Write) -> io::Result<()> {
    document(out, |out| table_within(rows, Ruling::None, out))
}

pub(super) fn table_within(
    rows: &[Vec<String>],
    ruling: Ruling,
    out: &mut dyn Write,
) -> io::Result<()> {
    let Fit { mut style, points, widths, blocks } = Fit::of(rows);
    style.extend((ruling == Ruling::ForWriting).then_some("\\renewcommand\\arraystretch{1.7}"));
    // Columns of a fixed width line up after one run of TeX. An arrow is wider than a letter.
    let kind = |&at: &usize| format!("L{{{:.0}pt}}|", (widths[at] + 1) as f32 * points);
    let (open, close) =
        if style.is_empty() { (String::new(), "") } else { (format!("{{{style}\n"), "}") };
    for block in &blocks {
        writeln!(
            out,
            "{open}\\begin{{longtable}}[l]{{|{}}}\n\\hline",
            block.iter().map(kind).collect::<String>()
        )?;
        for (number, row) in rows.iter().enumerate() {
            let cells = Vec::from_iter(
                block
                    .iter()
                    .map(|&at| row.get(at).map_or(String::new(), |text| cell(text, widths[at]))),
            );
            let end = match number {
                0 => " \\hline \\endhead \\hline \\endfoot",
                _ if ruling != Ruling::None && number + 1 < rows.len() => " \\hline",
                _ => "",
            };
            writeln!(out, "{} \\\\{end}", cells.join(" & "))?;
        }
        writeln!(out, "\\end{{longtable}}{close}")?;
    }
    Ok(())
}

/// Starts a new page unless this one has room for a heading and a table of so many `rows`, or no page has.
pub(super) fn heading(
    text: &str,
    rows: usize,
    ruling: Ruling,
    out: &mut dyn Write,
) -> io::Result<()> {
    let points = 60 + rows * if ruling == Ruling::ForWriting { 20 } else { 12 };
    let needed = if points > PAGE_HEIGHT { 120 } else { points };
    writeln!(
        out,
        "\\par\\ifdim\\dimexpr\\pagegoal-\\pagetotal\\relax<{needed}pt\\relax\\newpage\\fi"
    )?;
    writeln!(out, "\\subsection*{{\\ttfamily {}}}", escaped(text))
}

/// The `nodes` come in preorder, each with its depth.
pub(crate) fn tree(nodes: &[(usize, String)], out: &mut dyn Write) -> io::Result<()> {
    let mut children = vec![Vec::new(); nodes.len()];
    let mut ancestors: Vec<usize> = Vec::new();
    for (at, (depth, _)) in nodes.iter().enumerate() {
        ancestors.truncate(*depth);
        ancestors.last().into_iter().for_each(|&parent| children[parent].push(at));
        ancestors.push(at);
    }
    // Each subtree has a strip of its own, as wide as its label or its children's strips.
    let mut widths: Vec<usize> = nodes.iter().map(|node| columns(&node.1) + 2).collect();
    let below = |widths: &[usize], at: usize| {
        children[at].iter().map(|&child: &usize| widths[child]).sum::<usize>()
    };
    (0..nodes.len()).rev().for_each(|at| widths[at] = widths[at].max(below(&widths, at)));
    let (width, depth) =
        (widths.first().copied().unwrap_or(0), nodes.iter().map(|node| node.0).max().unwrap_or(0));
    if width > TREE_COLUMNS || depth > TREE_LEVELS * width.max(PAGE) / PAGE {
        let line = |(depth, label): &(usize, String)| {
            format!(
                "\\noindent\\hspace*{{{}pt}}{}\\par",
                depth.min(&LIST_LEVELS) * 6,
                escaped(label)
            )
        };
        return document(out, |out| {
            nodes.iter().try_for_each(|node| writeln!(out, "{}", line(node)))
        });
    }
    let mut starts = vec![0.0; nodes.len()];
    for at in 0..nodes.len() {
        let mut start = starts[at] + (widths[at] - below(&widths, at)) as f32 / 2.0;
        for &child in &children[at] {
            (starts[child], start) = (start, start + widths[child] as f32);
        }
    }
    let middle = |at: usize| starts[at] + widths[at] as f32 / 2.0;
    document(out, |out| {
        let scale = (PAGE as f32 / width as f32).min(1.0);
        writeln!(
            out,
            "\\setlength\\unitlength{{{POINTS}pt}}\\noindent\\scalebox{{{scale:.2}}}{{\\begin{{picture}}({width},{})",
            6 * depth + 3
        )?;
        for (at, (level, label)) in nodes.iter().enumerate() {
            let (x, y) = (middle(at), 6 * (depth - level) + 1);
            writeln!(out, "\\put({x},{y}){{\\makebox(0,0){{\\strut {}}}}}", escaped(label))?;
            if *level > 0 {
                writeln!(out, "\\put({x},{}.5){{\\line(0,1){{1.5}}}}", y + 1)?;
            }
            if let Some((&first, &last)) = children[at].first().zip(children[at].last()) {
                let (from, to) = (middle(first).min(x), middle(last).max(x));
                writeln!(
                    out,
                    "\\put({x},{0}){{\\line(0,1){{1.5}}}}\\put({from},{0}){{\\line(1,0){{{1}}}}}",
                    y - 3,
                    to - from
                )?;
            }
        }
        writeln!(out, "\\end{{picture}}}}")
    })
}

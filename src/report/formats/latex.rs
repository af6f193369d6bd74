//! Tables and trees as whole LaTeX documents, which need only the packages of a basic installation.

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

fn escaped(text: &str) -> String {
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

fn document(
    out: &mut dyn Write,
    body: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    writeln!(out, "{PREAMBLE}")?;
    body(out)?;
    writeln!(out, "\\par}}\n\\end{{document}}")
}

/// The first row is the header. Up to three columns share the page, and wrap. More are dealt out in
/// blocks, each of which repeats the first.
pub(crate) fn table(rows: &[Vec<String>], out: &mut dyn Write) -> io::Result<()> {
    let count = rows.first().map_or(0, Vec::len);
    let widest = |at: usize| {
        rows.iter().filter_map(|row| row.get(at)).map(|cell| columns(cell)).max().unwrap_or(0)
    };
    let natural: Vec<usize> = (0..count).map(widest).collect();
    let fits =
        |most: &usize| natural.iter().map(|width| width.min(most) + GAP).sum::<usize>() <= PAGE;
    let most = if count <= 3 { (1..PAGE).rfind(fits).unwrap_or(1) } else { PAGE / 3 };
    let mut blocks: Vec<Vec<usize>> = vec![vec![0]];
    for column in 1..count {
        let width = |block: &[usize]| {
            block.iter().chain([&column]).map(|&at| natural[at].min(most) + GAP).sum::<usize>()
        };
        match blocks.last_mut() {
            Some(block) if width(block) <= PAGE => block.push(column),
            _ => blocks.push(vec![0, column]),
        }
    }
    // Columns of a fixed width line up after one run of TeX. An arrow is wider than a letter.
    let kind = |&at: &usize| format!("L{{{:.0}pt}}|", (natural[at].min(most) + 1) as f32 * POINTS);
    document(out, |out| {
        for block in &blocks {
            writeln!(
                out,
                "\\begin{{longtable}}[l]{{|{}}}\n\\hline",
                block.iter().map(kind).collect::<String>()
            )?;
            for (number, row) in rows.iter().enumerate() {
                let cells: Vec<_> = block
                    .iter()
                    .map(|&at| row.get(at).map_or(String::new(), |cell| escaped(cell)))
                    .collect();
                writeln!(
                    out,
                    "{} \\\\{}",
                    cells.join(" & "),
                    if number == 0 { " \\hline \\endhead \\hline \\endfoot" } else { "" }
                )?;
            }
            writeln!(out, "\\end{{longtable}}")?;
        }
        Ok(())
    })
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

//! Reports as LaTeX documents. The body needs only the few macros in the preamble, so it pastes into slides.

use super::code::{FOCUS, marked};
use super::{harmless, wrap};
use crate::report::prose::{Piece, pieces, plain};
use crate::report::{Block, Code, Report, Table, TraceLine, Tree};

const PREAMBLE: &str = r"\documentclass{article}
\usepackage[margin=2cm]{geometry}
\setlength{\parindent}{0pt}\setlength{\parskip}{1ex}\pagestyle{empty}\raggedright
% To paste the body into slides, take these lines too.
\usepackage{amsmath,amssymb,graphicx}
\newsavebox{\tyfambox}
\newcommand{\tyfamfit}[1]{\par\sbox{\tyfambox}{#1}\ifdim\wd\tyfambox>\linewidth
  \resizebox{\linewidth}{!}{\usebox{\tyfambox}}\else\usebox{\tyfambox}\fi\par}
\newcommand{\tyfamrule}[3]{\dfrac{#2}{#3}\,\mbox{\footnotesize\textsf{#1}}}
\begin{document}
";

/// The characters of code that fit a line of the page.
const COLUMNS: usize = 72;
/// A derivation wider than this has its premises set apart, under names.
const WIDEST_RULE: usize = 100;
/// A table is broken after this many lines, so that pages can break.
const LINES_PER_TABLE: usize = 12;

const SYMBOLS: [(char, &str); 26] = [
    ('⇝', r"\rightsquigarrow"),
    ('⟶', r"\longrightarrow"),
    ('→', r"\to"),
    ('…', r"\ldots"),
    ('⊢', r"\vdash"),
    ('⊩', r"\Vdash"),
    ('∀', r"\forall"),
    ('∈', r"\in"),
    ('∉', r"\notin"),
    ('⇓', r"\Downarrow"),
    ('§', r"\S"),
    ('⊕', r"\oplus"),
    ('≼', r"\preccurlyeq"),
    ('×', r"\times"),
    ('∘', r"\circ"),
    ('Γ', r"\Gamma"),
    ('Σ', r"\Sigma"),
    ('α', r"\alpha"),
    ('β', r"\beta"),
    ('γ', r"\gamma"),
    ('δ', r"\delta"),
    ('λ', r"\lambda"),
    ('ρ', r"\rho"),
    ('σ', r"\sigma"),
    ('τ', r"\tau"),
    ('φ', r"\varphi"),
];
const ACCENTED: &str = "áàâäãåæçéèêëíìîïñóòôöõøúùûüýÿßÁÀÂÄÃÅÆÇÉÈÊËÍÌÎÏÑÓÒÔÖÕØÚÙÛÜÝ";

fn escaped(text: &str, is_code: bool) -> String {
    let escape = |character: char| match (character, SYMBOLS.iter().find(|(symbol, _)| *symbol == character)) {
        (_, Some((_, command))) => format!("${command}$"),
        (' ' | '\n', _) => if is_code { "\\ " } else { " " }.into(),
        _ if character == FOCUS[0] => "\\underline{".into(),
        _ if character == FOCUS[1] => "}".into(),
        ('\'', _) if is_code => "{\\char13}".into(),
        ('-' | '[' | ']' | '*', _) => format!("{{{character}}}"),
        ('\\' | '{' | '}' | '$' | '&' | '#' | '^' | '_' | '%' | '~' | '<' | '>' | '|' | '"' | '`', _) => {
            format!("{{\\ttfamily\\char{}}}", u32::from(character))
        }
        _ if character.is_ascii() || ACCENTED.contains(character) => character.into(),
        _ => format!("{{[}}U+{:04X}{{]}}", u32::from(character)),
    };
    text.chars().map(escape).collect()
}

fn typewriter(text: &str) -> String {
    format!("\\texttt{{{}}}", escaped(text, true))
}

fn prose(text: &str) -> String {
    let piece = |piece| match piece {
        Piece::Words(words) => escaped(words, false),
        Piece::Code(code) => typewriter(code),
    };
    pieces(&harmless(text).replace(FOCUS, "")).into_iter().map(piece).collect()
}

fn prose_lines(text: &str, columns: usize) -> Vec<String> {
    let line = |line: wrap::Line| {
        line.iter().map(|(text, is_code)| if *is_code { typewriter(text) } else { escaped(text, false) }).collect()
    };
    wrap::prose(&harmless(text).replace(FOCUS, ""), columns).into_iter().map(line).collect()
}

/// A focus that spans lines is closed and reopened on each.
fn code_lines(code: &Code, columns: usize) -> Vec<String> {
    let mut in_focus = false;
    let line = |line: String| {
        let reopened = if in_focus { FOCUS[0].to_string() } else { String::new() };
        in_focus = line.chars().rfind(|mark| FOCUS.contains(mark)).map_or(in_focus, |mark| mark == FOCUS[0]);
        typewriter(&format!("{reopened}{line}{}", if in_focus { FOCUS[1].to_string() } else { String::new() }))
    };
    wrap::code(&marked(code), columns).into_iter().map(line).collect()
}

fn stacked(lines: &[String], position: &str) -> String {
    if let [only] = lines {
        only.clone()
    } else {
        format!("\\begin{{tabular}}[{position}]{{@{{}}l@{{}}}}{}\\end{{tabular}}", lines.join("\\\\"))
    }
}

fn tabular(columns: &str, rows: &[String]) -> String {
    let table = |rows: &[String]| {
        format!("\\tyfamfit{{\\begin{{tabular}}{{@{{}}{columns}@{{}}}}\n{}\n\\end{{tabular}}}}\n", rows.join(" \\\\\n"))
    };
    rows.chunks(LINES_PER_TABLE).map(table).collect()
}

fn trace(lines: &[TraceLine]) -> String {
    let mut rows = Vec::new();
    for line in lines {
        let (arrow, body, rule) = match line {
            TraceLine::Start(term) => ("", code_lines(term, COLUMNS), ""),
            TraceLine::Step { arrow, term, rule } => (*arrow, code_lines(term, COLUMNS), rule.as_str()),
            TraceLine::Gap(text) => ("", prose_lines(text, COLUMNS), ""),
            TraceLine::Verdicts(verdicts) => {
                let lines = verdicts.iter().flat_map(|verdict| {
                    prose_lines(&format!("{} `{}`: {}", verdict.label, verdict.equation, verdict.outcome), COLUMNS)
                });
                ("", lines.map(|line| format!("\\quad{{\\small {line}}}")).collect(), "")
            }
        };
        let ends = |number| {
            if number == 0 { (escaped(arrow, false), escaped(&harmless(rule), false)) } else { Default::default() }
        };
        rows.extend(
            body.iter()
                .enumerate()
                .map(|(number, text)| format!("{} & {text} & \\textsf{{\\small {}}}", ends(number).0, ends(number).1)),
        );
    }
    tabular("lll", &rows)
}

fn table(table: &Table) -> String {
    let count = table.rows.iter().chain([&table.header]).map(Vec::len).max().unwrap_or(1).max(1);
    let row =
        |row: &Vec<String>| row.iter().map(|cell| stacked(&prose_lines(cell, 40), "t")).collect::<Vec<_>>().join(" & ");
    let mut rows: Vec<_> = table.rows.iter().map(row).collect();
    if !table.header.is_empty() {
        rows.iter_mut().take(1).for_each(|first| first.insert_str(0, "\\hline "));
        rows.insert(0, row(&table.header));
    }
    tabular(&"l".repeat(count), &rows)
}

/// An inference rule and its width. What would make it too wide or too tall goes to `apart`.
fn inference<'t>(tree: &'t Tree, room: usize, height: usize, apart: &mut Vec<&'t Tree>) -> (String, usize) {
    let lines = wrap::prose(&tree.judgment, COLUMNS);
    let (own, label) = (lines.iter().map(wrap::line_width).max().unwrap_or(0), tree.rule.len());
    let judgment = format!("\\mbox{{{}}}", stacked(&prose_lines(&tree.judgment, COLUMNS), "c"));
    if tree.rule.is_empty() {
        return (judgment, own);
    }
    let (mut premises, mut used) = (Vec::new(), 0);
    for premise in &tree.premises {
        let (known, left) = (apart.len(), room.saturating_sub(used + label));
        let fits =
            (height > 0).then(|| inference(premise, left, height - 1, apart)).filter(|(_, width)| *width <= left);
        let (text, width) = fits.unwrap_or_else(|| {
            apart.truncate(known);
            apart.push(premise);
            (format!("\\mathcal{{D}}_{{{}}}", apart.len() - 1), 4)
        });
        premises.push(text);
        used += width + 3;
    }
    (
        format!(
            "\\tyfamrule{{{}}}{{{}}}{{{judgment}}}",
            escaped(&harmless(&plain(&tree.rule)), false),
            premises.join("\\quad\n  ")
        ),
        used.max(own) + label,
    )
}

fn derivation(tree: &Tree) -> String {
    let (mut apart, mut out, mut next) = (vec![tree], String::new(), 0);
    while let Some(&tree) = apart.get(next) {
        let name = if next == 0 { String::new() } else { format!("\\mathcal{{D}}_{{{next}}} = ") };
        out += &format!("\\tyfamfit{{${name}{}$}}\\medskip\n", inference(tree, WIDEST_RULE, 5, &mut apart).0);
        next += 1;
    }
    out
}

/// The line that was typed and its report, as a document for pdflatex.
pub fn latex(line: &str, report: &Report) -> String {
    let code = |text: &str| tabular("l", &code_lines(&Code::from(text.to_string()), COLUMNS + 12));
    let block = |block: &Block| match block {
        Block::Heading(text) => format!("\\textbf{{{}}}\n", prose(text)),
        Block::Prose(_, text) => format!("{}\n", prose(text)),
        Block::Verdict(status, text) => format!("\\textbf{{{status}:}} {}\n", prose(text)),
        Block::Diagnostic(found) => format!("{}\n", prose(&found.whole_message())),
        Block::Code(text) | Block::Verbatim(_, text) => code(text),
        Block::Trace(lines) => trace(lines),
        Block::Table(rows) => table(rows),
        Block::Tree(tree) => derivation(tree),
    };
    let faults = report.diagnostics.iter().map(|found| block(&Block::Diagnostic(found.clone())));
    let body: Vec<_> =
        [code(&format!("tyfam> {line}"))].into_iter().chain(faults).chain(report.blocks.iter().map(block)).collect();
    format!("{PREAMBLE}{}\\end{{document}}\n", body.join("\n"))
}

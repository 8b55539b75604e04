//! Files as people save them, to the text that the lexer reads.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::path::Path;

const MAX_FILE_BYTES: u64 = 16 << 20;
const PROMPTS: [&str; 6] = ["tyfam>", "tyfam|", "ghci>", "ghci|", "Prelude>", "λ>"];

/// A file's text with `\n` line ends. The error is a sentence that names the cause.
pub(crate) fn read(path: &Path) -> Result<String, String> {
    let unreadable = |why: &str| format!("cannot read {}: {why}", path.display());
    let from_io = |error: std::io::Error| match error.kind() {
        std::io::ErrorKind::NotFound => unreadable("there is no such file"),
        other => unreadable(&other.to_string()),
    };
    let metadata = path.metadata().map_err(from_io)?;
    if !metadata.is_file() {
        return Err(unreadable(if metadata.is_dir() { "it is a folder" } else { "it is not a regular file" }));
    }
    if metadata.len() > MAX_FILE_BYTES {
        return Err(unreadable("it is larger than 16 MB, which is tyfam's limit"));
    }
    decode(&std::fs::read(path).map_err(from_io)?).ok_or_else(|| unreadable("it is a binary file, not text"))
}

/// UTF-8 and UTF-16, with or without a byte-order mark. A byte that is not UTF-8 is Windows-1252, so that one
/// pasted comment does not change the rest. `None` is binary data.
pub(crate) fn decode(bytes: &[u8]) -> Option<String> {
    let mostly_zero =
        |start: usize| bytes.iter().skip(start).step_by(2).filter(|&&byte| byte == 0).count() * 3 > bytes.len();
    let unmarked = || {
        if mostly_zero(1) {
            UTF_16LE
        } else if mostly_zero(0) {
            UTF_16BE
        } else {
            UTF_8
        }
    };
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked(), 0));
    let text: String = if encoding == UTF_8 {
        let legacy = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
        bytes[mark..].utf8_chunks().flat_map(|chunk| [chunk.valid().into(), legacy(chunk.invalid())]).collect()
    } else {
        encoding.decode_without_bom_handling(&bytes[mark..]).0.into()
    };
    let text = text.trim_end_matches('\x1a');
    let is_binary = text.contains('\0');
    (!is_binary).then(|| {
        if text.contains('\r') {
            text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
        } else {
            text.into()
        }
    })
}

/// A line without the prompt that it was copied with.
pub(crate) fn without_prompt(line: &str) -> &str {
    let pasted = PROMPTS.iter().find_map(|prompt| line.trim_start().strip_prefix(prompt));
    pasted.map_or(line, |rest| rest.strip_prefix(' ').unwrap_or(rest))
}

/// Spaces in place of a text, so that later spans stay true.
pub(super) fn blank(line: &str) -> String {
    line.bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }).collect()
}

/// Whether a line is for CPP, and is no Markdown heading.
fn is_directive(line: &str) -> bool {
    let word =
        line.strip_prefix('#').and_then(|rest| rest.trim_start().split(|next: char| !next.is_alphabetic()).next());
    matches!(word, Some("if" | "ifdef" | "ifndef" | "elif" | "else" | "endif" | "define" | "undef" | "include"))
}

/// The code of a file: no shebang, no pasted prompts and, if it is literate, no prose. Offsets are unchanged.
pub(crate) fn code_of(text: &str, is_literate: bool) -> String {
    let mut in_code_block = false;
    // As for `markdown-unlit`, a literate file with fenced Haskell has no Bird tracks: there `>` starts a quotation.
    let opens_fence = |line: &str| line.strip_prefix("```").is_some_and(|rest| rest.trim() == "haskell");
    let is_markdown = is_literate && text.lines().any(opens_fence) && !text.contains("\n> import ");
    let code_line = |(number, line): (usize, &str)| {
        if number == 0 && line.starts_with("#!") {
            return blank(line);
        }
        if !is_literate {
            let code = without_prompt(line);
            return blank(&line[..line.len() - code.len()]) + code;
        }
        in_code_block &= !(line.starts_with("\\end{code}") || line.starts_with("```"));
        let code = match line.strip_prefix('>') {
            _ if in_code_block || is_directive(line) => line.to_string(),
            Some(code) if !is_markdown => format!(" {code}"),
            _ => blank(line),
        };
        in_code_block |= line.starts_with("\\begin{code}") || (is_markdown && opens_fence(line));
        code
    };
    text.split_inclusive('\n').enumerate().map(code_line).collect()
}

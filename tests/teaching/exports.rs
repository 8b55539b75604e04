//! `:export`. What needs TeX or a browser is ignored unless asked for.

use crate::support::{Prompt, binary};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// A literal with all that is special to TeX, HTML or Markdown.
const AWKWARD: &str = r#""<b>&_%#\\ $x^{~} -- ``` </script>""#;

/// Exports the answer to the last line.
fn export(prompt: &mut Prompt, lines: &str, name: &str) -> PathBuf {
    lines.lines().for_each(|line| assert_ne!(prompt.run(line).status(), tyfam::Status::Error, "{line}"));
    let path = prompt.folder.path().join(name);
    prompt.accepts(&format!(":export! {}", path.display()));
    path
}

fn read(path: impl AsRef<Path>) -> String {
    String::from_utf8_lossy(&std::fs::read(path).unwrap()).into()
}

#[track_caller]
fn output_of(command: &mut Command) -> String {
    let done = command.stdin(Stdio::null()).output().unwrap();
    let output = String::from_utf8_lossy(&done.stdout).into_owned();
    assert!(done.status.success(), "{command:?}\n{output}{}", String::from_utf8_lossy(&done.stderr));
    output
}

#[test]
fn an_export_needs_an_answer_and_a_format_and_overwrites_only_when_asked() {
    let mut prompt = Prompt::constrained();
    let path = prompt.write("mine.md", "mine");
    let line = format!(":export {}", path.display());
    prompt.refuses(&line, "no answer to export").accepts(":kind Z").refuses(":export trace.pdf", ".tex, .html or .md");
    prompt.refuses(&line, ":export! overwrites it");
    assert_eq!(read(path), "mine");
}

#[test]
fn what_is_exported_is_the_last_answer_and_no_refusal() {
    let mut prompt = Prompt::constrained();
    prompt.accepts(":kind Z").accepts("data T").refuses(":kind Missing", "Missing");
    assert_eq!(read(export(&mut prompt, ":help", "kind.md")), "```text\ntyfam> :kind Z\nZ :: Nat\n```\n");
}

#[test]
fn markdown_is_a_transcript_that_replays() {
    let mut prompt = Prompt::constrained();
    let path = export(&mut prompt, &format!(":reduce AppendSymbol {AWKWARD} \"!\""), "trace.md");
    assert!(read(&path).starts_with("````text\n"));
    assert!(output_of(binary().arg("--check").arg(path)).contains("written"));
}

#[test]
fn a_page_is_self_contained_and_users_text_stays_text() {
    let page = read(export(&mut Prompt::constrained(), &format!(":reduce AppendSymbol {AWKWARD} \"!\""), "trace.html"));
    assert!(page.contains("&lt;b&gt;&amp;_%#") && !page.contains("<b>"));
    assert_eq!(page.matches("</script>").count(), 1);
    assert!(["src=", "href=", "url(", "@import"].iter().all(|reference| !page.contains(reference)));
}

#[test]
fn a_derivation_is_set_as_inference_rules() {
    let source = read(export(&mut Prompt::constrained(), ":proof sym (Elem#0 Int)", "proof.tex"));
    let body: String = source.split_once("\\begin{document}").unwrap().1.split_whitespace().collect();
    assert!(body.contains(r"\tyfamrule{C\_Sym}{\tyfamrule{C\_Axiom}{}{"), "{source}");
}

/// The text of the document, which must compile and fit its pages.
#[track_caller]
fn typeset(path: &Path) -> String {
    let mut pdflatex = Command::new("pdflatex");
    pdflatex.args(["-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape"]).arg(path);
    let log = output_of(pdflatex.current_dir(path.parent().unwrap()));
    assert!(!log.contains("Overfull"), "{log}\n{}", read(path));
    output_of(Command::new("pdftotext").arg("-layout").arg(path.with_extension("pdf")).arg("-"))
}

#[test]
#[ignore = "needs pdflatex and pdftotext"]
fn every_kind_of_answer_compiles_and_fits_the_page() {
    let (mut prompt, numeral) =
        (Prompt::constrained(), |inner| format!("{}{inner}{}", "(S ".repeat(25), ")".repeat(25)));
    for (lines, expected) in [
        (":reduce HWithout a (HCons [a] (HCons a (HCons Int HNil)))".into(), "occurs check"),
        (":compare Equ a [a]".to_string(), "not apart"),
        (":solve HOccurs Char (HCons Bool (HCons Char HNil))".into(), "instance #2"),
        (":core /\\a. \\(w : Elem [Int] ~ a). \\(x : a). x |> (sym w ; Elem#0 Int)".into(), "Cast"),
        (":browse".into(), "HWithout"),
        (":kind! '(α, \"é 日\")".into(), "U+65E5"),
        (format!(":reduce Equ x (Proxy \"{}\")", "long".repeat(500)), "stuck"),
        (format!(":set trace-length 100\n:reduce Plus {} {}", numeral("Z"), numeral("n")), "Plus#0"),
        (format!(":set depth 100\n:coerce Plus {} n ~ {}", numeral("Z"), numeral("n")), "checked"),
        (":set trace tree\n:reduce Plus (S (S Z)) n".into(), "RTop"),
    ] {
        let text = typeset(&export(&mut prompt, &lines, "answer.tex"));
        assert!(text.contains(expected), "{text}");
    }
}

#[test]
#[ignore = "needs pdflatex and pdftotext"]
fn users_text_is_typeset_as_it_was_written() {
    let text = typeset(&export(&mut Prompt::constrained(), &format!(":kind! {AWKWARD}"), "symbol.tex"));
    // TeX's backtick is an opening quotation mark.
    assert_eq!(text.replace('‘', "`").matches(AWKWARD).count(), 2, "{text}");
}

#[test]
#[ignore = "needs pdflatex, beamer and pdftotext"]
fn the_body_pastes_into_a_slide() {
    let mut prompt = Prompt::constrained();
    for line in [":coerce Plus (S Z) n ~ S n", ":reduce Equ a [a]"] {
        let source = read(export(&mut prompt, line, "answer.tex"));
        let (macros, body) = source[source.find("% To paste").unwrap()..].split_once("\\begin{document}").unwrap();
        let body = body.replace("\\end{document}", "\\end{frame}\\end{document}");
        let slides = format!("\\documentclass{{beamer}}\n{macros}\\begin{{document}}\\begin{{frame}}{body}");
        assert!(typeset(&prompt.write("slides.tex", slides)).contains("apart"));
    }
}

/// What `press_keys.js` saw of the page.
fn browse(page: &Path, is_dark: bool) -> String {
    let (folder, driver) =
        (page.parent().unwrap(), concat!("<script>", include_str!("press_keys.js"), "</script></body>"));
    std::fs::write(page, read(page).replace("</body>", driver)).unwrap();
    let mut chromium = Command::new("chromium");
    chromium.args([
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
    ]);
    chromium.args(["--disable-component-update", "--disable-sync", "--host-resolver-rules=MAP * ~NOTFOUND"]);
    // Chromium's sandbox refuses to run as root.
    chromium.args((output_of(Command::new("id").arg("-u")).trim() == "0").then_some("--no-sandbox"));
    chromium.arg(format!("--blink-settings=preferredColorScheme={}", u8::from(!is_dark)));
    chromium.arg(format!("--user-data-dir={}", folder.join("profile").display()));
    let document = output_of(chromium.arg("--dump-dom").arg(format!("file://{}", page.display())));
    document.split_once("<title>").unwrap().1.split_once("</title>").unwrap().0.into()
}

#[test]
#[ignore = "needs chromium"]
fn the_arrow_keys_step_a_trace_and_its_verdict_comes_last() {
    let mut prompt = Prompt::constrained();
    // The start, two steps and the equations that may yet apply; then the verdict.
    let page = export(&mut prompt, ":reduce Plus (S (S m)) n", "trace.html");
    assert_eq!(browse(&page, false), "1 2 3 2 5 5 1 1 on rgb(255, 255, 255)");
}

#[test]
#[ignore = "needs chromium"]
fn a_derivation_folds_and_the_page_follows_a_dark_theme() {
    let mut prompt = Prompt::constrained();
    // Three goals and the verdict; then the root and the verdict.
    let page = export(&mut prompt, ":solve HOccurs Char (HCons Bool (HCons Char HNil))", "tree.html");
    assert_eq!(browse(&page, true), "4 2 on rgb(22, 24, 28)");
}

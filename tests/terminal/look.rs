//! Every kind of answer, at each width and in each style.

use crate::support::{Prompt, shown};
use tyfam::Report;
use tyfam::render::{self, Style};
use unicode_width::UnicodeWidthStr;

const LIST: &str =
    "(HCons (Either (Maybe Int) [Char]) (HCons (Int -> Bool -> (Char, Double, Integer)) (HCons b HNil)))";

fn style(width: usize, color: bool, unicode: bool) -> Style {
    let mut style = Style::default();
    (style.width, style.color, style.unicode) = (width, color, unicode);
    style
}

/// The answers to each command's example, and to entries that are too long for a line.
fn answers() -> Vec<Report> {
    let mut prompt = Prompt::constrained();
    let overview = shown(&prompt.run(":help"));
    let commands = overview.lines().take_while(|line| !line.is_empty()).filter(|line| line.starts_with(':'));
    let mut lines: Vec<_> = commands.map(|line| format!(":help {}", line.split(' ').next().unwrap())).collect();
    assert!(lines.len() > 30);
    let numeral = |inner| format!("{}{inner}{}", "(S ".repeat(20), ")".repeat(20));
    lines.extend([
        format!(":reduce HWithout a {LIST}"),
        format!(":compare Equ (a, {LIST}) ([a], {LIST})"),
        format!(":solve HOccurs Int {LIST}"),
        format!(":wf Elem {LIST}"),
        format!(":kind ({LIST}, Missing, {LIST})"),
        format!("type family G a; type instance G a = {LIST}; type instance G Int = Bool").replace(" b ", " a "),
        ":set depth 100".into(),
        format!(":coerce Plus {} n ~ {}", numeral("Z"), numeral("n")),
    ]);
    lines.extend([":help", ":set", ":total", ":browse", ":lesson", ":help rules", ":help glossary"].map(String::from));
    lines.iter().map(|line| prompt.run(line)).collect()
}

#[test]
fn answers_fit_the_width_and_read_the_same_without_colour_or_unicode() {
    for report in answers() {
        for width in [60, 80, 120] {
            let [plain, coloured, ascii] = [(false, true), (true, true), (false, false)]
                .map(|(color, unicode)| render::text(&report, style(width, color, unicode)));
            assert!(plain.lines().chain(ascii.lines()).all(|line| line.width() <= width), "{width}:\n{plain}{ascii}");
            assert!(ascii.is_ascii() && !plain.contains('\x1b'), "{ascii}");
            let words = |text: &str| text.split_whitespace().collect::<String>();
            assert_eq!(words(&anstream::adapter::strip_str(&coloured).to_string()), words(&plain));
            // White, black, yellow and the fixed palette each vanish on some background.
            let vanishing = ["[30m", "[33m", "[37m", "[97m", "[38;"];
            assert!(vanishing.iter().all(|code| !coloured.contains(&format!("\x1b{code}"))), "{coloured:?}");
        }
    }
}

#[test]
fn columns_align_beside_wide_characters() {
    let mut prompt = Prompt::constrained();
    prompt.accepts("type family Name a where { Name Int = \"整数の名前\"; Name a = \"other\" }");
    let text = shown(&prompt.run(":reduce Name x"));
    let column = |words| text.lines().find_map(|line| line.split_once(words)).unwrap().0.width();
    assert_eq!(column("may yet apply"), column("matches"), "{text}");
}

#[test]
fn a_wrapped_type_can_be_typed_back_in() {
    let mut prompt = Prompt::constrained();
    let report = prompt.run(&format!(":kind! '[ '(\"one two\", {LIST}), '(\"three\", {LIST} -> {LIST})]"));
    for width in [30, 45, 80] {
        let wrapped = render::text(&report, style(width, false, true));
        assert!(wrapped.lines().count() > 3);
        assert_eq!(prompt.run(&format!(":kind! {wrapped}")).result(), report.result(), "{wrapped}");
    }
}

#[test]
fn a_fault_far_along_a_line_keeps_its_column() {
    let line = format!(":kind ({LIST}, {LIST}, Missing)");
    let text = shown(&Prompt::constrained().run(&line));
    assert!(
        text.contains(&format!(":1:{} ", line.find("Missing").unwrap() + 1)) && text.contains(", Missing)"),
        "{text}"
    );
}

#[test]
fn ascii_leaves_the_users_own_names_and_literals_alone() {
    let report = Prompt::constrained().run(":kind! '(α, \"…\")");
    assert_eq!(render::text(&report, style(80, false, false)), "'(α, \"…\")\n");
}

#[test]
fn no_control_character_of_a_file_is_shown_raw() {
    let (mut prompt, controls) = (Prompt::constrained(), "\x1b]0;title\x07\x1b[2J\u{9b}\u{202e}\x08");
    let lesson = prompt.write("lesson.md", format!("# {controls}\n\n{controls}\n\n```\ntyfam> :k {controls}\n```\n"));
    let reports = [
        prompt.load(format!("type S = \"\\ESC[2J\"\ndata T = T Missing -- {controls}\n{controls}\n")),
        prompt.run(":reduce TypeError (Text S)"),
        prompt.run(&format!(":load {controls}.hs")),
        prompt.run(&format!(":lesson {}", lesson.display())),
        prompt.run(&format!(":demo {}", lesson.display())),
    ];
    for report in reports {
        let exports = [render::markdown, render::html, render::latex].map(|format| format(controls, &report));
        for text in exports.into_iter().chain([shown(&report), render::json(&report)]) {
            assert!(!text.contains(['\x1b', '\x07', '\x08', '\u{9b}', '\u{202e}']), "{text:?}");
        }
    }
}

#[test]
fn any_entry_can_be_shown_in_any_format_at_any_width() {
    let starts = [":reduce ", ":kind ", ":proof ", ":help ", "data T = ", "type family F a where\n\t", ""];
    let pieces = [
        "Equ a ", "Int ", "Missing ", LIST, "(", ")", "[", "'", "\"", "`", " ", "\t", "\n ", "日本", "é", "e\u{301}",
        "\u{200e}", "\u{85}", "-- ", "{-", "\\", " ~ ",
    ];
    let (mut prompt, mut random) = (Prompt::constrained(), fastrand::Rng::with_seed(6));
    for _ in 0..500 {
        let tail: String = (0..random.usize(..12)).map(|_| pieces[random.usize(..pieces.len())]).collect();
        let line = format!("{}{tail}", starts[random.usize(..starts.len())]);
        let report = prompt.run(&line);
        let text = render::text(&report, style(random.usize(..100), random.bool(), random.bool()));
        assert!(!text.contains(['\x01', '\x02']) && !text.contains("fault of tyfam"), "{line:?}\n{text}");
        let source = render::latex(&line, &report);
        assert_eq!(source.matches('{').count(), source.matches('}').count(), "{line:?}");
        assert!(render::html(&line, &report).ends_with("</html>\n"));
    }
}

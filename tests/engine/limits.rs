//! Past a limit the answer is `limit` or an error, and the next command works.

use crate::support::{Prompt, assert_mentions, binary, shown};
use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;
use tyfam::Status;

/// Each line has one of the statuses, under both semantics.
#[track_caller]
fn survives(source: &str, lines: &[&str], statuses: &[Status]) {
    for mut prompt in Prompt::both() {
        prompt.loads(source).accepts(":set limit 20000");
        for line in lines {
            let report = prompt.run(line);
            let text = shown(&report);
            assert!(statuses.contains(&report.status()), "{line:.80}\n{text:.2000}");
            assert!(text.len() < 100_000 && !text.contains("fault of tyfam"), "{line:.80}\n{text:.2000}");
        }
        prompt.answers(":kind! Equ Int Int", Status::Reduced, "True");
    }
}

#[track_caller]
fn refuses_file(source: impl AsRef<[u8]>, words: &str) {
    let mut prompt = Prompt::constrained();
    let report = prompt.load(source);
    assert_eq!(report.status(), Status::Error);
    assert_mentions(&report, words);
    prompt.answers(":kind! Equ Int Int", Status::Reduced, "True");
}

fn asking(commands: &[&str], argument: &str) -> Vec<String> {
    commands.iter().map(|command| format!(":{command} {argument}")).collect()
}

fn borrowed(lines: &[String]) -> Vec<&str> {
    lines.iter().map(String::as_str).collect()
}

#[test]
fn nesting() {
    let nested = |depth, open: &str, close: &str| format!("{}Int{}", open.repeat(depth), close.repeat(depth));
    for brackets in [nested(200_000, "(", ")"), nested(200_000, "[", "]"), nested(200_000, "(", "")] {
        survives("", &borrowed(&asking(&["kind!", "type"], &brackets)), &[Status::Error]);
    }
    survives(&format!("type T = {}", nested(5000, "Maybe (", ")")), &[":reduce Equ T T"], &[Status::Reduced]);
    refuses_file(format!("{{-# LANGUAGE CPP #-}}\n{}", "#if 1\n".repeat(200_000)), "no #endif");
    refuses_file(format!("{{-# LANGUAGE CPP #-}}\n#if {}\n#endif\n", nested(200_000, "(", ")")), "cannot evaluate");
}

#[test]
fn a_type_that_doubles_200_times() {
    let source = "type family D (n :: Natural) a where { D 0 a = a; D n a = D (n - 1) (a, a) }";
    survives(
        source,
        &borrowed(&asking(&["reduce", "kind!", "compare", "step", "profile"], "D 200 Int")),
        &[Status::Limit],
    );
    survives(source, &[":type undefined :: D 200 Int", ":unify a ~ D 200 Int"], &[Status::Limit]);
    survives(source, &[":reduce Equ (D 200 Int) (D 200 Bool)"], &[Status::Reduced]);
    survives(source, &[":solve Show (D 200 Int)"], &[Status::Solved]);
}

#[test]
fn literals() {
    survives("", &[":kind! 2 ^ (2 ^ 64)", ":reduce 2 ^ 1000000 * 2 ^ 1000000"], &[Status::Limit]);
    survives("", &[":kind! Log2 (2 ^ 1000000)"], &[Status::Reduced]);
    survives(
        "type family Q (s :: Symbol) :: Symbol where Q s = Q (AppendSymbol s s)",
        &[":kind! Q \"x\""],
        &[Status::Limit],
    );
}

#[test]
fn growing_families_and_instances() {
    let source = "type family G a where G a = G [a]\ntype family H a where H a = (H [a], H (a, a))\n\
        class C a\ninstance C [[a]] => C [a]\nclass D a\ninstance (D (a, Int), D (a, Bool)) => D a\n";
    for argument in ["G Int", "H Int"] {
        survives(source, &borrowed(&asking(&["reduce", "kind!", "profile"], argument)), &[Status::Limit]);
    }
    survives(source, &[":solve C [Int]", ":solve D Int", ":solve G Int ~ Int"], &[Status::Limit]);
}

#[test]
fn cyclic_declarations() {
    refuses_file("type A = B\ntype B = [A]\n", "expands to itself");
    refuses_file("class B a => A a\nclass A a => B a\n", "its own superclass");
    refuses_file("{-# LANGUAGE CPP #-}\n#include \"Main.hs\"\n", "includes itself");
    let macros: String = (0..100).map(|level| format!("#define A{} (A{level}, A{level})\n", level + 1)).collect();
    refuses_file(format!("{{-# LANGUAGE CPP #-}}\n{macros}type T = A100\n"), "macro");
}

#[test]
fn exponential_unification() {
    let list = |item: fn(usize) -> String| format!("'[{}]", (0..200).map(item).collect::<Vec<_>>().join(", "));
    let (left, right) = (list(|at| format!("a{}", at + 1)), list(|at| format!("(a{at}, a{at})")));
    survives("", &[&format!(":unify {left} ~ {right}")], &[Status::Limit]);
    survives("", &[&format!(":kind! Equ (Proxy {left}) (Proxy {right})")], &[Status::Stuck]);
}

#[test]
fn broken_files() {
    refuses_file("type T = Int\n{- never closed\n", "comment");
    refuses_file("type T = \"never closed\n", "string");
    refuses_file([0x7f, b'E', b'L', b'F', 2, 1, 1, 0, 0, 0, 0, 0, 0, 0, 0xff, 0], "binary");
    refuses_file("-- comment\n".repeat(2_000_000), "16 MB");
    refuses_file((0..5000).map(|at| format!("type T{at} = U{at}\n")).collect::<String>(), "5,000 errors");
}

#[test]
fn control_characters_never_reach_the_screen() {
    let mut prompt = Prompt::ghc();
    let source = "type A = \"\u{1b}[2J\u{9b}\"\ntype B = Missing -- \u{1b}]0;title\u{7}\ntype C = \u{1b}c\n\
        type E = TypeError (Text \"\\ESC[2J\")\n";
    for report in [prompt.load(source), prompt.run(":reduce A"), prompt.run(":reduce E"), prompt.run(":browse")] {
        assert!(!shown(&report).contains(|found: char| found.is_control() && found != '\n'), "{:?}", shown(&report));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_thousand_commands_do_not_grow_memory() {
    let mut child = binary().arg("--json").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let (mut input, mut output) = (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    let mut ask = |line: &str| {
        writeln!(input, "{line}").unwrap();
        output.next().unwrap().unwrap()
    };
    ask(":{\ntype family R (n :: Natural) a :: [Type] where { R 0 a = '[]; R n a = a : R (n - 1) a }\n:}");
    let mut kilobytes_after = |numbers: std::ops::Range<u32>| {
        numbers.for_each(|n| assert!(ask(&format!(":kind! Equ (Proxy (R 2000 (Proxy {n}))) Int")).contains("False")));
        let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
        status.split_once("VmRSS:").unwrap().1.split_whitespace().next().unwrap().parse::<u64>().unwrap()
    };
    // Kept, the lists would take 25 MB.
    let (early, late) = (kilobytes_after(0..100), kilobytes_after(100..1100));
    assert!(late < early + 4000, "{early} kB grew to {late} kB");
    drop(input);
    assert!(child.wait().unwrap().success());
}

/// The memory rests during the long way down, and must still catch up on the way back.
#[test]
fn a_doubly_recursive_family_takes_linear_time() {
    let fib = "type family Fib (n :: Natural) :: Natural where { Fib 0 = 0; Fib 1 = 1; Fib n = Mod (Fib (n - 1) + Fib (n - 2)) 1000 }";
    let last_digits = (0..6000).fold((0, 1), |(this, next), _| (next, (this + next) % 1000)).0;
    let mut prompt = Prompt::constrained();
    prompt.accepts(fib).answers(":kind! Fib 6000", Status::Reduced, &last_digits.to_string());
    assert!(prompt.gives(&format!(":coerce Fib 6000 ~ {last_digits}"), Status::Proved).checked());
}

#[test]
fn an_error_may_point_between_wide_characters() {
    for line in ["import\u{200b} ", ":kind! (日\u{200b}", "type T =\u{a0}"] {
        assert_mentions(&Prompt::constrained().gives(line, Status::Error), "expected");
    }
    let mut prompt = Prompt::constrained();
    prompt.accepts("type family Éé a; type instance Éé Int = Int");
    prompt.refuses("type instance Éé Int = Bool", "earlier <prompt>:1:33");
}

//! Options, scripts and exit statuses.

use crate::run;
use crate::support::{Prompt, binary};
use std::io::Read;
use std::process::Stdio;

#[test]
fn stuck_and_apart_are_answers_and_no_failures() {
    assert_eq!(run(&["-e", ":reduce Equ a b", "-e", ":unify Int ~ Bool", "-e", ":reduce Loop"], "").status, 0);
}

#[test]
fn an_error_fails_the_run_but_does_not_stop_it() {
    let done = run(&["-e", ":kind! Missing", "-e", ":kind! Equ a a"], "");
    assert_eq!((done.status, done.output.lines().last()), (1, Some("True")));
}

#[test]
fn a_missing_file_is_an_error() {
    let done = run(&["no-such-file.hs"], "");
    assert!(done.status == 1 && done.output.contains("no-such-file.hs"), "{}", done.output);
}

#[test]
fn a_wrong_call_has_status_2_and_is_explained_on_standard_error() {
    let calls: [&[&str]; 6] = [
        &["--bogus"],
        &["--semantics", "lazy"],
        &["--limit", "0"],
        &["-e"],
        &["--update"],
        &["--check", "a.md", "-e", "1"],
    ];
    for call in calls {
        let done = run(call, "");
        assert!(done.status == 2 && done.output.is_empty() && done.errors.contains("error"), "{call:?}");
    }
}

#[test]
fn options_are_settings() {
    assert!(run(&["--semantics", "ghc", "-e", ":kind! Equ a [a]"], "").output.contains("stuck"));
    assert!(run(&["--limit", "1", "-e", ":kind! Plus (S (S Z)) Z"], "").output.starts_with("limit"));
    let unguarded = ["-e", "data Box c = Box (Elem c)"];
    assert_eq!(
        (run(&unguarded, "").status, run(&[&unguarded[..], &["--infer-constraints"]].concat(), "").status),
        (1, 0)
    );
}

#[test]
fn ghcs_flags_reach_the_files() {
    let files = Prompt::constrained();
    let library = files.write("elsewhere/Library.hs", "module Library where\ndata Shared");
    let main = files.write("Main.hs", "import Library\n#if SIZE > 2\ntype Chosen = Shared\n#endif\n");
    let (folder, main) = (library.parent().unwrap().to_str().unwrap(), main.to_str().unwrap());
    assert_eq!(run(&["-i", folder, "-XCPP", "-DSIZE=3", main, "-e", ":kind! Chosen"], "").output, "Shared\n");
}

#[test]
fn a_script_has_no_banner_and_its_declarations_span_lines() {
    let script = "type Pick :: Bool -> Type\ntype family Pick b where\n  Pick True = Int\n\n  Pick False = Char\n\
                  {- not run:\n:kind! Z\n-}\n:kind! Pick False\n:{\ndata A\ndata B\n:}\n:kind! B\n:quit\n:kind! A\n";
    let done = run(&[], script);
    let answers: Vec<_> = done.output.lines().filter(|line| !line.starts_with("declared")).collect();
    assert_eq!((done.status, answers), (0, vec!["Char", "B"]));
}

#[test]
fn a_script_may_come_from_windows_or_from_a_transcript() {
    let wide: Vec<_> = "\u{feff}:kind! Equ a a\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    for script in [wide, b"\xef\xbb\xbf:kind! Equ a a\r\n".into(), b"tyfam> :kind! Equ a a".into()] {
        assert_eq!(run(&[], script).output, "True\n");
    }
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let mut command = binary();
    // More than a pipe holds.
    command.args(["-e", ":help"].repeat(200)).stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
    let done = child.wait_with_output().unwrap();
    assert_eq!((done.status.code(), done.stderr), (Some(0), Vec::new()));
}

#[test]
fn a_pipe_has_colour_only_when_that_is_asked_for() {
    let is_coloured = |when| run(&["--color", when, "-e", ":reduce Equ a b"], "").output.contains('\x1b');
    assert_eq!(["auto", "never", "always"].map(is_coloured), [false, false, true]);
}

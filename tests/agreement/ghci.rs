//! Asking the real GHC.

use crate::trial::{Answer, Trial};
use std::fmt::Write;
use std::process::Command;

/// GHCi has no free type variables, so they are bound, and `Wrap` gives the body the kind `Type`.
fn command(query: &str) -> String {
    let words = query.split('"').step_by(2).flat_map(|code| code.split(|next: char| !next.is_alphanumeric()));
    let mut variables: Vec<_> = words.filter(|word| word.starts_with(char::is_lowercase)).collect();
    variables.sort_unstable();
    variables.dedup();
    format!(":kind! forall {}. Wrap ({query})", variables.join(" "))
}

fn answer(reply: &str) -> Answer {
    let reply = reply.split_whitespace().collect::<Vec<_>>().join(" ");
    if reply.contains("error:") {
        return None;
    }
    Some(reply.rsplit_once("Wrap ").expect(&reply).1.into())
}

/// Fills in GHC's verdicts and answers.
pub fn ask(trials: &mut [Trial]) {
    let folder = tempfile::tempdir().unwrap();
    let mut script =
        ":set -XDataKinds -XPolyKinds -XRankNTypes -XTypeOperators -XNoStarIsType -XTypeApplications -XTypeFamilies\n"
            .to_string();
    for (number, trial) in trials.iter().enumerate() {
        std::fs::write(folder.path().join(format!("M{number}.hs")), trial.source()).unwrap();
        writeln!(script, "Prelude.putStrLn \"@@@\"\n:load M{number}.hs").unwrap();
        for (query, _) in &trial.queries {
            writeln!(script, "Prelude.putStrLn \"@@@\"\n{}", command(query)).unwrap();
        }
    }
    std::fs::write(folder.path().join("script"), script).unwrap();
    let ghci = "timeout 300 ghci -v0 -w -ignore-dot-ghci -dppr-cols=100000 +RTS -M2g -RTS <script 2>&1";
    let output = Command::new("sh").args(["-c", ghci]).current_dir(&folder).output().unwrap();
    let printed = String::from_utf8_lossy(&output.stdout);
    assert!(output.status.success(), "{printed}");
    let mut replies = printed.split("@@@\n").skip(1);
    for trial in trials {
        trial.is_accepted = !replies.next().unwrap().contains("error:");
        let own: Vec<_> = replies.by_ref().take(trial.queries.len()).collect();
        trial.queries.retain(|_| trial.is_accepted);
        trial.queries.iter_mut().zip(own).for_each(|((_, slot), reply)| *slot = answer(reply));
    }
}

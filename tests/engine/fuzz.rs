//! Mutated modules and commands must get an answer: no panic, no refused proof, no hang.
//!
//! `TYFAM_FUZZ_SECONDS` makes the run that long, and `TYFAM_FUZZ_SEED` starts it elsewhere.

use crate::support::{Prompt, files_in, project_path, shown};
use fastrand::Rng;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::time::{Duration, Instant};
use tyfam::{Status, render};

const QUICK_ROUNDS: u64 = 60;
/// One line that takes this long has hung, on any machine.
const PATIENCE: Duration = Duration::from_secs(120);

/// None of these writes a file.
const TYPE_COMMANDS: [&str; 10] =
    [":reduce", ":kind!", ":compare", ":step", ":profile", ":kind", ":wf", ":solve", ":unify", ":coerce"];
const OTHER_COMMANDS: [&str; 9] = [":type", ":elab", ":eval", ":proof", ":core", ":run", ":info", ":total", ":help"];
const WHOLE_LINES: [&str; 12] = [
    ":undo",
    ":reload",
    ":browse",
    ":total",
    ":migrate",
    ":set semantics ghc",
    ":set semantics constrained",
    ":set trace tree",
    ":set trace steps",
    ":set print-kinds on",
    ":set infer-constraints on",
    ":set unicode off",
];
const SPICE: &str = "( ) [ ] { } ; , ` ' \" \\ @ _ ! ~ * . | = -> => :: <- {- -} -- {-# #-} forall where of let in class \
    instance type family data newtype total deriving 0 99999999999999999999 'x' é 日 \u{200b} \u{2028} \u{301} \u{0} \t \r \n \n\t # $( |- |> /\\ < >";

/// A module, and the lines that ask about it.
struct Sample {
    source: String,
    lines: Vec<String>,
}

fn corpus() -> Vec<Sample> {
    let sample = |source: String, marker: &str| Sample {
        lines: source.lines().filter_map(|line| line.strip_prefix(marker)).map(String::from).collect(),
        source: source.lines().filter(|line| !line.starts_with("-- ")).map(|line| format!("{line}\n")).collect(),
    };
    let read = |path| std::fs::read_to_string(path).unwrap();
    let mut samples: Vec<_> =
        files_in("tests/engine/cases", "hs").into_iter().map(|path| sample(read(path), "-- >>> ")).collect();
    for path in [files_in("prelude/lessons", "md"), files_in("docs", "md")].concat() {
        samples.push(Sample { source: String::new(), ..sample(read(path), "tyfam> ") });
    }
    let written = read(project_path("tests/agreement/written.txt"));
    for record in written.split("\n\n").filter(|record| record.contains("==>")) {
        let Sample { source, lines } = sample(record.into(), "-- ");
        let queries = lines.iter().filter_map(|line| Some(format!(":reduce {}", line.split_once(" ==> ")?.0)));
        let around = "import Data.Kind\nimport Data.Proxy\nimport GHC.TypeLits\n";
        samples.push(Sample { source: format!("{around}{source}data N = Z | S N\n"), lines: queries.collect() });
    }
    samples.retain(|sample| !sample.lines.is_empty());
    samples
}

/// Words, and each other character by itself.
fn pieces(text: &str) -> Vec<&str> {
    let is_mark = |next: char| !next.is_alphanumeric();
    let split = text
        .split_inclusive(is_mark)
        .flat_map(|chunk| <[&str; 2]>::from(chunk.split_at(chunk.trim_end_matches(is_mark).len())));
    split.filter(|piece| !piece.is_empty()).collect()
}

/// Most changes put a word in the place of a like one, so that the text still parses.
fn mutate(random: &mut Rng, text: &str, donor: &str) -> String {
    let (mut own, donor) = (pieces(text), pieces(donor));
    for _ in 0..random.usize(0..=2 + own.len() / 150) {
        let (at, from) = (random.usize(0..=own.len()), random.usize(0..=donor.len()));
        let (end, until) = (own.len().min(at + random.usize(1..6)), donor.len().min(from + random.usize(1..12)));
        match random.u8(0..10) {
            0 => drop(own.drain(at..end)),
            1 => own.insert(at, random.choice(SPICE.split(' ').collect::<Vec<_>>()).unwrap()),
            2 => drop(own.splice(at..at, donor[from..until].iter().copied())),
            _ => {
                let sort = if random.bool() { char::is_uppercase } else { char::is_lowercase };
                let is_like = |word: &&str| word.starts_with(sort) && !SPICE.split(' ').any(|keyword| keyword == *word);
                if let Some((slot, word)) =
                    own[at..].iter_mut().find(|word| is_like(word)).zip(donor[from..].iter().copied().find(is_like))
                {
                    *slot = word;
                }
            }
        }
    }
    own.concat()
}

fn line(random: &mut Rng, sample: &Sample) -> String {
    let [model, donor] = [(); 2].map(|()| random.choice(&sample.lines).unwrap());
    let (command, argument) = model.split_once(' ').filter(|_| model.starts_with(':')).unwrap_or(("", model));
    let donor = if random.bool() { donor } else { &sample.source };
    let argument = mutate(random, argument, donor);
    match command {
        _ if random.u8(0..12) == 0 => random.choice(WHOLE_LINES).unwrap().into(),
        "" if !argument.contains(':') || argument.starts_with(char::is_alphabetic) => argument,
        _ if OTHER_COMMANDS.contains(&command) && random.u8(0..4) > 0 => format!("{command} {argument}"),
        _ if random.u8(0..8) == 0 => format!("{} {argument}", random.choice(OTHER_COMMANDS).unwrap()),
        _ => format!("{} {argument}", random.choice(TYPE_COMMANDS).unwrap()),
    }
}

/// Sends all that it has typed before each line, and returns its faults.
fn round(seed: u64, corpus: &[Sample], progress: &Sender<String>) -> Option<String> {
    let random = &mut Rng::with_seed(seed);
    // The short samples are many, so the long ones, which come first, are favoured.
    let bound = random.usize(1..=corpus.len());
    let sample = &corpus[random.usize(..bound)];
    let mut prompt = if random.bool() { Prompt::constrained() } else { Prompt::ghc() };
    let source = mutate(random, &sample.source, &sample.source);
    let load = format!(":load {}", prompt.accepts(":set limit 3000").write("Main.hs", &source).display());
    let mut typed = format!("seed {seed}, under {}:\n{source}", prompt.session.settings().semantics);
    let lines: Vec<_> = (0..4 + sample.lines.len().min(40)).map(|_| line(random, sample)).collect();
    for line in [load].into_iter().chain(lines) {
        typed += &format!("\n{line}");
        progress.send(typed.clone()).unwrap();
        let report = prompt.run(&line);
        let text = shown(&report);
        let mut style = render::Style::default();
        (style.width, style.color, style.unicode) = (random.usize(1..130), random.bool(), random.bool());
        render::text(&report, style);
        random.choice([render::latex, render::html, render::markdown]).unwrap()(&line, &report);
        let is_json = serde_json::from_str::<serde_json::Value>(&render::json(&report)).is_ok();
        if text.contains("fault of tyfam") || !is_json || (report.status() == Status::Error && text.is_empty()) {
            return Some(format!("{typed}\n{text}"));
        }
    }
    None
}

#[test]
fn mutated_input_always_gets_an_answer() {
    let setting = |name| std::env::var(name).ok().map(|number| number.parse::<u64>().unwrap());
    let (first, seconds) = (setting("TYFAM_FUZZ_SEED").unwrap_or(0), setting("TYFAM_FUZZ_SECONDS"));
    let (progress, watched) = channel();
    let worker = std::thread::spawn(move || {
        let (corpus, began) = (corpus(), Instant::now());
        let goes_on =
            |&seed: &u64| seconds.map_or(seed < first + QUICK_ROUNDS, |seconds| began.elapsed().as_secs() < seconds);
        (first..)
            .take_while(goes_on)
            .filter_map(|seed| {
                let outcome = catch_unwind(AssertUnwindSafe(|| round(seed, &corpus, &progress)));
                outcome.unwrap_or_else(|_| Some(format!("a panic, under seed {seed}")))
            })
            .collect::<Vec<_>>()
    });
    let (mut last, mut lines) = (String::new(), 0);
    loop {
        match watched.recv_timeout(PATIENCE) {
            Ok(typed) => (last, lines) = (typed, lines + 1),
            Err(RecvTimeoutError::Timeout) => panic!("no answer to {last}"),
            Err(RecvTimeoutError::Disconnected) => break,
        }
    }
    let faults = worker.join().unwrap();
    println!("{lines} lines");
    assert!(faults.is_empty(), "{} faults:\n\n{}", faults.len(), faults.join("\n=====\n"));
}

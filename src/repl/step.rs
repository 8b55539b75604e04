//! `:step`, one key at a time.

use super::prompt::Terminal;
use crate::Session;
use crate::report::{Block, Report, Tone};
use crate::session::{Move, StepView};
use rustyline::{KeyCode, KeyEvent, Modifiers};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Wish {
    Next,
    Choose(Move),
    Back,
    Why,
    Finish,
    Leave,
    /// A key that means nothing.
    Stay,
}

impl Wish {
    /// A presenter's clicker sends Page Down and Page Up.
    fn of(key: Option<KeyEvent>) -> Wish {
        use KeyCode::*;
        match key {
            None | Some(KeyEvent(Esc | Char('q'), _) | KeyEvent(Char('C' | 'D'), Modifiers::CTRL)) => Wish::Leave,
            Some(KeyEvent(Enter | Right | Down | PageDown | Char(' ' | 'n' | 'J'), _)) => Wish::Next,
            Some(KeyEvent(Left | Up | PageUp | Backspace | Char('b' | 'p'), _)) => Wish::Back,
            Some(KeyEvent(Char(digit @ '1'..='9'), _)) => Wish::Choose(digit as usize - '1' as usize),
            Some(KeyEvent(Char('w' | '?'), _)) => Wish::Why,
            Some(KeyEvent(End | Char('f'), _)) => Wish::Finish,
            Some(_) => Wish::Stay,
        }
    }
}

fn legend(choices: usize) -> String {
    match choices {
        0 => "No step is left.  Enter leave   b back   w why".into(),
        1 => "Enter next   b back   w why   f finish   q quit".into(),
        _ => format!("Enter next   1-{choices} choose   b back   w why   f finish   q quit"),
    }
}

/// What is shown while a key is awaited.
fn waiting(view: StepView, asks_why: bool) -> Report {
    let mut report = view.trace;
    view.ending.into_iter().for_each(|ending| report.join(ending));
    if view.choices.rows.len() > 1 {
        report.say(Tone::Plain, "");
        report.push(Block::Table(view.choices.clone()));
    }
    if asks_why {
        report.say(Tone::Plain, "");
        report.absorb(view.why);
    }
    report.push(Block::Verbatim(Tone::Aside, legend(view.choices.rows.len())));
    report
}

impl Terminal {
    pub(super) fn step(&mut self, session: &mut Session, line: &str, start: usize) {
        let (mut moves, mut wish, mut drawn) = (Vec::<Move>::new(), Wish::Stay, 0);
        loop {
            let view = match session.step_view(line, start, &moves, wish == Wish::Finish) {
                Ok(view) => view,
                Err(refusal) => return self.show(&refusal),
            };
            let choices = view.choices.rows.len();
            self.erase(drawn);
            // With no step to take, there is nothing to wait for.
            if choices == 0 && moves.is_empty() {
                self.output.run(session, line);
                return;
            }
            if matches!(wish, Wish::Finish | Wish::Leave) {
                return self.show(&view.record());
            }
            drawn = self.show_last_screenful(&waiting(view, wish == Wish::Why));
            wish = Wish::of(self.read_key());
            match wish {
                Wish::Next if choices == 0 => wish = Wish::Leave,
                Wish::Next => moves.push(0),
                Wish::Choose(choice) if choice < choices => moves.push(choice),
                Wish::Back => _ = moves.pop(),
                _ => {}
            }
        }
    }

    /// Shows no more than can be erased again, and says how many lines that is.
    fn show_last_screenful(&self, report: &Report) -> usize {
        let text = self.output.text(report, self.unicode);
        let lines: Vec<_> = text.split_inclusive('\n').collect();
        let shown = &lines[lines.len().saturating_sub(self.output.height().max(3) - 2)..];
        self.output.write(&shown.concat());
        shown.len()
    }
}

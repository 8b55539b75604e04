//! `:step`, one key at a time.

use super::prompt::Terminal;
use crate::Session;
use crate::report::Tone;
use crate::session::{Move, StepView};
use console::{Key, Term};

const KEYS: &str = "Enter next, b back, 1-9 choose, w why, f finish, q quit";

impl Terminal {
    pub(super) fn step(&mut self, session: &mut Session, line: &str, start: usize) {
        let (screen, mut moves) = (Term::stdout(), Vec::<Move>::new());
        let (mut drawn, mut asks_why, mut is_leaving, mut finishes) = (0, false, false, false);
        loop {
            let StepView { mut state, choices, why, ending } = match session.step_view(line, start, &moves, finishes) {
                Ok(view) => view,
                Err(refusal) => return self.show(&refusal),
            };
            // With no step to take, there is nothing to wait for.
            is_leaving |= choices == 0 && moves.is_empty();
            if is_leaving {
                state.blocks.truncate(1);
            }
            state.blocks.extend(why.blocks.into_iter().filter(|_| asks_why));
            ending.into_iter().for_each(|ending| state.join(ending));
            if !is_leaving {
                state.say(Tone::Aside, if choices == 0 { "No step is left. Enter leave, b back, w why" } else { KEYS });
            }
            let text = self.output.text(&state, self.unicode);
            // What has scrolled away cannot be redrawn, and stays.
            _ = screen.clear_last_lines(drawn.min(usize::from(screen.size().0).saturating_sub(1)));
            self.output.write(&text);
            if is_leaving {
                return;
            }
            (drawn, asks_why) = (text.lines().count(), false);
            match screen.read_key_raw().unwrap_or(Key::CtrlC) {
                Key::Enter | Key::ArrowRight | Key::ArrowDown | Key::Char(' ' | 'n') if choices > 0 => moves.push(0),
                Key::ArrowLeft | Key::ArrowUp | Key::Backspace | Key::Char('b' | 'p') => _ = moves.pop(),
                Key::Char(digit @ '1'..='9') => {
                    moves.extend(Some(digit as usize - '1' as usize).filter(|&choice| choice < choices))
                }
                Key::Char('w' | '?') => asks_why = true,
                Key::Char('f') => (is_leaving, finishes) = (true, true),
                Key::Enter | Key::Escape | Key::CtrlC | Key::Char('q' | ' ' | '\x04') => is_leaving = true,
                _ => is_leaving = !screen.is_term(),
            }
        }
    }
}

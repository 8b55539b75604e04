//! The one table that drives parsing, help and completion.

use super::queries::{self, Ask};
use super::{Session, entry};
use crate::report::Report;
use crate::report::prose::list;
use crate::syntax::{Fault, Outcome};

pub(crate) use super::settings::SETTINGS;

#[derive(Clone, Copy)]
enum Action {
    /// It reads the environment, and all that it makes is dropped afterwards.
    Ask(fn(&Ask) -> Outcome<Report>),
    /// It asks, but needs the whole session.
    AskSession(fn(&mut Session, &str, usize) -> Report),
    Change(fn(&mut Session, &str) -> Outcome<Report>),
}

/// What a command's argument is completed from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Takes {
    Code,
    Path,
    Setting,
    Topic,
    Nothing,
}

pub(crate) struct Command {
    pub name: &'static str,
    /// In brackets if it is optional.
    pub argument: &'static str,
    pub summary: &'static str,
    pub example: &'static str,
    pub takes: Takes,
    action: Action,
}

const fn ask(
    name: &'static str,
    argument: &'static str,
    summary: &'static str,
    example: &'static str,
    action: fn(&Ask) -> Outcome<Report>,
) -> Command {
    Command { name, argument, summary, example, takes: Takes::Code, action: Action::Ask(action) }
}

const fn change(
    name: &'static str,
    argument: &'static str,
    summary: &'static str,
    example: &'static str,
    takes: Takes,
    action: fn(&mut Session, &str) -> Outcome<Report>,
) -> Command {
    Command { name, argument, summary, example, takes, action: Action::Change(action) }
}

#[rustfmt::skip]
static COMMANDS: &[Command] = &[
    ask("reduce", "[P =>] T", "trace a type's reduction, and say why it stops", "Equ a [a]", queries::reduce),
    ask("kind!", "T", "reduce at full speed, and show the result alone", "Plus (S Z) (S Z)", queries::normal_form),
    Command { action: Action::AskSession(queries::compare),
        ..ask("compare", "T", "both semantics side by side", "Equ a [a]", queries::reduce) },
    ask("step", "T", "reduce one step for each key", "Plus (S Z) (Plus Z n)", queries::all_steps),
    ask("profile", "T", "count the steps by family and equation", "Plus (S (S Z)) Z", queries::profile),
    ask("unify", "A ~ B", "the unifier, the clash or the occurs check", "(a, [b]) ~ (Int, c)", queries::unify),
    ask("solve", "[P =>] C", "instance resolution as a tree", "HOccurs Int (HCons Int HNil)", queries::solve),
    ask("kind", "T", "a type's kind", "Vec", queries::kind),
    ask("wf", "T", "whether a type guards its families", "Collects c => Elem c", queries::well_formed),
    ask("total", "[F]", "prove a family total, or find where it is not", "Plus", queries::total),
    ask("coerce", "[P =>] A ~ B", "find a coercion, and derive it", "Plus (S Z) n ~ S n", queries::coerce),
    ask("proof", "[G |-] g", "check a coercion that you wrote", "Plus#1 Z n (n | Plus#0 n)", queries::proof),
    ask("core", "[G |-] e", "check a term of System CFC", "/\\a. \\(x : a). x", queries::core),
    ask("run", "e", "step a term of System CFC", "(/\\a. \\(x : a). x) @Bool True", queries::run),
    ask("type", "e", "infer an expression's type", "insert True", queries::type_of),
    ask("elab", "e", "elaborate an expression to System CFC", "insert True []", queries::elaborate),
    ask("eval", "e", "evaluate an expression, as a line with no command does", "insert True []", queries::evaluate),
    ask("info", "NAME", "a declaration, with its guard and axioms", "Equ", queries::info),
    Command { action: Action::AskSession(Session::browse), ..ask("browse", "[MODULE]", "list what a module declares", "Data.Proxy", queries::browse) },
    change("migrate", "[FILE]", "the loaded module in constrained form", "Constrained.hs", Takes::Path, Session::migrate),
    change("export", "FILE", "write the last answer as .tex, .html or .md", "trace.tex", Takes::Path, |session, path| session.export(path, false)),
    change("export!", "FILE", "export, even over an existing file", "trace.tex", Takes::Path, |session, path| session.export(path, true)),
    change("lesson", "[N|FILE]", "list the lessons, or take one", "1", Takes::Path, Session::print_lesson),
    change("demo", "[FILE]", "run a script line by line; alone, resume it", "talk.md", Takes::Path, Session::print_demo),
    change("load", "[FILE…]", "load modules or a saved session, afresh", "Shapes.hs", Takes::Path, Session::load_afresh),
    change("reload", "", "load the same files again", "", Takes::Nothing, Session::reload),
    change("undo", "", "take back the last declaration, load or reset", "", Takes::Nothing, Session::undo),
    change("reset", "", "forget all files and declarations", "", Takes::Nothing, Session::reset),
    change("save", "FILE", "write the session as source", "lecture.hs", Takes::Path, |session, path| session.save(path, false)),
    change("save!", "FILE", "save, even over an existing file", "lecture.hs", Takes::Path, |session, path| session.save(path, true)),
    change("set", "[NAME VALUE]", "list the settings, or change one", "semantics ghc", Takes::Setting, Session::set),
    change("help", "[TOPIC]", "a command, a rule of the paper, or a term", "apart", Takes::Topic, Session::help),
    change("quit", "", "leave", "", Takes::Nothing, |_, _| Ok(Report::new(crate::Status::Ok))),
];

/// GHCi's habits win over the rule of unambiguous prefixes.
const ABBREVIATIONS: [(&str, &str); 9] = [
    ("t", "type"),
    ("k", "kind"),
    ("k!", "kind!"),
    ("i", "info"),
    ("l", "load"),
    ("r", "reload"),
    ("q", "quit"),
    ("?", "help"),
    ("h", "help"),
];

impl Command {
    pub fn is_query(&self) -> bool {
        !matches!(self.action, Action::Change(_))
    }

    pub fn usage(&self) -> String {
        format!(":{} {}", self.name, self.argument).trim_end().into()
    }

    pub fn example_line(&self) -> String {
        format!(":{} {}", self.name, self.example).trim_end().into()
    }
}

pub(crate) fn all() -> impl Iterator<Item = &'static Command> {
    COMMANDS.iter()
}

pub(crate) fn find(typed: &str) -> Outcome<&'static Command> {
    let name = ABBREVIATIONS.iter().find(|(short, _)| *short == typed).map_or(typed, |(_, name)| name);
    let fits = |command: &&Command| {
        command.name.ends_with('!') == name.ends_with('!') && command.name.starts_with(name.trim_end_matches('!'))
    };
    let candidates: Vec<_> = all().filter(fits).collect();
    match (candidates.iter().find(|command| command.name == name), &candidates[..]) {
        (Some(only), _) | (_, [only]) => Ok(only),
        (_, [_, _, ..]) if !name.is_empty() => Err(Fault::unplaced(format!(
            "`:{name}` could be {}",
            list(candidates.iter().map(|command| format!("`:{}`", command.name)), "or")
        ))),
        _ => {
            let names: Vec<_> = all().map(|command| format!(":{}", command.name)).collect();
            Err(Fault::unplaced(format!("there is no command `:{name}`"))
                .suggest(&format!(":{name}"), names.iter().map(String::as_str))
                .help("`:help` lists them"))
        }
    }
}

/// The command that a line names, and where its argument starts.
pub(crate) fn parse(line: &str) -> Option<(Outcome<&'static Command>, usize)> {
    let rest = line.trim_start().strip_prefix(':')?;
    let letters = rest.len() - rest.trim_start_matches(|next: char| next.is_alphabetic() || next == '?').len();
    let length = letters + usize::from(rest[letters..].starts_with('!'));
    Some((find(&rest[..length]), line.len() - rest.len() + length))
}

/// The same, for a line that names a command that exists.
pub(crate) fn named(line: &str) -> Option<(&'static str, usize)> {
    parse(line).and_then(|(command, start)| Some((command.ok()?.name, start)))
}

type Deed<'l> = Box<dyn FnOnce(&mut Session) -> Report + 'l>;

/// The name under which a line is reported, and what it does.
pub(super) fn dispatch<'l>(session: &mut Session, line: &'l str) -> (&'static str, Deed<'l>) {
    let (command, start) = match parse(line) {
        Some((Err(fault), _)) => return ("unknown", Box::new(|session| session.refusal(fault))),
        Some((Ok(command), start)) => (command, start),
        None => match (entry::declaration_start(line, |name| session.is_value(name)), find("eval")) {
            (None, Ok(eval)) => (eval, 0),
            (start, _) => return ("declare", Box::new(move |session| session.declare(line, start.unwrap_or(0)))),
        },
    };
    let argument = line[start..].trim();
    let deed = move |session: &mut Session| match command.action {
        _ if argument.is_empty() && !command.argument.is_empty() && !command.argument.ends_with(']') => session
            .refusal(
                Fault::unplaced(format!("`:{}` needs an argument: `{}`", command.name, command.usage()))
                    .help(format!("try `{}`", command.example_line())),
            ),
        _ if !argument.is_empty() && command.argument.is_empty() => {
            session.refusal(Fault::unplaced(format!("`:{}` takes no argument", command.name)))
        }
        Action::Ask(action) => {
            session.ask(session.settings.semantics, line, start, action).unwrap_or_else(|refusal| *refusal)
        }
        Action::AskSession(action) => action(session, line, start),
        Action::Change(action) => action(session, argument).unwrap_or_else(|fault| session.refusal(fault)),
    };
    (command.name, Box::new(deed))
}

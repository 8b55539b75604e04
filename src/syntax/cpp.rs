//! The C preprocessor. Directives and dead lines are blanked and macros expand as tokens, so spans stay true.

use super::{
    Dialect, Fault, FileId, Files, Name, Outcome, Sources, Span, Token, TokenKind, cpp_condition, decode, lex,
};
use rustc_hash::FxHashMap;
use std::path::{Path, PathBuf};

const MAX_INCLUDES: usize = 200;
const MAX_EXPANDED_TOKENS: usize = 2_000_000;

#[derive(Clone)]
struct Macro {
    parameters: Option<Vec<Name>>,
    body: Vec<Token>,
}

/// What takes effect where a directive stood.
enum Event {
    Define(Name, Option<Macro>),
    Include(Vec<Token>),
}

struct Conditional {
    is_live: bool,
    was_taken: bool,
    span: Span,
}

pub(crate) struct Preprocessor<'a> {
    sources: &'a mut Sources,
    files: &'a Files,
    folders: &'a [PathBuf],
    dialect: Dialect,
    macros: FxHashMap<Name, Macro>,
    including: Vec<PathBuf>,
    includes: usize,
    expanded: usize,
    pub warnings: Vec<Fault>,
}

impl<'a> Preprocessor<'a> {
    /// Each of `defines` is `NAME` or `NAME=VALUE`.
    pub fn new(
        sources: &'a mut Sources,
        files: &'a Files,
        folders: &'a [PathBuf],
        defines: &[String],
        dialect: Dialect,
    ) -> Self {
        let standard = [format!("__GLASGOW_HASKELL__={}", cpp_condition::GHC_VERSION), "linux_HOST_OS".into()];
        let define = |text: &String| {
            let (name, value) = text.split_once('=').unwrap_or((text, "1"));
            (name.into(), Macro { parameters: None, body: words(value, dialect) })
        };
        let macros = standard.iter().chain(defines).map(define).collect();
        Preprocessor {
            sources,
            files,
            folders,
            dialect,
            macros,
            including: vec![],
            includes: 0,
            expanded: 0,
            warnings: vec![],
        }
    }

    pub fn run(&mut self, text: &str, file: FileId, path: &Path) -> Outcome<Vec<Token>> {
        let initial = self.macros.clone();
        let (code, events) = self.directives(text, file, path)?;
        self.macros = initial;
        let (mut output, tokens) = (Vec::new(), lex(&code, 0, file, self.dialect));
        let mut rest = &tokens[..];
        for (offset, event) in events {
            let (before, after) =
                rest.split_at(rest[..rest.len() - 1].partition_point(|token| (token.span.start as usize) < offset));
            output.extend(self.expand(before, &mut Vec::new())?);
            rest = after;
            match event {
                Event::Define(name, definition) => self.define(name, definition),
                Event::Include(tokens) => output.extend(tokens),
            }
        }
        output.extend(self.expand(rest, &mut Vec::new())?);
        Ok(output)
    }

    fn define(&mut self, name: Name, definition: Option<Macro>) {
        match definition {
            Some(definition) => self.macros.insert(name, definition),
            None => self.macros.remove(&name),
        };
    }

    /// The live code, and what its directives do at which offset.
    fn directives(&mut self, text: &str, file: FileId, path: &Path) -> Outcome<(String, Vec<(usize, Event)>)> {
        let (mut code, mut events, mut open) = (String::new(), Vec::new(), Vec::<Conditional>::new());
        let mut lines = text.split_inclusive('\n');
        while let Some(line) = lines.next() {
            let (start, is_live) = (code.len(), open.last().is_none_or(|innermost| innermost.is_live));
            let Some(directive) =
                line.strip_prefix('#').filter(|rest| rest.trim_start().starts_with(char::is_alphabetic))
            else {
                code += &if is_live { line.to_string() } else { decode::blank(line) };
                continue;
            };
            let mut directive = directive.trim().to_string();
            code += &decode::blank(line);
            while let Some(more) = directive.ends_with('\\').then(|| lines.next()).flatten() {
                directive = format!("{} {}", &directive[..directive.len() - 1], more.trim());
                code += &decode::blank(more);
            }
            let span = Span::new(file, start, start + line.trim_end().len());
            let directive = without_comments(&directive);
            let (keyword, argument) =
                directive.split_at(directive.find(|next: char| !next.is_alphabetic()).unwrap_or(directive.len()));
            let argument = argument.trim();
            let unopened = || Fault::new(span, format!("this `#{keyword}` has no `#if`"));
            match keyword {
                "if" | "ifdef" | "ifndef" => {
                    let holds = is_live && self.holds(keyword, argument, span)?;
                    open.push(Conditional { is_live: holds, was_taken: holds || !is_live, span });
                }
                "elif" | "else" => {
                    let last = open.last_mut().ok_or_else(unopened)?;
                    last.is_live = !last.was_taken && (keyword == "else" || self.holds(keyword, argument, span)?);
                    last.was_taken |= last.is_live;
                }
                "endif" => _ = open.pop().ok_or_else(unopened)?,
                _ if !is_live => {}
                "define" | "undef" => {
                    let (name, definition) = definition(argument, self.dialect);
                    let definition = (keyword == "define").then_some(definition);
                    self.define(name.clone(), definition.clone());
                    events.push((start, Event::Define(name, definition)));
                }
                "include" => {
                    events.push((start, Event::Include(self.include(argument, span, path)?)));
                    let defined = self
                        .macros
                        .iter()
                        .map(|(name, definition)| Event::Define(name.clone(), Some(definition.clone())));
                    events.extend(defined.map(|event| (start, event)));
                }
                "error" => return Err(Fault::new(span, format!("#error {argument}"))),
                _ => {}
            }
        }
        open.pop().map_or(Ok((code, events)), |last| Err(Fault::new(last.span, "this conditional has no `#endif`")))
    }

    fn holds(&mut self, keyword: &str, argument: &str, span: Span) -> Outcome<bool> {
        let is_defined = |name: &str| self.macros.contains_key(name) || name.starts_with("MIN_VERSION_");
        if keyword.ends_with("def") {
            return Ok(is_defined(argument) == (keyword == "ifdef"));
        }
        let (mut resolved, mut follows_defined) = (words(argument, self.dialect), false);
        for token in resolved.iter_mut().filter(|token| !token.is("(")) {
            if std::mem::replace(&mut follows_defined, token.is("defined")) {
                token.text = if is_defined(&token.text) { "1" } else { "0" }.into();
            }
        }
        resolved.retain(|token| !token.is("defined"));
        let expanded = self.expand(&resolved, &mut Vec::new())?;
        let text = expanded.iter().map(|token| token.text.as_str()).collect::<Vec<_>>().join(" ");
        cpp_condition::evaluate(&text).ok_or_else(|| Fault::new(span, "tyfam cannot evaluate this condition"))
    }

    fn include(&mut self, argument: &str, span: Span, from: &Path) -> Outcome<Vec<Token>> {
        let name = argument.trim_matches(['"', '<', '>']);
        let folders = from.parent().into_iter().chain(self.folders.iter().map(PathBuf::as_path));
        let Some(path) = folders.map(|folder| folder.join(name)).find(|path| self.files.exists(path)) else {
            self.warnings
                .push(Fault::new(span, format!("{name} was not found, so its macros are undefined")).warning());
            return Ok(Vec::new());
        };
        self.includes += 1;
        // A header with an include guard may include itself once.
        if self.including.iter().filter(|open| **open == path).count() > 1 || self.includes > MAX_INCLUDES {
            return Err(Fault::new(span, format!("{name} includes itself, or there are over {MAX_INCLUDES} includes")));
        }
        let text = self.files.read(&path).map_err(|why| Fault::new(span, why))?;
        let file = self.sources.add(path.display().to_string(), &*text);
        self.including.push(path.clone());
        let mut tokens = self.run(&blank_c_comments(&text), file, &path)?;
        self.including.pop();
        tokens.pop();
        Ok(tokens)
    }

    /// `active` holds the macros being expanded, which do not expand again.
    fn expand(&mut self, tokens: &[Token], active: &mut Vec<Name>) -> Outcome<Vec<Token>> {
        let (mut output, mut at) = (Vec::new(), 0);
        while let Some(token) = tokens.get(at) {
            at += 1;
            let is_name =
                matches!(token.kind, TokenKind::Variable | TokenKind::Constructor) && !active.contains(&token.text);
            let found = self.macros.get(&token.text).filter(|_| is_name).cloned();
            let Some(Macro { parameters, body }) =
                found.filter(|found| found.parameters.is_none() || tokens.get(at).is_some_and(|next| next.is("(")))
            else {
                output.push(token.clone());
                continue;
            };
            self.expanded += body.len() + 1;
            if self.expanded > MAX_EXPANDED_TOKENS || active.len() > 200 {
                return Err(Fault::new(token.span, "this macro expands to over 2,000,000 tokens, or 200 levels deep"));
            }
            let mut arguments = Vec::new();
            for argument in if parameters.is_some() { macro_arguments(tokens, &mut at) } else { Vec::new() } {
                active.push("".into());
                arguments.push(self.expand(argument, active)?);
                active.pop();
            }
            let mut replaced = Vec::new();
            for part in &body {
                let position = parameters
                    .iter()
                    .flatten()
                    .position(|parameter| part.kind != TokenKind::String && *parameter == part.text);
                let pieces = position
                    .and_then(|position| arguments.get(position))
                    .map_or(std::slice::from_ref(part), Vec::as_slice);
                self.expanded += pieces.len();
                replaced.extend(pieces.iter().map(|piece| Token {
                    span: token.span,
                    column: token.column + 1,
                    starts_line: false,
                    ..piece.clone()
                }));
            }
            if let Some(first) = replaced.first_mut() {
                *first = Token { kind: first.kind, text: first.text.clone(), ..token.clone() };
            } else if let (true, Some(next)) = (token.starts_line, tokens.get(at).filter(|next| !next.starts_line)) {
                replaced.push(Token { starts_line: true, column: token.column, ..next.clone() });
                at += 1;
            }
            active.push(token.text.clone());
            output.extend(self.expand(&replaced, active)?);
            active.pop();
        }
        Ok(output)
    }
}

fn words(text: &str, dialect: Dialect) -> Vec<Token> {
    let mut tokens = lex(text, 0, FileId::default(), dialect);
    tokens.pop();
    tokens
}

fn definition(text: &str, dialect: Dialect) -> (Name, Macro) {
    let (name, rest) =
        text.split_at(text.find(|next: char| !next.is_alphanumeric() && next != '_').unwrap_or(text.len()));
    let (parameters, body) = match rest.strip_prefix('(').and_then(|rest| rest.split_once(')')) {
        Some((parameters, body)) => (Some(parameters.split(',').map(|name| name.trim().into()).collect()), body),
        None => (None, rest),
    };
    (name.into(), Macro { parameters, body: words(body, dialect) })
}

/// The arguments in the parentheses at `at`, which moves past them.
fn macro_arguments<'t>(tokens: &'t [Token], at: &mut usize) -> Vec<&'t [Token]> {
    let (mut arguments, mut depth, mut start) = (Vec::new(), 0, *at + 1);
    while let Some(token) = tokens.get(*at).filter(|token| token.kind != TokenKind::End) {
        depth += i32::from(token.is("(")) - i32::from(token.is(")"));
        *at += 1;
        if depth == 0 || (depth == 1 && token.is(",")) {
            arguments.push(&tokens[start..*at - 1]);
            start = *at;
        }
        if depth == 0 {
            break;
        }
    }
    arguments
}

fn blank_c_comments(text: &str) -> String {
    let mut pieces = text.split("/*");
    let first = pieces.next().unwrap_or("").to_string();
    pieces.fold(first, |code, piece| match piece.split_once("*/") {
        Some((comment, rest)) => code + "    " + &decode::blank(comment) + rest,
        None => code + "/*" + piece,
    })
}

fn without_comments(directive: &str) -> String {
    blank_c_comments(&directive.replace("/**/", ""))
}

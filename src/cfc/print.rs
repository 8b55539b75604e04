//! Coercions and terms as they are typed.

use super::{AxiomUse, Binding, Coercion, Declarations, Form, Term, TermForm};
use crate::syntax::term_ast::Literal;
use crate::syntax::{deep, name, quote_char, quote_string};
use crate::types::{Head, Map, Printer, Set, Type, Visibility};

/// A subject inside a judgment is cut short after this many characters.
const MAX_SHOWN: usize = 100;

/// How tightly a place binds what stands in it.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Place {
    Top,
    /// Beside `;`, or before `|>`.
    Sequence,
    Operand,
    Function,
    Argument,
}

pub(crate) struct Writer<'a> {
    printer: &'a Printer<'a>,
    declarations: &'a dyn Declarations,
    written_variables: Map<Head, Vec<usize>>,
    text: String,
    budget: usize,
    is_cut: bool,
    /// Whether the hidden arguments of axioms and congruences are written even where they could be inferred.
    shows_hidden: bool,
    /// How far new lines are indented, if the term is laid out in lines.
    indent: Option<usize>,
}

impl<'a> Writer<'a> {
    pub fn new(printer: &'a Printer<'a>, declarations: &'a dyn Declarations) -> Self {
        Writer {
            printer,
            declarations,
            written_variables: Map::default(),
            text: String::new(),
            budget: MAX_SHOWN,
            is_cut: false,
            shows_hidden: printer.shows_kinds,
            indent: None,
        }
    }

    /// Allows so many characters.
    pub fn within(self, budget: usize) -> Self {
        Writer { budget, ..self }
    }

    pub fn with_hidden_arguments(self) -> Self {
        Writer { shows_hidden: true, ..self }
    }

    /// Keeps every variable from taking the name of a top-level definition that the term uses, which it would capture.
    pub fn avoiding_globals(self, term: &Term) -> Self {
        let (store, mut pending, mut seen) = (self.printer.store, vec![term], Set::default());
        for _ in 0..self.budget {
            let Some(part) = pending.pop() else { break };
            if let TermForm::Global(head) = part.form()
                && seen.insert(*head)
            {
                self.printer.variable(store.fresh(store.name(*head), Type::ANY));
            }
            pending.extend(part.parts().into_iter().rev());
        }
        self
    }

    /// Gives each branch and each definition of a term a line of its own.
    pub fn in_lines(self) -> Self {
        Writer { indent: Some(0), ..self }
    }

    /// Writes on a new line, `levels` further in; or else after `space`.
    fn indented(&mut self, levels: usize, space: &str, write: impl FnOnce(&mut Self)) {
        let outer = self.indent;
        self.indent = outer.map(|indent| (indent + 2 * levels).min(40));
        self.put(&self.indent.map_or(space.into(), |indent| format!("\n{}", " ".repeat(indent))));
        write(self);
        self.indent = outer;
    }

    /// What follows a binder stays beside it if it is another binder, or a mere name.
    fn body(&mut self, body: &Term) {
        match body.form() {
            TermForm::Abstract(..)
            | TermForm::Variable(_)
            | TermForm::Constructor(_)
            | TermForm::Global(_)
            | TermForm::Literal(_) => {
                self.put(" ");
                self.term(body, Place::Top);
            }
            _ => self.indented(1, " ", |writer| writer.term(body, Place::Top)),
        }
    }

    pub fn show_coercion(mut self, coercion: &Coercion) -> String {
        self.coercion(coercion, Place::Top);
        self.text
    }

    pub fn show_term(mut self, term: &Term) -> String {
        self.term(term, Place::Top);
        self.text
    }

    /// `context |- coercion`, unless that passes the budget.
    pub fn whole_coercion(mut self, context: &[Binding], coercion: &Coercion) -> Option<String> {
        for &binding in context {
            self.binding(binding);
            self.put(" ");
        }
        self.put(if context.is_empty() { "" } else { "|- " });
        self.coercion(coercion, Place::Top);
        (!self.is_cut).then_some(self.text)
    }

    pub fn whole_term(mut self, term: &Term) -> Option<String> {
        self = self.avoiding_globals(term);
        self.term(term, Place::Top);
        (!self.is_cut).then_some(self.text)
    }

    fn put(&mut self, text: &str) {
        self.text.push_str(text);
    }

    fn ty(&mut self, before: &str, ty: Type, is_argument: bool, after: &str) {
        let (text, is_cut) = self.printer.within(ty, is_argument, self.budget.saturating_sub(self.text.len()).max(30));
        self.is_cut |= is_cut;
        self.text.extend([before, &text, after]);
    }

    /// Writes something that needs no brackets up to `own`, unless the budget is spent.
    fn bracketed(&mut self, own: Place, place: Place, write: impl FnOnce(&mut Self)) {
        if self.text.len() > self.budget {
            self.is_cut = true;
            return self.put("…");
        }
        self.put(if own < place { "(" } else { "" });
        deep(|| write(self));
        self.put(if own < place { ")" } else { "" });
    }

    fn binding(&mut self, binding: Binding) {
        match binding {
            Binding::Type(variable) => self.put(&self.printer.binder(variable)),
            Binding::Coercion(variable, ty) | Binding::Term(variable, ty) => {
                self.ty(&format!("({} : ", self.printer.variable(variable)), ty, false, ")")
            }
        }
    }

    fn coercions(&mut self, own: Place, place: Place, parts: &[(&str, &Coercion, Place)]) {
        self.bracketed(own, place, |writer| {
            for &(before, part, place) in parts {
                writer.put(before);
                writer.coercion(part, place);
            }
        });
    }

    fn coercion(&mut self, coercion: &Coercion, place: Place) {
        use Place::*;
        match coercion.form() {
            Form::Refl(ty) if *ty == self.printer.store.conjunction(&[]) => self.put("<() :: Constraint>"),
            Form::Refl(ty) => self.ty("<", *ty, false, ">"),
            Form::Variable(variable) => self.put(&self.printer.variable(*variable)),
            Form::Sym(inner) => self.coercions(Operand, place, &[("sym ", inner, Argument)]),
            Form::Left(inner) => self.coercions(Operand, place, &[("left ", inner, Argument)]),
            Form::Right(inner) => self.coercions(Operand, place, &[("right ", inner, Argument)]),
            Form::Nth(position, inner) => {
                self.coercions(Operand, place, &[(&format!("nth {position} "), inner, Argument)])
            }
            Form::Trans(first, second) => {
                self.coercions(Sequence, place, &[("", first, Sequence), (" ; ", second, Sequence)])
            }
            Form::Function(from, to) => {
                let onward = if matches!(to.form(), Form::Function(..)) { Top } else { Operand };
                self.coercions(Top, place, &[("", from, Operand), (" -> ", to, onward)])
            }
            Form::Qualified([left, right, body]) => {
                self.coercions(Top, place, &[("", left, Operand), (" ~ ", right, Operand), (" => ", body, Operand)])
            }
            Form::Forall(variable, body) => {
                self.coercions(Top, place, &[(&format!("forall {}. ", self.printer.binder(*variable)), body, Top)])
            }
            Form::Apply(function, argument) => self.bracketed(Operand, place, |writer| {
                writer.applied(function);
                writer.coercions(Argument, Top, &[(" ", argument, Argument)]);
            }),
            Form::Instantiate(inner, ty) => self.bracketed(Operand, place, |writer| {
                writer.applied(inner);
                writer.ty(" @", *ty, true, "");
            }),
            Form::Constructor(head, parts) | Form::Family(head, parts) => self.congruence(*head, parts, place),
            Form::Axiom(used) => self.axiom_use(used, place),
        }
    }

    /// A coercion that something follows. A bare axiom would take that for an argument of its own.
    fn applied(&mut self, function: &Coercion) {
        match function.form() {
            Form::Apply(..) | Form::Instantiate(..) => self.coercion(function, Place::Operand),
            Form::Axiom(_) => self.coercions(Place::Top, Place::Argument, &[("", function, Place::Top)]),
            _ => self.coercion(function, Place::Argument),
        }
    }

    /// The coercions for hidden arguments stand in braces, unless all are reflexive and can be inferred.
    fn congruence(&mut self, head: Head, parts: &[Coercion], place: Place) {
        let store = self.printer.store;
        let is_written = store.visibilities(store.constant(head).kind).map(|how| how == Visibility::Required);
        let mut shown: Vec<_> = parts.iter().zip(is_written).collect();
        if !self.shows_hidden && shown.iter().all(|(part, is_written)| *is_written || part.as_refl().is_some()) {
            shown.retain(|&(_, is_written)| is_written);
        }
        self.bracketed(if shown.is_empty() { Place::Argument } else { Place::Operand }, place, |writer| {
            writer.put(&writer.printer.head(head));
            for (part, is_written) in shown {
                let (open, place, close) =
                    if is_written { (" ", Place::Argument, "") } else { (" {", Place::Top, "}") };
                writer.coercions(Place::Argument, Place::Top, &[(open, part, place)]);
                writer.put(close);
            }
        });
    }

    fn axiom_use(&mut self, used: &AxiomUse, place: Place) {
        let counts = self.written_variables.entry(used.family).or_insert_with(|| {
            let equations = self.declarations.family(used.family).into_iter().flat_map(|declared| declared.equations);
            equations.map(|equation| equation.written_variables).collect()
        });
        let count = counts.get(used.index as usize).copied().unwrap_or(usize::MAX);
        let (types, hidden) = used.types.split_at(count.min(used.types.len()));
        let hidden = if self.shows_hidden { hidden } else { &[] };
        let is_bare = types.is_empty() && hidden.is_empty() && used.resolutions.is_empty();
        self.bracketed(if is_bare { Place::Argument } else { Place::Operand }, place, |writer| {
            writer.put(&format!("{}#{}", writer.printer.head(used.family), used.index));
            hidden.iter().for_each(|&ty| writer.ty(" @", ty, true, ""));
            types.iter().for_each(|&ty| writer.ty(" ", ty, true, ""));
            for (value, proof) in &used.resolutions {
                if writer.text.len() > writer.budget {
                    writer.is_cut = true;
                    return writer.put(" …");
                }
                writer.ty(" (", *value, false, " | ");
                writer.coercion(proof, Place::Top);
                writer.put(")");
            }
        });
    }

    /// A name in a term needs no tick.
    fn value(&self, head: Head) -> String {
        self.printer.head(head).trim_start_matches('\'').into()
    }

    fn term(&mut self, term: &Term, place: Place) {
        use Place::*;
        match term.form() {
            TermForm::Variable(variable) => self.put(&name::prefix(&self.printer.variable(*variable))),
            TermForm::Constructor(head) | TermForm::Global(head) => self.put(&self.value(*head)),
            TermForm::Literal(Literal::Int(number)) if *number < 0 => self.put(&format!("({number})")),
            TermForm::Literal(Literal::Int(number)) => self.put(&number.to_string()),
            TermForm::Literal(Literal::Char(character)) => self.put(&quote_char(*character)),
            TermForm::Literal(Literal::String(text)) => self.put(&quote_string(text)),
            TermForm::Apply(function, _) | TermForm::TypeApply(function, _) | TermForm::CoercionApply(function, _) => {
                self.bracketed(Function, place, |writer| {
                    writer.term(function, Function);
                    writer.argument(term);
                })
            }
            TermForm::Cast(inner, coercion) => self.bracketed(Sequence, place, |writer| {
                writer.term(inner, Sequence);
                writer.put(" |> ");
                writer.coercion(coercion, Operand);
            }),
            _ => self.bracketed(Top, place, |writer| writer.binding_form(term.form())),
        }
    }

    fn argument(&mut self, application: &Term) {
        match application.form() {
            TermForm::TypeApply(_, ty) => self.ty(" @", *ty, true, ""),
            TermForm::CoercionApply(_, coercion) => {
                self.put(" {");
                self.coercion(coercion, Place::Top);
                self.put("}");
            }
            TermForm::Apply(_, argument) => {
                self.put(" ");
                self.term(argument, Place::Argument);
            }
            _ => {}
        }
    }

    fn binding_form(&mut self, form: &TermForm) {
        let (printer, store) = (self.printer, self.printer.store);
        match form {
            TermForm::Abstract(binding, body) => {
                self.put(if matches!(binding, Binding::Type(_)) { "/\\" } else { "\\" });
                self.binding(*binding);
                self.put(".");
                self.body(body);
            }
            TermForm::Assume { variable, evidence, application, body } => {
                let opening = format!("assume ({} | {} : ", printer.variable(*variable), printer.variable(*evidence));
                self.ty(&opening, store.equality(*application, *variable), false, ") in");
                self.indented(0, " ", |writer| writer.term(body, Place::Top));
            }
            TermForm::Case { scrutinee, result, branches } => {
                self.put("case ");
                self.term(scrutinee, Place::Function);
                self.ty(" : ", *result, false, " of {");
                for (position, branch) in branches.iter().enumerate() {
                    let constructor = branch.constructor.map_or("_".into(), |head| self.value(head));
                    self.put(if position == 0 { "" } else { "," });
                    self.indented(1, if position == 0 { "" } else { " " }, |writer| {
                        writer.put(&format!("{constructor} =>"));
                        writer.body(&branch.body);
                    });
                }
                self.put("}");
            }
            TermForm::LetRec(definitions, body) => {
                self.put("letrec {");
                for (position, (variable, ty, term)) in definitions.iter().enumerate() {
                    self.put(if position == 0 { "" } else { "," });
                    self.indented(1, if position == 0 { "" } else { " " }, |writer| {
                        writer.ty(&format!("{} : ", name::prefix(&printer.variable(*variable))), *ty, false, " =");
                        writer.body(term);
                    });
                }
                self.put("} in");
                self.indented(0, " ", |writer| writer.term(body, Place::Top));
            }
            _ => {}
        }
    }
}

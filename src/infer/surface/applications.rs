//! A head and its arguments, which are terms and types.

use super::Inferer;
use super::names::Referent;
use super::wanted::Cause;
use crate::env::Scheme;
use crate::infer::typed::{Binding, Body, Form, Reference, Typed};
use crate::report::prose::count;
use crate::syntax::ast::TypeExpr;
use crate::syntax::term_ast::{Expr, ExprForm};
use crate::syntax::{Fault, Name, Outcome};
use crate::types::{Substitution, Type, Types, Visibility};

enum Argument<'e> {
    Term(&'e Expr),
    Type(&'e TypeExpr),
}

/// The arguments that are left, the next one last.
type Arguments<'e> = Vec<Argument<'e>>;

enum Step<'e> {
    Apply(&'e Expr, Type),
    Instantiate(Types, usize),
}

fn spine(mut head: &Expr) -> (&Expr, Arguments<'_>) {
    let mut arguments = Vec::new();
    loop {
        let (function, argument) = match &*head.form {
            ExprForm::Apply(function, argument) => (function, Argument::Term(argument)),
            ExprForm::TypeApply(function, ty) => (function, Argument::Type(ty)),
            _ => return (head, arguments),
        };
        arguments.push(argument);
        head = function;
    }
}

/// How a message names what is applied.
fn description(head: &Expr) -> Name {
    match &*head.form {
        ExprForm::Name(name) => format!("`{name}`").into(),
        ExprForm::Standard(name) => format!("`{name}`").into(),
        _ => "this expression".into(),
    }
}

impl Inferer<'_> {
    /// The result is fitted before the arguments are checked, so that what is expected reaches into them.
    pub(super) fn application(&mut self, expr: &Expr, expected: Type) -> Outcome<Typed> {
        let (head, mut arguments) = spine(expr);
        let given = arguments.iter().filter(|argument| matches!(argument, Argument::Term(_))).count();
        let (mut typed, whole) = self.head(head, &mut arguments)?;
        let (mut ty, mut steps, mut taken) = (whole, Vec::new(), 0);
        loop {
            while let Some(scheme) = self.as_scheme(ty, head.span)? {
                let (types, body) = self.instantiate(head, &scheme, &mut arguments)?;
                steps.push(Step::Instantiate(types, scheme.context.len()));
                ty = body;
            }
            let argument = match arguments.pop() {
                Some(Argument::Term(argument)) => argument,
                Some(Argument::Type(extra)) => {
                    return Err(Fault::new(extra.span, format!("{} takes no type argument here", description(head)))
                        .help("only the variables of a signature can be given"));
                }
                None => break,
            };
            let (parameter, result) = self.arrow(ty, |inferer, arrow| {
                let fitted = inferer.fit(ty, arrow, head.span);
                fitted.map_err(|fault| inferer.reworded(fault, inferer.surplus(head, whole, given, taken), ty))
            })?;
            steps.push(Step::Apply(argument, parameter));
            (ty, taken) = (result, taken + 1);
        }
        self.fit(ty, expected, expr.span)?;
        for step in steps {
            let form = match step {
                Step::Apply(argument, parameter) => Form::Apply(typed, self.check(argument, parameter)?),
                Step::Instantiate(types, constraints) => Form::Instantiate(typed, types, constraints),
            };
            typed = Typed::new(form, expr.span);
        }
        Ok(typed)
    }

    fn surplus(&self, head: &Expr, ty: Type, given: usize, taken: usize) -> String {
        let takes = if taken == 0 { "none".into() } else { taken.to_string() };
        let (head, given, ty) = (description(head), count(given, "argument"), self.show(ty));
        format!("{head} is applied to {given}, but its type `{ty}` takes {takes}")
    }

    fn head(&mut self, head: &Expr, arguments: &mut Arguments) -> Outcome<(Typed, Type)> {
        let (reference, scheme) = match &*head.form {
            ExprForm::Name(_) | ExprForm::Standard(_) => match self.resolve(head)? {
                Referent::Local(local) if local.is_recursive_use => {
                    return Ok((Typed::new(Form::Name(local.reference, None), head.span), local.scheme.body));
                }
                Referent::Local(local) => (local.reference, local.scheme.clone()),
                Referent::Global(name) => (Reference::Global(name), self.program.scheme_for_use(name, head.span)?),
            },
            ExprForm::Annotated(inner, written) => return self.annotated(head, inner, written, arguments),
            _ => {
                let ty = self.unknown();
                return Ok((self.check(head, ty)?, ty));
            }
        };
        let (types, ty) = self.instantiate(head, &scheme, arguments)?;
        Ok((Typed::new(Form::Name(reference, Some(types)), head.span), ty))
    }

    /// `e :: σ` is `let x :: σ; x = e in x`.
    fn annotated(
        &mut self,
        whole: &Expr,
        inner: &Expr,
        written: &TypeExpr,
        arguments: &mut Arguments,
    ) -> Outcome<(Typed, Type)> {
        let signature = self.local_signature(written)?;
        let body = self.under_scheme(&signature, |inferer| inferer.check(inner, signature.scheme.body))?;
        let scheme = signature.scheme;
        if scheme.is_plain() {
            return Ok((body, scheme.body));
        }
        let variable = self.store.fresh("annotated", Type::ANY);
        let (types, result) = self.instantiate(whole, &scheme, arguments)?;
        let used = Typed::new(Form::Name(Reference::Local(variable), Some(types)), whole.span);
        let body = Body::Let(vec![Binding { variable, scheme, body }], Body::Done(used).into());
        Ok((Typed::new(Form::Match { result, body, what: Name::default() }, whole.span), result))
    }

    /// Types for a scheme's variables, which are the next arguments or else unknowns, and its body at those types.
    fn instantiate(&mut self, head: &Expr, scheme: &Scheme, arguments: &mut Arguments) -> Outcome<(Types, Type)> {
        let (store, mut theta) = (self.store, Substitution::default());
        let cause = Cause::Use(description(head));
        self.check_rank(scheme, head.span)?;
        self.span = head.span;
        for &(variable, how) in &scheme.variables {
            let kind = store.substitute(self.zonk(store.kind_of(variable)), &theta);
            let ty = self.fresh(store.variable_name(variable), kind, cause.clone());
            if let Some(&Argument::Type(written)) = arguments.last().filter(|_| how != Visibility::Inferred) {
                arguments.pop();
                let given = self.written_type(written, kind)?;
                self.fit(given, ty, written.span)?;
            }
            theta.insert(variable, ty);
        }
        self.constrained.extend(store.variables(&scheme.context).iter().filter_map(|variable| theta.get(variable)));
        for &constraint in &scheme.context {
            self.want(store.substitute(self.zonk(constraint), &theta), cause.clone(), head.span);
        }
        let types = scheme.variables.iter().map(|(variable, _)| theta[variable]).collect();
        Ok((types, if theta.is_empty() { scheme.body } else { store.substitute(self.zonk(scheme.body), &theta) }))
    }
}

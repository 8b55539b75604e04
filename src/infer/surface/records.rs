//! Fields by name, as fields by position (Haskell Report §3.15).

use super::Inferer;
use crate::declare::kinds::distinct;
use crate::syntax::ast::Ident;
use crate::syntax::name::is_constructor;
use crate::syntax::term_ast::{Alternative, Expr, ExprForm, Pattern, PatternForm};
use crate::syntax::{Fault, Outcome, Span};
use crate::types::Head;

impl Inferer<'_> {
    /// For each field of the constructor, what is written for it.
    pub(super) fn by_position<T: Clone>(
        &self,
        head: Head,
        fields: &[(Ident, T)],
        span: Span,
    ) -> Outcome<Vec<Option<T>>> {
        let refused = || Fault::new(span, "this constructor's declaration was refused").consequent();
        let constructor = self.program.context.env.constructors.get(&head).ok_or_else(refused)?;
        let mut found = vec![None; constructor.fields.len()];
        distinct(fields.iter().map(|(label, _)| label))?;
        for (Ident { name, span }, item) in fields {
            let is_named = |&label: &Head| self.store.name(label) == crate::syntax::name::unqualified(name);
            let lacking = || Fault::new(*span, format!("`{}` has no field `{name}`", self.store.name(head)));
            found[constructor.labels.iter().position(is_named).ok_or_else(lacking)?] = Some(item.clone());
        }
        Ok(found)
    }

    pub(super) fn record(&mut self, base: &Expr, fields: &[(Ident, Expr)], span: Span) -> Outcome<Expr> {
        if !matches!(&*base.form, ExprForm::Name(name) if is_constructor(name)) {
            return self.update(base, fields, span);
        }
        let head = self.constructor(base)?;
        let lacking = Expr::string(format!("a field of {} was left out", self.store.name(head)), span);
        let arguments = self.by_position(head, fields, base.span)?.into_iter();
        Ok(arguments.fold(base.clone(), |applied, argument| {
            applied.apply(argument.unwrap_or_else(|| Expr::standard("error", [lacking.clone()], span)))
        }))
    }

    /// A `case` over the constructors that have all the fields.
    fn update(&mut self, record: &Expr, fields: &[(Ident, Expr)], span: Span) -> Outcome<Expr> {
        let (first, _) = fields.first().ok_or_else(|| Fault::new(span, "an update needs a field"))?;
        let parent = self.store.constant(self.global(&first.name, first.span)?).parent;
        let data = parent.and_then(|parent| self.program.context.env.data_types.get(&parent));
        let data = data.ok_or_else(|| Fault::new(first.span, format!("`{}` is not a field", first.name)))?;
        let mut alternatives = Vec::new();
        for &head in &data.constructors {
            let Ok(values) = self.by_position(head, fields, span) else { continue };
            // The constructor need not be in scope, and no program can spell this name.
            let alias = Ident { name: format!("{} ", self.store.name(head)).into(), span };
            self.aliases.insert(alias.name.clone(), head);
            let (mut patterns, mut body) = (Vec::new(), Expr::variable(&alias));
            for (position, value) in values.into_iter().enumerate() {
                let old = Ident { name: format!("field'{}'{position}", span.start).into(), span };
                patterns.push(Pattern::variable(&old));
                body = body.apply(value.unwrap_or_else(|| Expr::variable(&old)));
            }
            let pattern = Pattern::new(PatternForm::Construct(Expr::variable(&alias), patterns), record.span);
            alternatives.push(Alternative::plain(vec![pattern], body));
        }
        if alternatives.is_empty() {
            return Err(Fault::new(span, "no constructor has just one of each of these fields"));
        }
        Ok(Expr::new(ExprForm::Case(record.clone(), alternatives), span))
    }
}

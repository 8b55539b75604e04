//! Values as text: by `show` where there is an instance, and else as a derived instance would print them.

use super::Program;
use super::eval::{Failure, Machine, Thunk, Value};
use crate::cfc::Term;
use crate::env::Namespace;
use crate::syntax::term_ast::{Expr, ExprForm, Literal};
use crate::syntax::{deep, name, quote_char, quote_string};
use crate::types::{Head, MAX_PRINTED, Type};

/// `term` is the elaboration of `expr`, which has type `ty`.
pub(crate) fn show_value<'p>(program: &'p Program<'p>, expr: &Expr, ty: Type, term: &Term) -> Result<String, Failure> {
    let (context, mut machine) = (program.context, Machine::new(program));
    let has_instance =
        |class| context.solver().tolerant().solve(&[context.store.construct(class, &[ty])]).open_goals().is_empty();
    if context.env.standard("Prelude", Namespace::Type, "Show").is_some_and(has_instance)
        && let Ok((_, Some((shown, _)))) =
            program.expression(&Expr::new(ExprForm::Standard("show"), expr.span).apply(expr.clone()), true, true)
    {
        let thunk = machine.suspend(&shown);
        return machine.string(thunk, MAX_PRINTED)?.ok_or(Failure::TooLarge);
    }
    let thunk = machine.suspend(term);
    let mut writer = Writer { program, text: String::new(), machine };
    writer.value(thunk, 0).map(|()| writer.text)
}

struct Writer<'p> {
    program: &'p Program<'p>,
    machine: Machine<'p>,
    text: String,
}

impl Writer<'_> {
    fn put(&mut self, text: &str) -> Result<(), Failure> {
        self.text.push_str(text);
        if self.text.len() > MAX_PRINTED / 4 { Err(Failure::TooLarge) } else { self.machine.count_step(0) }
    }

    fn sequence(
        &mut self,
        [open, separator, close]: [&str; 3],
        parts: &[Thunk],
        precedence: u8,
    ) -> Result<(), Failure> {
        self.put(open)?;
        for (position, &part) in parts.iter().enumerate() {
            self.put(if position == 0 { "" } else { separator })?;
            deep(|| self.value(part, precedence))?;
        }
        self.put(close)
    }

    fn value(&mut self, thunk: Thunk, precedence: u8) -> Result<(), Failure> {
        let (head, fields) = match self.machine.force(thunk)? {
            Value::Literal(Literal::Int(number)) if number < 0 && precedence > 6 => {
                return self.put(&format!("({number})"));
            }
            Value::Literal(Literal::Int(number)) => return self.put(&number.to_string()),
            Value::Literal(Literal::Char(character)) => return self.put(&quote_char(character)),
            Value::Constructed(head, fields) => (head, fields),
            _ => return self.put("<function>"),
        };
        let (store, arity) =
            (self.program.context.store, self.program.worker(head).map_or(0, |worker| worker.fields.len()));
        let dictionaries = self.program.flat(head).map_or(0, |flat| flat.dictionaries.len());
        let Some(fields) = fields.get(dictionaries..).filter(|fields| fields.len() == arity) else {
            return self.put("<function>");
        };
        let constant = store.constant(head);
        let is_infix = name::is_operator(&constant.name) && arity == 2;
        let [open, close] =
            if precedence > if is_infix { constant.fixity.precedence } else { 10 } { ["(", ")"] } else { ["", ""] };
        match head {
            Head::CONS => self.list(thunk, fields[0]),
            _ if head.as_tuple().is_some() => self.sequence(["(", ",", ")"], fields, 0),
            _ if arity == 0 => self.put(&name::prefix(&constant.name)),
            _ if is_infix => {
                self.sequence([open, &format!(" {} ", constant.name), close], fields, constant.fixity.precedence + 1)
            }
            _ => self.sequence([&format!("{open}{} ", name::prefix(&constant.name)), " ", close], fields, 11),
        }
    }

    fn list(&mut self, mut list: Thunk, first: Thunk) -> Result<(), Failure> {
        if matches!(self.machine.force(first)?, Value::Literal(Literal::Char(_))) {
            let text = self.machine.string(list, MAX_PRINTED)?.ok_or(Failure::TooLarge)?;
            return self.put(&quote_string(&text));
        }
        let mut opening = "[";
        while let Value::Constructed(Head::CONS, parts) = self.machine.force(list)? {
            self.sequence([std::mem::replace(&mut opening, ","), "", ""], &parts[..1], 0)?;
            list = parts[1];
        }
        self.put("]")
    }
}

//! A head for every name that a unit declares, before any of them has a meaning.

use super::{Declarer, Origin};
use crate::env::{Lookup, Namespace};
use crate::syntax::ast::{DataBody, Declaration, DeclarationForm as Form, Ident, Unread, UnreadSort};
use crate::syntax::{Fault, Name, Span, name};
use crate::types::{Builtin, Constant, Head, Map, Set, Sort};

/// The names declared so far.
type Own = Map<(Namespace, Name), Head>;

impl Declarer<'_> {
    pub(super) fn name_all(&mut self, refused: &Set<Span>) {
        let mut own = Own::default();
        for declaration in &self.unit.module.declarations {
            self.name(declaration, None, &mut own);
            let inner = if let Form::Class(_, body) = &declaration.form { &body.members[..] } else { &[] };
            let instances = inner.iter().filter(|member| matches!(member.form, Form::Instance(_)));
            for declaration in [declaration].into_iter().chain(instances) {
                if refused.contains(&declaration.span) {
                    self.refuse(declaration, Sort::Refused)
                } else {
                    self.declarations.push(declaration)
                }
            }
        }
        let members = self.unit.module.declarations.iter().flat_map(|declaration| match &declaration.form {
            Form::Class(_, body) => &body.members[..],
            _ => std::slice::from_ref(declaration),
        });
        for declaration in members {
            if let Form::Fixity(fixity, names) = &declaration.form {
                names.iter().for_each(|name| self.fix(name, *fixity, &own));
            }
        }
    }

    fn fix(&mut self, name: &Ident, fixity: crate::syntax::fixity::Fixity, own: &Own) {
        let heads: Vec<_> = [Namespace::Type, Namespace::Value]
            .iter()
            .filter_map(|&namespace| own.get(&(namespace, name.name.clone())))
            .collect();
        heads.iter().for_each(|&&head| self.store.update(head, |constant| constant.fixity = fixity));
        if heads.is_empty() && self.unit.origin == Origin::Prompt {
            let fault = Fault::new(
                name.span,
                format!("a fixity must come in the same entry as the declaration of `{}`", name.name),
            );
            self.declared.faults.push(fault.help("put both on one line, with `;` between them"));
        }
    }

    /// Takes its meaning from every name that a declaration declares.
    pub(super) fn refuse(&mut self, declaration: &Declaration, sort: Sort) {
        let mut names = Vec::new();
        binders(declaration, &mut names);
        for head in names.into_iter().filter_map(|name| self.heads.get(&name.span)) {
            self.store.update(*head, |constant| (constant.sort, constant.kind) = (sort, crate::types::Type::ANY));
            self.store.mark_opaque(*head);
        }
    }

    fn add(&mut self, name: &Ident, sort: Sort, parent: Option<Head>, own: &mut Own) -> Head {
        let namespace =
            if matches!(sort, Sort::Constructor | Sort::Value) { Namespace::Value } else { Namespace::Type };
        let (store, module) = (self.store, self.unit.name.clone());
        let builtin = Builtin::named(&name.name)
            .filter(|_| self.is_bundled() && sort == Sort::Family && module.starts_with("GHC.Type"));
        let constant = Constant {
            module: module.clone(),
            parent,
            builtin,
            span: name.span,
            ..Constant::new(name.name.clone(), sort)
        };
        let head = match Head::wired(&name.name, sort).filter(|_| self.is_bundled() && module == "GHC.Types") {
            Some(wired) => {
                store.update(wired, |old| *old = Constant { kind: old.kind, ..constant });
                wired
            }
            None => store.declare(constant),
        };
        if sort == Sort::Family {
            store.declare(Constant {
                module: module.clone(),
                ..Constant::new(format!("(class {})", name.name), Sort::ClassOf(head))
            });
        }
        if sort == Sort::Class {
            let stem =
                if name::is_operator(&name.name) { format!("Class{}", head.index()) } else { name.name.to_string() };
            let declare =
                |sort| store.declare(Constant { parent: Some(head), ..Constant::new(format!("{stem}'Dict"), sort) });
            declare(Sort::Data);
            declare(Sort::Constructor);
        }
        self.heads.insert(name.span, head);
        if let Some(&first) = own.get(&(namespace, name.name.clone())) {
            let fault = Fault::new(name.span, format!("`{}` is declared twice", name.name));
            self.declared.faults.push(fault.label(store.constant(first).span, "it is first declared here"));
            return head;
        }
        own.insert((namespace, name.name.clone()), head);
        let is_prompt = self.unit.origin == Origin::Prompt;
        let scope = self.scope();
        scope.own.push((namespace, head));
        scope.set(namespace, name.name.clone(), head);
        if !is_prompt {
            scope.set(namespace, name::qualified(&module, &name.name), head);
        }
        head
    }

    /// A value may have a signature and many clauses, and a field may belong to many constructors.
    fn add_value(&mut self, name: &Ident, parent: Option<Head>, own: &mut Own) {
        let is_method = parent.is_some_and(|parent| self.store.sort(parent) == Sort::Class);
        match own.get(&(Namespace::Value, name.name.clone())) {
            Some(&known) if is_method && self.store.constant(known).parent != parent => {
                _ = self.add(name, Sort::Value, parent, own)
            }
            Some(&known)
                if parent.is_some()
                    || self.store.constant(known).parent.is_none()
                    || self.unit.origin == Origin::File =>
            {
                self.heads.insert(name.span, known);
            }
            _ => _ = self.add(name, Sort::Value, parent, own),
        }
    }

    fn name(&mut self, declaration: &Declaration, class: Option<Head>, own: &mut Own) {
        match &declaration.form {
            Form::Data(head, body) => {
                let data = self.add(&head.name, Sort::Data, None, own);
                self.name_constructors(body, Some(data), own);
            }
            Form::Synonym(head, _) => _ = self.add(&head.name, Sort::Synonym, None, own),
            Form::Family(head, body) => {
                _ = self.add(&head.name, if body.is_data { Sort::Data } else { Sort::Family }, class, own)
            }
            Form::Class(head, body) => {
                let class = self.add(&head.name, Sort::Class, None, own);
                let declares = |member: &&Declaration| !matches!(member.form, Form::Clause(_));
                body.members.iter().filter(declares).for_each(|member| self.name(member, Some(class), own));
            }
            Form::Instance(instance) => {
                let declares = |member: &&Declaration| {
                    matches!(
                        member.form,
                        Form::DataInstance(_) | Form::Unread(Unread { sort: UnreadSort::Malformed, .. })
                    )
                };
                instance.members.iter().filter(declares).for_each(|member| self.name(member, None, own));
            }
            Form::DataInstance(instance) => self.name_constructors(&instance.body, None, own),
            Form::Signature(names, _) => names.iter().for_each(|name| self.add_value(name, class, own)),
            Form::Clause(clause) => self.add_value(&clause.name, None, own),
            Form::Unread(unread) if class.is_none() || unread.sort != UnreadSort::Definition => {
                self.pass_over(unread, class, own)
            }
            _ => {}
        }
    }

    fn name_constructors(&mut self, body: &DataBody, data: Option<Head>, own: &mut Own) {
        for constructor in &body.constructors {
            self.add(&constructor.name, if body.is_type_data { Sort::Data } else { Sort::Constructor }, data, own);
            constructor.labels.iter().for_each(|label| self.add_value(label, data.or(Some(Head::ANY)), own));
        }
    }

    fn pass_over(&mut self, unread: &Unread, class: Option<Head>, own: &mut Own) {
        let dialect = self.unit.dialect;
        let is_nonsense = unread.sort == UnreadSort::Splice
            && !dialect.template_haskell
            && !dialect.quasi_quotes
            && !unread.is_marked_splice;
        if unread.sort == UnreadSort::Malformed || is_nonsense || self.unit.origin != Origin::File {
            self.declared.faults.push(unread.fault.clone());
            let is_new = |name: &&Ident| !own.contains_key(&(Namespace::Type, name.name.clone()));
            for name in unread
                .names
                .iter()
                .filter(is_new)
                .collect::<Vec<_>>()
                .into_iter()
                .filter(|_| unread.sort == UnreadSort::Malformed)
            {
                self.add(name, Sort::Refused, None, own);
            }
            return;
        }
        *self.declared.skipped.entry(unread.sort).or_default() += 1;
        unread.names.iter().for_each(|name| self.add_value(name, class, own));
        if unread.sort == UnreadSort::Splice {
            let module = self.unit.name.clone();
            self.scope().unread.extend([Name::default(), module]);
        }
    }

    /// Makes a name opaque if nothing declares it and something unread might.
    pub(super) fn admit(&mut self, written: &Name, namespace: Namespace, cannot_be_promoted: bool) {
        let (scope, qualifier) = (self.declared.scope, name::split(written).0.unwrap_or(""));
        let is_missing = |namespace| self.env.lookup(scope, namespace, written) == Lookup::Missing;
        let may_be_unread =
            self.unit.origin != Origin::Prompt && self.env.scope(scope).unread.iter().any(|unread| unread == qualifier);
        if may_be_unread && is_missing(namespace) {
            // In `newtype Name = Text Text`, the second `Text` is no promoted constructor.
            let is_promoted =
                namespace == Namespace::Type && name::is_constructor(written) && !is_missing(Namespace::Value);
            if !is_promoted || cannot_be_promoted || !(self.unit.dialect.data_kinds || written == ":") {
                let head = self.opaque(written, None);
                self.scope().add(namespace, written.clone(), head);
            }
        }
        let found = self.env.lookup(scope, namespace, written).found();
        self.declared.opaque.extend(found.filter(|&head| self.store.sort(head) == Sort::Opaque));
    }
}

/// The names that a declaration binds.
pub(super) fn binders<'d>(declaration: &'d Declaration, found: &mut Vec<&'d Ident>) {
    let constructors = |body: &'d DataBody| body.constructors.iter().map(|constructor| &constructor.name);
    match &declaration.form {
        Form::Data(head, body) => found.extend([&head.name].into_iter().chain(constructors(body))),
        Form::Synonym(head, _) | Form::Family(head, _) => found.push(&head.name),
        Form::Class(head, body) => {
            found.push(&head.name);
            body.members
                .iter()
                .filter(|member| !matches!(member.form, Form::Instance(_)))
                .for_each(|member| binders(member, found));
        }
        Form::Instance(instance) => {
            instance
                .members
                .iter()
                .filter(|member| matches!(member.form, Form::DataInstance(_)))
                .for_each(|member| binders(member, found));
        }
        Form::DataInstance(instance) => found.extend(constructors(&instance.body)),
        Form::Signature(names, _) => found.extend(names),
        _ => {}
    }
}

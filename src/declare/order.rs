//! The order of declaring: each after what it mentions, and an instance as early as it can be, since a later kind
//! may need its equation.

use super::Declarer;
use super::names::binders;
use crate::env::Namespace;
use crate::syntax::Fault;
use crate::syntax::ast::{
    Binder, DataBody, Declaration, DeclarationForm as Form, Equation, Head as Header, Instance, Strategy, TypeExpr,
    TypeForm,
};
use crate::types::{Head, Map, Sort};
use petgraph::graph::{DiGraph, NodeIndex};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Declarations that mention each other, and the kind signatures of their names.
pub(super) struct Group<'a> {
    pub declarations: Vec<&'a Declaration>,
    pub signatures: Map<Head, &'a TypeExpr>,
    pub mentions_opaque: bool,
}

fn kinds(binders: &[Binder]) -> impl Iterator<Item = &TypeExpr> {
    binders.iter().filter_map(|binder| binder.kind.as_ref())
}

fn header_types(header: &Header) -> impl Iterator<Item = &TypeExpr> {
    kinds(&header.parameters).chain(&header.result)
}

fn equation_types(equation: &Equation) -> impl Iterator<Item = &TypeExpr> {
    equation.binders.iter().flat_map(|binders| kinds(binders)).chain([&equation.left, &equation.right])
}

fn constructor_types(body: &DataBody) -> impl Iterator<Item = &TypeExpr> {
    body.constructors.iter().flat_map(|constructor| {
        let annotations = constructor.binders.iter().flat_map(|binders| kinds(binders));
        annotations.chain(&constructor.context).chain(&constructor.fields).chain(&constructor.result)
    })
}

/// The types that a declaration's own meaning rests on.
pub(super) fn written_types<'d>(declaration: &'d Declaration, found: &mut Vec<&'d TypeExpr>) {
    let mut members: &[Declaration] = &[];
    match &declaration.form {
        Form::Data(header, body) => found.extend(header_types(header).chain(constructor_types(body))),
        Form::Synonym(header, body) => found.extend(header_types(header).chain([body])),
        Form::Family(header, body) => {
            found.extend(header_types(header).chain(body.equations.iter().flatten().flat_map(equation_types)))
        }
        Form::Class(header, body) => {
            found.extend(header_types(header).chain(&body.superclasses));
            members = &body.members;
        }
        Form::Instance(instance) => {
            found.push(&instance.scheme);
            found.extend(instance.strategy.as_ref().and_then(Strategy::via));
            members = &instance.members;
        }
        Form::TypeInstance(equation) => found.extend(equation_types(equation)),
        Form::DataInstance(instance) => {
            found.extend(
                instance
                    .binders
                    .iter()
                    .flat_map(|binders| kinds(binders))
                    .chain([&instance.left])
                    .chain(constructor_types(&instance.body)),
            );
        }
        Form::KindSignature(_, ty) | Form::Signature(_, ty) => found.push(ty),
        _ => {}
    }
    members
        .iter()
        .filter(|member| !matches!(member.form, Form::Instance(_)))
        .for_each(|member| written_types(member, found));
}

/// Each group after those that it points to. Of the groups that are ready, the least by `rank` goes first.
pub(crate) fn components<R: Ord>(
    count: usize,
    edges: &[(usize, usize)],
    rank: impl Fn(&[usize]) -> R,
) -> Vec<Vec<usize>> {
    let mut graph = DiGraph::<(), ()>::with_capacity(count, edges.len());
    (0..count).for_each(|_| _ = graph.add_node(()));
    edges.iter().for_each(|&(from, to)| _ = graph.add_edge(NodeIndex::new(from), NodeIndex::new(to), ()));
    let members = |component: Vec<NodeIndex>| {
        component.into_iter().map(NodeIndex::index).collect::<std::collections::BTreeSet<_>>().into_iter().collect()
    };
    let mut groups: Vec<Vec<usize>> = petgraph::algo::kosaraju_scc(&graph).into_iter().map(members).collect();
    let mut group_of = vec![0; count];
    groups.iter().enumerate().for_each(|(group, nodes)| nodes.iter().for_each(|&node| group_of[node] = group));
    let (mut waits_for, mut users) = (vec![0; groups.len()], vec![Vec::new(); groups.len()]);
    for (user, used) in
        edges.iter().map(|&(from, to)| (group_of[from], group_of[to])).filter(|(user, used)| user != used)
    {
        waits_for[user] += 1;
        users[used].push(user);
    }
    let mut ready: BinaryHeap<_> = (0..groups.len())
        .filter(|&group| waits_for[group] == 0)
        .map(|group| Reverse((rank(&groups[group]), group)))
        .collect();
    let mut ordered = Vec::new();
    while let Some(Reverse((_, group))) = ready.pop() {
        for &user in &users[group] {
            waits_for[user] -= 1;
            ready.extend((waits_for[user] == 0).then(|| Reverse((rank(&groups[user]), user))));
        }
        ordered.push(std::mem::take(&mut groups[group]));
    }
    ordered
}

impl<'a> Declarer<'a> {
    /// The heads that the types name. Unknown names become opaque on the way, where they may.
    pub(super) fn mentions(&mut self, types: &[&TypeExpr], own: &[Head]) -> Vec<Head> {
        let (mut names, mut applied) = (Vec::new(), None);
        for written in types {
            written.walk(&mut Vec::new(), &mut |part, _| match &part.form {
                TypeForm::Apply(function, _) => applied = Some(function.span),
                TypeForm::Name(name) | TypeForm::ClassOf(name) => {
                    names.push((Namespace::Type, name, applied == Some(part.span)))
                }
                TypeForm::Promoted(name) => names.push((Namespace::Value, name, false)),
                _ => {}
            });
        }
        let may_be_opaque = !self.env.scope(self.declared.scope).unread.is_empty() || !self.env.opaque.is_empty();
        let resolve = |(namespace, name, is_applied): (Namespace, &crate::syntax::Name, bool)| {
            let find =
                |declarer: &Self, namespace| declarer.env.lookup(declarer.declared.scope, namespace, name).found();
            if may_be_opaque {
                // `Text` alone is far more often the type than a part of an error message.
                let is_type = find(self, Namespace::Value).is_some_and(|head| own.contains(&head))
                    || (name == "Text" && !is_applied);
                self.admit(name, namespace, is_type);
            }
            find(self, namespace).or_else(|| find(self, Namespace::Value))
        };
        names.into_iter().filter_map(resolve).collect()
    }

    pub(super) fn groups(&mut self) -> Vec<Group<'a>> {
        let is_instance = |declaration: &Declaration| {
            matches!(declaration.form, Form::Instance(_) | Form::TypeInstance(_) | Form::DataInstance(_))
        };
        let is_named = |declaration: &Declaration| {
            matches!(declaration.form, Form::Data(..) | Form::Synonym(..) | Form::Class(..) | Form::Family(..))
        };
        let nodes: Vec<_> = self
            .declarations
            .iter()
            .copied()
            .filter(|&declaration| is_instance(declaration) || is_named(declaration))
            .collect();
        let declared_by = |&declaration: &&Declaration| {
            let mut names = Vec::new();
            binders(declaration, &mut names);
            names.into_iter().map(|name| self.head(name)).collect::<Vec<_>>()
        };
        let own: Vec<_> = nodes.iter().map(declared_by).collect();
        let owner: Map<_, _> =
            own.iter().enumerate().flat_map(|(node, heads)| heads.iter().map(move |&head| (head, node))).collect();
        let signatures = self.kind_signatures(&owner);
        let (mut edges, mut is_opaque) = (Vec::new(), Vec::new());
        for (node, declaration) in nodes.iter().enumerate() {
            let mut types: Vec<_> = own[node].iter().filter_map(|head| signatures.get(head).copied()).collect();
            written_types(declaration, &mut types);
            let heads = self.mentions(&types, &own[node]);
            edges.extend(heads.iter().filter_map(|head| Some((node, *owner.get(head)?))));
            is_opaque.push(heads.iter().any(|&head| self.store.sort(head) == Sort::Opaque));
            // A closed class's instances keep their order.
            edges.extend((node > 0 && self.closed_class_around(declaration).is_some()).then(|| (node, node - 1)));
        }
        let group = |members: Vec<usize>| Group {
            signatures: members
                .iter()
                .flat_map(|&node| &own[node])
                .filter_map(|head| Some((*head, *signatures.get(head)?)))
                .collect(),
            mentions_opaque: members.iter().any(|&node| is_opaque[node]),
            declarations: members.into_iter().map(|node| nodes[node]).collect(),
        };
        components(nodes.len(), &edges, |members| (!is_instance(nodes[members[0]]), members[0]))
            .into_iter()
            .map(group)
            .collect()
    }

    fn kind_signatures(&mut self, owner: &Map<Head, usize>) -> Map<Head, &'a TypeExpr> {
        let mut signatures = Map::default();
        for declaration in &self.declarations {
            let Form::KindSignature(name, kind) = &declaration.form else { continue };
            match self.env.lookup(self.declared.scope, Namespace::Type, &name.name).found() {
                Some(head) if owner.contains_key(&head) => {
                    let again = Fault::new(name.span, format!("`{}` has a kind signature already", name.name));
                    self.declared
                        .faults
                        .extend(signatures.insert(head, kind).map(|first| again.label(first.span, "it is here")));
                }
                Some(head) if self.store.sort(head) == Sort::Refused => {}
                _ => self.declared.faults.push(Fault::new(
                    name.span,
                    format!("the kind signature of `{}` has no declaration beside it", name.name),
                )),
            }
        }
        signatures
    }

    /// The class inside which an instance is written.
    pub(super) fn closed_class_around(&self, instance: &Declaration) -> Option<Head> {
        let all = &self.unit.module.declarations;
        let Form::Instance(Instance { is_inside_class: true, .. }) = instance.form else { return None };
        all.iter().find_map(|outer| match &outer.form {
            Form::Class(header, body) if body.members.iter().any(|member| std::ptr::eq(member, instance)) => {
                Some(self.head(&header.name))
            }
            _ => None,
        })
    }
}

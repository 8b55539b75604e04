//! Which instance solves a class constraint (§5.1).

use super::Solver;
use crate::env::{Class, Instance};
use crate::types::{Head, Sort, Substitution, Type};

/// Why a goal is not solved. Instances are named by their positions.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Obstacle {
    /// No instance can ever match.
    NoInstance,
    /// Not enough is known for any instance to match.
    Unknown,
    /// The first may yet apply, and would come before the second, which matches.
    Opposed(usize, usize),
    /// Both match, and neither is more specific.
    Ambiguous(usize, usize),
    /// It mentions a name that tyfam has not read.
    Unread,
    Clash(Type, Type),
    /// This application has no value.
    Undefined(Type),
    /// This application needs itself.
    Loops(Type),
    /// The goal needs itself.
    Circular,
    Limit(super::Limit),
}

impl Obstacle {
    /// Whether nothing that is learnt later can help.
    pub fn is_final(&self) -> bool {
        use Obstacle::*;
        matches!(self, NoInstance | Clash(..) | Undefined(_) | Loops(_) | Circular)
    }
}

impl Solver<'_> {
    pub fn choose_instance(&self, head: Head, arguments: &[Type]) -> Result<(usize, Substitution), Obstacle> {
        let (store, none) = (self.store, Class::default());
        let class = self.env.classes.get(&head).map_or(&none, |class| class);
        let (mut matching, mut possible) = (Vec::new(), Vec::new());
        for position in class
            .index
            .candidates(store, arguments)
            .filter(|&position| class.instances[position].arguments.len() == arguments.len())
        {
            let patterns = &class.instances[position].arguments;
            match store.matching(patterns, arguments) {
                // Compatibility is no excuse here: two instances' methods may differ.
                Some(found) if class.is_closed => {
                    return possible
                        .first()
                        .map_or(Ok((position, found)), |&earlier| Err(Obstacle::Opposed(earlier, position)));
                }
                Some(found) => matching.push((position, found)),
                None if !self.are_apart(patterns, arguments) => possible.push(position),
                None => {}
            }
        }
        let all: Vec<_> = matching.iter().map(|&(position, _)| &class.instances[position]).collect();
        matching.retain(|&(position, _)| !all.iter().any(|other| self.overrides(other, &class.instances[position])));
        matching.sort_by_key(|&(position, _)| class.instances[position].overlap.incoherent);
        let is_coherent = |position: usize| !class.instances[position].overlap.incoherent;
        match (&matching[..], possible.iter().find(|&&position| is_coherent(position))) {
            ([(first, _), (second, _), ..], _) if is_coherent(*second) => Err(Obstacle::Ambiguous(*first, *second)),
            ([(chosen, _), ..], Some(&other)) if is_coherent(*chosen) => Err(Obstacle::Opposed(other, *chosen)),
            ([_, ..], _) => Ok(matching.swap_remove(0)),
            ([], _) => Err(self.want_of_instance(head, class, arguments, possible.is_empty())),
        }
    }

    /// Whether the first is strictly more specific, and a pragma lets that decide.
    fn overrides(&self, specific: &Instance, general: &Instance) -> bool {
        (specific.overlap.overlapping || general.overlap.overlappable)
            && self.store.matching(&general.arguments, &specific.arguments).is_some()
            && self.store.matching(&specific.arguments, &general.arguments).is_none()
    }

    fn want_of_instance(&self, head: Head, class: &Class, arguments: &[Type], is_apart: bool) -> Obstacle {
        let store = self.store;
        let written = store.visible(head, arguments);
        let is_general = !written.is_empty() && written.iter().all(|&argument| store.has_unknown_head(argument));
        match () {
            _ if store.sort(head) == Sort::Opaque || arguments.iter().any(|&argument| store.has_opaque(argument)) => {
                Obstacle::Unread
            }
            _ if !is_apart || (is_general && !class.is_closed) => Obstacle::Unknown,
            _ => Obstacle::NoInstance,
        }
    }

    /// The classes that GHC solves by itself. `None` says that this is no such class.
    pub fn built_in_instance(&self, head: Head, arguments: &[Type]) -> Option<bool> {
        let store = self.store;
        let last = *arguments.last().filter(|_| self.env.is_bundled(store, head))?;
        match store.name(head).as_str() {
            "KnownNat" | "KnownSymbol" | "KnownChar" | "Typeable" => Some(store.is_ground(last)),
            "Coercible" => Some(arguments.len() > 2 && self.unwrapped(arguments[1]) == self.unwrapped(last)),
            _ => None,
        }
    }

    /// The type with its outer newtypes taken off.
    fn unwrapped(&self, ty: Type) -> Option<Type> {
        let inside = |&ty: &Type| {
            let data = self.env.data_types.get(&self.store.as_constructed(ty)?.0).filter(|data| data.is_newtype)?;
            let constructor = self.env.constructors.get(data.constructors.first()?)?;
            Some(
                self.store
                    .substitute(*constructor.fields.first()?, &self.store.matching(&[constructor.scheme.body], &[ty])?),
            )
        };
        std::iter::successors(Some(ty), inside).take(100).last()
    }
}

//! Taking another document's nodes, parameters and mates into this one, and renaming parameters.

use crate::field::{Fields, LeafMut};
use crate::ops::Group;
use crate::{Document, DocumentError, Id, Label, Location, Node, Op, Scalar, Target};
use rustc_hash::{FxHashMap, FxHashSet};

/// Old ids or parameter names, and their new ones.
type Renames = FxHashMap<Id, Id>;

impl Document {
    /// A prefix for the ids that come from the file called `name`. Formulas can read it.
    pub fn prefix_for(name: &str) -> String {
        let words: Vec<_> =
            name.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
        let stem = words.join("_");
        let lead = if stem.starts_with(char::is_alphabetic) { "" } else { "file" };
        format!("{lead}{stem}_")
    }

    /// Adds what `other` has beyond `shared`, with `prefix` before each id and parameter name, and
    /// returns the new id of each node. What `other` has in common with `shared` must be here already.
    ///
    /// Its list of fixed parts and its source file stay behind.
    pub fn absorb(
        &mut self,
        other: &Self,
        shared: &Self,
        prefix: &str,
    ) -> Result<Renames, DocumentError> {
        let own = || other.nodes().filter(|node| shared.node(&node.id).is_none());
        let ids = fresh_names(own().map(|node| &node.id), prefix, |id| {
            self.node(id).is_some() || crate::is_built_in(id)
        });
        let parameters =
            other.parameters().filter(|(name, _)| !shared.header.parameters.contains_key(*name));
        let parameters: Vec<_> = parameters.collect();
        let names = fresh_names(parameters.iter().map(|(name, _)| *name), prefix, |name| {
            self.header.parameters.contains_key(name)
        });

        let id = |old: &Id| ids.get(old).unwrap_or(old).clone();
        let path = |old: &Id| match ids.get(old) {
            Some(new) => new.clone(),
            None => old
                .split('/')
                .map(|step| id(&step.into()).to_string())
                .collect::<Vec<_>>()
                .join("/")
                .into(),
        };
        let is_id = |label: &Label, place| {
            other
                .node(label.operation())
                .is_none_or(|step| step.op.description().labels_by_id(place))
        };
        let rename = |leaf: LeafMut<'_>| match leaf {
            LeafMut::Node(old) => *old = path(old),
            LeafMut::Name(name) => *name = name.renamed_by(&id, &is_id),
            LeafMut::Scalar(scalar) => *scalar = with_names(scalar, &names),
        };
        let mut merged = self.clone();
        for (name, value) in parameters {
            merged.set_parameter(&names[name], with_names(value, &names));
        }
        for node in own() {
            let mut node = Node { id: id(&node.id), ..node.clone() };
            node.visit_mut(None, &mut |_, leaf| rename(leaf));
            merged.add(node)?;
        }
        let mate_ids = other.mates().iter().filter_map(|mate| mate.id.as_ref());
        let mate_ids = fresh_names(mate_ids, prefix, |name| self.mate_index(name).is_ok());
        for mate in other.mates() {
            let mut copy = mate.clone();
            copy.visit_mut(None, &mut |_, leaf| rename(leaf));
            copy.id = mate.id.as_ref().map(|old| mate_ids[old].clone());
            merged.mates_mut().push(copy);
        }
        for (target, limit) in other.limits() {
            let new = match target.node() {
                Some(owner) => ids
                    .get(owner)
                    .or(mate_ids.get(owner))
                    .map(|owner| Target::field(owner, target.name())),
                None => names.get(target.name()).map(Target::parameter),
            };
            new.inspect(|target| merged.set_limit(target, limit));
        }
        *self = merged;
        Ok(ids)
    }

    /// Gives a parameter another name, in every expression that reads it too.
    pub fn rename_parameter(&mut self, name: &str, to: &str) -> Result<(), DocumentError> {
        let refuse = |cause: String| Err(DocumentError::new(cause));
        if !self.header.parameters.contains_key(name) {
            return refuse(format!("there is no parameter \"{name}\""));
        } else if name == to {
            return Ok(());
        } else if !Scalar::is_name(to) || to.contains('.') {
            return refuse(format!("a formula could not read \"{to}\". Use letters, digits and _"));
        } else if self.header.parameters.contains_key(to) {
            return refuse(format!("the name \"{to}\" is taken"));
        }
        let names = Renames::from_iter([(name.into(), to.into())]);
        let rename = |leaf: LeafMut<'_>| {
            if let LeafMut::Scalar(scalar) = leaf {
                *scalar = with_names(scalar, &names);
            }
        };
        self.rewrite(|node| node.visit_mut(None, &mut |_, leaf| rename(leaf)));
        for mate in self.mates_mut() {
            mate.visit_mut(None, &mut |_, leaf| rename(leaf));
        }
        let limit = self.limit(&Target::parameter(name));
        self.set_limit(&Target::parameter(name), Default::default());
        self.set_limit(&Target::parameter(to), limit);
        let parameters = self
            .parameters()
            .map(|(old, value)| (names.get(old).unwrap_or(old).clone(), with_names(value, &names)));
        let parameters = parameters.collect();
        std::sync::Arc::make_mut(&mut self.header).parameters = parameters;
        Ok(())
    }

    /// Deletes named parameters and nothing else, whatever reads them.
    pub fn retain_parameters(&mut self, mut keep: impl FnMut(&Id) -> bool) {
        std::sync::Arc::make_mut(&mut self.header).parameters.retain(|name, _| keep(name));
    }

    /// Adds another document as one part, or as a sub-assembly if it has several, with its history
    /// live. `name` is what it is called. Returns the id of the part or sub-assembly.
    pub fn insert_document(
        &mut self,
        other: &Self,
        name: &str,
        at: Location,
    ) -> Result<Id, DocumentError> {
        let consumed: FxHashSet<_> = other.nodes().flat_map(|node| node.op.consumes()).collect();
        let is_part =
            |node: &&Node| node.op.is_solid() && node.part.unwrap_or(!consumed.contains(&node.id));
        let parts: Vec<_> = other.nodes().filter(is_part).collect();
        if parts.is_empty() {
            return Err(DocumentError::new(format!("`{name}` has no part to insert")));
        }
        let (mut merged, stem) = (self.clone(), Self::prefix_for(name));
        let stem = stem.trim_end_matches('_');
        let top = match crate::is_built_in(stem) {
            true => self.fresh_id(&format!("part_{stem}")),
            false => self.fresh_id(stem),
        };
        let ids = merged.absorb(other, &Self::new(), &format!("{top}_"))?;
        // The nodes' origins are in a file that this document does not carry.
        for id in ids.values() {
            merged.edit_node(id, |node| node.source = serde_json::Value::Null)?;
        }
        let members: Vec<_> = parts.iter().map(|part| ids[&part.id].clone()).collect();
        for (member, part) in members.iter().zip(&parts) {
            let label = part.label.clone().unwrap_or_else(|| part.id.to_string());
            merged.edit_node(member, |node| (node.part, node.label) = (None, Some(label)))?;
        }
        let mut node = match &members[..] {
            [only] => Node::new(&top, Op::Instance(crate::ops::Instance { of: only.clone() })),
            _ => Node::new(&top, Op::Group(Group { members })),
        };
        (node.location, node.label) = (at, (top != name).then(|| name.to_owned()));
        merged.add(node)?;
        *self = merged;
        Ok(top)
    }
}

/// Each old name with `prefix` before it, and a number after it if that is taken.
fn fresh_names<'a>(
    old: impl Iterator<Item = &'a Id>,
    prefix: &str,
    is_taken: impl Fn(&str) -> bool,
) -> Renames {
    let mut given = FxHashSet::default();
    let mut fresh = |old: &Id| {
        let numbered = (2..).map(|number| format!("{prefix}{old}_{number}"));
        let mut candidates = std::iter::once(format!("{prefix}{old}")).chain(numbered);
        Id::from(
            candidates.find(|new| !is_taken(new) && given.insert(new.clone())).unwrap_or_default(),
        )
    };
    old.map(|old| (old.clone(), fresh(old))).collect()
}

/// A scalar whose expression reads the renamed parameters.
fn with_names(scalar: &Scalar, names: &Renames) -> Scalar {
    let Some(expression) = scalar.expression() else { return scalar.clone() };
    let is_word = |c: char| c.is_alphanumeric() || c == '_' || c == '.';
    let (mut text, mut rest) = (String::new(), expression.text());
    while let Some(start) = rest.find(is_word) {
        let (before, word) = rest.split_at(start);
        let (word, after) = word.split_at(word.find(|c| !is_word(c)).unwrap_or(word.len()));
        text += before;
        // A word before a bracket is a function, and one right after a number is its unit.
        let is_unit = text.trim_end().ends_with(is_word);
        let is_parameter = !is_unit && !after.trim_start().starts_with('(');
        text += names.get(word).filter(|_| is_parameter).map_or(word, Id::as_str);
        rest = after;
    }
    (text + rest).parse().unwrap_or_else(|_| scalar.clone())
}

//! Gives each value that an expression reads the name of a parameter.

use rustc_hash::{FxHashMap, FxHashSet};
use tugcad_model::Scalar;
use tugcad_naming::Id;

use super::parse::{Names, Reference};
use super::term::Term;
use super::variable::{Variable, cells, in_range};
use crate::freecad::file::{Model, Object};

#[derive(Default)]
pub struct ParameterNames<'a> {
    /// In the order of first mention.
    pub variables: Vec<(Variable<'a>, Id)>,
    pub names: FxHashMap<Variable<'a>, Id>,
    taken: FxHashSet<Id>,
}

impl<'a> ParameterNames<'a> {
    /// The user's own name for the value where that is free, else one that starts with its object's.
    pub fn name(&mut self, object: &Object<'a>, variable: Variable<'a>) -> Id {
        if let Some(name) = self.names.get(&variable) {
            return name.clone();
        }
        let given = variable.given_name(object);
        let qualified = identifier(&format!("{}_{}", object.name, given.unwrap_or(&variable.path)));
        let numbered = (2..).map(|number| format!("{qualified}_{number}"));
        let first_choices = given.map(identifier).into_iter().chain([qualified.clone()]);
        let free = |name: &String| !self.taken.contains(name.as_str()) && Scalar::is_name(name);
        // A name in a script that our expressions cannot spell falls back to a number.
        let last_resort = || format!("value{}", self.variables.len());
        let mut candidates = first_choices.chain(numbered.take(100));
        let name = Id::from(candidates.find(free).unwrap_or_else(last_resort));
        self.taken.insert(name.clone());
        self.names.insert(variable.clone(), name.clone());
        self.variables.push((variable, name.clone()));
        name
    }
}

fn identifier(text: &str) -> String {
    let words: Vec<_> = text.split(|c: char| !c.is_alphanumeric() && c != '_').collect();
    words.join("_").trim_end_matches('_').to_owned()
}

/// The view from inside one object's expressions.
pub struct Scope<'s, 'a> {
    pub model: &'s Model<'a>,
    pub owner: &'s Object<'a>,
    pub register: &'s mut ParameterNames<'a>,
}

impl Names for Scope<'_, '_> {
    fn value(&mut self, reference: &Reference) -> Option<Term> {
        let variable = Variable::find(self.model, self.owner, reference)?;
        Some(Term::name(self.register.name(self.model.get(variable.object)?, variable).as_str()))
    }

    fn range(&mut self, from: &str, to: &str) -> Option<Vec<Term>> {
        let corner = |name| Variable::within(self.owner, &[name], None).map(|found| found.path);
        let [from, to] = [from, to].map(|name| corner(name).unwrap_or_else(|| name.into()));
        let numeric = cells(self.owner).filter(|cell| {
            let content = cell.attribute("content").unwrap_or_default();
            content.starts_with(|c: char| c.is_ascii_digit() || "=-+.".contains(c))
        });
        let addresses = numeric.filter_map(|cell| cell.attribute("address"));
        let inside = addresses.filter(|address| in_range(address, &from, &to));
        inside
            .map(|address| self.value(&Reference { steps: vec![address], ..Reference::default() }))
            .collect()
    }
}

//! Expressions, spreadsheets and variable sets, as our named parameters.
//!
//! Every alias, every property of a variable set and every value that an expression reads becomes
//! a parameter. A translated expression is kept only when it gives the value that FreeCAD stored.

mod function;
mod naming;
mod parse;
mod term;
mod token;
mod variable;

use rustc_hash::FxHashMap;
use tugcad_model::Scalar;
use tugcad_naming::Id;

use self::naming::{ParameterNames, Scope};
pub(super) use self::term::Term;
pub(super) use self::token::unit;
pub(super) use self::variable::{Variable, stored_value};
use self::variable::{added_properties, cells};
use super::file::{Model, Object};

/// The named parameters of a file, and the expressions that drive its properties.
pub struct Formulas<'a> {
    register: ParameterNames<'a>,
    definitions: FxHashMap<Variable<'a>, Scalar>,
    values: FxHashMap<Id, f64>,
    /// The expressions that were replaced by their stored values, each with its place.
    pub dropped: Vec<(Variable<'a>, &'a str)>,
}

impl<'a> Formulas<'a> {
    pub fn new(model: &Model<'a>) -> Self {
        let mut register = ParameterNames::default();
        for object in &model.objects {
            name_user_values(object, &mut register);
        }
        let mut all = Self {
            register,
            definitions: FxHashMap::default(),
            values: FxHashMap::default(),
            dropped: Vec::new(),
        };
        let bound: Vec<_> = model.objects.iter().flat_map(|owner| all.bind(model, owner)).collect();
        all.define_cells(model);
        all.settle(model);
        for (variable, text) in bound {
            if !all.agrees(model, &variable) {
                all.definitions.remove(&variable);
                all.dropped.push((variable, text));
            }
        }
        all
    }

    /// Each parameter with the value of the file that it stands for.
    pub fn parameters(&self) -> impl Iterator<Item = (&Id, Scalar, &Variable<'a>)> {
        self.register.variables.iter().filter_map(|(variable, name)| {
            let value = Scalar::from(*self.values.get(name)?);
            Some((name, self.definitions.get(variable).cloned().unwrap_or(value), variable))
        })
    }

    /// A value of an object: a parameter when others read it, else its expression or its number.
    pub fn scalar(&self, object: &Object<'a>, path: &str) -> Option<Scalar> {
        let variable = Variable { object: object.name, path: path.into() };
        match self.register.names.get(&variable).filter(|name| self.values.contains_key(*name)) {
            Some(name) => name.parse().ok(),
            None => (self.definitions.get(&variable).cloned())
                .or_else(|| stored_value(object, path).map(Scalar::from)),
        }
    }

    /// Translates an object's expressions, and returns each one's place and text.
    fn bind(&mut self, model: &Model<'a>, owner: &Object<'a>) -> Vec<(Variable<'a>, &'a str)> {
        let bindings = owner.items("ExpressionEngine", "Expression").filter_map(|binding| {
            let mut scope = Scope { model, owner, register: &mut self.register };
            let path = parse::reference(binding.attribute("path")?, &mut scope)?;
            let variable = Variable::within(owner, &path.steps, path.index)?;
            stored_value(owner, &variable.path)?;
            let text = binding.attribute("expression")?;
            self.define(model, owner, &variable, text);
            Some((variable, text))
        });
        bindings.collect()
    }

    /// Translates the cells that are named or read, and then those that they read.
    fn define_cells(&mut self, model: &Model<'a>) {
        let mut next = 0;
        while let Some((variable, _)) = self.register.variables.get(next).cloned() {
            next += 1;
            let Some(owner) = model.get(variable.object) else { continue };
            let Some(content) = variable.cell(owner).and_then(|cell| cell.attribute("content"))
            else {
                continue;
            };
            let is_number = content.starts_with(|c: char| c.is_ascii_digit() || "-+.".contains(c));
            if let Some(text) = content.strip_prefix('=').or(is_number.then_some(content)) {
                self.define(model, owner, &variable, text);
            }
        }
    }

    fn define(&mut self, model: &Model<'a>, owner: &Object<'a>, at: &Variable<'a>, text: &str) {
        let term =
            parse::translate(text, &mut Scope { model, owner, register: &mut self.register });
        let Some(scalar) = term.and_then(|term| term.text.parse::<Scalar>().ok()) else { return };
        // FreeCAD rounds what it puts into a whole-numbered property.
        let whole = owner.element(&at.path).is_some_and(|value| value.has_tag_name("Integer"));
        let fractional = scalar.expression().is_some_and(|e| e.text().contains(['/', '.', '(']));
        let rounded =
            (whole && fractional).then(|| format!("round({scalar})").parse().ok()).flatten();
        self.definitions.insert(at.clone(), rounded.unwrap_or(scalar));
    }

    /// Finds each parameter's value. A property has its stored one; a cell has none, so it is
    /// computed once those that it reads are known.
    fn settle(&mut self, model: &Model<'a>) {
        let mut waiting = self.register.variables.clone();
        while !waiting.is_empty() {
            let before = waiting.len();
            waiting.retain(|(variable, name)| !self.try_settle(model, variable, name));
            if waiting.len() < before {
                // Cells come before or after those that they read, so both orders get a turn.
                waiting.reverse();
                continue;
            }
            // What is left reads something unknown or goes in a circle. A stored value ends that.
            let stuck = waiting.iter().find(|(variable, _)| stored(model, variable).is_some());
            let Some((variable, _)) = stuck else { break };
            self.definitions.remove(variable);
        }
    }

    fn try_settle(&mut self, model: &Model<'a>, variable: &Variable<'a>, name: &Id) -> bool {
        let computed = self.definitions.get(variable).map(|scalar| self.evaluate(scalar));
        if computed == Some(None) {
            return false;
        }
        if stored(model, variable).is_some() && !self.agrees(model, variable) {
            self.definitions.remove(variable);
        }
        if let Some(value) = stored(model, variable).or(computed.flatten()) {
            self.values.insert(name.clone(), value);
        }
        true
    }

    fn evaluate(&self, scalar: &Scalar) -> Option<f64> {
        let Some(expression) = scalar.expression() else { return scalar.number() };
        let known = |name: &Id| Scalar::constant(name).or(self.values.get(name).copied());
        let value = expression.evaluate(|name| known(name).ok_or(()));
        value.ok().filter(|value| value.is_finite())
    }

    /// Whether a property's expression gives its stored value.
    fn agrees(&self, model: &Model<'a>, variable: &Variable<'a>) -> bool {
        let computed = self.definitions.get(variable).and_then(|scalar| self.evaluate(scalar));
        let close = |(computed, stored): (f64, f64)| {
            (computed - stored).abs() <= 1e-8 * stored.abs().max(1.0)
        };
        computed.zip(stored(model, variable)).is_some_and(close)
    }
}

fn stored(model: &Model, variable: &Variable) -> Option<f64> {
    stored_value(model.get(variable.object)?, &variable.path)
}

/// Names a spreadsheet's aliases, and the numbers of a variable set or of an object used as one.
fn name_user_values<'a>(object: &Object<'a>, register: &mut ParameterNames<'a>) {
    let aliases = cells(object).filter_map(|cell| cell.attribute("alias"));
    let holds_values = !object.has("Shape") && !object.has("Placement") && !object.has("cells");
    let numbers =
        added_properties(object).filter(|name| holds_values && object.number(name).is_some());
    for name in aliases.chain(numbers) {
        if let Some(variable) = Variable::within(object, &[name], None) {
            register.name(object, variable);
        }
    }
}

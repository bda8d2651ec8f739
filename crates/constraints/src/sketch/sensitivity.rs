//! First-order questions about a solved sketch. Each takes a few sparse solves, where trying every
//! dimension or finding every freedom would take one for each.

use nalgebra::DVector;
use rustc_hash::FxHashMap;

use super::equations::{Equation, Equations, Source};
use super::freedom::ZERO_RATE;
use super::model::Role;
use super::system::{MIN_DAMPING, System};
use super::{ConstraintId, Relation, Sketch, SketchError, Variable};

/// How much less readily a variable with a goal gives way than the others.
const GOAL_MOBILITY: f64 = 0.01;

/// A motion of a sketch that keeps its shape's constraints and changes its lengths.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Deformation {
    /// The rate of each variable.
    pub variables: Vec<(Variable, f64)>,
    /// The rate of each length dimension that changes.
    pub dimensions: Vec<(ConstraintId, f64)>,
}

impl Sketch {
    /// For each variable that can move with no dimension changing, the smallest motion of the
    /// sketch that moves it: the projection `(I − J⁺J) e` of its unit vector.
    pub fn motions_of(
        &self,
        variables: &[Variable],
    ) -> Result<Vec<Vec<(Variable, f64)>>, SketchError> {
        let equations = Equations::of(self)?;
        let values = self.solve_equations(&equations)?.values;
        let systems = System::split(&equations.list.iter().collect::<Vec<_>>(), &equations.roles);
        let mut motions = Vec::new();
        for &variable in variables {
            let Some(system) = systems.iter().find(|it| it.column(variable.index()).is_some())
            else {
                let is_given = matches!(equations.roles[variable.index()], Role::Given(_));
                motions.extend((!is_given).then(|| vec![(variable, 1.0)]));
                continue;
            };
            let state = system.linearize(&values);
            let factored =
                system.factor(&state.jacobian, MIN_DAMPING).ok_or(SketchError::NotFinite)?;
            let motion = factored.allowed(system.motion([(variable.index(), 1.0)]));
            let rates = motion.component_mul(&system.mobility);
            let named = self
                .variables
                .iter()
                .filter_map(|&it| Some((it, rates[system.column(it.index())?])));
            let moving: Vec<_> = named.filter(|(_, rate)| rate.abs() > ZERO_RATE).collect();
            motions.extend((!moving.is_empty()).then_some(moving));
        }
        Ok(motions)
    }

    /// The dimensions that move any of some variables: first those that move the rest least.
    ///
    /// The multipliers `(JJᵀ)⁻¹ J e` are a variable's derivatives by all the dimensions at once.
    pub fn dimensions_moving(
        &self,
        variables: &[Variable],
    ) -> Result<Vec<ConstraintId>, SketchError> {
        let equations = Equations::of(self)?;
        let values = self.solve_equations(&equations)?.values;
        let mut found = Vec::new();
        for system in System::split(&equations.list.iter().collect::<Vec<_>>(), &equations.roles) {
            let own =
                variables.iter().map(|it| it.index()).filter(|&it| system.column(it).is_some());
            let own: Vec<_> = own.collect();
            if own.is_empty() {
                continue;
            }
            let state = system.linearize(&values);
            let factored =
                system.factor(&state.jacobian, MIN_DAMPING).ok_or(SketchError::NotFinite)?;
            let mut effects = DVector::<f64>::zeros(system.equations.len());
            for variable in own {
                effects =
                    effects.sup(&factored.resistance(&system.motion([(variable, 1.0)])).abs());
            }
            for (row, equation) in system.equations.iter().enumerate() {
                if let Some(id) = self.dimension_of(equation).filter(|_| effects[row] > 1e-3) {
                    let unit = DVector::from_fn(effects.len(), |at, _| f64::from(at == row));
                    // |J⁺e|² = eᵀ (JJᵀ)⁻¹ e
                    found.push((factored.multipliers(unit)[row].sqrt() / effects[row], id));
                }
            }
        }
        found.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut ids: Vec<_> = found.into_iter().map(|(_, id)| id).collect();
        ids.dedup();
        Ok(ids)
    }

    /// The motion nearest to some rates that keeps every constraint but the distances. The goals that
    /// are not firm give way to those that are. Variables that are given move too, if they have one.
    pub fn deformation(
        &self,
        goals: &[(Variable, f64)],
        is_firm: impl Fn(Variable) -> bool,
    ) -> Result<Deformation, SketchError> {
        use Relation::{Distance, HorizontalDistance, VerticalDistance};
        let mut equations = Equations::of(self)?;
        let values = self.solve_equations(&equations)?.values;
        let mut rates = vec![0.0; values.len()];
        let mut wanted = FxHashMap::default();
        for &(variable, rate) in goals {
            rates[variable.index()] = rate;
            let role = std::mem::replace(&mut equations.roles[variable.index()], Role::Free);
            if matches!(role, Role::Given(_)) || (role == Role::Free && is_firm(variable)) {
                wanted.insert(variable.index(), rate);
            }
        }
        let is_distance = |id: &ConstraintId| {
            matches!(
                self.constraints[id.0].relation,
                Distance | HorizontalDistance | VerticalDistance
            )
        };
        let distance_of = |equation: &Equation| self.dimension_of(equation).filter(is_distance);
        let kept: Vec<_> = equations.list.iter().filter(|it| distance_of(it).is_none()).collect();
        for mut system in System::split(&kept, &equations.roles) {
            for (column, variable) in system.unknowns.iter().enumerate() {
                if wanted.contains_key(variable) {
                    system.mobility[column] = GOAL_MOBILITY;
                }
            }
            let state = system.linearize(&values);
            let factored =
                system.factor(&state.jacobian, MIN_DAMPING).ok_or(SketchError::NotFinite)?;
            // The variables with no goal hold the others back a little, and less in each round.
            for _ in 0..4 {
                let aim = |&it: &usize| (it, wanted.get(&it).copied().unwrap_or(rates[it]));
                let motion = factored.allowed(system.motion(system.unknowns.iter().map(aim)));
                for (column, &variable) in system.unknowns.iter().enumerate() {
                    rates[variable] = motion[column] * system.mobility[column];
                }
            }
        }
        let (mut dimensions, mut buffer) = (Vec::new(), Vec::new());
        for equation in &equations.list {
            let Some(id) = distance_of(equation) else { continue };
            let mut rate = 0.0;
            equation
                .formula
                .replay(&values, &mut buffer, |it, derivative| rate += derivative * rates[it]);
            dimensions.extend((rate.abs() > ZERO_RATE).then_some((id, rate)));
        }
        dimensions.dedup_by_key(|(id, _)| *id);
        let variables = self.variables.iter().map(|&it| (it, rates[it.index()])).collect();
        Ok(Deformation { variables, dimensions })
    }

    fn dimension_of(&self, equation: &Equation) -> Option<ConstraintId> {
        let Source::Constraint(id) = equation.source else { return None };
        self.constraints[id.0].relation.is_dimension().then_some(id)
    }
}

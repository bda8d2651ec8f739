//! What is pointed at, and what taking hold of it would change.

use crate::error::{OrError, Result};
use crate::inspect::Entity;
use crate::{Design, Error, Grab, Model, RuleSet};
use tugcad_reactivity::{self as reactivity, Hit, Ray};

/// How near a ray must pass to take an edge or vertex, as a share of the model's diagonal.
const PICKING_REACH: f64 = 0.005;

impl Design {
    /// What a ray meets first. An edge or vertex near the ray wins over a face.
    pub fn pick(&mut self, origin: [f64; 3], direction: [f64; 3]) -> Result<Option<Grab>> {
        self.snapshot()?;
        Ok(self.hover(origin, direction))
    }

    /// As [`Design::pick`], but in the model that was evaluated last, so it never waits. During a drag
    /// that is the model from before it.
    pub fn hover(&mut self, origin: [f64; 3], direction: [f64; 3]) -> Option<Grab> {
        let snapshot = self.inner.snapshot();
        let radius = PICKING_REACH * snapshot.bounds()?.diagonal();
        let ray = Ray { origin: origin.into(), direction: direction.into(), radius, spread: 0.0 };
        let hit = self.picker.ray(snapshot, &ray)?;
        self.grab_at(&hit)
    }

    /// What is nearest to a point, such as a fingertip, and within `radius` of it.
    pub fn pick_near(&mut self, point: [f64; 3], radius: f64) -> Result<Option<Grab>> {
        let snapshot = self.snapshot()?;
        let hit = self.picker.near(&snapshot, point.into(), radius);
        Ok(hit.and_then(|hit| self.grab_at(&hit)))
    }

    /// A hold on an entity by its name, such as `FT(block)`, or at a spot: `FT(block)@5,5,10`.
    pub fn grab(&mut self, name: &str) -> Result<Grab> {
        reactivity::Grab::parse(&*self.snapshot()?, name).map(Grab).or_error()
    }

    /// What a drag from this hold would change, such as `block.length`, or why nothing moves it.
    ///
    /// ```
    /// use tugcad::{Design, RuleSet, build::Cylinder};
    ///
    /// let mut design = Design::new();
    /// design.build(Cylinder::new(2, 10).named("pin"))?;
    /// let top = design.pick([0.5, 0.5, 99.0], [0.0, 0.0, -1.0])?.unwrap();
    /// assert_eq!(design.targets(&top, &RuleSet::Follow)?, ["pin.height"]);
    /// # Ok::<(), tugcad::Error>(())
    /// ```
    pub fn targets(&mut self, grab: &Grab, rules: &RuleSet) -> Result<Vec<String>> {
        let lost = || Error::NotFound(format!("`{}` has no {}", grab.part(), grab.name()));
        let entity = self.model()?.entity(grab).ok_or_else(lost)?;
        entity.part().targets(std::slice::from_ref(&entity), rules).remove(0)
    }

    fn grab_at(&self, hit: &Hit) -> Option<Grab> {
        let part = self.inner.snapshot().part(&hit.part)?;
        Some(Grab(reactivity::Grab::new(part, hit.entity, hit.spot)))
    }
}

impl Model {
    /// What a hold is on, in this model. Of several pieces it is the one nearest to the held spot.
    pub fn entity(&self, grab: &Grab) -> Option<Entity> {
        let part = self.part(grab.part())?;
        let (_, entity) = grab.0.find(&self.snapshot).ok()?;
        Some(Entity::new(part, entity))
    }
}

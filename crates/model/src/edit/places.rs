//! Keeps a part and its sketches where they are when a step leaves its history.

use crate::{Document, DocumentError, Id, Location, Op, ResolvedModel, Scalar, shortened};
use nalgebra::{Isometry3, Vector3};

impl Document {
    /// Readies a step's input to stand in for it.
    pub(super) fn hand_back(&mut self, step: &Id, input: &Id) -> Result<(), DocumentError> {
        let location =
            |id: &Id| self.node(id).map(|node| node.location.clone()).unwrap_or_default();
        let (outer, inner) = (location(step), location(input));
        if outer == Location::default() && inner == Location::default() {
            return Ok(());
        }
        let resolved = ResolvedModel::new(self);
        let Some((of_step, of_input)) = resolved.location(step).zip(resolved.location(input))
        else {
            return Ok(());
        };
        if inner != Location::default() {
            self.reframe_planes(step, &of_input)?;
        }
        // An input that is seen or used elsewhere too must stay where it is.
        let is_shared = resolved.consumers(input).count() > 1
            || self.node(input).is_some_and(|node| node.part == Some(true));
        if outer != Location::default() && !is_shared {
            let both =
                if inner == Location::default() { outer } else { (of_step * of_input).into() };
            self.edit_node(input, |input| input.location = both)?;
            self.edit_node(step, |step| step.location = Location::default())?;
        }
        Ok(())
    }

    /// Rewrites the planes on a step's faces from its own frame to one at `inner` within that.
    fn reframe_planes(&mut self, step: &Id, inner: &Isometry3<f64>) -> Result<(), DocumentError> {
        let mut bare = self.clone();
        let is_on_step = |op: &Op| matches!(op, Op::Plane(plane) if plane.on.as_ref().is_some_and(|on| on.solid == *step));
        let planes: Vec<_> =
            self.nodes().filter(|node| is_on_step(&node.op)).map(|node| node.id.clone()).collect();
        for id in &planes {
            bare.edit_node(id, |node| {
                if let Op::Plane(plane) = &mut node.op {
                    plane.offset = Location::default();
                }
            })?;
        }
        let resolved = ResolvedModel::new(&bare);
        let outer = resolved.location(step).unwrap_or_default() * inner;
        let scalars = |vector: Vector3<f64>| {
            Some(<[f64; 3]>::from(vector).map(|value| Scalar::from(shortened(value, 6, 1e-11))))
        };
        for (id, frame) in
            planes.iter().filter_map(|id| Some((id, outer.inv_mul(&resolved.plane(id)?))))
        {
            let is_plain = self.edit_node(id, |node| {
                let Op::Plane(plane) = &mut node.op else { return true };
                let is_plain = plane
                    .origin
                    .iter()
                    .chain(&plane.x)
                    .flatten()
                    .all(|scalar| scalar.number().is_some());
                (plane.origin, plane.x) =
                    (scalars(frame.translation.vector), scalars(frame * Vector3::x()));
                is_plain
            })?;
            if !is_plain {
                let cause = format!(
                    "the plane `{id}` on it would lose an expression; suppress this instead"
                );
                return Err(DocumentError::new(cause).in_node(step));
            }
        }
        Ok(())
    }
}

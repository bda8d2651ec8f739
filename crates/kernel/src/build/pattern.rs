//! Builds mirrors and patterns.

use super::boolean::combine;
use super::prelude::*;
use tugcad_model::Blend;
use tugcad_model::ops::{Combination, PatternPlan, Transform};

impl Build for PatternPlan {
    fn build(
        &self,
        id: &Id,
        inputs: &[Arc<Body>],
        context: &BuildContext<'_>,
    ) -> BuildResult<Body> {
        let mut body = Body::clone(&inputs[0]);
        if self.tools.is_empty() {
            let copies = copies_of(&self.transforms, &body, id)?;
            let all: Vec<_> =
                (!self.copies_only).then_some(body).into_iter().chain(copies).collect();
            return united(&all, id, context);
        }
        for (repeated, tool) in
            self.tools.iter().zip(&inputs[1..]).filter(|_| !self.transforms.is_empty())
        {
            let copies_of_all = |originals: &[Body], transforms, id| {
                let copies = originals.iter().map(|original| copies_of(transforms, original, id));
                BuildResult::Ok(copies.collect::<BuildResult<Vec<_>>>()?.concat())
            };
            let mut originals = vec![Body::clone(tool)];
            for (pattern, transforms) in &repeated.earlier {
                originals.extend(copies_of_all(&originals, transforms, pattern)?);
            }
            let copies = copies_of_all(&originals, &self.transforms, id)?;
            body = combine(
                repeated.combination,
                &body,
                &copies.iter().map(|copy| (id, copy)).collect::<Vec<_>>(),
                context,
            )?;
        }
        Ok(body)
    }
}

fn copies_of(transforms: &[Transform], original: &Body, id: &Id) -> BuildResult<Vec<Body>> {
    let copy = |(number, transform): (usize, &Transform)| {
        let shape = match transform {
            Transform::Move(motion) => original.shape.moved(motion),
            Transform::Mirror(normal) => {
                original.shape.mirrored(&normal.origin, &normal.direction)?
            }
        };
        let copied =
            |label: &Label| Tag::COPY.on(label.kind()).label([label.into(), number.into()], id);
        let blends = original.blends.iter().map(|blend| Blend {
            face: copied(&blend.face),
            supports: blend.supports.iter().map(copied).collect(),
            convex: blend.convex,
        });
        let body =
            Body::from_rule(shape, &[], id, |entity, _| Some(copied(original.label(entity))));
        Ok(body.with_blends(blends.collect()))
    };
    (1..).zip(transforms).map(copy).collect()
}

/// One body of several, fused if any may touch.
pub(super) fn united(bodies: &[Body], id: &Id, context: &BuildContext<'_>) -> BuildResult<Body> {
    let (first, rest) = bodies.split_first().ok_or("it makes nothing")?;
    if rest.is_empty() {
        return Ok(first.clone());
    }
    let boxes: Vec<_> = bodies.iter().filter_map(Body::extent).collect();
    if (1..boxes.len()).any(|at| boxes[..at].iter().any(|earlier| earlier.meets(&boxes[at]))) {
        let tools: Vec<_> = rest.iter().map(|body| (id, body)).collect();
        return combine(Combination::Fuse { unify: true }, first, &tools, context);
    }
    let shapes: Vec<_> = bodies.iter().map(|body| body.shape.clone()).collect();
    let bodies: Vec<_> = bodies.iter().collect();
    Ok(Body::labelled(&occt::Shape::compound(&shapes), &bodies, id, |_, _| None).within(&bodies))
}

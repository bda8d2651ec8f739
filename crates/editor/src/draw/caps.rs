//! The faces that close a part where the section plane cuts it.

use std::sync::Arc;

use nalgebra::{Isometry3, Point2};
use tugcad_reactivity::Shown;

use super::Buffers;
use crate::pick::{SectionPlane, trapezoids};
use crate::scene::{Body, BufferId, Lines, Triangles};

/// The caps of the last frame, each with what it was cut from.
#[derive(Default)]
pub(crate) struct Caps(Vec<(Source, Body)>);

type Source = (BufferId, Isometry3<f64>, SectionPlane);

impl Caps {
    pub fn update<'a>(
        &mut self,
        buffers: &mut Buffers,
        section: SectionPlane,
        parts: impl Iterator<Item = (&'a Shown, &'a Body)>,
    ) -> Vec<Body> {
        let earlier = std::mem::take(&mut self.0);
        for (shown, body) in parts {
            let key = (body.id, body.placement, section);
            let known = earlier.iter().find(|(cut, _)| *cut == key).map(|(_, cap)| cap.clone());
            self.0.push((key, known.unwrap_or_else(|| cap(buffers, section, shown, body))));
        }
        self.0.iter().map(|(_, cap)| cap.clone()).filter(|cap| !cap.edges.is_empty()).collect()
    }
}

fn cap(buffers: &mut Buffers, section: SectionPlane, shown: &Shown, body: &Body) -> Body {
    let fine = buffers.smoothing.of(shown);
    let meshes = (0..shown.part.solid.faces.len())
        .map(|face| fine.as_ref().map_or(shown.face(face).1, |(_, fine)| &fine.faces[face]));
    let outline = section.slice(&body.placement, meshes);
    let flat = |at: &Point2<f64>| [at.x as f32, at.y as f32, 0.0];
    let positions: Vec<_> = trapezoids(&outline).iter().flatten().map(flat).collect();
    let indices = (0..positions.len() as u32)
        .step_by(4)
        .flat_map(|at| [[at, at + 1, at + 2], [at, at + 2, at + 3]])
        .collect();
    let normals = vec![[0.0, 0.0, 1.0]; positions.len()];
    let face = Triangles { id: buffers.fresh_id(), positions, normals, indices };
    let edges = outline.iter().map(|ends| {
        Arc::new(Lines { id: buffers.fresh_id(), points: ends.iter().map(flat).collect() })
    });
    let edges = edges.collect();
    // The part's own colour, towards the orange of a cut face in a drawing.
    let color =
        [0, 1, 2].map(|channel| 0.45 * body.color[channel] + 0.55 * [0.95, 0.48, 0.25][channel]);
    let (node, faces) = (format!("{} cut", body.node), [Arc::new(face)].into());
    Body {
        node,
        id: buffers.fresh_id(),
        placement: section.frame,
        color,
        opacity: 1.0,
        style: None,
        faces,
        edges,
    }
}

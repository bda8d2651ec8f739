//! Planes and axes as things to see and to point at.

use nalgebra::{Isometry3, Point3, Vector3};
use tugcad_model::{Axis, Category, Id, ResolvedModel};

use super::{Pick, PickFilter, PickScene, Picked};
use crate::aim::Aim;
use crate::draw::Annotations;
use crate::scene::Style;
use crate::sketches::SketchView;

#[derive(Clone, Debug)]
pub(crate) struct Datum {
    pub id: Id,
    shape: Shape,
}

#[derive(Clone, Debug)]
enum Shape {
    /// A square about the frame's origin, with this half side.
    Square(Isometry3<f64>, f64),
    Line([Point3<f64>; 2]),
}

impl Datum {
    pub fn draw(&self, style: Style, marks: &mut Annotations) {
        match self.shape {
            Shape::Line(ends) => marks.line(style, ends),
            Shape::Square(frame, half) => {
                let corners = [(1., 1.), (-1., 1.), (-1., -1.), (1., -1.), (1., 1.)];
                marks.line(
                    style,
                    corners.map(|(u, v)| frame * Point3::new(u * half, v * half, 0.0)),
                );
            }
        }
    }

    /// Where a ray passes its outline, or with `inside` meets it anywhere.
    fn hit(&self, aim: &Aim, inside: bool) -> Option<Pick> {
        let spot = match self.shape {
            Shape::Line([from, to]) => {
                let near = aim.on_line(&from, &(to - from).normalize())?;
                Some(tugcad_model::nearest_on(&[from, to], &near)?.1)
                    .filter(|spot| aim.miss(spot) <= 1.5)?
            }
            Shape::Square(frame, half) => {
                let spot = aim.on_plane(&(frame * Point3::origin()), &(frame * Vector3::z()))?;
                let beyond = frame.inverse_transform_point(&spot).coords.amax() - half;
                Some(spot).filter(|spot| {
                    beyond.abs() <= aim.tolerance_at(spot) || (inside && beyond < 0.0)
                })?
            }
        };
        Some(Pick { thing: Picked::Node(self.id.clone()), spot, aim: Some(*aim) })
    }
}

fn nearest<'a>(datums: impl Iterator<Item = &'a Datum>, aim: &Aim, inside: bool) -> Option<Pick> {
    datums
        .filter_map(|datum| datum.hit(aim, inside))
        .min_by(|a, b| aim.depth_of(&a.spot).total_cmp(&aim.depth_of(&b.spot)))
}

impl PickScene {
    /// How large a plane is drawn.
    pub fn datum_size(&self) -> f64 {
        self.snapshot.bounds().map_or(50.0, |bounds| 0.8 * bounds.diagonal())
    }

    /// A plane of the document in the world, where its part has been moved to.
    pub fn plane_frame(&self, id: &Id) -> Option<Isometry3<f64>> {
        SketchView::on(id, &self.snapshot.resolved, &self.snapshot.parts).map(|view| view.to_world)
    }

    /// The planes and axes that nothing is built on yet.
    pub(super) fn loose_datums(&self, resolved: &ResolvedModel) -> Vec<Datum> {
        let used: std::collections::HashSet<_> =
            self.document.nodes().flat_map(|node| node.inputs()).collect();
        let is_loose = |node: &&tugcad_model::Node| {
            node.op.description().category == Category::Datum
                && !node.hidden
                && !used.contains(&node.id)
        };
        let (half, center) = (
            self.datum_size() / 2.0,
            self.snapshot.bounds().map(|all| all.center()).unwrap_or_default(),
        );
        let shape = |id: &Id| match self.plane_frame(id) {
            Some(frame) => {
                let middle = frame.inverse_transform_point(&center);
                Some(Shape::Square(frame * Isometry3::translation(middle.x, middle.y, 0.0), half))
            }
            None => resolved.axis(id).map(|axis: Axis| {
                Shape::Line(
                    [-1.5, 1.5].map(|side| axis.foot(&center) + axis.direction * side * half),
                )
            }),
        };
        self.document
            .nodes()
            .filter(is_loose)
            .filter_map(|node| Some(Datum { id: node.id.clone(), shape: shape(&node.id)? }))
            .collect()
    }

    /// In front of a solid a plane is picked by its outline alone.
    pub(super) fn pick_datum(&self, aim: &Aim, solid: Option<&Pick>) -> Option<Pick> {
        let is_in_front = |pick: &Pick| {
            solid.is_none_or(|solid| aim.depth_of(&pick.spot) < aim.depth_of(&solid.spot))
        };
        nearest(self.datums.iter(), aim, solid.is_none()).filter(is_in_front)
    }

    /// The world's own planes or axes, while a tool asks for one.
    fn world_datums(&self, filter: PickFilter) -> Vec<Datum> {
        let size = self.datum_size();
        let shape = |id: &str| match filter {
            PickFilter::Plane => Some(Shape::Square(
                self.snapshot.resolved.plane(id)?
                    * Isometry3::translation(size / 2.0, size / 2.0, 0.0),
                size / 2.0,
            )),
            _ => self.snapshot.resolved.axis(id).map(|axis| {
                Shape::Line([-1.2, 1.2].map(|side| axis.origin + axis.direction * side * size))
            }),
        };
        let ids: &[&str] = match filter {
            PickFilter::Plane => &["xy", "xz", "yz"],
            PickFilter::Axis => &["x", "y", "z"],
            _ => &[],
        };
        ids.iter().filter_map(|id| Some(Datum { id: (*id).into(), shape: shape(id)? })).collect()
    }

    pub fn draw_world_datums(&self, filter: PickFilter, marks: &mut Annotations) {
        for datum in self.world_datums(filter) {
            datum.draw(Style::Datum, marks);
            let corner = match datum.shape {
                Shape::Square(frame, half) => frame * Point3::new(0.8 * half, 0.8 * half, 0.0),
                Shape::Line([_, end]) => end,
            };
            marks.value(Style::Datum, corner, datum.id.to_string());
        }
    }

    /// The world's plane or axis that a pick of empty space is on.
    pub fn world_datum(&self, filter: PickFilter, pick: &Pick) -> Option<Pick> {
        nearest(
            self.world_datums(filter).iter(),
            pick.aim.as_ref().filter(|_| pick.is_nothing())?,
            true,
        )
    }

    pub fn datum(&self, id: &Id) -> Option<Datum> {
        let world = [PickFilter::Plane, PickFilter::Axis]
            .into_iter()
            .flat_map(|filter| self.world_datums(filter));
        self.datums.iter().cloned().chain(world).find(|datum| datum.id == *id)
    }
}

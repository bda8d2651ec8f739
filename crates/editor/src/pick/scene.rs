//! The evaluated document, as something to point at and to name things in.

use std::cell::RefCell;
use std::sync::Arc;

use nalgebra::{Point3, Vector3};
use tugcad_constraints::rigid::Form;
use tugcad_model::{
    Axis, Curve, Document, Id, Name, Op, Part, ResolvedModel, Snapshot, suggestion,
};
use tugcad_reactivity::Picker;

use super::SectionPlane;
use super::datums::Datum;
use crate::aim::Aim;
use crate::draw::{Annotations, DrawnSketches};
use crate::outcome::Outcome;
use crate::pick::{Pick, Picked};
use crate::sketches::{OpenSketch, SketchView, sketches};
use crate::words::{part_title, row_title, spoken_forms};

#[derive(Debug, Default)]
pub(crate) struct PickScene {
    pub snapshot: Arc<Snapshot>,
    /// What edits start from: the document with its sketches and mates solved.
    pub document: Document,
    pub drawn: DrawnSketches,
    pub datums: Vec<Datum>,
    /// Where steps have failed.
    pub trouble: Annotations,
    pub(super) lost: Vec<super::trouble::Lost>,
    pub open: Option<OpenSketch>,
    pub section: Option<SectionPlane>,
    /// The parts that are seen through, each by the solid that its history starts from.
    transparent: Vec<Id>,
    pub all_transparent: bool,
    pub assembly: super::assembly::AssemblyView,
    pub(super) picker: RefCell<Picker>,
}

impl PickScene {
    pub fn set(&mut self, snapshot: Arc<Snapshot>) {
        self.assembly
            .model_changed(snapshot.document().mates().len() == self.document.mates().len());
        self.document = snapshot.resolved.settled();
        let before = std::mem::replace(&mut self.snapshot, snapshot);
        self.datums = self.loose_datums(&self.snapshot.resolved);
        self.find_trouble(&before);
        let open = self.open.take();
        self.open_sketch(open);
    }

    /// With `None`, closes the sketch that is open. So does the loss of its plane or profile.
    pub fn open_sketch(&mut self, open: Option<OpenSketch>) {
        let resolved = &self.snapshot.resolved;
        let exists = |open: &OpenSketch| {
            resolved.plane(&open.plane).is_some()
                && open.profile.iter().all(|id| self.document.node(id).is_some())
        };
        self.open = open.filter(exists);
        self.drawn = self.draw_sketches(resolved, &self.snapshot.parts);
    }

    /// The sketches in view, as they would be in another model.
    pub fn draw_sketches(&self, resolved: &ResolvedModel, parts: &[Part]) -> DrawnSketches {
        DrawnSketches::new(resolved, sketches(resolved, parts, self.open.as_ref()))
    }

    /// Forgets how the last document was looked at.
    pub fn reset_view(&mut self) {
        self.lost.clear();
        (self.open, self.section, self.transparent, self.all_transparent) = Default::default();
    }

    fn first_solid(&self, part: &Part) -> Id {
        crate::history::trunk(&self.document, &self.own_node(part))
            .first()
            .map_or_else(|| part.id.clone(), |node| node.id.clone())
    }

    pub fn is_transparent(&self, part: &Part) -> bool {
        self.all_transparent
            || (!self.transparent.is_empty() && self.transparent.contains(&self.first_solid(part)))
    }

    pub fn set_transparent(&mut self, part: &Part, on: bool) {
        let first = self.first_solid(part);
        self.transparent.retain(|other| *other != first);
        self.transparent.extend(on.then_some(first));
        self.all_transparent &= on;
    }

    pub fn set_all_transparent(&mut self, on: bool) {
        (self.all_transparent, self.transparent) = (on, Vec::new());
    }

    pub fn part_title(&self, part: &Part) -> String {
        crate::words::part_title(&self.document, part)
    }

    /// What a ray means. A sketch wins over the face that it is drawn on.
    pub fn pick(&self, aim: &Aim) -> Pick {
        let solid = self.pick_solid(aim);
        let drawn = self.drawn.views.iter().rev().filter_map(|sketch| sketch.pick(aim));
        // An open sketch is mostly inside its own feature.
        let mut visible = drawn.filter(|drawn| {
            self.open.is_some()
                || solid.as_ref().is_none_or(|solid| is_in_front(aim, &drawn.spot, solid))
        });
        visible
            .next()
            .or_else(|| self.pick_datum(aim, solid.as_ref()))
            .or_else(|| solid.clone())
            .unwrap_or_else(|| {
                let spot = aim.on_plane(&Point3::origin(), &Vector3::z()).unwrap_or_default();
                Pick { thing: Picked::Nothing, spot, aim: Some(*aim) }
            })
    }

    /// Whether a pick is of a dimension, or of a constraint's sign.
    pub fn is_label(&self, pick: &Pick) -> bool {
        let is_sign = |id: &Id| self.drawn.glyphs.iter().any(|glyph| glyph.node == *id);
        matches!(pick.thing, Picked::Dimension(_)) || pick.node().is_some_and(is_sign)
    }

    /// The same thing as it is now, for a pick that was made on an earlier scene.
    pub fn refreshed(&self, pick: &Pick) -> Option<Pick> {
        let successor = |old: &Part| {
            let consumer = || self.snapshot.part(&self.snapshot.resolved.part_of(&old.id).ok()?.0);
            self.snapshot.part(&old.id).or_else(consumer).filter(|part| !part.hidden)
        };
        let exists = |id: &Id| {
            self.document.node(id).is_some() || self.snapshot.resolved.plane(id).is_some()
        };
        match &pick.thing {
            Picked::Nothing => Some(pick.clone()),
            Picked::Dimension(dimension) => {
                dimension.node().is_none_or(exists).then(|| pick.clone())
            }
            Picked::Section => None,
            Picked::Part(old) => Some(pick.with(Picked::part(successor(old)?))),
            Picked::Entity(old, entity) => {
                let part = successor(old)?;
                if part.solid.id == old.solid.id && part.placement == old.placement {
                    return Some(pick.with(Picked::entity(part, *entity)));
                }
                let pieces = part.solid.resolve(&old.solid.name(*entity)).into_iter();
                let gap = |piece: &Pick| (piece.spot - pick.spot).norm();
                let piece = pieces
                    .map(|piece| Pick::of_entity(part, piece))
                    .min_by(|a, b| gap(a).total_cmp(&gap(b)))?;
                // While the entity is where it was, so is the spot on it.
                let stayed = pick.geometry().zip(piece.geometry()).is_some_and(|(was, is)| {
                    (was.direction - is.direction).norm() < 1e-9
                        && (was.radius - is.radius).abs() < 1e-9
                        && ((was.origin - is.origin).norm() < 1e-6
                            || piece.normal().is_some_and(|normal| {
                                normal.dot(&(was.origin - is.origin)).abs() < 1e-6
                            }))
                });
                Some(if stayed { pick.with(piece.thing) } else { piece })
            }
            Picked::Region(curves) => curves.iter().all(exists).then(|| pick.clone()),
            Picked::Point(id) | Picked::Curve(id) | Picked::Node(id) => {
                exists(id).then(|| pick.clone())
            }
        }
    }

    /// The node with this id or title, or the entities with this name.
    pub fn named(&self, text: &str) -> Outcome<Vec<Pick>> {
        let resolved = &self.snapshot.resolved;
        if let Some(point) = resolved.point(text) {
            return Ok(vec![Pick::named(Picked::Point(text.into()), point.position())]);
        }
        if let Some(curve) = resolved.curve(text) {
            let spot = curve.polyline().get(curve.path().len() / 2).copied().unwrap_or_default();
            return Ok(vec![Pick::named(Picked::Curve(text.into()), spot)]);
        }
        if let Some(part) = self.snapshot.part(text).filter(|_| self.document.node(text).is_none())
        {
            return Ok(vec![Pick::named(Picked::part(part), part.bounds.center())]);
        }
        if self.document.node(text).is_some()
            || resolved.plane(text).is_some()
            || resolved.axis(text).is_some()
        {
            let spot = resolved.world_placement(text).unwrap_or_default() * Point3::origin();
            return Ok(vec![Pick::named(Picked::Node(text.into()), spot)]);
        }
        let is_called =
            |title: String| spoken_forms(&title).iter().any(|it| it.eq_ignore_ascii_case(text));
        if let Some(part) =
            self.snapshot.parts.iter().find(|it| is_called(part_title(&self.document, it)))
        {
            return Ok(vec![Pick::named(Picked::part(part), part.bounds.center())]);
        }
        // A plain cut shares its title with its tool, and comes after it.
        let steps = self.document.nodes().filter(|node| node.op.is_solid());
        if let Some(step) = steps.filter(|step| is_called(row_title(&self.document, step))).last() {
            return self.named(&step.id);
        }
        if !text.contains('(') {
            let hint = suggestion(text, self.document.nodes().map(|node| node.id.as_str()));
            return Err(format!("There is no step `{text}`{hint}").into());
        }
        let name: Name = text.parse()?;
        let in_part = |part| {
            let entities = Part::clone(part).solid.resolve(&name);
            entities.into_iter().map(move |entity| Pick::of_entity(part, entity))
        };
        let picks: Vec<_> = self.snapshot.parts.iter().flat_map(in_part).collect();
        if picks.is_empty() { Err(format!("No part has {name}").into()) } else { Ok(picks) }
    }

    /// The sketch that a curve, a point or a region is on, or that lies on a face.
    pub fn sketch_of(&self, pick: &Pick) -> Option<&SketchView> {
        self.drawn.views.iter().rev().find(|sketch| match &pick.thing {
            Picked::Point(id) => sketch.point(id).is_some(),
            Picked::Curve(id) => sketch.curve(id).is_some(),
            Picked::Region(curves) => curves.iter().any(|id| sketch.curve(id).is_some()),
            Picked::Entity(part, _) => {
                sketch.stock.as_ref().is_some_and(|stock| stock.id == part.id)
                    && pick.normal().is_some_and(|normal| normal.dot(&sketch.normal()) > 1.0 - 1e-9)
                    && pick.geometry().is_some_and(|face| sketch.holds(&face.origin))
            }
            _ => false,
        })
    }

    /// The closed area of a sketch that a pick is in, or on the outline of.
    pub fn region_of(&self, pick: &Pick) -> Option<Pick> {
        let region = |curves, spot| Pick { thing: Picked::Region(curves), spot, aim: pick.aim };
        match &pick.thing {
            Picked::Region(_) => Some(pick.clone()),
            _ if self.is_label(pick) && pick.aim.is_some() => {
                self.region_of(&self.pick(&pick.aim?))
            }
            Picked::Node(id) if pick.aim.is_none() => match &self.document.node(id)?.op {
                Op::Profile(profile) => Some(region(profile.curves.clone(), pick.spot)),
                _ => None,
            },
            Picked::Curve(id) => Some(region(self.sketch_of(pick)?.region_within(id)?, pick.spot)),
            _ => {
                let aim = pick.aim?;
                let inside = self.drawn.views.iter().rev().filter_map(|sketch| {
                    let is_seen = |spot: &Point3<f64>| {
                        pick.entity().is_none()
                            || self.open.is_some()
                            || is_in_front(&aim, spot, pick)
                    };
                    let spot = sketch.under(&aim).filter(is_seen)?;
                    Some(region(sketch.region_at(sketch.flat(&spot))?, spot))
                });
                inside.min_by(|a, b| aim.depth_of(&a.spot).total_cmp(&aim.depth_of(&b.spot)))
            }
        }
    }

    /// All the closed outlines of the sketch that was drawn on last.
    pub fn last_region(&self) -> Option<Pick> {
        let sketch = self.drawn.views.last()?;
        let curves = sketch.whole_region()?;
        let spot = sketch.world(*sketch.curve(&curves[0])?.path().first()?);
        Some(Pick::named(Picked::Region(curves), spot))
    }

    /// The line that something straight lies along, or that something round goes around.
    pub fn axis_of(&self, pick: &Pick) -> Option<Axis> {
        if let Some(geometry) = pick.geometry() {
            let has_axis = matches!(
                geometry.form,
                Form::Line | Form::Circle | Form::Cylinder | Form::Cone { .. }
            );
            return has_axis
                .then_some(Axis { origin: geometry.origin, direction: geometry.direction });
        }
        let Some(sketch) = self.sketch_of(pick) else {
            return self.snapshot.resolved.axis(pick.node()?);
        };
        let Curve::Line { from, to } = sketch.curve(pick.node()?)?.curve else { return None };
        Some(Axis {
            origin: sketch.to_world * from,
            direction: sketch.to_world * (to - from).normalize(),
        })
    }
}

fn is_in_front(aim: &Aim, spot: &Point3<f64>, of: &Pick) -> bool {
    aim.depth_of(spot) <= aim.depth_of(&of.spot) + 3.0 * aim.tolerance_at(spot)
}

//! The Assembly workbench's joints as mates.
//!
//! A joint holds between two coordinate systems, each placed on a face, edge or vertex. Where those
//! entities say the same, the mate is on them, so that it follows an edit. Otherwise it is on the
//! coordinate systems. No part moves: a mate that does not hold as they are stored is suppressed.

use nalgebra::{Point3, Vector3};
use tugcad_constraints::rigid::{Body, Form, Geometry, Scene, Shape};
use tugcad_model::mates::{Derived, End, Mate, MateKind, Side};
use tugcad_model::{Document, Evaluator, Id, Kind, Query, ResolvedModel, Scalar, rounded};

use super::Project;
use super::reference::{Connector, Resolver};
use crate::freecad::ReadError;
use crate::freecad::file::Object;
use crate::freecad::tree::Tree;

/// A joint holds as stored if it is off by less than this many millimetres.
const HOLDS: f64 = 1e-3;
/// FreeCAD drops what is redundant in a closed loop, and so may leave an axis this many degrees and
/// millimetres off.
const NEARLY: (f64, f64) = (3.0, 0.5);
/// The choices of a joint's `JointType`, in FreeCAD's order.
const TYPES: [&str; 13] = [
    "Fixed",
    "Revolute",
    "Cylindrical",
    "Slider",
    "Ball",
    "Distance",
    "Parallel",
    "Perpendicular",
    "Angle",
    "RackPinion",
    "Screw",
    "Gears",
    "Belt",
];

/// Adds the mates and the fixed parts, and names the joints that have none.
pub(super) fn add(
    project: &Project,
    document: &mut Document,
    worker: &mut dyn Evaluator,
) -> Result<Vec<String>, ReadError> {
    let is_joint = |object: &&Object| object.has("JointType") || object.has("ObjectToGround");
    if !project.models.iter().any(|model| model.objects.iter().any(|object| is_joint(&object))) {
        return Ok(Vec::new());
    }
    let nothing = || Query::quick().without_meshes().only([]);
    let resolved = worker.evaluate(document, nothing())?.resolved.clone();
    let (mut resolver, mut warnings) = (Resolver::new(project, &resolved, worker), Vec::new());
    for (file, model) in project.models.iter().enumerate().rev() {
        let (path, tree) = (&project.files.list[file].path, Tree::new(model));
        let node_of = |name: &str| {
            project.solids[file].get(name).filter(|id| resolved.document().node(id).is_some())
        };
        let grounded =
            model.objects.iter().filter_map(|joint| node_of(joint.link("ObjectToGround")?.object));
        let grounded: Vec<_> = grounded.collect();
        for joint in model.objects.iter().filter(is_joint) {
            // A linked file's joints matter only if its assembly is used as a whole.
            if !path.is_empty()
                && tree.container(joint).and_then(|assembly| node_of(assembly.name)).is_none()
            {
                continue;
            }
            if let Some(grounded) = joint.link("ObjectToGround") {
                // What is grounded within a sub-assembly still moves with that.
                document
                    .fixed_mut()
                    .extend(node_of(grounded.object).filter(|_| path.is_empty()).cloned());
                continue;
            }
            let stem = std::path::Path::new(path)
                .file_stem()
                .map(|stem| Document::prefix_for(&stem.to_string_lossy()));
            let name = format!("{}{}", stem.unwrap_or_default(), joint.name);
            match translate(&mut resolver, &resolved, &grounded, file, joint) {
                Ok((mut mate, doubt)) => {
                    warnings.extend(doubt.map(|doubt| format!("{name}: {doubt}")));
                    let is_taken = document.mate_index(&name).is_ok();
                    mate.id = Some(if is_taken { format!("{name}_{file}") } else { name }.into());
                    document.mates_mut().push(mate);
                }
                Err(why) => warnings.push(format!("{name}: the joint is left out, since {why}")),
            }
        }
    }
    for problem in &worker.evaluate(document, nothing())?.problems {
        if let Ok(index) = document.mate_index(&problem.node) {
            document.mates_mut()[index].suppressed = true;
            warnings.push(format!(
                "{}: the joint is suppressed, since {}",
                problem.node, problem.message
            ));
        }
    }
    Ok(warnings)
}

/// The mate, and how it differs from the joint if it does.
fn translate<'a>(
    resolver: &mut Resolver<'a>,
    resolved: &ResolvedModel,
    grounded: &[&Id],
    file: usize,
    joint: &Object<'a>,
) -> Result<(Mate, Option<String>), String> {
    let mut ends = [resolver.connector(file, joint, 1)?, resolver.connector(file, joint, 2)?];
    if ends[0].part == ends[1].part {
        return Err("both of its ends are on one rigid part".into());
    }
    let is_off = joint.text("Activated") == Some("false") || joint.flag("Suppressed");
    let holding = |ends: &[Connector; 2]| {
        let mate =
            choices(joint, ends).ok()?.into_iter().find(|mate| error(mate, ends, resolved) < HOLDS);
        mate.map(|mut mate| {
            mate.suppressed = is_off;
            mate
        })
    };
    if let Some(mate) = holding(&ends) {
        return Ok((mate, None));
    }
    let mut first = choices(joint, &ends)?.swap_remove(0);
    // The moving parts agree among themselves, so it is the grounded one's axis that gives way.
    let [a, b] = &mut ends;
    let off = if grounded.contains(&&a.part) { a.line_up_with(b) } else { b.line_up_with(a) };
    if let Some(((degrees, gap), mate)) = off.zip(holding(&ends)) {
        let [degrees, gap] = [degrees, gap].map(|size| rounded(size, 3));
        let doubt = format!(
            "its axes are {degrees}° and {gap} mm apart as the parts are stored, and the mate keeps them so"
        );
        return Ok((mate, Some(doubt)));
    }
    first.suppressed = true;
    Ok((
        first,
        (!is_off).then(|| {
            "the joint is suppressed, since it does not hold where its parts are stored".into()
        }),
    ))
}

/// The mates that a joint may mean, best first.
fn choices(joint: &Object, ends: &[Connector; 2]) -> Result<Vec<Mate>, String> {
    let number = |property| joint.number(property).unwrap_or(0.0);
    let limit = |what: &str, endless: f64| {
        let bound = |end: &str| {
            joint
                .number(&format!("{what}{end}"))
                .filter(|_| joint.flag(&format!("Enable{what}{end}")))
        };
        let (min, max) = (bound("Min"), bound("Max"));
        min.or(max).map(|_| [min.unwrap_or(-endless), max.unwrap_or(endless)].map(Scalar::from))
    };
    let relative = ends[0].frame.inv_mul(&ends[1].frame) * Vector3::x();
    let present_turn = Scalar::from(rounded(relative.y.atan2(relative.x).to_degrees(), 10));
    let (slide, turn, no_turn) =
        (limit("Length", 1e9), limit("Angle", 1e9), Some([present_turn.clone(), present_turn]));
    let on = |kind,
              fits: fn(&Connector, &Geometry) -> bool,
              slide: Option<[Scalar; 2]>,
              turn: Option<[Scalar; 2]>| {
        let measures = slide.is_some() || turn.is_some();
        let [a, b] = ends
            .each_ref()
            .map(|end| end.named_if(fits, measures).unwrap_or_else(|| end.by_frame(None)));
        let mut mate = Mate::new(kind, a, b);
        (mate.slide, mate.turn) = (slide, turn);
        mate
    };
    let by_frames =
        |kind, derived| Mate::new(kind, ends[0].by_frame(derived), ends[1].by_frame(derived));
    let bearing = |kind| {
        let named = ends.each_ref().map(|end| end.named_if(is_facing, false));
        let named = match named {
            [Some(a), Some(b)] => Some(Mate::new(kind, a, b)),
            _ => None,
        };
        named.into_iter().chain([by_frames(kind, None)])
    };
    Ok(match *TYPES.get(joint.choice("JointType")).ok_or("its type is unknown")? {
        "Fixed" if ends.iter().all(|end| end.named_if(is_rim, false).is_some()) => {
            vec![on(MateKind::CoCircle, is_rim, None, no_turn), rigid(ends)]
        }
        "Fixed" => vec![rigid(ends)],
        "Revolute" => vec![on(MateKind::CoCircle, is_rim, None, turn)],
        "Cylindrical" => vec![on(MateKind::Concentric, is_on_axis, slide, turn)],
        "Slider" => vec![on(MateKind::Concentric, is_on_axis, slide, no_turn)],
        "Ball" => vec![on(MateKind::Coincident, is_centre, None, None)],
        "Parallel" => bearing(MateKind::Parallel).collect(),
        "Perpendicular" => bearing(MateKind::Perpendicular).collect(),
        "Angle" => {
            let degrees = joint
                .number("Angle")
                .unwrap_or(number("Distance"))
                .to_radians()
                .cos()
                .acos()
                .to_degrees();
            bearing(MateKind::Angle)
                .flat_map(|mate| {
                    [degrees, 180.0 - degrees].map(|value| mate.clone().of(rounded(value, 10)))
                })
                .collect()
        }
        "Distance" => distances(number("Distance"), ends),
        "Gears" => vec![
            on(MateKind::Gear, is_on_axis, None, None).of(number("Distance") / number("Distance2")),
        ],
        "Belt" => vec![
            on(MateKind::Gear, is_on_axis, None, None)
                .of(-number("Distance") / number("Distance2")),
        ],
        "RackPinion" => {
            let pinion = ends
                .iter()
                .position(|end| end.entity.as_ref().is_some_and(|it| it.geometry.radius > 0.0));
            let pinion = pinion.ok_or("neither of its ends is round, so its pinion is unknown")?;
            let [wheel, rack] =
                [pinion, 1 - pinion].map(|at| ends[at].by_frame(Some(Derived::Axis)));
            vec![Mate::new(MateKind::RackAndPinion, wheel, rack).of(number("Distance").abs())]
        }
        other => return Err(format!("a {other} joint has no counterpart here")),
    })
}

fn rigid(ends: &[Connector; 2]) -> Mate {
    Mate::new(MateKind::Rigid, End::whole(&ends[0].part), End::whole(&ends[1].part))
}

/// FreeCAD measures to a round face's skin, and we to its axis or centre, so the radii are added.
fn distances(distance: f64, ends: &[Connector; 2]) -> Vec<Mate> {
    let by_kind = |end: &Connector| {
        end.by_frame(Some(match end.kind {
            Some(Kind::Edge) => Derived::Axis,
            Some(Kind::Vertex) => Derived::Center,
            _ => Derived::Plane,
        }))
    };
    let [a, b] = ends
        .each_ref()
        .map(|end| end.entity.as_ref().map_or_else(|| by_kind(end), |named| named.end.clone()));
    let radius = |end: &Connector| {
        let round = end
            .entity
            .as_ref()
            .filter(|named| matches!(named.geometry.form, Form::Cylinder | Form::Sphere));
        round.map_or(0.0, |named| named.geometry.radius)
    };
    let value = rounded((distance + radius(&ends[0]) + radius(&ends[1])).abs(), 10);
    let mate = |kind| Mate::new(kind, a.clone(), b.clone());
    if value == 0.0 {
        return [MateKind::Against, MateKind::Aligned, MateKind::Coincident].map(mate).into();
    }
    let on_side = |side| {
        let mut mate = mate(MateKind::Distance).of(value);
        mate.side = Some(side);
        mate
    };
    [Side::Front, Side::Behind].map(on_side).into()
}

impl Connector {
    /// Puts its axis on that of `other` if it is nearly there, and returns the angle and the gap.
    fn line_up_with(&mut self, other: &Self) -> Option<(f64, f64)> {
        let [own, axis] = [&self.frame, &other.frame].map(|frame| frame * Vector3::z());
        let turn =
            nalgebra::UnitQuaternion::rotation_between(&own, &(axis * own.dot(&axis).signum()))?;
        let between = other.frame.translation.vector - self.frame.translation.vector;
        let shift = between - axis * axis.dot(&between);
        let (degrees, gap) = (turn.angle().to_degrees(), shift.norm());
        (degrees < NEARLY.0 && gap < NEARLY.1).then(|| {
            self.frame.append_rotation_wrt_center_mut(&turn);
            (self.frame.translation.vector, self.entity) =
                (self.frame.translation.vector + shift, None);
            (degrees, gap)
        })
    }

    /// Its entity, if that `fits` the joint's coordinate system. With `measures`, limits are measured
    /// from that system.
    fn named_if(&self, fits: fn(&Self, &Geometry) -> bool, measures: bool) -> Option<End> {
        let named = self.entity.as_ref().filter(|named| fits(self, &named.geometry))?;
        let mut end = named.end.clone();
        end.frame = measures.then(|| named.datum.inv_mul(&self.frame).into());
        Some(end)
    }

    fn by_frame(&self, derived: Option<Derived>) -> End {
        let mut end = End::whole(&self.part);
        (end.frame, end.derived) = (Some(self.part_frame.inv_mul(&self.frame).into()), derived);
        end
    }

    fn is_along(&self, geometry: &Geometry) -> bool {
        (self.frame * Vector3::z()).cross(&geometry.direction).norm() < 1e-7
    }

    fn is_at(&self, point: Point3<f64>) -> bool {
        (self.frame * Point3::origin() - point).norm() < 1e-6
    }
}

fn is_rim(end: &Connector, geometry: &Geometry) -> bool {
    geometry.form == Form::Circle && end.is_along(geometry) && end.is_at(geometry.origin)
}

fn is_on_axis(end: &Connector, geometry: &Geometry) -> bool {
    let has_axis =
        matches!(geometry.form, Form::Line | Form::Circle | Form::Cylinder | Form::Cone { .. });
    has_axis && end.is_along(geometry) && end.is_at(geometry.foot(&(end.frame * Point3::origin())))
}

fn is_centre(end: &Connector, geometry: &Geometry) -> bool {
    matches!(geometry.form, Form::Point | Form::Circle | Form::Sphere) && end.is_at(geometry.origin)
}

fn is_facing(end: &Connector, geometry: &Geometry) -> bool {
    geometry.form == Form::Plane && end.is_along(geometry)
}

/// How far a mate is from holding as the parts are stored, in millimetres.
fn error(mate: &Mate, connectors: &[Connector; 2], resolved: &ResolvedModel) -> f64 {
    // An angle counts as the arc that it makes at about this many millimetres.
    const LEVER: f64 = 30.0;
    let mut scene = Scene::new();
    let mut element = |end: &End| {
        let connector = connectors.iter().find(|connector| {
            end.part == connector.part
                || connector.entity.as_ref().is_some_and(|named| named.end.part == end.part)
        })?;
        let center = connector.frame * Point3::origin();
        let shape = Shape::bounded(
            [-LEVER, LEVER].map(|reach| center + Vector3::repeat(reach)),
            Vec::new(),
        );
        let body = scene.add_body(Body::new(shape, nalgebra::Isometry3::identity()));
        let (geometry, datum) = match connector.entity.as_ref().filter(|_| end.name.is_some()) {
            Some(named) => (named.geometry, named.datum),
            None => (Geometry::point(center), connector.part_frame),
        };
        end.element(body, geometry, datum).ok()
    };
    let Some((a, b)) = element(&mate.a).zip(element(&mate.b)) else { return f64::INFINITY };
    let id = mate
        .constraint(resolved, &scene, &[a, b])
        .ok()
        .and_then(|constraint| scene.insert(constraint).ok());
    id.map_or(f64::INFINITY, |id| scene.error(id))
}

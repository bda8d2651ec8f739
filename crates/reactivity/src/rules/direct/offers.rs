//! What moving a face may mean, as numbers of direct edits. All is in the part's own frame.

use super::offer::{NUDGE, Offer};
use super::subject::Subject;
use nalgebra::{Point3, Vector3};
use tugcad_direct::{FeatureKind, Pattern, Role, SMALL};
use tugcad_model::ops::DirectNumber;
use tugcad_model::{Carrier, Surface, across};

/// A size is no handle for a spot that moves less than this for each millimetre of it.
const LEAST_RATE: f64 = 0.02;
/// A thin outer wall is stretched, and not thickened, by a pull of this share of the part's length.
const LONG_PULL: f64 = 0.15;

fn normal_at(subject: &Subject, face: usize, spot: &Point3<f64>) -> Vector3<f64> {
    let shape = &subject.part.solid.faces[face];
    // Near the point that `names` gives, its exact normal is better than the mesh's.
    let measure = subject.part.solid.measure(tugcad_model::Entity::face(face));
    let samples = shape
        .mesh
        .positions
        .iter()
        .zip(&shape.mesh.normals)
        .chain(measure.normal.as_ref().map(|normal| (&measure.point, normal)));
    let nearest = || {
        crate::lists::least(samples, |(at, _)| (*at - spot).norm())
            .map_or(Vector3::z(), |(_, normal)| *normal)
    };
    Carrier::from_surface(&shape.surface).map_or_else(nearest, |carrier| carrier.distance(spot).1)
}

/// The face is translated along its normal at the spot, with whatever is tangent to it.
fn pushed(subject: &Subject, face: usize, spot: &Point3<f64>) -> Offer {
    let normal = normal_at(subject, face, spot);
    Offer {
        is_pushed: true,
        ..Offer::new("push", "move this face", DirectNumber::Offset, vec![face], normal)
    }
}

/// The offer that needs nothing to be recognised.
pub(super) fn plain(subject: &Subject, face: usize, spot: &Point3<f64>) -> Offer {
    match Carrier::from_surface(&subject.part.solid.faces[face].surface) {
        Some(_) => Offer::new(
            "face",
            "move this face",
            DirectNumber::Offset,
            vec![face],
            normal_at(subject, face, spot),
        ),
        None => pushed(subject, face, spot),
    }
}

/// The face's own number, if changing that moves the spot.
fn own(subject: &Subject, face: usize, spot: &Point3<f64>) -> Option<Offer> {
    let analysis = subject.analysis();
    let (radius, normal) = (analysis.surface(face).radius(), normal_at(subject, face, spot));
    let (title, number, start) = match (analysis.role(face), analysis.round(face), radius) {
        (Role::Chamfer { distance, .. }, ..) => {
            ("resize this chamfer", DirectNumber::Distance, distance)
        }
        (Role::Fillet, _, Some(radius)) => ("resize this fillet", DirectNumber::Radius, radius),
        (_, Some(round), _) if round.is_hole => {
            ("resize this hole", DirectNumber::Diameter, 2.0 * round.radius)
        }
        (_, Some(round), _) => ("resize this boss", DirectNumber::Diameter, 2.0 * round.radius),
        (_, _, Some(radius)) => ("resize this round face", DirectNumber::Radius, radius),
        _ => {
            let mut offer = plain(subject, face, spot);
            offer.faces[0] =
                *analysis.flush_with(face).iter().find(|&&piece| subject.name(piece).is_some())?;
            offer.predicted(subject, &normal, NUDGE)?;
            return Some(offer);
        }
    };
    let may_name_it = |&piece: &usize| {
        subject.name(piece).is_some() && analysis.surface(piece).analytic().is_some()
    };
    let first = analysis.sized_with(face).into_iter().find(may_name_it)?;
    let mut offer = Offer { start, ..Offer::new("face", title, number, vec![first], normal) };
    offer.rate = offer.predicted(subject, &normal, NUDGE)?.rise(face, spot) / NUDGE;
    // A small blend that the hand would shrink to nothing is carried on instead.
    let to_nothing = -start * offer.rate;
    if analysis.blend_size(face).is_some()
        && to_nothing.abs() < SMALL * subject.part.solid.bounds.diagonal()
    {
        offer.range[usize::from(to_nothing > 0.0)] = 0.98 * to_nothing;
    }
    (offer.rate.abs() > LEAST_RATE).then_some(offer)
}

/// The first of [`all`], found with less work.
pub(super) fn first(subject: &Subject, face: usize, spot: &Point3<f64>) -> Option<Offer> {
    own(subject, face, spot).or_else(|| all(subject, face, spot).into_iter().next())
}

pub(super) fn noun(kind: FeatureKind) -> &'static str {
    match kind {
        FeatureKind::Hole => "hole",
        FeatureKind::Pocket => "pocket",
        FeatureKind::Boss => "boss",
        FeatureKind::Rib => "rib",
    }
}

/// Moving the whole hole, pocket, boss or rib that a face is part of, over the faces that it stands on.
pub(super) fn feature(subject: &Subject, face: usize) -> Option<Offer> {
    let (analysis, solid) = (subject.analysis(), &subject.part.solid);
    let found = analysis
        .feature(face)
        .filter(|found| found.faces.iter().all(|&own| subject.name(own).is_some()))?;
    let flat = found.hosts.iter().filter_map(|&host| match solid.faces[host].surface {
        Surface::Plane { frame } => Some(frame * Vector3::z()),
        _ => None,
    });
    let axis = analysis.round(face).map(|round| round.axis);
    let held = crate::linear::orthonormal(axis.map_or_else(|| flat.collect(), |axis| vec![axis]));
    let directions = match held[..] {
        [normal] => across(&normal).into(),
        [one, other] => vec![one.cross(&other)],
        _ => vec![Vector3::x(), Vector3::y(), Vector3::z()],
    };
    let title = format!("move this {}", noun(found.kind));
    // Any face of it that leads to the same feature names it, so each drag finds the same number.
    let same =
        |own: &&usize| analysis.feature(**own).is_some_and(|theirs| theirs.faces == found.faces);
    let first = *found.faces.iter().find(same)?;
    Some(Offer {
        is_feature: true,
        directions,
        ..Offer::new("feature", title, DirectNumber::Shift, vec![first], Vector3::z())
    })
}

/// Every offer of a face, best first.
pub(super) fn all(subject: &Subject, face: usize, spot: &Point3<f64>) -> Vec<Offer> {
    let analysis = subject.analysis();
    let normal = normal_at(subject, face, spot);
    let mut offers: Vec<_> = own(subject, face, spot).into_iter().collect();
    let mut whole = feature(subject, face);
    let is_named = |faces: &Vec<usize>| {
        faces.len() > 1 && faces.iter().all(|&face| subject.name(face).is_some())
    };
    let is_flat = matches!(subject.part.solid.faces[face].surface, Surface::Plane { .. });
    if is_flat && analysis.role(face) == Role::Wall {
        let limit = offers.first_mut().map(|own| &mut own.range[1]);
        let stretch = stretch(subject, face, &normal, limit);
        offers.extend(stretch);
        let level = Some(analysis.coplanar(face))
            .filter(|all| is_named(all) && all.len() > analysis.flush_with(face).len());
        offers.extend(level.map(|all| {
            Offer::new(
                "coplanar",
                format!("move all {} faces in this plane", all.len()),
                DirectNumber::Offset,
                all,
                normal,
            )
        }));
        let pair = analysis.mirror_image(face).map(|image| vec![face.min(image), face.max(image)]);
        let title = "move this face and its mirror image";
        offers.extend(
            pair.filter(is_named)
                .map(|pair| Offer::new("mirrored", title, DirectNumber::Offset, pair, normal)),
        );
    } else if let Some(round) = analysis.round(face) {
        let (rounds, pattern) = analysis.equal_rounds(&round);
        let mut faces: Vec<_> = rounds.iter().map(|round| round.faces[0]).collect();
        faces.sort_unstable();
        let laid_out = match pattern {
            Pattern::Row => " in this row",
            Pattern::Grid => " in this grid",
            Pattern::Circle => " on this circle",
            Pattern::Scattered => " like this one",
        };
        let all = format!(
            "all {} {}{laid_out}",
            faces.len(),
            if round.is_hole { "holes" } else { "bosses" }
        );
        let together = |one: &Offer, verb: &str| Offer {
            stem: "pattern",
            title: format!("{verb} {all}"),
            faces: faces.clone(),
            ..one.clone()
        };
        let groups = [
            offers.first().map(|one| together(one, "resize")),
            whole.as_ref().map(|one| together(one, "move")),
        ];
        offers.extend(whole.take());
        offers.extend(groups.into_iter().flatten().filter(|group| is_named(&group.faces)));
    }
    let mut push = pushed(subject, face, spot);
    // It stands in for the face's own number only near the start, or where that has run out.
    if let Some(own) = offers.first() {
        let near = SMALL * subject.part.solid.bounds.diagonal();
        push.range = [(0, -near, f64::MIN), (1, near, f64::MAX)]
            .map(|(end, near, far)| if own.range[end] == far { near } else { far });
    }
    let is_new =
        offers.first().is_none_or(|own| own.number.is_size() || !(is_flat || own.is_pushed));
    if is_new && push.predicted(subject, &normal, NUDGE).is_some() {
        offers.push(push);
    }
    offers.extend(whole);
    // Where a face's own number fails, the next that moves the face alike may work.
    let is_hole = analysis.round(face).is_some_and(|round| round.is_hole);
    for offer in
        offers.iter_mut().filter(|offer| !is_hole && ["face", "push"].contains(&offer.stem))
    {
        offer.is_interchangeable = true;
    }
    offers
}

/// Lengthening the part towards a flat face. `limit` is where the face's own offset gives way to it.
fn stretch(
    subject: &Subject,
    face: usize,
    normal: &Vector3<f64>,
    limit: Option<&mut f64>,
) -> Option<Offer> {
    let analysis = subject.analysis();
    let level =
        subject.part.solid.measure(tugcad_model::Entity::face(face)).point.coords.dot(normal);
    let [bottom, top] = analysis.extent(normal);
    let long = LONG_PULL * (top - bottom);
    if let Some(limit) = limit
        && analysis.flush_with(face).iter().any(|&it| !analysis.walls_of(it).is_empty())
        && top - level < (top - bottom) / 2.0
    {
        *limit = long;
    }
    let mut offer =
        Offer::new("face", "stretch the part", DirectNumber::Stretch, vec![face], *normal);
    // Unasked, it only lengthens the part, and only from a face near its end.
    offer.range[0] = if top - level < (top - bottom) / 2.0 { 0.0 } else { f64::MAX };
    (level - bottom > 1e-3).then_some(offer)
}

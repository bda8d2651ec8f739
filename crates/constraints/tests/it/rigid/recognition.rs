//! What is recognised between nearby surfaces, and how it is thinned.

use tugcad_constraints::rigid::{Candidate, Filter, Relation, Source, Span};

use super::*;

fn look(fixed: Vec<Surface>, held: Vec<Surface>, pose: Pose, filters: &[Filter]) -> Vec<Candidate> {
    let mut scene = Scene::new();
    ground(&mut scene, fixed);
    let mut grab = Grab::new(body(&mut scene, held, pose));
    grab.recognizer.filters = filters.to_vec();
    let found = grab.recognize(&scene);
    grab.recognizer.exhaustive = true;
    assert_eq!(found, grab.recognize(&scene));
    found
}

fn relations(found: &[Candidate]) -> Vec<Relation> {
    found.iter().map(|candidate| candidate.relation).collect()
}

/// `held` is seen a little off its place, and accepting `relation` puts it right.
#[track_caller]
fn check(relation: Relation, fixed: Vec<Surface>, held: Vec<Surface>) -> Candidate {
    let off = Pose::new(Vector::new(0.2, -0.1, 0.3), Vector::new(0.02, 0.01, -0.02));
    let found = look(fixed.clone(), held.clone(), off, &[]);
    let candidate = found.iter().find(|candidate| candidate.relation == relation);
    let candidate =
        candidate.unwrap_or_else(|| panic!("no {relation:?} in {:?}", relations(&found)));

    let mut scene = Scene::new();
    ground(&mut scene, fixed);
    let held = body(&mut scene, held, off);
    let id = Grab::new(held).accept(&mut scene, candidate).unwrap().id;
    assert!(scene.error(id) < 1e-9);
    scene.set_pose(held, Pose::identity());
    assert!(scene.error(id) < 1e-9, "it does not hold where the two were made");
    candidate.clone()
}

fn floor(z: f64, up: f64) -> Surface {
    Surface::rectangle(p(0.0, 5.0 - 5.0 * up, z), X * 10.0, Y * 10.0 * up)
}

fn wall(x: f64, way: f64) -> Surface {
    Surface::rectangle(p(x, 0.0, 5.0 - 5.0 * way), Y * 10.0, Z * 10.0 * way)
}

fn edge(z: f64, direction: Vector) -> Surface {
    Surface::edge(p(0.0, 0.0, z), p(0.0, 0.0, z) + direction * 10.0)
}

#[test]
fn the_twelve_relations() {
    let one = |relation, fixed, held| check(relation, vec![fixed], vec![held]).constraint.kind;
    let three = Kind::Distance(Span::exactly(3.0));
    one(Relation::Against, floor(0.0, 1.0), floor(0.0, -1.0));
    one(Relation::Aligned, floor(0.0, 1.0), floor(0.0, 1.0));
    assert_eq!(one(Relation::FaceDistance, floor(0.0, 1.0), floor(3.0, -1.0)), three);
    one(Relation::ParallelFaces, floor(0.0, 1.0), floor(3.3, -1.0));
    one(Relation::PerpendicularFaces, floor(0.0, 1.0), wall(0.0, 1.0));
    one(Relation::ParallelLines, edge(0.0, X), edge(3.3, X));
    one(Relation::PerpendicularLines, edge(0.0, X), edge(1.0, Y));
    one(
        Relation::Collinear,
        Surface::hole(O, Z * 5.0, 2.0),
        Surface::hole(p(0.0, 0.0, 5.0), Z * 5.0, 2.0),
    );
    assert_eq!(one(Relation::LineDistance, edge(0.0, X), edge(3.0, X)), three);
    assert_eq!(one(Relation::FaceLineDistance, floor(0.0, 1.0), edge(3.0, X)), three);
    one(Relation::CoEdge, edge(0.0, X), edge(0.0, X));
    one(Relation::CoCircle, Surface::rim(O, Z, 4.0), Surface::rim(O, -Z, 4.0));
}

#[test]
fn tangency_symmetry_and_mating_features() {
    check(
        Relation::Tangent,
        vec![floor(0.0, 1.0)],
        vec![Surface::shaft(p(0.0, 5.0, 3.0), X * 10.0, 3.0)],
    );
    check(
        Relation::ShaftInHole,
        vec![Surface::hole(O, Z * 9.0, 3.0)],
        vec![Surface::shaft(O, Z * 9.0, 3.0)],
    );
    let slot = || vec![wall(0.0, 1.0), wall(6.0, -1.0)];
    let key = check(Relation::KeyInSlot, slot(), vec![wall(0.0, -1.0), wall(6.0, 1.0)]);
    assert!(matches!(key.sources, [Source::Between(..), Source::Between(..)]));
    check(Relation::Symmetric, slot(), vec![wall(1.5, -1.0), wall(4.5, 1.0)]);
    let vee = |z: f64, way: f64| {
        let side = |x: f64| {
            Surface::rectangle(
                p(0.0, 5.0 - 5.0 * way * x, z),
                Vector::new(3.0 * x, 0.0, 9.0),
                Y * 10.0 * way * x,
            )
        };
        vec![side(1.0), side(-1.0)]
    };
    check(Relation::Symmetric, vee(0.0, 1.0), vee(2.0, -1.0));
}

#[test]
fn a_holes_mouth_is_a_face() {
    let plate =
        vec![Surface::ring(O, Z, 12.0, 30.0), Surface::hole(p(0.0, 0.0, -9.0), Z * 9.0, 12.0)];
    let found = look(
        plate,
        Surface::rod(O, Z * 8.0, 2.0),
        Pose::translation(0.0, 0.0, 0.7),
        &[Filter::Agreeing],
    );
    let mouth = found.iter().find(|found| found.relation == Relation::Against).unwrap();
    assert_eq!(mouth.sources, [Source::Surface(0), Source::Surface(1)]);
    assert!(!mouth.seats, "nothing holds the rod up there");
}

#[test]
fn filters_apply_in_the_order_given() {
    let halves =
        || vec![Surface::hole(O, Z * 5.0, 3.0), Surface::hole(p(0.0, 0.0, 5.0), Z * 5.0, 3.0)];
    let stepped =
        || vec![Surface::shaft(O, Z * 10.0, 3.0), Surface::shaft(p(0.0, 0.0, 10.0), Z * 4.0, 2.0)];
    let seen = |filters: &[Filter]| {
        relations(&look(halves(), stepped(), Pose::translation(0.3, 0.0, 0.0), filters))
    };
    let (fit, coaxial) = (Relation::ShaftInHole, Relation::Collinear);
    assert_eq!(seen(&[]), [fit, fit, coaxial]);
    assert_eq!(seen(&[Filter::EqualRadii]), [fit, fit]);
    assert_eq!(seen(&[Filter::Without(fit)]), [coaxial]);
    assert_eq!(seen(&[Filter::Duplicates, Filter::Nearest(2)]), [fit, coaxial]);
    assert_eq!(seen(&[Filter::Nearest(2), Filter::Duplicates]), [fit]);
}

#[test]
fn a_nearer_face_loses_to_one_that_would_be_sunk_into() {
    // The part rests on the lower step and clears the upper one by 0.6, which is nearer when sunk.
    let step = |x: f64, z: f64, up: f64| {
        Surface::rectangle(p(x, 5.0 - 5.0 * up, z), X * 10.0, Y * 10.0 * up)
    };
    let (stairs, part) = (
        vec![step(0.0, 0.0, 1.0), step(15.0, 5.0, 1.0)],
        vec![step(0.0, 0.0, -1.0), step(15.0, 5.6, -1.0)],
    );
    let first = |filters: &[Filter]| {
        look(stairs.clone(), part.clone(), Pose::translation(0.0, 0.0, -0.5), filters)[0].sources
    };
    assert_eq!(first(&[]), [Source::Surface(1); 2]);
    assert_eq!(first(&[Filter::Agreeing]), [Source::Surface(0); 2]);
}

#[test]
fn toothed_wheels_mesh_by_their_tooth_counts() {
    let wheel = |center: Point, teeth: u32| -> Vec<_> {
        let radius = f64::from(teeth + 2);
        let tip = |tooth: u32| {
            let at = |share: f64, z| {
                center
                    + Pose::rotation(
                        Z * (f64::from(tooth) + share) / f64::from(teeth) * std::f64::consts::TAU,
                    ) * X
                        * radius
                    + Z * z
            };
            let corners = vec![at(0.0, 0.0), at(0.2, 0.0), at(0.2, 5.0), at(0.0, 5.0)];
            Surface::new(Geometry::cylinder(center, Z, radius), corners, vec![[0, 1, 2], [0, 2, 3]])
        };
        (0..teeth).map(tip).collect()
    };
    let mut scene = Scene::new();
    let frame = ground(&mut scene, Vec::new());
    let [small, large] = [(O, 12), (p(42.0, 0.0, 0.0), 30)].map(|(center, teeth)| {
        let wheel = body(&mut scene, wheel(center, teeth), Pose::identity());
        hinge(&mut scene, frame, wheel, center, Z);
        wheel
    });
    let accepted = Grab::new(large).seat(&mut scene);
    assert_eq!(accepted.len(), 1);
    drag(&mut scene, small, O, Pose::rotation(Z), Hold::Turn);
    assert_near(scene.pose(large).rotation.scaled_axis().z, -0.4);
}

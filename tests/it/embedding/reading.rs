//! The history, entities and measures.

use super::{assert_near, with_block};
use crate::support::assert_close;
use std::f64::consts::PI;
use tugcad::build::*;
use tugcad::inspect::{Geometry, Unit};
use tugcad::{Design, Detail, ErrorKind, Kind};

#[test]
fn the_history_lists_steps_with_their_fields() {
    let (mut design, block) = with_block();
    let radius = design.parameter("radius", "1 + 1").unwrap();
    design.build(Fillet::new(block.edges().top().front(), &radius)).unwrap();
    design.limit("radius", Some(1.0), None).unwrap();
    let [cuboid, fillet] = &design.history()[..] else { panic!() };
    let sizes = &cuboid.field("size").unwrap().numbers;
    assert!(sizes.iter().map(|it| (&*it.title, it.value.unwrap())).eq([
        ("width", 40.0),
        ("depth", 20.0),
        ("height", 10.0)
    ]));
    assert!(cuboid.field("location").unwrap().numbers.iter().any(|it| it.unit == Unit::Degrees));
    assert_eq!((fillet.type_name, &fillet.inputs[..]), ("fillet", &[block.id().clone()][..]));
    assert_eq!(fillet.references[0].to_string(), "ET(front,block)");
    assert_eq!(fillet.field("edges").unwrap().json.as_deref(), Some("[\"ET(front,block)\"]"));
    let parameter = &design.parameters()[0];
    assert_eq!(
        (&*parameter.target, parameter.value, parameter.min),
        ("radius", Some(2.0), Some(1.0))
    );
    assert_eq!(design.step("nothing").unwrap_err().kind(), ErrorKind::NotFound);
}

#[test]
fn entities_know_their_geometry_in_the_world() {
    let mut design = Design::new();
    let horn = design.build(Cone::new(4, 1, 3).turned(Y, 90).at(10, 0, 0)).unwrap();
    let side = design.select_one(&horn.faces().round()).unwrap();
    let Geometry::Cone { half_angle, convex: true, .. } = side.geometry() else {
        panic!("{side:?}")
    };
    assert_close(half_angle.abs(), 45.0);
    assert_close(side.geometry().axis().unwrap()[0].abs(), 1.0);
    assert_close(side.size(), 5.0 * PI * 18f64.sqrt());
    assert_eq!(
        (side.geometry_name(), side.label().operation(), side.kind()),
        ("cone", horn.id(), Kind::Face)
    );

    let tip = design.select_one(&horn.faces().right()).unwrap();
    assert_near(tip.center(), [13.0, 0.0, 0.0]);
    assert_near(tip.normal().unwrap(), X);
    assert_close(tip.point()[0], 13.0);
    assert_eq!(tip.neighbours(), [side]);
    let [rim] = &tip.adjacent(Kind::Edge)[..] else { panic!() };
    assert!(
        matches!(rim.geometry(), Geometry::Circle { center, .. } if (center[0] - 13.0).abs() < 1e-9)
    );
    assert_eq!(tip.part().resolve(&rim.name()), std::slice::from_ref(rim));

    let mesh = tip.mesh();
    assert!(mesh.positions.iter().all(|at| at[2] == 3.0) && mesh.edges.len() == 1);
    assert_eq!((mesh.name_of(0), rim.mesh().triangles.len()), (Some(tip.name()), 0));
}

#[test]
fn a_box_has_the_neighbours_and_distances_of_a_box() {
    let (mut design, block) = with_block();
    let ball = design.build(Sphere::new(5).at(20, 10, 22)).unwrap();
    let mut one = |selection: Selection| design.select_one(&selection).unwrap();
    let (top, corner) = (one(block.faces().top()), one(block.vertices().furthest([-1.0; 3])));
    let edge = one(block.edges().top().back());
    assert_eq!([&top, &edge, &corner].map(|entity| entity.neighbours().len()), [4, 4, 3]);
    assert_eq!((corner.adjacent(Kind::Face).len(), top.part().count(Kind::Edge)), (3, 12));
    assert_close(top.distance(&one(block.faces().bottom())).unwrap(), 10.0);
    assert_close(corner.distance(&edge).unwrap(), 500f64.sqrt());
    assert_close(
        corner.distance(&one(block.vertices().furthest([1.0; 3]))).unwrap(),
        2100f64.sqrt(),
    );
    assert_close(top.distance(&edge).unwrap(), 0.0);
    assert!((top.distance(&one(ball.faces())).unwrap() - 7.0).abs() < 0.01);
    design.set("block.size=1,1,1").unwrap();
    let bare = design.model_with(Detail::default().estimated().without_meshes()).unwrap();
    assert_eq!(bare.parts()[0].entities(Kind::Face)[0].distance(&top), None);
}

#[test]
fn a_lying_cylinder_has_its_inertia() {
    let mut design = Design::new();
    let rod = design.build(Cylinder::new(2, 10).turned(Y, 90).at(0, 3, 0)).unwrap();
    let found = design.mass_properties(&rod, 2.0).unwrap();
    assert_close(found.mass, 80.0 * PI);
    assert_near(found.center, [5.0, 3.0, 0.0]);
    for (axis, expected) in [2.0, 112.0 / 12.0, 112.0 / 12.0].into_iter().enumerate() {
        assert!(
            (found.inertia[axis][axis] / found.mass / expected - 1.0).abs() < 1e-3,
            "{found:?}"
        );
    }
    assert_eq!(design.mass_properties(&rod, f64::NAN).unwrap_err().kind(), ErrorKind::Invalid);
    assert_eq!(design.mass_properties("bar", 1.0).unwrap_err().kind(), ErrorKind::NotFound);
}

#[test]
fn a_section_gives_the_exact_faces_on_its_plane() {
    let mut design = Design::new();
    let ring = design.build(Torus::new(10, 2).at(5, 0, 0)).unwrap();
    let before = design.to_json();
    let mut areas = |origin, normal| -> Vec<f64> {
        design.section(&ring, origin, normal).unwrap().iter().map(|face| face.size() / PI).collect()
    };
    // OpenCASCADE gives these two circles as splines.
    let tubes = areas([5.0, 0.0, 0.0], [-3.0, 0.0, 0.0]);
    assert!(tubes.len() == 2 && tubes.iter().all(|area| (area - 4.0).abs() < 1e-3), "{tubes:?}");
    assert_near(areas([0.0, 0.0, 1.0], Z).try_into().unwrap(), [40.0 * 3f64.sqrt()]);
    assert!(areas([0.0, 0.0, 3.0], Z).is_empty() && areas([0.0, 0.0, -3.0], Z).is_empty());
    assert_eq!(design.section(&ring, [0.0; 3], [0.0; 3]).unwrap_err().kind(), ErrorKind::Invalid);
    assert_eq!(design.to_json(), before);
}

#[test]
fn vectors_convert_to_and_from_nalgebra_and_mint() {
    let (mut design, _) = with_block();
    let (origin, down) =
        (nalgebra::Point3::new(5.0, 6.0, 99.0), mint::Vector3 { x: 0.0, y: 0.0, z: -1.0 });
    let top = design.pick(origin.into(), down.into()).unwrap().unwrap();
    assert_close(mint::Point3::from(top.spot()).z, 10.0);

    let quarter = nalgebra::UnitQuaternion::from_euler_angles(0.0, 0.0, PI / 2.0);
    let quarter = mint::Quaternion::from(<[f64; 4]>::from(quarter.coords));
    design
        .move_part("block", tugcad::Motion::by([0.0; 3]).rotating(quarter.into()), false)
        .unwrap();
    let placement = design.model().unwrap().parts()[0].placement();
    assert_near(
        nalgebra::Matrix4::from(placement).transform_point(&origin).into(),
        [-6.0, 5.0, 99.0],
    );
    assert_close(mint::ColumnMatrix4::from(placement).x.y, 1.0);
}

#[test]
fn parts_have_exact_distances_and_clashes() {
    let (mut design, block) = with_block();
    let ball = design.build(Sphere::new(5).at(20, 10, 22)).unwrap();
    let cube = design.build(Cuboid::new(2, 2, 2).at(-1, -1, -1)).unwrap();
    assert_close(design.distance(&ball, &block).unwrap(), 7.0);
    assert_eq!(design.distance(&block, &cube).unwrap(), 0.0);
    let [near, overlap] = &design.clashes(Some(8.0)).unwrap().found[..] else { panic!() };
    assert_eq!(overlap.parts, [block.id().clone(), cube.id().clone()]);
    assert_near([near.distance.unwrap(), near.volume, overlap.volume], [7.0, 0.0, 1.0]);
    assert_eq!(design.clashes(Some(f64::NAN)).unwrap_err().kind(), ErrorKind::Invalid);
}

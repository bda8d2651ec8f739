//! Building, reading and editing mates.

use super::{assert_near, with_block};
use crate::support::assert_close;
use tugcad::build::*;
use tugcad::{Design, Error, ErrorKind, Motion};

/// The fixed block, and beside it a loose solid.
fn with(loose: impl Build<Output = Solid>) -> (Design, Solid, Solid) {
    let (mut design, block) = with_block();
    design.fix(&block, true).unwrap();
    let loose = design.build(loose).unwrap();
    (design, block, loose)
}

fn cube() -> Cuboid {
    Cuboid::new(4, 4, 4).at(50, 0, 20)
}

type Make = fn(&Solid, &Solid) -> Mate;

#[test]
fn each_mate_between_flat_things_leaves_its_freedoms() {
    fn sides(solid: &Solid) -> MateEnd {
        MateEnd::midplane(solid.faces().left(), solid.faces().right())
    }
    let mates: [(Make, usize); 10] = [
        (|a, b| Mate::coincident(a.faces().top(), b.vertices().bottom().left().front()), 5),
        (|a, b| Mate::co_edge(a.edges().top().front(), b.edges().bottom().front()), 2),
        (|a, b| Mate::parallel(a.faces().top(), b.faces().top()), 4),
        (|a, b| Mate::perpendicular(a.faces().top(), b.faces().left()), 5),
        (|a, b| Mate::angle(a.faces().top(), b.faces().left()).value(70), 5),
        (|a, b| Mate::distance(a.faces().top(), b.faces().bottom()).between(1, 20), 4),
        (|a, b| Mate::symmetric(sides(a), sides(b)), 3),
        (|a, b| Mate::symmetric(a.faces().left(), b.faces().right()).about(a.faces().right()), 3),
        (|a, b| Mate::rigid(a, b), 0),
        (|a, b| Mate::new("aligned", a.faces().top(), b.faces().top()).field("id", "\"level\""), 3),
    ];
    for (make, count) in mates {
        let (mut design, block, cube) = with(cube());
        design.build(make(&block, &cube)).unwrap();
        assert_eq!(design.freedoms(&cube).unwrap().count, count, "{}", design.mates()[0]);
    }
}

#[test]
fn each_mate_between_round_things_leaves_its_freedoms() {
    let mates: [(Make, usize); 6] = [
        (|a, b| Mate::co_circle(a.edges().round().top(), b.edges().bottom()), 1),
        (|a, b| Mate::cylindrical_fit(a.faces().round(), b.faces().round()), 2),
        (|a, b| Mate::tangent(a.faces().right(), b.faces().round()), 4),
        (
            |a, b| {
                Mate::coincident(
                    MateEnd::center(a.edges().round().top()),
                    MateEnd::center(b.edges().top()),
                )
            },
            3,
        ),
        (|a, b| Mate::gear(MateEnd::axis(a.faces().round()), b.faces().round()).value(2), 5),
        (|a, b| Mate::rack_and_pinion(b.faces().round(), a.faces().front()), 5),
    ];
    for (make, count) in mates {
        let (mut design, block, pin) = with(Cylinder::new(3, 8).at(50, 0, 0));
        let block = design.build(Cylinder::new(3, 10).at(10, 10, 0).cut_from(&block)).unwrap();
        design.build(make(&block, &pin)).unwrap();
        assert_eq!(design.freedoms(&pin).unwrap().count, count, "{}", design.mates()[0]);
    }
    let (mut design, block, ball) = with(Sphere::new(3).at(50, 0, 0));
    let block = design.build(Sphere::new(3).at(10, 10, 10).cut_from(&block)).unwrap();
    design.build(Mate::spherical_fit(block.faces().round(), ball.faces())).unwrap();
    assert_near(design.freedoms(&ball).unwrap().origin, [10.0, 10.0, 10.0]);
}

#[test]
fn limits_bound_the_travel() {
    let (mut design, block, pin) = with(Cylinder::new(3, 8));
    let hinge = Mate::concentric(block.edges().along(Z).left().front(), pin.faces().round());
    design.build(hinge.slide(-1, 5).turn(-10, 90)).unwrap();
    let travel = design.freedoms(&pin).unwrap().axes[2];
    assert_near(travel.direction, Z);
    assert_near(travel.slide.unwrap(), [-1.0, 5.0]);
    assert_near(travel.turn.unwrap(), [-10.0, 90.0]);
}

#[test]
fn a_mate_is_read_edited_refused_and_removed() {
    let (mut design, block, cube) = with(cube());
    let height = |design: &mut Design| design.model().unwrap().parts()[1].bounds()[0][2];
    let gap = Mate::distance(block.faces().top(), cube.faces().bottom()).value(3).named("gap");
    assert_eq!(design.build(gap).unwrap(), "gap");
    assert_close(height(&mut design), 13.0);
    design.set_field("gap", "value", 7).unwrap();
    assert_close(height(&mut design), 17.0);

    let mate = design.mates_on(&cube).unwrap().remove(0);
    assert_eq!(
        (mate.type_name.as_str(), mate.value, &mate.ends[1].part),
        ("distance", Some(7.0), cube.id())
    );
    assert_eq!(design.fixed(), [block.id().clone()]);
    let error =
        design.build(Mate::against(block.faces().top(), cube.faces().bottom())).unwrap_err();
    assert!(matches!(&error, Error::Conflict { with, .. } if with == &["gap"]), "{error:?}");
    assert_eq!(error.kind(), ErrorKind::Conflict);

    design.remove_mate(&mate.name).unwrap();
    assert_close(height(&mut design), 17.0);
    design.move_part(&cube, Motion::by([-45.0, 5.0, -7.0]), false).unwrap();
    assert_eq!(design.recognize_mates().unwrap()[0].type_name, "against");
}

#[test]
fn instances_are_mated_and_listed_in_their_groups() {
    let (mut design, block, jaw) = with(Cuboid::new(4, 4, 4));
    let jaws = [0, 10].map(|x| design.build(Instance::of(&jaw).at(x, 0, 50)).unwrap());
    design.build(Group::new(&jaws).named("gripper").label("Gripper")).unwrap();
    let foot = MateEnd::from(jaw.faces().bottom()).on("gripper/instance2");
    design.build(Mate::against(block.faces().top(), foot)).unwrap();

    let tree = design.model().unwrap().tree();
    assert!(tree.iter().map(|branch| branch.label.as_str()).eq(["block", "Gripper"]));
    assert!(tree[1].part.is_none() && tree[1].members[1].id == "gripper/instance2");
    let member = tree[1].members[0].part.as_ref().unwrap();
    assert_close(member.bounds()[0][2], 10.0);
    assert_eq!(member.solid(), jaw);
}

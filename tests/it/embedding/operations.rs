//! Every builder of a solid, against closed forms.

use super::{assert_near, volume, with_block};
use crate::support::assert_close;
use std::f64::consts::PI;
use tugcad::build::*;
use tugcad::files::Format;
use tugcad::{Design, Error, ErrorKind};

type Built = Result<Solid, Error>;
type Editing<'a> = dyn Fn(&Solid) -> DirectEdit + 'a;

/// Builds on a design that holds the block, which stays a part unless it is consumed.
#[track_caller]
fn check(expected: f64, build: impl FnOnce(&mut Design, &Solid) -> Built) -> [[f64; 3]; 2] {
    let (mut design, block) = with_block();
    let solid = build(&mut design, &block).unwrap();
    volume(&mut design);
    let model = design.model().unwrap();
    let part = model.part(&solid).unwrap();
    assert!((part.volume() / expected - 1.0).abs() < 1e-4, "{} is not {expected}", part.volume());
    part.bounds()
}

fn square(design: &mut Design, plane: &Plane, low: (i32, i32), side: i32) -> Vec<Curve> {
    design.sketch(plane, |sketch| sketch.rectangle(low, (low.0 + side, low.1 + side))).unwrap()
}

fn frustum(height: f64, one: f64, other: f64) -> f64 {
    height * (one + (one * other).sqrt() + other) / 3.0
}

#[test]
fn primitives_are_placed_and_combined() {
    check(PI * frustum(6.0, 16.0, 4.0), |d, _| d.build(Cone::new(4, 2, 6)));
    check(2.0 * PI * PI * 20.0, |d, _| d.build(Torus::new(5, 2)));
    let bounds = check(6.0, |d, _| d.build(Cuboid::new(1, 2, 3).turned(Z, 90).at(5, 0, 0)));
    assert_near(bounds[0], [3.0, 0.0, 0.0]);
    let combine = |expected, boolean: fn(&Solid, &Solid) -> Boolean| {
        check(expected, |d, block| {
            let tool = d.build(Cuboid::new(10, 20, 20))?;
            d.build(boolean(block, &tool).keep_splits())
        })
    };
    combine(10000.0, Boolean::fuse);
    combine(6000.0, Boolean::cut);
    combine(2000.0, Boolean::common);
    check(8000.0 - 20.0, |d, block| {
        let chamfer = Operation::new("chamfer").node("solid", block).value("distance", 1);
        d.build(chamfer.entities("edges", block.edges().top().front()).field("label", "\"Bevel\""))
    });
}

#[test]
fn extrusions_end_where_they_are_told() {
    let roof = |d: &mut Design| {
        let plane = d.build(Workplane::new([0.0, 0.0, 30.0], Z, X)).unwrap();
        square(d, &plane, (2, 2), 4)
    };
    let extrude = |expected: f64, make: &dyn Fn(&[Curve], &Solid) -> Extrude| {
        check(expected, |d, block| {
            let outline = roof(d);
            d.build(make(&outline, block))
        })
    };
    assert_near(extrude(96.0, &|it, _| Extrude::new(it, 6).symmetric())[0], [2.0, 2.0, 27.0]);
    assert_near(
        extrude(96.0, &|it, _| Extrude::new(it, 6).direction([1.0, 0.0, 1.0]))[1],
        [12.0, 6.0, 36.0],
    );
    let tapered = frustum(1.0, 16.0, 36.0) + frustum(1.0, 16.0, 4.0);
    extrude(tapered, &|it, _| Extrude::new(it, 1).taper(45).back(1).back_taper(-45));
    extrude(320.0, &|it, block| Extrude::to_face(it, block.faces().top()).reverse());
    extrude(336.0, &|it, block| Extrude::to_solid(it, block).reverse().beyond(1));
    extrude(480.0, &|it, _| Extrude::to_plane(it, &Plane::xy()).reverse());
    extrude(8000.0 - 160.0, &|it, block| Extrude::through(it, block).reverse().cut_from(block));
    check(9000.0, |d, block| d.build(Extrude::new(block.faces().right(), 5).fused_to(block)));
}

#[test]
fn profiles_are_revolved_swept_wound_and_lofted() {
    // By Pappus, a 2 × 2 square whose middle is 6 from the axis sweeps 48π in one turn.
    let turn = |expected: f64, make: &dyn Fn(&mut Design, &[Curve]) -> Built| {
        check(expected, |d, _| {
            let outline = square(d, &Plane::xz(), (5, 0), 2);
            make(d, &outline)
        })
    };
    turn(12.0 * PI, &|d, it| d.build(Revolve::new(it, Axis::z(), 90).symmetric()));
    turn(24.0 * PI, &|d, it| d.build(Revolve::new(it, &Plane::xy(), 90).reverse().back_angle(90)));
    turn(8.0 * PI, &|d, it| d.build(Revolve::new(it, &it[0], 360)));
    turn(96.0 * PI, &|d, it| d.build(Helix::new(it, Axis::z(), 5, 10).left_handed()));
    let bounds = turn(48.0 * PI, &|d, it| {
        d.build(Helix::with_turns(it, Axis::z(), 5, 1).angle(0).reverse())
    });
    assert!(bounds[0][2] < -4.9);
    turn(40.0, &|d, it| {
        let path = d.sketch(&Plane::xy(), |sketch| sketch.line((6, 0), (6, 10)))?;
        d.build(Sweep::new(it, [&path]).binormal(Z).round_corners())
    });
    check(40.0 * PI, |d, block| {
        let rim = d.sketch(&Plane::yz(), |sketch| sketch.circle((0, 0), 1))?;
        d.build(Sweep::along(&rim, block.edges().bottom().front()).frenet().field("part", "true"))
    });
    check(frustum(6.0, 16.0, 4.0) + frustum(3.0, 4.0, 0.0), |d, _| {
        let [middle, top] =
            [6, 9].map(|height| d.build(Workplane::offset(&Plane::xy(), height)).unwrap());
        let (low, high) = (square(d, &Plane::xy(), (0, 0), 4), square(d, &middle, (1, 1), 2));
        let tip = d.sketch(&top, |sketch| sketch.point((2, 2)))?;
        d.build(Loft::new([Profile::from(&low), (&high).into(), (&tip).into()]).ruled())
    });
}

#[test]
fn a_closed_loft_is_stored_as_such() {
    let mut design = Design::new();
    let sections = [Plane::xz(), Plane::yz()].map(|plane| square(&mut design, &plane, (5, 0), 2));
    let ring = design.build(Loft::new(&sections).closed()).unwrap();
    assert_eq!(design.step(&ring).unwrap().field("closed").unwrap().json.as_deref(), Some("true"));
}

#[test]
fn holes_have_their_heads_and_tips() {
    let drill = |removed: f64, make: &dyn Fn(&Point, &Solid) -> Hole| {
        check(8000.0 - removed, |d, block| {
            let top = d.build(Workplane::centered_on(block.faces().top()))?;
            let middle = d.sketch(&top, |sketch| sketch.point((0, 0)))?;
            d.build(make(&middle, block))
        })
    };
    drill(PI * (32.0 + 32.0), &|at, block| Hole::through([at], 4, block).counterbore(8, 2));
    drill(PI * (12.0 + 8.0 / 3.0), &|at, block| {
        Hole::new([at], 4, 5).tip_angle(90).tip_in_depth().cut_from(block)
    });
    drill(PI * frustum(2.0, 16.0, 4.0), &|at, block| {
        Hole::new([at], 8, 2).taper(-45).cut_from(block)
    });
}

#[test]
fn solids_are_bevelled_hollowed_grown_and_drafted() {
    let edge = |block: &Solid| block.edges().top().front();
    check(8000.0 - 40.0 * (4.0 - PI), |d, block| d.build(Fillet::varying(edge(block), 2, 2)));
    check(8000.0 - 60.0, |d, block| {
        d.build(Chamfer::new(edge(block), 1).second_distance(3).first_faces(block.faces().top()))
    });
    check(8000.0 - 80.0 * 3f64.sqrt(), |d, block| {
        d.build(Chamfer::new(edge(block), 2).angle(60).first_faces(block.faces().top()))
    });
    check(8000.0 - 38.0 * 18.0 * 8.0, |d, block| d.build(Shell::sealed(block, 1)));
    check(42.0 * 22.0 * 11.0 - 8000.0, |d, block| {
        d.build(Shell::new(block.faces().top(), 1).outward())
    });
    check(8000.0 + 2800.0 + 70.0 * PI + 4.0 * PI / 3.0, |d, block| {
        d.build(Offset::new(block, 1).round())
    });
    check(8000.0 + 1000.0, |d, block| {
        d.build(Draft::new(block.faces().left(), &Plane::xy(), 45).pull(Axis::z()).reverse())
    });
}

#[test]
fn solids_and_features_are_repeated() {
    check(16000.0, |d, block| d.build(Mirror::new(block, &Plane::yz())));
    let bounds = check(16000.0, |d, block| {
        d.build(LinearPattern::new(block, Axis::y(), 3, 30).copies_only())
    });
    assert_near(bounds[0], [0.0, 30.0, 0.0]);
    check(8000.0 - 30.0 * PI, |d, block| {
        let drilled = d.build(Cylinder::new(1, 10).at(35, 5, 0).cut_from(block))?;
        let edge = d.build(DatumAxis::new([0.0; 3], X))?;
        d.build(LinearPattern::over(&drilled, &edge, 3, 20).reverse().features([&drilled]))
    });
    let bounds = check(16000.0, |d, block| {
        let upright = d.build(DatumAxis::of(block.edges().along(Z).left().front()))?;
        d.build(CircularPattern::new(block, &upright, 2).step_angle(180))
    });
    assert_near(bounds[0], [-40.0, -20.0, 0.0]);
    check(32000.0, |d, block| {
        let [from, to] = d.sketch(&Plane::xz(), |sketch| [0, 1].map(|v| sketch.point((-1, v))))?;
        let axis = d.build(DatumAxis::between(&from, &to))?;
        d.build(CircularPattern::new(block, &axis, 4))
    });
}

#[test]
fn selections_choose_by_geometry() {
    let (mut design, block) = with_block();
    let boss = design.build(Cylinder::new(3, 5).at(10, 10, 10)).unwrap();
    let part = design.build(Boolean::fuse(&block, &boss)).unwrap();
    for (selection, count) in [
        (part.faces(), 8),
        (part.faces().flat(), 7),
        (part.faces().facing(Z), 2),
        (part.faces().along(Z), 1),
        (part.faces().made_by(&boss), 2),
        (part.faces().smallest().edges().faces(), 2),
        (part.faces().back().vertices(), 4),
        (part.edges(), 14),
        (part.edges().straight().largest(), 4),
        (part.edges().except(part.edges().round()), 12),
        (part.edges().filter(|edge| edge.size() < 15.0), 4),
        (part.vertices().furthest([1.0, 1.0, -1.0]), 1),
        (part.faces().facing([0.0; 3]), 0),
    ] {
        assert_eq!(design.select(&selection).unwrap().len(), count, "{selection:?}");
    }
}

#[test]
fn direct_edits_of_a_solid_from_a_step_file() {
    let (mut design, block) = with_block();
    let part = design.build(Cylinder::new(2, 10).at(10, 10, 0).cut_from(&block)).unwrap();
    let corner = |x, y| part.edges().along(Z).furthest([x, y, 0.0]);
    let part = design.build(Fillet::new(corner(1.0, 1.0), 3)).unwrap();
    design.build(Chamfer::new(part.edges().along(Z).furthest([1.0, -1.0, 0.0]), 2)).unwrap();
    let step = design.to_bytes(Format::Step, &Default::default()).unwrap().bytes;

    let area = |hole: f64, fillet: f64, chamfer: f64| {
        800.0 - PI * hole * hole - (1.0 - PI / 4.0) * fillet * fillet - chamfer * chamfer / 2.0
    };
    let hole = |part: &Solid| part.faces().round().left();
    let edits: [(&Editing, f64); 7] = [
        (&|it| DirectEdit::offset(it.faces().top(), 5), 15.0 * area(2.0, 3.0, 2.0)),
        (&|it| DirectEdit::diameter(hole(it), 6), 10.0 * area(3.0, 3.0, 2.0)),
        (&|it| DirectEdit::radius(it.faces().round().right(), 5), 10.0 * area(2.0, 5.0, 2.0)),
        (
            &|it| DirectEdit::distance(it.faces().facing([1.0, -1.0, 0.0]), 4),
            10.0 * area(2.0, 3.0, 4.0),
        ),
        (&|it| DirectEdit::stretch(it.faces().right(), 10), 10.0 * (area(2.0, 3.0, 2.0) + 200.0)),
        (&|it| DirectEdit::shift(hole(it), [5, 0, 0]), 10.0 * area(2.0, 3.0, 2.0)),
        (&|it| DirectEdit::delete(hole(it)), 10.0 * area(0.0, 3.0, 2.0)),
    ];
    for (place, (edit, expected)) in edits.into_iter().enumerate() {
        let mut design = Design::new();
        design.load_bytes(&step, Format::Step).unwrap();
        let id = design.model().unwrap().parts()[0].id().to_owned();
        let edited = design.build(edit(&design.find(&id).unwrap())).unwrap();
        assert_close(volume(&mut design), expected);
        if place == 5 {
            assert_near(design.select_one(&hole(&edited)).unwrap().center(), [15.0, 10.0, 5.0]);
        }
    }
}

#[test]
fn a_thread_takes_the_iso_groove_from_a_shaft() {
    let mut design = Design::new();
    let rod = design.build(Cylinder::new(5, 20)).unwrap();
    let start = design.build(DatumAxis::new([0.0, 0.0, 5.0], Z)).unwrap();
    design.build(Thread::new(rod.faces().round(), start, 1, 2)).unwrap();
    // Three turns of a trapezium, 7/8 wide at the wall and 1/4 at its root, by Pappus.
    let (depth, wide, narrow) = (0.625 * 0.75_f64.sqrt(), 0.875, 0.25);
    let centroid = 5.0 - depth * (wide + 2.0 * narrow) / (3.0 * (wide + narrow));
    let groove = 3.0 * 2.0 * PI * centroid * depth * (wide + narrow) / 2.0;
    let taken = PI * 25.0 * 20.0 - volume(&mut design);
    assert!((taken / groove - 1.0).abs() < 1e-2, "{taken} is not {groove}");
}

#[test]
fn a_flipped_plane_extrudes_the_other_way() {
    let bounds = check(8.0, |design, block| {
        let plane = design.build(Workplane::on(block.faces().top()).flip())?;
        let square = square(design, &plane, (0, 0), 2);
        design.build(Extrude::new(&square, 2))
    });
    assert_near([bounds[0][2], bounds[1][2]], [8.0, 10.0]);
}

#[test]
fn what_cannot_be_built_is_refused_with_its_kind_and_changes_nothing() {
    let (mut design, block) = with_block();
    let flat = design.build(Sphere::new(0)).unwrap();
    let before = design.to_json();
    let refusals = [
        (
            design.build(Fillet::new(block.edges().round(), 1)),
            ErrorKind::NotFound,
            "block.edges().round()",
        ),
        (design.build(Extrude::new(block.faces(), 1)), ErrorKind::Ambiguous, "chooses 6"),
        (design.build(Fillet::new(flat.edges(), 1)), ErrorKind::NotFound, "radius"),
        (
            design.build(Fillet::new(block.edges().or(flat.edges()), 1)),
            ErrorKind::Invalid,
            "two solids",
        ),
        (design.build(Sphere::new(f64::NAN)), ErrorKind::Invalid, "NaN"),
        (design.build(Sphere::new("2 +")), ErrorKind::Invalid, "2 +"),
        (design.build(Sphere::new(1).named("block")), ErrorKind::Invalid, "twice"),
        (design.build(Sphere::new(1).field("radius.x.y", "1")), ErrorKind::Invalid, "radius"),
        (design.build(Operation::new("filet")), ErrorKind::Invalid, "fillet"),
        (design.find::<Solid>("blok"), ErrorKind::NotFound, "`block`"),
    ];
    for (outcome, kind, words) in refusals {
        let error = outcome.unwrap_err();
        assert!(error.kind() == kind && error.to_string().contains(words), "{error:?}");
    }
    assert_eq!(design.to_json(), before);
}

#[test]
fn arithmetic_on_parameters_keeps_its_meaning() {
    let mut design = Design::new();
    let (a, b) = (design.parameter("a", 7).unwrap(), design.parameter("b c", 2).unwrap());
    for (value, expected) in [
        (&a - (&b - 1), 6.0),
        (&a / (&b * 4), 0.875),
        (-(&a + &b) * -1, 9.0),
        (&a - -&b, 9.0),
        (Value::from("1 + 2") * &b, 6.0),
        (Value::from(6) / 4, 1.5),
    ] {
        design.parameter("result", &value).unwrap();
        assert_close(design.values("result").unwrap()[0], expected);
    }
}

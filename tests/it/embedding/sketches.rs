//! Drawing, constraining and reading sketches.

use super::{assert_near, volume, with_block};
use crate::support::assert_close;
use std::f64::consts::PI;
use tugcad::build::*;
use tugcad::{Design, ProblemKind};

#[test]
fn every_curve_bounds_its_area() {
    let mut design = Design::new();
    let outline = design.sketch(&Plane::xy(), |sketch| {
        let chord = sketch.line((-20, 0), (20, 0));
        let [from, to] = chord.points() else { unreachable!() };
        let guide = sketch.construction(|sketch| sketch.circle((0, 5), 30));
        let triangle = sketch.polygon([[-10, 2], [-6, 2], [-10, 5]]);
        let curves = [sketch.arc(to, (0, 20), from), sketch.ellipse((5, 8), (9, 8), 2), guide];
        [vec![chord], curves.into(), triangle].concat()
    });
    design.build(Extrude::new(&outline.unwrap(), 1)).unwrap();
    assert_close(volume(&mut design), 200.0 * PI - 8.0 * PI - 6.0);

    let spline =
        design.sketch(&Plane::xy(), |it| it.spline([(0, 0), (4, 1), (5, 5), (1, 4)], true));
    let sketch = design.sketch_of(&spline.unwrap()).unwrap();
    let path = &sketch.curves[0].polyline;
    assert_near(path[0], path[path.len() - 1]);
    assert!(path.iter().any(|[u, v]| (u - 5.0).hypot(v - 5.0) < 0.2));
    assert_eq!((sketch.curves[0].type_name, sketch.freedoms), ("spline", Some(8)));
}

#[test]
fn constraints_use_up_freedoms_and_a_conflict_names_its_members() {
    let mut design = Design::new();
    let plane = Plane::xz();
    let (sides, slope) = (design.sketch(&plane, |sketch| {
        let sides = sketch.polygon([(1, 1), (10, 2), (9, 7)]);
        sketch.constrain(Relation::Coincident, &[&sides[0].points()[0], &plane]);
        sketch.constrain(Relation::Horizontal, &[&sides[0]]);
        sketch.dimension(Dimension::Distance, &[&sides[0]], 12);
        let slope = sketch.dimension(Dimension::Angle, &[&sides[0], &sides[2]], 30);
        (sides, slope)
    }))
    .unwrap();
    let sketch = design.sketch_of(&slope).unwrap();
    assert_eq!(
        (sketch.freedoms, sketch.constraints.len(), sketch.plane.as_str()),
        (Some(1), 4, "xz")
    );
    assert!(sketch.points.iter().map(|point| point.is_free).eq([false, false, true]));
    assert_near(sketch.points[1].at, [12.0, 0.0]);
    assert_near(sketch.placement[1], [0.0, 0.0, 1.0, 0.0]);

    design.set(&format!("{}.degrees=45", slope.id())).unwrap();
    design.sketch(&plane, |it| it.constrain(Relation::Vertical, &[&sides[1]])).unwrap();
    assert_near(design.sketch_of(&slope).unwrap().points[2].at, [12.0, 12.0]);
    let extra =
        design.sketch(&plane, |it| it.dimension(Dimension::Distance, &[&sides[1]], 5)).unwrap();
    let sketch = design.sketch_of(&slope).unwrap();
    assert_eq!(sketch.freedoms, None);
    assert!(sketch.problems.iter().all(|problem| problem.kind == ProblemKind::SketchConflict));
    assert!(sketch.problems.iter().any(|problem| problem.node == *extra.id()));
}

#[test]
fn a_point_follows_a_vertex() {
    let (mut design, block) = with_block();
    let rim = design.sketch(&Plane::xy(), |sketch| {
        let rim = sketch.circle((39, 1), 2);
        sketch.follow(&rim.points()[0], block.vertices().right().front().bottom());
        rim
    });
    design.build(Extrude::new(&rim.unwrap(), 10).cut_from(&block)).unwrap();
    design.set("block.size=50,20,10").unwrap();
    assert_close(volume(&mut design), 10000.0 - 10.0 * PI);
}

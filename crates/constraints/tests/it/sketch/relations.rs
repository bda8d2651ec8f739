use super::{BOX, SQUARED, UPRIGHT, check};

const AXES: &str = "o 0 0 given; x 1 0 given; y 0 1 given; line u o x; line v o y";

#[test]
fn each_constraint_takes_its_freedoms() {
    check(&[BOX], "c 40 20", 8);
    check(&[BOX, UPRIGHT], "c 40 20", 4);
    check(&[BOX, SQUARED, "fixed a"], "c 40 20", 2);
    check(&[BOX, UPRIGHT, "fixed a; distance ab = 7; equal ab bc"], "c 7 7", 0);
    check(&[BOX, "fixed ab cd"], "c 40 20", 0);
}

#[test]
fn a_loose_sketch_changes_as_little_as_it_can() {
    check(&[BOX, UPRIGHT, "distance ab = 50"], "a -5 0; c 45 20", 3);
    check(&["a 0 0; b 4 2; coincident a b"], "a 2 1; b 2 1", 2);
}

#[test]
fn points_on_lines_and_mirrors() {
    check(&[AXES, "p 3 4; on_curve p u"], "p 3 0", 1);
    check(&[AXES, "p 3 4 given; q -1 1; symmetric p q v"], "q -3 4", 0);
    check(&[AXES, "p 3 4 given; q -1 1; symmetric p q o"], "q -3 -4", 0);
    check(&[BOX, "m 1 1; fixed bc; midpoint m bc"], "m 40 10", 4);
    check(&[AXES, "p 3 1; q 9 2; line l p q; coincident u l"], "p 3 0; q 9 0", 2);
    check(&[AXES, "p 3 -1; q 9 -2; line l p q; distance u l = 4"], "p 3 -4; q 9 -4", 2);
    check(&["p 3 4; horizontal_distance p = -2; vertical_distance p = 7"], "p -2 7", 0);
}

#[test]
fn an_angle_between_lines_is_inside_their_corner() {
    let corner = "a 10 0 given; b 0 0 given; c 1 -5; line ab a b; line bc b c; distance bc = 2";
    check(&[corner, "angle ab bc = 30"], "c 1.7320508 -1", 0);
    check(&[corner, "angle bc = 150"], "c -1.7320508 -1", 0);
    check(&[corner, "signed_angle ab bc = 30"], "c -1.7320508 -1", 0);
    check(&[corner, "signed_angle b a b c = 30"], "c 1.7320508 1", 0);
}

#[test]
fn circles_touch_and_keep_gaps() {
    let ring = "c 6 7; circle ring c 5";
    check(&[AXES, ring, "tangent ring u; tangent v ring; diameter ring = 6"], "c 3 3; ring 3", 0);
    check(&[AXES, ring, "distance u ring = 1; distance ring v = 2; radius ring = 3"], "c 5 4", 0);
    let pair = "circle big o 10; fixed big; circle small c 2; radius small = 3; on_curve c u";
    check(&[AXES, "c 7 0", pair, "tangent big small"], "c 7 0", 0);
    check(&[AXES, "c 11 0", pair, "tangent big small"], "c 13 0", 0);
    check(
        &[AXES, ring, "circle big o 10; fixed big; concentric big ring; equal big ring"],
        "c 0 0; ring 10",
        0,
    );
    check(&[AXES, "circle big o 10; fixed big; p 3 4; distance p big = 2"], "p 4.8 6.4", 1);
}

#[test]
fn an_arc_has_five_freedoms() {
    let points = "a 5 0; m 3 4; b -5 0";
    check(&[points, "arc bow a m b"], "m 3 4; bow 5", 5);
    check(&[points, "c 0 0; arc bow a m b c"], "m 3 4; bow 5", 5);
    check(&[points, "arc bow a m b; fixed bow"], "m 3 4", 0);
}

#[test]
fn arcs_take_radius_sweep_and_length() {
    let bow = "a 12 0 given; m 0 6; b -12 0 given; arc bow a m b";
    check(&[bow, "radius bow = 13"], "m 0 8", 0);
    check(&[bow, "angle bow = 270"], "m 0 28.9705627", 0);
    check(&[bow, "distance bow = 37.69911184"], "m 0 12", 0);
    check(&[bow, "p 1 1; radius bow = 20; midpoint p bow"], "p 0 4", 0);
}

#[test]
fn a_slot_is_tangent_at_its_ends() {
    let slot = "a 0 -5; b 30 -5; m 35 0; c 30 5; d 0 5; n -5 0; p 0 0 given; q 30 0;
        line ab a b; arc right b m c q; line cd c d; arc left d n a p; horizontal ab;
        tangent ab right; tangent right cd; tangent cd left; tangent left ab; equal left right";
    check(&[slot], "m 35 0", 2);
    check(&[slot, "radius left = 40; distance p q = 3"], "b 3 -40; m 43 0; d 0 40", 0);
}

#[test]
fn ellipses_carry_points_and_tangents() {
    let oval =
        "e 4 0; ellipse oval o e 2; on_curve e u; major_radius oval = 10; minor_radius oval = 5";
    check(&[AXES, oval, "p 2 2; on_curve p oval; horizontal_distance p = 6"], "p 6 4", 0);
    check(&[AXES, oval, "f -3 1; focus f oval"], "f -8.660254 0", 0);
    check(&[AXES, oval, "p 1 3; on_curve p oval; perpendicular o e o p"], "p 0 5", 0);
    let tangent = "p 7 0; q 0 3; line l p q; on_curve p u; on_curve q v; tangent l oval";
    check(&[AXES, oval, tangent, "horizontal_distance p = 12.5"], "q 0 8.3333333", 0);
}

#[test]
fn splines_carry_points_and_tangents() {
    let quarter = "a 5 0 given; k 5 5 given; b 0 5 given; conic quarter a k b 0.7071067811865476";
    check(&[quarter, "p 4 4; on_curve p quarter; horizontal_distance p = 3"], "p 3 4", 0);
    check(&[quarter, "p -3 6; line l b p; tangent l quarter; distance l = 2"], "p -2 5", 0);
    let touching = "p 4 4; q 8 0; line l p q; horizontal_distance p = 3; vertical_distance q = 1";
    check(&[quarter, touching, "on_curve p quarter; tangent l quarter"], "q 7 1", 0);
}

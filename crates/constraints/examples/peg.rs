//! Seats a peg in a hole with no CAD kernel at all: each body is a plain list of surfaces.

use nalgebra::{Isometry3, Point3, Vector3};
use tugcad_constraints::rigid::{Body, Grab, Hand, Hold, Scene, Shape, Surface};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (origin, up) = (Point3::origin(), Vector3::z());
    let socket = Shape::new(vec![
        Surface::ring(origin + up * 10.0, up, 4.0, 20.0),
        Surface::hole(origin, up * 10.0, 4.0),
        Surface::ring(origin, up, 0.0, 4.0),
    ]);
    let mut scene = Scene::new();
    scene.add_body(Body::new(socket, Isometry3::identity()).fixed());
    let peg = Shape::new(Surface::rod(origin, up * 25.0, 4.0));
    let peg = scene.add_body(Body::new(peg, Isometry3::translation(0.0, 0.0, 30.0)));

    // An unsteady hand lowers the peg: 0.8 mm to one side, and 3° from upright.
    let mut grab = Grab::new(peg);
    for height in (1..30).rev() {
        let place = Vector3::new(0.8, 0.0, f64::from(height));
        let pose = Isometry3::new(place, Vector3::x() * 3f64.to_radians());
        let frame = grab.step(&mut scene, &Hand { grip: origin, pose, hold: Hold::Pose }, |_| true);
        if let Some(best) = frame.candidates.first().filter(|best| best.relation.is_contact()) {
            grab.accept(&mut scene, best)?;
            println!("at height {height}: accepted {:?}", best.relation);
        }
        if !frame.broken.is_empty() {
            println!("at height {height}: pushed through, which broke a constraint");
        }
    }

    let freedoms = scene.freedoms(peg);
    println!("the peg is at {:.6?}", scene.pose(peg).translation.vector.as_slice());
    println!("{} freedom left: {:.2?}", freedoms.count, freedoms.matrix.rows());
    Ok(())
}

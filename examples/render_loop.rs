//! A host with a render loop of its own, here one that draws side views in the terminal. OpenCASCADE
//! runs in a second copy of this program, so nothing that it does can stall or end the loop.

use std::time::Duration;
use tugcad::{Design, Isolation, Mesh, Motion, build::*};

const COLUMNS: usize = 60;
const ROWS: usize = 12;

fn draw(mesh: &Mesh) {
    let mut screen = [[' '; COLUMNS]; ROWS];
    for ends in mesh.edges.iter().flat_map(|points| points.windows(2)) {
        for share in (0..=64u8).map(|step| f32::from(step) / 64.0) {
            let [x, z] = [0, 2].map(|axis| ends[0][axis] + share * (ends[1][axis] - ends[0][axis]));
            screen[ROWS - 1 - (z / 2.0).round() as usize][x.round() as usize] = '#';
        }
    }
    screen.iter().for_each(|row| println!("{}", String::from_iter(row)));
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    if std::env::args().nth(1).as_deref() == Some("worker") {
        tugcad::serve();
    }
    let mut design =
        Design::with_isolation(Isolation::process(std::env::current_exe()?, ["worker"]));
    let bar = design.build(Cuboid::new(25, 10, 20))?;
    let bar = design.build(Fillet::new(bar.edges().top().right(), 12))?;

    let end = design.select_one(&bar.faces().facing(X))?.grab();
    design.begin_drag(&[end])?;
    let mut uploaded: Option<(u128, Mesh)> = None;
    for tick in 0..=90 {
        let frame = design.drag_to(Motion::by([f64::from(tick) / 3.0, 0.0, 0.0]))?;
        let part = &frame.model.parts()[0];
        uploaded.take_if(|(id, _)| *id != part.mesh_id());
        let (_, mesh) = uploaded.get_or_insert_with(|| (part.mesh_id(), part.mesh()));
        if tick % 30 == 0 {
            draw(mesh);
        }
        std::thread::sleep(Duration::from_millis(11));
    }
    println!("{:?}", design.end_drag()?);
    Ok(())
}

//! The code of `docs/embedding.md`, in its order.

#[test]
#[rustfmt::skip]
#[allow(unused_variables, reason = "they are there to be read")]
fn the_cookbook_runs() -> Result<(), tugcad::Error> {
    use tugcad::{Design, build::*};

    let mut design = Design::new();
    let wall = design.parameter("wall", 2)?;
    let block = design.build(Cuboid::new(40, 20, &wall * 5))?;
    let block = design.build(Fillet::new(block.edges().along(Z), 5))?;
    let tray = design.build(Shell::new(block.faces().top(), &wall))?;

    let rim = design.sketch(&Plane::xy(), |sketch| {
        let rim = sketch.circle((20, 10), 3);
        sketch.dimension(Dimension::Diameter, &[&rim], "2*wall + 1");
        rim
    })?;
    design.build(Extrude::through(&rim, &tray).cut_from(&tray).named("tray"))?;
    design.set("wall=2.5")?;
    assert!(design.model()?.problems().is_empty());
    for step in design.history() {
        for number in step.fields.iter().flat_map(|field| &field.numbers) {
            println!("{} {}: {:?}", step.title, number.title, number.value);
        }
    }
    for face in design.model()?.parts()[0].entities(tugcad::Kind::Face) {
        println!("{} {:?} of {} mm²", face.name(), face.geometry(), face.size());
    }
    let steel = design.mass_properties("tray", 7.85e-3)?;
    let cut = design.section("tray", [0.0, 0.0, 5.0], Z)?;
    let (eye, down) = ([10.0, 1.0, 99.0], [0.0, 0.0, -1.0]);
    if let Some(grab) = design.hover(eye, down) {
        println!("would change {:?}", design.targets(&grab, &Default::default())?);
        design.begin_drag(&[grab])?;
        let frame = design.drag_to(tugcad::Motion::by([0.0, 0.0, 4.0]))?; // each frame; draw frame.model
        println!("{:?}", design.drag_state()?.dimensions);
        while design.try_finish_drag()?.is_none() {} // each frame, once the button is up
    }
    let mut observer = design.observe();
    design.group("Thicker, and locked", |design| {
        design.set("wall=3")?;
        design.lock("wall", true)
    })?;
    design.undo();
    for edited in &mut observer {
        println!("{}", serde_json::to_string(&edited).unwrap()); // `apply` its edits to keep a copy equal
    }
    let mut options = tugcad::files::ExportOptions::default();
    options.tolerance = Some(0.02);
    let stl = design.to_bytes(tugcad::files::Format::Stl, &options)?;
    assert!(stl.warnings.is_empty());
    Ok(())
}

#[test]
fn it_is_the_code_of_the_page() {
    let blocks = include_str!("../../../docs/embedding.md").split("```rust").skip(1);
    let page = blocks.flat_map(|block| block.split("```").next().unwrap().lines());
    let mut here = include_str!("cookbook.rs").lines().map(str::trim);
    for line in page.map(str::trim).filter(|line| !line.is_empty()) {
        assert!(here.any(|own| own == line), "{line}");
    }
}

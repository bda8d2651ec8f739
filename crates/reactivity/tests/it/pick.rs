
#[test]
fn an_edge_under_a_thin_cover_does_not_win_over_it() {
    let nodes = [block("b", [0.0; 3], [10.0; 3]), block("cover", [5.0, 0.0, 10.0], [10.0, 10.0, 1.0])];
    let snapshot = evaluate(&document(nodes.into()));
    let (origin, direction) = (Point3::new(10.2, 5.0, 100.0), -Vector3::z());
    let hit = Picker::default().ray(&snapshot, &Ray { origin, direction, radius: 1.0, spread: 0.0 });
    check(&snapshot, hit, Some(("FT(cover)", [10.2, 5.0, 11.0])));
}

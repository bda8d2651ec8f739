//! Origins and keys.

use crate::support::*;
use nalgebra::Vector3;
use tugcad_occt::*;

#[test]
fn a_prism_has_one_origin_for_each_entity() {
    let profile = flat(
        &[polygon(&[[0.0, 0.0], [9.0, 0.0], [0.0, 9.0]]), vec![circle(2.0, 2.0, 1.0)]].concat(),
    );
    let made = prism(&profile, &Vector3::new(0.0, 0.0, -4.0)).unwrap();
    for item in Kind::ALL.into_iter().flat_map(|kind| made.shape.items(kind)) {
        let [origin] = made.origins(item) else { panic!("{:?}", made.origins(item)) };
        let depth = match origin.relation {
            Relation::First => 0.0,
            Relation::Last => 4.0,
            _ => 2.0,
        };
        let expected = profile.mass(origin.item).unwrap().center - Vector3::z() * depth;
        assert!((made.shape.mass(item).unwrap().center - expected).norm() < 1e-9);
    }
}

#[test]
fn flush_faces_weld() {
    let (base, boss) =
        (block(10.0, 10.0, 10.0).unwrap(), at(block(10.0, 10.0, 10.0), 5.0, 0.0, 0.0));
    let options = Options { unify: true, ..Options::default() };
    let made = boolean(Operation::Fuse, &base, std::slice::from_ref(&boss), options).unwrap();
    check(&made.shape, 1500.0);
    check_history(&made, &[&base, &boss]);
    assert_eq!(Kind::ALL.map(|kind| made.shape.count(kind)), [8, 12, 6]);
    let top = Item::face(find(&made.shape, Kind::Face, [7.5, 5.0, 10.0]));
    assert_eq!(made.kept(top).map(|origin| origin.input).collect::<Vec<_>>(), [0, 1]);
}

#[test]
fn a_fillet_keeps_what_it_trims() {
    let cube = block(10.0, 10.0, 10.0).unwrap();
    let edge = find(&cube, Kind::Edge, [5.0, 0.0, 10.0]);
    let made = fillet(&cube, &[(edge, 2.0)]).unwrap();
    let kept = |kind| made.shape.items(kind).filter(|&item| made.kept(item).count() == 1).count();
    assert_eq!(Kind::ALL.map(kept), [6, 11, 6]);
    let round = made.shape.items(Kind::Face).find(|&face| made.kept(face).count() == 0).unwrap();
    assert_eq!(
        made.origins(round),
        [Origin { input: 0, item: Item::edge(edge), relation: Relation::Generated }]
    );
    let same =
        |face: &Item| made.kept(*face).any(|origin| cube.key(origin.item) == made.shape.key(*face));
    assert_eq!(made.shape.items(Kind::Face).filter(same).count(), 2);
}

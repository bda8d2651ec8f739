//! Files from before FreeCAD had bodies, and files saved with no shapes.

use super::written::{document, entries, file, float, link, no_shape, property, zipped};
use super::{check_volume, frozen, open};
use std::f64::consts::PI;
use tugcad_model::ResolvedModel;

fn sketch(curves: &[&str]) -> Vec<String> {
    let item = |curve: &&str| format!(r#"<Geometry><Construction value="0"/>{curve}</Geometry>"#);
    let list =
        format!("<GeometryList>{}</GeometryList>", curves.iter().map(item).collect::<String>());
    vec![property("Geometry", "Part::PropertyGeometryList", &list), no_shape()]
}

fn pad(length: f64) -> Vec<String> {
    vec![link("Sketch", "Sketch"), float("Length", length), no_shape()]
}

#[test]
fn an_arc_about_a_normal_that_points_down_runs_the_other_way() {
    // From the negative x axis and clockwise, a quarter turn ends on the positive y axis.
    let quarter = sketch(&[
        r#"<ArcOfCircle CenterX="0" CenterY="0" NormalZ="-1" Radius="2" StartAngle="0" EndAngle="1.570796326795"/>"#,
        r#"<LineSegment StartX="0" StartY="2" EndX="0" EndY="0"/>"#,
        r#"<LineSegment StartX="0" StartY="0" EndX="-2" EndY="0"/>"#,
    ]);
    let opened = open(&file(&[
        ("Sketch", "Sketcher::SketchObject", quarter),
        ("Pad", "PartDesign::Pad", pad(3.0)),
    ]));
    assert_eq!(frozen(&opened.document), []);
    check_volume(&opened.document, &["Pad.length=5"], PI * 5.0);
}

#[test]
fn a_feature_builds_on_whatever_carries_its_sketch() {
    let circle =
        |radius| sketch(&[&format!(r#"<Circle CenterX="0" CenterY="0" Radius="{radius}"/>"#)]);
    let on_pad = property(
        "Support",
        "App::PropertyLinkSub",
        r#"<LinkSub value="Pad"><Sub value="Face2"/></LinkSub>"#,
    );
    let reversed = property("Reversed", "App::PropertyBool", r#"<Bool value="true"/>"#);
    let pocket = vec![link("Sketch", "Bore"), float("Length", 2.0), reversed, no_shape()];
    let opened = open(&file(&[
        ("Sketch", "Sketcher::SketchObject", circle(3)),
        ("Pad", "PartDesign::Pad", pad(4.0)),
        ("Bore", "Sketcher::SketchObject", [circle(1), vec![on_pad]].concat()),
        ("Pocket", "PartDesign::Pocket", pocket),
    ]));
    check_volume(&opened.document, &[], PI * (9.0 * 4.0 - 2.0));
}

#[test]
fn an_ellipsoid_is_drawn_over_named_parameters() {
    let sizes = [
        ("Radius1", 2.0),
        ("Radius2", 4.0),
        ("Angle1", -90.0),
        ("Angle2", 90.0),
        ("Angle3", 360.0),
    ];
    let properties =
        [sizes.map(|(name, value)| float(name, value)).into(), vec![no_shape()]].concat();
    let opened = open(&file(&[("Egg", "Part::Ellipsoid", properties)]));
    check_volume(&opened.document, &["Egg_Radius1=3"], 4.0 / 3.0 * PI * 16.0 * 3.0);
}

#[test]
fn a_draft_link_array_is_its_base_at_each_stored_placement() {
    let list = property("PlacementList", "App::PropertyPlacementList", r#"<List file="Places"/>"#);
    let row = vec![link("Base", "Ball"), float("Count", 2.0), list];
    let ball = vec![float("Radius", 1.0), no_shape()];
    let model = document(&[("Ball", "Part::Sphere", ball), ("Row", "Part::FeaturePython", row)]);
    let numbers = [0.0, 5.0].into_iter().flat_map(|x: f64| [x, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0]);
    let places: Vec<u8> =
        [2, 0, 0, 0].into_iter().chain(numbers.flat_map(f64::to_le_bytes)).collect();
    let opened = open(&zipped(&[("Document.xml", model.as_bytes()), ("Places", &places)]));
    let parts = ResolvedModel::new(&opened.document).parts();
    let places: Vec<_> = parts.iter().map(|part| part.placement.translation.x).collect();
    assert_eq!(places, [0.0, 5.0]);
    check_volume(&opened.document, &["Ball.radius=2"], 2.0 * 4.0 / 3.0 * PI * 8.0);
}

fn vector(name: &str, [x, y, z]: [f64; 3]) -> String {
    property(
        name,
        "App::PropertyVector",
        &format!(r#"<PropertyVector valueX="{x}" valueY="{y}" valueZ="{z}"/>"#),
    )
}

fn links(name: &str, objects: &[&str]) -> String {
    let links: String =
        objects.iter().map(|object| format!(r#"<Link value="{object}"/>"#)).collect();
    property(name, "App::PropertyLinkList", &format!("<LinkList>{links}</LinkList>"))
}

#[test]
fn a_slanted_extrusion_is_written_back_as_slanted_as_it_was() {
    let disc = sketch(&[r#"<Circle CenterX="0" CenterY="0" Radius="1"/>"#]);
    let solid = property("Solid", "App::PropertyBool", r#"<Bool value="true"/>"#);
    let bar = vec![link("Base", "Sketch"), vector("Dir", [0.0, 3.0, 4.0]), solid, no_shape()];
    let mut bar =
        open(&file(&[("Sketch", "Sketcher::SketchObject", disc), ("Bar", "Part::Extrusion", bar)]))
            .document;
    bar.assign("Bar.length=8").unwrap();
    let written =
        tugcad_exchange::freecad::write(&bar, &mut tugcad_kernel::Worker::thread()).unwrap();
    let text = String::from_utf8(entries(&written.bytes).remove(0).1).unwrap();
    assert!(text.contains(r#"valueX="0" valueY="6" valueZ="8""#), "{text}");
}

#[test]
fn a_link_array_with_a_scaled_element_is_left_out_by_name() {
    let opened = open(&file(&[
        ("Ball", "Part::Sphere", vec![float("Radius", 1.0), no_shape()]),
        ("Big", "App::LinkElement", vec![vector("ScaleVector", [2.0; 3])]),
        ("Row", "App::Link", vec![link("LinkedObject", "Ball"), links("ElementList", &["Big"])]),
    ]));
    let is_named = |warning: &String| warning.starts_with("Row:") && warning.contains("scaled");
    assert!(opened.warnings.iter().any(is_named), "{:?}", opened.warnings);
}

#[test]
fn a_member_that_is_missing_leaves_the_others_in_their_container() {
    let place = r#"<PropertyPlacement Px="7" Py="0" Pz="0" Q0="0" Q1="0" Q2="0" Q3="1"/>"#;
    let holder = vec![
        link("Origin", ""),
        links("Group", &["Ball", "Gone"]),
        property("Placement", "App::PropertyPlacement", place),
    ];
    let ball = vec![float("Radius", 1.0), no_shape()];
    let opened = open(&file(&[("Ball", "Part::Sphere", ball), ("Holder", "App::Part", holder)]));
    assert_eq!(ResolvedModel::new(&opened.document).parts()[0].placement.translation.x, 7.0);
}

#[test]
fn colours_and_visibility_come_from_the_view() {
    let ball = || vec![float("Radius", 1.0), no_shape()];
    let model = document(&[("Red", "Part::Sphere", ball()), ("Gone", "Part::Sphere", ball())]);
    let view = |name, property: String| {
        format!(r#"<ViewProvider name="{name}"><Properties>{property}</Properties></ViewProvider>"#)
    };
    let red = view(
        "Red",
        property("ShapeColor", "", &format!(r#"<PropertyColor value="{}"/>"#, 0xFF00_3300u32)),
    );
    let gone = view("Gone", property("Visibility", "", r#"<Bool value="false"/>"#));
    let views = format!("<Document><ViewProviderData>{red}{gone}</ViewProviderData></Document>");
    let opened =
        open(&zipped(&[("Document.xml", model.as_bytes()), ("GuiDocument.xml", views.as_bytes())]));
    let parts = ResolvedModel::new(&opened.document).parts();
    let looks: Vec<_> =
        parts.iter().map(|part| (part.id.as_str(), part.color, part.hidden)).collect();
    assert_eq!(looks, [("Red", Some([1.0, 0.0, 0.2]), false), ("Gone", None, true)]);
}

#[test]
fn what_cannot_come_across_is_named() {
    let elsewhere =
        property("LinkedObject", "App::PropertyXLink", r#"<XLink file="lid.FCStd" name="Body"/>"#);
    let opened = open(&file(&[
        ("Lid", "App::Link", vec![elsewhere]),
        ("Scan", "Mesh::Feature", Vec::new()),
    ]));
    assert!(opened.warnings[0].starts_with("Lid:") && opened.warnings[0].contains("lid.FCStd"));
    assert!(opened.warnings[1].starts_with("Scan:") && opened.warnings[1].contains("mesh"));
}

#[test]
fn objects_that_go_in_a_circle_end_the_reading_all_the_same() {
    let cut = |other| vec![link("Base", other), link("Tool", other), no_shape()];
    let opened = open(&file(&[
        ("A", "Part::Cut", cut("B")),
        ("B", "Part::Cut", cut("A")),
        ("C", "Part::Cut", cut("A")),
    ]));
    assert_eq!(opened.document.nodes().len(), 0);
    assert!(opened.warnings[0].starts_with("C: left out"));
}

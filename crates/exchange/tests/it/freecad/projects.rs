//! A project of two files: a crank and slider of links, with the Assembly workbench's joints.

use nalgebra::{Isometry3, Vector3};
use tugcad_exchange::{Opened, freecad};
use tugcad_kernel::Worker;
use tugcad_model::{Evaluator, Query};

use super::check_volume;
use super::written::{file, float, link, no_shape, property};

const CRANK: f64 = 20.0;
const ROD: f64 = 60.0;
const REVOLUTE: u8 = 1;
const SLIDER: u8 = 3;

/// At `x`, and turned `degrees` about y.
fn placement(name: &str, x: f64, degrees: f64) -> String {
    let (sine, cosine) = (degrees.to_radians() / 2.0).sin_cos();
    let value = format!(
        r#"<PropertyPlacement Px="{x}" Py="0" Pz="0" Q0="0" Q1="{sine}" Q2="0" Q3="{cosine}"/>"#
    );
    property(name, "App::PropertyPlacement", &value)
}

fn joint(kind: u8, ends: [(&str, f64, f64); 2]) -> Vec<String> {
    let end = |(side, (part, x, degrees))| {
        let reference = format!(r#"<XLink file="" name="{part}" sub=""/>"#);
        let reference =
            property(&format!("Reference{side}"), "App::PropertyXLinkSubHidden", &reference);
        [reference, placement(&format!("Placement{side}"), x, degrees)]
    };
    let kind =
        property("JointType", "App::PropertyEnumeration", &format!(r#"<Integer value="{kind}"/>"#));
    (1..).zip(ends).flat_map(end).chain([kind]).collect()
}

/// `tilt` is how many degrees the base's own pivot leans.
fn open(tilt: f64) -> Opened {
    let folder = tempfile::tempdir().unwrap();
    let sizes = ["Length", "Width", "Height"].map(|size| float(size, 10.0));
    let cube = file(&[("Box", "Part::Box", sizes.into_iter().chain([no_shape()]).collect())]);
    std::fs::create_dir(folder.path().join("parts")).unwrap();
    std::fs::write(folder.path().join("parts/cube.FCStd"), cube).unwrap();
    let linked = |name, path: &str, x| {
        let target = property(
            "LinkedObject",
            "App::PropertyXLink",
            &format!(r#"<XLink file="{path}" name="Box"/>"#),
        );
        (name, "App::Link", vec![target, placement("Placement", x, 0.0)])
    };
    let parts = [("Base", 0.0), ("Crank", 0.0), ("Rod", CRANK), ("Slider", CRANK + ROD)];
    let joints = [
        ("Ground", vec![link("ObjectToGround", "Base")]),
        ("Pivot", joint(REVOLUTE, [("Base", 0.0, tilt), ("Crank", 0.0, 0.0)])),
        ("BigEnd", joint(REVOLUTE, [("Crank", CRANK, 0.0), ("Rod", 0.0, 0.0)])),
        ("SmallEnd", joint(REVOLUTE, [("Rod", ROD, 0.0), ("Slider", 0.0, 0.0)])),
        ("Guide", joint(SLIDER, [("Base", 0.0, 90.0), ("Slider", 0.0, 90.0)])),
    ];
    let objects = parts.map(|(name, x)| linked(name, "parts/cube.FCStd", x)).into_iter();
    let objects = objects
        .chain([linked("Lost", "gone.FCStd", 0.0)])
        .chain(joints.map(|(name, all)| (name, "App::FeaturePython", all)));
    freecad::read_in(
        folder.path(),
        &file(&objects.collect::<Vec<_>>()),
        &mut Worker::thread(),
        |_| {},
    )
    .unwrap()
}

#[test]
fn linked_parts_are_live_and_a_missing_file_is_named() {
    let Opened { document, warnings, .. } = open(0.0);
    assert!(matches!(&warnings[..], [only] if only.contains("gone.FCStd")), "{warnings:?}");
    check_volume(&document, &["cube_Box.size=10,10,25"], 4.0 * 2500.0);
}

#[test]
fn a_crank_and_slider_runs_to_its_closed_form() {
    for tilt in [0.0, 1.2] {
        let (mut document, mut worker) = (open(tilt).document, Worker::thread());
        document.fixed_mut().push("Crank".into());
        for angle in (1..=12).map(|step| f64::from(30 * step).to_radians()) {
            let turned = Isometry3::rotation(Vector3::z() * angle);
            document.edit_node("Crank", |node| node.location = turned.into()).unwrap();
            let snapshot = worker.evaluate(&document, Query::quick()).unwrap();
            assert_eq!(snapshot.problems, []);
            let expected = CRANK * angle.cos() + (ROD * ROD - (CRANK * angle.sin()).powi(2)).sqrt();
            let slider = snapshot.resolved.location("Slider").unwrap().translation.vector;
            assert!((slider - Vector3::x() * expected).norm() < 1e-6, "{slider} at {angle}");
            document = snapshot.resolved.settled();
        }
    }
}

#[test]
fn a_joint_that_is_far_off_is_suppressed_and_named() {
    let Opened { document, warnings, .. } = open(30.0);
    assert!(warnings.iter().any(|warning| warning.starts_with("Pivot: the joint is suppressed")));
    assert!(document.mates().iter().map(|mate| mate.suppressed).eq([true, false, false, false]));
}

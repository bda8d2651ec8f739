//! What real runtimes do and Monado's simulator does not, put on by the layer in tests/layer.

use std::path::{Path, PathBuf};

use nalgebra::{Isometry3, Point3, Vector3};
use serde_json::{Value, json};

use super::headset::{assert_length, lift_the_top};
use super::monado::{Headset, LEFT, PINCH, RIGHT, TRIGGER, with_monado};
use super::script::shot;
use super::{Picture, block};

/// The folder of the layer, beside the test binary. There is no compiler where Monado is.
fn layer() -> PathBuf {
    let folder = std::env::current_exe().unwrap().with_file_name("layer");
    static COMPILED: std::sync::Once = std::sync::Once::new();
    COMPILED.call_once(|| {
        if super::monado::is_with_peers() {
            return;
        }
        let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/layer/quirks.rs");
        let mut rustc = std::process::Command::new("rustc");
        rustc.args(["--edition=2021", "--crate-type=cdylib", "--out-dir"]).arg(&folder).arg(source);
        assert!(rustc.status().unwrap().success());
        let layer = json!({"name": "XR_APILAYER_quirks", "library_path": "./libquirks.so",
            "api_version": "1.0", "implementation_version": "1", "description": "Quirks"});
        let manifest = json!({"file_format_version": "1.0.0", "api_layer": layer});
        std::fs::write(folder.join("quirks.json"), manifest.to_string()).unwrap();
    });
    folder
}

fn launch(layer: &Path, quirks: &[&str], arguments: &[&str]) -> Headset {
    Headset::launch(&block(&[]), arguments, |desktop, view| {
        quirks.iter().for_each(|quirk| std::fs::write(desktop.path(quirk), "").unwrap());
        let folders = [layer, Path::new("/usr/share/openxr/1/api_layers/explicit.d")];
        view.env("XR_API_LAYER_PATH", std::env::join_paths(folders).unwrap());
        view.env("XR_ENABLE_API_LAYERS", "XR_APILAYER_LUNARG_core_validation:XR_APILAYER_quirks");
    })
}

fn switch(headset: &Headset, quirk: &str, on: bool) {
    let path = headset.desktop.path(quirk);
    if on { std::fs::write(path, "") } else { std::fs::remove_file(path) }.unwrap();
}

/// Whether the block's middle is 55 cm ahead of the eyes, and 20 below.
fn is_within_reach(state: &Value) -> bool {
    let eye = |side: usize| {
        serde_json::from_value::<Isometry3<f64>>(state["headset"]["eyes"][side]["pose"].clone())
    };
    let (Ok(left), Ok(right)) = (eye(0), eye(1)) else { return false };
    let to_room: nalgebra::Similarity3<f64> =
        serde_json::from_value(state["model_to_room"].clone()).unwrap();
    let seen = left.lerp_slerp(&right, 0.5).inverse() * (to_room * Point3::new(20.0, 15.0, 5.0));
    (seen - Point3::new(0.0, -0.2, -0.55)).norm() < 1e-3
}

#[test]
fn the_model_is_placed_once_the_headset_is_on_and_again_on_recentring() {
    let layer = layer();
    with_monado(|| {
        let mut headset = launch(&layer, &["on-desk", "no-stage"], &[]);
        headset.view.wait_for("/headset/state", "visible");
        headset.view.wait_until_settled();
        headset.wait_frames(3);
        headset.move_head(Isometry3::new(Vector3::new(1.0, 1.2, 0.5), Vector3::y() * 2.0));
        switch(&headset, "on-desk", false);
        headset.view.wait("the model to come within reach", is_within_reach);
        assert_eq!(headset.view.state["headset"]["space"], "local");

        headset.move_head(Isometry3::translation(-1.0, 1.7, 0.0));
        headset.view.wait("the head to move", |state| !is_within_reach(state));
        assert!(headset.desktop.command("monado-ctl").arg("-c").status().unwrap().success());
        headset.wait_frames(5);
        headset.view.wait("the model to come back", is_within_reach);
        headset.finish();
    });
}

#[test]
fn a_guessed_pose_cancels_a_drag_and_a_hand_passed_off_as_a_controller_pinches() {
    let layer = layer();
    with_monado(|| {
        let mut headset = launch(&layer, &[], &[]).worn();
        lift_the_top(&mut headset, RIGHT, TRIGGER);
        switch(&headset, "untracked", true);
        headset.view.wait_for("/message", "Cancelled");
        switch(&headset, "untracked", false);
        headset.release(RIGHT, TRIGGER);

        headset.track(RIGHT, Some("fingers"));
        switch(&headset, "simple", true);
        headset.set(RIGHT, super::monado::CONTROLLER_ACTIVE);
        assert_eq!(headset.view.state["headset"]["hands"]["right"]["source"], "fingers");
        lift_the_top(&mut headset, RIGHT, PINCH);
        headset.release(RIGHT, PINCH);
        assert_length(&headset.finish(), 15.0);
    });
}

#[test]
fn passthrough_leaves_all_but_the_work_clear() {
    let layer = layer();
    with_monado(|| {
        let mut headset = launch(&layer, &[], &["--passthrough"]).worn();
        shot(&mut headset.view, "passthrough");
        [LEFT, RIGHT].into_iter().for_each(|hand| headset.track(hand, None));
        headset.view.screenshot("eyes.png");
        let picture = Picture::read(&headset.desktop.path("eyes.png"));
        assert_eq!([picture.pixel(0, 0), picture.pixel(16, 0)], [[64; 3], [80; 3]]);
        let mut rows = 0..picture.size[1];
        assert!(rows.any(|y| picture.shows_a_face(picture.size[0] / 4, y)));
        assert!(headset.desktop.path("blended").exists());
        headset.finish();
    });
}

#[test]
fn a_runtime_that_hangs_as_it_goes_takes_no_work_along() {
    let layer = layer();
    with_monado(|| {
        let mut headset = launch(&layer, &["hangs"], &[]).worn();
        switch(&headset, "loss", true);
        headset.view.wait_for("/headset", Value::Null);
        headset.view.send("block.length = 12");
        headset.view.wait_for("/values/block.length", 12.0);
        switch(&headset, "hangs", false);
        headset.view.wait_for("/headset/state", "focused");

        switch(&headset, "hangs", true);
        switch(&headset, "exit", true);
        headset.view.wait_for_exit();
        assert_length(&headset.finish(), 12.0);
    });
}

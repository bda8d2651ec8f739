//! Saving, opening, recording and recovering, and the panels.

use std::path::Path;

use tugcad_editor::scene::{PathPurpose, View};
use tugcad_editor::{Action, Cue, Editor, Input, Options, read_recording};

use crate::user::User;

fn journalled(folder: &Path) -> User {
    let mut options = Options::default();
    options.journal_folder = Some(folder.to_owned());
    User::with(options)
}

#[test]
fn a_document_is_saved_exported_and_opened() {
    let folder = tempfile::tempdir().unwrap();
    let [path, step] = ["größe 1.tug.json", "größe 1.step"].map(|name| folder.path().join(name));
    let mut user = User::with_block();
    assert!(user.does(Action::Save).cues.contains(&Cue::AskPath(PathPurpose::Save)));
    user.sends(Input::Save { path: path.clone() }).types("block.size = 1, 2, 3");
    assert!(user.editor.scene().status.modified);
    assert!(!user.types("undo").editor.scene().status.modified);
    user.types("redo").types("export as step").types("export as step");
    assert!(folder.path().join("größe 1-2.step").exists());

    user.sends(Input::Open { path: folder.path().join("none.tug.json") })
        .is_told("none.tug.json")
        .has(&[6.0]);
    user.sends(Input::Save { path: folder.path().join("no/such.tug.json") })
        .is_told("such.tug.json");
    assert!(user.editor.scene().status.modified);
    user.sends(Input::Open { path }).has(&[12000.0]).sends(Input::Open { path: step }).has(&[6.0]);
    assert!(user.cues.contains(&Cue::View(View::Fit)));
}

#[test]
fn imported_solids_take_sketches_and_holes() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("two.step");
    let mut user = User::with_block();
    user.says("block ten by ten by ten here", &[[60.0, 0.0, 0.0]])
        .sends(Input::Save { path: path.clone() });
    user.sends(Input::Open { path })
        .says("rectangle four by five here", &[[62.0, 2.0, 10.0]])
        .types("pocket 2 deep");
    user.has(&[12000.0, 960.0]).says("drill a two millimetre hole here", &[[20.0, 15.0, 10.0]]);
    let drilled = 12000.0 - 10.0 * std::f64::consts::PI;
    user.has(&[drilled, 960.0])
        .says("copy this", &[[65.0, 0.0, 5.0]])
        .has(&[drilled, 960.0, 960.0]);
    user.says("delete this", &[[65.0, 0.0, 5.0]]).has(&[drilled, 960.0]);
}

#[test]
fn a_recording_replays_to_the_same_document_and_writes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let [recording, saved] = ["events.jsonl", "part.tug.json"].map(|name| folder.path().join(name));
    let mut options = Options::default();
    options.record_to = Some(recording.clone());
    let mut user = User::with(options).in_headset();
    user.types("block 40 by 30 by 10")
        .drags([20.0, 15.0, 10.0], [20.0, 15.0, 14.0])
        .has(&[16800.0]);
    user.sends(Input::Save { path: saved.clone() });
    std::fs::remove_file(&saved).unwrap();

    let mut editor = Editor::new(Box::new(tugcad_kernel::Worker::thread()), Options::default());
    read_recording(&recording).unwrap().into_iter().for_each(|event| editor.replay(event));
    assert_eq!(*editor.document(), user.document());
    assert!(!saved.exists());

    std::fs::write(&recording, "\u{feff}# A note\r\n\r\n{\"time\": 1, \"input\": \"wait\"}\r\n{\"time\": 2, \"input\": \"wiat\"}").unwrap();
    let error = read_recording(&recording).unwrap_err().to_string();
    assert!(error.contains("events.jsonl, line 4") && error.contains("wiat"), "{error}");
}

#[test]
fn unsaved_edits_are_offered_back_after_a_crash() {
    let folder = tempfile::tempdir().unwrap();
    let (journals, path) = (folder.path().join("journals"), folder.path().join("part.tug.json"));
    let mut first = journalled(&journals);
    first.types("block 40 by 30 by 10").sends(Input::Save { path: path.clone() });
    first.types("block.size = 40, 30, 20").types("chamfer ET(front,block) 2");
    assert_eq!(journalled(&journals).editor.scene().status.recovery, None, "its session is alive");

    // What is on disk now is all that a kill would leave, here with a last line torn in the writing.
    let journal = std::fs::read_dir(&journals).unwrap().next().unwrap().unwrap().path();
    let torn = std::fs::read_to_string(&journal).unwrap() + "{\"edit\": \"Drilled";
    drop(first);
    std::fs::write(&journal, torn).unwrap();

    let mut second = journalled(&journals);
    let offer = second.editor.scene().status.recovery.clone().unwrap();
    assert!(
        offer.contains("2 unsaved edits")
            && offer.contains("part.tug.json")
            && offer.contains("Made a chamfer"),
        "{offer}"
    );
    second.types("sphere radius 3").does(Action::Recover).is_told("unsaved edits").types("undo");
    second.types("recover my work").has(&[23920.0]).types("undo").has(&[24000.0]);
    drop(second);

    let mut third = journalled(&journals);
    third
        .does(Action::Recover)
        .has(&[24000.0])
        .does(Action::Save)
        .sends(Input::Open { path })
        .has(&[24000.0]);
    assert_eq!(std::fs::read_dir(&journals).unwrap().count(), 0);
}

#[test]
fn a_journal_that_cannot_be_written_is_reported_and_editing_goes_on() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let mut user = journalled(file.path());
    user.tries("block 1 by 2 by 3").sends(Input::Wait).is_told("Cannot keep a journal").has(&[6.0]);
}

#[test]
fn the_panels_edit_the_history() {
    let mut user = User::after(&["rectangle 40 by 30", "extrude 10", "chamfer ET(line,extrude) 2"]);
    let set =
        |target: &str, value: &str| Action::Set { target: target.into(), value: value.into() };
    user.does(set("wall", "4")).does(set("extrude.length", "2*wall")).has(&[9600.0 - 80.0]);
    let panels = &user.editor.scene().panels;
    let length = &panels.history.iter().find(|step| step.id == "extrude").unwrap().fields[0];
    assert_eq!(
        (&*length.text, length.value, &*panels.parameters[0].target),
        ("2*wall", Some(8.0), "wall")
    );
    user.says("set wall to five", &[]).does(Action::SuppressStep("chamfer".into())).has(&[12000.0]);
    user.does(Action::SuppressStep("chamfer".into())).has(&[12000.0 - 80.0]);
    user.does(Action::DeleteStep("profile".into())).is_told("Extrude needs it");
    user.does(Action::DeleteStep("chamfer".into()))
        .has(&[12000.0])
        .does(Action::LockValue("wall".into()));
    assert!(user.editor.scene().panels.parameters[0].locked);
}

#[test]
fn a_constrained_point_goes_where_it_is_set() {
    let mut user = User::after(&[]);
    user.takes(tugcad_editor::Tool::Rectangle).clicks(&[[0.0; 3], [40.0, 30.0, 0.0]]);
    user.types("extrude 10").types("p3.at = 50, 20").has(&[10000.0]);
}

#[test]
fn a_replay_goes_on_after_a_save_as_its_session_did() {
    let folder = tempfile::tempdir().unwrap();
    let mut user = User::with_block();
    user.sends(Input::Save { path: folder.path().join("block.tug.json") });
    user.types("new document").types("sphere radius 3");
    let mut editor = Editor::new(Box::new(tugcad_kernel::Worker::thread()), Options::default());
    user.events.iter().for_each(|event| editor.replay(event.clone()));
    assert_eq!(*editor.document(), user.document());
}

#[test]
fn save_asks_before_it_replaces_what_another_editor_saved_and_keeps_both() {
    let folder = tempfile::tempdir().unwrap();
    let (journals, path) = (folder.path().join("journals"), folder.path().join("part.tug.json"));
    let mut theirs = User::with_block();
    theirs.sends(Input::Save { path: path.clone() });
    let mut ours = journalled(&journals);
    ours.sends(Input::Open { path: path.clone() }).types("block.size = 1, 2, 3");
    theirs.types("block.size = 2, 2, 2").types("save");

    ours.does(Action::Save).is_told("Another program has changed");
    assert_eq!(std::fs::read_dir(&journals).unwrap().count(), 1);
    theirs.sends(Input::Open { path: path.clone() }).has(&[8.0]);
    ours.types("save");
    theirs.sends(Input::Open { path }).has(&[6.0]);
    theirs.sends(Input::Open { path: folder.path().join("part-theirs.tug.json") }).has(&[8.0]);
}

#[test]
fn a_typed_name_replaces_a_file_only_when_it_is_given_twice() {
    let folder = tempfile::tempdir().unwrap();
    for (verb, name) in [("save as", "old.tug.json"), ("export", "old.stl")] {
        let path = folder.path().join(name);
        std::fs::write(&path, "precious").unwrap();
        let (mut user, command) = (User::with_block(), format!("{verb} {}", path.display()));
        user.tries(&command).is_told("already").types("block.size = 1, 2, 3");
        user.tries(&command).is_told("already");
        assert_eq!(std::fs::read(&path).unwrap(), b"precious");
        user.types(&command);
        assert_ne!(std::fs::read(&path).unwrap(), b"precious");
    }
}

#[test]
fn an_export_tells_of_a_failed_step() {
    let folder = tempfile::tempdir().unwrap();
    let mut user = User::with_block();
    user.types("chamfer ET(front,block) 2").tries("chamfer.distance = 99");
    user.sends(Input::Save { path: folder.path().join("part.stl") });
    let (_, said) = user.editor.scene().status.message.clone().unwrap();
    assert!(said.contains("Exported") && said.contains("Chamfer"), "{said}");
}

#[test]
fn a_lock_does_not_pass_to_the_next_step_of_the_same_id() {
    let mut user = User::with_block();
    user.types("fillet ET(front,block) 2").does(Action::LockValue("fillet.radius".into()));
    user.does(Action::DeleteStep("fillet".into())).types("fillet ET(back,block) 2");
    assert_eq!(user.document().limits().count(), 0);
}

//! Saving over what another program wrote, and recovering after a crash.

use crate::{apply, block, chamfer, check_volume, set};
use serde_json::json;
use std::fs;
use std::path::{Path, PathBuf};
use tugcad_design::{Conflict, Design, Journal, Orphan, Task};

fn conflict(design: &Design, path: &Path) -> Option<Conflict> {
    design.saving(path, Default::default()).unwrap().conflict()
}

fn save(design: &mut Design, path: &Path) -> Vec<String> {
    let saving = design.saving(path, Default::default()).unwrap();
    let saved = Task::save(saving, design.another_evaluator()).wait().unwrap();
    design.saved(&saved);
    saved.warnings
}

fn open(path: &Path) -> Design {
    let mut design = block();
    design.take_over(Task::open(path.to_owned(), design.another_evaluator()).wait().unwrap());
    design
}

/// A folder that holds the block as `part.tug.json`.
fn saved_block() -> (tempfile::TempDir, PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("part.tug.json");
    save(&mut block(), &path);
    (folder, path)
}

#[test]
fn two_editors_of_one_file_lose_neither_version() {
    let (folder, path) = saved_block();
    let (mut ours, mut theirs) = (open(&path), open(&path));
    apply(&mut theirs, set("block.size=1,1,1"));
    assert_eq!((conflict(&theirs, &path), save(&mut theirs, &path).len()), (None, 0));
    apply(&mut ours, set("block.size=2,2,2"));
    assert_eq!(conflict(&ours, &folder.path().join("./part.tug.json")), Some(Conflict::Changed));
    assert!(save(&mut ours, &path)[0].contains("part-theirs.tug.json") && !ours.is_modified());
    assert_eq!(conflict(&ours, &path), None);

    save(&mut theirs, &path);
    for (name, volume) in [("part", 1.0), ("part-theirs", 1.0), ("part-theirs-2", 8.0)] {
        check_volume(&mut open(&folder.path().join(format!("{name}.tug.json"))), volume);
    }
}

#[test]
fn only_a_file_that_would_be_lost_is_a_conflict() {
    let (folder, path) = saved_block();
    assert_eq!(conflict(&block(), &path), Some(Conflict::Exists));
    let design = open(&path);
    assert_eq!(conflict(&design, &folder.path().join("new.stl")), None);
    fs::write(&path, fs::read(&path).unwrap()).unwrap();
    assert_eq!(conflict(&design, &path), None);
    fs::remove_file(&path).unwrap();
    assert_eq!(conflict(&design, &path), None);
}

#[test]
fn a_journal_of_edits_is_recovered_and_notices_a_file_that_changed_meanwhile() {
    for changes in [false, true] {
        let (folder, path) = saved_block();
        let (mut crashed, journals) = (open(&path), folder.path().join("journals"));
        crashed.keep_journal(Journal::new(journals.clone()));
        apply(&mut crashed, set("block.size=40,20,20"));
        apply(&mut crashed, json!({"add": {"nodes": [chamfer("bevel", "block", 1.0)]}}));
        let mut amended = crashed.document().clone();
        amended.assign("bevel.distance=2").unwrap();
        crashed.amend(amended).unwrap();
        drop(crashed);
        if changes {
            fs::write(&path, "{\"tugcad\": 1}").unwrap();
        }

        let (mut design, orphan) = (block(), Orphan::find(&journals).unwrap());
        assert_eq!((orphan.descriptions().count(), orphan.path()), (2, Some(&*path)));
        assert_eq!(design.recover(orphan).unwrap(), changes);
        assert_eq!(conflict(&design, &path), changes.then_some(Conflict::Changed));
        for volume in [16000.0 - 80.0, 16000.0, 8000.0] {
            check_volume(&mut design, volume);
            design.undo();
        }
    }
}

#[test]
fn a_journal_of_text_patches_notices_it_too() {
    let (folder, path) = saved_block();
    let text = fs::read_to_string(&path).unwrap();
    let lines = [
        json!({"path": path}),
        json!({"edit": "open", "keep": [0, 0], "put": text}),
        json!({"edit": "Raised it", "keep": [0, 0], "put": text.replace("10]", "30]")}),
    ];
    fs::write(folder.path().join("1.journal"), lines.map(|line| format!("{line}\n")).concat())
        .unwrap();
    for changes in [false, true] {
        let mut design = block();
        assert_eq!(design.recover(Orphan::find(folder.path()).unwrap()).unwrap(), changes);
        check_volume(&mut design, 24000.0);
        fs::write(&path, text.replace("40", "41")).unwrap();
    }
}

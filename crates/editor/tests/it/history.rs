//! The list of features, their forms, and edits of the history itself.

use std::f64::consts::PI;

use tugcad_editor::command::{Boolean, Command};
use tugcad_editor::scene::Control;
use tugcad_editor::{Action, Key, Tool};

use crate::user::User;

const TOP: [f64; 3] = [20.0, 15.0, 10.0];
const CORNER: f64 = 1.0 - PI / 4.0;

impl User {
    fn features(&self) -> Vec<String> {
        let parts = self.editor.scene().panels.parts.iter();
        parts.flat_map(|part| &part.features).map(|feature| feature.title.clone()).collect()
    }

    pub fn runs(&mut self, command: Command) -> &mut Self {
        self.does(Action::Command(command.into()))
    }

    /// Presses the row of the open form that has this title, or types over its number.
    #[track_caller]
    pub fn fills(&mut self, title: &str, value: &str) -> &mut Self {
        let form = self.editor.scene().panels.form.clone().expect("no form is open");
        let row =
            form.rows.iter().find(|row| row.title == title).unwrap_or_else(|| panic!("{form:#?}"));
        let (step, field) = (form.maker.clone(), row.field.clone());
        match &row.control {
            Control::Number(number, index) => self.does(Action::SetSize {
                target: number.target.clone(),
                index: *index,
                value: value.into(),
            }),
            Control::Flag(on) => {
                self.runs(Command::SetField { step, field, value: Some((!on).into()) })
            }
            _ => self.runs(Command::FillField { step, field }),
        }
    }
}

fn pocketed() -> User {
    let mut user = User::after(&["rectangle 40 by 30", "extrude 10"]);
    user.says("rectangle ten by ten here", &[[5.0, 10.0, 10.0]]).types("pocket 4 deep");
    user.says("drill a four millimetre hole here", &[[30.0, 15.0, 10.0]]);
    user
}

#[test]
fn each_feature_is_one_row_in_its_order_and_can_be_renamed_and_moved() {
    let mut user = pocketed();
    assert_eq!(user.editor.scene().panels.parts[0].title, "Part 1");
    user.does(Action::NamePart { part: "cut2".into(), name: "Plate".into() });
    assert_eq!(user.editor.scene().panels.parts[0].title, "Plate");
    assert_eq!(user.features(), ["Extrude", "Pocket", "Hole"]);
    user.types("rename extrude to base").types("rename hole to \"Cable hole\"");
    assert_eq!(user.features(), ["Base", "Pocket", "Cable hole"]);
    user.types("move pocket after cut2").has(&[11600.0 - 40.0 * PI]);
    assert_eq!(user.features(), ["Base", "Cable hole", "Pocket"]);
    user.tries("rename base to xy")
        .is_told("taken")
        .tries("rename base to pocket")
        .is_told("taken");
}

#[test]
fn a_step_goes_in_where_the_history_is_rolled_back_to() {
    let mut user = User::after(&["block 40 by 30 by 10", "shell FT(block) 2"]);
    user.types("roll back to block").has(&[12000.0]);
    assert!(user.editor.scene().status.rolled_back);
    user.types("fillet EX(front-left,block) 5")
        .has(&[12000.0 - CORNER * 250.0])
        .types("roll forward");
    // The shell now follows the fillet inside too.
    user.has(&[12000.0 - CORNER * 250.0 - 8.0 * (36.0 * 26.0 - CORNER * 9.0)]);
    assert_eq!(user.features(), ["Block", "Fillet", "Shell"]);
    assert_eq!(user.count("\"part\""), 0);
}

#[test]
fn a_form_changes_a_holes_kind_and_an_extrusions_extent_and_mode() {
    let mut user = User::with_block();
    user.says("drill a four millimetre hole here", &[TOP]);
    user.fills("Depth", "").fills("Depth", "6").has(&[12000.0 - 24.0 * PI]);
    user.fills("Counterbore", "")
        .fills("Counterbore diameter", "8")
        .has(&[12000.0 - 24.0 * PI - 36.0 * PI]);
    user.types("undo 2")
        .fills("Through", "")
        .fills("Countersink", "")
        .fills("Countersink diameter", "8");
    user.has(&[12000.0 - 40.0 * PI - (2.0 * (16.0 + 8.0 + 4.0) / 3.0 - 8.0) * PI]);

    let mut user = User::with_block();
    user.says("circle here radius three", &[TOP]).types("extrude 4").has(&[12000.0 + 36.0 * PI]);
    let mode = |mode| Command::SetMode { step: "extrude".into(), mode };
    user.runs(mode(None)).has(&[12000.0, 36.0 * PI]).fills("Reverse", "");
    user.runs(mode(Some(Boolean::Cut))).has(&[12000.0 - 36.0 * PI]);
    user.fills("Up to", "")
        .looks_from([0.0, -0.5, -1.0])
        .clicks(&[[10.0, 10.0, 0.0]])
        .has(&[12000.0 - 90.0 * PI]);
    user.types("block.size = 40, 30, 20").has(&[24000.0 - 180.0 * PI]);
}

#[test]
fn a_fillets_edges_are_picked_again_on_the_part_before_it() {
    let mut user = User::after(&["block 40 by 30 by 10", "fillet ET(front,block) 2"]);
    let before = user.document();
    user.fills("Edges", "").has(&[12000.0]).hits(Key::Escape);
    assert_eq!(user.document(), before);
    user.fills("Edges", "")
        .clicks(&[[20.0, 30.0, 10.0]])
        .hits(Key::Enter)
        .has(&[12000.0 - CORNER * 320.0]);
    assert_eq!(user.types("undo").document(), before);
}

#[test]
fn deleting_says_what_depends_and_a_lost_edge_is_repaired_by_pointing() {
    let mut user = pocketed();
    let plain = 11600.0 - 40.0 * PI;
    user.says("fillet this edge one millimetre", &[[10.0, 20.0, 10.0]]);
    let before = user.document();
    user.types("delete pocket");
    assert!(user.editor.scene().status.hint.starts_with("Fillet depends on Pocket"));
    assert_eq!(user.hits(Key::Escape).document(), before);

    user.types("delete pocket").hits(Key::Enter).is_told("Fillet has lost an edge");
    assert!(user.labels().contains("Fillet lost its edge"), "{}", user.labels());
    // Where the edge was outlives later edits, and the edges near it are offered.
    user.tries("rename hole to drain").tries("repair");
    assert!(user.labels().contains("Fillet lost its edge"), "{}", user.labels());
    assert_eq!(user.highlights(tugcad_editor::scene::Style::Candidate), 3);
    user.clicks(&[[20.0, 0.0, 10.0]]).has(&[plain + 400.0 - CORNER * 40.0]);
}

#[test]
fn one_cause_is_one_problem_in_plain_words() {
    let mut user = pocketed();
    user.says("edit the sketch of this", &[[20.0, 0.0, 5.0]]).looks_from([0.0, -0.05, 1.0]);
    user.takes(Tool::Delete).clicks(&[[8.0, 30.0, 0.0]]);
    assert!(user.editor.snapshot().problems.len() > 2);
    let [problem] = &user.editor.scene().panels.problems[..] else {
        panic!("{:#?}", user.editor.scene().panels.problems)
    };
    assert!(problem.message.starts_with("The outline of Extrude is open"), "{}", problem.message);
    assert!(!problem.message.contains(['`', '(']) && problem.is_in_sketch);
    user.takes(Tool::Line)
        .clicks(&[[0.0, 30.0, 0.0], [40.0, 30.0, 0.0]])
        .has(&[11600.0 - 40.0 * PI]);
}

#[test]
fn a_part_that_is_an_instance_keeps_its_name_and_place_when_rolled_back() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("body.tug.json");
    let nodes = serde_json::json!([
        {"id": "Pad", "type": "box", "size": [40, 30, 10]},
        {"id": "Thickness", "type": "shell", "solid": "Pad", "faces": ["FT(Pad)"], "thickness": 2},
        {"id": "Body", "type": "instance", "of": "Thickness", "label": "tray", "location": {"translation": [0, 0, 5]}},
    ]);
    std::fs::write(&path, serde_json::json!({"tugcad": 1, "nodes": nodes}).to_string()).unwrap();
    let mut user = User::after(&[]);
    let before = user.sends(tugcad_editor::Input::Open { path }).document();
    user.types("roll back to Pad").has(&[12000.0]).has_box(0, [0.0, 0.0, 5.0], [40.0, 30.0, 15.0]);
    assert_eq!(user.editor.scene().panels.parts[0].title, "tray");
    assert_eq!(user.types("roll forward").document(), before);
    user.types("roll back to Pad").types("fillet EX(front-left,Pad) 5").types("roll forward");
    user.has(&[12000.0 - CORNER * 250.0 - 8.0 * (36.0 * 26.0 - CORNER * 9.0)]);
    assert_eq!(user.features(), ["Pad", "Fillet", "Thickness"]);
}

#[test]
fn a_parameter_is_renamed_wherever_it_is_read_and_removed_once_nothing_reads_it() {
    let mut user = User::after(&["w = 4", "w2 = 2*w", "spare = 1", "block w by w2 by 10"]);
    user.does(Action::LockValue("w".into())).types("rename w to wall").has(&[320.0]);
    user.types("wall = 5").has(&[500.0]);
    user.tries("rename wall to w2").is_told("taken");
    user.does(Action::RenameParameter { name: "wall".into(), to: "a b".into() }).is_told("letters");
    user.does(Action::RemoveParameter("w2".into())).is_told("Block reads");
    user.does(Action::RemoveParameter("spare".into()));
    let parameters = user.editor.scene().panels.parameters.iter();
    let listed: Vec<_> = parameters.map(|it| (&*it.target, &*it.text, it.locked)).collect();
    assert_eq!(listed, [("wall", "5", true), ("w2", "2*wall", false)]);
}

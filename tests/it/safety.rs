//! Nothing is lost, whatever OpenCASCADE or the machine does.

use crate::support::{Desk, GUSSET, assert_close};
use serde_json::{Value, json};
use std::process::{Command, Stdio};
use std::time::Duration;
use tugcad_kernel::{Isolation, Watchdog, Worker};
use tugcad_model::{Blob, Document, Evaluator, Query, WorkerError};

/// A unit cube, beside a cut of two heaps of balls that OpenCASCADE would need hours for.
fn endless() -> String {
    let mut nodes = vec![json!({"id": "cube", "type": "box", "size": [1, 1, 1]})];
    for (heap, turn) in [("these", 0.7), ("those", 1.3)] {
        let ids: Vec<_> = (0..120).map(|at| format!("{heap}{at}")).collect();
        for (at, id) in (0..).zip(&ids) {
            let place = [1.0, 2.0, 3.0].map(|rate: f64| (rate * turn * f64::from(at)).sin());
            nodes.push(json!({"id": id, "type": "sphere", "radius": 3, "location": {"translation": place}}));
        }
        nodes.push(json!({"id": heap, "type": "group", "members": ids}));
    }
    nodes.push(json!({"id": "endless", "type": "cut", "a": "these", "b": "those"}));
    json!({"tugcad": 1, "nodes": nodes}).to_string()
}

fn watched_worker() -> Worker {
    Worker::new(Isolation::Process(Watchdog::new(env!("CARGO_BIN_EXE_tugcad"), ["worker"])))
}

#[track_caller]
fn eventually<T>(mut attempt: impl FnMut() -> Option<T>) -> T {
    let found = (0..6000).find_map(|_| {
        std::thread::sleep(Duration::from_millis(20));
        attempt()
    });
    found.expect("it did not happen in two minutes")
}

/// The state and the CPU time in ticks of a process, if it exists.
fn status(process: u32) -> Option<(String, u64)> {
    let text = std::fs::read_to_string(format!("/proc/{process}/stat")).ok()?;
    let fields: Vec<_> = text.rsplit_once(") ")?.1.split(' ').collect();
    Some((fields[0].to_owned(), fields[11].parse().ok()?))
}

/// Whether a worker has computed for so long that it must be in the endless step.
fn is_stuck(process: &u32) -> bool {
    status(*process).is_some_and(|(_, ticks)| ticks > 150)
}

fn child_of(parent: u32) -> Option<u32> {
    let children = Command::new("pgrep").args(["-P", &parent.to_string()]).output().unwrap();
    String::from_utf8_lossy(&children.stdout).trim().parse().ok()
}

fn signal(process: u32, signal: &str) {
    assert!(Command::new("kill").args([signal, &process.to_string()]).status().unwrap().success());
}

#[track_caller]
fn check_problem(info: &Value, node: &str, cause: &str) {
    assert_eq!(info["problems"][0]["node"], node, "{}", info["problems"]);
    assert!(
        info["problems"][0]["message"].as_str().unwrap().contains(cause),
        "{}",
        info["problems"]
    );
    assert_close(info["parts"][0]["volume"].as_f64().unwrap(), 1.0);
}

#[test]
fn a_step_that_spins_becomes_a_problem_on_its_node() {
    let desk = Desk::with(endless());
    let output = desk
        .command(&["info", "in.tug.json", "--json"])
        .env("TUGCAD_STEP_SECONDS", "5")
        .output()
        .unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
    check_problem(&serde_json::from_slice(&output.stdout).unwrap(), "endless", "within 5 s");
}

#[test]
fn a_step_that_eats_memory_becomes_a_problem_on_its_node() {
    let glutton =
        json!({"id": "glutton", "type": "imported", "brep": Blob::new(&vec![b' '; 300 << 20])});
    let desk = Desk::with(
        json!({"tugcad": 1, "nodes": [{"id": "cube", "type": "box", "size": [1, 1, 1]}, glutton]})
            .to_string(),
    );
    let output = desk
        .command(&["info", "in.tug.json", "--json"])
        .env("TUGCAD_WORKER_MIB", "256")
        .output()
        .unwrap();
    check_problem(&serde_json::from_slice(&output.stdout).unwrap(), "glutton", "memory");
}

#[test]
fn a_step_that_keeps_crashing_becomes_a_problem_on_its_node() {
    let mut worker = watched_worker();
    worker.submit(&Document::from_json(&endless()).unwrap(), Query::measured().without_meshes());
    // A boolean is tried twice, and then twice more without merging faces.
    let mut last = 0;
    for _ in 0..4 {
        last = eventually(|| worker.process_id().filter(|id| *id != last && is_stuck(id)));
        signal(last, "-ABRT");
    }
    let snapshot = worker.wait().unwrap().snapshot.unwrap();
    assert!(snapshot.problem("endless").unwrap().message.contains("crashed"));
    assert_close(snapshot.parts[0].solid.volume, 1.0);
}

#[test]
fn a_worker_that_is_killed_between_frames_is_replaced_and_agrees_with_a_thread() {
    let (mut worker, mut document) = (watched_worker(), Document::from_json(GUSSET).unwrap());
    for frame in 0..6 {
        document.assign(&format!("drill.radius=3.{frame}")).unwrap();
        let [ours, theirs] = [&mut worker, &mut Worker::thread()].map(|worker| {
            let snapshot = worker.evaluate(&document, Query::quick()).unwrap();
            let solid = &snapshot.parts[0].solid;
            let entities =
                solid.entities().map(|entity| (solid.name(entity), solid.measure(entity)));
            (entities.collect::<Vec<_>>(), snapshot.problems.clone())
        });
        assert_eq!(ours, theirs);
        if frame == 2 {
            signal(worker.process_id().unwrap(), "-KILL");
        }
    }
}

#[test]
fn a_program_that_is_no_worker_is_an_error() {
    for program in ["/bin/true", "/no/such/program"] {
        let mut worker = Worker::new(Isolation::Process(Watchdog::new(program, ["worker"])));
        assert!(matches!(
            worker.evaluate(&Document::new(), Query::quick()),
            Err(WorkerError::Broken(_))
        ));
    }
}

#[test]
fn no_worker_outlives_its_parent() {
    let desk = Desk::with(endless());
    let mut parent = desk.command(&["info", "in.tug.json"]).stdout(Stdio::null()).spawn().unwrap();
    let worker = eventually(|| child_of(parent.id()).filter(is_stuck));
    parent.kill().unwrap();
    parent.wait().unwrap();
    eventually(|| status(worker).is_none_or(|(state, _)| state == "Z").then_some(()));
}

#[test]
fn a_full_disk_or_a_kill_in_mid_save_leaves_the_old_file_whole() {
    // Past the limit on file size, a write fails if the signal is ignored, and kills if it is not.
    for (signals, status) in [("trap '' XFSZ", Some(1)), (":", None)] {
        let desk = Desk::with(GUSSET);
        desk.write("out.step", "the old file");
        let script =
            format!("{signals}; ulimit -c 0 -f 1; exec \"$0\" convert in.tug.json out.step");
        let mut shell = Command::new("bash");
        let output = shell
            .args(["-c", &script, env!("CARGO_BIN_EXE_tugcad")])
            .current_dir(desk.path(""))
            .output();
        assert_eq!(output.unwrap().status.code(), status);
        assert_eq!(std::fs::read_to_string(desk.path("out.step")).unwrap(), "the old file");
    }
}

#[test]
fn files_as_people_name_them_give_the_same_result() {
    let desk = Desk::new();
    std::fs::create_dir(desk.path("mes pièces")).unwrap();
    desk.write(
        "mes pièces/ÉQUERRE 1.TUG.JSON",
        format!(
            "\u{FEFF}{}",
            GUSSET.replace("gusset", "équerre <1> & 'deux'").replace('\n', "\r\n")
        ),
    );
    desk.json(&["convert", "mes pièces/ÉQUERRE 1.TUG.JSON", "mes pièces/équerre.STP"]);
    assert_close(desk.volume("mes pièces/équerre.STP"), 12.0 * crate::commands::GUSSET_AREA);
    assert_eq!(
        desk.json(&["info", "mes pièces/équerre.STP"])["parts"][0]["label"],
        "équerre <1> & 'deux'"
    );
}

#[test]
fn names_cannot_steer_the_terminal() {
    let desk = Desk::with(GUSSET.replace("gusset", "\\u001b[2Jgusset"));
    let text = String::from_utf8(desk.run(&["info", "in.tug.json"]).stdout).unwrap();
    assert!(text.contains("\\u{1b}[2Jgusset") && !text.contains('\u{1b}'), "{text}");
}

#[test]
fn a_file_past_the_size_limit_is_refused_unread() {
    let desk = Desk::new();
    std::fs::File::create(desk.path("huge.tug.json")).unwrap().set_len(1 << 36).unwrap();
    assert!(desk.error(&["info", "huge.tug.json"]).contains("larger than the limit"));
}

#[test]
fn time_spent_suspended_does_not_count_against_a_step() {
    let desk = Desk::with(endless());
    let mut command = desk.command(&["info", "in.tug.json"]);
    let mut parent =
        command.env("TUGCAD_STEP_SECONDS", "20").stdout(Stdio::null()).spawn().unwrap();
    let both = [parent.id(), eventually(|| child_of(parent.id()).filter(is_stuck))];
    both.iter().for_each(|&process| signal(process, "-STOP"));
    std::thread::sleep(Duration::from_secs(21));
    let ticks = || status(both[1]).map(|(_, ticks)| ticks);
    let before = ticks().unwrap();
    both.iter().rev().for_each(|&process| signal(process, "-CONT"));
    // The very same worker goes on with the step, where a watchdog that fired would have ended it.
    let goes_on =
        eventually(|| ticks().map_or(Some(false), |now| (now > before + 30).then_some(true)));
    parent.kill().unwrap();
    parent.wait().unwrap();
    assert!(goes_on);
}

#[test]
fn a_worker_with_little_memory_does_not_idle_until_the_watchdog() {
    let desk = Desk::with(include_str!("../../examples/bracket.tug.json"));
    for mebibytes in ["1", "4", "70", "75"] {
        let mut command = desk.command(&["info", "in.tug.json", "--json"]);
        let output =
            command.envs([("TUGCAD_WORKER_MIB", mebibytes), ("RUST_BACKTRACE", "1")]).output();
        let said = String::from_utf8(output.unwrap().stdout).unwrap();
        assert!(said.starts_with('{') && !said.contains("\"timeout\""), "{mebibytes}: {said}");
        assert!(mebibytes.len() == 1 || said.contains("\"problems\":[]"), "{mebibytes}: {said}");
    }
}

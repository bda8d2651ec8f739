//! The public surface itself: all of it is run, and the commands need nothing else.

use std::path::Path;

/// The text of each Rust file in a folder of the project, at any depth.
fn sources(folder: &Path) -> Vec<(String, String)> {
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let read = |path: std::path::PathBuf| match path.extension() {
        None if path.is_dir() => sources(&path),
        Some(extension) if extension == "rs" => {
            vec![(path.display().to_string(), std::fs::read_to_string(path).unwrap())]
        }
        _ => Vec::new(),
    };
    paths.flat_map(read).collect()
}

fn project(folder: &str) -> Vec<(String, String)> {
    sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join(folder))
}

/// It goes by name alone, so of two functions with one name it sees only that one is called.
#[test]
fn every_public_function_is_called_by_a_test_or_a_doctest() {
    let mut library = project("src");
    let is_hidden =
        |path: &str| ["src/bin/", "speech.rs", "recipe.rs"].iter().any(|it| path.contains(it));
    library.retain(|(path, _)| !is_hidden(path));
    let lines = || library.iter().flat_map(|(_, text)| text.lines().map(str::trim));
    let doctests =
        lines().filter(|line| line.starts_with("//") && line.ends_with([';', '{', '}', ',']));
    let tests = ["tests/it/embedding", "tests/it/guards", "examples"].map(project).concat();
    let callers: String = tests.iter().map(|(_, text)| text.as_str()).chain(doctests).collect();

    let declared = lines().filter_map(|line| {
        let rest = ["pub fn ", "flag ", "value ", "vector "]
            .iter()
            .find_map(|it| line.strip_prefix(it))?;
        rest.split(['(', '<', ',']).next().filter(|name| !name.contains(['$', ' ', '=']))
    });
    let is_called = |name: &&str| {
        [format!(".{name}("), format!("::{name}")].iter().any(|call| callers.contains(call))
    };
    let (called, idle): (Vec<_>, Vec<_>) = declared.partition(is_called);
    assert!(idle.is_empty() && called.len() > 200, "{idle:?} of {}", called.len());
}

#[test]
fn every_operation_has_a_builder() {
    let builders: String = project("src/build").into_iter().map(|(_, text)| text).collect();
    // Only opening a file makes an imported solid.
    let types = tugcad_model::Op::TYPES.iter().filter(|name| **name != "imported");
    let missing: Vec<_> = types.filter(|name| !builders.contains(&format!("\"{name}\""))).collect();
    assert!(missing.is_empty(), "{missing:?}");
}

#[test]
fn the_commands_on_files_use_only_the_public_api() {
    let commands =
        "info names drag set moving clash convert recognize input output changed numbers";
    let sources = project("src/bin/tugcad");
    for name in commands.split(' ') {
        let file = sources.iter().find(|(path, _)| path.ends_with(&format!("tugcad/{name}.rs")));
        let (path, text) = file.unwrap();
        assert!(!text.contains("tugcad_") && !text.contains("worker::"), "{path}");
    }
}

//! Reading documents and expressions, whole and broken.

use crate::support::*;
use fastrand::Rng;
use serde_json::json;
use tugcad_kernel::Worker;
use tugcad_model::{Document, Evaluator, Query, ResolvedModel, Scalar};

const PLATE: &str = r#"{
  "tugcad": 1,
  "parameters": {"wall": 2, "twice": "2*wall"},
  "nodes": [
    {"id": "plate", "type": "box", "size": [10, "twice", 3]},
    {"id": "pin", "type": "cylinder", "radius": 1, "height": 9, "location": {"translation": [5, 2, -1]}},
    {"id": "both", "type": "cut", "a": "plate", "b": "pin"},
    {"id": "soft", "type": "fillet", "solid": "both", "edges": ["ET(front,plate)"], "radius": 0.5}
  ]
}"#;

#[track_caller]
fn check_error(from: &str, to: &str, expected: &[&str]) {
    assert!(PLATE.contains(from));
    let message = Document::from_json(&PLATE.replacen(from, to, 1)).unwrap_err().to_string();
    assert!(expected.iter().all(|words| message.contains(words)), "{message}");
}

#[test]
fn a_broken_document_gets_its_line_its_node_and_a_suggestion() {
    check_error("\"height\"", "\"hieght\"", &["line 6", "`pin`", "did you mean `height`"]);
    check_error("\"location\"", "\"locaton\"", &["line 6", "did you mean `location`"]);
    check_error("\"translation\"", "\"translate\"", &["line 6", "did you mean `translation`"]);
    check_error("\"cylinder\"", "\"cilinder\"", &["line 6", "`pin`", "did you mean `cylinder`"]);
    check_error("\"parameters\"", "\"paramters\"", &["line 3", "did you mean `parameters`"]);
    check_error("0.5}", "0.5},", &["line 8", "trailing comma"]);
    check_error("3]}", "3],}", &["line 5", "trailing comma"]);
    check_error("\"id\": \"both\"", "\"id\": \"pin\"", &["line 7", "used twice", "`pin2`"]);
    check_error("\"b\": \"pin\"", "\"b\": \"pim\"", &["line 7", "`both`", "did you mean `pin`"]);
    check_error("\"a\": \"plate\"", "\"a\": \"soft\"", &["`both`", "cycle", "`soft`"]);
    check_error("\"radius\": 1,", "", &["line 6", "`pin`", "missing field `radius`"]);
    check_error(
        "\"radius\": 1,",
        "\"radius\": 1, \"radius\": 2,",
        &["line 6", "`radius` is given twice"],
    );
    check_error("\"radius\": 1,", "\"radius\": true,", &["line 6", "`pin`", "`radius`"]);
    check_error("\"radius\": 1,", "\"radius\": 1e999,", &["line 6", "`pin`", "not finite"]);
    check_error("\"radius\": 1,", "\"radius\": -Infinity,", &["`pin`", "`radius`", "not finite"]);
    check_error("\"nodes\"", "// NaN\n\"nodes\"", &["line 4", "a comment"]);
    check_error("\"twice\", 3", "\"2*\", 3", &["line 5", "`plate`", "`2*`"]);
    check_error("ET(front,plate)", "ET(front", &["line 8", "`soft`", "ET(front"]);
    check_error("\"tugcad\": 1", "\"tugcad\": 2, \"novelty\": 1", &["format 2", "newer"]);
    check_error("\"tugcad\": 1,", "", &["no tugcad document"]);
}

#[test]
fn every_encoding_that_editors_save_reads_the_same() {
    let text = PLATE.replace("pin", "goupille n°1").replace('\n', "\r\n");
    let expected = Document::from_json(&text).unwrap();
    for text in [text.clone(), format!("\u{FEFF}{text}")] {
        let little: Vec<_> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<_> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
        for bytes in [text.into_bytes(), little, big] {
            assert_eq!(Document::from_bytes(&bytes).unwrap(), expected);
        }
    }
}

#[test]
fn expressions_follow_the_usual_rules() {
    let resolved = ResolvedModel::new(&Document::from_json(PLATE).unwrap());
    for (text, value) in [
        ("1 + 2*3", 7.0),
        ("-2^2", -4.0),
        ("2^3^2", 512.0),
        ("8/2/2 - 1 - 1", 0.0),
        ("twice*(wall + 1)", 12.0),
        ("`wall` + 0.5in + 1e1", 24.7),
        ("sin(30) + atan2(1, 1)", 45.5),
        ("wall > 1 ? min(3, 4, 5) : 0", 3.0),
        ("cos(pi * 1rad)", -1.0),
    ] {
        assert_close(resolved.number(&text.parse().unwrap()).unwrap(), value);
    }
    for text in [
        "",
        "2 wall",
        "sine(1)",
        "min(",
        "pow(1)",
        "1.2.3",
        &"(".repeat(100_000),
        &"-".repeat(100_000),
    ] {
        assert!(text.parse::<Scalar>().is_err());
    }
    assert_eq!(resolved.number(&vec!["1"; 100_000].join("+").parse().unwrap()), Some(1e5));
}

#[test]
fn a_cycle_of_parameters_is_a_problem_on_the_nodes_that_read_it() {
    check_problem(&with(&Document::from_json(PLATE).unwrap(), &["wall=twice/2"]), "plate", "cycle");
}

#[test]
fn a_chain_of_ten_thousand_steps_overflows_no_stack() {
    let link = |at: usize| json!({"id": format!("s{at}"), "type": "instance", "of": format!("s{}", at - 1), "location": {"translation": [1, 0, 0]}});
    let mut nodes: Vec<_> = (1..=10_000).rev().map(link).collect();
    nodes.extend([block("s0", [0.0; 3], [2.0; 3]), block("tool", [10_001.0, 1.0, 1.0], [2.0; 3])]);
    nodes.push(json!({"id": "last", "type": "cut", "a": "s10000", "b": "tool"}));
    let mut model = document(nodes.into());
    (1..=10_000).rev().for_each(|at| {
        model.set_parameter(format!("p{at}"), format!("p{} + 1", at - 1).parse::<Scalar>().unwrap())
    });
    model.set_parameter("p0", -9998.0);
    check(&with(&model, &["s0.size=p10000,2,2"]), 7.0);
}

#[test]
fn mangled_documents_are_read_or_refused_without_a_panic() {
    let mut read = 0;
    for seed in seeds(4000) {
        let (mut random, mut bytes) = (Rng::with_seed(seed), PLATE.as_bytes().to_vec());
        for _ in 0..random.usize(1..4) {
            let (at, other) = (random.usize(..bytes.len()), random.usize(..bytes.len()));
            match random.usize(..4) {
                0 => drop(bytes.remove(at)),
                1 => bytes.insert(at, bytes[other]),
                2 => bytes[at] = random.u8(..),
                _ => {
                    drop(bytes.splice(at..at, bytes[other..(other + 12).min(bytes.len())].to_vec()))
                }
            }
        }
        if let Ok(document) = Document::from_bytes(&bytes) {
            assert_eq!(
                Document::from_json(&ResolvedModel::new(&document).settled().to_json()).unwrap(),
                document
            );
            read += 1;
        }
    }
    assert!(read > 10);
}

#[test]
fn exactly_as_many_parts_as_the_limit_are_no_problem() {
    let tenfold = |level: usize| {
        let copies: Vec<_> = (0..10).map(|copy| format!("i{level}_{copy}")).collect();
        let of = format!("g{}", level - 1);
        let instances: Vec<_> =
            copies.iter().map(|id| json!({"id": id, "type": "instance", "of": of})).collect();
        json!([instances, {"id": format!("g{level}"), "type": "group", "members": copies}])
    };
    let full = json!([block("g0", [0.0; 3], [1.0; 3]), (1..=5).map(tenfold).collect::<Vec<_>>()]);
    let over = json!([full, block("extra", [0.0; 3], [1.0; 3])]);
    for (nodes, problems) in [(full, 0), (over, 1)] {
        let query = Query::quick().without_meshes();
        let snapshot = Worker::thread().evaluate(&document(nodes), query).unwrap();
        assert_eq!((snapshot.parts.len(), snapshot.problems.len()), (100_000, problems));
    }
}

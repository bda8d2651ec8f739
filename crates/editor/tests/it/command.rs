//! The command language.

use serde_json::Value;
use tugcad_editor::SpokenWord;
use tugcad_editor::command::{
    Command, EXAMPLES, ParseError, Reference, SpokenGrammar, parse, parse_spoken,
};

/// A command's JSON in short: what was not said is left out, and `@2` points with word 2.
fn brief(value: &Value) -> String {
    match value {
        Value::Object(fields) if fields.contains_key("word") => format!("@{}", fields["word"]),
        Value::Object(fields) => {
            let said = fields.iter().filter(|(_, v)| !v.is_null() && v["by"] != "implied");
            let show = |(key, value): (&String, &Value)| match key.as_str() {
                "action" | "shape" | "by" | "figure" | "primitive" | "number" => brief(value),
                _ => format!("{key}:{}", brief(value)),
            };
            said.map(show).collect::<Vec<_>>().join(" ")
        }
        Value::Array(items) => items.iter().map(brief).collect::<Vec<_>>().join(","),
        Value::Number(number) => number.as_f64().unwrap().to_string(),
        Value::String(text) => text.clone(),
        other => other.to_string(),
    }
}

/// Word n is spoken from second n to second n + 0.5.
fn spoken(text: &str) -> Vec<SpokenWord> {
    let word = |(n, text): (u32, &str)| SpokenWord {
        text: text.into(),
        start: n.into(),
        end: f64::from(n) + 0.5,
    };
    (0..).zip(text.split(' ')).map(word).collect()
}

fn outcome(reading: Result<Command, ParseError>) -> String {
    reading.map_or_else(|e| e.to_string(), |c| brief(&serde_json::to_value(c).unwrap()))
}

/// Each row is `text => outcome`.
fn check_typed(table: &str) {
    check(table, |text| outcome(parse(text)));
}

/// The same, and speech must agree and be let through by the recogniser's grammar at every letter.
fn check_both(table: &str) {
    check_typed(table);
    let mut grammar = SpokenGrammar::default();
    check(table, |text| {
        match text.char_indices().find(|&(at, _)| !grammar.can_begin(&text[..at])) {
            Some((at, _)) => format!("stopped at {:?}", &text[..at]),
            None => outcome(parse_spoken(&spoken(text), &[])),
        }
    });
}

fn check(table: &str, mut read: impl FnMut(&str) -> String) {
    let rows = table.trim().lines().map(|row| row.trim().split_once(" => ").unwrap());
    let wrong: Vec<_> = rows
        .map(|(text, expected)| (text, expected, read(text)))
        .filter(|(_, expected, found)| expected != found)
        .map(|(text, expected, found)| format!("{text}\n  expected {expected}\n  found    {found}"))
        .collect();
    assert!(wrong.is_empty(), "\n{}", wrong.join("\n"));
}

#[test]
fn numbers_fractions_and_units() {
    check_both(
        r#"
        twelve and a half millimetres => value amounts:millimetres:12.5
        a quarter inch => value amounts:millimetres:6.35
        three eighths of an inch => value amounts:millimetres:9.525
        half an inch => value amounts:millimetres:12.7
        an inch and a half => value amounts:millimetres:38.1
        one and three quarter inches => value amounts:millimetres:44.45
        three thirty-seconds of an inch => value amounts:millimetres:2.38125
        1 1/2" => value amounts:millimetres:38.1
        1-1/2 in => value amounts:millimetres:38.1
        2½ cm => value amounts:millimetres:25
        3 inches => value amounts:millimetres:76.2
        12.5mm. => value amounts:millimetres:12.5
        -.5 => value amounts:-0.5
        minus two point oh five => value amounts:-2.05
        point twenty five => value amounts:0.25
        twenty-five => value amounts:25
        a hundred and five => value amounts:105
        one eighty degrees => value amounts:degrees:180
        two thousand three hundred forty one => value amounts:2341
        fifteen hundred microns => value amounts:millimetres:1.5
        a quarter turn => value amounts:degrees:90
        45° => value amounts:degrees:45
        two by three inches => value amounts:millimetres:50.8,millimetres:76.2
        40x30 => value amounts:40,30
        "#,
    );
}

#[test]
fn shapes_and_features() {
    check_both(
        "
        Sketch on this face. => sketch on:@2
        start a new sketch on the XZ plane => sketch on:plane normal:y
        draw a rectangle sixty by forty here => draw rectangle size:60,40 at:@6
        circle here, radius five => draw circle radius:5 at:@1
        a ten millimetre circle => draw circle radius:5
        line => draw line
        block 10 by 20 by 30 => add block size:10,20,30
        add a cylinder here with radius 5 and height 2 cm => add cylinder radius:5 height:20 at:@3
        cone 8 wide and 9 tall => add cone radius:4 height:9
        drill a 6-millimeter hole here => hole at:@4 diameter:6
        hole 6 deep 4 here => hole at:@4 diameter:6 depth:4
        hole here, diameter six, four deep => hole at:@1 diameter:6 depth:4
        please extrude this down by ten => extrude what:@2 length:-10
        pocket this three deep => pocket what:@1 depth:3 through:false
        cut this through all => pocket what:@1 through:true
        revolve this about the y axis by 270 degrees => revolve what:@1 axis:axis axis:y degrees:270
        cut this from that => combine operation:cut a:@3 b:@1
        join these => combine operation:fuse a:selection
        fillet this edge three millimetres => fillet edges:@1 radius:3
        round this edge, this one and that with a radius of two => fillet edges:@1,@3,@6 radius:2
        fillet this one => fillet edges:@1
        fillet this one millimetre => fillet edges:@1 radius:1
        fillet this one point five => fillet edges:@1 radius:1.5
        chamfer this point five => chamfer edges:@1 distance:0.5
        fillet all edges of this 1 => fillet edges:all_edges of:@4 radius:1
        hollow this out two millimetres thick => shell faces:@1 thickness:2
        mirror this across the yz plane => mirror what:@1 across:plane normal:x
        pattern this four times along x, ten apart => linear_pattern what:@1 count:4 along:axis axis:x spacing:10
        pattern this six times around that => circular_pattern what:@1 count:6 axis:@5
        ",
    );
}

#[test]
fn sizing_arranging_and_steering() {
    check_both(
        "
        make this twenty => make what:@1 amount:20
        make this one hundred => make what:@1 amount:100
        make this hole eight in diameter => make what:@1 dimension:diameter amount:8
        set the depth of that to half an inch => make what:@4 dimension:depth amount:millimetres:12.7
        make this five shorter => adjust what:@1 dimension:length -5
        push this in two => adjust what:@1 -2
        set wall to four => set assignments:target:wall value:4
        align this with that => constrain relation:aligned a:@1 b:@3
        put this on top of that => constrain relation:against a:@1 b:@5
        insert this peg into that hole => constrain relation:concentric a:@1 b:@4
        put this five from that => constrain relation:distance:5 a:@1 b:@4
        make this line horizontal => constrain relation:horizontal a:@1
        move this five in x => move what:@1 direction:right distance:5
        move this here => move what:@1 to:@2
        lower that by an inch => move what:@1 direction:down distance:25.4
        turn this 30 degrees clockwise about z => turn what:@1 axis:axis axis:z degrees:-30
        take this off => detach what:@1
        measure from here to there => measure what:@2 to:@4
        lock that => lock what:@1
        undo => undo steps:1
        okay, undo the last three steps => undo steps:3
        turn off the grid => switch toggle:grid on:false
        top view => view view:top
        export as STEP => export extension:step
        ",
    );
}

#[test]
fn typed_names_expressions_and_paths() {
    check_typed(
        r#"
        block.length=12 => set assignments:target:block.length value:12
        set a.at=1,2 wall = 2 * gap => set assignments:target:a.at value:1,2,target:wall value:2 * gap
        wall=1/4 inch => set assignments:target:wall value:6.35
        wall=1-1/2 => set assignments:target:wall value:1-1/2
        set block.length 12 => set assignments:target:block.length value:12
        set Wall to 2*gap => set assignments:target:Wall value:2*gap
        set this to 12 => make what:@1 amount:12
        fillet ET(bc, block) and EX(a,block) 2 => fillet edges:named name:ET(bc, block),named name:EX(a,block) radius:2
        cut drill from base-plate => combine operation:cut a:named name:base-plate b:named name:drill
        fuse a and b => combine operation:fuse a:named name:a b:named name:b
        save as "My part=2.tug.json" => save path:My part=2.tug.json
        open ../Größe.step => open path:../Größe.step
        export 3mf => export extension:3mf
        quit => quit
        "#,
    );
}

#[test]
fn mistakes_are_explained() {
    check_typed(
        r#"
        filet this 3 milimetres => "milimetres" is not understood here; did you mean "millimetres"?
        extrud this => "extrud" is not understood here; did you mean "extrude"?
        make this => the command is unfinished; "help" lists the commands
        . => no command was given
        extrude this 1,500 => write a number with no comma in it, such as 1500 or 1.5
        extrude this 1/0 => that number is too large, or divides by zero
        extrude this 3 4 => there are two numbers where one is expected
        extrude this 3 degrees => "degrees" is not understood here; "help" lists the commands
        fillet this -2 => a size must be more than zero
        pattern this 2.5 times => a count must be a whole number, from one up
        block 1 by 2 => a block takes three sizes, as in 40 by 30 by 10
        a.x= => write a name, = and a value, as in block.length=12
        "#,
    );
}

#[test]
fn a_pointing_word_carries_its_time() {
    let Ok(Command::Combine { a, b, .. }) = parse_spoken(&spoken("cut this from that"), &[]) else {
        panic!("no cut");
    };
    assert_eq!(a, Reference::Pointing { word: 3, time: Some(3.25), kind: None });
    assert_eq!(b, Reference::Pointing { word: 1, time: Some(1.25), kind: None });
}

#[test]
fn speech_names_only_what_the_document_has() {
    let words = spoken("set bolt circle 2 to five");
    assert!(parse_spoken(&words, &[]).is_err());
    let known = parse_spoken(&words, &["boltCircle_2".into()]);
    assert_eq!(outcome(known), "set assignments:target:boltCircle_2 value:5");
}

#[test]
fn small_talk_is_no_command() {
    let talk = "okay|yes|thank you|remove your shoes|set the alarm to seven|cut it out|quit|\
                move over|make this quick|I can't undo what I said|open the window|that is all";
    for sentence in talk.split('|') {
        let reading = parse_spoken(&spoken(sentence), &[]);
        assert!(reading.is_err(), "{sentence}: {reading:?}");
    }
    assert!(!SpokenGrammar::default().can_begin("remove your"));
}

#[test]
fn every_example_is_understood_and_survives_json() {
    for (row, (_, phrases)) in EXAMPLES.iter().enumerate() {
        for phrase in *phrases {
            let command = parse(phrase).unwrap_or_else(|error| panic!("{phrase}: {error}"));
            let json = serde_json::to_string(&command).unwrap();
            assert_eq!(serde_json::from_str::<Command>(&json).unwrap(), command);
            if row + 1 < EXAMPLES.len() {
                let meaning = |text: &str| SpokenGrammar::default().meaning(text).unwrap();
                assert_eq!(meaning(phrase), meaning(&format!("Please, {phrase}.")));
            }
        }
    }
}

#[test]
fn jumbled_words_never_panic() {
    let phrases = EXAMPLES.iter().flat_map(|(_, phrases)| phrases.iter());
    let mut words: Vec<_> = phrases.flat_map(|phrase| phrase.split(' ')).collect();
    words.extend(["=", "((", ")", "é½", "1/", "9e999", "-", "\"", "İ", ",5", "\u{0}"]);
    let mut random = fastrand::Rng::with_seed(1);
    let mut understood = 0;
    for _ in 0..1000 {
        let picks = (0..random.usize(1..4)).map(|_| words[random.usize(..words.len())]);
        let line = picks.collect::<Vec<_>>().join(" ");
        understood += usize::from(parse(&line).is_ok());
    }
    assert!((1..500).contains(&understood), "{understood}");
    assert!(parse(&format!("delete {}", "this edge and ".repeat(40))).is_err());
    assert!(parse(&"one ".repeat(10_000)).is_err());
}

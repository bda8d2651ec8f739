//! The JSON Schema of a document, made from the declarations of its fields.

use super::node::LOCATION;
use super::{Document, FORMAT_VERSION, Limit, Source};
use crate::field::{Arity, Field, FieldKind, Fields, Location};
use crate::mates::Mate;
use crate::ops::{Description, Op};
use serde_json::{Map, Value, json};

impl Document {
    /// The JSON Schema of the format, as text.
    pub fn schema() -> String {
        let mut definitions = Map::new();
        let about = "A number, or an expression over the parameters.";
        let scalar = json!({"description": about, "type": ["number", "string"]});
        definitions.extend([("scalar".into(), scalar), ("node".into(), node())]);
        for Description { type_name, doc, fields, .. } in Description::ALL {
            definitions.insert(format!("{type_name}-node"), object(doc, fields));
        }
        let records = [
            ("location", Location::KIND),
            ("limit", Limit::KIND),
            ("mate", Mate::KIND),
            ("source", Source::KIND),
        ];
        definitions
            .extend(records.iter().filter_map(|&(name, kind)| Some((name.into(), one(kind?)))));
        let schema = json!({
            "$schema": "https://json-schema.org/draft/2020-12/schema",
            "title": "tugcad document",
            "description": "Lengths are millimetres and angles degrees.",
            "type": "object",
            "required": ["tugcad"],
            "additionalProperties": false,
            "properties": {
                "$schema": {"type": "string"},
                "tugcad": {"const": FORMAT_VERSION},
                "parameters": {"type": "object", "additionalProperties": reference("scalar")},
                "limits": {"type": "object", "additionalProperties": reference("limit")},
                "nodes": {"type": "array", "items": reference("node")},
                "fixed": {"type": "array", "items": {"type": "string"}},
                "constraints": {"type": "array", "items": reference("mate")},
                "source": reference("source"),
            },
            "$defs": definitions,
        });
        indented(&schema, 0) + "\n"
    }
}

fn reference(definition: &str) -> Value {
    json!({"$ref": format!("#/$defs/{definition}")})
}

/// The fields that every node has, and for each type a pointer to its own.
fn node() -> Value {
    let plain = |kind: &str, about: &str| json!({"description": about, "type": kind});
    let by_type = Op::TYPES.iter().map(|name| {
        json!({"if": {"properties": {"type": {"const": name}}}, "then": reference(&format!("{name}-node"))})
    });
    json!({
        "description": "One step of the history: a plane, point, curve, profile, sketch constraint or solid.",
        "type": "object",
        "properties": {
            "id": plain("string", "Unique in its document."),
            "type": {"enum": Op::TYPES},
            "location": {"description": LOCATION.doc, "$ref": "#/$defs/location"},
            "label": plain("string", "What the user calls it, where that is not its id."),
            "color": {"description": "Red, green and blue from 0 to 1. The solids made from it inherit it.",
                "type": "array", "items": {"type": "number"}, "minItems": 3, "maxItems": 3},
            "part": plain("boolean", "Overrides the rule that a solid is a part when no other consumes it."),
            "hidden": plain("boolean", "A hidden part is evaluated but not drawn."),
            "suppressed": plain("boolean", "A suppressed step does nothing, and its input passes through."),
            "construction": plain("boolean", "A construction curve is left out of profiles."),
            "solved": {"description": "What its expressions came to when its sketch was last solved.",
                "type": "array", "items": {"type": "number"}},
            "source": {"description": "Where in the document's source file it came from."},
        },
        "required": ["id", "type"],
        "allOf": by_type.collect::<Vec<_>>(),
        "unevaluatedProperties": false,
    })
}

fn object(doc: &str, fields: &[Field]) -> Value {
    let mut properties = Map::new();
    for field in fields {
        let alias = format!("Another name for `{}`.", field.name);
        properties.insert(field.name.into(), property(field, field.doc));
        properties.extend(field.aliases.iter().map(|&name| (name.into(), property(field, &alias))));
    }
    let required: Vec<_> = fields.iter().filter(|it| it.is_required).map(|it| it.name).collect();
    json!({"description": doc, "type": "object", "properties": properties, "required": required})
}

fn property(field: &Field, doc: &str) -> Value {
    let item = one(field.kind);
    let mut schema = match field.arity {
        Arity::One => item,
        Arity::Many => json!({"type": "array", "items": item}),
        Arity::Exactly(count) => {
            json!({"type": "array", "items": item, "minItems": count, "maxItems": count})
        }
    };
    schema["description"] = doc.into();
    schema
}

fn one(kind: FieldKind) -> Value {
    match kind {
        FieldKind::Scalar(_) => reference("scalar"),
        FieldKind::Node(_) | FieldKind::Entity(_) | FieldKind::Text | FieldKind::Data => {
            json!({"type": "string"})
        }
        FieldKind::Flag => json!({"type": "boolean"}),
        FieldKind::Number => json!({"type": "number"}),
        FieldKind::Integer => json!({"type": "integer", "minimum": 0}),
        FieldKind::Choice(words) => json!({"enum": words()}),
        FieldKind::Record(record) => {
            let mut schema = object(record.doc, record.fields);
            schema["additionalProperties"] = false.into();
            schema
        }
    }
}

/// JSON with one line for each field of a definition.
fn indented(value: &Value, depth: usize) -> String {
    let lines: Vec<_> = match value {
        Value::Object(members) if depth < 4 => members
            .iter()
            .map(|(key, value)| format!("{}: {}", json!(key), indented(value, depth + 1)))
            .collect(),
        Value::Array(items) if items.iter().any(Value::is_object) && depth < 4 => {
            items.iter().map(super::write::line).collect()
        }
        _ => return super::write::line(value),
    };
    let (open, close) = if value.is_object() { ('{', '}') } else { ('[', ']') };
    let margin = "  ".repeat(depth);
    format!("{open}\n{margin}  {}\n{margin}{close}", lines.join(&format!(",\n{margin}  ")))
}

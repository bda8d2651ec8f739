use super::welded::{Scene, Welded, color};
use nalgebra::{UnitQuaternion, Vector3};
use serde_json::{Value, json};
use std::f64::consts::FRAC_PI_2;
use tugcad_model::{Part, Snapshot};

const METRES_PER_MILLIMETRE: f64 = 1e-3;
const FLOAT: u32 = 5126;
const UNSIGNED_INT: u32 = 5125;
const ARRAY_BUFFER: u32 = 34962;
const ELEMENT_ARRAY_BUFFER: u32 = 34963;

/// Binary glTF, with the parts' names and colours. As the format demands, it is in metres with y
/// up. It has no normals, which would split the meshes at every edge.
pub fn glb(snapshot: &Snapshot) -> Vec<u8> {
    let scene = Scene::of(snapshot);
    let mut root =
        json!({"asset": {"version": "2.0", "generator": "tugcad"}, "scene": 0, "scenes": [{}]});
    let mut binary = Vec::new();
    for (part, mesh) in &scene.meshes {
        let primitive = add_mesh(mesh, material(part), &mut root, &mut binary);
        push(&mut root["meshes"], json!({"name": part.label, "primitives": [primitive]}));
    }
    let upright = UnitQuaternion::from_scaled_axis(Vector3::x() * -FRAC_PI_2);
    for &(part, mesh) in &scene.parts {
        let place = upright * part.placement;
        let translation = place.translation.vector * METRES_PER_MILLIMETRE;
        let (translation, rotation) = (translation.as_slice(), place.rotation.coords.as_slice());
        let node = json!({"name": part.label, "mesh": mesh, "translation": translation, "rotation": rotation});
        let node = push(&mut root["nodes"], node);
        push(&mut root["scenes"][0]["nodes"], node.into());
    }
    if !binary.is_empty() {
        push(&mut root["buffers"], json!({"byteLength": binary.len()}));
    }

    let mut text = root.to_string().into_bytes();
    text.resize(text.len().next_multiple_of(4), b' ');
    let mut chunks = Vec::new();
    for (kind, bytes) in [(b"JSON", text), (b"BIN\0", binary)] {
        if !bytes.is_empty() {
            chunks.extend([&(bytes.len() as u32).to_le_bytes(), kind, &bytes[..]].concat());
        }
    }
    [b"glTF", &2_u32.to_le_bytes(), &(12 + chunks.len() as u32).to_le_bytes(), &chunks[..]].concat()
}

/// Appends to a list and returns the index. A list is made on first use, since none may be empty.
fn push(list: &mut Value, item: Value) -> usize {
    let mut items = if let Value::Array(items) = list.take() { items } else { Vec::new() };
    let index = items.len();
    items.push(item);
    *list = items.into();
    index
}

fn material(part: &Part) -> Value {
    let linear =
        |srgb: f32| if srgb <= 0.04045 { srgb / 12.92 } else { ((srgb + 0.055) / 1.055).powf(2.4) };
    let [red, green, blue] = color(part).map(linear);
    let surface = json!({"baseColorFactor": [red, green, blue, 1], "metallicFactor": 0, "roughnessFactor": 0.6});
    json!({"name": part.label, "pbrMetallicRoughness": surface})
}

fn add_mesh(mesh: &Welded, material: Value, root: &mut Value, binary: &mut Vec<u8>) -> Value {
    let material = push(&mut root["materials"], material);
    let mut add = |bytes: Vec<u8>, target: u32, mut accessor: Value| {
        let view = json!({"buffer": 0, "byteOffset": binary.len(), "byteLength": bytes.len(), "target": target});
        binary.extend(bytes);
        accessor["bufferView"] = push(&mut root["bufferViews"], view).into();
        push(&mut root["accessors"], accessor)
    };
    let points: Vec<Vector3<f32>> =
        mesh.points.iter().map(|point| (point.coords * METRES_PER_MILLIMETRE).cast()).collect();
    let low = points.iter().fold(points[0], |low, point| low.inf(point));
    let high = points.iter().fold(points[0], |high, point| high.sup(point));
    let positions = add(
        points.iter().flatten().flat_map(|value| value.to_le_bytes()).collect(),
        ARRAY_BUFFER,
        json!({"componentType": FLOAT, "type": "VEC3", "count": points.len(), "min": low.as_slice(), "max": high.as_slice()}),
    );
    let indices = add(
        mesh.triangles.iter().flatten().flat_map(|index| index.to_le_bytes()).collect(),
        ELEMENT_ARRAY_BUFFER,
        json!({"componentType": UNSIGNED_INT, "type": "SCALAR", "count": 3 * mesh.triangles.len()}),
    );
    json!({"attributes": {"POSITION": positions}, "indices": indices, "material": material})
}

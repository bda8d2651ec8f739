use super::welded::{Scene, color};
use crate::xml::escaped;
use std::fmt::{self, Write as _};
use std::io::{Cursor, Write as _};
use tugcad_model::Snapshot;
use zip::result::ZipResult;
use zip::write::{SimpleFileOptions, ZipWriter};

const CONTENT_TYPES: &str = r#"<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Default Extension="model" ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/>
</Types>"#;

const RELATIONSHIPS: &str = r#"<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
<Relationship Target="/3D/3dmodel.model" Id="model" Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/>
</Relationships>"#;

/// The materials are resource 1, and the objects follow.
const FIRST_OBJECT: usize = 2;

/// 3MF, in millimetres, with the parts' names and colours.
pub fn three_mf(snapshot: &Snapshot) -> Vec<u8> {
    let model = model(&Scene::of(snapshot)).expect("a string takes any text");
    let entries = [
        ("[Content_Types].xml", CONTENT_TYPES),
        ("_rels/.rels", RELATIONSHIPS),
        ("3D/3dmodel.model", &model),
    ];
    package(&entries).expect("memory takes any bytes")
}

fn package(entries: &[(&str, &str)]) -> ZipResult<Vec<u8>> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, xml) in entries {
        let is_large = xml.len() > u32::MAX as usize / 2;
        archive.start_file(name, SimpleFileOptions::default().large_file(is_large))?;
        writeln!(archive, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{xml}")?;
    }
    Ok(archive.finish()?.into_inner())
}

fn model(scene: &Scene) -> Result<String, fmt::Error> {
    let mut xml = String::new();
    let namespace = "http://schemas.microsoft.com/3dmanufacturing/core/2015/02";
    writeln!(xml, r#"<model unit="millimeter" xmlns="{namespace}">"#)?;
    writeln!(xml, r#"<metadata name="Application">tugcad</metadata><resources>"#)?;
    if !scene.meshes.is_empty() {
        writeln!(xml, r#"<basematerials id="1">"#)?;
        for (part, _) in &scene.meshes {
            let ([red, green, blue], name) =
                (color(part).map(|c| (c * 255.0).round() as u8), escaped(&part.label));
            writeln!(
                xml,
                r##"<base name="{name}" displaycolor="#{red:02X}{green:02X}{blue:02X}"/>"##
            )?;
        }
        writeln!(xml, "</basematerials>")?;
    }
    for (index, (part, mesh)) in scene.meshes.iter().enumerate() {
        let (id, name) = (FIRST_OBJECT + index, escaped(&part.label));
        writeln!(xml, r#"<object id="{id}" type="model" name="{name}" pid="1" pindex="{index}">"#)?;
        writeln!(xml, "<mesh><vertices>")?;
        for point in &mesh.points {
            let [x, y, z] = [point.x, point.y, point.z].map(rounded);
            writeln!(xml, r#"<vertex x="{x}" y="{y}" z="{z}"/>"#)?;
        }
        writeln!(xml, "</vertices><triangles>")?;
        for [a, b, c] in &mesh.triangles {
            writeln!(xml, r#"<triangle v1="{a}" v2="{b}" v3="{c}"/>"#)?;
        }
        writeln!(xml, "</triangles></mesh></object>")?;
    }
    writeln!(xml, "</resources><build>")?;
    for (part, mesh) in &scene.parts {
        // 3MF's matrices act on rows, so its rows are our columns.
        let matrix = part.placement.to_matrix();
        let numbers: Vec<_> =
            matrix.fixed_rows::<3>(0).iter().map(|&n| rounded(n).to_string()).collect();
        writeln!(
            xml,
            r#"<item objectid="{}" transform="{}"/>"#,
            FIRST_OBJECT + mesh,
            numbers.join(" ")
        )?;
    }
    write!(xml, "</build></model>")?;
    Ok(xml)
}

fn rounded(number: f64) -> f64 {
    tugcad_model::rounded(number, 9)
}

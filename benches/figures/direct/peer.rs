//! Has FreeCAD read the results as STEP files.

use crate::support::{Outcome, freecad};
use std::path::{Path, PathBuf};
use tugcad_model::Evaluator;
use tugcad_reactivity::Dragged;

/// Volumes agree to this share. The two programs integrate free-form faces differently.
const SAME_VOLUME: f64 = 1e-3;

pub struct Results {
    folder: PathBuf,
    volumes: Vec<(String, f64)>,
}

impl Results {
    pub fn new(folder: &String) -> Outcome<Self> {
        std::fs::create_dir_all(folder)?;
        Ok(Self { folder: std::path::absolute(folder)?, volumes: Vec::new() })
    }

    pub fn add(&mut self, name: &str, dragged: &Dragged, worker: &mut dyn Evaluator) -> Outcome {
        let name = format!("{name}.step");
        std::fs::write(self.folder.join(&name), worker.export_step(&dragged.document, "result")?)?;
        self.volumes.push((name, dragged.snapshot.volume()));
        Ok(())
    }

    pub fn check(self) -> Outcome {
        let script = self.folder.join("read.py");
        std::fs::write(&script, include_str!("read.py"))?;
        let printed = freecad(&script, &self.folder, &[("FOLDER", Path::new(&self.folder))])?;
        let mut agreed = 0;
        for (name, ours) in &self.volumes {
            let line = printed.lines().find_map(|line| line.split_once(&format!("read {name} ")));
            let (valid, volume) =
                line.and_then(|(_, rest)| rest.split_once(' ')).unwrap_or_default();
            let theirs = volume.trim().parse().unwrap_or(f64::NAN);
            match valid == "True" && (theirs / ours - 1.0).abs() < SAME_VOLUME {
                true => agreed += 1,
                false => println!("FreeCAD {name}: valid {valid}, volume {theirs} and not {ours}"),
            }
        }
        println!(
            "FreeCAD reads {agreed} of {} results as valid, with our volume",
            self.volumes.len()
        );
        Ok(())
    }
}

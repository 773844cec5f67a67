//! The reference material, in the folder `PTSS_SHARED` or else `../shared`. What is not there is
//! reported as skipped.

use std::fs;
use std::path::{Path, PathBuf};

use crate::process::Scratch;
use crate::report;

/// The topologies of up to 150 nodes. Each comes as `easy`, `tight` and `full`.
pub const MESHES: [&str; 5] = ["grid", "bremen", "grenoble", "leipzig", "rome"];
pub const LARGE: [&str; 4] = ["nyc-large", "aachen-large", "field-1000", "field-10000"];

/// The names of the networks of up to 150 nodes.
pub fn small_networks() -> Vec<String> {
    let mut names = Vec::new();
    for mesh in MESHES {
        for kind in ["easy", "tight", "full"] {
            names.push(format!("{mesh}-{kind}"));
        }
    }
    names
}

pub fn all_networks() -> Vec<String> {
    let mut names = small_networks();
    names.extend(LARGE.map(String::from));
    names
}

/// The path of a reference network, such as `grid-easy`.
pub fn network(name: &str) -> Option<String> {
    file(&format!("networks/{name}.yaml"))
}

/// The path of any file among the material.
pub fn file(relative: &str) -> Option<String> {
    let folder = match std::env::var_os("PTSS_SHARED") {
        Some(folder) => PathBuf::from(folder),
        None => Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared"),
    };
    if !folder.exists() {
        report::skip("there is no reference material");
        return None;
    }
    let path = folder.join(relative);
    if !path.exists() {
        report::skip(&format!("there is no {relative}"));
        return None;
    }
    Some(path.to_string_lossy().into_owned())
}

/// A copy of a reference network, with every deadline multiplied by `scale`.
pub fn with_deadlines_scaled(file: &str, scale: f64) -> Scratch {
    scaled(file, "deadline", scale, |_| true)
}

/// A copy of a reference network, with `key` scaled on the flows that `is_chosen` picks by index.
/// These files have one flow a line.
pub fn scaled(file: &str, key: &str, scale: f64, is_chosen: impl Fn(usize) -> bool) -> Scratch {
    let label = format!("{key}: ");
    let mut copy = String::new();
    let mut flow = 0;
    for line in fs::read_to_string(file).unwrap().lines() {
        let is_flow = line.contains(&label);
        if is_flow && is_chosen(flow) {
            copy += &scale_number_after(line, &label, scale);
        } else {
            copy += line;
        }
        copy.push('\n');
        if is_flow {
            flow += 1;
        }
    }
    Scratch::new(copy)
}

fn scale_number_after(line: &str, label: &str, scale: f64) -> String {
    let (before, rest) = line.split_once(label).unwrap();
    let (number, after) = rest.split_at(rest.find([',', '}']).unwrap());
    let scaled = number.parse::<f64>().unwrap() * scale;
    format!("{before}{label}{scaled:.6}{after}")
}

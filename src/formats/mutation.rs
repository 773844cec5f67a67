//! Every reader on seeded damage to good files: it must refuse, or give something that the rest of
//! the product accepts.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use fastrand::Rng;

use super::import::{self, Format, Settings};
use super::plan_json;
use crate::config;
use crate::model::Stop;
use crate::planner;

const MUTANTS: u64 = 400;
const TWO_HOPS: &str = include_str!("../../configs/two-hops.yaml");
/// Pieces that mean something to one reader or another.
const PIECES: &str = "\" ' \\ , ; : { } [ ] < > & # * - -> -- / . % \n \t \r \0 é 東 \u{feff} \
                      \u{2028} 0 -1 1e40 1e-40 1e999 nan inf 1/0 null true << &a *a 4096 \
                      99999999999999999999 ms bit/s";

fn mutant(original: &[u8], rng: &mut Rng) -> Vec<u8> {
    let (mut bytes, pieces) = (original.to_vec(), PIECES.split(' ').collect::<Vec<_>>());
    for _ in 0..rng.usize(1..4) {
        let start = rng.usize(..=bytes.len());
        let end = (start + rng.usize(..12)).min(bytes.len());
        let word = start
            + bytes[start..]
                .iter()
                .take_while(|byte| byte.is_ascii_alphanumeric())
                .count();
        let (copied, piece) = (
            rng.usize(..original.len()),
            pieces[rng.usize(..pieces.len())].as_bytes(),
        );
        let (end, new) = match rng.u8(..12) {
            0 => (bytes.len(), &[][..]),
            1 => (end, &[rng.u8(..)][..]),
            2 | 3 => (end, &[][..]),
            4 | 5 => (
                start,
                &original[copied..(copied + rng.usize(..60)).min(original.len())],
            ),
            _ => (word, piece),
        };
        bytes.splice(start..end, new.iter().copied());
    }
    bytes
}

/// Runs `read`, which says whether it accepted, on mutants that decode as text. Some must pass and
/// some must not.
fn survives(name: &str, original: &[u8], read: impl Fn(&str, &mut Rng) -> bool) {
    let accepted = (0..MUTANTS).filter(|&seed| {
        let rng = &mut Rng::with_seed(seed);
        import::unpack(mutant(original, rng)).is_ok_and(|text| read(&text.content, rng))
    });
    assert!((1..MUTANTS as usize).contains(&accepted.count()), "{name}");
}

fn files(folder: &str) -> impl Iterator<Item = PathBuf> {
    fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder))
        .unwrap()
        .map(|entry| entry.unwrap().path())
}

/// Whatever an import writes must load.
fn imports(topology: &str, flows: Option<&str>, settings: &Settings) -> bool {
    let Ok(mut draft) = import::read(topology, settings) else {
        return false;
    };
    flows.is_none_or(|flows| draft.add_flows(flows).is_ok())
        && draft.finish("a mutant").is_ok_and(|(file, _)| {
            config::load(&file, "").unwrap_or_else(|error| panic!("{error}\n{topology}"));
            true
        })
}

#[test]
fn network_files() {
    for path in files("configs") {
        survives(
            &path.to_string_lossy(),
            &fs::read(&path).unwrap(),
            |text, _| {
                let loaded = config::load(text, "").inspect_err(|_| drop(import::advice(text, "")));
                loaded
                    .map(|network| planner::check_own(&network, &Stop::default()))
                    .is_ok()
            },
        );
    }
}

#[test]
fn saved_plans() {
    let network = config::load(TWO_HOPS, "").unwrap();
    let outcome = planner::check_own(&network, &Stop::default()).unwrap();
    survives(
        "a plan",
        &serde_json::to_vec(&plan_json::document(&network, &outcome)).unwrap(),
        |text, _| {
            plan_json::read(text).is_ok_and(|saved| {
                planner::check_saved(&mut network.clone(), &saved)
                    .verdict
                    .guaranteed()
                    .is_some()
            })
        },
    );
}

#[test]
fn topologies_also_under_the_wrong_format() {
    let holds_flows = |path: &PathBuf| {
        ["flows.csv", "streams.csv"]
            .iter()
            .any(|end| path.to_string_lossy().ends_with(end))
    };
    for path in files("tests/imports").filter(|path| !holds_flows(path)) {
        survives(
            &path.to_string_lossy(),
            &fs::read(&path).unwrap(),
            |text, rng| {
                let format = rng.choice(Format::value_variants()).copied();
                imports(
                    text,
                    None,
                    &Settings {
                        format,
                        all_links: true,
                        largest_island: true,
                        ..Settings::default()
                    },
                );
                imports(text, None, &Settings::default())
            },
        );
    }
}

#[test]
fn flows_and_streams() {
    for (topology, flows) in [
        ("yard.links.csv", "yard.flows.csv"),
        ("line.tsnkit-topology.csv", "line.tsnkit-streams.csv"),
    ] {
        let [topology, original] = [topology, flows].map(|name| {
            fs::read_to_string(
                files("tests/imports")
                    .find(|path| path.ends_with(name))
                    .unwrap(),
            )
            .unwrap()
        });
        survives(flows, original.as_bytes(), |text, _| {
            imports(&topology, Some(text), &Settings::default())
        });
    }
}

#[test]
fn damaged_gzip_is_never_read_as_other_text() {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    packer.write_all(TWO_HOPS.as_bytes()).unwrap();
    let packed = packer.finish().unwrap();
    for damaged in (0..MUTANTS).map(|seed| mutant(&packed, &mut Rng::with_seed(seed))) {
        assert!(
            !damaged.starts_with(&config::GZIP)
                || import::unpack(damaged)
                    .ok()
                    .is_none_or(|text| text.content == TWO_HOPS)
        );
    }
}

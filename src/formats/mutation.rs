//! Every reader on seeded damage to good files: it must refuse, or give something that the rest of
//! the product accepts.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use fastrand::Rng;

use super::import::{self, Format, Settings};
use super::plan_json;
use crate::config;
use crate::model::{Network, Service, Stop};
use crate::planner;

const MUTANTS: u64 = 400;
const TWO_HOPS: &str = include_str!("../../configs/two-hops.yaml");
/// Pieces that mean something to one reader or another.
const PIECES: &str = "\" ' \\ , ; : { } [ ] < > & # * - -> -- / . % \n \t \r \0 é 東 \u{feff} \
                      \u{2028} 0 -1 1e40 1e-40 1e999 nan inf 1/0 null true << &a *a 4096 \
                      99999999999999999999 ms bit/s B slots rate period packets burst \
                      auto cells slices 100% us planned dBm";
const FORMATS: [Format; 15] = [
    Format::Netjson,
    Format::Meshviewer,
    Format::Batadv,
    Format::NodeLink,
    Format::Graphml,
    Format::Dot,
    Format::Csv,
    Format::K7,
    Format::Tsnkit,
    Format::Matrix,
    Format::Tossim,
    Format::Eel,
    Format::Cooja,
    Format::Olsr,
    Format::Gml,
];
/// One act of damage removes, or repeats, fewer bytes than these.
const SPAN_BYTES: usize = 12;
const COPY_BYTES: usize = 60;

/// The original after one to three acts of damage.
fn mutant(original: &[u8], rng: &mut Rng) -> Vec<u8> {
    let mut bytes = original.to_vec();
    for _ in 0..rng.usize(1..4) {
        damage(&mut bytes, original, rng);
    }
    bytes
}

fn damage(bytes: &mut Vec<u8>, original: &[u8], rng: &mut Rng) {
    let pieces: Vec<&str> = PIECES.split(' ').collect();
    let start = rng.usize(..=bytes.len());
    let end = (start + rng.usize(..SPAN_BYTES)).min(bytes.len());
    let copy_start = rng.usize(..original.len());
    let piece = pieces[rng.usize(..pieces.len())];
    // Half of all damage puts a piece in place of a word, which the readers get furthest with.
    match rng.u8(..12) {
        0 => bytes.truncate(start),
        1 => {
            bytes.splice(start..end, [rng.u8(..)]);
        }
        2 | 3 => {
            bytes.drain(start..end);
        }
        4 | 5 => {
            let copy_end = (copy_start + rng.usize(..COPY_BYTES)).min(original.len());
            let copy = &original[copy_start..copy_end];
            bytes.splice(start..start, copy.iter().copied());
        }
        _ => {
            let word_length = bytes[start..]
                .iter()
                .take_while(|byte| byte.is_ascii_alphanumeric())
                .count();
            bytes.splice(start..start + word_length, piece.bytes());
        }
    }
}

/// Runs `read`, which says whether it accepted, on mutants that decode as text. Some must pass and
/// some must not.
pub fn survives(name: &str, original: &[u8], read: impl Fn(&str, &mut Rng) -> bool) {
    let mut accepted = 0;
    for seed in 0..MUTANTS {
        let mut rng = Rng::with_seed(seed);
        let Ok(text) = import::unpack(mutant(original, &mut rng)) else {
            continue;
        };
        if read(&text.content, &mut rng) {
            accepted += 1;
        }
    }
    assert!((1..MUTANTS).contains(&accepted), "{name}");
}

fn in_project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn files(folder: &str) -> impl Iterator<Item = PathBuf> {
    let entries = fs::read_dir(in_project(folder)).unwrap();
    entries.map(|entry| entry.unwrap().path())
}

/// Whether the import is accepted. Whatever it writes must load.
fn imports(topology: &str, flows: Option<&str>, settings: &Settings) -> bool {
    let Ok(mut draft) = import::read(topology, settings) else {
        return false;
    };
    if let Some(flows) = flows
        && draft.add_flows(flows).is_err()
    {
        return false;
    }
    let Ok((file, _)) = draft.finish("a mutant") else {
        return false;
    };
    if let Err(error) = config::load(&file, "") {
        panic!("{error}\n{topology}");
    }
    true
}

/// Whether the text loads as a network. What a command would do next must not panic either.
fn loads(text: &str) -> bool {
    let Ok(network) = config::load(text, "") else {
        import::advice(text, "");
        return false;
    };
    planner::check_own(&network, &Stop::default());
    true
}

#[test]
fn network_files() {
    for path in files("configs") {
        let original = fs::read(&path).unwrap();
        survives(&path.to_string_lossy(), &original, |text, _| loads(text));
    }
}

/// The file has a schedule, so each mutant that loads reaches the verifier.
#[test]
fn periods_and_bursts() {
    let original = "slot: 1 ms
packet: 100 B
capacity: 5 kB/2 ms
links: [[a, b], [b, c]]
flows:
- {name: f, from: a, to: c, period: 7/2 ms, packets: 250 B, burst: 2, deadline: 20}
- {name: g, from: a, to: b, rate: 1 packet/5 ms, burst: 1 kB, deadline: 9}
- {name: h, from: b, to: c, period: 12, packets: 3, burst: 0, deadline: 9, slices: 2}
schedule: [[a -> b], [b -> c], []]";
    survives("sources", original.as_bytes(), |text, _| loads(text));
}

/// The file has trips, so each mutant that loads reaches the verifier.
#[test]
fn cells() {
    let original = "service: cells
slot: 10 ms
packet: 100 B
frame: 12
reserved_slots: [0]
reliability: 99%
max_tries: 4
nodes: {a: {id: 1}, b: {id: 2}}
links: [{from: a, to: b, pdr: 0.8}, [b, c]]
flows:
- {name: f, from: a, to: c, period: 24, offset: auto, deadline: 9, trips: [[[9, 10, 11], [13]]]}
- {name: g, from: b, to: c, rate: 1/30, burst: 150 B, deadline: 40, trips: [[[2]], [[7]]]}
- {name: h, from: c, to: b, period: 25/2, offset: 30 ms, deadline: 20, trips: [[[4]]]}";
    survives("cells", original.as_bytes(), |text, _| {
        writes_back(text);
        loads(text)
    });
}

/// The file has a schedule, so each mutant that loads reaches the verifier.
#[test]
fn guards_cables_and_routing() {
    let original = "slot: 2 ms
guard: 5%
packet: 100 B
routing: planned
reserved_slots: [2]
capacity: 4 Mbit/s
links: [[a, b], {from: b, to: c, wired: true, capacity: 900 packets/s}]
flows: [{name: f, from: a, to: c, rate: 1, deadline: 9, priority: 2}]
schedule: [[a -> b], [b -> c], [b -> c]]";
    survives("guard", original.as_bytes(), |text, _| {
        writes_back(text);
        loads(text)
    });
}

/// What is read must be written so that it reads the same.
fn writes_back(text: &str) {
    if let Ok(network) = config::load(text, "")
        && let Ok(again) = config::load(&config::write(&network, &[]), "")
    {
        assert_eq!(again, network, "{text}");
    }
}

#[test]
fn saved_plans_of_bursts_cells_and_routes() {
    for kind in ["bursts", "cells", "routes"] {
        let file = in_project(&format!("tests/fixtures/release-0.2/{kind}.yaml"));
        let network = config::load(&fs::read_to_string(&file).unwrap(), "").unwrap();
        let original = fs::read(file.with_extension("json")).unwrap();
        survives(kind, &original, |text, _| plan_holds(&network, text));
    }
}

fn plan_holds(network: &Network, text: &str) -> bool {
    let Ok(saved) = plan_json::read(text) else {
        return false;
    };
    let checked = planner::check_saved(network, &saved);
    checked.verdict.guaranteed().is_some()
}

#[test]
fn names_of_failures() {
    let network = config::load(TWO_HOPS, "").unwrap();
    let names = config::FailureNames::new(&network);
    for original in ["a -> b", r#"["a", "b"]"#] {
        survives(original, original.as_bytes(), |text, _| {
            names.read(text).map(|one| network.after(&[one])).is_ok()
        });
    }
}

fn as_cells() -> Settings {
    Settings {
        service: Service::Cells,
        ..Settings::default()
    }
}

#[test]
fn saved_plans() {
    let network = config::load(TWO_HOPS, "").unwrap();
    let outcome = planner::check_own(&network, &Stop::default()).unwrap();
    let original = serde_json::to_vec(&plan_json::document(&outcome)).unwrap();
    survives("a plan", &original, |text, _| plan_holds(&network, text));
}

#[test]
fn topologies_also_under_the_wrong_format() {
    for path in files("tests/imports") {
        let name = path.to_string_lossy();
        if name.ends_with("flows.csv") || name.ends_with("streams.csv") {
            continue;
        }
        survives(&name, &fs::read(&path).unwrap(), |text, rng| {
            let any_format = Settings {
                format: rng.choice(FORMATS),
                all_links: true,
                largest_island: true,
                ..Settings::default()
            };
            imports(text, None, &any_format);
            imports(text, None, &as_cells());
            imports(text, None, &Settings::default())
        });
    }
}

#[test]
fn flows_and_streams() {
    let folder = in_project("tests/imports");
    for (topology_name, flows_name) in [
        ("yard.links.csv", "yard.flows.csv"),
        ("yard.links.csv", "yard.periodic-flows.csv"),
        ("line.tsnkit-topology.csv", "line.tsnkit-streams.csv"),
    ] {
        let topology = fs::read_to_string(folder.join(topology_name)).unwrap();
        let flows = fs::read(folder.join(flows_name)).unwrap();
        survives(flows_name, &flows, |text, _| {
            imports(&topology, Some(text), &as_cells());
            imports(&topology, Some(text), &Settings::default())
        });
    }
}

#[test]
fn damaged_gzip_is_never_read_as_other_text() {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    packer.write_all(TWO_HOPS.as_bytes()).unwrap();
    let packed = packer.finish().unwrap();
    for seed in 0..MUTANTS {
        let damaged = mutant(&packed, &mut Rng::with_seed(seed));
        if damaged.starts_with(&config::GZIP)
            && let Ok(text) = import::unpack(damaged)
        {
            assert_eq!(text.content, TWO_HOPS);
        }
    }
}

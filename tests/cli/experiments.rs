//! `generate` and `sweep`.

use crate::support::*;

fn generate(shape: &str, seed: u64) -> String {
    let line = format!("generate {shape} --flows 6 --load 0.3 --seed {seed} --gateway");
    ptss(&words(&line)).stdout
}

#[test]
fn each_shape_gives_the_same_file_for_a_seed_and_has_a_plan() {
    for shape in words("line ring grid tree random configs/site.yaml") {
        let file = generate(shape, 1);
        assert_eq!(file, generate(shape, 1), "{shape}");
        assert_ne!(file, generate(shape, 2), "{shape}");
        assert_eq!(piped(&["plan", "-", "--first"], file).status, 0, "{shape}");
    }
}

#[test]
fn a_load_over_1_is_impossible() {
    let file = ptss(&["generate", "grid", "--load", "1.001"]).stdout;
    let outcome = piped(&["plan", "-", "--json", "--effort", "0.01"], file).json();
    assert_eq!(outcome["verdict"], "impossible");
}

fn small_sweep(seeds: &str) -> String {
    let flags = "--paper --loads 0.001,0.5 --deadlines 60 --effort 0.01 --csv";
    ptss(&words(&format!("sweep {flags} --seeds {seeds}"))).stdout
}

#[test]
fn a_split_sweep_merges_to_the_same_bytes() {
    let whole = small_sweep("0..3");
    let headings = "method,load,deadline,sets,planned,";
    assert!(whole.starts_with(headings), "{whole}");
    assert_contains(&whole, "\nptss,0.001,60,3,3,");

    let folder = Folder::new();
    let one = folder.file("a.csv", small_sweep("0..1"));
    let other = folder.file("b.csv", small_sweep("1..3"));
    let figures = folder.path("figures");
    let merged = ptss(&["sweep", "--csv", "--svg", &figures, "--merge", &one, &other]);
    assert_eq!(merged.stdout, whole);
    assert_contains(&read(folder.path("figures/slices.svg")), "GSM Fill");
}

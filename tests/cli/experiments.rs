//! `generate` and `sweep`.

use crate::support::*;

#[test]
fn each_shape_gives_the_same_file_for_a_seed_and_has_a_plan() {
    for shape in [
        "line",
        "ring",
        "grid",
        "tree",
        "random",
        "configs/site.yaml",
    ] {
        let generate = |seed| {
            ptss(&[
                "generate",
                shape,
                "--flows",
                "6",
                "--load",
                "0.3",
                "--seed",
                seed,
                "--gateway",
            ])
            .stdout
        };
        assert!(
            generate("1") == generate("1") && generate("1") != generate("2"),
            "{shape}"
        );
        assert_eq!(
            piped(&["plan", "-", "--first"], generate("1")).status,
            0,
            "{shape}"
        );
    }
}

#[test]
fn a_load_over_1_is_impossible() {
    let file = ptss(&["generate", "grid", "--load", "1.001"]).stdout;
    assert_eq!(
        piped(&["plan", "-", "--json", "--effort", "0.01"], file).json()["verdict"],
        "impossible"
    );
}

#[test]
fn a_split_sweep_merges_to_the_same_bytes() {
    let folder = Folder::new();
    let sweep = |seeds| {
        ptss(&[
            "sweep",
            "--paper",
            "--loads",
            "0.001,0.5",
            "--deadlines",
            "60",
            "--effort",
            "0.01",
            "--csv",
            "--seeds",
            seeds,
        ])
        .stdout
    };
    let whole = sweep("0..3");
    assert!(
        whole.starts_with("method,load,deadline,sets,planned,")
            && whole.contains("\nptss,0.001,60,3,3,"),
        "{whole}"
    );
    let parts = [
        folder.file("a.csv", sweep("0..1")),
        folder.file("b.csv", sweep("1..3")),
    ];
    assert_eq!(
        ptss(&[
            "sweep",
            "--csv",
            "--svg",
            &folder.path("figures"),
            "--merge",
            &parts[0],
            &parts[1]
        ])
        .stdout,
        whole
    );
    assert!(
        std::fs::read_to_string(folder.path("figures/slices.svg"))
            .unwrap()
            .contains("GSM Fill")
    );
}

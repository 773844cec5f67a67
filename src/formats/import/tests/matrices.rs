//! Matrices.

use super::support::{import, import_with, refusal, sample};
use crate::formats::import::{Format, Settings};

#[test]
fn rows_send_and_the_diagonal_is_no_link() {
    let labelled = import(sample!("orchard.matrix.csv"));
    assert_eq!(
        labelled.links(),
        ["pump - shed 85", "shed - well 60", "well > gate 40"]
    );
    let two_way = Settings {
        two_way: true,
        ..Settings::default()
    };
    // The 0 from the last node was measured.
    let bare = import_with(sample!("orchard.matrix.txt"), &two_way);
    assert_eq!(bare.links(), ["0 - 1 85", "1 - 2 60", "2 > 3 40"]);
    let half = import_with("0 0.5 0\n0 0 0.2\n0 0 0", &two_way);
    assert_eq!(half.links(), ["0 - 1 50", "1 - 2 20"]);
}

#[test]
fn matrices_read_alike_however_they_are_saved() {
    for source in [
        ",a,b,c\na,0,0.9,0\nb,0.9,0,0.5\nc,0,0.5,0",
        "a b c\na 0 0.9 0\nb 0.9 0 0.5\nc 0 0.5 0",
        "a,b,c\n1,0.9,0\n0.9,1,0.5\n0,0.5,1",
        "a,0,0.9,0\nb,0.9,0,0.5\nc,0,0.5,0",
        "from\\to,a,b,c\nc,,0.5,\na,,0.9,\nb,0.9,,0.5",
        "Survey in May\n\n;a;b;c\na;-;0,9;n/a\nb;0,9;-;0,5\nc;;0,5;-",
        "\ta\tb\tc\na\t\t90%\t0%\nb\t90%\t\t50%\nc\t0%\t50%\t",
        "PDR,a,b,c\na,0,90,0\nb,90,0,50\nc,0,50,0",
        ",a,b,c\na,100,90,0\nb,90,100,50\nc,0,50,100",
    ] {
        assert_eq!(import(source).links(), ["a - b 90", "b - c 50"], "{source}");
    }
    for source in [
        "0,0.9,0\n0.9,0,0.5\n0,0.5,0",
        ",0,1,2\n0,0,0.9,0\n1,0.9,0,0.5\n2,0,0.5,0",
        "0,1,2\n0,0.9,0\n0.9,0,0.5\n0,0.5,0",
        "[[0, 0.9, 0],\n [0.9, 0, 0.5], [0, 0.5, 0]]",
    ] {
        assert_eq!(import(source).links(), ["0 - 1 90", "1 - 2 50"], "{source}");
    }
    // Its first row and column agree, as labels would.
    for diagonal in ["0", "1", "", "-"] {
        let full = "d,0.9,0.8,0.7\n0.9,d,0.6,0.5\n0.8,0.6,d,0.55\n0.7,0.5,0.55,d";
        assert_eq!(import(&full.replace('d', diagonal)).links().len(), 6);
    }
    let adjacency = import("0 1 0\n1 0 1\n0 1 0");
    assert_eq!(adjacency.links(), ["0 - 1 100", "1 - 2 100"]);
    adjacency.reports(&["only 0 and 1"]);
}

#[test]
fn other_numbers_do_not_pass_as_delivery_ratios() {
    let unmarked = "0 90 0\n90 0 50\n0 50 0";
    for (source, message) in [
        (unmarked, "could be distances, costs or decibels"),
        (",a,b\na,0,350\nb,350,0", "350 is no delivery ratio"),
        (",a,b\na,0,-70\nb,-72,0", "-72 is no delivery ratio"),
        ("loss,a,b\na,0,0.1\nb,0.1,0", "its title says `loss`"),
        (
            "0 .1 .3 .7\n.1 0 .2 .6\n.3 .2 0 .4\n.7 .6 .4 0",
            "add up as distances do",
        ),
        (",a,b,c\na,0,1,0\nb,1,0,o\nc,0,1,0", "line 3: `o` is not"),
        (
            ",a,b,c\na,0,1,0\nb,1,0,1\nd,0,1,0",
            "line 4: the matrix has no",
        ),
        ("a b c\na 0 1 0\nb 1 1\nc 0 1 0", "line 3: the matrix has 3"),
    ] {
        let refusal = refusal(source, None);
        assert!(refusal.contains(message), "{refusal}");
    }
    let chosen = Settings {
        format: Some(Format::Matrix),
        ..Settings::default()
    };
    assert_eq!(
        import_with(unmarked, &chosen).links(),
        ["0 - 1 90", "1 - 2 50"]
    );
}

#[test]
fn decibels_are_read_where_the_corner_names_them() {
    for source in [
        "RSSI,a,b,c\na,,-50,-120\nb,-50,,-55\nc,-120,-55,",
        "Path loss (dB),a,b,c\na,0,50,150\nb,50,0,55\nc,150,55,0",
    ] {
        assert_eq!(import(source).links(), ["a - b 100", "b - c 100"]);
    }
}

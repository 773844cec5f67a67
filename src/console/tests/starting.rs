//! A missing or empty file, and what is left on the terminal.

use std::fs;

use super::*;
use crate::config;
use crate::model::Service;

fn on_missing_file() -> (Session, tempfile::TempDir) {
    let folder = tempfile::tempdir().unwrap();
    let mut session = Session::of(Document::to_be_made(folder.path().join("new.yaml")));
    session.send(Event::FileChanged);
    session.shows("does not exist yet").lacks("cannot be read");
    (session, folder)
}

#[test]
fn a_starter_is_written_only_by_a_save() {
    for (key, service) in [("s", Service::Slices), ("c", Service::Cells)] {
        let (mut session, folder) = on_missing_file();
        let path = folder.path().join("new.yaml");
        session.press(key).shows("GUARANTEED").shows("unsaved");
        assert!(!path.exists());
        session.press("Ctrl-S");
        assert_eq!(fs::read_to_string(path).unwrap(), config::starter(service));
    }
}

#[test]
fn a_file_that_appears_meanwhile_is_not_overwritten() {
    let (mut session, folder) = on_missing_file();
    let path = folder.path().join("new.yaml");
    session.press("s");
    fs::write(&path, NETWORK).unwrap();
    session.press("Ctrl-S").shows("changed on disk");
    assert_eq!(fs::read_to_string(path).unwrap(), NETWORK);
}

#[test]
fn an_import_shows_its_errors_and_then_its_notes() {
    let (mut session, folder) = on_missing_file();
    let file = |name: &str, text: &str| {
        let path = folder.path().join(name);
        fs::write(&path, text).unwrap();
        path.to_str().unwrap().to_owned()
    };
    let mesh = file("mesh.dot", "graph { a -- b -- c; x -- y }");
    let flows = file("flows.csv", "name,from,to\nf,a,c\n");
    session.press("i").write(mesh.trim_end_matches(".dot"));
    session.press("Tab").write(&flows).press("Enter");
    session.shows("Cannot add the flows");

    file("flows.csv", "name,from,to,rate,deadline\nf,a,c,1,9\n");
    session.press("Enter").shows("`largest-island`").lacks("--");
    session.press("Esc").shows("1/1 flows");
    session.press("I Up Up Up y Enter Esc");
    assert_eq!(session.app.state.answer().unwrap().network.nodes.len(), 3);
    assert!(!folder.path().join("new.yaml").exists());
}

#[test]
fn the_offer_comes_again_while_the_text_is_empty() {
    let mut session = Session::new("\n");
    session.press("Esc").lacks("Start from");
    session.press("a").shows("Start from").press("e x");
    assert_eq!(session.text(), "x\n");
}

#[test]
fn the_summary_guarantees_only_what_the_header_does() {
    let mut session = Session::new(NETWORK);
    assert_eq!(
        session.press("m m").app.summary(),
        "untitled: GUARANTEED, 2/2 flows, frame 8, slices 64, plan: own schedule\n\
         No file was written."
    );
    let stale = session.press("e [").app.summary();
    assert!(stale.starts_with("untitled: STALE\n"), "{stale}");
    assert!(stale.contains("discarded"), "{stale}");

    let mut session = Session::new(
        "capacity: 9\nlinks: [[a, b], [b, c]]\nflows:\n\
         - {name: f, route: [a, b], rate: 2, deadline: 9}\n\
         - {name: g, route: [b, c], rate: 1, deadline: 9}",
    );
    let cut_off = session.press("3 g x").app.summary();
    assert!(cut_off.starts_with("untitled: 1 OF 2 CUT OFF"), "{cut_off}");
    assert!(!cut_off.contains("GUARANTEED") && !cut_off.contains("1/1"));
}

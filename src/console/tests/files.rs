//! Nothing is lost.

use std::fs;
use std::path::PathBuf;

use super::*;
use crate::config;
use crate::console::state::Orphan;

struct OnDisk {
    session: Session,
    path: PathBuf,
    folder: tempfile::TempDir,
}

impl OnDisk {
    fn new(bytes: impl AsRef<[u8]>) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("net.yaml");
        fs::write(&path, bytes).unwrap();
        let document = Document::new(Some(path.clone()), config::read_text(&path).unwrap());
        Self {
            session: Session::of(document),
            path,
            folder,
        }
    }

    fn change_on_disk(&mut self, text: &str) -> &mut Session {
        fs::write(&self.path, text).unwrap();
        self.session.send(Event::FileChanged);
        self.session.finish()
    }

    fn disk(&self) -> String {
        fs::read_to_string(&self.path).unwrap()
    }

    fn beside(&self, name: &str) -> String {
        self.folder.path().join(name).to_str().unwrap().into()
    }
}

fn theirs() -> String {
    format!("{NETWORK}name: theirs\n")
}

#[test]
fn only_a_save_changes_the_file_and_it_keeps_the_encoding() {
    let encoded = |text: &str| -> Vec<u8> {
        format!("\u{feff}{}", text.replace('\n', "\r\n"))
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect()
    };
    let mut file = OnDisk::new(encoded(NETWORK));
    file.session.press("e").write("#é").shows("unsaved");
    assert_eq!(fs::read(&file.path).unwrap(), encoded(NETWORK));
    file.session.press("Ctrl-S").lacks("unsaved");
    assert_eq!(
        fs::read(&file.path).unwrap(),
        encoded(&format!("#é{NETWORK}"))
    );
}

#[test]
fn a_half_written_file_leaves_the_last_plan_until_it_is_whole() {
    let mut file = OnDisk::new(NETWORK);
    file.change_on_disk(&NETWORK[..NETWORK.len() - 9])
        .shows("STALE")
        .shows("net.yaml:")
        .shows("video");
    file.change_on_disk(&theirs())
        .shows("GUARANTEED")
        .lacks("unsaved");
}

#[test]
fn in_a_conflict_each_choice_loses_nothing_unasked() {
    let mine = format!("#{NETWORK}");
    for (keys, text, disk) in [
        ("Enter", &mine, &theirs()),
        ("t", &theirs(), &theirs()),
        ("t u", &mine, &theirs()),
        ("O", &mine, &mine),
        ("Esc Ctrl-S Esc", &mine, &theirs()),
    ] {
        let mut file = OnDisk::new(NETWORK);
        file.session.press("e # Esc");
        file.change_on_disk(&theirs()).shows("The file changed");
        assert_eq!(file.session.press(keys).text(), text, "{keys}");
        assert_eq!(&file.disk(), disk, "{keys}");
    }
}

#[test]
fn a_conflict_does_not_catch_keys_that_are_meant_as_text() {
    let mut file = OnDisk::new(NETWORK);
    file.session.press("e #");
    file.change_on_disk(&theirs())
        .shows("The file changed on disk")
        .write("Ot")
        .press("Esc")
        .shows("Overwrite");
    assert_eq!(file.session.text(), format!("#Ot{NETWORK}"));
    assert_eq!(file.disk(), theirs());
}

#[test]
fn a_save_looks_at_the_disk_even_if_no_change_was_reported() {
    let mut file = OnDisk::new(NETWORK);
    file.session.press("e #");
    fs::write(&file.path, theirs()).unwrap();
    file.session.press("Ctrl-S").shows("Overwrite");
    fs::write(&file.path, "name: a third").unwrap();
    file.session.press("O").shows("Overwrite");
    assert_eq!(file.disk(), "name: a third");
}

#[test]
fn a_failed_save_says_why_and_does_not_quit() {
    let mut file = OnDisk::new(NETWORK);
    let mut permissions = fs::metadata(&file.path).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&file.path, permissions).unwrap();
    file.session
        .press("e # Esc q s")
        .shows("Not saved: the file is read-only")
        .shows("unsaved");
    let copy = file.beside("copy.yaml");
    file.session
        .press("Ctrl-O")
        .write(&copy)
        .press("Enter")
        .shows("copy.yaml")
        .lacks("unsaved");
    assert_eq!(file.disk(), NETWORK);
    assert_eq!(fs::read_to_string(copy).unwrap(), format!("#{NETWORK}"));
    assert!(!file.session.has_quit());
}

#[test]
fn quitting_asks_only_if_something_would_be_lost() {
    assert!(Session::new(NETWORK).press("+ u q").has_quit());
    assert!(
        !Session::new(NETWORK)
            .press("+ q")
            .shows("unsaved edits")
            .press("Enter")
            .has_quit()
    );
    assert!(Session::new(NETWORK).press("+ Ctrl-C d").has_quit());

    let mut file = OnDisk::new(NETWORK);
    fs::remove_file(&file.path).unwrap();
    file.session.send(Event::FileChanged);
    assert!(file.session.shows("it is gone").press("q s").has_quit());
    assert_eq!(file.disk(), NETWORK);
}

#[test]
fn a_new_name_does_not_replace_a_file_unasked() {
    let file = OnDisk::new(theirs());
    let mut session = Session::new(NETWORK);
    session
        .press("Ctrl-S")
        .write(&file.beside("net.yaml"))
        .press("Enter")
        .shows("Replace the file?")
        .press("Enter");
    assert_eq!(file.disk(), theirs());
    session
        .press("Ctrl-S")
        .write(&file.beside("net.yaml"))
        .press("Enter O");
    assert_eq!(file.disk(), NETWORK);
    assert!(matches!(session.effects.last(), Some(Effect::Watch(path)) if *path == file.path));
}

#[test]
fn an_export_goes_beside_the_file_and_never_over_it() {
    let mut file = OnDisk::new(NETWORK);
    file.session.press("E c Enter").shows("Wrote");
    assert!(
        fs::read_to_string(file.beside("net.plan.csv"))
            .unwrap()
            .contains("video")
    );
    let own = file.beside("net.yaml");
    file.session
        .press("Esc E c")
        .write(&own)
        .press("Enter")
        .shows("the network file itself");
}

#[test]
fn a_folder_is_exported_again_in_place_and_never_over_a_file() {
    let mut file = OnDisk::new(cells::CELLS);
    for _ in 0..2 {
        file.session.press("E t Enter").shows("Wrote").press("Esc");
    }
    assert!(fs::exists(file.beside("net.tsch-sim/README.md")).unwrap());
    let own = file.beside("net.yaml");
    file.session.press("E t").write(&own).press("Enter");
    file.session.shows("That is a file");
}

#[test]
fn edits_of_an_older_file_are_restored_as_a_conflict() {
    let mut file = OnDisk::new(theirs());
    let orphan = Orphan {
        copy: "kept".into(),
        text: format!("#{NETWORK}"),
        is_behind: true,
    };
    let document = Document::new(
        Some(file.path.clone()),
        config::read_text(&file.path).unwrap(),
    );
    file.session.app = App::new(document, UNICODE, Some(orphan));
    file.session
        .shows("The file has changed")
        .press("Enter Ctrl-S")
        .shows("Overwrite");
    assert_eq!(file.disk(), theirs());
}

//! `-o` loses nothing that a user wrote.

use crate::support::{Folder, TWO_HOPS, assert_contains, ptss, read, words};

#[test]
fn each_command_backs_up_the_file_that_it_replaces() {
    for command in [
        "import tests/imports/yard.links.csv",
        "generate line",
        "export configs/two-hops.yaml --to csv --first",
        "export configs/two-hops.yaml --to yaml --first",
    ] {
        let folder = Folder::new();
        let mine = format!("# Mine\n{TWO_HOPS}");
        let file = folder.file("net.yaml", &mine);
        let arguments = [words(command), vec!["-o", &file]].concat();
        let run = ptss(&arguments);
        assert_eq!(run.status, 0, "{}", run.stderr);
        assert_contains(&run.stderr, "net.yaml.bak");
        assert_eq!(read(folder.path("net.yaml.bak")), mine);

        assert!(!ptss(&arguments).stderr.contains("backup"));
    }
}

#[test]
fn the_plan_that_an_export_starts_from_is_backed_up() {
    let folder = Folder::new();
    let saved = folder.plan_of_two_hops();
    let plan = read(&saved);
    let export = words("export configs/two-hops.yaml --to csv");
    let run = ptss(&[export, vec!["--from", &saved, "-o", &saved]].concat());
    assert_contains(&run.stderr, "plan.json.bak");
    assert_eq!(read(folder.path("plan.json.bak")), plan);
}

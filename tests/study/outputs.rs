//! Where results go: standard streams, links, and files that exist.

#![cfg(unix)]

use std::fs::{self, File, Permissions};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::Command;

use crate::common::{Run, Sandbox};
use crate::{TRAP, command, mkp};

/// Each way to write a file, up to its name, and how that file starts.
const WRITERS: [(&str, &str); 7] = [
    ("solve trap.json --solver greedy --out", "item,name,knapsack"),
    ("solve trap.json --solver greedy --report", "<!doctype html>"),
    ("generate --items 3 --knapsacks 1 --out", r#"{"name":"#),
    ("eval trap.json --solvers greedy --csv", "level,group"),
    ("eval trap.json --solvers greedy --csv-runs", "group,instance"),
    ("eval trap.json --solvers greedy,mthm --runs 2 --csv-tests", "level,group,first"),
    ("sweep sweep.toml --out out --csv", "level,group"),
];

/// Runs `test` for each writer in a sandbox of its own.
fn for_each_writer(test: impl Fn(&Sandbox, &str, &str)) {
    for (line, start) in WRITERS {
        let sandbox = Sandbox::new();
        sandbox.write("trap.json", TRAP);
        sandbox.write("sweep.toml", "[eval]\npaths = ['trap.json']\nsolvers = ['greedy']");
        test(&sandbox, line, start);
    }
}

fn run(command: &mut Command) -> Run {
    command.output().unwrap().into()
}

#[test]
fn a_log_on_standard_error_is_added_to() {
    for_each_writer(|sandbox, line, start| {
        let log = File::options().append(true).open(sandbox.write("log", "earlier\n")).unwrap();
        run(command(sandbox, &format!("{line} /dev/stderr")).stderr(log)).ok();
        let log = sandbox.read("log");
        assert!(log.starts_with("earlier\n") && log.contains(start), "{line}: {log}");
    });
}

#[test]
fn redirected_standard_output_holds_what_a_pipe_would() {
    for_each_writer(|sandbox, line, start| {
        let line = format!("{line} /dev/stdout");
        let piped = mkp(sandbox, &line).ok().stdout;
        run(command(sandbox, &line).stdout(File::create(sandbox.path("all")).unwrap())).ok();
        let all = sandbox.read("all");
        assert!(all.contains(start), "{line}: {all}");
        assert_eq!(all.lines().count(), piped.lines().count(), "{line}: {all}");
    });
}

#[test]
fn an_inherited_descriptor_is_added_to() {
    let sandbox = Sandbox::new();
    sandbox.write("log", "earlier\n");
    let script = r#""$0" generate --items 3 --knapsacks 1 --out /dev/fd/3 3>>log"#;
    let mut shell = Command::new("sh");
    run(shell.args(["-c", script, env!("CARGO_BIN_EXE_mkp")]).current_dir(sandbox.path(""))).ok();
    assert!(sandbox.read("log").starts_with("earlier\n{"));
}

#[test]
fn a_dash_is_standard_output_with_nothing_else_on_it() {
    for_each_writer(|sandbox, line, start| {
        let stdout = mkp(sandbox, &format!("{line} -")).ok().stdout;
        assert!(stdout.starts_with(start), "{line}: {stdout}");
        assert!(!stdout.contains("| group") && !stdout.contains("Profit 7"), "{line}: {stdout}");
        assert!(!sandbox.path("-").exists());
    });
    let sandbox = Sandbox::new();
    mkp(&sandbox, "eval --suite parcels --json --csv -").fails_with(&["only one output"]);
    mkp(&sandbox, "sweep solvers --out -").fails_with(&["a folder cannot"]);
}

#[test]
fn a_file_keeps_its_mode_and_all_its_names() {
    for_each_writer(|sandbox, line, start| {
        let path = sandbox.write("private", "old");
        fs::set_permissions(&path, Permissions::from_mode(0o600)).unwrap();
        mkp(sandbox, &format!("{line} private")).ok();
        assert_eq!(fs::metadata(&path).unwrap().permissions().mode() & 0o777, 0o600, "{line}");

        fs::hard_link(sandbox.write("one", "old"), sandbox.path("other")).unwrap();
        mkp(sandbox, &format!("{line} one")).ok();
        assert!(
            sandbox.read("private").starts_with(start) && sandbox.read("other").starts_with(start)
        );
    });
}

#[test]
fn dangling_links_are_followed_and_stay() {
    for_each_writer(|sandbox, line, start| {
        fs::create_dir(sandbox.path("folder")).unwrap();
        symlink("folder/second", sandbox.path("first")).unwrap();
        symlink("target", sandbox.path("folder/second")).unwrap();
        mkp(sandbox, &format!("{line} first")).ok();
        assert!(sandbox.path("first").is_symlink() && sandbox.path("folder/second").is_symlink());
        assert!(sandbox.read("folder/target").starts_with(start), "{line}");
    });
}

#[test]
fn what_cannot_be_written_is_refused_before_any_solve() {
    for_each_writer(|sandbox, line, _| {
        fs::set_permissions(sandbox.write("kept", "old"), Permissions::from_mode(0o444)).unwrap();
        symlink("nowhere/target", sandbox.path("astray")).unwrap();
        symlink("circle", sandbox.path("circle")).unwrap();
        for (name, cause) in [
            ("kept", "read-only"),
            ("astray", "folder does not exist"),
            ("circle", "cannot write circle"),
            ("kept/file", "cannot write kept/file"),
            ("new/", "names a folder"),
            (".", "is a folder"),
        ] {
            assert_eq!(mkp(sandbox, &format!("{line} {name}")).fails_with(&[cause]).stdout, "");
        }
        assert_eq!(sandbox.read("kept"), "old");
        assert!(!sandbox.path("cache").exists(), "{line}");
    });
}

#[test]
fn no_output_replaces_an_input_or_another_output() {
    let sandbox = Sandbox::new();
    fs::hard_link(sandbox.write("trap.json", TRAP), sandbox.path("twin")).unwrap();
    sandbox.write("best.csv", "name,best\ntrap,10");
    for (flags, cause) in [
        ("--csv best.csv", "is an input"),
        ("--report twin", "is an input"),
        ("--csv new.csv --csv-runs ./new.csv", "different files"),
    ] {
        mkp(&sandbox, &format!("eval trap.json --best-known best.csv {flags}"))
            .fails_with(&[cause]);
    }
    let stdin = File::open(sandbox.path("trap.json")).unwrap();
    run(command(&sandbox, "solve - --out trap.json").stdin(stdin)).fails_with(&["is an input"]);
}

#[test]
fn tables_with_letters_beyond_ascii_have_a_byte_order_mark() {
    let sandbox = Sandbox::new();
    sandbox.write("Größen/a.json", TRAP);
    let files = "--csv all.csv --csv-runs runs.csv --csv-tests tests.csv";
    mkp(&sandbox, &format!("eval Größen --solvers greedy,mthm --runs 2 {files}")).ok();
    for file in ["all.csv", "runs.csv", "tests.csv"] {
        assert!(sandbox.read(file).starts_with('\u{feff}'), "{file}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_relative_cache_home_is_ignored() {
    let sandbox = Sandbox::new();
    sandbox.write("trap.json", TRAP);
    let mut eval = command(&sandbox, "eval trap.json --solvers greedy");
    eval.env_remove("MKP_CACHE").env("XDG_CACHE_HOME", "here").env("HOME", sandbox.path("home"));
    run(&mut eval).ok();
    assert!(sandbox.path("home/.cache/mkp-rl").exists() && !sandbox.path("here").exists());
}

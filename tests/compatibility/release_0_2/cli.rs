use std::ffi::OsString;
use std::process::ExitCode;

use mkp_rl::cli::*;

const _: fn() = || {
    let _: fn() -> ExitCode = main;
    let _: fn(&[OsString], Vec<OsString>) -> u8 = run;
};

use std::error::Error;

use mkp_rl::answer::Answer;
use mkp_rl::eval::Results;
use mkp_rl::report::*;

const _: fn() = || {
    implements!(ReportError: Error + Send + Sync);

    let _: fn(&str, &Results) -> Result<String, ReportError> = evaluation;
    let _: fn(&[Answer]) -> Result<String, ReportError> = packings;
};

//! The reports of olsrd's txtinfo and jsoninfo plugins.

mod jsoninfo;
mod report;
mod txtinfo;

pub use jsoninfo::is_report as is_jsoninfo;

use self::report::Report;
use super::survey::Survey;
use crate::formats::error::Result;
use crate::formats::json::Json;

/// Whether it is txtinfo, or jsoninfo below HTTP's headers.
pub fn is_report(text: &str) -> bool {
    let body = without_headers(text);
    if body.starts_with('{') {
        let root = Json::part(text, body).object();
        return root.is_ok_and(|root| is_jsoninfo(&root));
    }
    txtinfo::is_report(text)
}

pub fn read(text: &str, survey: &mut Survey) -> Result<()> {
    let mut report = Report::new(survey);
    let body = without_headers(text);
    if body.starts_with('{') {
        jsoninfo::read(&Json::part(text, body).object()?, &mut report)?;
    } else {
        txtinfo::read(text, &mut report)?;
    }
    report.finish()
}

/// A report that was fetched with netcat still has them.
fn without_headers(text: &str) -> &str {
    match text.split_once("\n\n") {
        Some((headers, body)) if headers.starts_with("HTTP/") => body.trim_start(),
        _ => text.trim_start(),
    }
}

//! The errors of one pass over a file.

use crate::config::error::Diagnostic;
use crate::config::span::Span;

/// More errors than this bury the first, and their hints take time.
const MOST_ERRORS: usize = 100;

/// Collects errors, so that one pass reports them all. A reader of a value returns `None` only
/// after it has noted why.
#[derive(Default)]
pub struct Errors(Vec<Diagnostic>);

impl Errors {
    pub fn add(&mut self, span: Span, message: impl Into<String>, help: impl Into<String>) {
        self.push(Diagnostic::new(span, message, help));
    }

    pub fn over_limit(&mut self, span: Span, message: String) {
        self.push(Diagnostic::over_limit(span, message));
    }

    fn push(&mut self, diagnostic: Diagnostic) {
        if !self.is_full() {
            self.0.push(diagnostic);
        }
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn is_full(&self) -> bool {
        self.0.len() >= MOST_ERRORS
    }

    pub fn into_diagnostics(self) -> Vec<Diagnostic> {
        self.0
    }
}

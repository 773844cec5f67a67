//! What the environment says of the user and the terminal.

/// An environment variable that is set to something.
pub fn variable(name: &str) -> Option<std::ffi::OsString> {
    std::env::var_os(name).filter(|value| !value.is_empty())
}

pub fn is_utf8_locale() -> bool {
    let Some(locale) = ["LC_ALL", "LC_CTYPE", "LANG"]
        .into_iter()
        .find_map(variable)
    else {
        return cfg!(windows);
    };
    let locale = locale.to_string_lossy().to_lowercase();
    locale.replace('-', "").contains("utf8")
}

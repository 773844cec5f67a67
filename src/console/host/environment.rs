//! What the environment says of the user and the terminal.

use std::path::{Path, PathBuf};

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

/// The folder for ptss under the one that an XDG variable names, or else under the usual one. The
/// specification says to ignore a relative path.
fn own_folder(xdg: &str, on_windows: &str, in_home: &str) -> Option<PathBuf> {
    let mut named = [xdg, on_windows].into_iter().filter_map(variable);
    let base = match named.find(|folder| Path::new(folder).is_absolute()) {
        Some(folder) => PathBuf::from(folder),
        None => std::env::home_dir()?.join(in_home),
    };
    Some(base.join("ptss"))
}

pub fn state_folder() -> Option<PathBuf> {
    own_folder("XDG_STATE_HOME", "LOCALAPPDATA", ".local/state")
}

pub fn settings_folder() -> Option<PathBuf> {
    own_folder("XDG_CONFIG_HOME", "APPDATA", ".config")
}

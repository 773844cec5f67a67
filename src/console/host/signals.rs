//! Signals as messages.

use std::io;
use std::sync::mpsc::Sender;

use super::message::Message;

#[cfg(unix)]
pub fn forward(messages: Sender<Message>) -> io::Result<()> {
    use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXFSZ};

    /// The time that the loop gets to end by itself. It may be stuck writing to a terminal that no
    /// longer reads.
    const GRACE: std::time::Duration = std::time::Duration::from_secs(2);

    let mut signals =
        signal_hook::iterator::Signals::new([SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXFSZ])?;
    std::thread::spawn(move || {
        for signal in &mut signals {
            match signal {
                SIGCONT => _ = messages.send(Message::Resumed),
                // Caught, so that a save beyond the limit on file size fails as on a full disk.
                SIGXFSZ => {}
                _ => {
                    let _ = messages.send(Message::Ended(Some(signal)));
                    std::thread::sleep(GRACE);
                    let _ = crossterm::terminal::disable_raw_mode();
                    let _ = signal_hook::low_level::emulate_default_handler(signal);
                }
            }
        }
    });
    Ok(())
}

/// Stops the whole job, as Ctrl-Z does outside raw mode. The system ignores it where no shell could
/// resume the job.
#[cfg(unix)]
pub fn stop_job() -> io::Result<()> {
    Ok(rustix::process::kill_current_process_group(
        rustix::process::Signal::TSTP,
    )?)
}

#[cfg(not(unix))]
pub fn forward(_: Sender<Message>) -> io::Result<()> {
    Ok(())
}

#[cfg(not(unix))]
pub fn stop_job() -> io::Result<()> {
    Ok(())
}

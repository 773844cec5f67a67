//! Seeded runs of random keys, clicks and sizes, with tasks that finish in any order.

use fastrand::Rng;

use super::*;
use crate::console::keys::{self, Action};
use crate::console::state::{Dialog, Purpose};

fn random_event(random: &mut Rng, names: &[&str], size: Rect) -> Event {
    use MouseEventKind::*;
    match random.u8(..20) {
        0 => Event::Tick(Duration::from_millis(random.u64(..100_000))),
        1 => Event::Input(Input::Paste(
            ["東\u{301}\t\u{1b}", "\r\n", "1e9", "- [", ""][random.usize(..5)].into(),
        )),
        2..=4 => {
            let kinds = [
                Down(MouseButton::Left),
                Drag(MouseButton::Left),
                ScrollUp,
                ScrollDown,
                ScrollRight,
            ];
            mouse(
                kinds[random.usize(..kinds.len())],
                random.u16(..size.width + 2),
                random.u16(..size.height + 2),
            )
        }
        5 | 6 => key("Esc"),
        _ => key(names[random.usize(..names.len())]),
    }
}

#[test]
fn nothing_panics_and_undo_leads_back() {
    // The solvers and the simulator have tests of their own, and take long.
    let is_quick = |action| {
        !matches!(
            action,
            Action::Exact | Action::Headroom | Action::Afresh | Action::Simulate
        )
    };
    let bound = keys::bindings()
        .flat_map(|binding| binding.keys)
        .filter(|&&(_, action)| is_quick(action));
    let names: Vec<&str> = bound
        .map(|&(name, _)| name)
        .chain(["Backspace", "Delete", "東"])
        .collect();
    let violated = NETWORK.replace("[c -> b], ", "").replace("video", "東京");
    let broken_trips = cells::CELLS.replace("[1, 2, 3], [5]", "[7, 8, 9], [5]");
    let texts = [
        NETWORK,
        &violated,
        include_str!("../../../configs/overloaded.yaml"),
        cells::CELLS,
        &broken_trips,
        "links: []",
        "capacity: 1\nlinks: [[a, b]]",
        "",
    ];
    let seeds = std::env::var("PTSS_SEEDS").map_or(16, |seeds| seeds.parse().unwrap());
    for (seed, text) in (0..seeds).zip(texts.into_iter().cycle()) {
        let mut random = Rng::with_seed(seed);
        let mut session = Session::new(text);
        for _ in 0..400 {
            if random.u8(..4) == 0 {
                let (width, height) = [(12, 12), (60, 20), (160, 50)][random.usize(..3)];
                session.size = Rect::new(0, 0, random.u16(..=width), random.u16(..=height));
            }
            // No file is written or read.
            if let Some(Dialog::Form(form)) = &session.app.state.dialog
                && matches!(form.purpose, Purpose::FileName(_) | Purpose::Import)
            {
                session.app.state.dialog = None;
            }
            let event = if session.app.state.is_busy {
                key("Tab")
            } else {
                random_event(&mut random, &names, session.size)
            };
            session.send(event);
            while random.bool()
                && let Some((_, task)) = session.tasks.remove(random.usize(..=session.tasks.len()))
            {
                session.run(task);
            }
            session.draw();
            assert_eq!(
                session.app.state.editor.text(),
                session.text(),
                "seed {seed}"
            );
        }
        session.finish().app.state.dialog = None;
        for _ in 0..400 {
            session.send(key("Ctrl-U"));
        }
        assert_eq!(session.text(), text, "seed {seed}");
    }
}

#[test]
fn every_view_and_dialog_is_drawn_at_every_small_size() {
    for text in [NETWORK, cells::CELLS] {
        draw_at_every_small_size(text);
    }
}

fn draw_at_every_small_size(text: &str) {
    let mut session = Session::new(text);
    for keys in [
        "1", "2", "3", "4 Enter", "5", "6", "7", "8", "c", "?", "Esc a", "Esc :", "Esc I",
        "Esc 1 t", "Esc /", "Esc + q",
    ] {
        session.press(keys);
        for width in 1..=26 {
            for height in 1..=16 {
                session.size = Rect::new(0, 0, width, height);
                assert_eq!(session.draw().area, session.size);
            }
        }
    }
    session.size = Rect::new(0, 0, 14, 1);
    session.press("Esc").shows("GUARANTEED");
}

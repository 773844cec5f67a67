//! The bottom line: the keys that are most use now.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::screen::{Screen, split_columns};
use super::viewport::Target;
use crate::console::keys::{self, Action, Binding, When, key_for};
use crate::console::state::Dialog;
use crate::console::theme::KEY;

const ALWAYS: [(Action, &str); 3] = [
    (Action::Palette, "find"),
    (Action::Help, "help"),
    (Action::Quit, "quit"),
];

pub fn draw(screen: &mut Screen, area: Rect) {
    let state = screen.state;
    if let Some(dialog) = &state.dialog {
        return screen.put(area, for_dialog(dialog));
    }

    // These come last, but get their room first.
    let mut always = Vec::new();
    if !state.is_typing() {
        for (action, words) in ALWAYS {
            if let Some(key) = keys::first_key(action) {
                always.push((action, hint(key, words)));
            }
        }
    }
    let reserved: usize = always.iter().map(|(_, line)| line.width()).sum();
    let mut room = usize::from(area.width).saturating_sub(reserved);
    let mut hints = Vec::new();
    for (binding, words) in worth_a_hint(&state.circumstances()) {
        let line = hint(&binding.short_label(), words);
        if line.width() <= room
            && let Some(&(_, action)) = binding.keys.first()
        {
            room -= line.width();
            hints.push((action, line));
        }
    }
    hints.extend(always);

    let mut rest = area;
    for (action, line) in hints {
        let [place, after] = split_columns(rest, line.width());
        rest = after;
        screen.target(Target::Action(action), place);
        screen.put(place, line);
    }
}

fn hint(keys: &str, words: &str) -> Line<'static> {
    Line::from(vec![
        Span::styled(format!(" {keys} "), KEY),
        format!("{words} ").into(),
    ])
}

fn for_dialog(dialog: &Dialog) -> Line<'static> {
    let keys: &[(&str, &str)] = match dialog {
        Dialog::Help => &[("↑/↓", "scroll"), ("Esc", "close")],
        Dialog::Report(_) => &[
            ("↑/↓", "scroll"),
            (key_for(Action::Copy), "copy"),
            ("Esc", "close"),
        ],
        Dialog::Menu(_) => &[("↑/↓", "choose"), ("Enter", "accept"), ("Esc", "cancel")],
        Dialog::Palette(_) => &[("↑/↓", "choose"), ("Enter", "do it"), ("Esc", "cancel")],
        Dialog::Routes(_) => &[("↑/↓", "choose"), ("Enter", "take it"), ("Esc", "cancel")],
        Dialog::Form(form) if form.fields[form.active].completion().is_some() => {
            &[("Tab", "complete"), ("Enter", "accept"), ("Esc", "cancel")]
        }
        Dialog::Form(form) if form.fields.len() > 1 => &[
            ("Tab", "next field"),
            ("Enter", "accept"),
            ("Esc", "cancel"),
        ],
        Dialog::Form(_) => &[("Enter", "accept"), ("Esc", "cancel")],
    };
    keys.iter()
        .flat_map(|&(key, words)| hint(key, words).spans)
        .collect()
}

/// Each binding at most once, with its words for the first circumstance that gives it any.
fn worth_a_hint(circumstances: &[When]) -> Vec<(&'static Binding, &'static str)> {
    let mut chosen: Vec<(&Binding, &str)> = Vec::new();
    for &when in circumstances {
        for binding in keys::bindings() {
            let Some(&(_, words)) = binding.hints.iter().find(|(hinted, _)| *hinted == when) else {
                continue;
            };
            let is_chosen = chosen
                .iter()
                .any(|&(other, _)| std::ptr::eq(other, binding));
            if !is_chosen && circumstances.contains(&binding.works) {
                chosen.push((binding, words));
            }
        }
    }
    chosen
}

//! Names, links, routes and lists in fewer columns, without losing what tells them apart.

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// Stands between the nodes of a link or a route.
const ARROW: &str = "›";
/// Stands for the middle of a route.
const SKIP: &str = "›…›";

/// A name, a link or a route in at most `width` columns. A route keeps both its ends.
pub fn shortened(text: &str, width: usize) -> String {
    if text.width() <= width {
        return text.into();
    }
    let stops: Vec<&str> = text.split(ARROW).collect();
    match stops[..] {
        [from, to] => both_ends(from, ARROW, to, width),
        [from, ref between @ .., to] => {
            let mut start = from.to_owned();
            for stop in between {
                if start.width() + ARROW.width() + stop.width() + SKIP.width() + to.width() > width
                {
                    break;
                }
                start = start + ARROW + stop;
            }
            both_ends(&start, SKIP, to, width)
        }
        _ => short_name(text, width),
    }
}

/// As many of the items, which have spaces between them, as fit in `width`.
pub fn first_items(list: &str, width: usize) -> String {
    if list.width() <= width {
        return list.into();
    }
    let mut kept = String::new();
    for item in list.split(' ') {
        if kept.width() + item.width() + 1 > width {
            break;
        }
        kept = kept + item + " ";
    }
    // The space keeps the last figure from looking cut, so it stays if there is room.
    if kept.width() >= width {
        kept.pop();
    }
    kept + "…"
}

/// Each end has half of the room, and what the other leaves of its half.
fn both_ends(from: &str, joint: &str, to: &str, width: usize) -> String {
    let room = width.saturating_sub(joint.width());
    if room < 2 {
        return short_name(to, width);
    }
    let from = short_name(from, (room / 2).max(room.saturating_sub(to.width())));
    let to = short_name(to, room.saturating_sub(from.width()));
    from + joint + &to
}

/// Names tend to differ in their numbers, their initials and their ends. So words lose their later
/// letters, from the first word on: `b…7-f…2-sensor-12`. If that is too little, the start goes.
fn short_name(name: &str, width: usize) -> String {
    let mut short = String::new();
    let mut excess = name.width().saturating_sub(width);
    let mut rest = name;
    while excess > 0
        && let Some((word, after)) = first_word(rest)
        && !after.is_empty()
    {
        // The ellipsis takes the place of a separator too.
        let next = after.strip_prefix(['-', '_', ' ', '.']).unwrap_or(after);
        let whole = &rest[..rest.len() - next.len()];
        let wanted = whole.width().saturating_sub(excess + 1).max(1);
        let start = leading(word.chars(), wanted);
        let saved = whole.width().saturating_sub(start.width() + 1);
        if saved > 0 && !start.is_empty() && start.len() < word.len() {
            short = short + &start + "…";
            excess = excess.saturating_sub(saved);
            rest = next;
        } else {
            short += word;
            rest = after;
        }
    }
    short += rest;
    if short.width() <= width {
        return short;
    }
    let Some(room) = width.checked_sub(1) else {
        return String::new();
    };
    let start = leading(short.chars(), room / 3);
    let end = leading(short.chars().rev(), room.saturating_sub(start.width()));
    let end: String = end.chars().rev().collect();
    let [start, end] = [&start, &end].map(|part| part.trim_matches('…'));
    format!("{start}…{end}")
}

/// A letter with the small letters after it, or else one character. And the rest.
fn first_word(text: &str) -> Option<(&str, &str)> {
    let mut characters = text.chars();
    let is_letter = characters.next()?.is_alphabetic();
    let mut after = characters.as_str();
    if is_letter {
        after = after.trim_start_matches(char::is_lowercase);
    }
    Some(text.split_at(text.len() - after.len()))
}

/// As many as fit in `width`.
fn leading(characters: impl Iterator<Item = char>, width: usize) -> String {
    let mut used = 0;
    let fits = |character: &char| {
        used += character.width().unwrap_or(0);
        used <= width
    };
    characters.take_while(fits).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_keeps_its_numbers_and_its_end() {
        let name = "building-7-floor-2-sensor-12";
        assert_eq!(shortened(name, 28), name);
        assert_eq!(shortened(name, 24), "buil…7-floor-2-sensor-12");
        assert_eq!(shortened(name, 17), "b…7-f…2-sensor-12");
        assert_eq!(shortened(name, 12), "b…7-f…2-s…12");
        assert_eq!(shortened(name, 4), "b…12");
        assert_eq!(shortened("crane-1-control", 11), "c…1-control");
        assert_eq!(shortened("thermometerNorth", 10), "ther…North");
        assert_eq!(shortened("00124b0014b5d9aa", 10), "001…b5d9aa");
    }

    #[test]
    fn links_and_routes_keep_both_ends() {
        assert_eq!(shortened("gw›warehouse-12", 10), "gw›ware…12");
        assert_eq!(shortened("warehouse-11›warehouse-12", 11), "wa…11›wa…12");
        assert_eq!(shortened("n1›n2›n3›n4›n5›n6", 13), "n1›n2›n3›…›n6");
        assert_eq!(shortened("tower-1›relay›tower-2", 11), "to…1›…›to…2");
    }

    #[test]
    fn a_list_loses_whole_items() {
        assert_eq!(first_items("1.25 2.5 3.75", 13), "1.25 2.5 3.75");
        assert_eq!(first_items("1.25 2.5 3.75", 12), "1.25 2.5 …");
        assert_eq!(first_items("1.25 2.5 3.75", 9), "1.25 2.5…");
    }

    #[test]
    fn nothing_is_wider_than_its_room() {
        let alphabet: Vec<char> = "abcdeéA12-_ ›…東\u{301}".chars().collect();
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let length = rng.usize(..30);
            let text: String = (0..length).filter_map(|_| rng.choice(&alphabet)).collect();
            let width = rng.usize(..20);
            assert!(shortened(&text, width).width() <= width, "{text} {width}");
        }
    }
}

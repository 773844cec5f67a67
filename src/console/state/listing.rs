//! The order, filter and choice of a table. The choice is a name, so it survives a replan.

use crate::model::Service;

pub trait Row {
    /// What it can be sorted by.
    type Key: Copy + 'static;

    /// Each with its name. The first is the default.
    fn sorts(service: Service) -> &'static [(&'static str, Self::Key)];

    fn name(&self) -> &str;
    /// What else a filter can match.
    fn words(&self) -> &str;
    /// It goes last in any order.
    fn is_idle(&self) -> bool;
    /// The least comes first. `None` sorts by name.
    fn rank(&self, key: Self::Key) -> Option<f64>;
}

#[derive(Default)]
pub struct Listing {
    /// Indices of the rows that pass the filter.
    pub order: Vec<usize>,
    pub cursor: usize,
    pub filter: String,
    /// Counts on past the last of [`Row::sorts`].
    pub sort: usize,
    /// That of the rows.
    pub service: Service,
    pub is_reversed: bool,
    /// Until something is chosen, the cursor stays on the first row.
    pub chosen: Option<String>,
}

impl Listing {
    /// The order in force, with its name.
    pub fn order_of<R: Row>(&self) -> (&'static str, R::Key) {
        let sorts = R::sorts(self.service);
        sorts[self.sort % sorts.len()]
    }

    /// Call it whenever the rows, the filter or the sort have changed.
    pub fn arrange<R: Row>(&mut self, rows: &[R]) {
        let filter = self
            .filter
            .to_lowercase()
            .replace("->", " ")
            .replace(['>', '›'], " ");
        let terms: Vec<&str> = filter.split_whitespace().collect();
        let (_, key) = self.order_of::<R>();
        let mut ranked = Vec::new();
        for (index, row) in rows.iter().enumerate() {
            if terms.iter().all(|term| mentions(row, term)) {
                ranked.push((row.rank(key), index));
            }
        }
        ranked.sort_by(|&(rank, one), &(other_rank, other)| {
            let order = match rank.zip(other_rank) {
                Some((rank, other_rank)) => rank.total_cmp(&other_rank),
                None => natural(rows[one].name()).cmp(&natural(rows[other].name())),
            };
            let order = if self.is_reversed {
                order.reverse()
            } else {
                order
            };
            let idle_last = rows[one].is_idle().cmp(&rows[other].is_idle());
            idle_last.then(order)
        });
        self.order = ranked.into_iter().map(|(_, index)| index).collect();
        let place = self
            .order
            .iter()
            .position(|&index| Some(rows[index].name()) == self.chosen.as_deref());
        self.cursor = place
            .unwrap_or(self.cursor)
            .min(self.order.len().saturating_sub(1));
    }

    pub fn current<'r, R>(&self, rows: &'r [R]) -> Option<&'r R> {
        rows.get(*self.order.get(self.cursor)?)
    }

    pub fn choose<R: Row>(&mut self, place: usize, rows: &[R]) {
        self.cursor = place.min(self.order.len().saturating_sub(1));
        if let Some(row) = self.current(rows) {
            self.chosen = Some(row.name().to_owned());
        }
    }
}

/// `term` is in lower case.
fn mentions(row: &impl Row, term: &str) -> bool {
    row.name().to_lowercase().contains(term) || row.words().to_lowercase().contains(term)
}

/// Puts `f9` before `f10`.
fn natural(name: &str) -> (&str, usize, &str) {
    let first_digit = name.bytes().position(|byte| byte.is_ascii_digit());
    let (word, rest) = name.split_at(first_digit.unwrap_or(name.len()));
    let digits = rest.bytes().take_while(u8::is_ascii_digit).count();
    (word, digits, rest)
}

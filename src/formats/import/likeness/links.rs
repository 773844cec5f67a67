//! Whether two columns join up as the links of a network do.

use std::collections::{HashMap, HashSet};

use petgraph::unionfind::UnionFind;

use crate::formats::error::ReadError;
use crate::formats::import::layout::Layout;
use crate::formats::import::words::without_zero_fraction;
use crate::model::limits;

/// What a list of nodes has in its second column.
const ROLES: &str = "router switch host client server sensor gateway relay sink root leaf ap \
                     station coordinator true false yes no up down on off";
/// Fewer links than this need not meet.
pub const FEW_LINKS: usize = 3;
/// From this many on, their shape tells links from columns of numbers.
const MANY_LINKS: usize = 10;

/// The ends of all rows.
#[derive(Default)]
pub struct Links {
    names: Vec<String>,
    /// Indices of names.
    ends: Vec<[usize; 2]>,
    /// The rows with more than two cells.
    wide_rows: usize,
}

impl Links {
    pub fn of(layout: &Layout) -> Self {
        let mut links = Self::default();
        let mut indices: HashMap<String, usize> = HashMap::new();
        // An error only ends the walk. The reader reports it.
        let _ = layout.table.each(|row| {
            if links.ends.len() == limits::LINKS || links.names.len() > limits::NODES {
                return Err(ReadError::seen_enough());
            }
            let names = layout.ends.map(|end| without_zero_fraction(row.cell(end)));
            links.wide_rows += usize::from(row.cells.len() > 2);
            links.ends.push(names.map(|name| {
                if let Some(&index) = indices.get(name) {
                    return index;
                }
                indices.insert(name.to_owned(), links.names.len());
                links.names.push(name.to_owned());
                links.names.len() - 1
            }));
            Ok(())
        });
        links
    }

    /// `is_headed` if the header calls the columns something like `tx` and `rx`.
    pub fn doubt(&self, is_headed: bool) -> Option<&'static str> {
        const UNRELATED: &str = "its two columns do not name the same nodes";
        let rows = self.ends.len();
        let [firsts, seconds] = [0, 1].map(|end| self.column(end));
        let shared = firsts.intersection(&seconds).count();
        let share_names = shared > 0;
        let are_numbers = [&firsts, &seconds]
            .map(|column| column.iter().all(|&name| self.number(name).is_some()));
        if is_headed && are_numbers != [true; 2] {
            return None;
        }
        if !share_names && are_numbers[0] != are_numbers[1] {
            return Some(UNRELATED);
        }
        if rows < FEW_LINKS {
            return None;
        }
        let islands = self.islands();
        let is_role = |&name: &usize| is_listed(&self.names[name], ROLES);
        let has_roles = seconds.len() > 1 && seconds.iter().all(is_role);
        // A star has no node in both columns either, but is all one island.
        if !share_names && (islands > 1 || has_roles) {
            return Some(UNRELATED);
        }
        // Two columns of readings have a few values in common by chance.
        if are_numbers == [true; 2] && islands > 1 && MANY_LINKS * shared < self.names.len() {
            return Some(UNRELATED);
        }
        if rows >= MANY_LINKS && FEW_LINKS * islands > self.names.len() {
            return Some("hardly a name comes up twice");
        }
        if self.has_many_loops() {
            return Some("many of its rows have the same value twice, as coordinates do");
        }
        if self.starts_with_counts() {
            return Some("its first row counts the nodes and links, and is no link");
        }
        let is_tree_or_ring = islands == 1 && (self.names.len() > rows || seconds.len() == rows);
        if rows >= MANY_LINKS && self.first_column_counts_up() && !is_tree_or_ring {
            return Some("its first column counts up, as in a list of nodes or of readings");
        }
        None
    }

    fn column(&self, end: usize) -> HashSet<usize> {
        self.ends.iter().map(|ends| ends[end]).collect()
    }

    fn number(&self, name: usize) -> Option<u64> {
        self.names[name].parse().ok()
    }

    fn islands(&self) -> usize {
        let mut groups = UnionFind::new(self.names.len());
        let mut islands = self.names.len();
        for &[from, to] in &self.ends {
            if groups.union(from, to) {
                islands -= 1;
            }
        }
        islands
    }

    /// A table of all pairs has a loop for each node too, but also a figure for each pair.
    fn has_many_loops(&self) -> bool {
        let loops = self.ends.iter().filter(|[from, to]| from == to).count();
        let is_grid = self.wide_rows == 0 && loops >= self.names.len();
        is_grid || (loops > 1 && FEW_LINKS * loops > self.ends.len())
    }

    fn starts_with_counts(&self) -> bool {
        let [[nodes, links], below @ ..] = &self.ends[..] else {
            return false;
        };
        let (Some(nodes), Some(links)) = (self.number(*nodes), self.number(*links)) else {
            return false;
        };
        let rows = below.len() as u64;
        // Above wider rows, nodes without links may count too.
        if self.wide_rows == below.len() {
            return links == rows;
        }
        let named: HashSet<&usize> = below.iter().flatten().collect();
        links == rows && nodes == named.len() as u64
    }

    fn first_column_counts_up(&self) -> bool {
        self.ends.windows(2).all(|rows| {
            let [above, below] = [rows[0][0], rows[1][0]].map(|name| self.number(name));
            above.is_some() && below > above
        })
    }
}

/// Whether a word is among those of `list`, in any letter case.
pub fn is_listed(word: &str, list: &str) -> bool {
    list.split(' ').any(|own| own.eq_ignore_ascii_case(word))
}

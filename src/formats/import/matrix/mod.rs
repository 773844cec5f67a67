//! A matrix with a row for each sender and a column for each receiver, with or without labels.

mod cells;
mod meaning;
mod shape;

use std::borrow::Cow;

use self::cells::{Cells, Entry};
use self::meaning::Meaning;
use self::shape::Shape;
use super::facts::{LinkFacts, NodeFacts};
use super::survey::{Survey, Way};
use crate::formats::error::{ReadError, Result};

pub fn is_matrix(text: &str) -> bool {
    Shape::find(&as_table(text), false).is_some()
}

/// `is_chosen` if the user has named the format.
pub fn read(text: &str, is_chosen: bool, survey: &mut Survey) -> Result<()> {
    let text = as_table(text);
    let Some(shape) = Shape::find(&text, false).or_else(|| Shape::find(&text, true)) else {
        return Err(ReadError::new(
            "it is not a matrix: that has a row and a column of numbers for each node",
        ));
    };
    let cells = Cells::read(&shape)?;
    let mut caption = shape.caption.clone();
    for comment in text.lines().take_while(|line| line.starts_with('#')) {
        caption += comment;
    }
    let meaning = Meaning::of(&cells, &caption, is_chosen)?;

    let mut sites = Vec::new();
    for label in &cells.labels {
        sites.push(survey.declare(label, NodeFacts::default())?);
    }
    if shape.column_labels.is_empty() && !shape.has_row_labels {
        survey.note("There are no labels, so the nodes are numbered from 0.");
    }
    let is_adjacency = cells.entries.iter().all(|entry| entry.value == 1.0);
    let is_adjacency = is_adjacency && meaning == Meaning::Ratio;
    if is_adjacency {
        survey.note("The matrix has only 0 and 1: it says which links there are, not how good.");
    } else {
        survey.note(&format!(
            "A cell is read as {} from its row's node to its column's.",
            meaning.name()
        ));
    }
    let is_triangle = cells.is_triangle();
    if is_triangle {
        survey.note("Only half of the matrix is filled. If it holds both ways, add --two-way.");
    }
    for &Entry { ends, value } in &cells.entries {
        let [from, to] = ends;
        let facts = if is_adjacency {
            LinkFacts::default()
        } else {
            meaning.facts(value)
        };
        survey.join([sites[from], sites[to]], Way::One, facts)?;
        // Other zeros say no more than that there is no link.
        if !is_triangle && cells.is_zero([to, from]) {
            let dead = LinkFacts {
                is_dead: true,
                ..LinkFacts::default()
            };
            survey.join([sites[to], sites[from]], Way::One, dead)?;
        }
    }
    Ok(())
}

/// Lists in a list, as JSON and NumPy write them, become a row each.
fn as_table(text: &str) -> Cow<'_, str> {
    let inside = text.trim_start().strip_prefix('[');
    let Some(lists) = inside.filter(|inside| inside.trim_start().starts_with('[')) else {
        return text.into();
    };
    let mut table = String::new();
    for list in lists.split(']') {
        let cells = list.split(|c: char| c.is_whitespace() || "[,".contains(c));
        for cell in cells.filter(|cell| !cell.is_empty()) {
            table += cell;
            table.push(' ');
        }
        table.push('\n');
    }
    table.into()
}

//! The Graph Modelling Language, as NetworkX, igraph, yEd and the Topology Zoo write it.

mod pairs;

use self::pairs::{Pairs, Value};
use super::facts::{LinkFacts, NodeFacts};
use super::survey::{Repeats, Survey, Way};
use super::words::{is_one_of, is_true, without_zero_fraction};
use crate::formats::error::{ReadError, Result};

/// A few keys such as `Creator` may come before the graph.
const MOST_KEYS_BEFORE: usize = 10;

pub fn is_graph(text: &str) -> bool {
    open_graph(&mut Pairs::new(text)).is_ok()
}

pub fn read(text: &str, survey: &mut Survey) -> Result<()> {
    survey.links_declare_nodes = true;
    survey.repeats = Repeats::Parallel;
    let mut parser = Parser {
        pairs: Pairs::new(text),
        survey,
        is_from_yed: false,
        plain_edges: Vec::new(),
    };
    let parsed = parser.file();
    parsed.map_err(|error| error.at_part(text, parser.pairs.rest))
}

/// Reads up to the graph's bracket, and returns the tool that wrote the file.
fn open_graph(pairs: &mut Pairs) -> Result<String> {
    let mut creator = String::new();
    for _ in 0..MOST_KEYS_BEFORE {
        match pairs.next()? {
            Some((key, Value::List)) if is_one_of(key, &["graph"]) => return Ok(creator),
            Some(("Creator", Value::Text(tool))) => creator = tool.into_owned(),
            Some((_, Value::Text(_))) => {}
            _ => break,
        }
    }
    Err(ReadError::new("it does not start with GML's `graph [`"))
}

struct Parser<'a, 's> {
    pairs: Pairs<'a>,
    survey: &'s mut Survey,
    is_from_yed: bool,
    /// The records whose direction is the graph's, which may be stated after them.
    plain_edges: Vec<usize>,
}

impl Parser<'_, '_> {
    fn file(&mut self) -> Result<()> {
        self.is_from_yed = open_graph(&mut self.pairs)?.contains("yFiles");
        let mut is_directed = false;
        while let Some((key, value)) = self.pairs.next()? {
            match (key.to_ascii_lowercase().as_str(), value) {
                ("node", Value::List) => self.node()?,
                ("edge", Value::List) => self.edge()?,
                (_, Value::List) => self.pairs.skip_list()?,
                ("directed", Value::Text(text)) => is_directed = is_true(&text),
                ("name" | "label" | "network", Value::Text(text)) if !text.trim().is_empty() => {
                    self.survey.name.get_or_insert(text.trim().to_owned());
                }
                _ => {}
            }
        }
        for &record in &self.plain_edges {
            self.survey.records[record].way = Way::of(is_directed);
        }
        if open_graph(&mut self.pairs).is_ok() {
            self.survey.note("Only the first graph is read.");
        }
        Ok(())
    }

    fn node(&mut self) -> Result<()> {
        let mut id = None;
        let mut facts = NodeFacts::default();
        // NetworkX writes a list by repeating its key.
        let mut axes = ["x", "y"].into_iter();
        while let Some((key, value)) = self.pairs.next()? {
            match (key.to_ascii_lowercase().as_str(), value) {
                ("id", Value::Text(text)) => id = Some(text),
                ("pos", Value::Text(text)) if text.parse::<f64>().is_ok() => {
                    facts.learn(axes.next().unwrap_or_default(), &text);
                }
                (_, Value::Text(text)) => facts.learn(key, &text),
                ("graphics", Value::List) => self.place(&mut facts)?,
                (_, Value::List) => self.pairs.skip_list()?,
            }
        }
        let id = id.ok_or_else(|| ReadError::new("this node has no `id`"))?;
        self.survey.declare(without_zero_fraction(&id), facts)?;
        Ok(())
    }

    fn place(&mut self, facts: &mut NodeFacts) -> Result<()> {
        self.pairs.each_text(|key, text| {
            if is_one_of(key, &["x", "y"]) {
                facts.learn(key, text);
            }
        })?;
        if self.is_from_yed {
            // Its y points down.
            facts.y = facts.y.map(|down| 0.0 - down);
        }
        Ok(())
    }

    fn edge(&mut self) -> Result<()> {
        let mut ends = [None, None];
        let mut facts = LinkFacts::default();
        let mut arrows = None;
        while let Some((key, value)) = self.pairs.next()? {
            match (key.to_ascii_lowercase().as_str(), value) {
                ("source", Value::Text(text)) => ends[0] = Some(text),
                ("target", Value::Text(text)) => ends[1] = Some(text),
                ("id" | "key", Value::Text(_)) => {}
                ("directed", Value::Text(text)) => arrows = Some([false, is_true(&text)]),
                (_, Value::Text(text)) => facts.learn_named(key, &text)?,
                ("graphics", Value::List) if self.is_from_yed => arrows = Some(self.arrows()?),
                (_, Value::List) => {
                    facts.not_read(key);
                    self.pairs.skip_list()?;
                }
            }
        }
        let [Some(source), Some(target)] = ends else {
            return Err(ReadError::new("this edge lacks a `source` or a `target`"));
        };
        let [source, target] = [&source, &target].map(|id| without_zero_fraction(id));
        match arrows {
            Some([true, false]) => self.survey.link([target, source], Way::One, facts),
            Some([false, true]) => self.survey.link([source, target], Way::One, facts),
            Some(_) => self.survey.link([source, target], Way::Both, facts),
            None => {
                self.plain_edges.push(self.survey.records.len());
                self.survey.link([source, target], Way::Both, facts)
            }
        }
    }

    /// Whether an edge has one at its source, and at its target. yEd calls every graph directed.
    fn arrows(&mut self) -> Result<[bool; 2]> {
        let mut arrows = [false; 2];
        self.pairs.each_text(|key, text| match (key, text) {
            (_, "none") => {}
            ("sourceArrow", _) | ("arrow", "first") => arrows[0] = true,
            ("targetArrow", _) | ("arrow", "last") => arrows[1] = true,
            _ => {}
        })?;
        Ok(arrows)
    }
}

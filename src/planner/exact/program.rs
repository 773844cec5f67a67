//! A mixed-integer linear program, apart from any solver or file format.

/// The index of a variable, and its coefficient.
pub type Term = (usize, f64);

/// Minimises the summed costs. Every variable is at least 0.
#[derive(Clone, Debug, Default)]
pub struct Program {
    pub variables: Vec<Variable>,
    pub rows: Vec<Row>,
}

#[derive(Clone, Debug)]
pub struct Variable {
    /// Letters, digits and `_`.
    pub name: String,
    pub most: f64,
    pub is_integer: bool,
    pub cost: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    AtMost,
    Equal,
    AtLeast,
}

#[derive(Clone, Debug)]
pub struct Row {
    /// In the order of the variables, each at most once.
    pub terms: Vec<Term>,
    pub relation: Relation,
    pub bound: f64,
}

impl Program {
    pub fn real(&mut self, name: String, most: f64) -> usize {
        self.variables.push(Variable {
            name,
            most,
            is_integer: false,
            cost: 0.0,
        });
        self.variables.len() - 1
    }

    pub fn integer(&mut self, name: String, most: f64) -> usize {
        let variable = self.real(name, most);
        self.variables[variable].is_integer = true;
        variable
    }

    /// Terms of the same variable are added up.
    pub fn require(
        &mut self,
        terms: impl IntoIterator<Item = Term>,
        relation: Relation,
        bound: f64,
    ) {
        let mut terms: Vec<Term> = terms.into_iter().collect();
        terms.sort_by_key(|&(variable, _)| variable);
        let same = terms.chunk_by(|one, other| one.0 == other.0);
        let merged = same.map(|same| {
            (
                same[0].0,
                same.iter().map(|&(_, factor)| factor).sum::<f64>(),
            )
        });
        self.rows.push(Row {
            terms: merged.filter(|&(_, factor)| factor != 0.0).collect(),
            relation,
            bound,
        });
    }

    /// One program with the least optimum of several, each under its name (Balas' disjunction).
    ///
    /// A binary variable picks one, and multiplies its constants. So the others are met by zeros,
    /// at no cost.
    pub fn best_of(choices: Vec<(String, Self)>) -> Self {
        let (mut whole, mut picks) = (Self::default(), Vec::new());
        for (name, Self { variables, rows }) in choices {
            let pick = whole.integer(name.clone(), 1.0);
            let renamed = |variable: Variable| Variable {
                name: format!("{name}_{}", variable.name),
                ..variable
            };
            whole.variables.extend(variables.into_iter().map(renamed));
            for Row {
                terms,
                relation,
                bound,
            } in rows
            {
                let moved = terms
                    .into_iter()
                    .map(|(variable, factor)| (pick + 1 + variable, factor));
                whole.require(moved.chain([(pick, -bound)]), relation, 0.0);
            }
            picks.push((pick, 1.0));
        }
        whole.require(picks, Relation::Equal, 1.0);
        whole
    }
}

/// Each variable, times one factor.
pub fn times(factor: f64, variables: &[usize]) -> impl Iterator<Item = Term> + '_ {
    variables.iter().map(move |&variable| (variable, factor))
}

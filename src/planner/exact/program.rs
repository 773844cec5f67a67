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

    /// Terms of the same variable are added up, and left out where they cancel.
    pub fn require(
        &mut self,
        terms: impl IntoIterator<Item = Term>,
        relation: Relation,
        bound: f64,
    ) {
        let mut given: Vec<Term> = terms.into_iter().collect();
        given.sort_by_key(|&(variable, _)| variable);
        let mut terms = Vec::new();
        for same in given.chunk_by(|(one, _), (other, _)| one == other) {
            let (variable, _) = same[0];
            let factor: f64 = same.iter().map(|&(_, factor)| factor).sum();
            if factor != 0.0 {
                terms.push((variable, factor));
            }
        }
        self.rows.push(Row {
            terms,
            relation,
            bound,
        });
    }

    /// One program with the least optimum of several, each under its name (Balas' disjunction). It
    /// is as large as they are together.
    ///
    /// A binary variable picks one, and multiplies its constants. So the others are met by zeros,
    /// at no cost. No cost may be negative.
    pub fn best_of(choices: Vec<(String, Self)>) -> Self {
        let mut whole = Self::default();
        let mut picks = Vec::new();
        for (name, choice) in choices {
            let pick = whole.integer(name.clone(), 1.0);
            let offset = whole.variables.len();
            for mut variable in choice.variables {
                variable.name = format!("{name}_{}", variable.name);
                whole.variables.push(variable);
            }
            for mut row in choice.rows {
                for (variable, _) in &mut row.terms {
                    *variable += offset;
                }
                row.terms.push((pick, -row.bound));
                whole.require(row.terms, row.relation, 0.0);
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

//! What stands in the way of an import, and what would settle it.

/// The choice that would settle a problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Remedy {
    Decimal,
    Unit,
    Column,
    /// Saying which side a column's clearance is on.
    Side,
    ColumnUnit,
    SizeOrder,
    /// Leaving out a row that has no sizes, which can be done for all such rows at once.
    SkipUnmeasured,
    /// Leaving out a row that may be no item.
    SkipRow,
    /// Saying what a name that the layout lacks means.
    Name,
    /// Saying how far apart a rating of X keeps two things.
    Apart,
    /// Correcting a cell, or else leaving out its row.
    Cell,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub row: Option<usize>,
    pub column: Option<usize>,
    /// The place and the cause.
    pub message: String,
    /// Without one, the message says what to do.
    pub remedy: Option<Remedy>,
}

impl Problem {
    /// A column comes with its name in messages.
    pub(super) fn new(row: Option<usize>, column: Option<(usize, String)>, cause: impl Into<String>) -> Self {
        let (column, name) = column.unzip();
        let place = [row.map(|number| format!("row {number}")), name];
        let place = place.into_iter().flatten().collect::<Vec<_>>().join(", ");
        let message = if place.is_empty() { cause.into() } else { format!("{place}: {}", cause.into()) };
        Self { row, column, message, remedy: None }
    }

    /// Of the table as a whole.
    pub fn general(cause: impl Into<String>) -> Self {
        Self::new(None, None, cause)
    }

    pub(super) fn settled_by(self, remedy: Remedy) -> Self {
        Self { remedy: Some(remedy), ..self }
    }
}

/// The first problems, each with its advice, for the command line.
pub fn listed(problems: &[Problem], advice: impl Fn(&Problem) -> Option<String>) -> String {
    /// A long list would hide the first problem, which often explains the rest.
    const SHOWN: usize = 10;
    let line = |problem: &Problem| match advice(problem) {
        Some(advice) => format!("{} ({advice})", problem.message),
        None => problem.message.clone(),
    };
    let more = (problems.len() > SHOWN).then(|| format!("and {} more", problems.len() - SHOWN));
    problems.iter().take(SHOWN).map(line).chain(more).collect::<Vec<_>>().join("\n  ")
}

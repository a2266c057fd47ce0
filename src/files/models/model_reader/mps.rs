//! The MPS format, free or in fixed columns.

use super::draft::{Draft, Kind, too_many_rows};
use super::mps_bounds::{self, Bound};
use super::mps_fields::{CARD_WIDTH, Form, limit, number, split_comment};
use super::mps_row::{Row, Vector, only_in_later};
use super::{LineError, at, disputed, quoted};
use crate::formulation::Sense;
use crate::ideal::{MOST_ROWS, System};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Section {
    /// A single word that has no effect on the rows, such as the objective's sense.
    Setting,
    QuadraticObjective,
    Rows,
    Columns,
    Rhs,
    Ranges,
    Bounds,
    Unsupported,
    End,
}

#[derive(Default)]
struct Reader<'a> {
    draft: Draft,
    rows: Vec<Row<'a>>,
    in_integers: bool,
    /// The name of the first set in each of RHS, RANGES and BOUNDS.
    first_sets: Vec<(Section, &'a str)>,
    /// The column and the line of each negative upper bound.
    below_zero: Vec<(usize, usize)>,
}

pub fn can_start(word: &str) -> bool {
    matches!(word.to_ascii_uppercase().as_str(), "NAME" | "ROWS" | "OBJSENSE" | "OBJNAME")
}

/// Nothing marks the form, so fixed columns are tried where the free form stops at a spaced name or a card number.
pub fn read(text: &str) -> Result<System, LineError> {
    read_as(Form::Free, text).or_else(|free| {
        let content = text.lines().nth(free.line.saturating_sub(1)).unwrap_or_default();
        let fields = Form::Fixed.fields(split_comment(content, 2).0).unwrap_or_default();
        let has_space = fields.iter().any(|field| field.contains(' '));
        if !has_space && content.chars().count() <= CARD_WIDTH {
            return Err(free);
        }
        read_as(Form::Fixed, text).map_err(|fixed| if fixed.line > free.line { fixed } else { free })
    })
}

fn read_as(form: Form, text: &str) -> Result<System, LineError> {
    let (mut reader, mut current) = (Reader::default(), Section::Setting);
    for (line, content) in (1..).zip(text.lines()).filter(|(_, content)| !content.starts_with('*')) {
        // The first word is a kind in ROWS and BOUNDS. A name may start with `$` in the field after the kind.
        let (content, comment) =
            split_comment(content, 1 + usize::from(matches!(current, Section::Rows | Section::Bounds)));
        if let Some(name) = comment.filter(|word| reader.is_name(word, current)) {
            return Err(at(line)(disputed(format!("{} is a name or starts a comment", quoted(name)), "rename it")));
        }
        let words: Vec<&str> = content.split_whitespace().collect();
        let Some(first) = words.first() else { continue };
        // Data may start with a heading's word, as in `RHS cap 4`, but then it is indented or has more fields.
        let alone = words.len() == 1 || !content.starts_with(char::is_whitespace) && words.len() == 2;
        match reader.section(&words).filter(|_| alone || current == Section::Setting) {
            Some(Section::End) => return reader.finish(line),
            Some(Section::Unsupported) => {
                return Err(at(line)(format!("a {first} section cannot be checked; every row must be linear")));
            }
            Some(next) => current = next,
            None if current == Section::Columns && words.contains(&"'MARKER'") => {
                reader.marker(&words).map_err(at(line))?;
            }
            None if current == Section::Setting && words.len() == 1 => {}
            None => form.fields(content).and_then(|fields| reader.data(current, &fields, line)).map_err(at(line))?,
        }
    }
    Err(at(text.lines().count())("the file stops before ENDATA, so it may have been cut short"))
}

impl<'a> Reader<'a> {
    fn section(&self, words: &[&str]) -> Option<Section> {
        let is_objective = |name: &&str| self.rows.iter().any(|row| row.name == *name && row.sense.is_none());
        Some(match words[0].to_ascii_uppercase().as_str() {
            "NAME" | "OBJSENSE" | "OBJSENSEMAX" | "OBJNAME" | "REFROW" => Section::Setting,
            "QUADOBJ" | "QMATRIX" => Section::QuadraticObjective,
            "QSECTION" if words.get(1).is_some_and(is_objective) => Section::QuadraticObjective,
            "ROWS" | "LAZYCONS" | "USERCUTS" => Section::Rows,
            "COLUMNS" => Section::Columns,
            "RHS" => Section::Rhs,
            "RANGES" => Section::Ranges,
            "BOUNDS" => Section::Bounds,
            "QCMATRIX" | "QSECTION" | "CSECTION" | "SOS" | "SETS" | "INDICATORS" | "GENCONS" | "PWLOBJ" | "PWLNAM"
            | "PWLCON" | "SCENARIOS" => Section::Unsupported,
            "ENDATA" => Section::End,
            _ => return None,
        })
    }

    fn is_name(&self, word: &str, section: Section) -> bool {
        match section {
            Section::Columns | Section::Rhs | Section::Ranges => self.rows.iter().any(|row| row.name == word),
            Section::Bounds => self.draft.known(word).is_some(),
            _ => false,
        }
    }

    fn data(&mut self, section: Section, fields: &[&'a str], line: usize) -> Result<(), String> {
        let found = || quoted(&fields.join(" "));
        match (section, fields) {
            (Section::QuadraticObjective, [_, _, value] | [_, _, _, _, value]) => number(value).map(drop),
            (Section::Rows, [kind, name]) => self.declare_row(kind, name, line),
            // Gurobi adds priorities and weights after the name of an objective.
            (Section::Rows, [kind @ ("N" | "n"), name, ..]) => self.declare_row(kind, name, line),
            (Section::Columns, [_, "MARKER", "INTORG" | "INTEND"]) => {
                Err(disputed("this marker has no quotes", "write 'MARKER' and 'INTORG' or 'INTEND'"))
            }
            (Section::Columns, [name, entries @ ..]) if matches!(entries.len(), 2 | 4) => {
                self.coefficients(name, entries, line)
            }
            (Section::Columns, _) => Err(format!("expected a variable, a row and a number, found {}", found())),
            (Section::Rhs | Section::Ranges, [_, _, ..]) => {
                // The name of the set may be left out.
                let (set, entries) = fields.split_at(fields.len() % 2);
                let later_set = self.later_set(section, set.first().copied());
                let vector = if section == Section::Rhs { Vector::Rhs } else { Vector::Ranges };
                entries.chunks(2).try_for_each(|entry| self.row(entry[0])?.set(vector, limit(entry[1])?, later_set))
            }
            (Section::Bounds, [kind, rest @ ..]) if !rest.is_empty() => {
                let bound = Bound::parse(kind, rest, &self.draft, line)?;
                if let Some(set) = self.later_set(section, bound.set) {
                    return if bound.is_repeat(&self.draft) { Ok(()) } else { Err(only_in_later(set)) };
                }
                self.below_zero.extend(bound.below_zero());
                bound.apply(&mut self.draft)
            }
            _ => Err(format!("{} is neither a section nor a whole entry", found())),
        }
    }

    /// The set's name, unless it is the first of its section.
    fn later_set(&mut self, section: Section, set: Option<&'a str>) -> Option<&'a str> {
        match self.first_sets.iter().find(|(of, _)| *of == section) {
            Some((_, first)) => set.filter(|set| set != first),
            None => {
                self.first_sets.push((section, set.unwrap_or_default()));
                None
            }
        }
    }

    fn marker(&mut self, words: &[&str]) -> Result<(), String> {
        let which = words.iter().skip_while(|word| **word != "'MARKER'").nth(1).unwrap_or(&"");
        self.in_integers = match which.trim_matches('\'') {
            "INTORG" => true,
            "INTEND" => false,
            other => return Err(format!("{} is not a marker; expected INTORG or INTEND", quoted(other))),
        };
        Ok(())
    }

    fn coefficients(&mut self, name: &str, entries: &[&str], line: usize) -> Result<(), String> {
        let is_new = self.draft.known(name).is_none();
        let column = self.draft.column(name)?;
        // HiGHS makes a second variable of the same name.
        if column + 1 != self.draft.columns.len() {
            return Err(disputed(
                format!("{} comes back after another variable", quoted(name)),
                "put its lines together",
            ));
        }
        if is_new && self.in_integers {
            self.draft.columns[column].kind = Kind::Integer(line);
        } else if self.in_integers == (self.draft.columns[column].kind == Kind::Continuous) {
            return Err(format!("{} is on both sides of a marker; put its lines together", quoted(name)));
        }
        entries.chunks(2).try_for_each(|entry| self.row(entry[0])?.weigh(column, name, number(entry[1])?))
    }

    fn declare_row(&mut self, kind: &str, name: &'a str, line: usize) -> Result<(), String> {
        let sense = match kind.to_ascii_uppercase().as_str() {
            "N" => None,
            "L" => Some(Sense::AtMost),
            "G" => Some(Sense::AtLeast),
            "E" => Some(Sense::Equal),
            _ => return Err(format!("{} is not a kind of row; expected N, L, G or E", quoted(kind))),
        };
        if self.row(name).is_ok() {
            return Err(format!("the row {} is declared twice", quoted(name)));
        }
        if self.rows.iter().filter(|row| row.sense.is_some() == sense.is_some()).count() == MOST_ROWS {
            return Err(too_many_rows());
        }
        self.rows.push(Row::new(name, sense, line));
        Ok(())
    }

    fn row(&mut self, name: &str) -> Result<&mut Row<'a>, String> {
        self.rows
            .iter_mut()
            .find(|row| row.name == name)
            .ok_or_else(|| format!("{} is not among the ROWS", quoted(name)))
    }

    fn finish(mut self, last_line: usize) -> Result<System, LineError> {
        mps_bounds::complete(&mut self.draft, &self.below_zero)?;
        self.rows.iter().try_for_each(|row| row.add_to(&mut self.draft))?;
        self.draft.finish(last_line)
    }
}

//! The LP format of CPLEX, with the additions that Gurobi and HiGHS write.

use super::draft::{self, Draft, Limit, Weights, no_weights};
use super::lp_tokens::{self, Kind, Token};
use super::{LineError, at, quoted};
use crate::formulation::Sense;
use crate::ideal::{Rational, System, rational};

/// Gurobi's files say this in a comment. They have spaces round every token, and never indent a heading.
const GUROBI_MARK: &str = "LP format - for model browsing";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Section {
    Objective,
    Rows,
    Bounds,
    Binaries,
    Integers,
    Unsupported(&'static str),
    End,
}

/// Longer headings come before those that they start with.
const HEADINGS: [(&[&str], Section); 9] = [
    (&["minimize", "minimise", "minimum", "min", "maximize", "maximise", "maximum", "max"], Section::Objective),
    (&["subject to", "such that", "st", "s.t.", "st.", "lazy constraints", "user cuts"], Section::Rows),
    (&["bounds", "bound"], Section::Bounds),
    (&["binaries", "binary", "bin"], Section::Binaries),
    (&["general constraints", "general constraint", "gencons", "pwlobj"], Section::Unsupported("general constraints")),
    (&["generals", "general", "gen", "integers", "integer"], Section::Integers),
    (&["semi-continuous", "semis", "semi"], Section::Unsupported("semi-continuous variables")),
    (&["sos"], Section::Unsupported("special ordered sets")),
    (&["end"], Section::End),
];

pub fn read(text: &str) -> Result<System, LineError> {
    let spaced = text.lines().take(5).any(|line| line.contains(GUROBI_MARK));
    let (mut draft, mut section, mut tokens) = (Draft::default(), None, Vec::new());
    let (mut in_comment, has_block_comments) = (false, text.contains("*\\"));
    for (line, whole) in (1..).zip(text.lines()) {
        let mut content = uncommented(whole, &mut in_comment);
        in_comment &= has_block_comments;
        if let Some((next, rest)) = heading(content).filter(|_| !(spaced && content.starts_with(' '))) {
            Parser { tokens: &std::mem::take(&mut tokens), draft: &mut draft, line }.section(section)?;
            (section, content) = (Some(next), rest);
        }
        match section {
            Some(Section::End) => return draft.finish(line).and_then(|system| unambiguous(system, text)),
            _ if content.trim().is_empty() => {}
            None => {
                let found = quoted(content.trim());
                return Err(at(line)(format!(
                    "found {found}; an LP file starts with Minimize or Maximize, an MPS file with NAME or ROWS"
                )));
            }
            Some(Section::Objective) if content.contains(['<', '>', '≤', '≥']) || is_equation(content) => {
                return Err(at(line)("this row is inside the objective; put \"Subject To\" on a line before it"));
            }
            Some(Section::Objective) => {}
            Some(Section::Unsupported(what)) => return Err(at(line)(format!("{what} cannot be checked"))),
            Some(_) => tokens.extend(lp_tokens::split(content, line, spaced).map_err(at(line))?),
        }
    }
    let line = text.lines().count();
    Parser { tokens: &tokens, draft: &mut draft, line }.section(section)?;
    Err(at(line)("the file stops before \"End\", so it may have been cut short"))
}

/// In one of Gurobi's files, `x+y` is one name. If x and y are variables too, someone has typed a sum without spaces.
fn unambiguous(system: System, text: &str) -> Result<System, LineError> {
    let names = || system.variables.iter().map(|variable| variable.name.as_str());
    let is_sum = |name: &&str| {
        let parts = lp_tokens::split(name, 0, false).unwrap_or_default();
        parts.len() > 1 && parts.iter().all(|part| part.kind != Kind::Name || names().any(|name| name == part.text))
    };
    let Some(name) = names().find(is_sum) else { return Ok(system) };
    let line = text.lines().position(|line| line.contains(name)).unwrap_or(0) + 1;
    Err(at(line)(format!("{} could be one name or a sum; put spaces round its signs, or rename it", quoted(name))))
}

/// Gurobi lists the settings of several objectives as `Priority=1`.
fn is_equation(content: &str) -> bool {
    content.contains('=') && !content.contains("Priority=")
}

/// A backslash starts a comment. One that starts `\*` may run over several lines, to `*\`.
fn uncommented<'a>(line: &'a str, in_comment: &mut bool) -> &'a str {
    let line = match line.split_once("*\\") {
        Some((_, after)) if std::mem::take(in_comment) => after,
        _ if *in_comment => "",
        _ => line,
    };
    let (content, comment) = line.split_once('\\').unwrap_or((line, ""));
    *in_comment |= comment.starts_with('*') && !comment.trim_end().ends_with('*') && !comment.contains("*\\")
        || comment.trim_end() == "*";
    content
}

/// The section that a line opens, and the rest of the line.
fn heading(content: &str) -> Option<(Section, &str)> {
    let after = |heading: &str| {
        heading.split(' ').try_fold(content, |rest, word| {
            let (start, rest) = rest.trim_start().split_at_checked(word.len())?;
            let rest = if rest.trim() == ":" && heading.contains(' ') { "" } else { rest };
            (start.eq_ignore_ascii_case(word) && rest.chars().next().is_none_or(char::is_whitespace)).then_some(rest)
        })
    };
    let (section, rest) =
        HEADINGS.iter().find_map(|(names, section)| Some((*section, names.iter().find_map(|name| after(name))?)))?;
    // A variable may share a heading's name, as in `bin + x <= 1`.
    let continues = rest.trim_start().starts_with(['+', '-', '<', '>', '=', ':']) || rest.trim() == "free";
    let opens_with_sign = section == Section::Objective && !rest.contains(['<', '>', '=']);
    (!continues || opens_with_sign).then_some((section, rest))
}

struct Parser<'a, 'b> {
    tokens: &'a [Token<'a>],
    draft: &'b mut Draft,
    /// The line of the last token taken.
    line: usize,
}

impl<'a> Parser<'a, '_> {
    fn section(mut self, section: Option<Section>) -> Result<(), LineError> {
        while !self.tokens.is_empty() {
            match section {
                Some(Section::Rows) => self.row(),
                Some(Section::Bounds) => self.bound(),
                _ => self.declaration(section == Some(Section::Binaries)),
            }
            .map_err(at(self.line))?;
        }
        Ok(())
    }

    fn take(&mut self, wanted: impl Fn(Kind) -> bool) -> Option<Token<'a>> {
        let (token, rest) = self.tokens.split_first().filter(|(token, _)| wanted(token.kind))?;
        (self.tokens, self.line) = (rest, token.line);
        Some(*token)
    }

    fn expected(&mut self, what: &str) -> String {
        match self.take(|_| true) {
            Some(token) => format!("expected {what}, found {}", quoted(token.text)),
            None => format!("expected {what}, but the section ends"),
        }
    }

    fn comparison(&mut self) -> Option<Sense> {
        match self.take(|kind| matches!(kind, Kind::Compare(_)))?.kind {
            Kind::Compare(sense) => Some(sense),
            _ => None,
        }
    }

    /// Whether a run of signs is negative; None if there is no sign.
    fn signs(&mut self) -> Option<bool> {
        std::iter::from_fn(|| self.take(|kind| kind == Kind::Sign)).map(|sign| sign.text == "-").reduce(|a, b| a != b)
    }

    fn limit(&mut self) -> Result<Limit, String> {
        let sign = if self.signs() == Some(true) { "-" } else { "" };
        let number = self.take(|kind| kind == Kind::Number).ok_or_else(|| self.expected("a number"))?;
        Limit::parse(&format!("{sign}{}", number.text))
    }

    /// The `3 <=` before a ranged row or a bound, turned to read from the variables' side.
    fn leading_side(&mut self) -> Result<Option<(Sense, Limit)>, String> {
        let mut ahead = self.tokens.iter().map(|token| token.kind).skip_while(|&kind| kind == Kind::Sign);
        let (Some(Kind::Number), Some(Kind::Compare(sense))) = (ahead.next(), ahead.next()) else { return Ok(None) };
        // `0 >= -1` is a whole row: a variable has to follow.
        let mut ahead = ahead.skip_while(|&kind| kind == Kind::Sign).take(2);
        if !ahead.any(|kind| kind == Kind::Name) {
            return Ok(None);
        }
        let limit = self.limit()?;
        self.comparison();
        let turned = match sense {
            Sense::AtMost => Sense::AtLeast,
            Sense::AtLeast => Sense::AtMost,
            Sense::Equal => Sense::Equal,
        };
        Ok(Some((turned, limit)))
    }

    /// One or both sides, once the variables between them have been read.
    fn sides(&mut self, leading: Option<(Sense, Limit)>) -> Result<Vec<(Sense, Limit)>, String> {
        let mut sides = Vec::from_iter(leading);
        match self.comparison() {
            Some(sense) => sides.push((sense, self.limit()?)),
            None if sides.is_empty() => return Err(self.expected("a sign, <=, >= or =")),
            None => {}
        }
        match &sides[..] {
            [(a, _), (b, _)] if a == b || [a, b].contains(&&Sense::Equal) => {
                Err("the two comparisons of a range must point the same way".to_owned())
            }
            _ => Ok(sides),
        }
    }

    fn row(&mut self) -> Result<(), String> {
        let label = self.take(|kind| kind == Kind::Label);
        let name = label.map_or_else(|| format!("R{}", self.draft.row_count()), |label| label.text.to_owned());
        let leading = self.leading_side()?;
        let (weights, constant) = self.sum()?;
        let mut sides = self.sides(leading)?;
        if self.tokens.first().is_some_and(|next| next.line == self.line && next.kind != Kind::Label) {
            return Err(self.expected("the row to end after one number on the right"));
        }
        for (_, limit) in &mut sides {
            if let Limit::Finite(value) = limit {
                *value -= &constant;
            }
        }
        self.draft.add_row(&name, &weights, sides)
    }

    fn sum(&mut self) -> Result<(Weights, Rational), String> {
        let (mut weights, mut constant) = (no_weights(), Rational::ZERO);
        let is_empty = self.tokens.first().is_some_and(|token| matches!(token.kind, Kind::Compare(_)));
        let mut sign = self.signs().or((!is_empty).then_some(false));
        while let Some(negative) = sign {
            let number = self.take(|kind| kind == Kind::Number).map(|token| rational::parse(token.text)).transpose()?;
            let total = match self.take(|kind| kind == Kind::Name) {
                Some(name) => &mut weights[self.draft.column(name.text)?],
                None if number.is_some() => &mut constant,
                None => return Err(self.expected("a number or a variable")),
            };
            let size = number.unwrap_or(Rational::ONE);
            *total += if negative { -size } else { size };
            sign = self.signs();
        }
        Ok((weights, constant))
    }

    fn variable(&mut self) -> Result<usize, String> {
        let name = self.take(|kind| kind == Kind::Name).ok_or_else(|| self.expected("a variable"))?;
        self.draft.column(name.text)
    }

    fn bound(&mut self) -> Result<(), String> {
        let leading = self.leading_side()?;
        let column = self.variable()?;
        let sides =
            if leading.is_none() && self.tokens.first().is_some_and(|next| next.text.eq_ignore_ascii_case("free")) {
                self.take(|_| true);
                vec![(Sense::AtLeast, Limit::MinusInfinity), (Sense::AtMost, Limit::Infinity)]
            } else {
                self.sides(leading)?
            };
        sides.into_iter().try_for_each(|(sense, limit)| self.draft.bound(column, sense, limit))
    }

    fn declaration(&mut self, binary: bool) -> Result<(), String> {
        let column = self.variable()?;
        let kind = &mut self.draft.columns[column].kind;
        if *kind != draft::Kind::Binary {
            *kind = if binary { draft::Kind::Binary } else { draft::Kind::Integer(self.line) };
        }
        Ok(())
    }
}

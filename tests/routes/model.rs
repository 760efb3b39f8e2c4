//! The programs that the test writes: their facts, their tree and their source text.
//!
//! To cover new syntax, add a variant here, write it in `generate.rs` and give it a meaning in `evaluate.rs`.

use std::collections::BTreeMap;
use std::fmt::{self, Display, Formatter};

/// The most items that the list of parcels has.
pub const MOST_PARCELS: usize = 3;
const ORDINALS: [&str; MOST_PARCELS] = ["first", "second", "third"];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fact {
    Condition(usize),
    Amount(usize),
    Test(usize),
    Fee(usize),
    Limit,
    /// Its range ends at the limit.
    Claim,
    /// Its name embeds the country.
    Permit,
    Country,
    Leave,
    OrderDate,
    DeliveryDate,
    Delivered,
    Fulfilled,
    Breached,
    Pending,
    Name,
    Price,
    Fragile,
    Postage,
    /// A fact of a defined instance, which is read and set with `FOR`.
    Load,
    Total,
    Parcels,
}

/// A fact, with the place of its parcel from 1, or with 0 if the fact is shared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Slot(pub Fact, pub usize);

pub type Facts = BTreeMap<Slot, Value>;

/// Days are those of June 2020, so that no result depends on the clock, which C cannot set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Value {
    Uncertain,
    Truth(bool),
    Dollars(i64),
    Count(i64),
    Text(&'static str),
    Day(i64),
    Days(i64, i64),
}

#[derive(Clone, Debug)]
pub enum Expression {
    Constant(Value),
    Read(Fact),
    Not(Box<Expression>),
    Binary(Box<Expression>, Operator, Box<Expression>),
    /// How many days of the leave lie from one day to another.
    LeaveBetween(i64, i64),
    Aggregate(Aggregate, Box<Expression>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operator {
    And,
    Or,
    Plus,
    Greater,
    Equals,
    In,
    /// The rule set `Cap`, which gives the left side unless that is greater than the right.
    Cap,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Aggregate {
    Sum,
    Maximum,
    Count,
    Any,
    All,
}

#[derive(Clone, Debug)]
pub enum Statement {
    Assign(Fact, Expression),
    If(Expression, Vec<Statement>, Vec<Statement>),
    ForEach(Vec<Statement>),
    /// Calls the procedure that has this name and these statements.
    Call(&'static str, Vec<Statement>),
    Determine(Fact),
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub keyword: &'static str,
    pub body: Vec<Statement>,
}

#[derive(Clone, Debug, Default)]
pub struct Model {
    pub extensions: Vec<&'static str>,
    pub facts: Vec<Fact>,
    pub goal: Vec<Statement>,
    pub rules: Vec<Rule>,
    /// The days that the seller has to deliver in.
    pub days_to_deliver: i64,
}

impl Fact {
    pub fn name(self) -> String {
        let name = match self {
            Fact::Condition(number) => return format!("condition {number} applies"),
            Fact::Amount(number) => return format!("amount {number}"),
            Fact::Test(number) => return format!("test {number} applies"),
            Fact::Fee(number) => return format!("fee {number}"),
            Fact::Limit => "the limit",
            Fact::Claim => "the claim",
            Fact::Permit => "the permit for {the country} applies",
            Fact::Country => "the country",
            Fact::Leave => "the leave",
            Fact::OrderDate => "the date of the order",
            Fact::DeliveryDate => "the date on which the seller delivered the goods",
            Fact::Delivered => "the seller delivered the goods",
            Fact::Fulfilled => "Supply is fulfilled",
            Fact::Breached => "Supply is breached",
            Fact::Pending => "Supply is pending",
            Fact::Name => "the name of the parcel",
            Fact::Price => "the price of the parcel",
            Fact::Fragile => "the parcel is fragile",
            Fact::Postage => "the postage of the parcel",
            Fact::Load => "the load of the van FOR Rover",
            Fact::Total => "the total",
            Fact::Parcels => "the parcels",
        };
        name.to_owned()
    }

    /// Whether a name, question or statement in lower case has this fact's words. Some have the words of
    /// two facts, and are about the one that comes first in `Fact`.
    fn is_mentioned_in(self, text: &str) -> bool {
        let clues: &[&str] = match self {
            Fact::Condition(_) | Fact::Test(_) => {
                return text.contains(self.name().trim_end_matches(" applies"));
            }
            Fact::Permit => &["permit"],
            Fact::DeliveryDate => &["what date did", "date on which"],
            Fact::Delivered => &["deliver"],
            Fact::Fulfilled => &["fulfilled"],
            Fact::Breached => &["breached"],
            Fact::Pending => &["pending"],
            Fact::Name => &["name of"],
            Fact::Price => &["price"],
            Fact::Fragile => &["fragile"],
            Fact::Postage => &["postage"],
            Fact::Load => &["load"],
            Fact::Parcels => &["parcel"],
            _ => return text.contains(&self.name()),
        };
        clues.iter().any(|clue| text.contains(clue))
    }

    pub fn is_of_parcel(self) -> bool {
        matches!(
            self,
            Fact::Name | Fact::Price | Fact::Fragile | Fact::Postage
        )
    }

    /// Whether generated rules may set it, and a person may have to supply it if they do not.
    pub fn is_conclusion(self) -> bool {
        matches!(
            self,
            Fact::Test(_) | Fact::Fee(_) | Fact::Postage | Fact::Total
        )
    }

    /// The certain values that a person may give it. Each amount that a program compares with lies among them.
    pub fn choices(self) -> Vec<Value> {
        match self {
            Fact::Condition(_) | Fact::Test(_) | Fact::Permit | Fact::Delivered | Fact::Fragile => {
                [true, false].map(Value::Truth).into()
            }
            Fact::Amount(_)
            | Fact::Fee(_)
            | Fact::Limit
            | Fact::Claim
            | Fact::Price
            | Fact::Postage
            | Fact::Total => [0, 7, 20, 60].map(Value::Dollars).into(),
            Fact::Country => ["Peru", "Chile"].map(Value::Text).into(),
            Fact::Leave => vec![Value::Days(1, 4), Value::Days(2, 18), Value::Days(9, 30)],
            Fact::OrderDate => [1, 10].map(Value::Day).into(),
            Fact::DeliveryDate => [3, 8, 12, 25].map(Value::Day).into(),
            Fact::Parcels => (0..=MOST_PARCELS as i64).map(Value::Count).collect(),
            Fact::Name | Fact::Load | Fact::Fulfilled | Fact::Breached | Fact::Pending => {
                Vec::new()
            }
        }
    }

    fn declaration(self) -> Option<String> {
        let name = self.name();
        match (self, self.choices().first()?) {
            (Fact::Claim, _) => Some(format!("MONEY {name} RANGE $0 TO the limit")),
            (_, Value::Truth(_)) => Some(format!("BOOLEAN {name}")),
            (_, Value::Dollars(_)) => Some(format!("MONEY {name}")),
            (_, Value::Text(_)) => Some(format!("STRING {name}")),
            (_, Value::Day(_)) => Some(format!("DATE {name}")),
            (_, Value::Days(..)) => Some(format!("PERIOD {name}")),
            (_, Value::Count(_)) => Some(format!("LIST {name} OF the parcel")),
            (_, Value::Uncertain) => None,
        }
    }
}

impl Slot {
    pub fn shared(fact: Fact) -> Slot {
        Slot(fact, 0)
    }

    pub fn name(self) -> String {
        match self {
            Slot(fact, 0) => fact.name(),
            Slot(fact, place) => format!("{} FOR ITEM {place} OF the parcels", fact.name()),
        }
    }
}

impl Value {
    /// As a person would answer.
    pub fn typed(self) -> String {
        match self {
            Value::Uncertain => "unknown".to_owned(),
            Value::Truth(true) => "yes".to_owned(),
            Value::Truth(false) => "no".to_owned(),
            Value::Dollars(amount) => format!("${amount}"),
            Value::Count(count) => count.to_string(),
            Value::Text(text) => text.to_owned(),
            Value::Day(day) => format!("2020-06-{day:02}"),
            Value::Days(first, last) => format!("2020-06-{first:02} to 2020-06-{last:02}"),
        }
    }

    pub fn json(self) -> String {
        match self {
            Value::Uncertain => "null".to_owned(),
            Value::Truth(truth) => truth.to_string(),
            Value::Dollars(amount) => format!("\"{amount}.00\""),
            _ => format!("\"{}\"", self.typed()),
        }
    }
}

impl Statement {
    /// This statement and all that are inside it, or inside a procedure that it calls.
    pub fn parts(&self) -> Vec<&Statement> {
        let inner: Vec<&Statement> = match self {
            Statement::If(_, then, otherwise) => then.iter().chain(otherwise).collect(),
            Statement::ForEach(body) | Statement::Call(_, body) => body.iter().collect(),
            Statement::Assign(..) | Statement::Determine(_) => Vec::new(),
        };
        let mut parts = vec![self];
        parts.extend(inner.into_iter().flat_map(Statement::parts));
        parts
    }

    pub fn may_set(&self, fact: Fact) -> bool {
        let any = |body: &[Statement]| body.iter().any(|it| it.may_set(fact));
        match self {
            Statement::Assign(target, _) => *target == fact,
            Statement::If(_, then, otherwise) => any(then) || any(otherwise),
            Statement::ForEach(body) | Statement::Call(_, body) => any(body),
            Statement::Determine(_) => false,
        }
    }
}

impl Model {
    pub fn uses(&self, extension: &str) -> bool {
        self.extensions.contains(&extension)
    }

    pub fn slots(&self) -> Vec<Slot> {
        let slots_of = |&fact: &Fact| {
            let places = if fact.is_of_parcel() {
                1..=MOST_PARCELS
            } else {
                0..=0
            };
            places.map(move |place| Slot(fact, place))
        };
        self.facts.iter().flat_map(slots_of).collect()
    }

    /// The facts that the goal determines.
    pub fn results(&self) -> Vec<Slot> {
        let determined = |statement: &Statement| match statement {
            Statement::Determine(fact) => Some(Slot::shared(*fact)),
            _ => None,
        };
        self.goal.iter().filter_map(determined).collect()
    }

    /// The fact that a name, a question or a statement is about.
    pub fn slot_in(&self, text: &str) -> Result<Slot, String> {
        let lower = text.to_lowercase();
        let mentioned = self
            .facts
            .iter()
            .filter(|fact| fact.is_mentioned_in(&lower));
        let fact = *mentioned.min().ok_or(format!("no fact is in {text:?}"))?;
        if !fact.is_of_parcel() {
            return Ok(Slot::shared(fact));
        }
        let is_named = |place: &usize| {
            lower.contains(ORDINALS[place - 1]) || lower.contains(&format!("item {place}"))
        };
        let place = (1..=MOST_PARCELS).find(is_named);
        Ok(Slot(
            fact,
            place.ok_or(format!("no parcel is in {text:?}"))?,
        ))
    }
}

impl Display for Expression {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let compound = match self {
            Expression::Constant(Value::Text(text)) => return write!(out, "\"{text}\""),
            Expression::Constant(Value::Truth(truth)) => return write!(out, "{truth}"),
            Expression::Constant(value) => return write!(out, "{}", value.typed()),
            Expression::Read(Fact::Load) => Fact::Load.name(),
            Expression::Read(fact) => return write!(out, "{}", fact.name()),
            Expression::Not(inner) => format!("NOT {inner}"),
            Expression::Binary(left, operator, right) => match operator {
                Operator::And => format!("{left} AND {right}"),
                Operator::Or => format!("{left} OR {right}"),
                Operator::Plus => format!("{left} PLUS {right}"),
                Operator::Greater => format!("{left} IS GREATER THAN {right}"),
                Operator::Equals => format!("{left} EQUALS {right}"),
                Operator::In => format!("{left} IN {right}"),
                Operator::Cap => format!("APPLY Cap TO {left} WITH {right}"),
            },
            Expression::LeaveBetween(first, last) => format!(
                "LENGTH OF BEGIN the leave INTERSECTION {first} June 2020 THROUGH {last} June 2020 END"
            ),
            Expression::Aggregate(aggregate, inner) => match aggregate {
                Aggregate::Sum => format!("SUM OF {inner} OVER the parcels"),
                Aggregate::Maximum => format!("MAXIMUM OF {inner} OVER the parcels"),
                Aggregate::Count => format!("COUNT OF the parcels WHERE {inner}"),
                Aggregate::Any => format!("ANY OF the parcels WHERE {inner}"),
                Aggregate::All => format!("ALL OF the parcels WHERE {inner}"),
            },
        };
        write!(out, "BEGIN {compound} END")
    }
}

fn lines(statements: &[Statement]) -> String {
    let text = statements
        .iter()
        .map(Statement::to_string)
        .collect::<Vec<_>>()
        .join("\n");
    text.lines().map(|line| format!("  {line}\n")).collect()
}

impl Display for Statement {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match self {
            Statement::Assign(fact @ Fact::Test(_), value) => {
                write!(out, "ASSERT {} ONLY IF {value}", fact.name())
            }
            Statement::Assign(fact, value) => write!(out, "ASSERT {} IS {value}", fact.name()),
            Statement::If(guard, then, otherwise) => {
                write!(out, "IF {guard} THEN BEGIN\n{}END", lines(then))?;
                if !otherwise.is_empty() {
                    write!(out, " ELSE BEGIN\n{}END", lines(otherwise))?;
                }
                Ok(())
            }
            Statement::ForEach(body) => {
                write!(out, "FOR EACH OF the parcels DO BEGIN\n{}END", lines(body))
            }
            Statement::Call(name, _) => write!(out, "CALL {name}"),
            Statement::Determine(fact) => write!(out, "DETERMINE {}", fact.name()),
        }
    }
}

const RECORDS: &str = "DECLARE THING the parcel
DECLARE THING the van
HAS MONEY the load of the van
DEFINE Rover AS the van
RULESET Cap GIVEN MONEY the sum GIVEN MONEY the ceiling RETURNS MONEY PROVIDES
  IF the sum IS GREATER THAN the ceiling THEN STOP the ceiling
  STOP the sum";

impl Display for Model {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        if !self.extensions.is_empty() {
            writeln!(out, "USING {}", self.extensions.join(", "))?;
        }
        if self.uses("records") {
            writeln!(out, "{RECORDS}")?;
        }
        for declaration in self.facts.iter().filter_map(|fact| fact.declaration()) {
            writeln!(out, "{declaration}")?;
        }
        if self.uses("obligations") {
            let days = self.days_to_deliver;
            writeln!(out, "RULE Supply PROVIDES UPON the date of the order")?;
            writeln!(
                out,
                "  PARTY the seller MUST deliver the goods WITHIN {days} days"
            )?;
        }
        write!(out, "GOAL RULE Main PROVIDES\n{}", lines(&self.goal))?;
        for (number, Rule { keyword, body }) in self.rules.iter().enumerate() {
            write!(out, "{keyword} R{number} PROVIDES\n{}", lines(body))?;
        }
        let bodies = self.rules.iter().flat_map(|rule| &rule.body);
        for part in bodies.chain(&self.goal).flat_map(Statement::parts) {
            if let Statement::Call(name, body) = part {
                write!(out, "PROCEDURE {name} PROVIDES\n{}", lines(body))?;
            }
        }
        Ok(())
    }
}

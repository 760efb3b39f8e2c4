//! Random programs, and random cases for them.

/// Facts of each kind. The first `CONCLUDED` may have rules.
const FACTS: usize = 7;
const CONCLUDED: usize = 4;
const COLOURS: [&str; 3] = ["red", "green", "blue"];

/// SplitMix64, so that a seed names the same program everywhere.
pub struct Dice(pub u64);

impl Dice {
    pub fn below(&mut self, count: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        ((mixed ^ (mixed >> 31)) % count as u64) as usize
    }

    pub fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == 0
    }

    pub fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())]
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sort {
    Test,
    Count,
    Fee,
    Day,
    Colour,
}

const SORTS: [Sort; 5] = [Sort::Test, Sort::Count, Sort::Fee, Sort::Day, Sort::Colour];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fact(pub Sort, pub usize);

impl Fact {
    pub fn all() -> impl Iterator<Item = Fact> {
        (0..FACTS).flat_map(|number| SORTS.map(|sort| Fact(sort, number)))
    }

    pub fn name(self) -> String {
        let Fact(sort, number) = self;
        match sort {
            Sort::Test => format!("test {number} applies"),
            Sort::Count => format!("the count of item {number}"),
            Sort::Fee => format!("the fee of item {number}"),
            Sort::Day => format!("the deadline of item {number}"),
            Sort::Colour => format!("the colour of item {number}"),
        }
    }

    /// A cell, which is empty about once in `gaps`.
    pub fn cell(self, dice: &mut Dice, gaps: usize) -> String {
        let is_seldom_given = self.1 < CONCLUDED && !dice.one_in(20);
        match self.0 {
            _ if is_seldom_given || dice.one_in(gaps) => String::new(),
            _ if dice.one_in(12) => "unknown".to_owned(),
            Sort::Test => dice.pick(&["yes", "no"]).to_owned(),
            Sort::Count if dice.one_in(60) => dice.pick(&["-2", "5000000000"]).to_owned(),
            Sort::Count => dice.below(5).to_string(),
            Sort::Fee => format!("{}.{:02}", dice.below(4), dice.pick(&[0, 5, 50, 99])),
            Sort::Day => format!("2024-0{}-{}", 1 + dice.below(3), dice.pick(&[10, 28, 29])),
            Sort::Colour => dice.pick(&COLOURS).to_owned(),
        }
    }
}

pub struct Author<'a> {
    pub dice: &'a mut Dice,
    /// Whether to write circles, daemons and other things that columns must leave alone.
    pub is_wild: bool,
}

impl Author<'_> {
    pub fn program(&mut self) -> String {
        let mut source = String::new();
        for fact in Fact::all() {
            let keyword = ["BOOLEAN", "INTEGER", "MONEY", "DATE", "STRING"][fact.0 as usize];
            source += &format!("{keyword} {}\n{}", fact.name(), self.ranges(fact));
        }
        let goal: Vec<String> = (0..=self.dice.below(3))
            .map(|_| self.goal_statement())
            .collect();
        let first = self.fact(1..2).name();
        source += &format!(
            "GOAL RULE Main PROVIDES\n{}\nDETERMINE {first}\n",
            goal.join("\n")
        );
        let step = self.fact(0..1);
        source += &format!("PROCEDURE Step PROVIDES\n{}\n", self.statement(step, 1));
        let (mut rules, mut general_rules) = (Vec::new(), String::new());
        for fact in Fact::all().filter(|fact| fact.1 < CONCLUDED) {
            let counts: &[usize] = if fact.1 == 0 {
                &[0, 0, 1]
            } else {
                &[0, 1, 1, 2]
            };
            for _ in 0..self.dice.pick(counts) {
                let rule = self.rule(fact);
                rules.insert(self.dice.below(rules.len() + 1), rule);
            }
            if fact.1 > 0 && !self.dice.one_in(5) {
                general_rules += &format!("RULE PROVIDES\n{}\n", self.statement(fact, 0));
            }
        }
        source + &rules.concat() + &general_rules
    }

    fn ranges(&mut self, fact: Fact) -> String {
        match (fact, self.dice.below(6)) {
            (Fact(Sort::Count, _), 0) => "RANGE 0 TO 4\n".to_owned(),
            (Fact(Sort::Count, 5), 1) => {
                let bound = Fact(Sort::Count, self.dice.pick(&[3, 6]));
                format!("RANGE 0 TO {} PLUS 2\n", bound.name())
            }
            (Fact(Sort::Colour, _), 0..3) => COLOURS.map(|it| format!("RANGE \"{it}\"\n")).concat(),
            _ => String::new(),
        }
    }

    fn goal_statement(&mut self) -> String {
        let (target, other) = (self.fact(0..1), self.fact(0..3));
        match self.dice.below(9) {
            0..3 => self.statement(target, 2),
            3..5 => format!("DETERMINE {}", other.name()),
            5..7 => format!(
                "IF {} THEN DETERMINE {}",
                self.condition(0, 1),
                other.name()
            ),
            7 => "CALL Step".to_owned(),
            _ => "SAY hello".to_owned(),
        }
    }

    fn rule(&mut self, target: Fact) -> String {
        let kind = match self.dice.below(150) {
            0 if self.is_wild => self.dice.pick(&["DAEMON", "FORWARD"]),
            1..25 => "BACKWARD",
            _ => "RULE",
        };
        let mut body = self.statement(target, 2);
        while self.dice.one_in(if self.is_wild { 3 } else { 8 }) {
            let (sibling, later) = (
                self.fact(target.1..target.1 + 1),
                self.fact(target.1 + 1..FACTS),
            );
            let statement = match self.dice.below(5) {
                0 if target.0 == Sort::Fee => {
                    let cap = self.value(target.0, target.1, 0);
                    format!(
                        "IF {0} IS GREATER THAN {cap} THEN {0} IS {cap}",
                        target.name()
                    )
                }
                0 if target.0 == Sort::Count => format!("ASSERT {0} IS {0} PLUS 1", target.name()),
                0 | 1 => self.statement(target, 1),
                2 => format!("DETERMINE {}", later.name()),
                _ => self.statement(sibling, 1),
            };
            body += &format!("\n{statement}");
        }
        format!("{kind} PROVIDES\n{body}\n")
    }

    fn statement(&mut self, target: Fact, depth: usize) -> String {
        let (name, level) = (target.name(), target.1);
        match self.dice.below(if depth == 0 { 1 } else { 5 }) {
            0..2 if target.0 != Sort::Test => {
                format!("ASSERT {name} IS {}", self.value(target.0, level, 1))
            }
            0..2 if depth < 2 && self.dice.one_in(2) => {
                let verb = self.dice.pick(&["applies", "does not apply"]);
                format!("ASSERT test {level} {verb}")
            }
            0..2 if self.dice.one_in(2) => {
                let (test, count) = (self.read(Sort::Test, level), self.read(Sort::Count, level));
                let join = self.dice.pick(&["AND", "OR", "OR/WITH"]);
                format!(
                    "ASSERT {name} ONLY IF {} {join} {} LESS THAN 2",
                    test.name(),
                    count.name()
                )
            }
            0..2 => format!("ASSERT {name} ONLY IF {}", self.condition(level, 2)),
            form => {
                let (guard, then) = (self.condition(level, 1), self.statement(target, depth - 1));
                let otherwise = match form {
                    2 => String::new(),
                    _ => format!(" ELSE {}", self.statement(target, depth - 1)),
                };
                format!("IF {guard} THEN BEGIN {then} END{otherwise}")
            }
        }
    }

    fn condition(&mut self, level: usize, depth: usize) -> String {
        let order = [
            "EQUALS",
            "NOTEQUALS",
            "LESS THAN",
            "GREATER THAN",
            "LESSEQUAL",
            "GREATEREQUAL",
        ];
        match self.dice.below(if depth == 0 { 10 } else { 20 }) {
            0..3 => self.read(Sort::Test, level).name(),
            3 => format!("test {} does not apply", self.read(Sort::Test, level).1),
            4 if self.is_wild && self.dice.one_in(4) => {
                format!("UNKNOWN {}", self.fact(CONCLUDED - 1..FACTS).name())
            }
            4..9 => {
                let sort = self
                    .dice
                    .pick(&[Sort::Count, Sort::Count, Sort::Fee, Sort::Day]);
                let (left, operator) = (self.read(sort, level).name(), self.dice.pick(&order));
                format!("{left} {operator} {}", self.value(sort, level, depth))
            }
            9 => {
                let left = self.read(Sort::Colour, level).name();
                format!("{left} EQUALS {}", self.value(Sort::Colour, level, 0))
            }
            10 => format!("NOT BEGIN {} END", self.condition(level, depth - 1)),
            _ => {
                let mut chain = self.condition(level, depth - 1);
                for _ in 0..=self.dice.below(2) {
                    let joins = ["AND", "AND", "OR", "OR", "AND/OR", "AND/WITH", "OR/WITH"];
                    chain += &format!(
                        " {} {}",
                        self.dice.pick(&joins),
                        self.condition(level, depth - 1)
                    );
                }
                format!("BEGIN {chain} END")
            }
        }
    }

    fn value(&mut self, sort: Sort, level: usize, depth: usize) -> String {
        let (own, count) = (
            self.read(sort, level).name(),
            self.read(Sort::Count, level).name(),
        );
        match (self.dice.below(if depth == 0 { 2 } else { 4 }), sort) {
            (0, Sort::Count) => self.dice.below(5).to_string(),
            (0, Sort::Fee) => format!("${}.50", self.dice.below(4)),
            (0, Sort::Day) => self.dice.pick(&["29 February 2024", "today"]).to_owned(),
            (0 | 2, Sort::Colour) => format!("\"{}\"", self.dice.pick(&["red", "Green"])),
            (2, Sort::Fee) => format!("{own} TIMES 0.125"),
            (3, Sort::Fee) => format!("{own} {} {count}", self.dice.pick(&["TIMES", "DIVIDED BY"])),
            (2, Sort::Day) => format!("{own} PLUS 1 month"),
            (3, Sort::Day) => format!("{own} MINUS {count}"),
            (2 | 3, Sort::Count) => {
                format!(
                    "{own} {} {count}",
                    self.dice.pick(&["PLUS", "MINUS", "TIMES"])
                )
            }
            _ => own,
        }
    }

    /// A fact that a rule at this level may read.
    fn read(&mut self, sort: Sort, level: usize) -> Fact {
        let lowest = if self.is_wild && self.dice.one_in(25) {
            0
        } else {
            level + 1
        };
        Fact(sort, self.fact(lowest..FACTS).1)
    }

    pub fn fact(&mut self, numbers: std::ops::Range<usize>) -> Fact {
        Fact(
            self.dice.pick(&SORTS),
            numbers.start + self.dice.below(numbers.len()),
        )
    }
}

//! Sets of cases, as binary decision diagrams, within a budget.

use std::rc::Rc;

use biodivine_lib_bdd::{Bdd, BddVariable, BddVariableSet, op_function};
use foldhash::HashMap;

/// The most nodes in one diagram.
const LARGEST: usize = 30_000;
/// The most nodes that a whole analysis may read and make.
const BUDGET: usize = 40_000_000;
/// The library numbers its variables with 16 bits.
const MOST_VARIABLES: usize = 65_000;

pub(super) type Variable = usize;

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) enum Set {
    #[default]
    Empty,
    All,
    Some(Rc<Bdd>),
}

impl Set {
    pub fn is_empty(&self) -> bool {
        matches!(self, Set::Empty)
    }

    pub fn all_if(condition: bool) -> Set {
        if condition { Set::All } else { Set::Empty }
    }
}

pub(super) struct Logic {
    /// `None` in a survey, where `All` stands for any set that may have a member.
    variables: Option<BddVariableSet>,
    /// What each variable adds to the size of a case when it is true.
    costs: Vec<u64>,
    work: usize,
    has_overflowed: bool,
}

impl Logic {
    pub fn survey() -> Logic {
        Logic {
            variables: None,
            costs: Vec::new(),
            work: 0,
            has_overflowed: false,
        }
    }

    pub fn with_room(variables: usize) -> Logic {
        let count = variables.min(MOST_VARIABLES) as u16;
        Logic {
            variables: Some(BddVariableSet::new_anonymous(count)),
            ..Logic::survey()
        }
    }

    pub fn is_survey(&self) -> bool {
        self.variables.is_none()
    }

    /// Whether any result since the last call is meaningless, for want of room.
    pub fn take_overflow(&mut self) -> bool {
        std::mem::take(&mut self.has_overflowed)
    }

    pub fn overflow(&mut self) {
        self.has_overflowed = true;
    }

    /// Whether the budget allows this much more work.
    pub fn afford(&mut self, work: usize) -> bool {
        self.work = self.work.saturating_add(work);
        self.has_overflowed |= self.work > BUDGET;
        !self.has_overflowed
    }

    pub fn new_variable(&mut self, cost: u64) -> Variable {
        self.costs.push(cost);
        self.costs.len() - 1
    }

    /// The cases in which a variable is true.
    pub fn holds(&mut self, variable: Variable) -> Set {
        match &self.variables {
            None => Set::All,
            Some(all) if variable < usize::from(all.num_vars()) => {
                Set::Some(Rc::new(all.mk_var(BddVariable::from_index(variable))))
            }
            Some(_) => {
                self.overflow();
                Set::Empty
            }
        }
    }

    pub fn and(&mut self, left: &Set, right: &Set) -> Set {
        match (left, right) {
            (Set::Empty, _) | (_, Set::Empty) => Set::Empty,
            (Set::All, other) | (other, Set::All) => other.clone(),
            (Set::Some(left), Set::Some(right)) => self.apply(left, right, op_function::and),
        }
    }

    pub fn or(&mut self, left: &Set, right: &Set) -> Set {
        match (left, right) {
            (Set::All, _) | (_, Set::All) => Set::All,
            (Set::Empty, other) | (other, Set::Empty) => other.clone(),
            (Set::Some(left), Set::Some(right)) => self.apply(left, right, op_function::or),
        }
    }

    pub fn minus(&mut self, left: &Set, right: &Set) -> Set {
        match (left, right) {
            _ if self.is_survey() => left.clone(),
            (Set::Empty, _) | (_, Set::All) => Set::Empty,
            (_, Set::Empty) => left.clone(),
            (Set::All, Set::Some(right)) => Set::Some(Rc::new(right.not())),
            (Set::Some(left), Set::Some(right)) => self.apply(left, right, op_function::and_not),
        }
    }

    pub fn add(&mut self, to: &mut Set, more: &Set) {
        *to = self.or(to, more);
    }

    fn apply(
        &mut self,
        left: &Bdd,
        right: &Bdd,
        operation: fn(Option<bool>, Option<bool>) -> Option<bool>,
    ) -> Set {
        let result = self
            .afford(left.size() + right.size())
            .then(|| Bdd::binary_op_with_limit(LARGEST, left, right, operation));
        match result {
            Some(Some(result)) if result.is_false() => Set::Empty,
            Some(Some(result)) if result.is_true() => Set::All,
            Some(Some(result)) => {
                self.work += result.size();
                Set::Some(Rc::new(result))
            }
            Some(None) => {
                self.work += LARGEST;
                self.overflow();
                Set::Empty
            }
            None => Set::Empty,
        }
    }

    /// The cases in which `bits`, highest first, number a true row. Numbers past the end of the
    /// table count as its last row.
    pub fn table(&mut self, bits: &[Variable], rows: &[bool]) -> Set {
        let first = rows.first().copied().unwrap_or(false);
        let varies = rows.iter().any(|&row| row != first);
        let Some((&bit, lower)) = bits.split_first().filter(|_| varies) else {
            return Set::all_if(first);
        };
        let half = 1 << lower.len();
        let low = self.table(lower, &rows[..rows.len().min(half)]);
        let high = self.table(lower, &rows[half.min(rows.len() - 1)..]);
        let bit = self.holds(bit);
        let (low, high) = (self.minus(&low, &bit), self.and(&high, &bit));
        self.or(&low, &high)
    }

    /// The variables that decide the cheapest member of a set. The rest may have any value.
    pub fn cheapest(&self, set: &Set) -> HashMap<Variable, bool> {
        let mut chosen = HashMap::default();
        let Set::Some(diagram) = set else {
            return chosen;
        };
        let branches = |node, least: &[u64]| {
            let cost = self.costs[diagram.var_of(node).to_index()];
            let low = least[diagram.low_link_of(node).to_index()];
            let high = least[diagram.high_link_of(node).to_index()];
            (low, high.saturating_add(cost))
        };
        // A node comes after its children, and the first two are false and true.
        let mut least = vec![u64::MAX, 0];
        for node in diagram.pointers().skip(2) {
            let (low, high) = branches(node, &least);
            least.push(low.min(high));
        }
        let mut node = diagram.root_pointer();
        while !node.is_terminal() {
            let (low, high) = branches(node, &least);
            chosen.insert(diagram.var_of(node).to_index(), high < low);
            node = if high < low {
                diagram.high_link_of(node)
            } else {
                diagram.low_link_of(node)
            };
        }
        chosen
    }
}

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
pub(super) enum CaseSet {
    #[default]
    Empty,
    All,
    Some(Rc<Bdd>),
}

impl CaseSet {
    pub fn is_empty(&self) -> bool {
        matches!(self, CaseSet::Empty)
    }

    pub fn all_if(condition: bool) -> CaseSet {
        if condition {
            CaseSet::All
        } else {
            CaseSet::Empty
        }
    }
}

/// Makes and combines sets of cases, and counts the work. Past a limit it gives meaningless sets and
/// notes an overflow, so callers must check `take_overflow` before they trust a result.
pub(super) struct Bdds {
    /// `None` in the first pass, where `All` stands for any set that may have a member.
    variables: Option<BddVariableSet>,
    /// What each variable adds to the size of a case when it is true.
    costs: Vec<u64>,
    work: usize,
    has_overflowed: bool,
}

impl Bdds {
    pub fn first_pass() -> Bdds {
        Bdds {
            variables: None,
            costs: Vec::new(),
            work: 0,
            has_overflowed: false,
        }
    }

    pub fn with_room(variables: usize) -> Bdds {
        let count = variables.min(MOST_VARIABLES) as u16;
        Bdds {
            variables: Some(BddVariableSet::new_anonymous(count)),
            ..Bdds::first_pass()
        }
    }

    pub fn is_first_pass(&self) -> bool {
        self.variables.is_none()
    }

    /// Whether a limit was passed since the last call, which makes the results since then meaningless.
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
    pub fn holds(&mut self, variable: Variable) -> CaseSet {
        match &self.variables {
            None => CaseSet::All,
            Some(all) if variable < usize::from(all.num_vars()) => {
                CaseSet::Some(Rc::new(all.mk_var(BddVariable::from_index(variable))))
            }
            Some(_) => {
                self.overflow();
                CaseSet::Empty
            }
        }
    }

    pub fn and(&mut self, left: &CaseSet, right: &CaseSet) -> CaseSet {
        match (left, right) {
            (CaseSet::Empty, _) | (_, CaseSet::Empty) => CaseSet::Empty,
            (CaseSet::All, other) | (other, CaseSet::All) => other.clone(),
            (CaseSet::Some(left), CaseSet::Some(right)) => {
                self.apply(left, right, op_function::and)
            }
        }
    }

    pub fn or(&mut self, left: &CaseSet, right: &CaseSet) -> CaseSet {
        match (left, right) {
            (CaseSet::All, _) | (_, CaseSet::All) => CaseSet::All,
            (CaseSet::Empty, other) | (other, CaseSet::Empty) => other.clone(),
            (CaseSet::Some(left), CaseSet::Some(right)) => self.apply(left, right, op_function::or),
        }
    }

    pub fn minus(&mut self, left: &CaseSet, right: &CaseSet) -> CaseSet {
        match (left, right) {
            _ if self.is_first_pass() => left.clone(),
            (CaseSet::Empty, _) | (_, CaseSet::All) => CaseSet::Empty,
            (_, CaseSet::Empty) => left.clone(),
            (CaseSet::All, CaseSet::Some(right)) => CaseSet::Some(Rc::new(right.not())),
            (CaseSet::Some(left), CaseSet::Some(right)) => {
                self.apply(left, right, op_function::and_not)
            }
        }
    }

    pub fn add(&mut self, to: &mut CaseSet, more: &CaseSet) {
        *to = self.or(to, more);
    }

    fn apply(
        &mut self,
        left: &Bdd,
        right: &Bdd,
        operation: fn(Option<bool>, Option<bool>) -> Option<bool>,
    ) -> CaseSet {
        let result = self
            .afford(left.size() + right.size())
            .then(|| Bdd::binary_op_with_limit(LARGEST, left, right, operation));
        match result {
            Some(Some(result)) if result.is_false() => CaseSet::Empty,
            Some(Some(result)) if result.is_true() => CaseSet::All,
            Some(Some(result)) => {
                self.work += result.size();
                CaseSet::Some(Rc::new(result))
            }
            Some(None) => {
                self.work += LARGEST;
                self.overflow();
                CaseSet::Empty
            }
            None => CaseSet::Empty,
        }
    }

    /// The cases in which `bits`, highest first, number a true row. Numbers past the end of the
    /// table count as its last row.
    pub fn table(&mut self, bits: &[Variable], rows: &[bool]) -> CaseSet {
        let first = rows.first().copied().unwrap_or(false);
        let varies = rows.iter().any(|&row| row != first);
        if !varies {
            return CaseSet::all_if(first);
        }
        let Some((&bit, lower)) = bits.split_first() else {
            return CaseSet::all_if(first);
        };
        let half = 1 << lower.len();
        let low = self.table(lower, &rows[..rows.len().min(half)]);
        let high = self.table(lower, &rows[half.min(rows.len() - 1)..]);
        let bit = self.holds(bit);
        let (low, high) = (self.minus(&low, &bit), self.and(&high, &bit));
        self.or(&low, &high)
    }

    /// The variables that decide the cheapest member of a set. The rest may have any value.
    pub fn cheapest(&self, set: &CaseSet) -> HashMap<Variable, bool> {
        let mut chosen = HashMap::default();
        let CaseSet::Some(diagram) = set else {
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

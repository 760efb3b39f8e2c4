//! Finds facts that depend on themselves.

use std::collections::VecDeque;

use foldhash::{HashMap, HashSet};

use super::extensions::why_routine_is_not_plain;
use super::usage::derives;
use super::{Finding, cite};
use crate::check::model::{FactId, RuleId};
use crate::compile::Compiled;
use crate::compile::bytecode::{Effect, Op};
use crate::source::abridge;

/// The most steps of one circle that are shown.
const LONGEST_SHOWN: usize = 12;

/// What needs what. Facts come first, then a node for each guard and each assignment.
struct Needs {
    edges: Vec<Vec<usize>>,
    /// The rule of each node that is not a fact.
    rules: HashMap<usize, RuleId>,
}

/// One shortest circle from each group of facts that depend on one another.
pub(super) fn find(program: &Compiled) -> Vec<Finding> {
    let needs = Needs::of(program);
    let (groups, mut seen) = (needs.groups(), HashSet::default());
    let firsts = program
        .catalogue
        .fact_ids()
        .filter(|fact| seen.insert(groups[fact.index()]));
    let circles = firsts.filter_map(|fact| Some((fact, needs.circle(fact.index(), &groups)?)));
    let finding = |(fact, circle): (FactId, Vec<usize>)| {
        let steps = circle
            .windows(2)
            .filter(|step| !needs.rules.contains_key(&step[1]));
        let steps: Vec<_> = steps
            .filter_map(|step| Some((*needs.rules.get(&step[0])?, step[1])))
            .collect();
        let describe = |&(rule, needed): &(RuleId, usize)| {
            let name = program.qualified_fact_name(FactId::new(needed));
            format!("{} needs '{}'.", cite(program, rule), abridge(&name))
        };
        let mut lines: Vec<String> = steps.iter().take(LONGEST_SHOWN).map(describe).collect();
        if steps.len() > LONGEST_SHOWN {
            lines.push(format!("The circle has {} steps in all.", steps.len()));
        }
        Finding::new("circular", program.qualified_fact_name(fact), lines)
    };
    circles.map(finding).collect()
}

impl Needs {
    fn of(program: &Compiled) -> Needs {
        let mut needs = Needs {
            edges: vec![Vec::new(); program.catalogue.facts.len()],
            rules: HashMap::default(),
        };
        for rule in program.catalogue.rule_ids().filter(|&rule| {
            derives(program, rule) && why_routine_is_not_plain(program, rule.into()).is_none()
        }) {
            needs.add_rule(rule, program.code.ops_of(rule.into()));
        }
        needs
    }

    /// Reading what the rule has already assigned, or adding to a total, is a step and no circle.
    fn add_rule(&mut self, rule: RuleId, ops: &[Op]) {
        let (mut guards, mut read, mut assigned) = (Vec::new(), Vec::new(), HashSet::default());
        for &op in ops {
            if let Some(fact) = op.fact_written() {
                read.retain(|&other| other != fact.index());
                let assignment = self.add_node(rule, &mut read, &guards);
                self.edges[fact.index()].push(assignment);
                assigned.insert(fact);
            } else if let Op::Load(fact) | Op::Embed(fact) = op {
                if !assigned.contains(&fact) {
                    read.push(fact.index());
                }
            } else if matches!(op, Op::Guard(_) | Op::JumpIfUncertain(_) | Op::LoopStart) {
                let guard = self.add_node(rule, &mut read, &guards);
                guards.push(guard);
            } else if let Op::Leave(depth) = op {
                guards.truncate(depth as usize);
            } else if matches!(op.effect(), Effect::Outputs | Effect::EndsRun) {
                read.clear();
            }
        }
    }

    fn add_node(&mut self, rule: RuleId, read: &mut Vec<usize>, guards: &[usize]) -> usize {
        read.extend(guards.last());
        self.rules.insert(self.edges.len(), rule);
        self.edges.push(std::mem::take(read));
        self.edges.len() - 1
    }

    /// Each node's strongly connected component, by Kosaraju's method.
    fn groups(&self) -> Vec<Option<usize>> {
        let count = self.edges.len();
        let (mut finished, mut visited) = (Vec::with_capacity(count), vec![false; count]);
        let mut reversed = vec![Vec::new(); count];
        let mut stack: Vec<(usize, usize)> = (0..count).map(|node| (node, 0)).collect();
        while let Some((node, next)) = stack.pop() {
            if next == 0 && std::mem::replace(&mut visited[node], true) {
                continue;
            }
            match self.edges[node].get(next) {
                Some(&needed) => {
                    reversed[needed].push(node);
                    stack.extend([(node, next + 1), (needed, 0)]);
                }
                None => finished.push(node),
            }
        }
        let mut groups = vec![None; count];
        let mut stack: Vec<(usize, usize)> =
            finished.into_iter().map(|node| (node, node)).collect();
        while let Some((node, group)) = stack.pop() {
            if groups[node].is_none() {
                groups[node] = Some(group);
                stack.extend(reversed[node].iter().map(|&other| (other, group)));
            }
        }
        groups
    }

    /// The nodes of a shortest way from `start` back to itself.
    fn circle(&self, start: usize, groups: &[Option<usize>]) -> Option<Vec<usize>> {
        let (mut came_from, mut queue) = (HashMap::default(), VecDeque::from([start]));
        while !came_from.contains_key(&start) {
            let node = queue.pop_front()?;
            for &needed in self.edges[node]
                .iter()
                .filter(|&&other| groups[other] == groups[start])
            {
                came_from.entry(needed).or_insert_with(|| {
                    queue.push_back(needed);
                    node
                });
            }
        }
        let earlier = |node: &usize| came_from.get(node).copied().filter(|&node| node != start);
        let mut circle: Vec<usize> = std::iter::successors(Some(start), earlier).collect();
        circle.reverse();
        Some(circle)
    }
}

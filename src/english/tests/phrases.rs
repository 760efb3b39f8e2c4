use super::{check, marked, unless_equal};
use crate::english::{Lexicon, is_clause, is_plural};

fn split(list: &str) -> Vec<&str> {
    list.split("; ").collect()
}

#[test]
fn the_head_noun_decides_number() {
    let plural = "the takings of the stall; the ages of the heirs; the owner's debts; the children; \
        the people on board; the criteria; the hours worked; the court costs; the fees paid to the club; \
        the goods that the buyer took; the premises; the name and address of the owner; earnings; \
        the women; your reasons; the owners' shares; the total wages; the Rules; {the owner}'s debts; \
        the capital gains; the amounts owing; the sales figures; the tax returns; the terms and conditions";
    let singular = "the status of the business; the number of weeks; the class; the series; the basis; \
        the owners' share; the sales tax; the amount of the fees; the days' total; the news; the bus; \
        the cost of parts and labour; the fee for services; the name of Charles; {the heirs}; x; \
        the total of items 1 and 2; the person who pays the fees; the gross income; James; the campus; \
        the analysis; the percentage of votes; the profit and loss statement;  \
        the date the goods arrived; the terms and conditions page; how much you earn; the species";
    check(&split(plural), |text| {
        unless_equal(is_plural(&marked(text)), true)
    });
    check(&split(singular), |text| {
        unless_equal(is_plural(&marked(text)), false)
    });
}

#[test]
fn propositions_are_told_from_noun_phrases() {
    let clauses = "the toll was paid; the toll applies; the owner paid the toll; the owner died; \
        you own a boat; the appeal succeeds; the heirs agree; it rains; the lease permits pets; \
        the claim fails; the buyer signed; the contract ended; the crew~costs; the test passes";
    let phrases = "the toll paid to the port; the colour; the toll paid; the purchase price; the tax return; \
        the date the ship sailed; the amount that is owing; the hours worked; the court costs; the rent; \
        the number of days worked; the total claimed; the interest rate; the income earned in the year; \
        the name of the person who signed; the start date; total; the filing fees; the weekly pay; \
        the sales tax; the date of the will; the amount received from the buyer; the employee count";
    let lexicon = Lexicon::default();
    check(&split(clauses), |text| {
        unless_equal(is_clause(&marked(text), &lexicon), true)
    });
    check(&split(phrases), |text| {
        unless_equal(is_clause(text, &lexicon), false)
    });
}

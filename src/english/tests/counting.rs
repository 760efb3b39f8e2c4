//! The names of lists.

use crate::english::Collection;

#[test]
fn a_list_is_counted_and_its_items_picked_out() {
    let table = "
        the children | how many children are there | there is 1 child | the second child
        the dependent grandchildren | how many dependent grandchildren are there | there is 1 dependent grandchild | the second dependent grandchild
        the beneficiaries of the trust | how many beneficiaries of the trust are there | there is 1 beneficiary of the trust | the second beneficiary of the trust
        the company's businesses | how many businesses does the company have | the company has 1 business | the company's second business
        the parents' houses | how many houses do the parents have | the parents have 1 house | the parents' second house
        your sports cars | how many sports cars do you have | you have 1 sports car | your second sports car
        the people living here | how many people living here are there | there is 1 person living here | the second person living here
        the assets sold | how many assets sold are there | there is 1 asset sold | the second asset sold
        the people in the household | how many people are there in the household | there is 1 person in the household | the second person in the household
        the policies | how many policies are there | there is 1 policy | the second policy
        the addresses | how many addresses are there | there is 1 address | the second address
        the tradesmen | how many tradesmen are there | there is 1 tradesman | the second tradesman
        the specimens | how many specimens are there | there is 1 specimen | the second specimen
        the deliverables | how many deliverables are there | there is 1 deliverable | the second deliverable
        the household | how many people are there in the household | there is 1 person in the household | the second person in the household
        the staff | how many people are there on the staff | there is 1 person on the staff | the second person on the staff";
    for row in table.trim().lines() {
        let cells: Vec<&str> = row.split('|').map(str::trim).collect();
        let list = Collection::new(cells[0], "the person");
        assert_eq!(
            [list.question(), list.statement("1"), list.member(2)],
            cells[1..]
        );
    }
}

#[test]
fn later_places_are_in_figures() {
    let list = Collection::new("the cars", "the car");
    let places = [12, 13, 21, 22, 23, 111].map(|place| list.member(place));
    assert_eq!(
        places.join(", "),
        "the twelfth car, the 13th car, the 21st car, the 22nd car, the 23rd car, the 111th car"
    );
}

#[test]
fn a_subject_has_what_is_of_it() {
    let worded = |name| {
        let list = Collection::new(name, "the item").with_holder(|words| words == "the child");
        [list.question(), list.statement("2"), list.member(1)].join(" | ")
    };
    assert_eq!(
        worded("the pets of the child"),
        "how many pets does the child have | the child has 2 pets | the first pet of the child"
    );
    assert_eq!(
        worded("the periods of leave"),
        "how many periods of leave are there | there are 2 periods of leave | the first period of leave"
    );
}

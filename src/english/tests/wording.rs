use super::{check, unless_equal};
use crate::english::{
    because, capitalise, form_of_address, gender, mid_sentence, question, sentence,
};

#[test]
fn capitals_and_final_marks() {
    let rows = [
        ("\"ship\" is defined", "\"Ship\" is defined"),
        ("élan counts", "Élan counts"),
        ("eBay sold it", "eBay sold it"),
        ("(b) applies", "(b) applies"),
        ("12 apply", "12 apply"),
        ("", ""),
    ];
    check(&rows, |(text, wanted)| {
        unless_equal(&*capitalise(text), *wanted)
    });
    assert_eq!(sentence("it is Boats Ltd."), "It is Boats Ltd.");
    assert_eq!(sentence("it sank"), "It sank.");
    assert_eq!(question("is it Boats Ltd."), "Is it Boats Ltd.?");
    assert_eq!(question("did it sink."), "Did it sink?");
    assert_eq!(question("choose one:"), "Choose one:");
}

#[test]
fn only_function_words_lose_their_capital() {
    let rows = [
        ("The ship sank", "the ship sank"),
        ("A ship sank", "a ship sank"),
        ("You sail", "you sail"),
        ("I sail", "I sail"),
        ("May sails", "May sails"),
        ("IT failed", "IT failed"),
        ("A is liable", "A is liable"),
        ("Peru objects", "Peru objects"),
    ];
    check(&rows, |(text, wanted)| {
        unless_equal(&*mid_sentence(text), *wanted)
    });
}

#[test]
fn reasons_are_listed() {
    let reasons = ["p", "q", "r"].map(str::to_owned);
    let listed = [0, 1, 2, 3].map(|count| because("c", &reasons[..count]));
    assert_eq!(
        listed,
        [
            "c",
            "c because p",
            "c because p and q",
            "c because: p; q; and r"
        ]
    );
}

#[test]
fn a_form_of_address_is_a_complete_name() {
    let rows = [
        ("Ida Quill", "Dr", "Dr Quill"),
        ("Ida Quill", "ms.", "Ms. Quill"),
        (
            "Ida Quill",
            "associate professor",
            "Associate Professor Quill",
        ),
        ("Ida Quill", "Dame", "Dame Ida"),
        ("Ida Quill", "Ida", "Ida"),
        ("Ida Quill", "Dr Q", "Dr Q"),
        ("Ida Quill", "xe/xem", "Ida Quill"),
        ("Ida Quill", "None", "Ida Quill"),
        ("Ida Quill", "?", "Ida Quill"),
        ("Ida Quill", "", "Ida Quill"),
        ("Jan van der Berg", "Mr", "Mr van der Berg"),
        ("Van Tran", "Mr", "Mr Tran"),
        ("Tom Quill, Jr.", "Mr", "Mr Quill"),
        ("Dr Tom Quill", "Dr", "Dr Quill"),
        ("Sukarni", "Ms", "Ms Sukarni"),
        ("Tom Bishop", "Mr", "Mr Bishop"),
        ("Dean Quill", "Dean", "Dean"),
    ];
    check(&rows, |(name, answer, wanted)| {
        unless_equal(&*form_of_address(name, answer), *wanted)
            .or_else(|| unless_equal(&*form_of_address(name, wanted), *wanted))
    });
}

#[test]
fn genders_are_normalised() {
    let answers = ["M", "man", "Female", "f", "Non-binary"].map(gender);
    assert_eq!(answers, ["male", "male", "female", "female", "Non-binary"]);
}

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
fn two_reasons_that_could_run_together_are_kept_apart() {
    let rows = [
        ("the deed is signed and sealed", "the fee is paid", true),
        ("the fee is paid", "he left because he was ill", true),
        ("the owner or the agent signed", "the fee is paid", true),
        ("the fee is paid", "he resigned or was dismissed", true),
        ("it is not the case that he left", "the fee is paid", true),
        (
            "it is uncertain whether or not he left",
            "the fee is paid",
            true,
        ),
        ("he left before the lease ended", "the fee is paid", true),
        ("he knew the goods were stolen", "the fee is paid", true),
        ("he left before noon", "the fee is paid", false),
        ("he drives a van or truck", "the fee is $5 or more", false),
        ("he has a dog that is loose", "the fee is paid", false),
        ("the fee is paid", "it is not the case that he left", false),
        (
            "it is uncertain whether or not he left",
            "it is uncertain whether or not he paid",
            false,
        ),
    ];
    for (first, second, is_listed) in rows {
        let text = because("c", &[first.to_owned(), second.to_owned()]);
        assert_eq!(text.starts_with("c because: "), is_listed, "{text}");
    }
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
        ("Ida Quill (née Reed)", "Ms", "Ms Quill"),
        ("Ida Quill née Reed", "Ms", "Ms Quill"),
        ("Tom \"Red\" Quill [bankrupt]", "Mr", "Mr Quill"),
        ("Ida Quill as trustee for the Reed Trust", "Ms", "Ms Quill"),
        ("Tom Quill t/a Reed and Sons", "Mr", "Mr Quill"),
        ("Tom Quill trading as Top Boats", "Mr", "Mr Quill"),
        ("Tom Quill, deceased", "Mr", "Mr Quill"),
        ("Tom Quill, Executor", "Mr", "Mr Quill"),
        ("Tom Quill by his tutor Ida Reed", "Mr", "Mr Quill"),
        ("The Hon Ida Quill AO Q.C.", "Justice", "Justice Quill"),
        ("Quill, Ida May", "Ms", "Ms Quill"),
        ("Quill, Ida", "Dame", "Dame Ida"),
        ("Quill, Dean", "Mr", "Mr Quill"),
        ("Quill, Tom, Jr", "Mr", "Mr Quill"),
        ("de la Rosa, Ana", "Dr", "Dr de la Rosa"),
        ("Ana de los Santos", "Dr", "Dr de los Santos"),
        ("Ida Senior", "Ms", "Ms Senior"),
        ("Minh Do", "Mr", "Mr Do"),
        ("ida quill", "Ms", "Ms quill"),
        ("Ida Quill, Perth", "Ms", "Ida Quill, Perth"),
        ("Ida Quill FRSA", "Ms", "Ida Quill FRSA"),
        ("QUILL Ida", "Ms", "QUILL Ida"),
        ("Ida Quill and Tom Reed", "Mr", "Ida Quill and Tom Reed"),
        ("Ida and Tom Quill", "Mr and Mrs", "Ida and Tom Quill"),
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

//! Keeps alive the strings that calls return. The caller reads them and never frees them.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::ffi::{CString, c_char};
use std::ptr::null_mut;

use super::boundary::Result;

/// The strings, and the array that points to them.
type Returned = (Vec<CString>, Vec<*mut c_char>);

thread_local! {
    /// The latest result for each purpose. Each thread has its own, so that no thread can free what
/// another is reading.
    static RETURNED: RefCell<BTreeMap<&'static str, Returned>> = const { RefCell::new(BTreeMap::new()) };
}

/// A zero byte would cut the text short, so any is left out.
pub(super) fn c_string(text: &str) -> CString {
    CString::new(text.replace('\0', "")).unwrap_or_default()
}

/// A C string that is valid until this thread next passes the same `purpose`. `None` gives null.
pub(super) fn return_string(purpose: &'static str, text: Option<String>) -> Result<*mut c_char> {
    let Some(text) = text.as_deref().map(c_string) else {
        return Ok(null_mut());
    };
    RETURNED.try_with(|by_purpose| {
        let mut by_purpose = by_purpose.borrow_mut();
        let returned = by_purpose.entry(purpose).or_default();
        returned.0 = vec![text];
        Ok(returned.0[0].as_ptr().cast_mut())
    })?
}

/// As [`return_string`], for an array that ends in a null.
pub(super) fn return_list(purpose: &'static str, texts: &[String]) -> Result<*mut *mut c_char> {
    RETURNED.try_with(|by_purpose| {
        let mut by_purpose = by_purpose.borrow_mut();
        let (strings, array) = by_purpose.entry(purpose).or_default();
        *strings = texts.iter().map(|text| c_string(text)).collect();
        let pointers = strings.iter().map(|text| text.as_ptr().cast_mut());
        *array = pointers.chain([null_mut()]).collect();
        Ok(array.as_mut_ptr())
    })?
}

/// Rule names, which last as long as the program so that a caller can keep a menu of them.
#[derive(Default)]
pub(super) struct RuleNames(BTreeMap<String, CString>);

impl RuleNames {
    pub fn return_string(&mut self, name: String) -> *mut c_char {
        let kept = self.0.entry(name).or_insert_with_key(|name| c_string(name));
        kept.as_ptr().cast_mut()
    }
}
